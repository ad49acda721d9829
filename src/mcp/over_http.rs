//! Streamable HTTP with no sessions and plain JSON replies.

use std::sync::Arc;

use actix_web::web::Bytes;
use http::header::{ACCEPT, CONTENT_TYPE, HOST, HeaderValue};
use http::{HeaderMap, Response, StatusCode};
use http_body_util::{BodyExt, Full};
use rmcp::transport::streamable_http_server::session::never::NeverSessionManager;
use rmcp::transport::{StreamableHttpServerConfig, StreamableHttpService};
use serde_json::Value;

use super::handler::Handler;
use super::messages::{Sent, invalid_request};

const JSON: HeaderValue = HeaderValue::from_static("application/json");
/// A few small messages can ask for a great deal.
const LARGEST_BATCH_REPLY: usize = 16 << 20;

/// The caller checks `Origin`.
pub struct HttpTransport(StreamableHttpService<Handler, NeverSessionManager>);

impl HttpTransport {
    pub fn new(handler: Handler) -> Self {
        let config = StreamableHttpServerConfig::default()
            .with_legacy_session_mode(false)
            .with_json_response(true)
            .with_sse_keep_alive(None)
            .disable_allowed_hosts()
            .disable_allowed_origins();
        Self(StreamableHttpService::new(move || Ok(handler.clone()), Arc::default(), config))
    }

    /// `headers` are the request's `Mcp-*` headers, and `sent` is what `Sent::parse` gave.
    pub async fn post(&self, headers: HeaderMap, sent: Result<Sent, Value>) -> Response<Bytes> {
        match sent {
            Ok(Sent::One(message)) => self.answer(headers, &message).await,
            Ok(Sent::Batch(messages)) => self.answer_in_turn(headers, &messages).await,
            Err(error) => refusal(&error),
        }
    }

    async fn answer_in_turn(&self, headers: HeaderMap, messages: &[Value]) -> Response<Bytes> {
        let mut replies = Vec::new();
        for message in messages {
            let reply = if replies.len() < LARGEST_BATCH_REPLY {
                self.answer(headers.clone(), message).await
            } else {
                let cause = "The replies to this batch are over 16 MiB. Send this message alone.";
                refusal(&invalid_request(message, cause))
            };
            if is_json(&reply) {
                replies.push(if replies.is_empty() { b'[' } else { b',' });
                replies.extend_from_slice(reply.body());
            }
        }
        if replies.is_empty() {
            let mut accepted = Response::default();
            *accepted.status_mut() = StatusCode::ACCEPTED;
            return accepted;
        }
        replies.push(b']');
        json_response(StatusCode::OK, replies)
    }

    /// Supplies the headers that clients of the public server may leave out.
    async fn answer(&self, mut headers: HeaderMap, message: &Value) -> Response<Bytes> {
        headers.insert(ACCEPT, HeaderValue::from_static("application/json, text/event-stream"));
        headers.insert(CONTENT_TYPE, JSON);
        headers.insert(HOST, HeaderValue::from_static("localhost"));
        let mut request = http::Request::new(Full::new(Bytes::from(message.to_string())));
        *request.method_mut() = http::Method::POST;
        *request.headers_mut() = headers;
        let (head, body) = self.0.handle(request).await.into_parts();
        let Ok(body) = body.collect().await;
        let reply = Response::from_parts(head, body.to_bytes());
        if reply.status().is_client_error() && !is_json(&reply) {
            return refusal(&invalid_request(message, &String::from_utf8_lossy(reply.body())));
        }
        reply
    }
}

fn is_json(reply: &Response<Bytes>) -> bool {
    let media_type = reply.headers().get(CONTENT_TYPE);
    media_type.is_some_and(|name| name.as_bytes().starts_with(JSON.as_bytes()))
}

fn refusal(error: &Value) -> Response<Bytes> {
    json_response(StatusCode::BAD_REQUEST, error.to_string().into())
}

fn json_response(status: StatusCode, body: Vec<u8>) -> Response<Bytes> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    response.headers_mut().insert(CONTENT_TYPE, JSON);
    response
}
