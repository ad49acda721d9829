//! Reads the disclosure in a request's body, and works on it beside the release that the path names.

use actix_web::http::header::{self, HeaderValue};
use actix_web::web::{Data, Path};
use actix_web::{Handler, HttpResponse};
use serde::Serialize;
use serde_json::{Value, json};

use crate::catalog::Reader;
use crate::disclosure::file::DisclosureFile;
use crate::disclosure::{Datachain, Finding, ResolvedDatachain};
use crate::formats::{Syntax, decode, parse};
use crate::model::{Fault, Result, VersionRef};
use crate::paging::Params;
use crate::server::extract::{Body, refusal};
use crate::server::openapi::schemas::Schemas;
use crate::server::reply::{self, CONTENT_HASH, INERT, JSON, bounded, header_value, uncached};
use crate::server::state::State;

type Work = fn(&Reader<'_>, &Params, &Body) -> Result<Answer>;
type Extracted = (Data<State>, Path<String>, Params, Body);

pub struct Answer {
    pub media_type: HeaderValue,
    /// It has only letters, digits and `-_.`, whatever the disclosure's id is.
    pub file_name: Option<String>,
    pub content: Vec<u8>,
}

impl Answer {
    pub fn json(value: &impl Serialize) -> Self {
        Self { media_type: JSON, file_name: None, content: reply::json(value) }
    }
}

/// A handler that runs `work` on a database thread.
pub fn on_release(work: Work) -> impl Handler<Extracted, Output = Result<HttpResponse>> {
    move |state, version, params, body| answer(work, state, version, params, body)
}

async fn answer(
    work: Work,
    state: Data<State>,
    version: Path<String>,
    params: Params,
    body: Body,
) -> Result<HttpResponse> {
    let version = VersionRef::parse(&version)?;
    let answering = state.workers.read(move |session| {
        let reader = session.open(&version)?;
        Ok((work(&reader, &params, &body)?, reader.release.row.content_hash.clone()))
    });
    let (Answer { media_type, file_name, content }, hash) = answering.await?;
    let mut response = uncached(media_type, bounded(content)?);
    let headers = response.headers_mut();
    if let Some(name) = file_name {
        headers.insert(
            header::CONTENT_DISPOSITION,
            header_value(format!("inline; filename=\"{name}\"")),
        );
    }
    headers.insert(CONTENT_HASH, header_value(hash));
    headers.insert(header::CONTENT_SECURITY_POLICY, INERT);
    Ok(response)
}

/// The disclosure in a body, and advice about how it is written. JSON is taken as it is, because clients
/// of the public server must get the verdicts that it gives. Anything else is read as a file is.
pub fn document(body: &Body) -> Result<(Value, Vec<Finding>)> {
    if let Ok(json) = body.json() {
        return Ok((json, Vec::new()));
    }
    match DisclosureFile::read(&body.bytes, body.is_yaml).map_err(refusal)? {
        // Nearly any text is YAML, so only a map counts.
        file if file.document.is_object() => Ok((file.document, file.advice)),
        _ => Err(Fault::bad_request("This is neither JSON nor a YAML map.")
            .hint("Send the datachain as JSON or YAML.")),
    }
}

/// The same for the routes that the public server has too. There, the last of two equal keys counts.
pub fn document_with_repeated_keys(body: &Body) -> Result<(Value, Vec<Finding>)> {
    let text = decode(&body.bytes).unwrap_or_default();
    let repeated = match parse(&text, Syntax::Json) {
        Ok(json) => return Ok((json, Vec::new())),
        Err(problem) => problem,
    };
    let Ok(json) = serde_json::from_str(&text) else { return document(body) };
    let message = format!("{} Only its last value is read.", repeated.message);
    Ok((json, vec![Finding::advice("REPEATED_KEY", "instance".into(), message, repeated.fix_hint)]))
}

pub fn plain_or_resolved(schemas: &mut Schemas) -> Value {
    json!({"anyOf": [schemas.of::<ResolvedDatachain>(), schemas.of::<Datachain>()]})
}

pub fn example() -> Value {
    json!({
        "id": "library-door-counter",
        "schema_version": "demo@2026-01-15",
        "created_at": "2026-09-01T10:00:00Z",
        "elements": [{"element_id": "crowd_management"}],
    })
}
