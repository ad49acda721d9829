//! Puts the endpoints' declarations together as one document.

use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use super::for_generators;
use super::parameters::path;
use super::schemas::Schemas;
use crate::server::endpoint::{Endpoint, JSON};

const STATUSES: [(u16, &str); 20] = [
    (200, "Success"),
    (202, "A notification was accepted"),
    (302, "The page is at another address"),
    (304, "The ETag in If-None-Match is current"),
    (308, "The front page is at `register/`"),
    (400, "A parameter, cursor or body is malformed"),
    (401, "The key is missing, wrong or removed"),
    (403, "The origin is not allowed, or the key's role is too low"),
    (404, "What the address names does not exist"),
    (408, "The body came too slowly"),
    (409, "The state of the register does not allow it"),
    (412, "It has changed since it was read"),
    (413, "The body or the result is too large"),
    (422, "The draft is invalid, or its checklist is not empty"),
    (428, "There is a draft, and the request has no If-Match"),
    (429, "The client is over the rate limit"),
    (500, "The server failed"),
    (503, "The server is too busy, is not ready, or cannot read its database"),
    (504, "The request took over two seconds of database time"),
    (507, "The disk is full, and nothing was changed"),
];

pub fn document(groups: impl Iterator<Item = (&'static str, Vec<Endpoint>)>) -> Value {
    let settings = SchemaSettings::draft2020_12()
        .with(|settings| settings.definitions_path = "/components/schemas".into());
    let mut schemas = Schemas(settings.into_generator());
    let mut document = json!({
        "openapi": "3.1.0",
        "info": {
            "title": env!("CARGO_PKG_NAME"),
            "version": env!("CARGO_PKG_VERSION"),
            "description": "The DTPR taxonomy: releases, categories, elements and icons, and the checking of disclosures.",
            "license": {"name": "MIT", "identifier": "MIT"},
        },
        // Relative to this document, so that it holds under any path prefix.
        "servers": [{"url": "."}],
    });
    for (tag, endpoints) in groups {
        for endpoint in endpoints {
            let method = endpoint.method.as_str().to_ascii_lowercase();
            document["paths"][endpoint.path][method] = operation(tag, &endpoint, &mut schemas);
            if endpoint.role.is_some() {
                document["components"]["securitySchemes"] =
                    json!({"key": {"type": "http", "scheme": "bearer"}});
            }
        }
    }
    let mut named = schemas.0.take_definitions(true);
    named.iter_mut().for_each(|(name, schema)| for_generators::rewrite(name, schema));
    document["components"]["schemas"] = named.into();
    document
}

fn operation(tag: &str, endpoint: &Endpoint, schemas: &mut Schemas) -> Value {
    let mut operation = json!({
        "operationId": endpoint.id,
        "tags": [tag],
        "summary": endpoint.summary,
        "parameters": parameters(endpoint),
        "responses": responses(endpoint, schemas),
    });
    let mut description = endpoint.details.to_owned();
    if let Some(role) = endpoint.role {
        operation["security"] = json!([{"key": []}]);
        description += &format!(" The lowest role that may: `{}`.", role.name());
    }
    if !description.is_empty() {
        operation["description"] = description.trim_start().into();
    }
    if let Some((schema, example)) = &endpoint.body {
        operation["requestBody"] =
            json!({"required": true, "content": {JSON: {"schema": schema(schemas)}}});
        if !example.is_null() {
            operation["requestBody"]["content"][JSON]["example"] = example.clone();
        }
    }
    operation
}

/// `{version}` and `{id}` are in so many paths that they need not be declared.
fn parameters(endpoint: &Endpoint) -> Vec<Value> {
    let usual = [
        (
            "{version}",
            path("version", "A release id, `TYPE@latest` or `TYPE@stable`.", "demo@latest"),
        ),
        ("{id}", path("id", "An id.", "camera")),
    ];
    let used = usual.into_iter().filter(|(name, _)| endpoint.path.contains(name));
    used.map(|(_, parameter)| parameter).chain(endpoint.parameters.iter().cloned()).collect()
}

fn responses(endpoint: &Endpoint, schemas: &mut Schemas) -> Value {
    let mut responses = json!({});
    for (status, description) in STATUSES {
        let mut response = json!({"description": description});
        let is_listed = endpoint.statuses.contains(&status);
        if is_listed && status >= 400 {
            response["content"][JSON]["schema"] = (endpoint.failure)(schemas);
        }
        for (_, media_type, schema) in endpoint.replies.iter().filter(|reply| reply.0 == status) {
            response["content"][media_type]["schema"] = schema(schemas);
        }
        if is_listed || response.get("content").is_some() {
            responses[status.to_string()] = response;
        }
    }
    responses
}
