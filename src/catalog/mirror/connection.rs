//! Makes one HTTP request to one host, directly or through a proxy, trusting the system's
//! certificates.

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, ensure};
use ureq::Agent;
use ureq::config::Config;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use url::Url;

use super::forwarding::ForwardingConnector;
use super::origin::take_credentials;
use super::proxy::proxy_for;

const CLIENT: &str = concat!("dtpr-catalog/", env!("CARGO_PKG_VERSION"));
const LARGEST_REPLY: u64 = 256 << 20;
const SILENCE: Duration = Duration::from_secs(9);

pub type Reply = http::Response<Vec<u8>>;

pub struct Connection {
    agent: Agent,
    /// For a proxy that reads the requests. A tunnel gets its password when it is opened.
    proxy_authorization: Option<String>,
}

impl Connection {
    pub fn to(host: &Url) -> Result<Self> {
        let Some(mut proxy) = proxy_for(host, |name| std::env::var(name).ok())? else {
            return Ok(Self { agent: config(None).into(), proxy_authorization: None });
        };
        let through_proxy = config(Some(ureq::Proxy::new(proxy.as_str())?));
        if host.scheme() == "https" || !proxy.scheme().starts_with("http") {
            return Ok(Self { agent: through_proxy.into(), proxy_authorization: None });
        }
        let proxy_authorization = take_credentials(&mut proxy);
        let connector =
            ForwardingConnector { proxy: proxy.as_str().parse()?, direct: config(None) };
        let agent = Agent::with_parts(through_proxy, connector, DefaultResolver::default());
        Ok(Self { agent, proxy_authorization })
    }

    /// With a message it is a POST to an MCP endpoint, and without one a GET.
    pub fn send(
        &self,
        url: &Url,
        authorization: Option<&str>,
        message: Option<&str>,
    ) -> Result<Reply> {
        let mut request = http::Request::builder().uri(url.as_str()).header("DTPR-Client", CLIENT);
        let passwords = [
            ("Authorization", authorization),
            ("Proxy-Authorization", self.proxy_authorization.as_deref()),
        ];
        for (name, value) in passwords {
            if let Some(value) = value {
                request = request.header(name, value);
            }
        }
        let response = match message {
            None => self.agent.run(request.body(())?),
            Some(message) => self.agent.run(
                request
                    .method("POST")
                    .header("Accept", "application/json, text/event-stream")
                    .header("Content-Type", "application/json")
                    .header("MCP-Protocol-Version", "2025-06-18")
                    .body(message)?,
            ),
        };
        let ((head, stream), mut body) = (response?.into_parts(), Vec::new());
        // The limit is on the unpacked bytes.
        let length = stream.into_reader().take(LARGEST_REPLY).read_to_end(&mut body)? as u64;
        ensure!(length < LARGEST_REPLY, "the reply is over the limit of 256 MiB");
        Ok(Reply::from_parts(head, body))
    }
}

fn config(proxy: Option<ureq::Proxy>) -> Config {
    #[allow(
        deprecated,
        reason = "it lacks post-quantum key exchange, but builds minutes sooner than AWS-LC"
    )]
    let provider = rustls::crypto::ring::default_provider();
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(Arc::new(provider));
    Agent::config_builder()
        .tls_config(tls.build())
        .proxy(proxy)
        .user_agent(CLIENT)
        .http_status_as_error(false)
        .max_redirects(0)
        .timeout_resolve(Some(SILENCE))
        .timeout_connect(Some(SILENCE))
        .timeout_recv_response(Some(SILENCE))
        .timeout_per_read(Some(SILENCE))
        .timeout_recv_body(Some(Duration::from_secs(600)))
        .build()
}

pub fn header<'a>(reply: &'a Reply, name: &str) -> Option<&'a str> {
    Some(reply.headers().get(name)?.to_str().ok()?.trim())
}

/// `General` is how rustls says that the system has no certificates at all. Its error arrives by
/// itself, or inside an I/O error.
pub fn is_untrusted(error: &anyhow::Error) -> bool {
    let tls = match error.downcast_ref() {
        Some(ureq::Error::Rustls(tls)) => Some(tls),
        Some(ureq::Error::Io(io)) => io.get_ref().and_then(|cause| cause.downcast_ref()),
        _ => None,
    };
    matches!(tls, Some(rustls::Error::InvalidCertificate(_) | rustls::Error::General(_)))
}

/// Whether a proxy turned down the user and the password. ureq tells that only in words: with the
/// status of a tunnel that was refused, or with the SOCKS library's message.
pub fn is_refused_by_proxy(error: &anyhow::Error) -> bool {
    match error.downcast_ref() {
        Some(ureq::Error::ConnectProxyFailed(reason)) => reason.contains("407"),
        Some(ureq::Error::Io(io)) => io.to_string().contains("password authentication failed"),
        _ => false,
    }
}
