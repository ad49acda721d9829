//! The routes that check, resolve or upgrade a disclosure.

use serde_json::{Value, json};

use super::posted::{
    Answer, document, document_with_repeated_keys, example, on_release, plain_or_resolved,
};
use crate::catalog::{Reader, UpgradeOptions};
use crate::disclosure::{Datachain, ResolvedDatachain, Upgrade};
use crate::model::Result;
use crate::paging::Params;
use crate::server::endpoint::{Endpoint, JSON};
use crate::server::extract::Body;
use crate::server::openapi::parameters::{flag, text};
use crate::server::openapi::schemas::Schemas;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new("Validate", "POST /api/v2/schemas/{version}/validate", on_release(validate))
            .summary("Check a datachain against a release")
            .body(Schemas::of::<Datachain>, example())
            .reply(200, JSON, verdict),
        Endpoint::new("Resolve", "POST /api/v2/schemas/{version}/resolve", on_release(resolve))
            .summary("Add a snapshot of what a valid datachain uses")
            .details(
                "The snapshot has the type, the placed elements, and the used or required categories. \
                 Defaults are filled in, and `schema_version` becomes the URL's release. A result \
                 over 512 KiB is a 413.",
            )
            .body(Schemas::of::<Datachain>, example())
            .json_with(|schemas| json!({"oneOf": [schemas.of::<ResolvedDatachain>(), schemas.verdict(false)]})),
        Endpoint::new("ValidateResolved", "POST /api/v2/schemas/{version}/validate_resolved", on_release(validate_resolved))
            .summary("Check a resolved datachain and its snapshot")
            .details(
                "It is judged by its own snapshot and `suggested_elements`.",
            )
            .body(Schemas::of::<ResolvedDatachain>, Value::Null)
            .reply(200, JSON, verdict),
        Endpoint::new("Upgrade", "POST /api/v2/schemas/{version}/upgrade", on_release(upgrade))
            .summary("Move a datachain to this release, and list what a person must settle")
            .parameters([
                text("rename", "A comma list of `OLD=NEW`, for ids that the release lacks."),
                flag("accept_renames", "Apply every rename that the diff lists."),
                text("locale", "The language of questions and titles. The default is `en`."),
            ])
            .body(plain_or_resolved, example())
            .reply(200, JSON, Schemas::of::<Upgrade>),
    ]
}

fn verdict(schemas: &mut Schemas) -> Value {
    let either = json!({"oneOf": [schemas.verdict(true), schemas.verdict(false)]});
    schemas.named("Verdict", either)
}

fn validate(reader: &Reader<'_>, _: &Params, body: &Body) -> Result<Answer> {
    let (document, advice) = document_with_repeated_keys(body)?;
    Ok(Answer::json(&reader.validate(document)?.with_advice(&advice)))
}

fn resolve(reader: &Reader<'_>, _: &Params, body: &Body) -> Result<Answer> {
    let resolved = reader.resolve(document_with_repeated_keys(body)?.0)?;
    Ok(resolved.map_or_else(|verdict| Answer::json(&verdict), |resolved| Answer::json(&resolved)))
}

fn validate_resolved(reader: &Reader<'_>, _: &Params, body: &Body) -> Result<Answer> {
    let (document, advice) = document_with_repeated_keys(body)?;
    Ok(Answer::json(&reader.session.validate_resolved(document)?.with_advice(&advice)))
}

fn upgrade(reader: &Reader<'_>, params: &Params, body: &Body) -> Result<Answer> {
    let (document, _) = document(body)?;
    let options = UpgradeOptions {
        renames: UpgradeOptions::parse_renames(params.list("rename"))?,
        accept_renames: params.flag("accept_renames")?,
        locale: params.get("locale").map(Into::into),
    };
    Ok(Answer::json(&reader.upgrade(document, &options)?))
}
