//! The staff's lists, and all that they need to know of one entry.

use actix_web::HttpResponse;
use actix_web::web::{Data, Path};
use schemars::JsonSchema;
use serde::Serialize;

use super::conditional::success_with_etag;
use super::public_api::paging;
use super::verdicts::unchecked;
use super::workers::RegisterWorkers;
use crate::catalog::CheckedDraft;
use crate::model::Result;
use crate::paging::Params;
use crate::register::{Entry, EntryList, EntryMeta, EntryRequest, Review, Role};
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{flag, one_of, text};
use crate::server::reply::{Success, success, uncached_json};

pub fn endpoints() -> Vec<Endpoint> {
    let whole = || flag("whole", "Give each draft's `datachain` and `notes` too.");
    let state = "Only those that have a draft, are published, or are behind the newest release.";
    vec![
        Endpoint::new("ListEntries", "GET /api/register/entries", list_entries)
            .summary("List all that is a draft or is published")
            .role(Role::Editor)
            .parameters(paging())
            .parameters([one_of("state", state, &["draft", "published", "behind"]), whole()])
            .json::<Success<Entries>>(),
        Endpoint::new("GetEntry", "GET /api/register/entries/{id}", review)
            .summary("Get a draft or a disclosure, and how the two differ")
            .role(Role::Editor)
            .parameters([text("locale", "The language of the page and the differences.")])
            .json::<Success<Review>>(),
        Endpoint::new("ListDrafts", "GET /api/register/drafts", list_drafts)
            .summary("List the drafts, and what each still lacks")
            .role(Role::Editor)
            .parameters(paging())
            .parameters([whole()])
            .json::<Success<Drafts>>(),
    ]
}

#[derive(Serialize, JsonSchema)]
struct Entries {
    entries: Vec<Entry>,
    meta: EntryMeta,
}

#[derive(Serialize, JsonSchema)]
struct Drafts {
    drafts: Vec<Entry>,
    meta: EntryMeta,
}

async fn list_entries(workers: Data<RegisterWorkers>, params: Params) -> Result<HttpResponse> {
    let EntryList { entries, meta } = checked_list(&workers, &params, false).await?;
    Ok(uncached_json(&success(Entries { entries, meta })))
}

async fn list_drafts(workers: Data<RegisterWorkers>, params: Params) -> Result<HttpResponse> {
    let EntryList { entries: drafts, meta } = checked_list(&workers, &params, true).await?;
    Ok(uncached_json(&success(Drafts { drafts, meta })))
}

async fn checked_list(
    workers: &RegisterWorkers,
    params: &Params,
    only_drafts: bool,
) -> Result<EntryList> {
    let request = EntryRequest::parse(params, only_drafts)?;
    let is_whole = params.flag("whole")?;
    let defaults = workers.defaults().await;
    let mut list = workers.read(move |register| register.entries(&request, &defaults)).await?;
    for entry in &mut list.entries {
        if let Some(draft) = entry.datachain.clone() {
            entry.set_verdict(workers.verdict(draft).await);
        }
        if !is_whole {
            (entry.datachain, entry.notes) = (None, None);
        }
    }
    Ok(list)
}

async fn review(
    workers: Data<RegisterWorkers>,
    id: Path<String>,
    params: Params,
) -> Result<HttpResponse> {
    let stored = workers.read(move |register| register.stored(&id)).await?;
    let document = stored.datachain();
    let upgrade_to =
        workers.defaults().await.upgrade_of(document.schema_version()).map(String::from);
    let terms = workers.terms(vec![document.clone()]).await;
    let checked = workers.check(document).await;
    let checked = checked.unwrap_or_else(|fault| CheckedDraft::refused(unchecked(&fault)));
    let mut review = workers
        .read(move |register| register.review(stored, checked, terms, params.get("locale")))
        .await?;
    review.upgrade_to = upgrade_to;
    let etag = review.etag.clone();
    Ok(success_with_etag(review, etag))
}
