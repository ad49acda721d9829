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
use crate::disclosure::SystemStatus;
use crate::model::Result;
use crate::paging::Params;
use crate::register::{Entry, EntryList, EntryMeta, EntryRequest, Review, Role};
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{flag, one_of, text};
use crate::server::reply::{Success, success, uncached_json};

pub fn endpoints() -> Vec<Endpoint> {
    let state = "Only those that have a draft, are published, are behind the newest release, or are due to be checked.";
    let list_parameters = || {
        paging().into_iter().chain([
            text("organization", "Only those with an accountable organization of this name."),
            one_of(
                "status",
                "That of the draft, or else of the latest revision.",
                &SystemStatus::ALL.map(SystemStatus::name),
            ),
            one_of(
                "sort",
                "The default is the order of ids.",
                &["title", "-title", "updated_at", "-updated_at"],
            ),
            text("locale", "The language of the order of titles, and of the organizations' names."),
            one_of("facets", "Count the matches by organization.", &["organization"]),
            flag("whole", "Give each draft's `datachain` and `notes` too."),
        ])
    };
    vec![
        Endpoint::new("ListEntries", "GET /api/register/entries", list_entries)
            .summary("List all that is a draft or is published")
            .details(
                "Each word of `query` must begin a word of the draft or of the latest revision, or be \
                 a part of the title or the id. `organization` also looks at both, and knows an \
                 organization in a draft by DTPR's usual elements and roles. A disclosure is due if \
                 it is not retired, and its `updated_at` and `reviewed_at` are both over \
                 `review_months` ago. A `locale` that the register lacks counts as English.",
            )
            .role(Role::Editor)
            .parameters(list_parameters())
            .parameters([one_of("state", state, &["draft", "published", "behind", "due"])])
            .json::<Success<Entries>>(),
        Endpoint::new("GetEntry", "GET /api/register/entries/{id}", review)
            .summary("Get a draft or a disclosure, and how the two differ")
            .details(
                "It gives the draft, or else the latest revision. `changes_sign` says whether the \
                 draft would change the sign, or without a draft whether the last change did.",
            )
            .role(Role::Editor)
            .parameters([
                text("locale", "The language of the page and the differences."),
                flag("brief", "Leave out the page and the sign."),
            ])
            .json::<Success<Review>>(),
        Endpoint::new("ListDrafts", "GET /api/register/drafts", list_drafts)
            .summary("List the drafts, and what each still lacks")
            .role(Role::Editor)
            .parameters(list_parameters())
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
    let is_brief = params.flag("brief")?;
    let stored = workers.read(move |register| register.stored(&id)).await?;
    let document = stored.datachain();
    let upgrade_to =
        workers.defaults().await.upgrade_of(document.schema_version()).map(String::from);
    let terms = workers.terms(vec![document.clone()]).await;
    let checked = workers.check(document).await;
    let checked = checked.unwrap_or_else(|fault| CheckedDraft::refused(unchecked(&fault)));
    let mut review = workers
        .read(move |register| {
            register.review(stored, checked, terms, params.get("locale"), is_brief)
        })
        .await?;
    review.upgrade_to = upgrade_to;
    let etag = review.etag.clone();
    Ok(success_with_etag(review, etag))
}
