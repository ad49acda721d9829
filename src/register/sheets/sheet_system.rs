//! One system of a sheet, once its rows have been read.

use super::said::Said;

pub struct SheetSystem {
    /// The numbers of its rows.
    pub rows: Vec<u64>,
    pub said: Said,
    /// As JSON.
    pub notes: String,
    /// Its place in `Rows::releases`.
    pub release: usize,
    /// A row or a cell of it could not be read.
    pub is_partial: bool,
}

impl SheetSystem {
    pub fn row(&self) -> u64 {
        self.rows[0]
    }
}
