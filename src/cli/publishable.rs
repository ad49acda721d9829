//! Loads the disclosures that a command is to publish.

use anyhow::{Context, Result, anyhow, ensure};

use super::console::{counted, note};
use super::datachain_paths::{Input, finding_line};
use super::validate::{pin, unpinned};
use crate::catalog::Session;
use crate::datachain::Disclosure;
use crate::model::{excerpt, is_language_tag, spelt_as_usual};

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
    let document = input.file.as_ref().map_err(|why| anyhow!(why.clone()))?.document.clone();
    let name = input.path.display().to_string();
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
    verdict.advice.iter().for_each(|it| note(format_args!("advice: {name}: {}", finding_line(it))));
    Ok(disclosure)
}
