//! What handlers take from a request: its parameters, and its body within the limits of size, time
//! and depth.

use std::future::{Ready, ready};
use std::sync::OnceLock;
use std::time::Duration;

use actix_web::dev::Payload;
use actix_web::http::header;
use actix_web::web::{self, Bytes};
use actix_web::{FromRequest, HttpRequest};
use futures_util::future::LocalBoxFuture;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::metrics::Series;
use crate::disclosure::file::package::is_zip;
use crate::formats::json_check::{Flaw, check_typed};
use crate::formats::{Problem, Syntax, decode, parse};
use crate::model::{Code, Fault, Result};
use crate::paging::Params;

const DEEPEST: usize = 64;
const TIME_FOR_A_MEBIBYTE: Duration = Duration::from_secs(10);

/// The resource that a request's path has matched. Take it as `Data<Matched>`.
pub struct Matched {
    pub pattern: &'static str,
    /// For the header `Allow`.
    pub allowed: String,
    pub is_register: bool,
    /// The metrics of its replies with status 200, which spare most requests a lookup.
    pub successes: OnceLock<Series>,
}

impl FromRequest for Params {
    type Error = Fault;
    type Future = Ready<Result<Self>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(Ok(Self::from_query_string(request.query_string())))
    }
}

#[derive(Clone)]
pub struct Body<const MEBIBYTES: u32 = 1> {
    pub bytes: Bytes,
    /// Whether its media type says so.
    pub is_yaml: bool,
}

impl<const MEBIBYTES: u32> FromRequest for Body<MEBIBYTES> {
    type Error = Fault;
    type Future = LocalBoxFuture<'static, Result<Self>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let media_type =
            request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let is_yaml = media_type.is_some_and(|name| name.to_ascii_lowercase().contains("yaml"));
        let (request, payload) = (request.clone(), payload.take());
        Box::pin(
            async move { Ok(Self { bytes: read(&request, payload, MEBIBYTES).await?, is_yaml }) },
        )
    }
}

impl<const MEBIBYTES: u32> Body<MEBIBYTES> {
    pub fn json(&self) -> Result<Value> {
        decode(&self.bytes).and_then(|text| parse(&text, Syntax::Json)).map_err(refusal)
    }

    /// A field that is null counts as absent. `hint` says what to send instead.
    pub fn typed<T: JsonSchema + DeserializeOwned + 'static>(&self, hint: &str) -> Result<T> {
        let mut json = self.json()?;
        if let Some(fields) = json.as_object_mut() {
            fields.retain(|_, value| !value.is_null());
        }
        let (typed, _) = check_typed(json).map_err(|flaws| {
            let mut fault = Fault::bad_request("The body is not as expected.").hint(hint);
            for Flaw { path, message, hint, .. } in flaws {
                if !path.0.is_empty() {
                    fault.message += &format!(" At `{}`:", path.dotted());
                    fault.path.get_or_insert(path.dotted());
                }
                fault.message += &format!(" {message} {hint}");
            }
            fault
        })?;
        Ok(typed)
    }
}

async fn read(request: &HttpRequest, mut payload: Payload, mebibytes: u32) -> Result<Bytes> {
    let (largest, time) = ((mebibytes as usize) << 20, TIME_FOR_A_MEBIBYTE * mebibytes);
    let too_large = || {
        Fault::new(Code::PayloadTooLarge, format!("The body is over the limit of {mebibytes} MiB."))
            .hint("Send less.")
    };
    let declared = request
        .headers()
        .get(header::CONTENT_LENGTH)
        .and_then(|n| n.to_str().ok()?.parse::<u64>().ok());
    if declared.is_some_and(|length| length > largest as u64) {
        return Err(too_large());
    }
    let payload =
        web::Payload::from_request(request, &mut payload).await.map_err(Fault::internal)?;
    let body = tokio::time::timeout(time, payload.to_bytes_limited(largest))
        .await
        .map_err(|_| {
            Fault::new(
                Code::RequestTimeout,
                format!("The body did not arrive within {} seconds.", time.as_secs()),
            )
            .hint("Send it again.")
        })?
        .map_err(|_| too_large())?
        .map_err(|error| {
            Fault::bad_request(format!("The body cannot be read: {error}.")).hint("Send it again.")
        })?;
    if !is_zip(&body) && nests_too_deeply(&body) {
        let message = format!("The body nests deeper than the limit of {DEEPEST} levels.");
        return Err(Fault::bad_request(message).hint("Leave out what is not part of the document."));
    }
    Ok(body)
}

fn nests_too_deeply(json: &[u8]) -> bool {
    let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
    json.iter().any(|byte| {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > DEEPEST
    })
}

/// For a body that cannot be parsed.
pub fn refusal(problem: Problem) -> Fault {
    let line = problem.line.filter(|_| !problem.message.contains(" line "));
    let line = line.map_or(String::new(), |line| format!("Line {line}: "));
    Fault::bad_request(line + &problem.message).hint(problem.fix_hint)
}
