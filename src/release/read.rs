//! Reads one release from its folder in a single pass, checking and digesting as it goes.

use serde::Deserialize;
use serde_json::Value;

use super::checks::{Checks, HeadOrigins, Unreadable};
use super::digest::{Digester, own_hash};
use super::folder::Folder;
use super::records::Reader;
use super::report::{Problem, Report, Severity};
use super::spool::Spool;
use super::{Content, Layout, symbols};
use crate::model::{Category, DatachainType, Derived, Element, Head, Manifest, VersionId};
use crate::progress::Progress;
use crate::query::record;
use crate::relay::Relay;
use crate::shape::Path;

pub const MOST_ELEMENTS: u64 = 1_000_000;

/// A release that passed every check.
pub struct CheckedRelease {
    pub id: VersionId,
    pub digest: String,
    /// Where it came from, in full, for the ledger.
    pub source: String,
    head: Head,
    elements: Spool,
    symbols: Spool,
}

impl CheckedRelease {
    pub fn content_hash(&self) -> &str {
        &self.head.manifest.content_hash
    }

    pub fn has_publisher_hash(&self) -> bool {
        self.content_hash() != own_hash(&self.digest)
    }
}

impl Content for CheckedRelease {
    fn head(&self) -> &Head {
        &self.head
    }

    fn element_count(&self) -> u64 {
        self.elements.count()
    }

    fn each_element(
        &self,
        visit: &mut dyn FnMut(&[u8]) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        self.elements.each(visit)
    }

    fn each_symbol(
        &self,
        visit: &mut dyn FnMut(&str, &str) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        self.symbols.each(&mut |entry| {
            let (id, svg) = std::str::from_utf8(entry)?.split_once(' ').unwrap_or_default();
            visit(id, svg)
        })
    }
}

/// The id that a release's manifest gives, without checking the rest.
pub fn peek_id(folder: &Folder, layout: Layout) -> Option<VersionId> {
    let (_, manifest) = Reader::new(folder, layout).single::<Manifest>(layout.manifest());
    VersionId::parse(manifest["version"].as_str()?)
}

/// The release is there only when the report has no error.
pub fn read(folder: &Folder, layout: Layout) -> (Report, Option<CheckedRelease>) {
    let mut reader = Reader::new(folder, layout);
    let release = reader.release().unwrap_or_else(|error| {
        let message = format!("The release cannot be read: {error}.");
        let hint = "Large releases need room in the temporary folder; TMPDIR names another.";
        reader.report.of_file(Severity::Error, &folder.label, Problem::new(message, hint));
        None
    });
    (reader.report, release)
}

impl Reader<'_> {
    fn release(&mut self) -> anyhow::Result<Option<CheckedRelease>> {
        let (mut head, origins, unreadable_categories) = self.head()?;
        let mut symbols = symbols::read(self.folder, &mut self.report);
        let mut checks = Checks::new(&head, &origins, &symbols.digests, &unreadable_categories);
        checks.head(&mut self.report);

        let (mut elements, mut digester) = (Spool::new(), Digester::new(&head));
        let unreadable_elements = std::thread::scope(|threads| {
            let mut sink = Relay::start(threads, |served: Value| {
                elements.push(record::encode(&served).as_bytes());
                digester.element(served);
            });
            let unreadable = self.elements(&head, &mut checks, |served| drop(sink.push(served)));
            sink.finish();
            unreadable
        });
        checks.finish(&mut self.report, &unreadable_elements);
        elements.finish()?;
        symbols.spool.finish()?;

        let digest = digester.finish(&symbols.digests);
        let given = head.manifest.content_hash.trim_start_matches("sha256-");
        if self.layout == Layout::Source || given.bytes().all(|digit| digit == b'0') {
            head.set_content_hash(own_hash(&digest));
        }
        let id = VersionId::parse(&head.manifest.version).filter(|_| self.report.errors == 0);
        let source = self.folder.source.clone();
        Ok(id.map(|id| CheckedRelease {
            id,
            digest,
            source,
            head,
            elements,
            symbols: symbols.spool,
        }))
    }

    /// Checks each element, and gives it to `keep` as it will be served.
    fn elements(
        &mut self,
        head: &Head,
        checks: &mut Checks<'_>,
        mut keep: impl FnMut(Value),
    ) -> Unreadable {
        let mut progress = Progress::new(format!("Checking {}", head.manifest.version), None);
        let mut room = 0..MOST_ELEMENTS;
        self.records::<Element>(self.layout.elements(), |report, origin, json| {
            if room.next().is_none() {
                let problem =
                    Problem::new("There are over a million elements.", "Split the release.");
                report.of_file(Severity::Error, &origin.file, problem);
                return false;
            }
            match Element::deserialize(&json) {
                Ok(element) => {
                    keep(as_served(json, &element, head));
                    checks.element(report, origin, element);
                }
                Err(error) => report.error(
                    &origin,
                    &Path::default(),
                    format!("{error}."),
                    "Mend the element.",
                ),
            }
            progress.advance(1);
            true
        })
    }

    fn head(&mut self) -> anyhow::Result<(Head, HeadOrigins, Unreadable)> {
        let (manifest, manifest_json) = self.single::<Manifest>(self.layout.manifest());
        if !manifest.misshapen.iter().any(|path| path.is_within(&Path::of("locales"))) {
            self.locales = Manifest::deserialize(&manifest_json)?.locales;
        }
        let (datachain_type, type_json) =
            self.single::<DatachainType>(self.layout.datachain_type());
        let (mut categories, mut categories_json) = (Vec::new(), Vec::new());
        let unreadable = self.records::<Category>(self.layout.categories(), |_, origin, json| {
            categories.push(origin);
            categories_json.push(json);
            true
        });
        let head = Head::new(manifest_json, type_json, categories_json)?;
        Ok((head, HeadOrigins { manifest, datachain_type, categories }, unreadable))
    }
}

/// Adds the three derived fields. Doing so to an element that has them changes nothing.
fn as_served(mut json: Value, element: &Element, head: &Head) -> Value {
    let id = &element.category_id;
    let (Some(category), Some(category_json)) = (head.category(id), head.category_json(id)) else {
        return json;
    };
    let inherited = category_json["element_variables"].as_array().into_iter().flatten();
    let inherited =
        inherited.filter(|its| !element.variables.iter().any(|own| its["id"] == *own.id));
    if let Value::Array(variables) = &mut json["variables"] {
        variables.extend(inherited.cloned());
    }
    let icon_variants = crate::icon::variants(element.effective_context(Some(category)));
    let derived = serde_json::to_value(Derived { shape: category.shape, icon_variants });
    if let (Value::Object(fields), Ok(Value::Object(derived))) = (&mut json, derived) {
        fields.extend(derived);
    }
    json
}
