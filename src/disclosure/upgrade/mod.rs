//! Moves a datachain to another release. It is a public statement, so nothing is guessed, and no
//! word of the author's is dropped.

mod draft;
pub mod edit;
pub mod questions;
pub mod report;

use serde_json::Value;

use self::draft::Draft;
use self::report::{Renames, Target, Upgrade};
use super::check::rules::check;
use super::check::verdict::{Parsed, parse};
use super::types::Datachain;
use super::vocabulary::Vocabulary;
use crate::util::deadline::is_late;

/// `datachain` is `document`, parsed. `old` is what it was written against, if that is known.
pub fn upgrade(
    mut document: Value,
    datachain: &Datachain,
    old: Option<&Vocabulary<'_>>,
    target: &Target<'_>,
    renames: &Renames,
) -> Upgrade {
    let Draft { edits, changes, .. } = Draft::of(datachain, old, target, renames);
    for edit in edits.iter().take_while(|_| !is_late()) {
        edit.apply(&mut document);
    }
    let Parsed { typed: draft, verdict, .. } = match parse::<Datachain>(document.clone()) {
        Ok(parsed) => parsed,
        Err(verdict) => return Upgrade::refused(document, verdict.errors),
    };
    // `questions` writes the hints about successors.
    let verdict = check(verdict, &draft, target.vocabulary, |_| String::new());
    let todo = questions::ask(&draft, verdict.errors, target);
    Upgrade { ok: verdict.ok, datachain: document, changes, todo }
}
