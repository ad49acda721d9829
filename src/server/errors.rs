//! Every error reply, in the shape of the route's style.

use std::time::Duration;

use actix_web::http::header::{self, HeaderValue};
use actix_web::http::{ConnectionType, StatusCode};
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::Serialize;

use super::reply::{header_value, uncached_json};
use super::styles::offset;
use crate::model::{Code, Fault, excerpt};

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Failure")]
pub struct Errors {
    #[schemars(extend("const" = false))]
    ok: bool,
    errors: Vec<Fault>,
}

pub fn respond(request: &HttpRequest, fault: Fault) -> HttpResponse {
    let status =
        StatusCode::from_u16(fault.code.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    // REST has one code for all that is not found.
    let fault = if status == StatusCode::NOT_FOUND { fault.coded(Code::NotFound) } else { fault };
    let code = fault.code;
    let mut response = match request.path().starts_with("/api/offset/") {
        true => uncached_json(&offset::Failure::from(fault)),
        false => uncached_json(&Errors { ok: false, errors: vec![fault] }),
    };
    *response.status_mut() = status;
    match code {
        Code::Unavailable => drop(response.headers_mut().insert(header::RETRY_AFTER, 1.into())),
        Code::Unauthorized => {
            response
                .headers_mut()
                .insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        // The rest of the body is unread, so the connection cannot carry another request.
        Code::PayloadTooLarge | Code::RequestTimeout => {
            response.head_mut().set_connection_type(ConnectionType::Close)
        }
        _ => {}
    }
    response
}

pub fn method_not_allowed(request: &HttpRequest, allowed: &str) -> HttpResponse {
    let message = format!("This route does not take {}.", excerpt(request.method().as_str()));
    let mut response = respond(
        request,
        Fault::new(Code::MethodNotAllowed, message).hint(format!("Use {allowed}.")),
    );
    response.headers_mut().insert(header::ALLOW, header_value(allowed.into()));
    response
}

pub fn rate_limited(request: &HttpRequest, wait: Duration) -> HttpResponse {
    let seconds = wait.as_secs() + 1;
    let fault = Fault::new(
        Code::RateLimited,
        "This address is over the server's limit of requests a minute.",
    );
    let mut response = respond(request, fault.hint(format!("Try again in {seconds} s.")));
    response.headers_mut().insert(header::RETRY_AFTER, seconds.into());
    response
}
