use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde_json::json;

use super::console::{counted, note, say, say_json};
use super::datachain_paths::{Input, is_stdin, read_all};
use super::options::{Database, Printing};
use crate::catalog::UpgradeOptions;
use crate::datachain::{self, Change, Task};
use crate::model::{VersionRef, listing};
use crate::release::replace_files;

/// Move disclosures to another release, and list what a person must settle
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog upgrade disclosures/ --to ai@latest
  dtpr-catalog upgrade disclosures/ --to ai@latest --out drafts/
  dtpr-catalog upgrade disclosures/ --to ai@latest --accept-renames --write")]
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
    /// Apply every rename that diff guesses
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
    /// The language of the questions
    #[arg(long, value_name = "TAG")]
    locale: Option<String>,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

type Drafts<'a> = [(&'a Input, datachain::Upgrade)];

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
        let written = self.save(&drafts)?;
        let unreadable: Vec<_> =
            inputs.iter().filter_map(|input| input.file.as_ref().err()).collect();
        let done = drafts.iter().filter(|(_, draft)| draft.ok).count();
        let ok = done == inputs.len();
        for (old, new) in &options.renames {
            let mut changes = drafts.iter().flat_map(|(_, draft)| &draft.changes);
            if !changes.any(|it| it.before.as_ref() == Some(old)) {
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
        print_grouped("Changes", &drafts, |draft| draft.changes.iter().map(change_text).collect());
        print_grouped("To do", &drafts, |draft| draft.todo.iter().map(task_text).collect());
        unreadable.iter().for_each(|why| say(format_args!("error: {why}")));
        let saved = match writes {
            true => format!("Wrote {}.", counted(written, "file")),
            false => "Nothing was written: add --out DIR or --write.".into(),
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
            let target = match &self.out {
                Some(folder) => folder.join(&input.name),
                None if self.write && draft.ok && !draft.edits.is_empty() => input.path.clone(),
                None => continue,
            };
            let (Ok(file), name) = (&input.file, target.display()) else { continue };
            if let Some(other) = sources.insert(target.clone(), input.path.display()) {
                bail!(
                    "{other} and {} would both become {name}. Name the folder that holds both.",
                    input.path.display()
                );
            }
            let bytes = file.upgraded(draft).with_context(|| format!("cannot write {name}"))?;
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

fn change_text(change: &Change) -> String {
    match (change.code, &change.before, &change.after) {
        ("reworded", Some(before), Some(after)) => {
            format!("{}\n    was: {}\n    now: {}", change.message, before.trim(), after.trim())
        }
        _ => change.message.clone(),
    }
}

/// Only a fault of shape needs its path: the others name their element.
fn task_text(task: &Task) -> String {
    let place = if task.code == datachain::PARSE_ERROR {
        format!("{}: ", task.path)
    } else {
        String::new()
    };
    let choices: Vec<_> =
        task.choices.iter().map(|it| format!("\n    - {}: {}", it.id, it.title)).collect();
    format!("{place}{} {}{}", task.message, task.fix_hint, choices.concat())
}

/// Says once what many files share.
fn print_grouped(
    heading: &str,
    drafts: &Drafts<'_>,
    texts: impl Fn(&datachain::Upgrade) -> Vec<String>,
) {
    let (mut order, mut files) = (Vec::new(), HashMap::<String, Vec<&Path>>::new());
    for (input, draft) in drafts {
        for text in texts(draft) {
            let sharing = files.entry(text.clone()).or_default();
            if sharing.is_empty() {
                order.push(text);
            }
            if sharing.last() != Some(&&*input.path) {
                sharing.push(&input.path);
            }
        }
    }
    if !order.is_empty() {
        say(heading);
    }
    for text in order {
        let sharing = &files[&text];
        let names = listing(sharing.iter().map(|path| path.to_string_lossy()));
        say(format_args!("  {text}\n    in {}: {names}", counted(sharing.len(), "file")));
    }
}
