//! The routes by which staff list, read, save, publish and retire disclosures.

use actix_web::dev::Payload;
use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use super::conditional::{precondition_of, quoted, success_with_etag};
use super::server::RegisterServer;
use super::sheets;
use super::table::Editing;
use crate::catalog::{CheckedDraft, Defaults, Workers};
use crate::disclosure::file::DatachainFile;
use crate::disclosure::{Finding, Verdict};
use crate::model::{Code, Fault, Result, absent_not_null};
use crate::paging::Params;
use crate::register::{Draft, Entry, EntryList, EntryMeta, EntryRequest, Holder, Notes};
use crate::server::reply::uncached_json;
use crate::server::request_body::{self, refusal};
use crate::server::styles::v2::success;
use crate::sqlite::executor::Place;

#[derive(Serialize, JsonSchema)]
pub struct Entries {
    entries: Vec<Entry>,
    meta: EntryMeta,
}

#[derive(Serialize, JsonSchema)]
pub struct Drafts {
    drafts: Vec<Entry>,
    meta: EntryMeta,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct CheckedReply {
    datachain: Value,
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

/// Why a draft was not published.
#[derive(Serialize, JsonSchema)]
pub struct NotReady {
    #[schemars(extend("const" = false))]
    ok: bool,
    errors: Vec<Fault>,
    verdict: Verdict,
}

/// A request whose key has been accepted.
pub struct Call<'a> {
    pub request: &'a HttpRequest,
    pub catalog: &'a Workers,
    pub server: &'a RegisterServer,
    pub path_prefix: String,
    pub holder: Holder,
    /// Empty for a list.
    pub id: String,
}

impl Call<'_> {
    pub async fn respond(&self, route: Editing, body: Payload) -> Result<HttpResponse> {
        let (id, by, precondition) =
            (self.id.clone(), self.holder.clone(), precondition_of(self.request));
        match route {
            Editing::ListEntries => {
                let EntryList { entries, meta } = self.entries(false).await?;
                Ok(uncached_json(&success(Entries { entries, meta })))
            }
            Editing::ListDrafts => {
                let EntryList { entries: drafts, meta } = self.entries(true).await?;
                Ok(uncached_json(&success(Drafts { drafts, meta })))
            }
            Editing::GetEntry => self.review().await,
            Editing::GetDraft => {
                Ok(self.with_verdict(self.server.read(move |it| it.draft(&id)).await?, &[]).await)
            }
            Editing::SaveDraft => {
                let body = request_body::read(self.request, body).await?;
                let media_type = self
                    .request
                    .headers()
                    .get(header::CONTENT_TYPE)
                    .and_then(|it| it.to_str().ok());
                let is_yaml = media_type.is_some_and(|it| it.to_ascii_lowercase().contains("yaml"));
                let saving = self.server.write(move |register| {
                    let file = DatachainFile::read(&body, is_yaml).map_err(refusal)?;
                    Ok((register.save_draft(&id, file.document, &precondition, &by)?, file.advice))
                });
                let (draft, advice) = saving.await?;
                Ok(self.with_verdict(draft, &advice).await)
            }
            Editing::DeleteDraft => {
                self.server.write(move |it| it.delete_draft(&id, &precondition, &by)).await?;
                Ok(uncached_json(&success(())))
            }
            Editing::Publish => {
                let draft =
                    self.server.read(move |it| it.draft_as_read(&id, &precondition)).await?;
                let CheckedDraft { verdict, content } = self.check(draft.datachain).await?;
                let Some(content) = content.filter(|_| verdict.is_ready()) else {
                    return Ok(not_ready(verdict));
                };
                Ok(uncached_json(&success(
                    self.server.write(move |it| it.publish(content, draft.etag, &by)).await?,
                )))
            }
            Editing::ImportSheet => {
                sheets::respond(self.request, body, self.catalog, self.server, by).await
            }
            Editing::Retire => Ok(uncached_json(&success(
                self.server.write(move |it| it.retire(&id, &precondition, &by)).await?,
            ))),
        }
    }

    async fn entries(&self, only_drafts: bool) -> Result<EntryList> {
        let params = Params::from_query_string(self.request.query_string());
        let (request, is_whole) =
            (EntryRequest::parse(&params, only_drafts)?, params.flag("whole")?);
        let defaults = self.defaults().await;
        let mut list = self.server.read(move |it| it.entries(&request, &defaults)).await?;
        for entry in &mut list.entries {
            if let Some(draft) = entry.datachain.clone() {
                entry.set_verdict(self.verdict(draft).await);
            }
            if !is_whole {
                (entry.datachain, entry.notes) = (None, None);
            }
        }
        Ok(list)
    }

    async fn review(&self) -> Result<HttpResponse> {
        let id = self.id.clone();
        let stored = self.server.read(move |it| it.stored(&id)).await?;
        let version = stored.datachain()["schema_version"].as_str().unwrap_or_default();
        let upgrade_to = self.defaults().await.upgrade_of(version).map(String::from);
        let checked = self.check(stored.datachain().clone()).await;
        let checked = checked
            .unwrap_or_else(|fault| CheckedDraft { verdict: unchecked(&fault), content: None });
        let locale =
            Params::from_query_string(self.request.query_string()).get("locale").map(String::from);
        let prefix = self.path_prefix.clone();
        let mut review = self
            .server
            .read(move |it| it.review(stored, checked, locale.as_deref(), &prefix))
            .await?;
        review.upgrade_to = upgrade_to;
        let etag = review.etag.clone();
        Ok(success_with_etag(review, etag))
    }

    async fn with_verdict(&self, draft: Draft, advice: &[Finding]) -> HttpResponse {
        let Draft { datachain, etag, saved_at, saved_by, notes } = draft;
        let verdict = self.verdict(datachain.clone()).await.with_advice(advice);
        success_with_etag(
            CheckedReply { datachain, verdict, etag: quoted(&etag), saved_at, saved_by, notes },
            quoted(&etag),
        )
    }

    /// It cannot fail, because a save that has happened must be reported even if the catalog is gone.
    async fn verdict(&self, draft: Value) -> Verdict {
        let checking = async {
            let has_contact = self.server.read(|it| it.has_contact()).await?;
            self.catalog
                .read_from(Place::Front, move |session| session.draft_verdict(&draft, has_contact))
                .await
        };
        checking.await.unwrap_or_else(|fault| unchecked(&fault))
    }

    async fn check(&self, draft: Value) -> Result<CheckedDraft> {
        let has_contact = self.server.read(|it| it.has_contact()).await?;
        self.catalog
            .read_from(Place::Front, move |session| session.check_draft(&draft, has_contact))
            .await
    }

    /// Without the catalog, nothing is known to be behind.
    async fn defaults(&self) -> Defaults {
        self.catalog.read_from(Place::Front, |session| session.defaults()).await.unwrap_or_default()
    }
}

fn unchecked(fault: &Fault) -> Verdict {
    let message = format!("It could not be checked. {}", fault.message);
    Verdict::unchecked(
        "NOT_CHECKED",
        "instance",
        message,
        fault.fix_hint.as_deref().unwrap_or_default(),
    )
}

fn not_ready(verdict: Verdict) -> HttpResponse {
    let fault =
        |it: &Finding| Fault::new(Code::NotReady, &it.message).at(&it.path).hint(&it.fix_hint);
    let errors = verdict.errors.iter().chain(&verdict.checklist).take(20).map(fault).collect();
    let mut response = uncached_json(&NotReady { ok: false, errors, verdict });
    *response.status_mut() = StatusCode::UNPROCESSABLE_ENTITY;
    response
}
