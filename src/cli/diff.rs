//! The `diff` command: prints what changes from one release to another.

use serde_json::json;

use super::console::{say, say_json};
use super::options::{Database, Printing};
use crate::catalog::{Catalog, Side};
use crate::release::{self, Changes};

/// Tell what an upgrade from one release to another changes
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog diff demo@stable demo@latest
  dtpr-catalog diff dtpr@latest dtpr-main.zip
  dtpr-catalog diff monday.db dtpr@latest

If a path holds several releases, the one with the other side's id is meant.")]
pub struct Diff {
    /// The release to upgrade from: a stored version, or a folder, archive or catalog file
    old: String,
    /// The release to upgrade to, in the same forms
    new: String,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Diff {
    pub fn run(self) -> anyhow::Result<bool> {
        let database = self.database.in_use();
        let diff =
            Side::parse(&self.old)?.diff(&Side::parse(&self.new)?, || Catalog::open(database))?;
        if self.printing.json {
            let mut reply = json!(diff);
            reply["ok"] = true.into();
            return say_json(&reply).map(|()| true);
        }
        say(format_args!("{} -> {}", diff.old, diff.new));
        let text = describe(&diff);
        say(if text.is_empty() { "Nothing differs." } else { text.as_str() });
        Ok(true)
    }
}

pub fn describe(diff: &release::Diff) -> String {
    let values =
        |fields: &release::FieldChanges| fields.keys().map(|name| format!("~ {name}")).collect();
    let symbols = &diff.symbols;
    let sections: [(&str, Vec<String>); 7] = [
        ("Manifest", values(&diff.manifest)),
        ("Datachain type", values(&diff.datachain_type)),
        ("Categories", changes(&diff.categories)),
        ("Elements", changes(&diff.elements)),
        (
            "Symbols",
            marked('+', &symbols.added)
                .chain(marked('-', &symbols.removed))
                .chain(marked('~', &symbols.changed))
                .collect(),
        ),
        (
            "Likely renames",
            diff.renames.iter().map(|rename| format!("{} -> {}", rename.old, rename.new)).collect(),
        ),
        (
            "Breaking",
            diff.breaking.iter().map(|breaking| format!("! {}", breaking.message)).collect(),
        ),
    ];
    let sections = sections.into_iter().filter(|(_, lines)| !lines.is_empty());
    let sections = sections.map(|(title, lines)| format!("{title}\n  {}", lines.join("\n  ")));
    sections.collect::<Vec<_>>().join("\n")
}

fn marked(mark: char, ids: &[String]) -> impl Iterator<Item = String> {
    ids.iter().map(move |id| format!("{mark} {id}"))
}

fn changes(changes: &Changes) -> Vec<String> {
    let changed = changes.changed.iter().map(|changed| {
        let fields: Vec<_> = changed.fields.keys().cloned().collect();
        format!("~ {}: {}", changed.id, fields.join(", "))
    });
    let reordered = changes.reordered.then(|| "~ their order".to_owned());
    marked('+', &changes.added)
        .chain(marked('-', &changes.removed))
        .chain(changed)
        .chain(reordered)
        .collect()
}
