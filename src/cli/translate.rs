//! The `translate` command: writes or updates a translator's PO or CSV file.

use std::io::ErrorKind;
use std::path::PathBuf;

use anyhow::{Context, anyhow, ensure};
use serde_json::json;

use super::console::{note, say, say_json};
use super::options::{self, Database, Printing};
use crate::catalog::edition::{Format, TranslationFile, merge};
use crate::model::{VersionRef, language_of};
use crate::util::output::Output;

/// Write a release's texts to a file for a translator, or bring that file up to date
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog translate demo@latest --locale de --out riverton/translations/de.csv
  dtpr-catalog translate riverton@latest --locale km --out riverton/translations/km.po")]
pub struct Translate {
    /// A release's id or alias
    version: String,
    /// The language to translate into
    #[arg(long, value_name = "TAG", value_parser = options::locale)]
    locale: String,
    /// A .csv or .po file; one that exists is merged
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Translate {
    pub fn run(self) -> anyhow::Result<bool> {
        let (name, version) = (self.out.display().to_string(), VersionRef::parse(&self.version)?);
        let (id, memory) = self.database.open()?.translation_memory(&version, &self.locale)?;
        let mut file = self.existing_file(&name)?;
        file.damage().for_each(|it| note(format_args!("warning: {}", it.in_file(&name))));
        let tally = merge(&mut file, memory);
        let output = Output::new(&self.out, true, &self.database.path)?;
        std::fs::write(output.draft(), file.write(&id, &self.locale)?)
            .with_context(|| format!("cannot write {name}"))?;
        output.publish()?;
        if self.printing.json {
            say_json(&json!({
                "ok": true,
                "version": id,
                "locale": self.locale,
                "out": name,
                "done": tally.done,
                "outdated": tally.outdated,
                "missing": tally.missing,
            }))?
        } else {
            say(format_args!("{name}: {tally} ({id} in {})", self.locale))
        }
        Ok(true)
    }

    fn existing_file(&self, name: &str) -> anyhow::Result<TranslationFile> {
        let format =
            Format::of(name).with_context(|| format!("{name} must end in .csv or .po."))?;
        ensure!(
            self.out.is_file() || !self.out.exists(),
            "{name} is not a regular file. Name another path."
        );
        let bytes = match std::fs::read(&self.out) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            bytes => bytes.with_context(|| format!("cannot read {name}"))?,
        };
        let file = format.decode(&bytes).and_then(|text| TranslationFile::read(&text, format));
        // Merging would mix two languages.
        let file = file
            .and_then(|file| file.require_language(&self.locale).map(|()| file))
            .map_err(|problem| anyhow!("{} It was left as it is.", problem.in_file(name)))?;
        if let Some(other) = self.locale_in_name().filter(|_| !bytes.is_empty()) {
            ensure!(
                language_of(&other) == language_of(&self.locale),
                "{name} is in `{other}`, not `{}`. Name another file.",
                self.locale
            );
        }
        Ok(file)
    }

    /// Outside an edition, a name of three letters is more likely a word, as in `new.csv`.
    fn locale_in_name(&self) -> Option<String> {
        let locale = options::locale(self.out.file_stem()?.to_str()?).ok()?;
        let is_in_edition = self.out.parent()?.ends_with("translations");
        (is_in_edition || locale.split('-').next()?.len() == 2).then_some(locale)
    }
}
