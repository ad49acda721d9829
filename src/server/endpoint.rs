//! An endpoint is declared once, beside its handler. Actix's route, the check of the key, the entry in
//! the OpenAPI document and the metrics' label are all made from that declaration.

use actix_web::http::Method;
use actix_web::{FromRequest, Handler, Responder, Route, guard, web};
use schemars::JsonSchema;
use serde_json::{Value, json};

use super::errors::Errors;
use super::openapi::schemas::Schemas;
use crate::register::Role;

pub const JSON: &str = "application/json";

/// Gives a schema, and adds to `Schemas` the named ones that it refers to.
pub type Describe = Box<dyn Fn(&mut Schemas) -> Value>;

pub struct Endpoint {
    /// The operation's id in OpenAPI. Generated clients name their methods after it, so it never changes.
    pub id: &'static str,
    pub summary: &'static str,
    /// What a caller must know beyond that. `/docs` shows it, and the manual does not repeat it.
    pub details: &'static str,
    pub method: Method,
    pub path: &'static str,
    pub route: Route,
    /// The lowest role that may call it. Without one, it needs no key.
    pub role: Option<Role>,
    /// The operator's own tools ask it, so it is free of the rate limit.
    pub is_probe: bool,
    pub parameters: Vec<Value>,
    /// Its schema, and an example or null.
    pub body: Option<(Describe, Value)>,
    /// Each with its status and media type.
    pub replies: Vec<(u16, &'static str, Describe)>,
    /// The statuses that it can give besides those in `replies`.
    pub statuses: Vec<u16>,
    /// The schema of its errors.
    pub failure: fn(&mut Schemas) -> Value,
}

impl Endpoint {
    /// `route` is a method and a path, such as `GET /things/{id}`. A GET also answers HEAD.
    pub fn new<Arguments: FromRequest + 'static>(
        id: &'static str,
        route: &'static str,
        handler: impl Handler<Arguments, Output: Responder + 'static>,
    ) -> Self {
        Self::with_route(id, route, web::to(handler))
    }

    fn with_route(id: &'static str, method_and_path: &'static str, route: Route) -> Self {
        let (method, path) =
            method_and_path.split_once(' ').expect("a route has a method and a path");
        let method: Method = method.parse().expect("a route begins with a method");
        let mut statuses = vec![400, 404, 429, 500, 503, 504];
        let route = if method == Method::GET {
            route.guard(guard::Any(guard::Get()).or(guard::Head()))
        } else {
            statuses.extend([408, 413]);
            route.method(method.clone())
        };
        Self {
            id,
            summary: "",
            details: "",
            method,
            path,
            route,
            role: None,
            is_probe: false,
            parameters: Vec::new(),
            body: None,
            replies: Vec::new(),
            statuses,
            failure: Schemas::of::<Errors>,
        }
    }

    pub fn summary(self, summary: &'static str) -> Self {
        Self { summary, ..self }
    }

    pub fn details(self, details: &'static str) -> Self {
        Self { details, ..self }
    }

    pub fn role(mut self, role: Role) -> Self {
        self.statuses.push(401);
        self.statuses.extend((role == Role::Publisher).then_some(403));
        self.statuses.extend((self.method != Method::GET).then_some(507));
        Self { role: Some(role), ..self }
    }

    pub fn probe(self) -> Self {
        Self { is_probe: true, ..self }
    }

    pub fn parameters(mut self, parameters: impl IntoIterator<Item = Value>) -> Self {
        self.parameters.extend(parameters);
        self
    }

    pub fn body(self, schema: fn(&mut Schemas) -> Value, example: Value) -> Self {
        Self { body: Some((Box::new(schema), example)), ..self }
    }

    pub fn reply(
        mut self,
        status: u16,
        media_type: &'static str,
        schema: fn(&mut Schemas) -> Value,
    ) -> Self {
        self.replies.push((status, media_type, Box::new(schema)));
        self
    }

    pub fn text(self, media_type: &'static str) -> Self {
        self.reply(200, media_type, |_| json!({"type": "string"}))
    }

    /// Its reply is a `T`, whose schema is named after the endpoint.
    pub fn json<T: JsonSchema>(self) -> Self {
        self.json_with(Schemas::inline::<T>)
    }

    pub fn json_with(mut self, schema: fn(&mut Schemas) -> Value) -> Self {
        let name = format!("{}Reply", self.id);
        let named = move |schemas: &mut Schemas| {
            let schema = schema(schemas);
            schemas.named(&name, schema)
        };
        self.replies.push((200, JSON, Box::new(named)));
        self
    }

    pub fn also_statuses(mut self, statuses: &[u16]) -> Self {
        self.statuses.extend(statuses);
        self
    }

    pub fn only_statuses(self, statuses: &[u16]) -> Self {
        Self { statuses: statuses.into(), ..self }
    }

    pub fn failure(self, failure: fn(&mut Schemas) -> Value) -> Self {
        Self { failure, ..self }
    }
}
