//! The built layout's records: one JSON array.

use std::ffi::OsStr;

use schemars::JsonSchema;

use super::checked_release::Visit;
use super::folder::Folder;
use super::json_array;
use super::record_reader::RecordReader;
use crate::formats::decode::unreadable;
use crate::formats::problem::Problem;
use crate::formats::syntax::Syntax;
use crate::release::check::across_records::Unreadable;
use crate::release::check::report::Origin;

pub fn records<T: JsonSchema + 'static>(
    folder: &Folder,
    name: &OsStr,
    reader: &mut RecordReader<'_>,
    visit: Visit<'_>,
) -> Result<Unreadable, Problem> {
    let (file, mut indexes) = (folder.label_of(name), 0..);
    json_array::each_item(folder.open(name).map_err(unreadable)?, |text, line| {
        let item = indexes.next().map(|index| (index, line));
        let origin = Origin { file: file.clone(), text, item, ..Origin::default() };
        reader.text::<T>(origin, Syntax::Json).is_none_or(|record| visit(reader.report, record))
    })?;
    Ok(Unreadable::default())
}
