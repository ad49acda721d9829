//! The routes that `serve --register` adds. `table` lists them with the role that each needs, and
//! `dispatch` checks that role before any handler runs.

mod conditional;
mod downloads;
pub mod editing;
mod pages;
pub mod public_api;
pub mod server;
pub mod sheets;
pub mod staff;
pub mod table;

use actix_web::dev::Payload;
use actix_web::http::{Method, header};
use actix_web::{HttpRequest, HttpResponse};

use self::server::RegisterServer;
use self::table::{Found, Operation};
use super::errors;
use super::reply::preflight;
use super::state::State;
use crate::model::{Code, Fault, Result};
use crate::register::{Holder, Role, unauthorized};

const ALLOWED_HEADERS: &str = "Content-Type, Authorization, If-Match, If-None-Match, X-Request-Id";

pub async fn dispatch(
    request: &HttpRequest,
    body: Payload,
    state: &State,
    server: &RegisterServer,
    found: &Found<'_>,
) -> Result<HttpResponse> {
    if request.method() == Method::OPTIONS {
        let allowed = found.allowed_methods();
        return Ok(preflight(&allowed, &allowed, ALLOWED_HEADERS));
    }
    let Some(operation) = found.operation(request.method()) else {
        return Ok(errors::method_not_allowed(request, &found.allowed_methods()));
    };
    let (value, prefix) = (found.value.to_string(), state.config.path_prefix.clone());
    match operation {
        Operation::Page(page) => pages::respond(request, server, page, value, prefix).await,
        Operation::Download(format) => Ok(server.download(format, prefix).await?.respond()),
        Operation::Open(open) => public_api::respond(request, server, open, value).await,
        Operation::Editing(editing) => {
            let holder = authorize(request, server, editing.role()).await?;
            editing::Call {
                request,
                catalog: &state.workers,
                server,
                path_prefix: prefix,
                holder,
                id: value,
            }
            .respond(editing, body)
            .await
        }
        Operation::Staff(staff) => {
            let holder = authorize(request, server, staff.role()).await?;
            staff::respond(request, body, server, staff, holder, value).await
        }
    }
}

pub fn key_in(request: &HttpRequest) -> Option<&str> {
    let (scheme, key) =
        request.headers().get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| key.trim())
}

/// The key is looked up for every request, so removing one takes effect at once.
async fn authorize(request: &HttpRequest, server: &RegisterServer, needed: Role) -> Result<Holder> {
    let key = key_in(request).ok_or_else(|| unauthorized("This route needs a key."))?;
    let holder = server.holder_of(key.into()).await?;
    match holder.role >= needed {
        true => Ok(holder),
        false => Err(Fault::new(
            Code::Forbidden,
            "This needs a publisher's key, and yours is an editor's.",
        )
        .hint("Ask a publisher to do it.")),
    }
}
