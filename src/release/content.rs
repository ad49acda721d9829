//! The `Content` trait: one way to read a release, whether it is in files or in the database.

use crate::model::Head;
use crate::paging::record;

/// A release's content, wherever it lies. Elements come one at a time, so that none of the code
/// that reads a whole release has to hold it.
pub trait Content {
    fn head(&self) -> &Head;

    fn element_count(&self) -> u64;

    /// Visits each served element in natural order, encoded by `paging::record`.
    fn each_element(
        &self,
        visit: &mut dyn FnMut(&[u8]) -> anyhow::Result<()>,
    ) -> anyhow::Result<()>;

    /// Visits each symbol's id and SVG.
    fn each_symbol(
        &self,
        visit: &mut dyn FnMut(&str, &str) -> anyhow::Result<()>,
    ) -> anyhow::Result<()>;

    /// In natural order.
    fn element_ids(&self) -> anyhow::Result<Vec<String>> {
        let mut ids = Vec::new();
        self.each_element(&mut |element| {
            ids.push(record::id_of(element).to_owned());
            Ok(())
        })?;
        Ok(ids)
    }
}
