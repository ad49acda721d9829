//! `POST /mcp`: checks the origin and the body, and passes the rest to the MCP transport.

use actix_web::http::{StatusCode, header};
use actix_web::web::Payload;
use actix_web::{HttpRequest, HttpResponse};
use serde::de::IgnoredAny;
use serde_json::json;
use url::{Host, Url};

use crate::http::reply::{NO_STORE, uncached_json};
use crate::http::request_body;
use crate::http::state::State;
use crate::model::{Code, Fault, Outcome, excerpt};

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;

pub async fn respond(
    request: &HttpRequest,
    payload: Payload,
    state: &State,
) -> Outcome<HttpResponse> {
    check_origin(request, &state.config.allowed_origins)?;
    let body = request_body::read(request, payload).await?;
    if let Err(error) = serde_json::from_slice::<IgnoredAny>(&body) {
        return Ok(protocol_error(PARSE_ERROR, &format!("The body is not JSON: {error}.")));
    }
    let headers = request.headers().iter().filter(|(name, _)| name.as_str().starts_with("mcp-"));
    let headers = headers.filter_map(|(name, value)| {
        Some((name.as_str().parse().ok()?, value.as_bytes().try_into().ok()?))
    });
    let (head, body) = state.mcp.post(headers.collect(), body).await.into_parts();

    let media_type = head.headers.get("content-type").map(|value| value.as_bytes());
    if head.status.is_client_error()
        && !media_type.is_some_and(|name| name.starts_with(b"application/json"))
    {
        return Ok(protocol_error(INVALID_REQUEST, &String::from_utf8_lossy(&body)));
    }
    let mut response =
        HttpResponse::build(StatusCode::from_u16(head.status.as_u16()).map_err(Fault::internal)?);
    if let Some(media_type) = media_type {
        response.content_type(media_type);
    }
    Ok(response.insert_header((header::CACHE_CONTROL, NO_STORE)).body(body))
}

fn protocol_error(code: i32, message: &str) -> HttpResponse {
    let mut response = uncached_json(
        &json!({"jsonrpc": "2.0", "id": null, "error": {"code": code, "message": message}}),
    );
    *response.status_mut() = StatusCode::BAD_REQUEST;
    response
}

fn check_origin(request: &HttpRequest, allowed: &[String]) -> Outcome<()> {
    let text =
        |name| request.headers().get(name).map(|value| String::from_utf8_lossy(value.as_bytes()));
    let Some(origin) = text(header::ORIGIN) else { return Ok(()) };
    let is_listed =
        allowed.iter().any(|listed| listed == "*" || listed.eq_ignore_ascii_case(&origin));
    if is_listed || text(header::HOST).is_some_and(|host| is_own(&origin, &host)) {
        return Ok(());
    }
    Err(Fault::new(Code::Forbidden, format!("The origin {} may not call /mcp.", excerpt(&origin)))
        .hint("The operator can list it with --allow-origin."))
}

/// An origin that equals the host is ours, unless DNS rebinding could have made them equal,
/// which takes plain HTTP and a name other than localhost.
fn is_own(origin: &str, host: &str) -> bool {
    let is_same =
        origin.split_once("://").is_some_and(|(_, authority)| authority.eq_ignore_ascii_case(host));
    is_same
        && Url::parse(origin).is_ok_and(|url| {
            url.scheme() == "https"
                || !matches!(url.host(), Some(Host::Domain(name)) if name != "localhost")
        })
}
