//! rmcp's two transports.

use std::sync::Arc;

use actix_web::web::Bytes;
use http::header::{ACCEPT, CONTENT_TYPE, HOST, HeaderValue};
use http_body_util::{BodyExt, Full};
use rmcp::ServiceExt;
use rmcp::service::ServerInitializeError;
use rmcp::transport::streamable_http_server::session::never::NeverSessionManager;
use rmcp::transport::{StreamableHttpServerConfig, StreamableHttpService};

use super::handler::Handler;

/// Streamable HTTP with no sessions and plain JSON replies. The caller checks `Origin`.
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

    /// `headers` are the request's `Mcp-*` headers. The rest are supplied here, since clients of
    /// the public server may leave them out.
    pub async fn post(&self, headers: http::HeaderMap, body: Bytes) -> http::Response<Bytes> {
        let mut request = http::Request::new(Full::new(body));
        *request.method_mut() = http::Method::POST;
        *request.headers_mut() = headers;
        let usual = [
            (ACCEPT, "application/json, text/event-stream"),
            (CONTENT_TYPE, "application/json"),
            (HOST, "localhost"),
        ];
        request
            .headers_mut()
            .extend(usual.map(|(name, value)| (name, HeaderValue::from_static(value))));
        let (head, body) = self.0.handle(request).await.into_parts();
        let Ok(body) = body.collect().await;
        http::Response::from_parts(head, body.to_bytes())
    }
}

/// Serves one client, until it closes stdin.
pub fn serve_stdio(handler: Handler) -> anyhow::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let served = runtime.block_on(async {
        match handler.serve(rmcp::transport::stdio()).await {
            Err(ServerInitializeError::ConnectionClosed(_)) => Ok(()),
            running => Ok(running?.waiting().await.map(drop)?),
        }
    });
    // A read of stdin may still be blocking its thread.
    runtime.shutdown_background();
    served
}
