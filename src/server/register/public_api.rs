//! The register's JSON that needs no key, and its downloads.

use actix_web::web::{Data, Path};
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

use super::workers::RegisterWorkers;
use crate::disclosure::{Facet, PersonalData, Summary, SystemStatus};
use crate::model::Result;
use crate::paging::{Filterable, Params};
use crate::register::{
    DEFAULT_FIELDS, DownloadFormat, ListMeta, ListRequest, Public, Publication, PublishedRevision,
};
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{integer, one_of, search, text, view};
use crate::server::openapi::schemas::Schemas;
use crate::server::reply::{self, JSON, Success, splice, success};

pub fn endpoints() -> Vec<Endpoint> {
    let facets = format!(
        "A comma list of filters to count all matches by: {}.",
        Facet::ALL.map(Facet::name).join(", ")
    );
    let sorts = ["title", "-title", "updated_at", "-updated_at"];
    vec![
        Endpoint::new("ListDisclosures", "GET /api/register/disclosures", list)
            .summary("Search, filter, sort and page through what is published")
            .details(
                "Repeat a filter, or write `element_id[in]=a,b`, for any of several values. The \
                 fields besides the default ones are `vendors`, `elements`, `places`, `contact`, \
                 `schema_version` and `revision`. A page ends early at 4 MiB.",
            )
            .parameters(paging())
            .parameters([
                text(
                    "locale",
                    "The language to search and sort in. The default is the register's first.",
                ),
                one_of("sort", "The default is relevance for a search, and else `title`.", &sorts),
                text("facets", &facets),
            ])
            .parameters(filters())
            .parameters(view(&DEFAULT_FIELDS.join(",")))
            .json_with(list_schema)
            .also_statuses(&[304]),
        Endpoint::new("GetDisclosure", "GET /api/register/disclosures/{id}", disclosure)
            .summary("Get a disclosure's latest revision, resolved")
            .json::<Success<Publication>>()
            .also_statuses(&[304]),
        Endpoint::new("ListRevisions", "GET /api/register/disclosures/{id}/revisions", revisions)
            .summary("Get every revision of a disclosure")
            .details(
                "The oldest comes first. A reply stops at 16 MiB, and sets `has_more`. Then ask again \
                 with `after`.",
            )
            .parameters([integer(
                "after",
                "The number of the revision to start after.",
                0..=u32::MAX.into(),
                0,
            )])
            .json::<Success<Revisions>>()
            .also_statuses(&[304]),
        download("DownloadCsv", "GET /api/register/export.csv", DownloadFormat::Csv),
        download("DownloadJson", "GET /api/register/export.json", DownloadFormat::Json),
        download("DownloadGeoJson", "GET /api/register/places.geojson", DownloadFormat::GeoJson),
    ]
}

/// The parameters that all of the register's lists have.
pub fn paging() -> [Value; 3] {
    [
        search("query"),
        integer("limit", "Entries on a page.", 1..=200, 50),
        text("cursor", "A cursor in the `meta` of a page with the same search, filters and sort."),
    ]
}

fn filters() -> [Value; 5] {
    let (answers, statuses) =
        (PersonalData::ALL.map(PersonalData::name), SystemStatus::ALL.map(SystemStatus::name));
    [
        text(
            "place",
            "Only those that have these words together in one place's name, such as a street.",
        ),
        text("element_id", "Only those that place this element."),
        text("organization", "Only those of the accountable organization with this name."),
        one_of(
            "personal_data",
            "Only those with this answer to \"Can people be identified?\".",
            &answers,
        ),
        one_of("status", "Only those with this status.", &statuses),
    ]
}

fn download(id: &'static str, route: &'static str, format: DownloadFormat) -> Endpoint {
    let handler = move |workers: Data<RegisterWorkers>, params: Params| async move {
        workers
            .download(format, ListRequest::parse(&params)?)
            .await
            .map(|download| download.respond())
    };
    Endpoint::new(id, route, handler)
        .summary("Download the published register, or what a list has of it")
        .details(
            "The JSON has each latest revision's datachain, and the register's own `contact`. The \
             GeoJSON has a point for each place with coordinates. The CSV has a row for each \
             disclosure, with its texts and facts by language and its elements by category, but not \
             the answers under each element. The items of a list are on separate lines of one cell, \
             and a cell that could start a formula gets a leading `'`, unless it is a number.",
        )
        .parameters([search("query"), text("locale", "The language to search in.")])
        .parameters(filters())
        .reply(200, format.media_type_and_file().0, |_| json!({}))
        .also_statuses(&[507])
}

#[derive(Serialize, JsonSchema)]
struct DisclosureList {
    meta: ListMeta,
}

fn list_schema(schemas: &mut Schemas) -> Value {
    let mut item = schemas.inline::<Summary>();
    item["description"] = "A disclosure, with the fields that `fields` asks for.".into();
    item["required"] = json!(["id"]);
    item["properties"]["revision"] = json!({"type": "integer"});
    // A file may not say `not_stated`, but a page does.
    item["properties"]["personal_data"] = json!({"type": "string", "enum": PersonalData::ALL});
    let items = json!({"type": "array", "items": schemas.named("ListedDisclosure", item)});
    schemas.spliced::<Success<DisclosureList>>("disclosures", items)
}

async fn list(
    request: HttpRequest,
    workers: Data<RegisterWorkers>,
    params: Params,
) -> Result<HttpResponse> {
    let body = move |public: &Public<'_>| {
        let (disclosures, meta) = public.list_json(&ListRequest::parse(&params)?)?;
        Ok(splice(&success(DisclosureList { meta }), "disclosures", &disclosures))
    };
    workers.public_reply(&request, JSON, body).await
}

async fn disclosure(
    request: HttpRequest,
    workers: Data<RegisterWorkers>,
    id: Path<String>,
) -> Result<HttpResponse> {
    let body = move |public: &Public<'_>| Ok(reply::json(&success(public.disclosure(&id)?)));
    workers.public_reply(&request, JSON, body).await
}

#[derive(Serialize, JsonSchema)]
struct Revisions {
    id: String,
    /// The oldest comes first.
    revisions: Vec<PublishedRevision>,
    /// True only past 16 MiB. Ask again with `after`, set to the number of the last one.
    has_more: bool,
}

async fn revisions(
    request: HttpRequest,
    workers: Data<RegisterWorkers>,
    id: Path<String>,
    params: Params,
) -> Result<HttpResponse> {
    let after = params.integer("after", 0..=u32::MAX.into())?.unwrap_or(0);
    let body = move |public: &Public<'_>| {
        let (revisions, has_more) = public.revisions(&id, after as u32)?;
        Ok(reply::json(&success(Revisions { id: id.into_inner(), revisions, has_more })))
    };
    workers.public_reply(&request, JSON, body).await
}
