//! A release's elements as CSV.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use crate::formats::to_cell;
use crate::model::{Element, translation};
use crate::release::content::Content;
use crate::util::progress::Progress;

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
