//! Loads the disclosures that a command is to publish.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};

use super::console::{counted, note};
use super::disclosure_paths::{Input, finding_line, note_advice};
use super::validate::{pin, unpinned};
use crate::catalog::Session;
use crate::disclosure::Disclosure;
use crate::model::{excerpt, is_language_tag, picture_address, spelt_as_usual};

pub fn require_language_tags(locales: &[String]) -> Result<()> {
    for locale in locales {
        ensure!(
            is_language_tag(&spelt_as_usual(locale)),
            "`{}` is not a language tag. Write one such as fr or pt-BR.",
            excerpt(locale)
        );
    }
    Ok(())
}

/// The picture in a file, as a `data:` address.
pub fn read_logo(path: Option<&Path>) -> Result<Option<String>> {
    let Some(path) = path else { return Ok(None) };
    let (name, mut bytes) = (path.display(), Vec::new());
    let read =
        std::fs::File::open(path).and_then(|file| file.take(1 << 20).read_to_end(&mut bytes));
    read.with_context(|| format!("cannot read {name}"))?;
    let hint = "Save the logo as a PNG, JPEG or SVG of up to 200 kB.";
    picture_address(&bytes).map(Some).with_context(|| format!("{name} cannot go on a sign. {hint}"))
}

/// Reports every faulty file before it fails.
pub fn load_all<'s>(inputs: &[Input], session: &'s Session<'s>) -> Result<Vec<Disclosure<'s>>> {
    let report = |error: &anyhow::Error| note(format_args!("error: {error:#}"));
    let loaded = inputs.iter().filter_map(|input| load(input, session).inspect_err(report).ok());
    let disclosures: Vec<_> = loaded.collect();
    let faulty = inputs.len() - disclosures.len();
    ensure!(faulty == 0, "nothing was written: mend the {} above.", counted(faulty, "file"));
    Ok(disclosures)
}

fn load<'s>(input: &Input, session: &'s Session<'s>) -> Result<Disclosure<'s>> {
    let file = input.file.as_ref().map_err(|why| anyhow!(why.clone()))?;
    let (document, name) = (file.document.clone(), input.path.display().to_string());
    note_advice(input, &file.advice);
    let loaded = match pin(&document) {
        None => Err(unpinned(document).context(name.clone())?),
        Some(_) if document.get("schema_snapshot").is_some() => {
            session.resolved_disclosure(document, None)?
        }
        Some(pin) => session.open(&pin).context(name.clone())?.disclosure(document)?,
    };
    let (disclosure, verdict) = loaded.map_err(|verdict| {
        let lines: Vec<_> = verdict.errors.iter().map(finding_line).collect();
        anyhow!("{name} is invalid:\n  {}", lines.join("\n  "))
    })?;
    note_advice(input, &verdict.advice);
    for finding in &verdict.checklist {
        note(format_args!("checklist: {name}: {}", finding_line(finding)));
    }
    Ok(disclosure)
}
