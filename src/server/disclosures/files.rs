//! The routes that convert between a datachain and its YAML or JSON file, for the form, which has
//! no YAML parser. Nothing is stored.

use actix_web::HttpResponse;
use actix_web::web::Data;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::posted::example;
use crate::disclosure::Finding;
use crate::disclosure::file::{DisclosureFile, is_spreadsheet, new_file, package};
use crate::formats::{Problem, Syntax};
use crate::model::{Code, Fault, Result, absent_not_null};
use crate::server::endpoint::Endpoint;
use crate::server::extract::{Body, refusal};
use crate::server::openapi::schemas::{Schemas, any_object};
use crate::server::reply::{self, JSON, Success, bounded, success, uncached};
use crate::server::state::State;

pub fn endpoints() -> Vec<Endpoint> {
    let endpoints = [
        Endpoint::new("ReadFile", "POST /api/v2/datachains/read", |state, body| {
            convert(state, body, read)
        })
        .summary("Read a datachain's JSON or YAML file")
        .details(
            "The body may also be a package's ZIP. If that has a sign, the reply has its `sign_url`.",
        )
        .body(any_object, example())
        .json::<Success<ReadFile>>(),
        Endpoint::new("WriteFile", "POST /api/v2/datachains/write", |state, body| {
            convert(state, body, write)
        })
        .summary("Write a datachain as a JSON or YAML file")
        .details(
            "`original` is the text that was read, whose comments and layout are kept. A file over 4 \
             MiB is a 413.",
        )
        .body(Schemas::of::<WriteFile>, json!({"datachain": example(), "format": "yaml"}))
        .json::<Success<WrittenFile>>(),
    ];
    endpoints.map(|endpoint| endpoint.only_statuses(&[400, 408, 413, 429, 500, 503, 504])).into()
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum FileFormat {
    Json,
    Yaml,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
struct ReadFile {
    /// Not yet checked.
    datachain: Map<String, Value>,
    format: FileFormat,
    /// About text that YAML has probably cut short.
    advice: Vec<Finding>,
    /// The file's text, to send as `original` when it is written.
    text: String,
    /// Where the sign in a ZIP leads.
    #[serde(skip_serializing_if = "Option::is_none")]
    sign_url: Option<String>,
    /// The languages of the pages in a ZIP.
    #[serde(skip_serializing_if = "Option::is_none")]
    languages: Option<Vec<String>>,
}

#[derive(Deserialize, JsonSchema)]
struct WriteFile {
    datachain: Map<String, Value>,
    format: FileFormat,
    /// The text that it was read from. In the same format, its comments and layout stay.
    original: Option<String>,
}

#[derive(Serialize, JsonSchema)]
struct WrittenFile {
    text: String,
}

/// On a database thread for its time limit, and to keep parsing off the threads that serve.
async fn convert<T: Serialize + 'static>(
    state: Data<State>,
    body: Body,
    work: fn(&Body) -> Result<T>,
) -> Result<HttpResponse> {
    let reply = state.workers.read(move |_| Ok(reply::json(&success(work(&body)?)))).await?;
    Ok(uncached(JSON, bounded(reply)?))
}

fn format_of(file: &DisclosureFile) -> FileFormat {
    if file.syntax == Syntax::Json { FileFormat::Json } else { FileFormat::Yaml }
}

fn read(Body { bytes: body, .. }: &Body) -> Result<ReadFile> {
    let is_package = package::is_zip(body) && !is_spreadsheet(body);
    let unpacked = is_package.then(|| package::source_in(body)).transpose().map_err(refusal)?;
    let file = DisclosureFile::read(unpacked.as_deref().unwrap_or(body), false).map_err(refusal)?;
    let sign_url = is_package.then(|| package::sign_url_in(body)).flatten();
    match (format_of(&file), file.document) {
        (format, Value::Object(datachain)) => {
            let languages = is_package.then(|| package::languages_in(body));
            Ok(ReadFile {
                datachain,
                format,
                advice: file.advice,
                text: file.text,
                sign_url,
                languages,
            })
        }
        _ => Err(Fault::bad_request("This is not a datachain.")
            .hint("Send a JSON object or a YAML map.")),
    }
}

fn write(body: &Body) -> Result<WrittenFile> {
    let WriteFile { datachain, format, original } =
        body.typed("Send JSON with `datachain` and `format`.")?;
    let original = original.and_then(|text| DisclosureFile::read(text.as_bytes(), false).ok());
    let datachain = Value::Object(datachain);
    let text = match (original.filter(|file| format_of(file) == format), format) {
        (Some(file), _) => file.changed_to(&datachain),
        (None, FileFormat::Json) => new_file(&datachain, Syntax::Json),
        (None, FileFormat::Yaml) => new_file(&datachain, Syntax::Yaml),
    };
    let too_large = |problem: Problem| {
        Fault::new(Code::PayloadTooLarge, problem.message).hint(problem.fix_hint)
    };
    Ok(WrittenFile { text: text.map_err(too_large)? })
}
