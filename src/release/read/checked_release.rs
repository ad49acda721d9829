//! Reads one release from its folder in a single pass, checking and digesting as it goes.

use serde::Deserialize;
use serde_json::Value;

use super::record_buffer::RecordBuffer;
use super::record_reader::{Record, RecordReader};
use super::symbols::Symbols;
use crate::formats::json_check::{Path, UnknownKeys};
use crate::formats::problem::Problem;
use crate::model::{Element, Head, TranslationStatus, VersionId, excerpt};
use crate::paging::record;
use crate::release::check::across_records::{Checks, HeadOrigins, Unreadable};
use crate::release::check::report::{Report, Severity};
use crate::release::content::Content;
use crate::release::derived::as_served;
use crate::release::digest::{Digester, own_hash};
use crate::util::progress::Progress;
use crate::util::second_thread::SecondThread;

pub const MOST_ELEMENTS: u64 = 1_000_000;

/// A release that passed every check.
pub struct CheckedRelease {
    pub id: VersionId,
    pub digest: String,
    /// Where it came from, in full, for the ledger.
    pub source: String,
    head: Head,
    elements: RecordBuffer,
    symbols: RecordBuffer,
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

/// Takes a record, and tells whether to go on.
pub type Visit<'a> = &'a mut dyn FnMut(&mut Report, Record) -> bool;

/// What each layout's reader provides. The parts are asked for in this order.
pub trait ReleaseFiles {
    /// What messages call the release, and where it came from in full.
    fn label(&self) -> &str;

    fn source(&self) -> &str;

    /// A built release keeps its publisher's hash, and its unknown keys get no warning.
    fn is_built(&self) -> bool;

    fn manifest(&self, reader: &mut RecordReader<'_>) -> Record;

    fn datachain_type(&self, reader: &mut RecordReader<'_>) -> Record;

    fn categories(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable;

    /// Only the source layout and the built layout have a file for it, and it is optional there.
    fn translation_status(&self, _: &mut RecordReader<'_>) -> Option<Record> {
        None
    }

    fn symbols(&self, report: &mut Report) -> Symbols;

    fn elements(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable;
}

/// The release is there only when the report has no error.
pub fn read(files: &dyn ReleaseFiles, report: &mut Report) -> Option<CheckedRelease> {
    let unknown_keys = if files.is_built() { UnknownKeys::Keep } else { UnknownKeys::KeepAndList };
    try_read(files, &mut RecordReader::new(report, unknown_keys)).unwrap_or_else(|error| {
        let message = format!("The release cannot be read: {error}.");
        let hint =
            "Large releases need room beside the database, or in the folder that TMPDIR names.";
        report.of_file(Severity::Error, files.label(), Problem::new(message, hint));
        None
    })
}

fn try_read(
    files: &dyn ReleaseFiles,
    reader: &mut RecordReader<'_>,
) -> anyhow::Result<Option<CheckedRelease>> {
    let (mut head, origins, unreadable_categories) = read_head(files, reader)?;
    let mut symbols = files.symbols(reader.report);
    let mut checks = Checks::new(&head, &origins, &symbols.digests, &unreadable_categories);
    checks.head(reader.report);

    let (mut elements, mut digester) = (RecordBuffer::new(), Digester::new(&head));
    let unreadable_elements = std::thread::scope(|threads| {
        let mut sink = SecondThread::start(threads, |served: Value| {
            elements.push(record::encode(&served).as_bytes());
            digester.element(served);
        });
        let keep = |served: Value| {
            let bytes = footprint(&served);
            sink.push(served, bytes);
        };
        let unreadable = read_elements(files, reader, &head, &mut checks, keep);
        sink.finish();
        unreadable
    });
    checks.finish(reader.report, &unreadable_elements);
    elements.finish()?;
    symbols.buffer.finish()?;

    let digest = digester.finish(&symbols.digests);
    let given = head.manifest.content_hash.trim_start_matches("sha256-");
    if !files.is_built() || given.bytes().all(|digit| digit == b'0') {
        head.set_content_hash(own_hash(&digest));
    }
    let id = VersionId::parse(&head.manifest.version).filter(|_| reader.report.errors == 0);
    let source = files.source().to_owned();
    Ok(id.map(|id| CheckedRelease { id, digest, source, head, elements, symbols: symbols.buffer }))
}

fn read_head(
    files: &dyn ReleaseFiles,
    reader: &mut RecordReader<'_>,
) -> anyhow::Result<(Head, HeadOrigins, Unreadable)> {
    let manifest = files.manifest(reader);
    reader.use_locales_of(&manifest);
    let datachain_type = files.datachain_type(reader);
    let (mut categories, mut categories_json) = (Vec::new(), Vec::new());
    let unreadable = files.categories(reader, &mut |_, category| {
        categories.push(category.origin);
        categories_json.push(category.json);
        true
    });
    let mut head = Head::new(manifest.json, datachain_type.json, categories_json)?;
    if let Some(Record { origin, json }) = files.translation_status(reader) {
        let status = TranslationStatus::deserialize(json)?;
        for (at, entry) in status.locales.iter().enumerate() {
            if !head.locales().iter().any(|locale| locale.eq_ignore_ascii_case(&entry.locale)) {
                let message = format!("The status of `{}` is not served.", excerpt(&entry.locale));
                let (path, hint) =
                    (Path::of("locales").index(at), "The manifest lacks that locale.");
                reader.report.warning(&origin, &path, message, hint);
            }
        }
        head.translation_status = Some(status.for_locales(head.locales()));
    }
    let origins = HeadOrigins {
        manifest: manifest.origin,
        datachain_type: datachain_type.origin,
        categories,
    };
    Ok((head, origins, unreadable))
}

/// Checks each element, and gives it to `keep` as it will be served.
fn read_elements(
    files: &dyn ReleaseFiles,
    reader: &mut RecordReader<'_>,
    head: &Head,
    checks: &mut Checks<'_>,
    mut keep: impl FnMut(Value),
) -> Unreadable {
    let mut progress = Progress::new(format!("Checking {}", head.manifest.version), None);
    let mut room = 0..MOST_ELEMENTS;
    files.elements(reader, &mut |report, Record { origin, json }| {
        if room.next().is_none() {
            let problem = Problem::new("There are over a million elements.", "Split the release.");
            report.of_file(Severity::Error, &origin.file, problem);
            return false;
        }
        match Element::deserialize(&json) {
            Ok(element) => {
                keep(as_served(json, &element, head));
                checks.element(report, origin, element);
            }
            Err(error) => {
                report.error(&origin, &Path::default(), format!("{error}."), "Mend the element.")
            }
        }
        progress.advance(1);
        true
    })
}

/// About how much memory a value takes.
fn footprint(value: &Value) -> usize {
    let content = match value {
        Value::String(text) => text.len(),
        Value::Array(items) => items.iter().map(footprint).sum(),
        Value::Object(fields) => fields.iter().map(|(key, it)| key.len() + footprint(it)).sum(),
        _ => 0,
    };
    size_of::<Value>() + content
}
