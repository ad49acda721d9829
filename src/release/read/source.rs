//! The source layout's records: a folder of YAML files.

use schemars::JsonSchema;

use super::checked_release::Visit;
use super::folder::Folder;
use super::record_reader::RecordReader;
use crate::formats::decode::unreadable;
use crate::formats::problem::Problem;
use crate::formats::syntax::Syntax;
use crate::release::check::across_records::Unreadable;
use crate::release::check::report::Severity;

pub fn records<T: JsonSchema + 'static>(
    folder: &Folder,
    reader: &mut RecordReader<'_>,
    visit: Visit<'_>,
) -> Result<Unreadable, Problem> {
    let mut missed = Unreadable::default();
    for entry in folder.entries().map_err(unreadable)? {
        let Some(stem) = entry.stem_before(&["yaml", "yml"]) else {
            let problem =
                Problem::new("Skipped: this is not a YAML file.", "Records end in .yaml or .yml.");
            reader.report.of_file(Severity::Warning, &folder.label_of(&entry.name), problem);
            continue;
        };
        let record = reader.file::<T>(folder, &entry.name, Syntax::Yaml);
        if record.as_ref().is_none_or(|record| record.json["id"] == "") {
            missed.ids.insert(stem);
        }
        if record.is_some_and(|record| !visit(reader.report, record)) {
            break;
        }
    }
    Ok(missed)
}
