//! The routes that preview and import a sheet, and settle what an import has left open.

use std::sync::Arc;

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use actix_web::web::{Data, ReqData};
use base64::prelude::{BASE64_STANDARD, Engine};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::workers::RegisterWorkers;
use crate::model::{Fault, Result};
use crate::paging::Params;
use crate::register::{
    Holder, Matching, Questions, Register, Role, Settlement, Sheet, SheetReport, Storing,
};
use crate::server::endpoint::Endpoint;
use crate::server::errors::Errors;
use crate::server::extract::Body;
use crate::server::openapi::parameters::text;
use crate::server::openapi::schemas::Schemas;
use crate::server::reply::{Success, success, uncached_json};

/// In base64, this holds a file of 12 MB. The command takes larger ones.
const MEBIBYTES: u32 = 16;

pub fn endpoints() -> Vec<Endpoint> {
    let example = json!({"file": "TmFtZQpHYXRlCg==", "columns": [{"target": "title.en", "header": "Name"}], "dry_run": true});
    vec![
        Endpoint::new("ImportSheet", "POST /api/register/import", import)
            .summary("Make drafts from a CSV file or a workbook, or preview that")
            .details(
                "The body has up to 16 MiB, with the `file` in base64. With `dry_run` it only \
                 reports, and gives faults of the whole file as `problems` instead of a 400. Rows \
                 that were set aside are in `unreadable` and `skipped`, and as a file in \
                 `set_aside_csv`.",
            )
            .role(Role::Editor)
            .body(Schemas::of::<SheetRequest>, example)
            .json::<Success<SheetReport>>(),
        Endpoint::new("ListQuestions", "GET /api/register/questions", questions)
            .summary("List what imports of sheets have left to settle")
            .details(
                "It gives the first 500, and their `total`.",
            )
            .role(Role::Editor)
            .parameters([text("locale", "The language of the conflicts' subjects.")])
            .json::<Success<Questions>>(),
        Endpoint::new("SettleQuestion", "POST /api/register/questions/settle", settle)
            .summary("Settle one of those questions")
            .details(
                "`accept` is true for the row's value or for the rename, and false to keep things as \
                 they are. A question that is no longer open is a 409.",
            )
            .role(Role::Editor)
            .body(
                Schemas::of::<Settlement>,
                json!({"source": "systems.csv", "id": "example", "key": "gone", "accept": false}),
            )
            .json::<Success<()>>()
            .also_statuses(&[409]),
    ]
}

#[derive(Deserialize, JsonSchema)]
struct SheetRequest {
    /// A CSV, .xlsx, .xls or .ods file, in base64.
    file: String,
    #[serde(flatten)]
    matching: Matching,
    /// Tell what would happen, and store nothing. A sheet's faults then come as `problems`.
    #[serde(default)]
    dry_run: bool,
}

/// Only storing the drafts takes the writer's turn.
async fn import(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    body: Body<MEBIBYTES>,
) -> Result<HttpResponse> {
    let reading = workers.prepare_sheet(move |register| {
        let SheetRequest { file, matching, dry_run } =
            body.typed("Send JSON with the `file` in base64, and its `columns`.")?;
        let bytes = BASE64_STANDARD.decode(file).map_err(|_| {
            Fault::bad_request("`file` is not base64.").hint("Encode the file's bytes.").at("file")
        })?;
        Ok((Arc::new(Sheet::read(&bytes, matching, &register.sources()?)?), dry_run))
    });
    let (sheet, dry_run) = reading.await?;
    let shared = sheet.clone();
    let releases = workers.read_catalog(move |session| shared.releases(session)).await?;
    let shared = sheet.clone();
    let conversion = workers.prepare_sheet(move |_| Ok(shared.convert(releases))).await?;
    let import = move |register: &Register| {
        let storing = Storing { by: Some(&by), dry_run, force: false };
        let report = register.import_sheet(conversion, &storing)?;
        Ok(SheetReport { set_aside_csv: sheet.set_aside_csv(&report)?, ..report })
    };
    let report =
        if dry_run { workers.prepare_sheet(import).await? } else { workers.write(import).await? };
    if dry_run || report.problems.is_empty() {
        return Ok(uncached_json(&success(report)));
    }
    let mut response = uncached_json(&Errors { ok: false, errors: report.problems });
    *response.status_mut() = StatusCode::BAD_REQUEST;
    Ok(response)
}

async fn questions(workers: Data<RegisterWorkers>, params: Params) -> Result<HttpResponse> {
    let mut questions = workers.read(|register| register.questions(None)).await?;
    let terms = workers.terms(std::mem::take(&mut questions.documents)).await;
    questions.describe(&terms, params.get("locale"));
    Ok(uncached_json(&success(questions)))
}

async fn settle(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    body: Body,
) -> Result<HttpResponse> {
    let settlement =
        body.typed("Send JSON with the question's `source`, `id` and `key`, and `accept`.")?;
    workers.write(move |register| register.settle(settlement, &by)).await?;
    Ok(uncached_json(&success(())))
}
