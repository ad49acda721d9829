//! The published register, or what a search finds of it, as CSV, JSON or GeoJSON, from one snapshot.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Write};

use serde_json::json;
use url::Url;

use super::fact_columns::{FactColumns, facts_in};
use super::list_request::ListRequest;
use super::open::Public;
use super::sheets::coordinates::NO_COORDINATE;
use super::sheets::matching::Target;
use super::store::{Published, Tables};
use crate::disclosure::{Action, Disclosure, Fact, Place, Settings, Summary, organization_in};
use crate::formats::sheet::{Expected, Table, one_line};
use crate::formats::to_cell;
use crate::model::{Code, Fault, Localized, Result, Text, closest_locale};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DownloadFormat {
    Csv,
    Json,
    GeoJson,
}

impl DownloadFormat {
    pub fn media_type_and_file(self) -> (&'static str, &'static str) {
        match self {
            Self::Csv => ("text/csv; charset=utf-8", "register.csv"),
            Self::Json => ("application/json", "register.json"),
            Self::GeoJson => ("application/geo+json", "places.geojson"),
        }
    }
}

impl Public<'_> {
    /// The sorted keys of what a list with this search and these filters has. `None` if it has neither.
    pub fn selection(&self, request: &ListRequest) -> Result<Option<Vec<i64>>> {
        let (matching, _) =
            self.matching(request, self.overview.language(request.locale.as_deref()).1)?;
        if !matching.uses_search() && matching.filters.is_empty() {
            return Ok(None);
        }
        let mut keys = self.tables.matching_keys(&matching)?;
        keys.sort_unstable();
        Ok(Some(keys))
    }

    /// Each disclosure of the selection comes once, in the order of first publication.
    pub fn download(
        &self,
        format: DownloadFormat,
        selection: Option<&[i64]>,
        base_url: Option<Url>,
        out: impl Write,
    ) -> Result<()> {
        let (mut layout, mut out) = (Layout::of(self, base_url), io::BufWriter::new(out));
        let mut all = self.tables.all_published()?;
        all.retain(|published| {
            selection.is_none_or(|keys| keys.binary_search(&published.key).is_ok())
        });
        let datachain =
            |published: &Published| self.tables.datachain(published, published.revision);
        // By key, so that a register without facts reads each revision only once.
        let mut has_facts = HashSet::new();
        for published in all.iter().filter(|_| format == DownloadFormat::Csv) {
            // The rest of a damaged revision's row is in the index, and should not hold up all the others.
            let json = datachain(published).inspect_err(|fault| log::error!("{fault}"));
            let facts = facts_in(&json.unwrap_or_default());
            has_facts.extend((!facts.is_empty()).then_some(published.key));
            layout.facts.make_room_for(&facts);
        }
        let mut write = |bytes: &[u8]| out.write_all(bytes).map_err(no_room);
        match format {
            DownloadFormat::Csv => {
                // Without this mark, Excel reads the file in a legacy code page.
                write("\u{feff}".as_bytes())?;
                write(&csv_row(layout.csv_header())?)?;
            }
            DownloadFormat::Json => {
                let contact = json!(self.overview.settings.contact);
                write(format!(r#"{{"ok":true,"contact":{contact},"disclosures":["#).as_bytes())?;
            }
            DownloadFormat::GeoJson => write(br#"{"type":"FeatureCollection","features":["#)?,
        }
        let mut separator = "";
        for published in &all {
            let summary = || self.tables.summary(published.key);
            let items = match format {
                DownloadFormat::Csv => {
                    let json = has_facts.contains(&published.key).then(|| datachain(published));
                    let facts = json.transpose()?.map_or(Vec::new(), |json| facts_in(&json));
                    write(&csv_row(layout.csv_cells(&summary()?, &facts, published.revision))?)?;
                    continue;
                }
                DownloadFormat::Json => vec![datachain(published)?],
                DownloadFormat::GeoJson => layout.features(&summary()?),
            };
            for item in items {
                write(std::mem::replace(&mut separator, ",").as_bytes())?;
                write(item.as_bytes())?;
            }
        }
        if format != DownloadFormat::Csv {
            write(b"]}")?;
        }
        out.flush().map_err(no_room)
    }
}

/// A disclosure's row as the CSV has it, read back as any sheet is, to tell what someone has changed in it.
pub(super) fn exported_row(
    tables: Tables<'_>,
    disclosure: &Disclosure<'_>,
    targets: &[Target],
) -> Result<Table> {
    let settings: Settings = serde_json::from_str(&tables.settings()?)?;
    let mut layout =
        Layout { contact: settings.contact.map(|action| action.target.0), ..Layout::default() };
    for target in targets {
        match target {
            Target::Title(language) => layout.languages.push(language.clone()),
            Target::Category(id) => layout.categories.push(id.clone()),
            Target::Fact(fact) => layout.facts.add(fact.clone()),
            _ => {}
        }
    }
    let facts: Vec<_> = disclosure.datachain().facts().cloned().collect();
    let cells = layout.csv_cells(&Summary::of(disclosure), &facts, 0);
    let csv = [csv_row(layout.csv_header())?, csv_row(cells)?].concat();
    let expected =
        Expected { headers: vec!["id", "revision"], header_row: Some(1), ..Expected::default() };
    Table::read(&csv, &expected).map_err(|problem| Fault::internal(problem.message))
}

pub fn no_room(error: io::Error) -> Fault {
    let fault = Fault::new(
        Code::InsufficientStorage,
        "The download could not be prepared. The disk may be full.",
    );
    let cause = format!(
        "cannot write a download to a work file: {error}. Free some space, or name a folder with TMPDIR."
    );
    Fault { cause: Some(cause), ..fault.hint("Try again later.") }
}

/// What the rows of a download have in common.
#[derive(Default)]
struct Layout {
    base_url: Option<Url>,
    /// Those of the CSV's columns. Names are in the first, where they have it.
    languages: Vec<String>,
    categories: Vec<String>,
    facts: FactColumns,
    /// The register's own, for the disclosures that name none with an address.
    contact: Option<String>,
}

impl Layout {
    fn of(public: &Public<'_>, base_url: Option<Url>) -> Self {
        let overview = &public.overview;
        let categories = overview
            .counts
            .iter()
            .filter_map(|(value, _)| Some(value.label.category.as_ref()?.0.clone()));
        let mut languages: Vec<_> = overview.languages.iter().map(|tag| tag.0.clone()).collect();
        languages.extend(languages.is_empty().then(|| overview.locales[0].clone()));
        Self {
            base_url,
            languages,
            categories: categories.collect::<BTreeSet<_>>().into_iter().collect(),
            facts: FactColumns::default(),
            contact: overview.settings.contact.as_ref().map(|action| action.target.0.clone()),
        }
    }

    fn url(&self, summary: &Summary) -> Option<String> {
        self.base_url.as_ref().map(|base| format!("{base}{}", summary.name))
    }

    fn csv_header(&self) -> Vec<String> {
        let texts = ["title", "description"]
            .map(|name| self.languages.iter().map(move |tag| format!("{name}.{tag}")));
        let mut header = vec!["id".to_owned()];
        header.extend(texts.into_iter().flatten());
        header.extend(
            ["organization", "vendor", "contact", "status", "personal_data"].map(Into::into),
        );
        header.extend(self.categories.iter().cloned());
        header.extend(
            [
                "place",
                "latitude",
                "longitude",
                "schema_version",
                "created_at",
                "updated_at",
                "revision",
                "url",
            ]
            .map(Into::into),
        );
        // They come last, so that the other columns stay where programs have found them.
        header.extend(self.facts.headers());
        header
    }

    fn csv_cells(&self, summary: &Summary, facts: &[Fact], revision: u32) -> Vec<String> {
        let names = |all: Vec<&Text>| {
            lines(all.into_iter().map(|name| organization_in(name, &self.languages[0])))
        };
        let in_each_language = |text| self.languages.iter().map(move |tag| only_in(text, tag));
        let in_category = |id: &String| {
            lines(
                summary
                    .elements
                    .iter()
                    .filter(|placed| placed.category_id == *id)
                    .map(|placed| &*placed.element_id),
            )
        };
        // Each stands on the same line of its cell as its place does.
        let coordinates = |of: fn(&Place) -> Option<f64>| {
            let all = summary
                .places
                .iter()
                .map(|place| of(place).map_or(NO_COORDINATE.into(), |at| at.to_string()));
            if summary.places.iter().any(|place| of(place).is_some()) {
                all.collect::<Vec<_>>().join("\n")
            } else {
                String::new()
            }
        };
        let mut cells = vec![summary.id.clone()];
        cells
            .extend(in_each_language(&summary.title).chain(in_each_language(&summary.description)));
        cells.extend([
            names(summary.organizations.iter().collect()),
            names(summary.vendors.iter().collect()),
            lines(
                summary.contact.iter().map(|action| &*action.target).chain(
                    self.contact
                        .as_deref()
                        .filter(|_| !summary.contact.iter().any(Action::has_address)),
                ),
            ),
            summary.status.name().into(),
            summary.personal_data.name().into(),
        ]);
        cells.extend(self.categories.iter().map(in_category));
        cells.extend([
            names(summary.places.iter().map(|place| &place.name).collect()),
            coordinates(|place| place.latitude),
            coordinates(|place| place.longitude),
            summary.schema_version.clone(),
            summary.created_at.0.clone(),
            summary.last_change().0.clone(),
            revision.to_string(),
            self.url(summary).unwrap_or_default(),
        ]);
        cells.extend(self.facts.cells(facts));
        cells
    }

    /// One for each place that has coordinates. Map programs show only flat properties well.
    fn features(&self, summary: &Summary) -> Vec<String> {
        let locale = &self.languages[0];
        let located = summary
            .places
            .iter()
            .filter_map(|place| Some((place, [place.longitude?, place.latitude?])));
        let features = located.map(|(place, coordinates)| {
            json!({
                "type": "Feature",
                "geometry": {"type": "Point", "coordinates": coordinates},
                "properties": {
                    "id": summary.id,
                    // It is repeated for each place, and could be long.
                    "title": summary.title_in(locale).chars().take(500).collect::<String>(),
                    "place": organization_in(&place.name, locale),
                    "status": summary.status,
                    "personal_data": summary.personal_data,
                    "url": self.url(summary),
                },
            })
        });
        features.map(|feature| feature.to_string()).collect()
    }
}

/// A column that names a language holds no other.
fn only_in(text: &[Localized], language: &str) -> String {
    closest_locale(language, text.iter().map(|entry| &*entry.locale))
        .map_or(String::new(), |at| text[at].value.clone())
}

/// A name can hold a comma or a semicolon, so each item of a list has a line of its own in the cell.
fn lines<'a>(items: impl Iterator<Item = &'a str>) -> String {
    items.map(one_line).collect::<Vec<_>>().join("\n")
}

fn csv_row(cells: Vec<String>) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.iter().map(|cell| to_cell(cell))).map_err(Fault::internal)?;
    writer.into_inner().map_err(Fault::internal)
}
