//! `get_schema`: a release, at the length that the caller asks for.

use schemars::{Schema, schema_for};
use serde_json::{Map, Value, json};

use super::arguments::{GetSchema, Include, SchemaName};
use super::as_rest::as_params;
use super::brief::brief;
use super::tool::{Answer, parsed};
use crate::catalog::{HasMore, Reader};
use crate::disclosure::{AuthoringProvenance, Datachain, ResolvedDatachain};
use crate::model::{Category, DatachainType, Element, Fault, Manifest, Result};
use crate::paging::{ListRequest, Selection, Start, View};

const MOST_ELEMENTS_IN_FULL: u32 = 5000;

impl SchemaName {
    const ALL: [Self; 7] = [
        Self::Manifest,
        Self::DatachainType,
        Self::Category,
        Self::Element,
        Self::DatachainInstance,
        Self::ResolvedDatachainInstance,
        Self::AuthoringProvenance,
    ];

    fn schema(self) -> Schema {
        match self {
            Self::Manifest => schema_for!(Manifest),
            Self::DatachainType => schema_for!(DatachainType),
            Self::Category => schema_for!(Category),
            Self::Element => schema_for!(Element),
            Self::DatachainInstance => schema_for!(Datachain),
            Self::ResolvedDatachainInstance => schema_for!(ResolvedDatachain),
            Self::AuthoringProvenance => schema_for!(AuthoringProvenance),
        }
    }
}

pub fn get_schema(reader: &Reader<'_>, arguments: GetSchema) -> Result<Answer> {
    let GetSchema { include, json_schemas, locales } = arguments;
    let view = View::of_locales(&as_params(&locales));
    let (mut data, usual): (_, &[SchemaName]) = match include {
        Include::Brief => {
            (brief(reader, &locales.locales.unwrap_or_default())?, &[SchemaName::DatachainInstance])
        }
        Include::Manifest | Include::Full => (head(reader, &view)?, &SchemaName::ALL),
    };
    let names = json_schemas.as_deref().unwrap_or(usual);
    let mut schemas = Map::new();
    for name in names {
        schemas.entry(format!("{name:?}")).or_insert_with(|| name.schema().to_value());
    }
    data["schema_json"] = schemas.into();
    if include == Include::Full {
        data["elements"] = all_elements(reader, view)?;
    }
    Ok(Answer::of(data))
}

fn head(reader: &Reader<'_>, view: &View) -> Result<Value> {
    Ok(json!({
        "version": reader.version(),
        "manifest": reader.head.manifest_json,
        "datachain_type": parsed(&reader.datachain_type(view))?,
        "categories": parsed(&reader.categories(view))?,
    }))
}

fn all_elements(reader: &Reader<'_>, view: View) -> Result<Value> {
    if reader.release.row.element_count > MOST_ELEMENTS_IN_FULL {
        let message = format!("`full` is limited to releases of {MOST_ELEMENTS_IN_FULL} elements.");
        return Err(Fault::bad_request(message).hint("Page through list_elements."));
    }
    let limit = MOST_ELEMENTS_IN_FULL.into();
    let all = ListRequest::new(Selection::default(), view, Start::FIRST, limit);
    parsed(&reader.list::<HasMore>(&all)?.elements)
}
