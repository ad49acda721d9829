//! The POST routes: validate, resolve, validate_resolved, upgrade, render, sign and package.

use actix_web::dev::Payload;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse};
use serde_json::Value;

use super::publishing::publish;
use crate::catalog::UpgradeOptions;
use crate::disclosure::Finding;
use crate::disclosure::file::DatachainFile;
use crate::formats::{Syntax, decode, parse};
use crate::model::{Fault, Result, VersionRef};
use crate::paging::Params;
use crate::server::reply::{CONTENT_HASH, INERT, JSON, bounded, header_value, json, uncached};
use crate::server::request_body::{self, refusal};
use crate::server::route_table::{Matched, Route};
use crate::server::state::State;

pub async fn respond(
    request: &HttpRequest,
    payload: Payload,
    state: &State,
    matched: &Matched<'_>,
) -> Result<HttpResponse> {
    let body = request_body::read(request, payload).await?;
    let (route, version) = (matched.route, VersionRef::parse(matched.value(0))?);
    let params = Params::from_query_string(request.query_string());
    let media_type = request.headers().get(header::CONTENT_TYPE).and_then(|it| it.to_str().ok());
    let is_yaml = media_type.is_some_and(|it| it.to_ascii_lowercase().contains("yaml"));
    let answer = state.workers.read(move |session| {
        let reader = session.open(&version)?;
        let (document, advice) = document(&body, is_yaml, route)?;
        let mut file_name = None;
        let (media_type, body) = match route {
            Route::Validate => (JSON, json(&reader.validate(document)?.with_advice(&advice))),
            Route::ValidateResolved => {
                (JSON, json(&session.validate_resolved(document)?.with_advice(&advice)))
            }
            Route::Upgrade => (JSON, json(&reader.upgrade(document, &upgrade_options(&params)?)?)),
            Route::Resolve => (
                JSON,
                reader.resolve(document)?.map_or_else(|verdict| json(&verdict), |it| json(&it)),
            ),
            _ => match publish(&reader, route, &params, document, &body)? {
                Ok(file) => {
                    file_name = Some(file.file_name);
                    (file.media_type, file.content)
                }
                Err(verdict) => (JSON, json(&verdict)),
            },
        };
        Ok((media_type, bounded(body)?, file_name, reader.release.row.content_hash.clone()))
    });
    let (media_type, body, file_name, hash) = answer.await?;
    let mut response = uncached(media_type, body);
    // A file's name has only letters, digits and `-_.`, whatever the disclosure's id is.
    if let Some(name) = file_name {
        let disposition = header_value(format!("inline; filename=\"{name}\""));
        response.headers_mut().insert(header::CONTENT_DISPOSITION, disposition);
    }
    response.headers_mut().insert(CONTENT_HASH, header_value(hash));
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, INERT);
    Ok(response)
}

fn upgrade_options(params: &Params) -> Result<UpgradeOptions> {
    Ok(UpgradeOptions {
        renames: UpgradeOptions::parse_renames(params.list("rename"))?,
        accept_renames: params.get("accept_renames") == Some("true"),
        locale: params.get("locale").map(Into::into),
    })
}

/// The datachain in a body, and advice about how it is written. Bodies are often files, and are read
/// as files are. Nearly any text is YAML, so only a map counts.
fn document(body: &[u8], is_yaml: bool, route: Route) -> Result<(Value, Vec<Finding>)> {
    // The public server takes JSON, and its clients must get the verdicts that it gives. So a time
    // must be in UTC, and on the routes that it has, the last of two equal keys counts.
    let text = decode(body).unwrap_or_default();
    match parse(&text, Syntax::Json) {
        Ok(json) => return Ok((json, Vec::new())),
        Err(repeated_key) => {
            if matches!(route, Route::Validate | Route::Resolve | Route::ValidateResolved)
                && let Ok(json) = serde_json::from_str(&text)
            {
                let message = format!("{} Only its last value is read.", repeated_key.message);
                let advice = Finding::advice(
                    "REPEATED_KEY",
                    "instance".into(),
                    message,
                    repeated_key.fix_hint,
                );
                return Ok((json, vec![advice]));
            }
        }
    }
    match DatachainFile::read(body, is_yaml) {
        Ok(file) if file.document.is_object() => Ok((file.document, file.advice)),
        Ok(_) => Err(Fault::bad_request("This is neither JSON nor a YAML map.")
            .hint("Send the datachain as JSON or YAML.")),
        Err(problem) => Err(refusal(problem)),
    }
}
