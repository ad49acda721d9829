//! Between a datachain and its file, for clients that have no YAML of their own. Nothing is kept.

use actix_web::dev::Payload;
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::datachain_file::DatachainFile;
use crate::http::reply::{JSON, json, uncached};
use crate::http::request_body;
use crate::http::route_table::Route;
use crate::http::state::State;
use crate::http::styles::v2::success;
use crate::model::{Fault, Outcome};
use crate::release::Syntax;
use crate::release::parts::Problem;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FileFormat {
    Json,
    Yaml,
}

#[derive(Serialize, JsonSchema)]
pub struct ReadFile {
    /// Not yet checked.
    datachain: Map<String, Value>,
    format: FileFormat,
}

#[derive(Deserialize, JsonSchema)]
pub struct WriteFile {
    datachain: Map<String, Value>,
    format: FileFormat,
    /// The text that it was read from. In the same format, its comments and layout stay.
    original: Option<String>,
}

#[derive(Serialize, JsonSchema)]
pub struct WrittenFile {
    text: String,
}

pub async fn respond(
    request: &HttpRequest,
    payload: Payload,
    state: &State,
    route: Route,
) -> Outcome<HttpResponse> {
    let body = request_body::read(request, payload).await?;
    // On a worker for its time limit, and to keep parsing off the threads that serve.
    let reply = state.workers.read(move |_| match route {
        Route::ReadFile => read(&body).map(|file| json(&success(file))),
        _ => write(&body).map(|file| json(&success(file))),
    });
    Ok(uncached(JSON, reply.await?))
}

pub(super) fn refusal(problem: Problem) -> Fault {
    Fault::bad_request(problem.message).hint(problem.fix_hint)
}

fn format_of(file: &DatachainFile) -> FileFormat {
    if file.syntax == Syntax::Json { FileFormat::Json } else { FileFormat::Yaml }
}

fn read(body: &[u8]) -> Outcome<ReadFile> {
    let file = DatachainFile::read(body, false).map_err(refusal)?;
    match (format_of(&file), file.document) {
        (format, Value::Object(datachain)) => Ok(ReadFile { datachain, format }),
        _ => Err(Fault::bad_request("This is not a datachain.")
            .hint("Send a JSON object or a YAML map.")),
    }
}

fn write(body: &[u8]) -> Outcome<WrittenFile> {
    let WriteFile { datachain, format, original } =
        serde_json::from_slice(body).map_err(|error| {
            Fault::bad_request(format!("The body is not as expected: {error}."))
                .hint("Send JSON with `datachain` and `format`.")
        })?;
    let original = original.and_then(|text| DatachainFile::read(text.as_bytes(), false).ok());
    let datachain = Value::Object(datachain);
    let text = match (original.filter(|file| format_of(file) == format), format) {
        (Some(file), _) => file.changed_to(&datachain).map_err(Fault::internal)?,
        (None, FileFormat::Json) => format!("{datachain:#}\n"),
        (None, FileFormat::Yaml) => serde_saphyr::to_string(&datachain).map_err(Fault::internal)?,
    };
    Ok(WrittenFile { text })
}
