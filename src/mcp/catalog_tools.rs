//! The tools that read releases.

use serde_json::{Map, Value, json};

use super::arguments::*;
use super::tool::{Answer, Call, Tool, schema_of};
use crate::catalog::{Cursors, HasMore, Reader};
use crate::datachain::{AuthoringProvenance, Datachain, ResolvedDatachain};
use crate::model::{Category, Code, DatachainType, Element, Fault, Manifest, Outcome, VersionRef};
use crate::query::{Fields, ListRequest, Selection, Start, View};

const MOST_IDS: usize = 100;
const MOST_ELEMENTS_IN_FULL: u32 = 5000;

pub const TOOLS: [Tool; 8] = [
    Tool {
        name: "list_schema_versions",
        title: "List releases",
        description: "Lists the stored releases of the DTPR taxonomy. Start here: every other tool takes one of these ids, or an alias, as `version`.",
        input_schema: schema_of::<ListVersions>,
        run: list_schema_versions,
    },
    Tool {
        name: "get_schema",
        title: "Get a release",
        description: "Gives a release's manifest, datachain type and categories, and the JSON Schemas for writing a datachain. Read it before drafting one.",
        input_schema: schema_of::<Versioned<GetSchema>>,
        run: |call| call.on_release(get_schema),
    },
    Tool {
        name: "list_categories",
        title: "List categories",
        description: "Lists the questions that a disclosure answers, with whether each is required, its variables and its context values.",
        input_schema: schema_of::<Versioned<Locales>>,
        run: |call| call.on_release(list_categories),
    },
    Tool {
        name: "list_elements",
        title: "Search and list elements",
        description: "Searches, filters and sorts a release's elements, a page at a time. Gives id, title and category_id unless `fields` says otherwise. Pass `meta.next_cursor` as `cursor` until it is null.",
        input_schema: schema_of::<Versioned<ListElements>>,
        run: |call| call.on_release(list_elements),
    },
    Tool {
        name: "get_element",
        title: "Get an element",
        description: "Gives one element by id, with its text, variables and icon variants.",
        input_schema: schema_of::<Versioned<GetElement>>,
        run: |call| call.on_release(get_element),
    },
    Tool {
        name: "get_elements",
        title: "Get several elements",
        description: "Gives up to 100 elements as a map by id. An unknown id is null there and adds an error; the others still come.",
        input_schema: schema_of::<Versioned<GetElements>>,
        run: |call| call.on_release(get_elements),
    },
    Tool {
        name: "get_icon_url",
        title: "Get an icon's address",
        description: "Gives the path of an element's SVG icon on this server, and the variants that it has.",
        input_schema: schema_of::<Versioned<GetIconUrl>>,
        run: get_icon_url,
    },
    Tool {
        name: "diff_schemas",
        title: "Compare two releases",
        description: "Tells what an upgrade from `version` to `new_version` adds, removes, changes and renames, and under `breaking` what can make a valid datachain invalid.",
        input_schema: schema_of::<Versioned<DiffSchemas>>,
        run: diff_schemas,
    },
];

fn parsed(json: &[u8]) -> Outcome<Value> {
    Ok(serde_json::from_slice(json)?)
}

fn list_schema_versions(call: Call<'_>) -> Answer {
    let mut versions = call.session.shelf.entries();
    call.with_arguments(|ListVersions { datachain_type }| {
        versions.retain(|entry| {
            datachain_type.as_ref().is_none_or(|name| entry.id.starts_with(&format!("{name}@")))
        });
        Answer::of(json!({"versions": versions}))
    })
}

fn get_schema(reader: &Reader<'_>, GetSchema { include }: GetSchema) -> Outcome<Answer> {
    let mut data = json!({
        "version": reader.version(),
        "manifest": reader.head.manifest_json,
        "datachain_type": reader.head.datachain_type_json,
        "categories": reader.head.categories_json,
        "schema_json": {
            "Manifest": schemars::schema_for!(Manifest),
            "DatachainType": schemars::schema_for!(DatachainType),
            "Category": schemars::schema_for!(Category),
            "Element": schemars::schema_for!(Element),
            "DatachainInstance": schemars::schema_for!(Datachain),
            "ResolvedDatachainInstance": schemars::schema_for!(ResolvedDatachain),
            "AuthoringProvenance": schemars::schema_for!(AuthoringProvenance),
        },
    });
    if include == Include::Full {
        if reader.release.row.element_count > MOST_ELEMENTS_IN_FULL {
            let message =
                format!("`full` is limited to releases of {MOST_ELEMENTS_IN_FULL} elements.");
            return Err(Fault::bad_request(message).hint("Page through list_elements."));
        }
        let all = ListRequest::new(
            Selection::default(),
            View::default(),
            Start::FIRST,
            MOST_ELEMENTS_IN_FULL.into(),
        );
        data["elements"] = parsed(&reader.list::<HasMore>(&all)?.elements)?;
    }
    Ok(Answer::of(data))
}

fn list_categories(reader: &Reader<'_>, locales: Locales) -> Outcome<Answer> {
    let categories = parsed(&reader.categories(&View::of_locales(&as_params(&locales))))?;
    Ok(Answer::of(json!({"version": reader.version(), "categories": categories})))
}

fn list_elements(reader: &Reader<'_>, arguments: ListElements) -> Outcome<Answer> {
    let request = ListRequest::parse(&as_params(&arguments))
        .map_err(|fault| fault.coded(Code::InvalidArguments))?;
    let page = reader.list::<Cursors>(&request)?;
    let elements = parsed(&page.elements)?;
    let data = json!({"version": reader.version(), "elements": elements, "total": page.total, "returned": page.returned});
    Ok(Answer::of(data).with_meta(json!(page.meta())))
}

fn view(shown: &Shown) -> View {
    View::parse(&as_params(shown), Fields::All)
}

fn get_element(
    reader: &Reader<'_>,
    GetElement { element_id, shown }: GetElement,
) -> Outcome<Answer> {
    let element = parsed(&reader.element(&element_id, &view(&shown))?)?;
    Ok(Answer::of(json!({"version": reader.version(), "element": element})))
}

fn get_elements(
    reader: &Reader<'_>,
    GetElements { element_ids, shown }: GetElements,
) -> Outcome<Answer> {
    let mut elements: Map<_, _> = element_ids.into_iter().map(|id| (id.0, Value::Null)).collect();
    if elements.len() > MOST_IDS {
        let message =
            format!("There are {} distinct ids, and the limit is {MOST_IDS}.", elements.len());
        return Err(Fault::new(Code::ElementIdsTooMany, message)
            .at("element_ids")
            .hint("Ask in several calls."));
    }
    let (view, mut errors) = (view(&shown), Vec::new());
    for (id, element) in &mut elements {
        match reader.element(id, &view) {
            Err(fault) if fault.code == Code::ElementNotFound => errors.push(json!(fault.at(id))),
            found => *element = parsed(&found?)?,
        }
    }
    Ok(Answer {
        ok: errors.is_empty(),
        errors,
        ..Answer::of(json!({"version": reader.version(), "elements": elements}))
    })
}

fn get_icon_url(call: Call<'_>) -> Answer {
    let prefix = call.path_prefix;
    call.on_release(|reader, GetIconUrl { element_id, variant }| {
        let variant = variant.as_deref().unwrap_or("default");
        let valid_variants = reader.icon_variants(&element_id, variant)?;
        let file = if variant == "default" { "icon.svg".into() } else { format!("icon.{variant}.svg") };
        let url = format!("{prefix}/api/v2/schemas/{}/elements/{}/{file}", reader.version(), element_id.0);
        Ok(Answer::of(json!({"url": url, "content_type": "image/svg+xml", "variant": variant, "valid_variants": valid_variants})))
    })
}

fn diff_schemas(call: Call<'_>) -> Answer {
    let session = call.session;
    call.on_release(|old, DiffSchemas { new_version }| {
        Ok(Answer::of(old.diff(&session.open(&VersionRef::parse(&new_version)?)?)?))
    })
}
