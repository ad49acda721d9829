//! A release's elements as CSV.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use crate::model::{Element, translation};
use crate::progress::Progress;
use crate::release::content::Content;

pub fn write(content: &dyn Content, path: &Path, progress: &mut Progress) -> anyhow::Result<()> {
    let mut file = File::create(path)?;
    // Without this mark, Excel reads the file in a legacy code page.
    file.write_all("\u{feff}".as_bytes())?;
    let mut sheet = csv::Writer::from_writer(file);
    let (head, locales) = (content.head(), content.head().locales());
    let texts =
        ["title", "description"].map(|name| locales.iter().map(move |l| format!("{name}_{}", l.0)));
    let ids = ["id", "category_id", "symbol_id", "shape"].map(String::from);
    sheet.write_record(ids.into_iter().chain(texts.into_iter().flatten()))?;
    content.each_element(&mut |record| {
        let element: Element = serde_json::from_slice(record)?;
        let shape =
            head.category(&element.category_id).map_or("", |category| category.shape.name());
        let ids = [&*element.id, &*element.category_id, &*element.symbol_id, shape];
        let texts = [&element.title, &element.description]
            .map(|text| locales.iter().map(|locale| translation(text, locale).unwrap_or_default()));
        progress.advance(1);
        Ok(sheet.write_record(ids.into_iter().chain(texts.into_iter().flatten()).map(to_cell))?)
    })?;
    Ok(sheet.flush()?)
}

/// A leading apostrophe makes a spreadsheet show the cell and not run it.
pub fn to_cell(text: &str) -> String {
    if needs_apostrophe(text) { format!("'{text}") } else { text.to_owned() }
}

/// Undoes `to_cell`, and keeps an apostrophe that begins a word.
pub fn from_cell(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_apostrophe(text)).unwrap_or(cell)
}

fn needs_apostrophe(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
