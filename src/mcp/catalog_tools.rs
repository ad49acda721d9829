//! The tools that read releases.

use serde_json::{Map, Value, json};

use super::arguments::*;
use super::as_rest::as_params;
use super::get_schema::get_schema;
use super::tool::{Answer, Call, Tool, parsed, schema_of};
use crate::catalog::{Reader, Suggestions};
use crate::model::{Code, Fault, FlagFilter, Result, VersionRef};
use crate::paging::{Cursors, Fields, ListRequest, View};

const MOST_IDS: usize = 100;

pub const TOOLS: [Tool; 10] = [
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
        description: "Describes a release. Before drafting a datachain, call it with include `brief`: that gives each question with its elements, variables and context values, and the datachain's JSON Schema. The default, several times as long, gives the manifest, the datachain type, whole categories and all JSON Schemas.",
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
        name: "suggest_elements",
        title: "Suggest elements for a description",
        description: "Gives the elements that best fit a description of a system, the best first. They are leads to check against the description, not findings: it does not understand negation.",
        input_schema: schema_of::<Versioned<SuggestElements>>,
        run: |call| call.on_release(suggest_elements),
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
        name: "get_translation_status",
        title: "Get the translation status",
        description: "Tells how far each language of a release has been reviewed, and which texts its reviewers flagged. Check it before you publish in a language other than the source.",
        input_schema: schema_of::<Versioned<GetTranslationStatus>>,
        run: |call| call.on_release(get_translation_status),
    },
    Tool {
        name: "diff_schemas",
        title: "Compare two releases",
        description: "Tells what an upgrade from `version` to `new_version` adds, removes, changes and renames, and under `breaking` what can make a valid datachain invalid.",
        input_schema: schema_of::<Versioned<DiffSchemas>>,
        run: |call| call.on_release(diff_schemas),
    },
];

fn list_schema_versions(call: Call<'_>) -> Answer {
    let mut versions = call.session.release_list.entries();
    call.with_arguments(|ListVersions { datachain_type }| {
        if let Some(name) = datachain_type.filter(|name| !name.is_empty()) {
            versions.retain(|entry| entry.id.starts_with(&format!("{name}@")));
        }
        Answer::of(json!({"versions": versions}))
    })
}

fn list_categories(reader: &Reader<'_>, locales: Locales) -> Result<Answer> {
    let categories = parsed(&reader.categories(&View::of_locales(&as_params(&locales))))?;
    Ok(Answer::of(json!({"version": reader.version(), "categories": categories})))
}

fn list_elements(reader: &Reader<'_>, arguments: ListElements) -> Result<Answer> {
    let request = ListRequest::parse(&as_params(&arguments))
        .map_err(|fault| fault.coded(Code::InvalidArguments))?;
    let page = reader.list::<Cursors>(&request)?;
    let elements = parsed(&page.elements)?;
    let data = json!({"version": reader.version(), "elements": elements, "total": page.total, "returned": page.returned});
    Ok(Answer::of(data).with_meta(json!(page.meta())))
}

fn suggest_elements(
    reader: &Reader<'_>,
    SuggestElements { request, shown }: SuggestElements,
) -> Result<Answer> {
    let view = View::parse(&as_params(&shown), Fields::Summary);
    let candidates = reader.candidates(&request, &view).map_err(|fault| match fault.code {
        Code::BadRequest => fault.coded(Code::InvalidArguments),
        _ => fault,
    })?;
    Ok(Answer { candidates: Some(candidates), ..Answer::of(json!({"version": reader.version()})) })
}

/// Completes the answer of `suggest_elements`.
pub fn with_suggestions(mut answer: Answer, suggestions: Suggestions) -> Result<Answer> {
    answer.data.get_or_insert_default()["elements"] = parsed(&suggestions.elements)?;
    Ok(answer.with_meta(json!(suggestions.meta)))
}

fn view(shown: &Shown) -> View {
    View::parse(&as_params(shown), Fields::All)
}

fn get_element(
    reader: &Reader<'_>,
    GetElement { element_id, shown }: GetElement,
) -> Result<Answer> {
    let element = parsed(&reader.element(&element_id, &view(&shown))?)?;
    Ok(Answer::of(json!({"version": reader.version(), "element": element})))
}

fn get_elements(
    reader: &Reader<'_>,
    GetElements { element_ids, shown }: GetElements,
) -> Result<Answer> {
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

fn get_translation_status(reader: &Reader<'_>, arguments: GetTranslationStatus) -> Result<Answer> {
    let params = as_params(&arguments);
    let flags = FlagFilter::parse(params.get("flag_status"))
        .map_err(|fault| fault.coded(Code::InvalidArguments))?;
    Ok(Answer::of(reader.translation_status(&View::of_locales(&params), flags)))
}

fn diff_schemas(old: &Reader<'_>, DiffSchemas { new_version }: DiffSchemas) -> Result<Answer> {
    Ok(Answer::of(old.diff(&old.session.open(&VersionRef::parse(&new_version)?)?)?))
}
