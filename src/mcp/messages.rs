//! Reads what a client sent as leniently as the public server does, before rmcp sees it.

use rmcp::model::ProtocolVersion;
use serde_json::{Value, json};

const MOST_IN_BATCH: usize = 32;
const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;

pub enum Sent {
    One(Value),
    Batch(Vec<Value>),
}

impl Sent {
    /// `revision` is the one that the transport names, if any. The error is the reply to send.
    pub fn parse(text: &[u8], revision: Option<&str>) -> Result<Self, Value> {
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        let sent = serde_json::from_slice(text).map_err(|error| {
            error_reply(&Value::Null, PARSE_ERROR, &format!("This is not JSON: {error}."))
        })?;
        let complete = |message| complete(message, revision);
        match sent {
            Value::Array(batch) if (1..=MOST_IN_BATCH).contains(&batch.len()) => {
                Ok(Self::Batch(batch.into_iter().map(complete).collect()))
            }
            Value::Array(_) => {
                let limit = format!("A batch has from 1 to {MOST_IN_BATCH} messages.");
                Err(invalid_request(&Value::Null, &limit))
            }
            one => Ok(Self::One(complete(one))),
        }
    }

    pub fn count(&self) -> usize {
        if let Self::Batch(batch) = self { batch.len() } else { 1 }
    }
}

/// Takes null for absent, and fills in what an `initialize` leaves out.
fn complete(mut message: Value, revision: Option<&str>) -> Value {
    let Some(fields) = message.as_object_mut() else { return message };
    fields.retain(|name, value| name != "params" || !value.is_null());
    if let Some(params) = fields.get_mut("params").and_then(Value::as_object_mut) {
        params.retain(|_, value| !value.is_null());
    }
    if fields.get("method").is_some_and(|method| method == "initialize") {
        let newest = ProtocolVersion::LATEST_WITH_INITIALIZE;
        let usual = json!({"params": {
            "protocolVersion": revision.unwrap_or(newest.as_str()),
            "capabilities": {},
            "clientInfo": {"name": "", "version": ""},
        }});
        fill_in(&mut message, &usual);
    }
    message
}

fn fill_in(given: &mut Value, usual: &Value) {
    let (Some(given), Some(usual)) = (given.as_object_mut(), usual.as_object()) else { return };
    for (name, value) in usual {
        fill_in(given.entry(name).or_insert_with(|| value.clone()), value);
    }
}

/// The reply to a message that is JSON, but no request.
pub fn invalid_request(message: &Value, cause: &str) -> Value {
    error_reply(message, INVALID_REQUEST, cause)
}

fn error_reply(message: &Value, code: i32, cause: &str) -> Value {
    let id = message.get("id").filter(|id| id.is_string() || id.is_number());
    json!({"jsonrpc": "2.0", "id": id, "error": {"code": code, "message": cause}})
}
