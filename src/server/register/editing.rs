//! The routes by which staff read, save, publish, confirm and retire one disclosure.

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use actix_web::web::{Data, Path, ReqData};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use super::conditional::{if_match, quoted, success_with_etag};
use super::workers::RegisterWorkers;
use crate::disclosure::file::DisclosureFile;
use crate::disclosure::{Conflict, Document, Finding, Verdict};
use crate::model::{Code, Fault, Result, absent_not_null};
use crate::paging::Params;
use crate::register::{Draft, Edit, Holder, Merged, Notes, Precondition, Publication, Role};
use crate::server::endpoint::{Endpoint, JSON};
use crate::server::extract::{Body, refusal};
use crate::server::openapi::parameters::{header, text};
use crate::server::openapi::schemas::{Schemas, any_object};
use crate::server::reply::{Success, success, uncached_json};

pub fn endpoints() -> Vec<Endpoint> {
    let example = json!({"title": [{"locale": "en", "value": "Door counter"}], "schema_version": "demo@2026-01-15"});
    vec![
        Endpoint::new("GetDraft", "GET /api/register/drafts/{id}", read)
            .summary("Get a draft and its verdict")
            .role(Role::Editor)
            .json::<Success<CheckedReply>>(),
        Endpoint::new("SaveDraft", "PUT /api/register/drafts/{id}", save)
            .summary("Save a draft, which need not be valid")
            .details(
                "The body is JSON or YAML of up to 1 MiB, and is read as a file is, so times may have \
                 other forms than `validate` accepts. Its `id` must be the one in the URL, and has up \
                 to 200 characters.",
            )
            .role(Role::Editor)
            .parameters([
                if_match(),
                header("If-None-Match", "`*` saves it only if the id is new to the register."),
            ])
            .body(any_object, example)
            .json::<Success<CheckedReply>>()
            .also_statuses(&[412, 428]),
        Endpoint::new("MergeDraft", "POST /api/register/drafts/{id}/merge", merge)
            .summary("Save a change to a draft that someone else has changed too")
            .role(Role::Editor)
            .parameters([text("locale", "The language of the conflicts' subjects.")])
            .body(Schemas::of::<Edit>, json!({"base": {}, "datachain": {"status": "planned"}}))
            .json::<Success<MergeReply>>(),
        Endpoint::new("DeleteDraft", "DELETE /api/register/drafts/{id}", delete)
            .summary("Delete a draft")
            .role(Role::Editor)
            .parameters([if_match()])
            .json::<Success<()>>()
            .also_statuses(&[412, 428]),
        Endpoint::new("Publish", "POST /api/register/drafts/{id}/publish", publish)
            .summary("Publish a draft as the next revision")
            .details(
                "The draft is then gone. `created_at` becomes the time of the first revision, and \
                 `updated_at` now. If the draft says the same as the latest revision, nothing is \
                 added, and the reply is that revision. A damaged draft is a 409.",
            )
            .role(Role::Publisher)
            .parameters([if_match()])
            .json::<Success<Publication>>()
            .reply(422, JSON, Schemas::of::<NotReady>)
            .also_statuses(&[409, 412, 428]),
        Endpoint::new("Retire", "POST /api/register/disclosures/{id}/retire", retire)
            .summary("Publish that a system is no longer in use")
            .details(
                "It publishes the latest revision again with the status `retired`, and leaves any \
                 draft as it is. `If-Match` is optional, and takes the `etag` of the entry.",
            )
            .role(Role::Publisher)
            .parameters([if_match()])
            .json::<Success<Publication>>()
            .also_statuses(&[412]),
        Endpoint::new("Confirm", "POST /api/register/disclosures/{id}/confirm", confirm)
            .summary("Publish that a disclosure was checked, and is still true")
            .details(
                "It publishes the latest revision again with `reviewed_at` as now. `updated_at` and \
                 any draft stay as they are. Later revisions keep that `reviewed_at`, whatever their \
                 draft says. `If-Match` is optional, and takes the `etag` of the entry.",
            )
            .role(Role::Publisher)
            .parameters([if_match()])
            .json::<Success<Publication>>()
            .also_statuses(&[412]),
    ]
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
struct CheckedReply {
    datachain: Document,
    verdict: Verdict,
    /// The same as the header, which a proxy may change.
    etag: String,
    saved_at: String,
    /// The name of the key that saved it.
    #[serde(skip_serializing_if = "Option::is_none")]
    saved_by: Option<String>,
    /// The cells of its row in a sheet that were not matched, by their headers. They are never public.
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<Notes>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
struct MergeReply {
    /// Both sets of changes. In each conflict it has the sender's value, which is not stored.
    datachain: Document,
    /// Of what is stored.
    etag: String,
    /// False if the result is the same as the latest revision, and no draft was there.
    has_draft: bool,
    /// In each, `ours` is the sender's value and `theirs` the stored one.
    conflicts: Vec<Conflict>,
    /// If there is a conflict, the `base` to send with a further change to `datachain`.
    #[serde(skip_serializing_if = "Option::is_none")]
    base: Option<Document>,
    /// The same, for a further change to the version that was sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    base_of_sent: Option<Document>,
}

/// Why a draft was not published.
#[derive(Serialize, JsonSchema)]
struct NotReady {
    #[schemars(extend("const" = false))]
    ok: bool,
    errors: Vec<Fault>,
    verdict: Verdict,
}

async fn read(workers: Data<RegisterWorkers>, id: Path<String>) -> Result<HttpResponse> {
    let draft = workers.read(move |register| register.draft(&id)).await?;
    Ok(with_verdict(&workers, draft, &[]).await)
}

async fn save(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    id: Path<String>,
    precondition: Precondition,
    body: Body,
) -> Result<HttpResponse> {
    let saving = workers.write(move |register| {
        let file = DisclosureFile::read(&body.bytes, body.is_yaml).map_err(refusal)?;
        Ok((register.save_draft(&id, file.document, &precondition, &by)?, file.advice))
    });
    let (draft, advice) = saving.await?;
    Ok(with_verdict(&workers, draft, &advice).await)
}

async fn merge(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    id: Path<String>,
    params: Params,
    body: Body<3>,
) -> Result<HttpResponse> {
    let merging = workers.write(move |register| {
        let edit = body.typed("Send JSON with the `base` that you read, and your `datachain`.")?;
        register.merge_draft(&id, edit, &by)
    });
    let Merged { stored, ours, conflicts, bases } = merging.await?;
    let terms = workers.terms(vec![ours.clone(), stored.datachain]).await;
    let (base, base_of_sent) = bases.map(|[base, of_sent]| (base, of_sent)).unzip();
    let conflicts = terms.conflicts(&conflicts, params.get("locale"));
    let reply = MergeReply {
        datachain: ours,
        etag: quoted(&stored.etag),
        has_draft: stored.is_draft,
        conflicts,
        base,
        base_of_sent,
    };
    Ok(uncached_json(&success(reply)))
}

async fn delete(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    id: Path<String>,
    precondition: Precondition,
) -> Result<HttpResponse> {
    workers.write(move |register| register.delete_draft(&id, &precondition, &by)).await?;
    Ok(uncached_json(&success(())))
}

async fn publish(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    id: Path<String>,
    precondition: Precondition,
) -> Result<HttpResponse> {
    let draft = workers.read(move |register| register.draft_as_read(&id, &precondition)).await?;
    let checked = workers.check(draft.datachain).await?;
    let Some(ready) = checked.ready() else { return Ok(not_ready(checked.into_verdict())) };
    let publication = workers.write(move |register| register.publish(ready, draft.etag, &by));
    Ok(uncached_json(&success(publication.await?)))
}

async fn retire(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    id: Path<String>,
    precondition: Precondition,
) -> Result<HttpResponse> {
    let publication = workers.write(move |register| register.retire(&id, &precondition, &by));
    Ok(uncached_json(&success(publication.await?)))
}

async fn confirm(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    id: Path<String>,
    precondition: Precondition,
) -> Result<HttpResponse> {
    let publication = workers.write(move |register| register.confirm(&id, &precondition, &by));
    Ok(uncached_json(&success(publication.await?)))
}

async fn with_verdict(workers: &RegisterWorkers, draft: Draft, advice: &[Finding]) -> HttpResponse {
    let Draft { datachain, etag, saved_at, saved_by, notes } = draft;
    let verdict = workers.verdict(datachain.clone()).await.with_advice(advice);
    let reply = CheckedReply { datachain, verdict, etag: quoted(&etag), saved_at, saved_by, notes };
    success_with_etag(reply, quoted(&etag))
}

fn not_ready(verdict: Verdict) -> HttpResponse {
    let fault = |finding: &Finding| {
        Fault::new(Code::NotReady, &finding.message).at(&finding.path).hint(&finding.fix_hint)
    };
    let errors = verdict.errors.iter().chain(&verdict.checklist).take(20).map(fault).collect();
    let mut response = uncached_json(&NotReady { ok: false, errors, verdict });
    *response.status_mut() = StatusCode::UNPROCESSABLE_ENTITY;
    response
}
