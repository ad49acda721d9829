//! The JSON routes that need no key: the list of disclosures, one disclosure, and its revisions.

use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::Serialize;

use super::server::RegisterServer;
use super::table::Open;
use crate::model::Result;
use crate::paging::Params;
use crate::register::{ListMeta, ListRequest, Public, PublishedRevision};
use crate::server::reply::{JSON, NO_CACHE, json, splice};
use crate::server::styles::v2::success;

#[derive(Serialize, JsonSchema)]
pub struct DisclosureList {
    meta: ListMeta,
}

#[derive(Serialize, JsonSchema)]
pub struct Revisions {
    id: String,
    /// The oldest comes first.
    revisions: Vec<PublishedRevision>,
    /// True only past 16 MiB. Ask again with `after`, set to the number of the last one.
    has_more: bool,
}

pub async fn respond(
    request: &HttpRequest,
    server: &RegisterServer,
    route: Open,
    id: String,
) -> Result<HttpResponse> {
    let params = Params::from_query_string(request.query_string());
    let body = move |public: &Public<'_>, _: &str| {
        Ok(match route {
            Open::ListDisclosures => {
                let (disclosures, meta) = public.list_json(&ListRequest::parse(&params)?)?;
                splice(&success(DisclosureList { meta }), "disclosures", &disclosures)
            }
            Open::GetDisclosure => json(&success(public.disclosure(&id)?)),
            Open::ListRevisions => {
                let after = params.integer("after", 0..=u32::MAX.into())?.unwrap_or(0);
                let (revisions, has_more) = public.revisions(&id, after as u32)?;
                json(&success(Revisions { id, revisions, has_more }))
            }
        })
    };
    Ok(server
        .public_reply(request, JSON, |_| String::new(), body)
        .await?
        .respond(request, NO_CACHE))
}
