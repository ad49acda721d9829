//! The `upgrade` command: moves disclosure files to another release.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};
use serde_json::json;

use super::console::{counted, note, say, say_json};
use super::disclosure_paths::{is_stdin, note_findings, read_all};
use super::options::{Database, Printing};
use super::upgrade_report::{self, Drafts};
use crate::catalog::UpgradeOptions;
use crate::model::VersionRef;
use crate::util::output::replace_files;

/// Move disclosures to another release, and list what a person must settle
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog upgrade disclosures/ --to dtpr@latest
  dtpr-catalog upgrade disclosures/ --to dtpr@latest --out drafts/
  dtpr-catalog upgrade disclosures/ --to dtpr@latest --accept-renames --write")]
pub struct Upgrade {
    /// JSON or YAML files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The release to move to
    #[arg(long, value_name = "VERSION")]
    to: String,
    /// Use NEW where the release lacks OLD; may be repeated
    #[arg(long, value_name = "OLD=NEW")]
    rename: Vec<String>,
    /// Apply every rename that diff lists
    #[arg(long)]
    accept_renames: bool,
    /// Write every draft into this folder, under its own name
    #[arg(long, value_name = "DIR", conflicts_with = "write")]
    out: Option<PathBuf>,
    /// Let --out replace drafts that differ
    #[arg(long, requires = "out")]
    force: bool,
    /// Replace the files that come out valid
    #[arg(long)]
    write: bool,
    /// Show the old and the new text of each element that was reworded
    #[arg(long)]
    rewordings: bool,
    /// The language of the vocabulary's words in the report
    #[arg(long, value_name = "TAG")]
    locale: Option<String>,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Upgrade {
    pub fn run(self) -> Result<bool> {
        let writes = self.write || self.out.is_some();
        ensure!(
            !(writes && self.paths.iter().any(|path| is_stdin(path))),
            "stdin has no file to write. Name a file, or use --json."
        );
        let options = UpgradeOptions {
            renames: UpgradeOptions::parse_renames(self.rename.iter().map(String::as_str))?,
            accept_renames: self.accept_renames,
            locale: self.locale.clone(),
        };
        let (inputs, target) = (read_all(&self.paths)?, VersionRef::parse(&self.to)?);
        let (version, drafts) = self.database.open()?.read(|session| {
            let (reader, mut drafts) = (session.open(&target)?, Vec::new());
            for input in &inputs {
                if let Ok(file) = &input.file {
                    drafts.push((input, reader.upgrade(file.document.clone(), &options)?));
                }
            }
            Ok((reader.version().to_owned(), drafts))
        })?;
        for input in &inputs {
            if let Ok(file) = &input.file {
                note_findings("advice", input.path.display(), &file.advice);
            }
        }
        let written = self.save(&drafts)?;
        let unreadable: Vec<_> =
            inputs.iter().filter_map(|input| input.file.as_ref().err()).collect();
        let done = drafts.iter().filter(|(_, draft)| draft.ok).count();
        let ok = done == inputs.len();
        for (old, new) in &options.renames {
            let mut changes = drafts.iter().flat_map(|(_, draft)| &draft.changes);
            if !changes.any(|change| change.before.as_ref() == Some(old)) {
                note(format_args!(
                    "warning: --rename {old}={new} changed nothing. It applies where {version} lacks `{old}` and has `{new}`."
                ));
            }
        }
        if self.printing.json {
            let files = drafts.iter().map(|(input, draft)| {
                let mut file = json!(draft);
                file["file"] = input.path.to_string_lossy().into();
                file
            });
            let files: Vec<_> = files.collect();
            return say_json(
                &json!({"ok": ok, "version": version, "files": files, "errors": unreadable}),
            )
            .map(|()| ok);
        }
        upgrade_report::print(&drafts, self.rewordings);
        unreadable.iter().for_each(|why| say(format_args!("error: {why}")));
        let saved = if writes {
            format!("Wrote {}.", counted(written, "file"))
        } else {
            "Nothing was written: add --out DIR or --write.".into()
        };
        say(format_args!(
            "{} to {version}: {done} ready, {} with work left. {saved}",
            counted(inputs.len(), "file"),
            inputs.len() - done
        ));
        Ok(ok)
    }

    /// Gives how many files it wrote. Every target is checked before the first is touched.
    fn save(&self, drafts: &Drafts<'_>) -> Result<usize> {
        let (mut pending, mut sources) = (Vec::new(), HashMap::new());
        for (input, draft) in drafts {
            let Ok(file) = &input.file else { continue };
            let target = match &self.out {
                Some(folder) => folder.join(&input.name),
                None if self.write && draft.ok && draft.datachain != file.document => {
                    input.path.clone()
                }
                None => continue,
            };
            let name = target.display();
            if let Some(other) = sources.insert(target.clone(), input.path.display()) {
                bail!(
                    "{other} and {} would both become {name}. Name the folder that holds both.",
                    input.path.display()
                );
            }
            let bytes =
                file.upgraded(draft).map_err(|it| anyhow!(it.in_file(&name.to_string())))?;
            match std::fs::read(&target) {
                Ok(there) if there == bytes => continue,
                Ok(_) if !self.write && !self.force => bail!(
                    "{name} exists, and may hold your answers. Name another folder, or add --force to replace it."
                ),
                _ => pending.push((target, bytes)),
            }
        }
        replace_files(&pending)?;
        Ok(pending.len())
    }
}
