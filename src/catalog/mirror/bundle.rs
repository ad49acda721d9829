//! Downloads from another dtpr-catalog, through its bundle route.

use anyhow::{Result, ensure};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::client::json;
use super::download::Download;
use crate::catalog::BundlePart;
use crate::release::Layout;

#[derive(Deserialize)]
struct Elements {
    elements: Vec<Box<RawValue>>,
}

pub fn fetch(download: &mut Download<'_>) -> Result<()> {
    let (layout, mut cursor) = (Layout::Built, None);
    loop {
        let understand =
            |body: &[u8]| Ok((json::<BundlePart>(body)?, json::<Elements>(body)?.elements));
        let (part, elements) = download.get("/bundle?", cursor.as_deref(), &understand)?;
        download.expect_digest(&part.digest)?;
        for (name, record) in [
            (layout.manifest(), part.manifest),
            (layout.datachain_type(), part.datachain_type),
            (layout.categories(), part.categories.map(Value::from)),
        ] {
            record.map(|record| download.write(name, &record)).transpose()?;
        }
        for element in elements {
            download.add_element(&element)?;
        }
        for (id, svg) in &part.symbols {
            download.add_symbol(id, svg.as_bytes())?;
        }
        if part.next_cursor.is_none() {
            return Ok(());
        }
        ensure!(part.next_cursor != cursor, "the origin's cursor does not advance.");
        cursor = part.next_cursor;
    }
}
