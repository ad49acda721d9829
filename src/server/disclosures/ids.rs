//! The route that proposes a disclosure's id, so that the form and the import of a sheet agree on it.

use actix_web::HttpResponse;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::disclosure::id_from_title;
use crate::model::Result;
use crate::server::endpoint::Endpoint;
use crate::server::extract::Body;
use crate::server::openapi::schemas::Schemas;
use crate::server::reply::{Success, success, uncached_json};

const LONGEST_TITLE: usize = 1000;

/// It is a POST, so that the title of a private draft stays out of the access log.
pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new("ProposeId", "POST /api/v2/datachains/id", propose)
            .summary("Make an id from a title")
            .details("It is the id that a row of a sheet with this title would get.")
            .body(Schemas::of::<IdRequest>, json!({"title": "Door counter"}))
            .json::<Success<ProposedId>>()
            .only_statuses(&[400, 408, 413, 429]),
    ]
}

#[derive(Deserialize, JsonSchema)]
struct IdRequest {
    title: String,
}

#[derive(Serialize, JsonSchema)]
struct ProposedId {
    id: String,
}

async fn propose(body: Body) -> Result<HttpResponse> {
    let IdRequest { title } = body.typed("Send JSON with a `title`.")?;
    let start: String = title.chars().take(LONGEST_TITLE).collect();
    Ok(uncached_json(&success(ProposedId { id: id_from_title(&start) })))
}
