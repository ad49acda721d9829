//! The route that previews and imports a sheet.

use std::sync::Arc;

use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse};
use base64::prelude::{BASE64_STANDARD, Engine};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::server::RegisterServer;
use super::staff::typed_body;
use crate::catalog::Workers;
use crate::model::{Fault, Result};
use crate::register::{Holder, Matching, Register, Sheet, Storing};
use crate::server::reply::uncached_json;
use crate::server::request_body;
use crate::server::styles::v2::success;
use crate::sqlite::executor::Place;

/// In base64, this holds a file of 12 MB. The command takes larger ones.
const MEBIBYTES: u32 = 16;

#[derive(Deserialize, JsonSchema)]
pub struct SheetRequest {
    /// A CSV or .xlsx file, in base64.
    file: String,
    #[serde(flatten)]
    matching: Matching,
    /// Tell what would happen, and store nothing. A sheet's faults then come as `problems`.
    #[serde(default)]
    dry_run: bool,
}

#[derive(Serialize)]
struct Refused {
    ok: bool,
    errors: Vec<Fault>,
}

/// Only storing the drafts takes the writer's turn.
pub async fn respond(
    request: &HttpRequest,
    body: Payload,
    catalog: &Workers,
    server: &RegisterServer,
    by: Holder,
) -> Result<HttpResponse> {
    let body = request_body::read_up_to(request, body, MEBIBYTES).await?;
    let reading = server.prepare_sheet(move |_| {
        let SheetRequest { file, matching, dry_run } = typed_body(&body)?;
        let bytes = BASE64_STANDARD.decode(file).map_err(|_| {
            Fault::bad_request("`file` is not base64.").hint("Encode the file's bytes.").at("file")
        })?;
        Ok((Arc::new(Sheet::read(&bytes, matching)?), dry_run))
    });
    let (sheet, dry_run) = reading.await?;
    let shared = sheet.clone();
    let releases = catalog.read_from(Place::Front, move |session| shared.releases(session)).await?;
    let conversion = server.prepare_sheet(move |_| Ok(sheet.convert(&releases))).await?;
    let import = move |register: &Register| {
        register.import_sheet(conversion, &Storing { by: Some(&by), dry_run, force: false })
    };
    let report =
        if dry_run { server.prepare_sheet(import).await? } else { server.write(import).await? };
    if dry_run || report.problems.is_empty() {
        return Ok(uncached_json(&success(report)));
    }
    let mut response = uncached_json(&Refused { ok: false, errors: report.problems });
    *response.status_mut() = StatusCode::BAD_REQUEST;
    Ok(response)
}
