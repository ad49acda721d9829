//! The POST routes: validate, resolve, validate_resolved, upgrade, render and sign.

use actix_web::dev::Payload;
use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse};
use serde_json::Value;

use super::datachain_files::refusal;
use crate::catalog::UpgradeOptions;
use crate::datachain::{SignAddress, sign};
use crate::datachain_file::DatachainFile;
use crate::http::reply::{CONTENT_HASH, HTML, INERT, JSON, SVG, header_value, json, uncached};
use crate::http::request_body;
use crate::http::route_table::{Matched, Route};
use crate::http::state::State;
use crate::model::{Fault, Outcome, VersionRef};
use crate::query::Params;
use crate::release::{Syntax, decode, parse};

pub async fn respond(
    request: &HttpRequest,
    payload: Payload,
    state: &State,
    matched: &Matched<'_>,
) -> Outcome<HttpResponse> {
    let body = request_body::read(request, payload).await?;
    let (route, version) = (matched.route, VersionRef::parse(matched.value(0))?);
    let params = Params::from_query_string(request.query_string());
    let media_type = request.headers().get(header::CONTENT_TYPE).and_then(|it| it.to_str().ok());
    let is_yaml = media_type.is_some_and(|it| it.to_ascii_lowercase().contains("yaml"));
    let answer = state.workers.read(move |session| {
        let reader = session.open(&version)?;
        let document = document(&body, is_yaml)?;
        let (media_type, body) = match route {
            Route::Validate => (JSON, json(&reader.validate(document)?)),
            Route::ValidateResolved => (JSON, json(&session.validate_resolved(document)?)),
            Route::Upgrade => (JSON, json(&reader.upgrade(document, &upgrade_options(&params)?)?)),
            Route::Sign => {
                let address = SignAddress::parse(params.get("url").unwrap_or_default())?;
                let locales: Vec<_> = params.list("locale").map(String::from).collect();
                match reader.disclosure(document)? {
                    Ok((disclosure, _)) => {
                        (SVG, sign(&disclosure, &address, &locales).into_bytes())
                    }
                    Err(verdict) => (JSON, json(&verdict)),
                }
            }
            Route::Resolve => (
                JSON,
                reader.resolve(document)?.map_or_else(|verdict| json(&verdict), |it| json(&it)),
            ),
            _ => match reader.render(document, params.get("locale"))? {
                Ok(page) => (HTML, page.html.into_bytes()),
                Err(verdict) => (JSON, json(&verdict)),
            },
        };
        Ok((media_type, body, reader.release.row.content_hash.clone()))
    });
    let (media_type, body, hash) = answer.await?;
    let mut response = uncached(media_type, body);
    response.headers_mut().insert(CONTENT_HASH, header_value(hash));
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, INERT);
    Ok(response)
}

fn upgrade_options(params: &Params) -> Outcome<UpgradeOptions> {
    Ok(UpgradeOptions {
        renames: UpgradeOptions::parse_renames(params.list("rename"))?,
        accept_renames: params.get("accept_renames") == Some("true"),
        locale: params.get("locale").map(Into::into),
    })
}

/// Bodies are often files, and are read as files are. Nearly any text is YAML, so only a map counts.
fn document(body: &[u8], is_yaml: bool) -> Outcome<Value> {
    if let Ok(Ok(json)) = decode(body).map(|text| parse(&text, Syntax::Json)) {
        return Ok(json);
    }
    match DatachainFile::read(body, is_yaml) {
        Ok(file) if file.document.is_object() => Ok(file.document),
        Ok(_) => Err(Fault::bad_request("This is neither JSON nor a YAML map.")
            .hint("Send the datachain as JSON or YAML.")),
        Err(problem) => Err(refusal(problem)),
    }
}
