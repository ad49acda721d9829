//! The POST routes: validate, resolve, validate_resolved and render.

use actix_web::http::header;
use actix_web::web::Payload;
use actix_web::{HttpRequest, HttpResponse};
use serde_json::Value;

use crate::http::reply::{CONTENT_HASH, HTML, INERT, JSON, header_value, json, uncached};
use crate::http::request_body;
use crate::http::route_table::{Matched, Route};
use crate::http::state::State;
use crate::model::{Fault, Outcome, VersionRef};
use crate::query::Params;
use crate::release::{Syntax, decode, parse};

pub async fn respond(
    request: &HttpRequest,
    payload: Payload,
    state: &State,
    matched: &Matched<'_>,
) -> Outcome<HttpResponse> {
    let body = request_body::read(request, payload).await?;
    let (route, version) = (matched.route, VersionRef::parse(matched.value(0))?);
    let params = Params::from_query_string(request.query_string());
    let answer = state.workers.read(move |session| {
        let reader = session.open(&version)?;
        let document = document(&body)?;
        let (media_type, body) = match route {
            Route::Validate => (JSON, json(&reader.validate(document)?)),
            Route::ValidateResolved => (JSON, json(&session.validate_resolved(document)?)),
            Route::Resolve => (
                JSON,
                reader.resolve(document)?.map_or_else(|verdict| json(&verdict), |it| json(&it)),
            ),
            _ => match reader.render(document, params.get("locale"))? {
                Ok(page) => (HTML, page.html.into_bytes()),
                Err(verdict) => (JSON, json(&verdict)),
            },
        };
        Ok((media_type, body, reader.release.row.content_hash.clone()))
    });
    let (media_type, body, hash) = answer.await?;
    let mut response = uncached(media_type, body);
    response.headers_mut().insert(CONTENT_HASH, header_value(hash));
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, INERT);
    Ok(response)
}

/// Bodies are often files, so a byte-order mark or UTF-16 is read as it is for a file.
fn document(body: &[u8]) -> Outcome<Value> {
    let parsed = decode(body).and_then(|text| parse(&text, Syntax::Json));
    parsed.map_err(|problem| {
        Fault::bad_request(problem.message).hint("Send the datachain as JSON, in UTF-8.")
    })
}
