//! The route that suggests elements for a description.

use actix_web::dev::Payload;
use actix_web::{HttpRequest, HttpResponse};

use crate::model::{Result, VersionRef};
use crate::paging::{Fields, Params, View};
use crate::server::reply::{CONTENT_HASH, JSON, bounded, header_value, uncached};
use crate::server::request_body;
use crate::server::route_table::Matched;
use crate::server::state::State;
use crate::server::styles::v2;

pub async fn respond(
    request: &HttpRequest,
    payload: Payload,
    state: &State,
    matched: &Matched<'_>,
) -> Result<HttpResponse> {
    let body = request_body::read(request, payload).await?;
    let version = VersionRef::parse(matched.value(0))?;
    let view = View::parse(&Params::from_query_string(request.query_string()), Fields::Summary);
    let read = state.workers.read(move |session| {
        let reader = session.open(&version)?;
        let asked =
            request_body::typed(&body, r#"Send JSON such as {"text": "It counts bicycles."}."#)?;
        let hash = reader.release.row.content_hash.clone();
        Ok((reader.candidates(&asked, &view)?, reader.version().to_owned(), hash))
    });
    let (candidates, version, hash) = read.await?;
    let suggestions = state.suggester.order(candidates).await?;
    let mut response = uncached(JSON, bounded(v2::suggestions(&version, suggestions))?);
    response.headers_mut().insert(CONTENT_HASH, header_value(hash));
    Ok(response)
}
