//! Reads one worksheet of a workbook.

mod archive;
mod xlsx;

use super::grid::{LONGEST_TITLE, TableRow};
use crate::formats::Problem;
use xlsx::Workbook;

const MOST_WORKSHEETS_TRIED: usize = 20;

/// The one that is named, or else the first with the wanted header, or else the longest.
pub fn worksheet_in(
    bytes: &[u8],
    named: Option<&str>,
    wanted: &[String],
) -> Result<(Vec<TableRow>, Vec<String>), Problem> {
    let mut workbook = Workbook::open(bytes)?;
    let (all, mut chosen) = (workbook.worksheets(), None);
    for name in
        named.map_or(all.clone(), |it| vec![it.into()]).into_iter().take(MOST_WORKSHEETS_TRIED)
    {
        let rows = workbook.rows(&name)?;
        let fits = rows.iter().take(LONGEST_TITLE).any(|it| it.names(wanted));
        if fits || chosen.as_ref().is_none_or(|(best, _): &(Vec<_>, _)| rows.len() > best.len()) {
            chosen = Some((rows, name));
        }
        if fits {
            break;
        }
    }
    let (rows, name) = chosen.unwrap_or_default();
    Ok((rows, [name.clone()].into_iter().chain(all.into_iter().filter(|it| *it != name)).collect()))
}
