//! Stores a sheet's systems, all in one transaction, without replacing anyone's work.

use std::collections::{HashMap, HashSet};

use super::convert::{Conversion, Rows};
use super::dispute::{Dispute, Outcome};
use super::identity::{Identities, Identity, Known};
use super::remark::Remark;
use super::renames::likely_renames;
use super::report::{Disputed, GoneRow, SheetReport, Skipped};
use super::sheet_system::SheetSystem;
use super::update::Update;
use crate::disclosure::{Document, Terms, changed_fields, id_from_title};
use crate::formats::sheet::folded;
use crate::model::{Fault, Result, excerpt};
use crate::register::drafts::{Current, Draft, Notes, require_small};
use crate::register::keys::Holder;
use crate::register::open::Register;
use crate::register::store::{Presence, SourceRow, Tables};

const PREVIEWED: usize = 3;

pub struct Storing<'a> {
    /// `None` for a command.
    pub by: Option<&'a Holder>,
    pub dry_run: bool,
    /// Where the row and the register have both changed a field, take the row's value.
    pub force: bool,
}

impl Register {
    /// If the report has a problem, nothing has been stored.
    pub fn import_sheet(
        &self,
        conversion: Conversion,
        storing: &Storing<'_>,
    ) -> Result<SheetReport> {
        let Conversion { rows: Some(rows), report } = conversion else {
            return Ok(conversion.report);
        };
        let import = |tables: Tables<'_>| {
            Import { tables, rows: &rows, storing, report, terms: terms_of(&rows) }.run()
        };
        if storing.dry_run { self.file.read(import) } else { self.write_as(storing.by, import) }
    }
}

fn terms_of(rows: &Rows) -> Terms {
    let mut terms = Terms::default();
    for (category, elements) in rows.releases.iter().flat_map(|(choices, _)| &choices.categories) {
        terms.add(std::slice::from_ref(category), elements.iter().cloned());
    }
    terms
}

struct Import<'a> {
    tables: Tables<'a>,
    rows: &'a Rows,
    storing: &'a Storing<'a>,
    report: SheetReport,
    terms: Terms,
}

impl Import<'_> {
    fn run(mut self) -> Result<SheetReport> {
        let (tables, rows) = (self.tables, self.rows);
        let Identities { known, of_systems, is_mentioned } = Identities::find(tables, rows)?;
        if !self.storing.dry_run {
            tables.put_source(&rows.source, &serde_json::to_string(&rows.memory)?)?;
        }
        // People cut our own export down to the rows that they want to change.
        let has_gone = |(at, known): &(usize, &Known)| {
            let is_unread = known.names().any(|name| rows.unread_names.contains(&name));
            !is_mentioned[*at] && known.presence.is_some() && !rows.is_own_export && !is_unread
        };
        let gone: Vec<_> = known.iter().enumerate().filter(has_gone).collect();
        let nameless = |(at, system): &(usize, &SheetSystem)| {
            of_systems[*at] == Identity::New && system.said.id().is_empty()
        };
        let new: Vec<_> = rows
            .systems
            .iter()
            .enumerate()
            .filter(nameless)
            .map(|(at, system)| (at, &system.said))
            .collect();
        let renames = likely_renames(
            &new,
            &gone.iter().map(|(at, known)| (*at, &known.said)).collect::<Vec<_>>(),
        );

        let (mut ids, mut successors) = (FreeIds::beside(&known, rows), HashMap::new());
        for (at, (system, identity)) in rows.systems.iter().zip(of_systems).enumerate() {
            match identity {
                Identity::Same(at) => self.update(system, &known[at].id)?,
                Identity::New if self.is_dismissed(system)? => {
                    self.report.dismissed.push(system.row());
                    self.report.unchanged += 1;
                }
                Identity::New => {
                    let id = ids.for_system(system);
                    self.create(system, &id, renames.get(&at).map(|old| &known[*old]))?;
                    successors.extend(renames.get(&at).map(|old| (*old, id)));
                }
                Identity::SetAside(reason, at) => self.report.skipped.push(Skipped {
                    id: known[at].id.clone(),
                    title: system.said.first_title().into(),
                    row: system.row(),
                    reason,
                    other_title: known[at].title.clone(),
                    rows: system.rows.clone(),
                }),
            }
        }
        for (at, known) in gone {
            self.note_gone(known, successors.remove(&at))?;
        }
        Ok(self.report)
    }

    fn hash_of(&self, system: &SheetSystem) -> Result<String> {
        self.tables.salted_hash(&format!("{}\0{}", self.rows.source, system.said.canonical()))
    }

    fn is_dismissed(&self, system: &SheetSystem) -> Result<bool> {
        let in_first_format = self
            .tables
            .salted_hash(&system.said.first_format_hash(self.rows.choices_of(system)))?;
        Ok(self.tables.is_dismissed(&self.hash_of(system)?)?
            || self.tables.is_dismissed(&in_first_format)?)
    }

    fn record(&self, system: &SheetSystem, id: &str) -> Result<SourceRow> {
        Ok(SourceRow {
            source: self.rows.source.clone(),
            id: id.into(),
            said: serde_json::to_string(&system.said)?,
            notes: system.notes.clone(),
            hash: self.hash_of(system)?,
            dispute: None,
            presence: Presence::InSheet,
            rename: None,
        })
    }

    fn preview(&mut self, datachain: &Document) {
        if self.report.preview.len() < PREVIEWED {
            self.report.preview.push(datachain.clone());
        }
    }

    fn sort_for_publishing(&mut self, system: &SheetSystem, id: &str, is_settled: bool) {
        let SheetReport { as_in_sheet, held_back, .. } = &mut self.report;
        if is_settled && !system.is_partial { as_in_sheet } else { held_back }.push(id.into());
    }

    fn create(&mut self, system: &SheetSystem, id: &str, maybe_was: Option<&Known>) -> Result<()> {
        let choices = self.rows.choices_of(system);
        let mut draft = system.said.draft(choices);
        draft.set_id(id);
        self.preview(&draft);
        self.report.created += 1;
        let mut record = self.record(system, id)?;
        if let Some(old) = maybe_was {
            let base = old.said.restricted_to(&system.said).draft(choices);
            let change = Dispute { base, row: draft.clone(), asks_about_all: false };
            record.rename = Some((old.id.clone(), serde_json::to_string(&change)?));
        }
        self.sort_for_publishing(system, id, maybe_was.is_none());
        if !self.storing.dry_run {
            Draft::write(self.tables, id, draft, self.storing.by.map(|holder| &*holder.name))?;
            self.tables.put_source_row(&record)?;
        }
        Ok(())
    }

    fn update(&mut self, system: &SheetSystem, id: &str) -> Result<()> {
        let (tables, rows) = (self.tables, self.rows);
        let current =
            Current::read(tables, id)?.ok_or_else(|| Fault::internal("a disclosure is missing"))?;
        let old = tables.source_row(&rows.source, id)?;
        let (said, change) = Update { tables, rows, system, id, current: &current.datachain }
            .change_since(old.as_ref())?;
        let is_only_the_row = changed_fields(&change.base, &current.datachain).is_empty();
        let Outcome { merged, open, rest } =
            change.merge_into(&current.datachain, self.storing.force);
        let has_changed = !changed_fields(&current.datachain, &merged).is_empty();
        self.preview(&merged);

        let old_notes = old
            .as_ref()
            .map(|row| row.notes.clone())
            .or(tables.hashed_row(id)?.map(|row| row.notes));
        let old_notes: Notes =
            old_notes.map_or(Ok(Notes::new()), |json| serde_json::from_str(&json))?;
        let mut notes: Notes = serde_json::from_str(&system.notes)?;
        notes.extend(
            old_notes
                .clone()
                .into_iter()
                .filter(|(header, _)| !rows.headers.contains(&folded(header))),
        );
        *(if has_changed || notes != old_notes {
            &mut self.report.updated
        } else {
            &mut self.report.unchanged
        }) += 1;

        let record = SourceRow {
            said: serde_json::to_string(&said)?,
            notes: serde_json::to_string(&notes)?,
            dispute: rest.as_ref().map(serde_json::to_string).transpose()?,
            rename: old.as_ref().and_then(|row| row.rename.clone()),
            ..self.record(system, id)?
        };
        if !open.is_empty() {
            let conflicts = self.terms.conflicts(&open, None);
            let title = merged.first_title().into();
            self.report.disputed.push(Disputed {
                id: id.into(),
                title,
                row: system.row(),
                conflicts,
            });
        }
        // That is what another list with the same headers looks like.
        let earlier = old.as_ref().and_then(|row| serde_json::from_str(&row.said).ok());
        let has_moved = earlier.is_some_and(|earlier| said.replaces_all_places_of(&earlier));
        if has_moved {
            self.report.add_remark(Remark::AllPlacesNew {
                row: system.row(),
                title: excerpt(merged.first_title()),
            });
        }
        let has_staff_work = current.saved_by.is_some() && !is_only_the_row;
        self.sort_for_publishing(
            system,
            id,
            open.is_empty() && record.rename.is_none() && !has_staff_work && !has_moved,
        );
        if self.storing.dry_run {
            return Ok(());
        }
        if has_changed {
            require_small(&merged)?;
            // The draft keeps the name of an editor whose work is in it, so that no command publishes that unread.
            let by = self.storing.by.map(|holder| &*holder.name).or(current.saved_by.as_deref());
            Draft::write(tables, id, merged, by)?;
        }
        if old.as_ref() == Some(&record) { Ok(()) } else { tables.put_source_row(&record) }
    }

    fn note_gone(&mut self, known: &Known, maybe_now: Option<String>) -> Result<()> {
        if maybe_now.is_none()
            && (known.is_retired || known.presence == Some(Presence::GoneAndKept))
        {
            return Ok(());
        }
        self.report.gone.push(GoneRow {
            id: known.id.clone(),
            title: known.title.clone(),
            maybe_now,
        });
        match self.tables.source_row(&self.rows.source, &known.id)? {
            Some(row) if row.presence == Presence::InSheet && !self.storing.dry_run => {
                self.tables.put_source_row(&SourceRow { presence: Presence::Gone, ..row })
            }
            _ => Ok(()),
        }
    }
}

/// Gives a new system its own id, or else one from its title that nothing has in any letter case.
struct FreeIds {
    taken: HashSet<String>,
    /// By the id of a title, the last number that was tried after it.
    numbers: HashMap<String, usize>,
}

impl FreeIds {
    fn beside(known: &[Known], rows: &Rows) -> Self {
        let in_sheet = rows.systems.iter().map(|system| system.said.id());
        let taken =
            known.iter().map(|known| known.id.as_str()).chain(in_sheet).map(folded).collect();
        Self { taken, numbers: HashMap::new() }
    }

    fn for_system(&mut self, SheetSystem { said, .. }: &SheetSystem) -> String {
        if !said.id().is_empty() {
            return said.id().into();
        }
        let stem = id_from_title(said.first_title());
        let number = self.numbers.entry(stem.clone()).or_default();
        loop {
            *number += 1;
            let id = if *number == 1 { stem.clone() } else { format!("{stem}-{number}") };
            if self.taken.insert(folded(&id)) {
                return id;
            }
        }
    }
}
