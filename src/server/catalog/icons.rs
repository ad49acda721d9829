//! Icons, and the symbols and outlines that they are made of.

use actix_web::web::Path;
use actix_web::{HttpRequest, HttpResponse};
use serde::Deserialize;
use serde_json::json;

use super::cached::ReleaseRequest;
use crate::model::{Fault, Outline, Result, excerpt, is_id, listing};
use crate::release::icon::bare_outline;
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::path;
use crate::server::reply::{FOR_A_YEAR, Reply};

pub fn endpoints() -> Vec<Endpoint> {
    let mut outline = path("shape", "An outline.", "hexagon");
    outline["schema"]["enum"] = json!(Outline::ALL);
    let endpoints = [
        Endpoint::new("Icon", "GET /api/v2/schemas/{version}/elements/{id}/icon.svg", icon)
            .summary("Get an element's icon"),
        Endpoint::new(
            "IconVariant",
            "GET /api/v2/schemas/{version}/elements/{id}/icon.{variant}.svg",
            icon,
        )
        .summary("Get a variant of an element's icon")
        .parameters([path("variant", "One of the element's `icon_variants`.", "dark")]),
        Endpoint::new("Symbol", "GET /api/v2/schemas/{version}/symbols/{id}.svg", symbol)
            .summary("Get a symbol as it was stored"),
        Endpoint::new("Shape", "GET /api/v2/shapes/{shape}.svg", shape)
            .summary("Get a bare outline")
            .parameters([outline])
            .only_statuses(&[400, 404, 429]),
    ];
    endpoints.map(|endpoint| endpoint.text("image/svg+xml").also_statuses(&[304])).into()
}

#[derive(Deserialize)]
struct Picture {
    id: String,
    variant: Option<String>,
}

async fn icon(mut release: ReleaseRequest, path: Path<Picture>) -> Result<HttpResponse> {
    release.is_svg = true;
    let Picture { id, variant } = path.into_inner();
    let arguments = file_id(id).map(|id| (id, variant.unwrap_or_else(|| "default".into())));
    release
        .reply(arguments, |reader, (id, variant)| Ok(reader.icon(id, variant)?.into_bytes()))
        .await
}

async fn symbol(mut release: ReleaseRequest, path: Path<Picture>) -> Result<HttpResponse> {
    release.is_svg = true;
    release
        .reply(file_id(path.into_inner().id), |reader, id| Ok(reader.symbol(id)?.into_bytes()))
        .await
}

async fn shape(request: HttpRequest, name: Path<String>) -> Result<HttpResponse> {
    let name = file_id(name.into_inner())?;
    let outline =
        Outline::ALL.into_iter().find(|outline| outline.name() == name).ok_or_else(|| {
            Fault::not_found(format!("There is no shape `{name}`."))
                .hint(format!("Use one of: {}.", listing(Outline::ALL.map(Outline::name))))
        })?;
    Ok(Reply::of_svg(bare_outline(outline).into()).respond(&request, FOR_A_YEAR))
}

fn file_id(name: String) -> Result<String> {
    if is_id(&name) {
        return Ok(name);
    }
    Err(Fault::bad_request(format!("`{}` is not an id.", excerpt(&name)))
        .hint("An id has only ASCII letters, digits, `_` and `-`."))
}
