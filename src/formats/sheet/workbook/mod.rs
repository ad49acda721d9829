//! Reads one worksheet of a workbook as its author sees it. Each format puts its cells into a
//! `Worksheet`. `archive` guards against what a ZIP can hide, for the two formats that are one.

mod archive;
mod numbers;
mod ods;
mod problem;
mod worksheet;
mod xls;
mod xlsx;
mod xlsx_marks;
mod xml;

use calamine::{Sheet, SheetType, SheetVisible};

use super::grid::{LONGEST_TITLE, TableRow};
use crate::formats::Problem;
use crate::model::{excerpt, listing};
use archive::Archive;

const MOST_WORKSHEETS_TRIED: usize = 20;

pub enum Workbook<'a> {
    Xlsx(Box<xlsx::Xlsx>),
    Xls(Box<xls::Xls<'a>>),
    Ods(ods::Ods),
}

impl<'a> Workbook<'a> {
    /// `None` if the file is no workbook.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>, Problem> {
        Ok(Some(match bytes {
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Self::Xls(xls::Xls::open(bytes)?.into()),
            [b'P', b'K', 3, 4, ..] => match Archive::open(bytes)? {
                archive if archive.has(ods::CONTENT) => Self::Ods(ods::Ods::open(archive)?),
                archive => Self::Xlsx(xlsx::Xlsx::open(archive)?.into()),
            },
            _ => return Ok(None),
        }))
    }

    /// The rows of the worksheet that is named, or else of the first with the wanted header, or else of
    /// the longest. Also the names of the worksheets that are not hidden, with that one first.
    pub fn choose(
        mut self,
        named: Option<&str>,
        wanted: &[String],
    ) -> Result<(Vec<TableRow>, Vec<String>), Problem> {
        let all = match &self {
            Self::Xlsx(workbook) => workbook.sheets(),
            Self::Xls(workbook) => workbook.sheets(),
            Self::Ods(workbook) => &workbook.sheets,
        };
        let is_shown = |sheet: &&Sheet| {
            sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
        };
        let shown: Vec<_> = all.iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect();
        if let Some(name) = named.filter(|name| all.iter().all(|sheet| sheet.name != *name)) {
            let message = format!("The workbook has no worksheet `{}`.", excerpt(name));
            return Err(Problem::new(message, format!("It has: {}.", listing(&shown))));
        }
        let mut chosen: Option<(Vec<TableRow>, String)> = None;
        let tried = named.map_or(shown.clone(), |name| vec![name.into()]);
        for name in tried.into_iter().take(MOST_WORKSHEETS_TRIED) {
            let rows = match &mut self {
                Self::Xlsx(workbook) => workbook.rows(&name)?,
                Self::Xls(workbook) => workbook.rows(&name)?,
                Self::Ods(workbook) => workbook.take_rows(&name),
            };
            let fits = rows.iter().take(LONGEST_TITLE).any(|row| row.names(wanted));
            if fits || chosen.as_ref().is_none_or(|(best, _)| rows.len() > best.len()) {
                chosen = Some((rows, name));
            }
            if fits {
                break;
            }
        }
        let (rows, name) = chosen.unwrap_or_default();
        let others = shown.into_iter().filter(|other| *other != name);
        Ok((rows, [name.clone()].into_iter().chain(others).collect()))
    }
}
