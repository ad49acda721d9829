//! The part of `register import` that takes a sheet.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::file::RegisterFile;
use crate::cli::console::{counted, note, say};
use crate::cli::disclosure_paths::{has_extension, read_bytes};
use crate::formats::sheet::LARGEST_SHEET;
use crate::model::{excerpt, listing};
use crate::register::{
    Access, ColumnMatch, Condition, Matching, SetValue, Sheet, SheetReport, Storing, ValueMatch,
};
use crate::sqlite::file_state::is_missing;

const EXTENSIONS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];
const MOST_VALUES_NAMED: usize = 30;

#[derive(clap::Args)]
#[command(next_help_heading = "For a sheet")]
pub struct SheetOptions {
    /// Take TARGET, such as title.en, from the column HEADER; may be repeated
    #[arg(long, value_name = "TARGET=HEADER", value_parser = column)]
    column: Vec<ColumnMatch>,
    /// Read the sheet's word CELL as our ID, such as "status:In production=in_use"; may be repeated
    #[arg(long, value_name = "TARGET:CELL=ID", value_parser = value)]
    value: Vec<ValueMatch>,
    /// Give every row this value, such as "title.en=Speed cameras"; may be repeated
    #[arg(long, value_name = "TARGET=VALUE", value_parser = set_value)]
    set: Vec<SetValue>,
    /// Keep only the rows with this value in the column HEADER; may be repeated
    #[arg(long = "where", value_name = "HEADER=VALUE", value_parser = condition)]
    conditions: Vec<Condition>,
    /// The encoding of a CSV file, such as windows-1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The name under which the sheet is remembered [default: the source whose headers it mostly shares]
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// The release of the drafts [default: the one for new disclosures]
    #[arg(long)]
    version: Option<String>,
    /// The worksheet of a workbook [default: the first that has the columns]
    #[arg(long, value_name = "NAME")]
    worksheet: Option<String>,
    /// The row that names the columns, if it is not found by itself
    #[arg(long, value_name = "N")]
    header_row: Option<u64>,
    /// Say what would happen, and store nothing
    #[arg(long, conflicts_with = "publish")]
    dry_run: bool,
}

fn column(text: &str) -> Result<ColumnMatch, String> {
    let (target, header) =
        text.split_once('=').ok_or("write TARGET=HEADER, such as title.en=Name")?;
    Ok(ColumnMatch { target: target.into(), header: header.into() })
}

fn set_value(text: &str) -> Result<SetValue, String> {
    let (target, value) =
        text.split_once('=').ok_or("write TARGET=VALUE, such as status=in_use")?;
    Ok(SetValue { target: target.into(), value: value.into() })
}

fn condition(text: &str) -> Result<Condition, String> {
    let (header, value) = text.split_once('=').ok_or("write HEADER=VALUE, such as Year=2026")?;
    Ok(Condition { header: header.into(), value: value.into() })
}

fn value(text: &str) -> Result<ValueMatch, String> {
    let parts =
        text.split_once(':').and_then(|(target, rest)| Some((target, rest.rsplit_once('=')?)));
    let (target, (cell, id)) =
        parts.ok_or("write TARGET:CELL=ID, such as \"status:In production=in_use\"")?;
    Ok(ValueMatch { target: target.into(), cell: cell.into(), id: id.into() })
}

pub fn is_sheet(path: &Path) -> bool {
    has_extension(path, &EXTENSIONS) && !path.is_dir()
}

impl SheetOptions {
    pub fn are_given(&self) -> bool {
        let Self {
            column,
            value,
            set,
            conditions,
            encoding,
            source,
            version,
            worksheet,
            header_row,
            dry_run,
        } = self;
        !column.is_empty()
            || !value.is_empty()
            || !set.is_empty()
            || !conditions.is_empty()
            || encoding.is_some()
            || source.is_some()
            || version.is_some()
            || worksheet.is_some()
            || header_row.is_some()
            || *dry_run
    }

    pub fn import(&self, path: &Path, file: &RegisterFile, force: bool) -> Result<SheetReport> {
        let (name, bytes) = (path.display().to_string(), read_bytes(path, LARGEST_SHEET)?);
        let matching = Matching {
            columns: self.column.clone(),
            values: self.value.clone(),
            set: self.set.clone(),
            conditions: self.conditions.clone(),
            encoding: self.encoding.clone(),
            version: self.version.clone(),
            worksheet: self.worksheet.clone(),
            header_row: self.header_row,
            source: self.source.clone(),
            file_name: path.file_name().map(|name| name.display().to_string()),
        };
        // A faulty sheet must leave no new register behind.
        let sources = if is_missing(file.path()) {
            Vec::new()
        } else {
            file.open(Access::Create)?.sources()?
        };
        let sheet = Sheet::read(&bytes, matching, &sources).context(name.clone())?;
        drop(bytes);
        let conversion =
            sheet.convert(file.catalog().open()?.read(|session| Ok(sheet.releases(session)?))?);
        drop(sheet);
        if !conversion.report.problems.is_empty() {
            // Such as a wrongly guessed encoding, which would be why a header is not found.
            conversion
                .report
                .remarks
                .iter()
                .for_each(|it| note(format_args!("warning: {name}: {it}")));
        }
        for problem in &conversion.report.problems {
            note(format_args!("error: {name}: {problem}"));
        }
        let hint = if conversion.report.columns.is_empty() {
            "say which column holds what with --column TARGET=HEADER"
        } else {
            "mend what is named above"
        };
        ensure!(conversion.report.problems.is_empty(), "nothing of {name} was stored: {hint}.");
        let report = file
            .open(Access::Create)?
            .import_sheet(conversion, &Storing { by: None, dry_run: self.dry_run, force })?;
        self.print(&name, &report);
        Ok(report)
    }

    fn print(&self, name: &str, report: &SheetReport) {
        note(format_args!(
            "This is the {} source `{}`. To name another, use --source.",
            if report.is_new_source { "new" } else { "known" },
            excerpt(&report.source)
        ));
        report.remarks.iter().for_each(|it| note(format_args!("warning: {name}: {it}")));
        let unmatched: Vec<_> = report.values.iter().filter(|it| it.id.is_none()).collect();
        for it in unmatched.iter().take(MOST_VALUES_NAMED) {
            let what = match &*it.cell {
                "" => "The cell is empty, so the system counts as in use".into(),
                cell => format!(
                    "`{}` is not an id or a title of ours, so it is kept only in the notes",
                    excerpt(cell)
                ),
            };
            let (count, flag) = (
                counted(it.count, "draft"),
                format!("--value \"{}:{}=ID\"", it.target, excerpt(&it.cell)),
            );
            note(format_args!(
                "warning: {name}: row {}, column `{}`: {what} ({count}). Match it with {flag}.",
                it.row,
                excerpt(&it.header)
            ));
        }
        if unmatched.len() > MOST_VALUES_NAMED {
            note(format_args!("warning: {name}: More values than these are not matched."));
        }
        print_questions(name, report);
        let SheetReport { created, updated, unchanged, .. } = report;
        say(format_args!(
            "{}: {}, {updated} updated, {unchanged} unchanged, {} skipped.{}",
            counted(report.rows, "row"),
            counted(*created, "new draft"),
            report.skipped.len() + report.unreadable.len(),
            if self.dry_run { " This was a dry run, and nothing was stored." } else { "" }
        ));
    }
}

fn print_questions(name: &str, report: &SheetReport) {
    for row in &report.unreadable {
        say(format_args!("skipped: {name}: {} {}", row.message, row.fix_hint));
    }
    for skipped in &report.skipped {
        say(format_args!("skipped: {name}: row {}: {}", skipped.row, skipped.explanation()));
    }
    let quoted = |text: &Option<String>| {
        text.as_deref().map_or("nothing".into(), |text| format!("`{}`", excerpt(text)))
    };
    for disputed in &report.disputed {
        for conflict in &disputed.conflicts {
            let language =
                conflict.language.as_ref().map(|tag| format!(" ({tag})")).unwrap_or_default();
            say(format_args!(
                "question: {name}: row {}: `{}`, {}{language}: the register has {}, which stays, and the row has {}.",
                disputed.row,
                excerpt(&disputed.id),
                conflict.subject,
                quoted(&conflict.ours),
                quoted(&conflict.theirs)
            ));
        }
    }
    if !report.disputed.is_empty() {
        say(
            "Settle those questions in the work list, or add --force to take the rows' values in those fields.",
        );
    }
    for gone in &report.gone {
        let next = match &gone.maybe_now {
            Some(id) => format!("The work list asks whether it is now `{}`.", excerpt(id)),
            None => "It stays as it is, and the work list offers to retire it.".into(),
        };
        say(format_args!(
            "gone: {name}: `{}` (`{}`) has no row any more. {next}",
            excerpt(&gone.id),
            excerpt(&gone.title)
        ));
    }
    if !report.dismissed.is_empty() {
        say(format_args!(
            "left out: {name}: row {}: deleted in the register, and unchanged since. A row comes back when it changes.",
            listing(report.dismissed.iter().map(u64::to_string))
        ));
    }
}
