//! Prints what an upgrade leaves to a person, and then what it changed. Whatever several files
//! share is said once.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use super::console::{counted, say};
use super::disclosure_paths::Input;
use crate::disclosure::{Change, PARSE_ERROR, Task, Upgrade};
use crate::model::listing;

pub type Drafts<'a> = [(&'a Input, Upgrade)];

pub fn print(drafts: &Drafts<'_>, shows_rewordings: bool) {
    let is_rewording = |change: &&Change| change.code == "reworded";
    print_section("To do", drafts, |draft| draft.todo.iter().map(task_text).collect());
    print_section("Changes", drafts, |draft| {
        draft.changes.iter().filter(|it| !is_rewording(it)).map(|it| it.message.clone()).collect()
    });
    if shows_rewordings {
        return print_section("Rewordings", drafts, |draft| {
            draft.changes.iter().filter(is_rewording).map(rewording_text).collect()
        });
    }
    let rewordings = drafts.iter().flat_map(|(_, draft)| &draft.changes);
    let elements: BTreeSet<_> = rewordings.filter_map(|it| it.reworded_element.as_ref()).collect();
    if !elements.is_empty() {
        say(format_args!(
            "Rewordings\n  The new release has other words for {}: {}.\n  \
             To check that they are still true of your systems, add --rewordings.\n",
            counted(elements.len(), "placed element"),
            listing(elements)
        ));
    }
}

fn rewording_text(Change { message, before, after, .. }: &Change) -> String {
    let [before, after] = [before, after].map(|text| text.as_deref().unwrap_or_default().trim());
    format!("{message}\n    was: {before}\n    now: {after}")
}

/// Only a fault of shape needs its path: the others name their element.
fn task_text(task: &Task) -> String {
    let place = if task.code == PARSE_ERROR { format!("{}: ", task.path) } else { String::new() };
    let choices: Vec<_> =
        task.choices.iter().map(|it| format!("\n    - {}: {}", it.id, it.title)).collect();
    format!("{place}{}\n    {}{}", task.message, task.fix_hint, choices.concat())
}

fn print_section(heading: &str, drafts: &Drafts<'_>, texts: impl Fn(&Upgrade) -> Vec<String>) {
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
    if order.is_empty() {
        return;
    }
    say(heading);
    for text in order {
        say(format_args!("  {text}"));
        if drafts.len() > 1 {
            let names = listing(files[&text].iter().map(|path| path.to_string_lossy()));
            say(format_args!("    in {}: {names}", counted(files[&text].len(), "file")));
        }
    }
    say("");
}
