//! Published revisions, and the definitions that they were published with.

use std::collections::BTreeMap;

use rusqlite::{Row, params};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::tables::{Tables, hash_of};
use crate::disclosure::SelfContained;
use crate::model::{Fault, Result, absent_not_null, excerpt};
use crate::sqlite::sql::Sql;

/// A disclosure that has at least one revision.
pub struct Published {
    pub key: i64,
    pub id: String,
    /// The number of its latest revision. The first is 1.
    pub revision: u32,
}

/// The names are those of keys, and are absent for what a command did. They are never public.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "RevisionRecord", transform = absent_not_null)]
pub struct RevisionRow {
    pub revision: u32,
    pub published_at: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub published_by: Option<String>,
}

/// The hashes of a revision's definitions.
#[derive(Serialize, Deserialize)]
struct Definitions {
    head: String,
    elements: Vec<String>,
    symbols: BTreeMap<String, String>,
}

const PUBLISHED: &str = "SELECT key, id, (SELECT ifnull(max(number), 0) FROM revisions WHERE disclosure = key) FROM disclosures";

fn published(row: &Row<'_>) -> rusqlite::Result<Published> {
    Ok(Published { key: row.get(0)?, id: row.get(1)?, revision: row.get(2)? })
}

impl Tables<'_> {
    pub fn published(&self, id: &str) -> Result<Option<Published>> {
        self.0.optional(&format!("{PUBLISHED} WHERE id = ?"), [id], published)
    }

    /// By the name that its pages begin with.
    pub fn published_as(&self, name: &str) -> Result<Option<Published>> {
        self.0.optional(&format!("{PUBLISHED} WHERE name = ?"), [name], published)
    }

    /// In the order of their first publication.
    pub fn all_published(&self) -> Result<Vec<Published>> {
        self.0.all(&format!("{PUBLISHED} ORDER BY key"), [], published)
    }

    /// Gives the key of a disclosure that is about to get its first revision.
    pub fn add_disclosure(&self, id: &str, name: &str) -> Result<i64> {
        self.0.run("INSERT INTO disclosures (id, name) VALUES (?, ?)", [id, name])?;
        Ok(self.0.last_insert_rowid())
    }

    pub fn add_revision(
        &self,
        disclosure: i64,
        row: &RevisionRow,
        content: &SelfContained,
    ) -> Result<()> {
        let define = |content: &String| {
            let hash = hash_of(content);
            self.0
                .run("INSERT OR IGNORE INTO definitions VALUES (?, ?)", [&hash, content])
                .map(|_| hash)
        };
        let symbols = content.symbols.iter().map(|(id, svg)| Ok((id.clone(), define(svg)?)));
        let definitions = serde_json::to_string(&Definitions {
            head: define(&content.head)?,
            elements: content.elements.iter().map(define).collect::<Result<_>>()?,
            symbols: symbols.collect::<Result<_>>()?,
        })?;
        let datachain = content.datachain.to_json();
        let checksum = hash_of(&format!("{definitions}{datachain}"));
        let RevisionRow { revision, published_at, written_by, published_by } = row;
        let values = params![
            disclosure,
            revision,
            published_at,
            written_by,
            published_by,
            checksum,
            definitions,
            datachain
        ];
        self.0.run("INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", values).map(drop)
    }

    /// The oldest comes first.
    pub fn revision_rows(&self, of: &Published) -> Result<Vec<RevisionRow>> {
        let sql = "SELECT number, published_at, written_by, published_by FROM revisions WHERE disclosure = ? ORDER BY number";
        self.0.all(sql, [of.key], |row| {
            Ok(RevisionRow {
                revision: row.get(0)?,
                published_at: row.get(1)?,
                written_by: row.get(2)?,
                published_by: row.get(3)?,
            })
        })
    }

    /// A revision's datachain as JSON, without its definitions.
    pub fn datachain(&self, of: &Published, number: u32) -> Result<String> {
        Ok(self.checked_columns(of, number)?.1)
    }

    pub fn revision(&self, of: &Published, number: u32) -> Result<SelfContained> {
        let (definitions, datachain) = self.checked_columns(of, number)?;
        let Definitions { head, elements, symbols } = serde_json::from_str(&definitions)?;
        let load = |hash: &String| {
            let content = self.0.optional(
                "SELECT content FROM definitions WHERE hash = ?",
                [hash],
                |row| row.get(0),
            )?;
            content.filter(|it: &String| hash_of(it) == *hash).ok_or_else(|| damaged(of, number))
        };
        Ok(SelfContained {
            datachain: serde_json::from_str(&datachain)?,
            head: load(&head)?,
            elements: elements.iter().map(load).collect::<Result<_>>()?,
            symbols: symbols
                .into_iter()
                .map(|(id, hash)| Ok((id, load(&hash)?)))
                .collect::<Result<_>>()?,
        })
    }

    pub fn latest(&self, of: &Published) -> Result<SelfContained> {
        self.revision(of, of.revision)
    }

    fn checked_columns(&self, of: &Published, number: u32) -> Result<(String, String)> {
        let sql = "SELECT checksum, definitions, datachain FROM revisions WHERE disclosure = ? AND number = ?";
        let row: Option<(String, String, String)> =
            self.0.optional(sql, params![of.key, number], |row| row.try_into())?;
        let row = row.filter(|(checksum, definitions, datachain)| {
            *checksum == hash_of(&format!("{definitions}{datachain}"))
        });
        row.map(|(_, definitions, datachain)| (definitions, datachain))
            .ok_or_else(|| damaged(of, number))
    }

    /// Deletes a disclosure's revisions, and the definitions that only they used. The derived tables
    /// must have been cleared.
    pub fn erase(&self, disclosure: &Published) -> Result<()> {
        self.0.run("DELETE FROM revisions WHERE disclosure = ?", [disclosure.key])?;
        self.0.run("DELETE FROM disclosures WHERE key = ?", [disclosure.key])?;
        let used = "SELECT part.atom FROM revisions, json_tree(revisions.definitions) AS part WHERE part.type = 'text'";
        self.0.run(&format!("DELETE FROM definitions WHERE hash NOT IN ({used})"), []).map(drop)
    }
}

fn damaged(of: &Published, number: u32) -> Fault {
    let id = excerpt(&of.id);
    Fault::internal(format!(
        "revision {number} of `{id}` in the register is damaged or missing. Restore a backup."
    ))
}
