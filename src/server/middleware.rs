//! The steps that surround a handler: the rate limit, common headers, metrics and the logs.

use std::time::Instant;

use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::middleware::Next;
use actix_web::web::Data;

use super::access_log::Access;
use super::catalog::styles::offset;
use super::errors;
use super::extract::Matched;
use super::register::access::key_in;
use super::register::error_pages::{as_a_page, wants_a_page};
use super::reply::NO_STORE;
use super::state::State;
use crate::model::{Code, Fault};

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
const EXPOSED: HeaderValue =
    HeaderValue::from_static("X-Request-Id, DTPR-Content-Hash, Retry-After, ETag, Link");
const ANY_ORIGIN: HeaderValue = HeaderValue::from_static("*");
const NO_SNIFFING: HeaderValue = HeaderValue::from_static("nosniff");

pub async fn rate_limit(
    state: Data<State>,
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    match state.clients.admit(request.request()) {
        Ok(()) => next.call(request).await,
        Err(wait) => Ok(ServiceResponse::new(request.into_parts().0, errors::rate_limited(wait))),
    }
}

/// It surrounds the whole app, and so sees every reply.
pub async fn common_steps(
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let started = Instant::now();
    let (request, mut response) = next.call(request).await?.into_parts();
    let state = State::of(&request)?;
    let id = state.clients.request_id(request.headers().get(REQUEST_ID));
    let matched = request.app_data::<Data<Matched>>();

    if let Some(fault) = response.error().and_then(|error| error.as_error::<Fault>()) {
        // An unreadable catalog is logged once, by the thread that watches it.
        let is_news =
            fault.code != Code::Unavailable || matched.is_some_and(|matched| matched.is_register);
        if let Some(cause) = fault.cause.as_ref().filter(|_| is_news) {
            log::error!("request {}: {cause}", id.to_str().unwrap_or_default());
        }
        if request.path().starts_with("/api/offset/") {
            let body = offset::failure(errors::for_rest(fault));
            response = response.set_body(BoxBody::new(body));
        }
    }

    if let Some(register) = state.register.as_ref().filter(|_| response.status().as_u16() >= 400)
        && wants_a_page(&request)
    {
        response = as_a_page(&request, register, response).await;
    }

    let (status, elapsed) = (response.status(), started.elapsed());
    let route = matched.map(|matched| (matched.pattern, &matched.successes));
    state.metrics.observe(route, status.as_u16(), elapsed);
    if let Some(log) = &state.access_log {
        let client = state.clients.address(&request);
        log.add(Access { client, request: &request, status, elapsed, id: &id });
    }
    let headers = response.headers_mut();
    if state.register.is_some() && key_in(&request).is_some() {
        headers.insert(header::CACHE_CONTROL, NO_STORE);
    }
    headers.insert(REQUEST_ID, id);
    headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, ANY_ORIGIN);
    headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, EXPOSED);
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, NO_SNIFFING);
    Ok(ServiceResponse::new(request, response))
}
