//! Loads the disclosures that a command is to publish.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};

use super::disclosure_paths::{Input, convert_all, finding_line, note_findings};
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
    convert_all(inputs, "written", |input| load(input, session))
}

fn load<'s>(input: &Input, session: &'s Session<'s>) -> Result<Disclosure<'s>> {
    let file = input.readable()?;
    let (document, name) = (file.document.clone(), input.path.display().to_string());
    note_findings("advice", &name, &file.advice);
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
    note_findings("advice", &name, &verdict.advice);
    note_findings("checklist", &name, &verdict.checklist);
    Ok(disclosure)
}
