//! `POST /mcp`: checks the origin and the body, and passes the rest to the MCP transport.

use actix_web::http::{StatusCode, header};
use actix_web::web::Data;
use actix_web::{HttpRequest, HttpResponse};
use serde_json::{Value, json};
use url::{Host, Url};

use super::endpoint::{Endpoint, JSON};
use super::errors;
use super::extract::Body;
use super::openapi::schemas::Schemas;
use super::reply::NO_STORE;
use super::state::State;
use crate::mcp::Sent;
use crate::model::{Code, Fault, Result, excerpt};

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new("Mcp", "POST /mcp", post)
            .summary("Send an MCP message in JSON-RPC 2.0, or a batch")
            .body(payload, json!({"jsonrpc": "2.0", "id": 1, "method": "tools/list"}))
            .reply(200, JSON, payload)
            .only_statuses(&[202, 400, 403, 404, 408, 413, 429])
            .failure(|_| json!({"type": "object"})),
    ]
}

/// Generators write code that does not compile for a choice between a free-form object and a list, so
/// this says it in words and allows any JSON.
fn payload(schemas: &mut Schemas) -> Value {
    let description = "One JSON-RPC 2.0 message as an object, or a batch of them as a list.";
    schemas.named("McpPayload", json!({"description": description}))
}

async fn post(request: HttpRequest, state: Data<State>, body: Body) -> Result<HttpResponse> {
    check_origin(&request, &state.config.allowed_origins)?;
    let revision =
        request.headers().get("mcp-protocol-version").and_then(|value| value.to_str().ok());
    let sent = Sent::parse(&body.bytes, revision);
    // Each further message of a batch counts as a request.
    for _ in 1..sent.as_ref().map_or(1, Sent::count) {
        if let Err(wait) = state.clients.admit(&request) {
            return Ok(errors::rate_limited(wait));
        }
    }
    let headers = request.headers().iter().filter(|(name, _)| name.as_str().starts_with("mcp-"));
    let headers = headers.filter_map(|(name, value)| {
        Some((name.as_str().parse().ok()?, value.as_bytes().try_into().ok()?))
    });
    let (head, body) = state.mcp.post(headers.collect(), sent).await.into_parts();
    let mut response =
        HttpResponse::build(StatusCode::from_u16(head.status.as_u16()).map_err(Fault::internal)?);
    if let Some(media_type) = head.headers.get("content-type") {
        response.content_type(media_type.as_bytes());
    }
    Ok(response.insert_header((header::CACHE_CONTROL, NO_STORE)).body(body))
}

fn check_origin(request: &HttpRequest, allowed: &[String]) -> Result<()> {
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
