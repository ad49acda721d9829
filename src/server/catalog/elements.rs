//! A release's elements: the list, which is the heart of the API, and one element.

use actix_web::HttpResponse;
use actix_web::web::Path;
use schemars::JsonSchema;
use serde::Serialize;

use super::cached::{Content, ReleaseRequest};
use super::releases::{OfVersion, of_version};
use crate::catalog::PageMeta;
use crate::model::Result;
use crate::paging::{Cursors, Field, Fields, ListRequest, View};
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{element_list, flag, names, size, sort, text, view};
use crate::server::reply::splice;

pub fn endpoints() -> Vec<Endpoint> {
    let facets =
        format!("A comma list of fields to count all matches by: {}.", names(Field::COUNTABLE));
    let paging = vec![
        size("limit", 50, 200),
        text(
            "cursor",
            "`meta.next_cursor` or `meta.prev_cursor` of a page with the same search, filters and sort.",
        ),
        sort(),
        text("facets", &facets),
        flag("highlight", "Report where the search matched."),
    ];
    vec![
        Endpoint::new("Elements", "GET /api/v2/schemas/{version}/elements", list)
            .summary("Search, filter, sort and page through a release's elements")
            .parameters(element_list("query", "id,title,category_id", paging))
            .json_with(|schemas| schemas.with_elements::<ElementList<'_>>("elements"))
            .also_statuses(&[304]),
        Endpoint::new("Element", "GET /api/v2/schemas/{version}/elements/{id}", element)
            .summary("Get one element")
            .parameters(view("all"))
            .json_with(|schemas| schemas.with_element::<OfVersion<'_>>("element"))
            .also_statuses(&[304]),
    ]
}

#[derive(Serialize, JsonSchema)]
struct ElementList<'a> {
    #[schemars(extend("const" = true))]
    ok: bool,
    version: &'a str,
    meta: ListMeta<'a>,
}

#[derive(Serialize, JsonSchema)]
struct ListMeta<'a> {
    /// All matches, on every page.
    total: u64,
    returned: usize,
    #[serde(flatten)]
    page: PageMeta<'a>,
}

async fn list(release: ReleaseRequest) -> Result<HttpResponse> {
    let request = ListRequest::parse(&release.params);
    let reply = release.reply(request, |reader, request| {
        let page = reader.list::<Cursors>(request)?;
        let meta = ListMeta { total: page.total, returned: page.returned, page: page.meta() };
        let body = splice(
            &ElementList { ok: true, version: reader.version(), meta },
            "elements",
            &page.elements,
        );
        Ok(Content(body, page.links.next_cursor.map(|cursor| ("cursor", cursor))))
    });
    reply.await
}

async fn element(release: ReleaseRequest, path: Path<(String, String)>) -> Result<HttpResponse> {
    let arguments = Ok((path.into_inner().1, View::parse(&release.params, Fields::All)));
    release
        .reply(arguments, |reader, (id, view)| {
            Ok(of_version(reader, "element", &reader.element(id, view)?))
        })
        .await
}
