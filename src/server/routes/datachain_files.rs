//! The routes that convert between a datachain and its YAML or JSON file, for the form, which has
//! no YAML parser. Nothing is stored.

use actix_web::dev::Payload;
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::disclosure::Finding;
use crate::disclosure::file::{DatachainFile, is_spreadsheet, new_file, package};
use crate::formats::{Problem, Syntax};
use crate::model::{Code, Fault, Result, absent_not_null};
use crate::server::reply::{JSON, bounded, json, uncached};
use crate::server::request_body::{self, refusal};
use crate::server::route_table::Route;
use crate::server::state::State;
use crate::server::styles::v2::success;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FileFormat {
    Json,
    Yaml,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct ReadFile {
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
) -> Result<HttpResponse> {
    let body = request_body::read(request, payload).await?;
    // On a worker for its time limit, and to keep parsing off the threads that serve.
    let reply = state.workers.read(move |_| match route {
        Route::ReadFile => read(&body).map(|file| json(&success(file))),
        _ => write(&body).map(|file| json(&success(file))),
    });
    Ok(uncached(JSON, bounded(reply.await?)?))
}

fn format_of(file: &DatachainFile) -> FileFormat {
    if file.syntax == Syntax::Json { FileFormat::Json } else { FileFormat::Yaml }
}

fn read(body: &[u8]) -> Result<ReadFile> {
    let is_package = package::is_zip(body) && !is_spreadsheet(body);
    let unpacked = is_package.then(|| package::source_in(body)).transpose().map_err(refusal)?;
    let file = DatachainFile::read(unpacked.as_deref().unwrap_or(body), false).map_err(refusal)?;
    let sign_url = is_package.then(|| package::sign_url_in(body)).flatten();
    match (format_of(&file), file.document) {
        (format, Value::Object(datachain)) => {
            Ok(ReadFile { datachain, format, advice: file.advice, text: file.text, sign_url })
        }
        _ => Err(Fault::bad_request("This is not a datachain.")
            .hint("Send a JSON object or a YAML map.")),
    }
}

fn write(body: &[u8]) -> Result<WrittenFile> {
    let WriteFile { datachain, format, original } =
        request_body::typed(body, "Send JSON with `datachain` and `format`.")?;
    let original = original.and_then(|text| DatachainFile::read(text.as_bytes(), false).ok());
    let datachain = Value::Object(datachain);
    let text = match (original.filter(|file| format_of(file) == format), format) {
        (Some(file), _) => file.changed_to(&datachain),
        (None, FileFormat::Json) => new_file(&datachain, Syntax::Json),
        (None, FileFormat::Yaml) => new_file(&datachain, Syntax::Yaml),
    };
    let too_large = |it: Problem| Fault::new(Code::PayloadTooLarge, it.message).hint(it.fix_hint);
    Ok(WrittenFile { text: text.map_err(too_large)? })
}
