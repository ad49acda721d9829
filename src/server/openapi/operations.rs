//! What each route does, takes and returns.

use serde_json::{Value, json};

use super::schemas::Schemas;
use crate::catalog::BundlePart;
use crate::disclosure::{Datachain, ResolvedDatachain, Upgrade};
use crate::model::{Category, DatachainType, Manifest, TranslationReport};
use crate::paging::SuggestionRequest;
use crate::release::Diff;
use crate::server::route_table::Route;
use crate::server::routes::datachain_files::{ReadFile, WriteFile, WrittenFile};
use crate::server::routes::service;
use crate::server::styles::after::AfterList;
use crate::server::styles::offset::{OffsetElement, OffsetList};
use crate::server::styles::pages::PagesList;
use crate::server::styles::v2::{ChosenLocale, ElementList, OfVersion, Success, SuggestionList};

pub struct Description {
    pub tag: &'static str,
    pub summary: &'static str,
    pub content: Value,
}

pub(super) fn describe(route: Route, schemas: &mut Schemas) -> Description {
    let (tag, summary) = match route {
        Route::Elements => {
            ("Elements", "Search, filter, sort and page through a release's elements")
        }
        Route::Element => ("Elements", "Get one element"),
        Route::Suggest => ("Elements", "Suggest elements that fit a description"),
        Route::Icon => ("Icons", "Get an element's icon"),
        Route::IconVariant => ("Icons", "Get a variant of an element's icon"),
        Route::Symbol => ("Icons", "Get a symbol as it was stored"),
        Route::Shape => ("Icons", "Get a bare outline"),
        Route::Schemas => ("Releases", "List the stored releases"),
        Route::Manifest => ("Releases", "Get a release's manifest"),
        Route::Categories => ("Releases", "List a release's categories"),
        Route::DatachainType => ("Releases", "Get a release's datachain type"),
        Route::Locale => ("Releases", "Choose the release's best locale for a reader"),
        Route::Translations => ("Releases", "Tell how far each language has been reviewed"),
        Route::Diff => ("Releases", "Tell what an upgrade from one release to another changes"),
        Route::Bundle => ("Releases", "Download a whole release in large parts"),
        Route::Validate => ("Datachains", "Check a datachain against a release"),
        Route::Resolve => ("Datachains", "Add a snapshot of what a valid datachain uses"),
        Route::ValidateResolved => ("Datachains", "Check a resolved datachain and its snapshot"),
        Route::Render => ("Datachains", "Render a valid datachain as a page"),
        Route::Upgrade => {
            ("Datachains", "Move a datachain to this release, and list what a person must settle")
        }
        Route::Sign => ("Datachains", "Draw a valid datachain's street sign"),
        Route::Package => {
            ("Datachains", "Get a ZIP of a valid datachain's pages, its sign and its file")
        }
        Route::ReadFile => ("Datachains", "Read a datachain's JSON or YAML file"),
        Route::WriteFile => ("Datachains", "Write a datachain as a JSON or YAML file"),
        Route::AfterList => ("Other paging styles", "List elements after an id"),
        Route::OffsetList => ("Other paging styles", "List elements by offset"),
        Route::OffsetElement => ("Other paging styles", "Get one element in the offset style"),
        Route::PagesList => {
            ("Other paging styles", "List elements by page number, start index or cursor")
        }
        Route::Mcp => ("Server", "Send an MCP message in JSON-RPC 2.0, or a batch"),
        Route::Health => ("Server", "Tell whether the server is up and can read its data"),
        Route::Ready => {
            ("Server", "Tell whether the server has its releases, and should get requests")
        }
        Route::Metrics => ("Server", "Get Prometheus metrics"),
        Route::OpenApi => ("Server", "Get this description"),
        Route::Home => ("Server", "Get the catalog's web page"),
        Route::Docs => ("Server", "Get the page for reading and trying the API"),
        Route::Asset => ("Server", "Get a script, style sheet or picture of those pages"),
        Route::AssetInFolder => ("Server", "Get a file of one part of those pages"),
    };
    let text = json!({"schema": {"type": "string"}});
    let content = match route {
        Route::Icon | Route::IconVariant | Route::Symbol | Route::Shape => {
            json!({"image/svg+xml": text})
        }
        Route::Home | Route::Docs => json!({"text/html": text}),
        Route::Asset | Route::AssetInFolder => json!({"*/*": text}),
        Route::Metrics => json!({"application/openmetrics-text": text}),
        Route::Render => {
            json!({"text/html": text, "application/json": {"schema": schemas.verdict(false)}})
        }
        Route::Sign => {
            json!({"image/svg+xml": text, "application/json": {"schema": schemas.verdict(false)}})
        }
        Route::Package => {
            let zip = json!({"schema": {"type": "string", "format": "binary"}});
            json!({"application/zip": zip, "application/json": {"schema": schemas.verdict(false)}})
        }
        _ => json!({"application/json": {"schema": json_reply(route, schemas)}}),
    };
    Description { tag, summary, content }
}

fn json_reply(route: Route, schemas: &mut Schemas) -> Value {
    let element = schemas.served_element();
    let elements = json!({"type": "array", "items": element});
    let (manifest, datachain_type) = (schemas.of::<Manifest>(), schemas.of::<DatachainType>());
    let categories = schemas.of::<Vec<Category>>();
    let reply = match route {
        Route::Elements => schemas.spliced::<ElementList<'_>>("elements", elements),
        Route::Suggest => schemas.spliced::<SuggestionList<'_>>("elements", elements),
        Route::Element => schemas.spliced::<OfVersion<'_>>("element", element),
        Route::Categories => schemas.spliced::<OfVersion<'_>>("categories", categories),
        Route::DatachainType => schemas.spliced::<OfVersion<'_>>("datachain_type", datachain_type),
        Route::Manifest => schemas.spliced::<Success<()>>("manifest", manifest),
        Route::Bundle => schemas.spliced::<Success<BundlePart>>("elements", elements),
        Route::AfterList => schemas.spliced::<AfterList>("data", elements),
        Route::OffsetList => schemas.spliced::<OffsetList>("data", elements),
        Route::OffsetElement => schemas.spliced::<OffsetElement>("data", element),
        Route::PagesList => schemas.spliced::<PagesList>("data", elements),
        Route::Schemas => schemas.inline::<Success<service::Schemas>>(),
        Route::Health | Route::Ready => schemas.inline::<Success<service::Health>>(),
        Route::Locale => schemas.inline::<Success<ChosenLocale<'_>>>(),
        Route::Translations => schemas.inline::<Success<TranslationReport>>(),
        Route::Diff => schemas.inline::<Success<Diff>>(),
        Route::Validate | Route::ValidateResolved => {
            json!({"oneOf": [schemas.verdict(true), schemas.verdict(false)]})
        }
        Route::ReadFile => schemas.inline::<Success<ReadFile>>(),
        Route::WriteFile => schemas.inline::<Success<WrittenFile>>(),
        Route::Upgrade => return schemas.of::<Upgrade>(),
        Route::Resolve => {
            json!({"oneOf": [schemas.of::<ResolvedDatachain>(), schemas.verdict(false)]})
        }
        Route::Mcp => return mcp_payload(schemas),
        _ => return any_object(),
    };
    let name = match route {
        Route::Validate | Route::ValidateResolved => "Verdict".into(),
        _ => format!("{route:?}Reply"),
    };
    schemas.named(&name, reply)
}

fn any_object() -> Value {
    json!({"type": "object", "additionalProperties": {}})
}

/// One JSON-RPC message, or a batch. Generators write code that does not compile for a choice
/// between a free-form object and a list, so this says it in words and allows any JSON.
fn mcp_payload(schemas: &mut Schemas) -> Value {
    let description = "One JSON-RPC 2.0 message as an object, or a batch of them as a list.";
    schemas.named("McpPayload", json!({"description": description}))
}

pub(super) fn request_body(route: Route, schemas: &mut Schemas) -> Option<Value> {
    let (plain, resolved) = (schemas.of::<Datachain>(), schemas.of::<ResolvedDatachain>());
    let example = json!({
        "id": "library-door-counter",
        "schema_version": "demo@2026-01-15",
        "created_at": "2026-09-01T10:00:00Z",
        "elements": [{"element_id": "crowd_management"}],
    });
    match route {
        Route::Validate | Route::Resolve => Some(json!({"schema": plain, "example": example})),
        Route::ReadFile => Some(json!({"schema": any_object(), "example": example})),
        Route::WriteFile => Some(
            json!({"schema": schemas.of::<WriteFile>(), "example": {"datachain": example, "format": "yaml"}}),
        ),
        Route::Render | Route::Upgrade | Route::Sign | Route::Package => {
            Some(json!({"schema": {"anyOf": [resolved, plain]}, "example": example}))
        }
        Route::Suggest => Some(json!({
            "schema": schemas.of::<SuggestionRequest>(),
            "example": {"text": "Cameras at the junction count bicycles and cars."},
        })),
        Route::ValidateResolved => Some(json!({"schema": resolved})),
        Route::Mcp => Some(json!({
            "schema": mcp_payload(schemas),
            "example": {"jsonrpc": "2.0", "id": 1, "method": "tools/list"},
        })),
        _ => None,
    }
}
