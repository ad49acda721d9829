//! The steps that every request goes through: rate limit, routing, the handler, then common
//! headers, metrics and the access log.

use std::time::Instant;

use actix_web::dev::Payload;
use actix_web::http::Method;
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::{HttpRequest, HttpResponse};

use super::access_log::Access;
use super::register::{self, table as register_table};
use super::reply::{NO_STORE, preflight};
use super::route_table::{self, Matched, Route};
use super::routes::{assets, datachain_files, datachains, mcp, releases, service, suggest};
use super::state::State;
use super::{errors, openapi};
use crate::model::{Code, Fault, Result, excerpt};

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
const EXPOSED: HeaderValue =
    HeaderValue::from_static("X-Request-Id, DTPR-Content-Hash, Retry-After, ETag, Link");
const ANY_ORIGIN: HeaderValue = HeaderValue::from_static("*");
const NO_SNIFFING: HeaderValue = HeaderValue::from_static("nosniff");
const ALLOWED_HEADERS: &str = "Content-Type, DTPR-Client, Authorization, If-None-Match, X-Request-Id, \
    MCP-Protocol-Version, Mcp-Method, Mcp-Name, Mcp-Session-Id";

pub async fn answer(request: &HttpRequest, body: Payload, state: &State) -> HttpResponse {
    let started = Instant::now();
    let id = state.clients.request_id(request.headers().get(REQUEST_ID));
    let matched = route_table::find(request.path());
    let route = matched.as_ref().map(|matched| matched.route);

    let of_register = state
        .register
        .as_ref()
        .filter(|_| route.is_none())
        .and_then(|register| Some((register, register_table::find(request.path())?)));

    let is_exempt = route.is_some_and(Route::is_probe);
    let mut response = match if is_exempt { Ok(()) } else { state.clients.admit(request) } {
        Err(wait) => errors::rate_limited(request, wait),
        Ok(()) => {
            let answered = match &of_register {
                Some((register, found)) => {
                    Box::pin(register::dispatch(request, body, state, register, found)).await
                }
                None => dispatch(request, body, state, matched.as_ref()).await,
            };
            answered.unwrap_or_else(|fault| {
                // An unreadable catalog is logged once, by the thread that watches it.
                if let Some(cause) = fault
                    .cause
                    .as_ref()
                    .filter(|_| fault.code != Code::Unavailable || of_register.is_some())
                {
                    log::error!("request {}: {cause}", id.to_str().unwrap_or_default());
                }
                errors::respond(request, fault)
            })
        }
    };

    let (status, elapsed) = (response.status(), started.elapsed());
    let pattern = matched.map(|it| it.pattern).or(of_register.map(|(_, it)| it.pattern));
    state.metrics.observe(route, pattern, status.as_u16(), elapsed);
    if let Some(log) = &state.access_log {
        let client = state.clients.address(request);
        log.add(Access { client, request, status, elapsed, id: &id });
    }
    let headers = response.headers_mut();
    if state.register.is_some() && register::key_in(request).is_some() {
        headers.insert(header::CACHE_CONTROL, NO_STORE);
    }
    headers.insert(REQUEST_ID, id);
    headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, ANY_ORIGIN);
    headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, EXPOSED);
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, NO_SNIFFING);
    response
}

async fn dispatch(
    request: &HttpRequest,
    body: Payload,
    state: &State,
    matched: Option<&Matched<'_>>,
) -> Result<HttpResponse> {
    let method = request.method();
    if method == Method::OPTIONS {
        let allowed = matched.map_or("OPTIONS", |it| it.route.allowed_methods());
        return Ok(preflight(allowed, "GET, HEAD, POST, OPTIONS", ALLOWED_HEADERS));
    }
    let matched = matched.ok_or_else(|| {
        Fault::not_found(format!("There is no route {}.", excerpt(request.path())))
            .hint("The routes are listed at /docs.")
    })?;
    let route = matched.route;
    let is_allowed = if route.is_post() {
        method == Method::POST
    } else {
        method == Method::GET || method == Method::HEAD
    };
    if !is_allowed {
        return Ok(errors::method_not_allowed(request, route.allowed_methods()));
    }
    match route {
        Route::Health => service::health(state),
        Route::Ready => service::readiness(state),
        Route::Metrics => service::metrics(state),
        Route::Schemas => service::schemas(state).await,
        Route::Shape => service::shape(request, matched.value(0)),
        Route::OpenApi => Ok(openapi::respond(request, state.register.is_some())),
        Route::Home => assets::respond(request, "index.html"),
        Route::Docs => assets::respond(request, "docs.html"),
        Route::Asset => assets::respond(request, matched.value(0)),
        Route::AssetInFolder => {
            assets::respond(request, &format!("{}/{}", matched.value(0), matched.value(1)))
        }
        // Boxed, so that their large futures are not part of every read's.
        Route::Mcp => Box::pin(mcp::respond(request, body, state)).await,
        Route::ReadFile | Route::WriteFile => {
            Box::pin(datachain_files::respond(request, body, state, route)).await
        }
        Route::Suggest => Box::pin(suggest::respond(request, body, state, matched)).await,
        _ if route.is_post() => Box::pin(datachains::respond(request, body, state, matched)).await,
        _ => releases::respond(request, state, matched).await,
    }
}
