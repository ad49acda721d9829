//! Serves a whole release in a few large parts, so that another dtpr-catalog can mirror it in few
//! requests.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::reader::Reader;
use crate::model::{Category, DatachainType, Manifest, Result, null_not_absent};
use crate::paging::invalid_cursor;
use crate::paging::record::{Projection, RecordArray};

const PART_BYTES: usize = 2 << 20;
const ELEMENTS_PER_READ: usize = 50;

/// Only the first part has the manifest, the datachain type and the categories.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = null_not_absent)]
pub struct BundlePart {
    pub digest: String,
    #[schemars(with = "Option<Manifest>")]
    pub manifest: Option<Value>,
    #[schemars(with = "Option<DatachainType>")]
    pub datachain_type: Option<Value>,
    #[schemars(with = "Option<Vec<Category>>")]
    pub categories: Option<Vec<Value>>,
    /// SVG by symbol id.
    pub symbols: BTreeMap<String, String>,
    pub next_cursor: Option<String>,
}

impl Reader<'_> {
    /// A part, and its elements as a JSON array. A cursor is `POSITION.SYMBOL`: the next element,
    /// and the last symbol sent. The reader of the parts compares their digests.
    pub fn bundle(&self, cursor: Option<&str>) -> Result<(BundlePart, Vec<u8>)> {
        let (position, symbol) =
            cursor.unwrap_or("0.").split_once('.').ok_or_else(invalid_cursor)?;
        let mut position: u32 = position.parse().map_err(|_| invalid_cursor())?;
        let (count, mut symbol) = (self.release.row.element_count, symbol.to_owned());

        let mut elements = RecordArray::new(Projection::default());
        while position < count && elements.byte_len() < PART_BYTES {
            let positions: Vec<_> = (position..count).take(ELEMENTS_PER_READ).collect();
            self.snapshot.records(self.key(), &positions, |element| elements.push(element))?;
            position += positions.len() as u32;
        }
        let (mut symbols, mut size) = (BTreeMap::new(), elements.byte_len());
        while size < PART_BYTES
            && let Some((id, svg)) = self.snapshot.next_symbol(self.key(), &symbol)?
        {
            size += svg.len();
            symbol.clone_from(&id);
            symbols.insert(id, svg);
        }
        let head = cursor.is_none().then_some(self.head);
        let part = BundlePart {
            digest: self.release.row.digest.clone(),
            manifest: head.map(|head| head.manifest_json.clone()),
            datachain_type: head.map(|head| head.datachain_type_json.clone()),
            categories: head.map(|head| head.categories_json.clone()),
            symbols,
            next_cursor: (size >= PART_BYTES).then(|| format!("{position}.{symbol}")),
        };
        Ok((part, elements.finish()))
    }
}
