//! HTTP to an origin, with bounded retries.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail};
use serde::de::DeserializeOwned;
use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, RequestBuilder};

use crate::model::excerpt;

const CLIENT: &str = concat!("dtpr-catalog/", env!("CARGO_PKG_VERSION"));
const LARGEST_REPLY: u64 = 256 << 20;
const SILENCE: Duration = Duration::from_secs(9);
const MOST_ATTEMPTS: u32 = 6;
const FIRST_PAUSE: Duration = Duration::from_millis(200);
/// No attempt starts after this much failing, not counting waits that the origin asked for.
const PATIENCE: Duration = Duration::from_secs(10);
const LONGEST_ASKED_WAIT: Duration = Duration::from_secs(900);

/// A server's address, without `/api/v2`. It displays without any password.
#[derive(Clone)]
pub struct Origin {
    address: String,
    shown: String,
}

impl std::str::FromStr for Origin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let url = url::Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let mut url = url.ok_or("give the server's address, such as https://dtpr.example.org")?;
        url.set_query(None);
        url.set_fragment(None);
        let root = |url: &url::Url| {
            let text = url.as_str().trim_end_matches('/');
            ["/api/v2", "/api/v2/schemas"]
                .iter()
                .find_map(|end| text.strip_suffix(end))
                .unwrap_or(text)
                .to_owned()
        };
        let address = root(&url);
        let _ = (url.set_username(""), url.set_password(None));
        Ok(Self { address, shown: root(&url) })
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.shown)
    }
}

pub struct Reply {
    pub body: Vec<u8>,
    pub content_hash: Option<String>,
    status: u16,
    retry_after: Option<Duration>,
}

impl Reply {
    pub fn json<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_slice(&self.body).context("the reply is not what a DTPR v2 server sends")
    }
}

/// An answer that asking again will not change.
#[derive(Debug, thiserror::Error)]
#[error("{path} answered {status}. Check that the address is a DTPR v2 server's.")]
pub struct Refusal {
    path: String,
    pub status: u16,
}

pub struct Client {
    agent: Agent,
    root: String,
}

impl Client {
    /// Proxies come from the usual environment variables, and certificates from the system.
    pub fn new(origin: &Origin) -> Result<Self> {
        #[allow(
            deprecated,
            reason = "it lacks post-quantum key exchange, but builds minutes sooner than AWS-LC"
        )]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(provider));
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .user_agent(CLIENT)
            .http_status_as_error(false)
            .timeout_resolve(Some(SILENCE))
            .timeout_connect(Some(SILENCE))
            .timeout_recv_response(Some(SILENCE))
            .timeout_per_read(Some(SILENCE))
            .timeout_recv_body(Some(Duration::from_secs(600)));
        Ok(Self { agent: config.build().into(), root: origin.address.clone() })
    }

    /// `path` is under `/api/v2`.
    pub fn get(&self, path: &str) -> Result<Reply> {
        let path = format!("/api/v2{path}");
        retry(&path, || identified(self.agent.get(format!("{}{path}", self.root))).call())
    }

    pub fn post_mcp(&self, message: &Value) -> Result<Reply> {
        retry("/mcp", || {
            identified(self.agent.post(format!("{}/mcp", self.root)))
                .header("Accept", "application/json, text/event-stream")
                .header("MCP-Protocol-Version", "2025-06-18")
                .content_type("application/json")
                .send(message.to_string())
        })
    }
}

fn identified<B>(request: RequestBuilder<B>) -> RequestBuilder<B> {
    request.header("DTPR-Client", CLIENT)
}

fn retry(
    path: &str,
    send: impl Fn() -> Result<http::Response<Body>, ureq::Error>,
) -> Result<Reply> {
    let path = excerpt(path.split('?').next().unwrap_or(path));
    let (mut failing_since, mut attempt) = (Instant::now(), 0);
    loop {
        attempt += 1;
        let (failure, asked_wait) = match send().map_err(Into::into).and_then(receive) {
            Ok(reply) if reply.status == 200 => return Ok(reply),
            Ok(Reply { status: status @ (408 | 429 | 500..), retry_after, .. }) => {
                (format!("{path} answered {status}"), retry_after)
            }
            Ok(Reply { status, .. }) => bail!(Refusal { path, status }),
            Err(error) if is_bad_certificate(&error) => {
                bail!("its certificate is not trusted ({error}). Add its issuer to the system's.")
            }
            Err(error) => (format!("{path} gave no answer ({error})"), None),
        };
        if attempt == MOST_ATTEMPTS || (asked_wait.is_none() && failing_since.elapsed() > PATIENCE)
        {
            bail!("{failure}, in {attempt} attempts. Check the address, or try again later.");
        }
        match asked_wait {
            Some(wait) if wait > LONGEST_ASKED_WAIT => {
                bail!("{failure}, and asks for a wait of {} s. Try again then.", wait.as_secs())
            }
            Some(wait) => {
                log::info!("{failure}; waiting {} s, as it asks.", wait.as_secs());
                std::thread::sleep(wait.max(FIRST_PAUSE));
                failing_since = Instant::now();
            }
            None => std::thread::sleep(FIRST_PAUSE * 2_u32.pow(attempt - 1)),
        }
    }
}

/// rustls's error arrives by itself, or inside an I/O error.
fn is_bad_certificate(error: &anyhow::Error) -> bool {
    let tls = match error.downcast_ref() {
        Some(ureq::Error::Rustls(tls)) => Some(tls),
        Some(ureq::Error::Io(io)) => io.get_ref().and_then(|cause| cause.downcast_ref()),
        _ => None,
    };
    matches!(tls, Some(rustls::Error::InvalidCertificate(_)))
}

fn receive(response: http::Response<Body>) -> Result<Reply> {
    use std::io::Read;
    let header = |name: &str| Some(response.headers().get(name)?.to_str().ok()?.trim().to_owned());
    let (content_hash, retry_after) = (header("dtpr-content-hash"), header("retry-after"));
    let (status, mut body) = (response.status().as_u16(), Vec::new());
    // The limit is on the unpacked bytes.
    if response.into_body().into_reader().take(LARGEST_REPLY).read_to_end(&mut body)? as u64
        == LARGEST_REPLY
    {
        return Err(anyhow!("the reply is over the limit of 256 MiB"));
    }
    Ok(Reply {
        body,
        content_hash,
        status,
        retry_after: retry_after.as_deref().and_then(parse_retry_after),
    })
}

/// Seconds, or a date.
fn parse_retry_after(text: &str) -> Option<Duration> {
    text.parse().ok().map(Duration::from_secs).or_else(|| {
        let time = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok()?;
        Some(time.duration_since(jiff::Timestamp::now()).try_into().unwrap_or_default())
    })
}
