//! Lists every group of endpoints, and makes actix's resources from them.

use std::sync::OnceLock;

use actix_web::http::{Method, header};
use actix_web::middleware::from_fn;
use actix_web::web::{self, Bytes, Data, ServiceConfig};
use actix_web::{HttpRequest, HttpResponse};

use super::endpoint::{Endpoint, JSON};
use super::extract::Matched;
use super::middleware::rate_limit;
use super::openapi::document::document;
use super::openapi::schemas::any_object;
use super::register::access::require_role;
use super::reply::{self, NO_CACHE, Reply};
use super::state::State;
use super::{assets, catalog, disclosures, errors, mcp, register, service};
use crate::model::{Fault, Result, excerpt};

/// Each with its tag in the OpenAPI document.
type Groups = [(&'static str, fn() -> Vec<Endpoint>)];

/// Actix tries the paths in this order, so the most used come first.
const CATALOG: &Groups = &[
    ("Elements", catalog::elements::endpoints),
    ("Elements", catalog::suggest::endpoints),
    ("Icons", catalog::icons::endpoints),
    ("Releases", catalog::releases::endpoints),
    ("Datachains", disclosures::checks::endpoints),
    ("Datachains", disclosures::publishing::endpoints),
    ("Datachains", disclosures::files::endpoints),
    ("Datachains", disclosures::ids::endpoints),
    ("Other paging styles", catalog::styles::after::endpoints),
    ("Other paging styles", catalog::styles::offset::endpoints),
    ("Other paging styles", catalog::styles::pages::endpoints),
    ("Server", mcp::endpoints),
    ("Server", service::endpoints),
    ("Server", endpoints),
    ("Server", assets::endpoints),
];

/// Those that `serve --register` adds.
const REGISTER: &Groups = &[
    ("Register", register::pages::endpoints),
    ("Register", register::public_api::endpoints),
    ("Keeping the register", register::entries::endpoints),
    ("Keeping the register", register::editing::endpoints),
    ("Keeping the register", register::sheets::endpoints),
    ("Keeping the register", register::staff::endpoints),
];

fn endpoints() -> Vec<Endpoint> {
    let description =
        Endpoint::new("OpenApi", "GET /openapi.json", openapi).summary("Get this description");
    vec![description.reply(200, JSON, any_object).only_statuses(&[304, 429])]
}

async fn openapi(request: HttpRequest, state: Data<State>) -> HttpResponse {
    static DOCUMENT: OnceLock<Reply> = OnceLock::new();
    let make = || {
        let groups = CATALOG.iter().chain(REGISTER.iter().filter(|_| state.register.is_some()));
        let body =
            Bytes::from(reply::json(&document(groups.map(|(tag, endpoints)| (*tag, endpoints())))));
        Reply::new(body.clone(), reply::JSON, body)
    };
    DOCUMENT.get_or_init(make).respond(&request, NO_CACHE)
}

pub fn configure(app: &mut ServiceConfig, state: &Data<State>) {
    app.app_data(state.clone());
    add_resources(app, state, CATALOG, false);
    if let Some(register) = &state.register {
        app.app_data(register.clone());
        add_resources(app, state, REGISTER, true);
    }
    app.default_service(web::to(no_such_route).wrap(from_fn(rate_limit)));
}

/// The endpoints that share a path become one resource.
fn add_resources(app: &mut ServiceConfig, state: &State, groups: &Groups, is_register: bool) {
    let mut rest: Vec<_> = groups.iter().flat_map(|(_, endpoints)| endpoints()).collect();
    while let Some(&Endpoint { path, is_probe, .. }) = rest.first() {
        let mut resource = web::resource(path).default_service(web::to(other_method));
        let mut methods = Vec::new();
        for Endpoint { method, route, role, .. } in
            rest.extract_if(.., |endpoint| endpoint.path == path)
        {
            methods.push(if method == Method::GET {
                "GET, HEAD".into()
            } else {
                method.to_string()
            });
            resource = resource.route(match role {
                Some(role) => {
                    route.wrap(from_fn(move |request, next| require_role(role, request, next)))
                }
                None => route,
            });
        }
        let allowed = methods.join(", ") + ", OPTIONS";
        let matched = Matched { pattern: path, allowed, is_register, successes: OnceLock::new() };
        let resource = resource.app_data(Data::new(matched));
        if state.config.requests_per_minute.is_some() && !is_probe {
            app.service(resource.wrap(from_fn(rate_limit)));
        } else {
            app.service(resource);
        }
    }
}

async fn other_method(request: HttpRequest, matched: Data<Matched>) -> HttpResponse {
    if request.method() == Method::OPTIONS {
        return preflight(&matched.allowed, matched.is_register);
    }
    errors::method_not_allowed(request.method(), &matched.allowed)
}

async fn no_such_route(request: HttpRequest) -> Result<HttpResponse> {
    if request.method() == Method::OPTIONS {
        return Ok(preflight("OPTIONS", false));
    }
    Err(Fault::not_found(format!("There is no route {}.", excerpt(request.path())))
        .hint("The routes are listed at /docs."))
}

fn preflight(allowed: &str, is_register: bool) -> HttpResponse {
    let (methods, headers) = if is_register {
        (allowed, "Content-Type, Authorization, If-Match, If-None-Match, X-Request-Id")
    } else {
        let headers = "Content-Type, DTPR-Client, Authorization, If-None-Match, X-Request-Id, \
            MCP-Protocol-Version, Mcp-Method, Mcp-Name, Mcp-Session-Id";
        ("GET, HEAD, POST, OPTIONS", headers)
    };
    HttpResponse::NoContent()
        .insert_header((header::ALLOW, allowed))
        .insert_header((header::ACCESS_CONTROL_ALLOW_METHODS, methods))
        .insert_header((header::ACCESS_CONTROL_ALLOW_HEADERS, headers))
        .insert_header((header::ACCESS_CONTROL_MAX_AGE, "86400"))
        .finish()
}
