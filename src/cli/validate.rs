use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, anyhow, ensure};
use serde_json::Value;

use super::console::{counted, say, say_json};
use super::options::{Database, Printing};
use crate::datachain::{self, Datachain, Verdict};
use crate::model::{VersionId, VersionRef};
use crate::release::{Syntax, decode, parse};

const LARGEST_FILE: u64 = 4 << 20;

/// Check a disclosure (a datachain) against a stored release
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog validate disclosure.yaml
  dtpr-catalog validate disclosure.json --version ai@latest")]
pub struct Validate {
    /// A JSON or YAML file, plain or resolved; - reads stdin
    file: PathBuf,
    /// Try this release in place of the one that the file pins
    #[arg(long)]
    version: Option<String>,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Validate {
    pub fn run(self) -> anyhow::Result<bool> {
        let (verdict, against) = self.judge(self.read()?)?;
        if self.printing.json {
            return say_json(&verdict).map(|()| verdict.ok);
        }
        for (severity, findings) in
            [("error", &verdict.errors[..]), ("warning", verdict.warnings())]
        {
            for it in findings {
                let path = if it.path.is_empty() { "the document" } else { &it.path };
                say(format_args!(
                    "{severity}: {path}: {} {} [{}]",
                    it.message, it.fix_hint, it.code
                ));
            }
        }
        let (errors, warnings) =
            (counted(verdict.errors.len(), "error"), counted(verdict.warnings().len(), "warning"));
        let result = if verdict.ok { "valid" } else { "invalid" };
        say(format_args!(
            "{}: {result} against {against}, with {errors} and {warnings}.",
            self.file.display()
        ));
        Ok(verdict.ok)
    }

    fn read(&self) -> anyhow::Result<Value> {
        let name = self.file.display().to_string();
        let mut bytes = Vec::new();
        let read = match name.as_str() {
            "-" => std::io::stdin().take(LARGEST_FILE + 1).read_to_end(&mut bytes),
            _ => std::fs::File::open(&self.file)
                .and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes)),
        };
        read.with_context(|| format!("cannot read {name}"))?;
        ensure!(
            bytes.len() as u64 <= LARGEST_FILE,
            "{name} is over the limit of 4 MiB. Is it a datachain?"
        );
        let document = decode(&bytes).and_then(|text| {
            let is_yaml =
                [".yaml", ".yml"].iter().any(|end| name.to_ascii_lowercase().ends_with(end));
            let is_json = !is_yaml && text.trim_start().starts_with(['{', '[']);
            parse(&text, if is_json { Syntax::Json } else { Syntax::Yaml })
        });
        document.map_err(|problem| anyhow!(problem.in_file(&name)))
    }

    /// The verdict, and what it was reached against.
    fn judge(&self, document: Value) -> anyhow::Result<(Verdict, String)> {
        let pinned =
            document["schema_version"].as_str().and_then(VersionId::parse).map(VersionRef::Exact);
        let asked = self.version.as_deref().map(VersionRef::parse).transpose()?;
        if asked.is_none() && document.get("schema_snapshot").is_some() {
            let verdict = self
                .database
                .open()?
                .read(|session| Ok(session.validate_resolved(document.clone())?))?;
            return Ok((verdict, "its snapshot".into()));
        }
        let Some(version) = asked.or(pinned) else {
            let verdict = datachain::parse::<Datachain>(document)
                .err()
                .context("it pins no release. Add --version.")?;
            return Ok((verdict, "any release".into()));
        };
        self.database.open()?.read(|session| {
            let reader = session.open(&version)?;
            Ok((reader.validate(document.clone())?, reader.version().to_owned()))
        })
    }
}
