//! `limit` and `offset`, in an envelope of `success`, `data` and `meta`.

use schemars::JsonSchema;
use serde::Serialize;

use super::common::{self, LARGEST_OFFSET};
use crate::catalog::{HasMore, Page};
use crate::model::{Code, Fault, Result};
use crate::paging::{ListRequest, Params, Start};
use crate::server::reply::{Next, splice};

pub const DEFAULT_LIMIT: u64 = 25;

#[derive(Serialize, JsonSchema)]
pub struct OffsetList {
    #[schemars(extend("const" = true))]
    success: bool,
    meta: OffsetMeta,
}

#[derive(Serialize, JsonSchema)]
struct OffsetMeta {
    total: u64,
    limit: usize,
    offset: u64,
}

#[derive(Serialize, JsonSchema)]
pub struct OffsetElement {
    #[schemars(extend("const" = true))]
    success: bool,
    meta: serde_json::Map<String, serde_json::Value>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "OffsetFailure")]
pub struct Failure {
    #[schemars(extend("const" = false))]
    success: bool,
    /// Always null. It is declared as an object, as generators fail on the bare type `null`.
    #[schemars(with = "Option<serde_json::Map<String, serde_json::Value>>")]
    data: (),
    error: OffsetError,
}

#[derive(Serialize, JsonSchema)]
struct OffsetError {
    /// `VALIDATION_ERROR`, or a v2 code in capitals.
    code: String,
    message: String,
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        let code = match fault.code {
            Code::BadRequest => "VALIDATION_ERROR".into(),
            other => serde_json::json!(other).as_str().unwrap_or_default().to_ascii_uppercase(),
        };
        let message = Fault { cause: None, ..fault }.to_string();
        Self { success: false, data: (), error: OffsetError { code, message } }
    }
}

pub fn parse(params: &Params) -> Result<ListRequest> {
    if params.get("sort").is_some() {
        return Err(Fault::bad_request("`sort` is not allowed: this style's order is fixed.")
            .hint("Leave it out, or use the pages style."));
    }
    let start = Start::Offset(params.integer("offset", 0..=LARGEST_OFFSET)?.unwrap_or(0));
    common::request(params, "query", start, common::page_size(params, "limit", DEFAULT_LIMIT)?)
}

pub fn wrap(request: &ListRequest, page: Page<HasMore>) -> (Vec<u8>, Option<Next>) {
    let (limit, offset) = (request.limit, common::offset_of(request));
    let list = OffsetList { success: true, meta: OffsetMeta { total: page.total, limit, offset } };
    (
        splice(&list, "data", &page.elements),
        common::numbered_next(&page, "offset", offset + limit as u64),
    )
}

pub fn wrap_one(element: &[u8]) -> Vec<u8> {
    splice(&OffsetElement { success: true, meta: Default::default() }, "data", element)
}
