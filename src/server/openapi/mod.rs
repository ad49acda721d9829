//! `/openapi.json`. Its paths come from the table of routes, and its schemas from the reply types.

mod for_generators;
mod operations;
mod parameters;
mod register;
mod schemas;

use std::sync::OnceLock;

use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::errors::Errors;
use super::reply::{JSON, NO_CACHE, Reply, json};
use super::route_table::{ROUTES, Route};
use super::styles::offset;
use schemas::Schemas;

const ERRORS: [(&str, &str); 9] = [
    ("400", "A parameter, cursor or body is malformed"),
    ("403", "The origin is not allowed"),
    ("404", "There is no such release, element or file"),
    ("408", "The body came too slowly"),
    ("413", "The body or the result is too large"),
    ("429", "The client is over the rate limit"),
    ("500", "The server failed"),
    ("503", "The server is too busy, is not ready, or cannot read its database"),
    ("504", "The request took over two seconds of database time"),
];

/// A process has one server, so `has_register` is the same at every call.
pub fn respond(request: &HttpRequest, has_register: bool) -> HttpResponse {
    static DOCUMENT: OnceLock<Reply> = OnceLock::new();
    let make = || {
        let body = Bytes::from(json(&document(has_register)));
        Reply::new(body.clone(), JSON, body)
    };
    DOCUMENT.get_or_init(make).respond(request, NO_CACHE)
}

fn document(has_register: bool) -> Value {
    let settings =
        SchemaSettings::draft2020_12().with(|s| s.definitions_path = "/components/schemas".into());
    let mut schemas = Schemas(settings.into_generator());
    let mut paths: Map<_, _> = (ROUTES.iter())
        .map(|&(route, pattern)| {
            let method = if route.is_post() { "post" } else { "get" };
            (pattern.to_owned(), json!({method: operation(route, pattern, &mut schemas)}))
        })
        .collect();
    let mut components = json!({});
    if has_register {
        register::add_paths(&mut paths, &mut schemas);
        components["securitySchemes"] = json!({"key": {"type": "http", "scheme": "bearer"}});
    }
    let mut named = schemas.0.take_definitions(true);
    named.iter_mut().for_each(|(name, schema)| for_generators::rewrite(name, schema));
    components["schemas"] = named.into();
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": env!("CARGO_PKG_NAME"),
            "version": env!("CARGO_PKG_VERSION"),
            "description": "The DTPR taxonomy: releases, categories, elements and icons, and the checking of disclosures.",
            "license": {"name": "MIT", "identifier": "MIT"},
        },
        // Relative to this document, so that it holds under any path prefix.
        "servers": [{"url": "."}],
        "paths": paths,
        "components": components,
    })
}

fn operation(route: Route, pattern: &str, schemas: &mut Schemas) -> Value {
    let operations::Description { tag, summary, content } = operations::describe(route, schemas);
    let error = match route {
        Route::OffsetList | Route::OffsetElement => schemas.of::<offset::Failure>(),
        Route::Mcp => json!({"type": "object"}),
        _ => schemas.of::<Errors>(),
    };
    let mut responses = json!({"200": {"description": "Success", "content": content}});
    match route {
        Route::Mcp => responses["202"] = json!({"description": "A notification was accepted"}),
        Route::Health | Route::Ready | Route::Metrics | Route::Schemas => {}
        _ if route.is_post() => {}
        _ => responses["304"] = json!({"description": "The ETag in If-None-Match is current"}),
    }
    let can_happen = |status: &str| match status {
        _ if route.is_probe() => status == "503" && route != Route::Metrics,
        "403" => route == Route::Mcp,
        "408" | "413" => route.is_post(),
        "400" => pattern.contains('{') || route.is_post(),
        "404" => pattern.contains('{') || route == Route::Mcp,
        "429" => true,
        _ => {
            pattern.contains("{version}")
                || matches!(route, Route::Schemas | Route::ReadFile | Route::WriteFile)
        }
    };
    for (status, description) in ERRORS.into_iter().filter(|(status, _)| can_happen(status)) {
        responses[status] =
            json!({"description": description, "content": {"application/json": {"schema": error}}});
    }
    let mut operation = json!({
        "operationId": format!("{route:?}"),
        "tags": [tag],
        "summary": summary,
        "parameters": parameters::of(route, pattern),
        "responses": responses,
    });
    if let Some(body) = operations::request_body(route, schemas) {
        operation["requestBody"] = json!({"required": true, "content": {"application/json": body}});
    }
    operation
}
