//! Reads a request's body within the limits of size, time and depth.

use std::time::Duration;

use actix_web::dev::Payload;
use actix_web::http::header;
use actix_web::web::{self, Bytes};
use actix_web::{FromRequest, HttpRequest};

use crate::model::{Code, Fault, Outcome};

const LARGEST: usize = 1 << 20;
const DEEPEST: usize = 64;
const ARRIVES_WITHIN: Duration = Duration::from_secs(10);

pub async fn read(request: &HttpRequest, mut payload: Payload) -> Outcome<Bytes> {
    let too_large = || {
        Fault::new(Code::PayloadTooLarge, "The body is over the limit of 1 MiB.").hint("Send less.")
    };
    let declared = request
        .headers()
        .get(header::CONTENT_LENGTH)
        .and_then(|n| n.to_str().ok()?.parse::<u64>().ok());
    if declared.is_some_and(|length| length > LARGEST as u64) {
        return Err(too_large());
    }
    let payload =
        web::Payload::from_request(request, &mut payload).await.map_err(Fault::internal)?;
    let body = tokio::time::timeout(ARRIVES_WITHIN, payload.to_bytes_limited(LARGEST))
        .await
        .map_err(|_| {
            Fault::new(Code::RequestTimeout, "The body did not arrive within 10 seconds.")
                .hint("Send it again.")
        })?
        .map_err(|_| too_large())?
        .map_err(|error| {
            Fault::bad_request(format!("The body cannot be read: {error}.")).hint("Send it again.")
        })?;
    if nests_too_deeply(&body) {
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
