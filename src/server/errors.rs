//! Turns a `Fault` into an error reply.

use std::time::Duration;

use actix_web::http::header::{self, HeaderValue};
use actix_web::http::{ConnectionType, Method, StatusCode};
use actix_web::{HttpResponse, ResponseError};
use schemars::JsonSchema;
use serde::Serialize;

use super::reply::{header_value, uncached_json};
use crate::model::{Code, Fault, excerpt};

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Failure")]
pub struct Errors {
    #[schemars(extend("const" = false))]
    pub ok: bool,
    pub errors: Vec<Fault>,
}

impl ResponseError for Fault {
    fn status_code(&self) -> StatusCode {
        StatusCode::from_u16(self.code.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    fn error_response(&self) -> HttpResponse {
        let mut response = uncached_json(&Errors { ok: false, errors: vec![for_rest(self)] });
        *response.status_mut() = self.status_code();
        let head = response.head_mut();
        match self.code {
            Code::Unavailable => drop(head.headers.insert(header::RETRY_AFTER, 1.into())),
            Code::Unauthorized => drop(
                head.headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer")),
            ),
            // The rest of the body is unread, so the connection cannot carry another request.
            Code::PayloadTooLarge | Code::RequestTimeout => {
                head.set_connection_type(ConnectionType::Close)
            }
            _ => {}
        }
        response
    }
}

/// REST has one code for all that is not found, where MCP has several.
pub fn for_rest(fault: &Fault) -> Fault {
    fault.clone().coded(if fault.code.status() == 404 { Code::NotFound } else { fault.code })
}

pub fn method_not_allowed(method: &Method, allowed: &str) -> HttpResponse {
    let message = format!("This route does not take {}.", excerpt(method.as_str()));
    let mut response = HttpResponse::from_error(
        Fault::new(Code::MethodNotAllowed, message).hint(format!("Use {allowed}.")),
    );
    response.headers_mut().insert(header::ALLOW, header_value(allowed.into()));
    response
}

pub fn rate_limited(wait: Duration) -> HttpResponse {
    let seconds = wait.as_secs() + 1;
    let fault = Fault::new(
        Code::RateLimited,
        "This address is over the server's limit of requests a minute.",
    );
    let mut response = HttpResponse::from_error(fault.hint(format!("Try again in {seconds} s.")));
    response.headers_mut().insert(header::RETRY_AFTER, seconds.into());
    response
}
