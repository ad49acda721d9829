//! What the editor says of a sheet: which column holds what, and what its own words stand for.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::formats::sheet::Table;
use crate::model::{
    Fault, Result, did_you_mean, excerpt, is_language_tag, listing, spelt_as_usual,
};

const MOST_MATCHES: usize = 100;

#[derive(Default, Deserialize, JsonSchema)]
pub struct Matching {
    /// Without a title among them, they add to what is remembered of the source. With none at all, each
    /// column whose header is the name of a target is matched to that.
    #[serde(default)]
    pub columns: Vec<ColumnMatch>,
    #[serde(default)]
    pub values: Vec<ValueMatch>,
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
    /// Such as `id`, `title.en`, `organization`, `place`, or a category's id.
    pub target: String,
    pub header: String,
}

impl ColumnMatch {
    pub fn is_title(&self) -> bool {
        matches!(Target::parse(&self.target, &[]), Some(Target::Title(_)))
    }

    pub fn has_target_of(&self, other: &Self) -> bool {
        self.target.trim().eq_ignore_ascii_case(other.target.trim())
    }

    /// Several columns can go to a category or to the contact.
    pub fn is_for_one_column(&self) -> bool {
        Target::parse(&self.target, &[]).is_some_and(|target| target != Target::Contact)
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
            Self::Category(id) => id.clone(),
            plain => PLAIN.iter().find(|it| it.1 == *plain).map_or("", |it| it.0).into(),
        }
    }

    /// Rows that share an id may differ in these.
    pub fn is_of_place(&self) -> bool {
        matches!(self, Self::Place | Self::Latitude | Self::Longitude)
    }
}

/// Each target with the place of its column. Only a category or the contact can have several.
pub struct Columns(pub Vec<(Target, usize)>);

impl Columns {
    /// Each of `self_named` is matched too, if it is the name of a target.
    pub fn of(
        matches: &[ColumnMatch],
        self_named: &[&str],
        table: &Table,
        categories: &[&str],
    ) -> Result<Self> {
        if matches.len() > MOST_MATCHES {
            return Err(Fault::bad_request(format!(
                "More than {MOST_MATCHES} columns are matched."
            ))
            .hint("Match fewer."));
        }
        let given = matches
            .iter()
            .map(|it| Ok((target(&it.target, categories)?, column(table, &it.header)?)));
        let mut columns = Self(given.collect::<Result<_>>()?);
        if matches.is_empty() {
            let named = table
                .headers
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((Target::parse(it, categories)?, at)));
            columns.0 = named.collect();
            // Only a header such as `title.en` shows that the sheet was made for us. In any other, a
            // column called "contact" may hold what must not be published.
            if columns.first_language().is_none() {
                columns.0.clear();
            }
        }
        for header in self_named.iter().filter(|_| !matches.is_empty()) {
            if let Some((target, at)) = Target::parse(header, categories).zip(table.column(header))
                && columns.0.iter().all(|(own, column)| *own != target && *column != at)
            {
                columns.0.push((target, at));
            }
        }
        for (target, at) in &columns.0 {
            let first = columns.find(target).unwrap_or(*at);
            if first != *at && !matches!(target, Target::Category(_) | Target::Contact) {
                let [one, other] = [first, *at].map(|it| excerpt(&table.headers[it]));
                return Err(Fault::bad_request(format!(
                    "Both `{one}` and `{other}` are matched to `{}`.",
                    target.name()
                ))
                .hint("Choose one."));
            }
        }
        Ok(columns)
    }

    pub fn find(&self, target: &Target) -> Option<usize> {
        self.0.iter().find(|it| it.0 == *target).map(|it| it.1)
    }

    /// Those of the titles.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|(target, _)| {
            if let Target::Title(tag) = target { Some(tag.as_str()) } else { None }
        })
    }

    pub fn first_language(&self) -> Option<&str> {
        self.languages().next()
    }
}

pub fn target(name: &str, categories: &[&str]) -> Result<Target> {
    Target::parse(name, categories).ok_or_else(|| {
        let plain = PLAIN.map(|it| it.0).join(", ");
        Fault::bad_request(format!("`{}` is not something that a column can be matched to.", excerpt(name))).hint(format!(
            "Use title.LANGUAGE or description.LANGUAGE, such as title.en; one of {plain}; or a category: {}.",
            listing(categories.iter().copied())
        ))
    })
}

fn column(table: &Table, header: &str) -> Result<usize> {
    table.column(header).ok_or_else(|| {
        let all = || table.headers.iter().map(String::as_str);
        Fault::bad_request(format!(
            "row {}: No column is called `{}`.",
            table.header_row,
            excerpt(header)
        ))
        .hint(format!(
            "{}That row has: {}.",
            did_you_mean(header, all()),
            all().map(excerpt).collect::<Vec<_>>().join(", ")
        ))
    })
}
