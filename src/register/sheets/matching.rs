//! What the editor says of a sheet: which column holds what, and what its own words stand for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::facts::{FactName, FactTarget};
use crate::disclosure::FactId;
use crate::model::{Fault, Result, excerpt, is_language_tag, listing, spelt_as_usual};

#[derive(Default, Deserialize, JsonSchema)]
pub struct Matching {
    /// Without a title among them, they add to what is remembered of the source. With none at all, each
    /// column whose header is the name of a target is matched to that.
    #[serde(default)]
    pub columns: Vec<ColumnMatch>,
    #[serde(default)]
    pub values: Vec<ValueMatch>,
    /// Values for all rows. If the title is one of them and no column has ids, the rows are the places of one system.
    #[serde(default)]
    pub set: Vec<SetValue>,
    /// Keeps only the rows that have, in each of these columns, one of the values given for it.
    #[serde(default, rename = "where")]
    pub conditions: Vec<Condition>,
    /// Of a CSV file, such as `windows-1252`. The default is to detect it.
    pub encoding: Option<String>,
    /// The release of the drafts. The default is the one for new disclosures.
    pub version: Option<String>,
    /// The name of a workbook's worksheet. The default is the first that has the matched headers, or else the longest.
    pub worksheet: Option<String>,
    /// The number of the row that names the columns, if that is not found by itself.
    pub header_row: Option<u64>,
    /// The name of the source. The default is the one whose headers the sheet mostly shares.
    pub source: Option<String>,
    /// A new source is named after this.
    pub file_name: Option<String>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct ColumnMatch {
    /// Such as `id`, `title.en`, `organization`, `place`, `fact.en`, or a category's id.
    pub target: String,
    pub header: String,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SetValue {
    pub target: String,
    pub value: String,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "RowCondition")]
pub struct Condition {
    pub header: String,
    /// An empty one stands for an empty cell.
    pub value: String,
}

pub fn is_title(target: &str) -> bool {
    matches!(Target::parse(target, &[]), Some(Target::Title(_)))
}

impl Matching {
    /// If it is, it replaces what is remembered of the source, and otherwise it adds to that.
    pub fn is_complete(&self) -> bool {
        let sets_title = self.set.iter().any(|set| is_title(&set.target));
        self.columns.iter().any(|column| sets_title || column.is_title())
    }
}

impl ColumnMatch {
    pub fn is_title(&self) -> bool {
        is_title(&self.target)
    }

    /// The name of its target among what a row says.
    pub fn key(&self) -> String {
        match Target::parse(&self.target, &[]) {
            Some(target) => target.for_column(&self.header).name(),
            None => self.target.trim().into(),
        }
    }

    pub fn has_target_of(&self, other: &Self) -> bool {
        self.key().eq_ignore_ascii_case(&other.key())
    }

    /// Several columns can go to a category or to the contact.
    pub fn is_for_one_column(&self) -> bool {
        Target::parse(&self.target, &[]).is_some_and(|target| target != Target::Contact)
    }
}

impl SetValue {
    pub fn has_target(&self, target: &str) -> bool {
        self.target.trim().eq_ignore_ascii_case(target.trim())
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct ValueMatch {
    /// `status`, `personal_data`, or a category's id.
    pub target: String,
    /// The sheet's own word. An empty one stands for the empty cells.
    pub cell: String,
    /// Our id for it. An empty one leaves the question open.
    pub id: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Target {
    Id,
    /// With a language tag.
    Title(String),
    Description(String),
    Organization,
    Vendor,
    Contact,
    Status,
    PersonalData,
    Place,
    Latitude,
    Longitude,
    SchemaVersion,
    Fact(FactTarget),
    Category(String),
}

const PLAIN: [(&str, Target); 10] = [
    ("id", Target::Id),
    ("organization", Target::Organization),
    ("vendor", Target::Vendor),
    ("contact", Target::Contact),
    ("status", Target::Status),
    ("personal_data", Target::PersonalData),
    ("place", Target::Place),
    ("latitude", Target::Latitude),
    ("longitude", Target::Longitude),
    ("schema_version", Target::SchemaVersion),
];

impl Target {
    pub fn parse(name: &str, categories: &[&str]) -> Option<Self> {
        let language = |tag: &str| Some(spelt_as_usual(tag)).filter(|it| is_language_tag(it));
        let lower = name.trim().to_lowercase();
        match lower.split_once('.') {
            Some(("title", tag)) => language(tag).map(Self::Title),
            Some(("description", tag)) => language(tag).map(Self::Description),
            Some(("fact", _)) => FactTarget::parse(name).map(Self::Fact),
            _ => PLAIN.into_iter().find(|it| it.0 == lower).map(|it| it.1).or_else(|| {
                categories
                    .iter()
                    .find(|it| it.to_lowercase() == lower)
                    .map(|it| Self::Category((*it).into()))
            }),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Title(tag) => format!("title.{tag}"),
            Self::Description(tag) => format!("description.{tag}"),
            Self::Fact(fact) => fact.name(),
            Self::Category(id) => id.clone(),
            plain => PLAIN.iter().find(|it| it.1 == *plain).map_or("", |it| it.0).into(),
        }
    }

    pub fn for_column(&self, header: &str) -> Self {
        if let Self::Fact(fact) = self { Self::Fact(fact.for_column(header)) } else { self.clone() }
    }

    pub fn is_labelled_by_header(&self) -> bool {
        matches!(self, Self::Fact(FactTarget { name: FactName::Header, .. }))
    }

    /// Rows that share an id may differ in these.
    pub fn is_of_place(&self) -> bool {
        matches!(self, Self::Place | Self::Latitude | Self::Longitude)
    }
}

pub fn target(name: &str, categories: &[&str]) -> Result<Target> {
    Target::parse(name, categories).ok_or_else(|| {
        let hint = if name.trim().to_lowercase().starts_with("fact") {
            let ids = FactId::ALL.map(FactId::name).join(", ");
            format!("Use fact.LANGUAGE, such as fact.en, or fact.ID.LANGUAGE with one of {ids}.")
        } else {
            format!(
                "Use title.LANGUAGE, description.LANGUAGE or fact.LANGUAGE, such as title.en; one of {}; or a category: {}.",
                PLAIN.map(|it| it.0).join(", "),
                listing(categories.iter().copied())
            )
        };
        let message = format!("`{}` is not something that a column can be matched to.", excerpt(name));
        Fault::bad_request(message).hint(hint)
    })
}
