//! Stores a sheet's drafts, all in one transaction, without replacing anyone's work.

use super::convert::Conversion;
use super::ids::{make_ids, record_of};
use super::report::{SheetReport, Skipped};
use crate::model::Result;
use crate::register::drafts::Draft;
use crate::register::keys::Holder;
use crate::register::open::Register;
use crate::register::store::{SheetRow, Tables};

const PREVIEWED: usize = 3;

pub struct Storing<'a> {
    /// `None` for a command.
    pub by: Option<&'a Holder>,
    pub dry_run: bool,
    /// Let a row that has changed replace a draft that someone has edited.
    pub force: bool,
}

impl Register {
    /// If the report has a problem, nothing has been stored.
    pub fn import_sheet(
        &self,
        conversion: Conversion,
        storing: &Storing<'_>,
    ) -> Result<SheetReport> {
        match storing.dry_run {
            _ if !conversion.report.problems.is_empty() => Ok(conversion.report),
            true => self.file.read(|tables| store(tables, conversion, storing)),
            false => self.write_as(storing.by, |tables| store(tables, conversion, storing)),
        }
    }
}

fn store(
    tables: Tables<'_>,
    Conversion { mut drafts, mut report }: Conversion,
    storing: &Storing<'_>,
) -> Result<SheetReport> {
    let records: Vec<_> = drafts.iter().map(record_of).collect();
    make_ids(tables, &mut drafts, &records)?;
    report.preview = drafts.iter().take(PREVIEWED).map(|draft| draft.datachain.clone()).collect();
    for (draft, record) in drafts.into_iter().zip(records) {
        let id = draft.datachain.id().to_owned();
        let (old, is_in_use) = (tables.sheet_row(&id)?, tables.is_in_use(&id)?);
        // What has an id but no row of a sheet is the work of the staff too.
        let is_edited = old.as_ref().map_or(is_in_use, |it| it.is_edited);
        let is_same = old.as_ref().is_some_and(|it| it.content == record.content);
        if is_edited && !is_same && !storing.force {
            report.skipped.push(Skipped {
                id,
                title: draft.datachain.first_title().into(),
                row: draft.row,
            });
            continue;
        }
        let record = SheetRow { is_edited: is_edited && is_same, ..record };
        let is_unchanged = is_same && old.is_some_and(|it| it.fingerprint == record.fingerprint);
        match (is_unchanged, is_in_use) {
            (true, _) => report.unchanged += 1,
            (false, true) => report.updated += 1,
            (false, false) => report.created += 1,
        }
        if !storing.dry_run && !is_unchanged {
            if !is_same {
                Draft::write(tables, &id, draft.datachain, storing.by.map(|holder| &*holder.name))?;
            }
            tables.put_sheet_row(&id, &record, &draft.notes)?;
        }
        report.as_in_sheet.extend((!record.is_edited).then_some(id));
    }
    Ok(report)
}
