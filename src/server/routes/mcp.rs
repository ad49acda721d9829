//! `POST /mcp`: checks the origin and the body, and passes the rest to the MCP transport.

use actix_web::dev::Payload;
use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse};
use url::{Host, Url};

use crate::mcp::Sent;
use crate::model::{Code, Fault, Result, excerpt};
use crate::server::reply::NO_STORE;
use crate::server::state::State;
use crate::server::{errors, request_body};

pub async fn respond(
    request: &HttpRequest,
    payload: Payload,
    state: &State,
) -> Result<HttpResponse> {
    check_origin(request, &state.config.allowed_origins)?;
    let body = request_body::read(request, payload).await?;
    let revision = request.headers().get("mcp-protocol-version").and_then(|it| it.to_str().ok());
    let sent = Sent::parse(&body, revision);
    // Each further message of a batch counts as a request.
    for _ in 1..sent.as_ref().map_or(1, Sent::count) {
        if let Err(wait) = state.clients.admit(request) {
            return Ok(errors::rate_limited(request, wait));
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
