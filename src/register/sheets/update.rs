//! Finds the earlier version of a row, against which its changes are told from the register's.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::convert::Rows;
use super::dispute::Dispute;
use super::matching::Target;
use super::reading::{OwnValues, Reading};
use super::said::Said;
use super::sheet_system::SheetSystem;
use super::system::System;
use super::warnings::Warnings;
use crate::disclosure::Document;
use crate::model::Result;
use crate::register::downloads::exported_row;
use crate::register::store::{SourceRow, Tables};

pub struct Update<'a> {
    pub tables: Tables<'a>,
    pub rows: &'a Rows,
    pub system: &'a SheetSystem,
    pub id: &'a str,
    /// The draft, or else the latest revision.
    pub current: &'a Document,
}

impl Update<'_> {
    /// What the row says now, with what it said in columns that the sheet lacks, and how it has changed.
    pub fn change_since(&self, record: Option<&SourceRow>) -> Result<(Said, Dispute)> {
        let (now, choices) = (&self.system.said, self.rows.choices_of(self.system));
        let earlier: Option<Said> =
            record.map(|row| serde_json::from_str(&row.said)).transpose()?;
        let open: Option<Dispute> =
            record.and_then(|row| row.dispute.as_deref()).map(serde_json::from_str).transpose()?;
        let between = |base: &Said, row: &Said| Dispute {
            base: base.draft(choices),
            row: row.draft(choices),
            asks_about_all: false,
        };

        if let Some(since_export) = self.since_export()? {
            // The same file again must not raise the questions that have been settled.
            let is_repeated = earlier.as_ref() == Some(now);
            return Ok((
                now.clone(),
                if is_repeated { open.unwrap_or_else(|| between(now, now)) } else { since_export },
            ));
        }
        let (said, mut dispute) = match (earlier, self.tables.hashed_row(self.id)?) {
            (Some(earlier), _) => {
                let mut said = now.over(&earlier, &self.rows.mistaken_targets);
                // The place of a row that could not be read has not gone.
                if self.system.is_partial {
                    said.keep_places_of(&earlier);
                }
                let dispute = between(&earlier, &said);
                (said, open.map_or(dispute.clone(), |open| Dispute { row: dispute.row, ..open }))
            }
            (None, Some(hashed)) => {
                let in_register = Said::of_document(self.current, choices);
                // This puts the titles in the register's order, whose first is the language of the names.
                let said = now.over(&in_register, &[]);
                if hashed.content == now.first_format_hash(choices) {
                    (now.clone(), between(now, now))
                } else if !hashed.is_edited {
                    let dispute = between(&in_register, &said);
                    (said, dispute)
                } else {
                    let said = said.only_targets_of(now);
                    let dispute = between(&said.with_answers_of(&in_register), &said);
                    (said, Dispute { asks_about_all: true, ..dispute })
                }
            }
            // The row is new to this disclosure, so it fills in what that lacks, and the rest is a question.
            (None, None) => {
                let said =
                    now.over(&Said::of_document(self.current, choices), &[]).only_targets_of(now);
                let dispute = between(&Said::default(), &said);
                (said, dispute)
            }
        };
        // The release for new drafts may have moved on since the last import. That is no change of the row.
        if !said.has(&Target::SchemaVersion) {
            dispute.base.set_schema_version(dispute.row.schema_version());
        }
        Ok((said, dispute))
    }

    /// For a row of our own export: the revision that it names, and that revision with the cells that
    /// have been changed since. A cell shows less than the revision has, and the rest stays.
    fn since_export(&self) -> Result<Option<Dispute>> {
        let (now, (choices, values)) =
            (&self.system.said, &self.rows.releases[self.system.release]);
        let Some((number, published)) = now.revision().zip(self.tables.published(self.id)?) else {
            return Ok(None);
        };
        let Ok(revision) = self.tables.revision(&published, number) else { return Ok(None) };
        let table = exported_row(self.tables, &revision.disclosure()?, &self.rows.targets)?;
        let in_export = |target: &Target| Some((target.clone(), table.column(&target.name())?));
        let matched = self.rows.targets.iter().filter_map(in_export).collect();
        let columns = Columns::new(&table, matched, Vec::new());
        let rows = table.rows.iter().collect();
        let reading = Reading {
            system: &System { columns: &columns, rows, is_partial: false },
            choices,
            values,
            is_own_export: true,
            own_values: &mut OwnValues::new(),
            warnings: &mut Warnings::default(),
            noted: BTreeSet::new(),
        };
        let Ok((exported, _)) = reading.finish() else { return Ok(None) };
        // A cell that could not be read has not been emptied.
        let now = &if self.system.is_partial { now.over(&exported, &[]) } else { now.clone() };
        let mut base = exported.draft(choices);
        if now.has(&Target::SchemaVersion) {
            base.set_schema_version(revision.datachain.schema_version());
        }
        let edit = Dispute { base, row: now.draft(choices), asks_about_all: false };
        let row = edit.merge_into(&revision.datachain, true).merged;
        Ok(Some(Dispute { base: revision.datachain, row, asks_about_all: false }))
    }
}
