//! The route that suggests elements for a description.

use actix_web::HttpResponse;
use actix_web::web::{Data, Path};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use crate::catalog::{SuggestionMeta, Suggestions};
use crate::model::{Result, VersionRef};
use crate::paging::{Fields, Params, SuggestionRequest, View};
use crate::server::endpoint::Endpoint;
use crate::server::extract::Body;
use crate::server::openapi::parameters::view;
use crate::server::openapi::schemas::Schemas;
use crate::server::reply::{CONTENT_HASH, JSON, bounded, header_value, splice, uncached};
use crate::server::state::State;

pub fn endpoints() -> Vec<Endpoint> {
    let example = json!({"text": "Cameras at the junction count bicycles and cars."});
    vec![
        Endpoint::new("Suggest", "POST /api/v2/schemas/{version}/suggest", suggest)
            .summary("Suggest elements that fit a description")
            .parameters(view("id,title,category_id"))
            .body(Schemas::of::<SuggestionRequest>, example)
            .json_with(|schemas| schemas.with_elements::<SuggestionList>("elements")),
    ]
}

#[derive(Serialize, JsonSchema)]
struct SuggestionList {
    #[schemars(extend("const" = true))]
    ok: bool,
    version: String,
    meta: SuggestionMeta,
}

async fn suggest(
    state: Data<State>,
    version: Path<String>,
    params: Params,
    body: Body,
) -> Result<HttpResponse> {
    let version = VersionRef::parse(&version)?;
    let view = View::parse(&params, Fields::Summary);
    let read = state.workers.read(move |session| {
        let reader = session.open(&version)?;
        let asked = body.typed(r#"Send JSON such as {"text": "It counts bicycles."}."#)?;
        let hash = reader.release.row.content_hash.clone();
        Ok((reader.candidates(&asked, &view)?, reader.version().to_owned(), hash))
    });
    let (candidates, version, hash) = read.await?;
    let Suggestions { elements, meta } = state.suggester.order(candidates).await?;
    let body = splice(&SuggestionList { ok: true, version, meta }, "elements", &elements);
    let mut response = uncached(JSON, bounded(body)?);
    response.headers_mut().insert(CONTENT_HASH, header_value(hash));
    Ok(response)
}
