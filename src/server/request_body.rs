//! Reads a request's body within the limits of size, time and depth.

use std::time::Duration;

use actix_web::dev::Payload;
use actix_web::http::header;
use actix_web::web::{self, Bytes};
use actix_web::{FromRequest, HttpRequest};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;

use crate::disclosure::file::package::is_zip;
use crate::formats::json_check::check_typed;
use crate::formats::{Problem, Syntax, decode, parse};
use crate::model::{Code, Fault, Result};

const DEEPEST: usize = 64;
const TIME_FOR_A_MEBIBYTE: Duration = Duration::from_secs(10);

pub async fn read(request: &HttpRequest, payload: Payload) -> Result<Bytes> {
    read_up_to(request, payload, 1).await
}

pub async fn read_up_to(
    request: &HttpRequest,
    mut payload: Payload,
    mebibytes: u32,
) -> Result<Bytes> {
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

/// Reads a JSON body as `T`. A field that is null counts as absent. `hint` says what to send instead.
pub fn typed<T: JsonSchema + DeserializeOwned + 'static>(body: &[u8], hint: &str) -> Result<T> {
    let mut json = decode(body).and_then(|text| parse(&text, Syntax::Json)).map_err(refusal)?;
    if let Some(fields) = json.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    let (typed, _) = check_typed(json).map_err(|flaws| {
        let flaws: Vec<_> = flaws
            .iter()
            .map(|it| format!("At `{}`: {} {}", it.path.dotted(), it.message, it.hint))
            .collect();
        Fault::bad_request(format!("The body is not as expected. {}", flaws.join(" "))).hint(hint)
    })?;
    Ok(typed)
}
