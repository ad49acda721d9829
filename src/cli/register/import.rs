//! The `register import` command: makes drafts from disclosure files or sheets, and may publish them.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use super::file::RegisterFile;
use super::import_sheet::{SheetOptions, is_sheet};
use crate::catalog::CheckedDraft;
use crate::cli::console::{counted, say};
use crate::cli::disclosure_paths::{Input, convert_all, finding_line, note_findings, read_all};
use crate::disclosure::Document;
use crate::model::excerpt;
use crate::register::{Access, Imported, Importing, require_id};
use crate::util::progress::Progress;

/// A running server's saves wait while one batch is stored.
const FILES_IN_A_BATCH: usize = 200;

/// Make drafts from disclosure files or from a sheet; creates the register if there is none
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog register import disclosures/ --publish --register register.db
  dtpr-catalog register import systems.xlsx --column title.en=Name --column organization=Department --register register.db")]
pub struct Import {
    /// JSON or YAML files, plain or resolved, or folders of them; or a CSV, .xlsx, .xls or .ods sheet; - reads stdin
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Publish those that are ready, and name the others
    #[arg(long)]
    publish: bool,
    /// Take a file even where someone has edited its disclosure; of a sheet, take the fields that both have changed
    #[arg(long)]
    force: bool,
    /// Also exit with 1 if a file was skipped, or if --publish left something unpublished
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    sheet: SheetOptions,
}

struct File {
    /// What to call it in a message.
    name: String,
    datachain: Document,
}

impl Import {
    pub fn run(self, register_file: &RegisterFile) -> Result<bool> {
        let has_sheet = self.sheet.are_given() || self.paths.iter().any(|it| is_sheet(it));
        if !has_sheet {
            return self.store(&usable(&read_all(&self.paths)?)?, register_file, "file");
        }
        ensure!(self.paths.len() == 1, "a sheet has its own columns. Import one at a time.");
        let report = self.sheet.import(&self.paths[0], register_file, self.force)?;
        let is_whole = report.skipped.is_empty() && report.unreadable.is_empty();
        if !self.publish {
            return Ok(is_whole);
        }
        // One that has been published before has no draft.
        let register = register_file.open(Access::Write)?;
        let name = self.paths[0].display().to_string();
        let drafts = report.as_in_sheet.iter().filter_map(|id| register.draft(id).ok());
        let files: Vec<_> =
            drafts.map(|draft| File { name: name.clone(), datachain: draft.datachain }).collect();
        let held_back: Vec<_> =
            report.held_back.iter().filter(|id| register.draft(id).is_ok()).collect();
        for id in &held_back {
            say(format_args!(
                "not published: {name}: `{}` has work of the staff, an open question, or a doubt that is named above. Review it in the browser.",
                excerpt(id)
            ));
        }
        Ok(self.store(&files, register_file, "draft")?
            && is_whole
            && (held_back.is_empty() || !self.strict))
    }

    /// `noun` is what to count them as.
    fn store(&self, files: &[File], register_file: &RegisterFile, noun: &str) -> Result<bool> {
        let (catalog, register) =
            (register_file.catalog().open()?, register_file.open(Access::Create)?);
        let (has_contact, mut results) = (register.has_contact()?, Vec::new());
        let mut progress = Progress::new("Importing".into(), Some(files.len() as u64));
        for batch in files.chunks(FILES_IN_A_BATCH) {
            let stopped = || {
                format!(
                    "the import stopped after {}. Run it again to store the rest",
                    counted(results.len(), noun)
                )
            };
            let checked = catalog.read(|session| {
                let check = |file: &File| {
                    session
                        .check_draft(&file.datachain, has_contact)
                        .with_context(|| file.name.clone())
                };
                batch.iter().map(check).collect::<Result<Vec<_>>>()
            });
            let checked = checked.with_context(stopped)?;
            let importing: Vec<_> = batch
                .iter()
                .zip(&checked)
                .map(|(file, checked)| Importing { datachain: &file.datachain, checked })
                .collect();
            let imported =
                register.import(&importing, self.publish, self.force).with_context(stopped)?;
            for ((file, checked), result) in batch.iter().zip(&checked).zip(imported) {
                report(file, checked, &result);
                results.push(result);
            }
            progress.advance(batch.len() as u64);
        }
        drop(progress);
        let count = |wanted: &[Imported]| results.iter().filter(|it| wanted.contains(it)).count();
        let skipped = results.iter().filter(|it| matches!(it, Imported::EditedBy(_))).count();
        say(format_args!(
            "{}: {} published, {} saved as drafts, {} unchanged, {skipped} skipped.",
            counted(results.len(), noun),
            count(&[Imported::Published]),
            count(&[Imported::Drafted]),
            count(&[Imported::SameAsDraft, Imported::SameAsPublished]),
        ));
        let unpublished =
            if self.publish { count(&[Imported::Drafted, Imported::SameAsDraft]) } else { 0 };
        Ok(!self.strict || skipped + unpublished == 0)
    }
}

/// Reports every file that cannot become a draft before it fails.
fn usable(inputs: &[Input]) -> Result<Vec<File>> {
    let mut paths_by_id = HashMap::new();
    convert_all(inputs, "stored", |input| {
        let (file, name) = (input.readable()?, input.path.display().to_string());
        note_findings("advice", &name, &file.advice);
        let datachain = Document::try_from(file.document.clone()).unwrap_or_default();
        require_id(datachain.id()).with_context(|| format!("{name} has no usable id"))?;
        if let Some(other) = paths_by_id.insert(datachain.id().to_owned(), name.clone()) {
            bail!(
                "{other} and {name} both have the id `{}`. Give each its own, or leave one out.",
                excerpt(datachain.id())
            );
        }
        Ok(File { name, datachain })
    })
}

fn report(file: &File, checked: &CheckedDraft, result: &Imported) {
    let (name, verdict) = (&file.name, checked.verdict());
    match result {
        Imported::EditedBy(editor) => say(format_args!(
            "skipped: {name}: {editor} has edited `{}` in the register. Add --force to take the file all the same.",
            excerpt(file.datachain.id())
        )),
        Imported::Drafted | Imported::SameAsDraft if !verdict.is_ready() => {
            let lines: Vec<_> =
                verdict.errors.iter().chain(&verdict.checklist).map(finding_line).collect();
            say(format_args!(
                "not ready: {name} (`{}`)\n  {}",
                excerpt(file.datachain.id()),
                lines.join("\n  ")
            ));
        }
        _ => {}
    }
    if matches!(result, Imported::Drafted | Imported::Published) {
        note_findings("advice", name, &verdict.advice);
    }
}
