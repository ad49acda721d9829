//! Sends requests to the origin, which is the server being mirrored. It follows redirects, and
//! retries failures a limited number of times.

use std::cell::{Cell, RefCell};
use std::collections::hash_map::{Entry, HashMap};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use serde::de::DeserializeOwned;
use url::Url;

use super::connection::{Connection, Reply, header, is_refused_by_proxy, is_untrusted};
use super::origin::{Origin, take_credentials};
use super::retry_after;
use crate::model::excerpt;

const MOST_ATTEMPTS: u32 = 6;
const MOST_REDIRECTS: u32 = 10;
const FIRST_PAUSE: Duration = Duration::from_millis(200);
/// No attempt starts after this much failing, not counting waits that the origin asked for.
const PATIENCE: Duration = Duration::from_secs(10);
const LONGEST_ASKED_WAIT: Duration = Duration::from_secs(900);

/// An answer that asking again will not change.
#[derive(Debug, thiserror::Error)]
#[error("{path} answered {status}. {}", advice(*.status))]
pub struct Refusal {
    path: String,
    pub status: u16,
}

fn advice(status: u16) -> &'static str {
    match status {
        401 => {
            "Give the user and the password in its present address, as in https://user:password@host."
        }
        407 => "Give the proxy's user and password in its variable.",
        _ => "Check that the address is a DTPR v2 server's.",
    }
}

/// Takes what is wanted from a reply of 200. Origins report passing faults in such replies too,
/// so a failure here is tried again.
pub type Understand<'a, T> = &'a dyn Fn(&[u8]) -> Result<T>;

pub fn json<T: DeserializeOwned>(body: &[u8]) -> Result<T> {
    serde_json::from_slice(body).context("the reply is not what a DTPR v2 server sends")
}

pub struct Answer<T> {
    pub content: T,
    pub content_hash: Option<String>,
    pub bytes: usize,
}

pub struct Client {
    /// Changes when the origin says that it has moved for good.
    root: RefCell<String>,
    /// The scheme, host and port that alone are given the password.
    home: url::Origin,
    authorization: Option<String>,
    connections: RefCell<HashMap<url::Origin, Connection>>,
    /// Nothing more is then sent, as trying a wrong password again could lock a company account.
    is_refused_by_proxy: Cell<bool>,
}

impl Client {
    pub fn new(origin: &Origin) -> Result<Self> {
        let root = Url::parse(&origin.root)?;
        Ok(Self {
            root: origin.root.clone().into(),
            home: root.origin(),
            authorization: origin.authorization.clone(),
            connections: HashMap::from([(root.origin(), Connection::to(&root)?)]).into(),
            is_refused_by_proxy: false.into(),
        })
    }

    /// `path` is under `/api/v2`.
    pub fn get<T>(&self, path: &str, understand: Understand<'_, T>) -> Result<Answer<T>> {
        self.ask(&format!("/api/v2{path}"), None, MOST_ATTEMPTS, understand)
    }

    /// For a route that the origin may lack, and that is not worth waiting long for.
    pub fn get_optional<T>(&self, path: &str, understand: Understand<'_, T>) -> Result<Answer<T>> {
        self.ask(&format!("/api/v2{path}"), None, 2, understand)
    }

    pub fn post_mcp<T>(&self, message: &str, understand: Understand<'_, T>) -> Result<Answer<T>> {
        self.ask("/mcp", Some(message), MOST_ATTEMPTS, understand)
    }

    fn ask<T>(
        &self,
        target: &str,
        message: Option<&str>,
        most_attempts: u32,
        understand: Understand<'_, T>,
    ) -> Result<Answer<T>> {
        let path = excerpt(target.split('?').next().unwrap_or(target));
        if self.is_refused_by_proxy.get() {
            bail!(Refusal { path, status: 407 });
        }
        let (mut failing_since, mut attempt) = (Instant::now(), 0);
        loop {
            attempt += 1;
            let reply = self.follow(target, message);
            let asked_wait = reply
                .as_ref()
                .ok()
                .and_then(|it| retry_after::parse(header(it, "retry-after")?, header(it, "date")));
            let failure = match reply.map(|reply| (reply.status().as_u16(), reply)) {
                Ok((200, reply)) => match understand(reply.body()) {
                    Ok(content) => {
                        let content_hash = header(&reply, "dtpr-content-hash").map(Into::into);
                        return Ok(Answer { content, content_hash, bytes: reply.body().len() });
                    }
                    Err(error) => format!("{path} answered 200, but {error:#}"),
                },
                Ok((status, _))
                    if asked_wait.is_some()
                        || matches!(status, 202 | 204 | 408 | 421 | 425 | 429 | 500..) =>
                {
                    format!("{path} answered {status}")
                }
                Ok((status, _)) => {
                    self.is_refused_by_proxy.set(status == 407);
                    bail!(Refusal { path, status })
                }
                Err(error) if is_untrusted(&error) => bail!(
                    "its certificate is not trusted ({error}). Add its issuer to the system's, or name a file of issuers with SSL_CERT_FILE."
                ),
                Err(error) if is_refused_by_proxy(&error) => {
                    self.is_refused_by_proxy.set(true);
                    bail!(Refusal { path, status: 407 })
                }
                Err(error) if error.is::<BadRedirect>() => return Err(error),
                Err(error) => format!("{path} gave no answer ({error})"),
            };
            if attempt == most_attempts
                || (asked_wait.is_none() && failing_since.elapsed() > PATIENCE)
            {
                bail!("{failure}, in {attempt} attempts. Check the address, or try again later.");
            }
            let pause = FIRST_PAUSE * 2_u32.pow(attempt - 1);
            match asked_wait {
                Some(wait) if wait > LONGEST_ASKED_WAIT => {
                    bail!("{failure}, and asks for a wait of {} s. Try again then.", wait.as_secs())
                }
                Some(wait) => {
                    log::info!("{failure}; waiting {} s, as it asks.", wait.as_secs());
                    std::thread::sleep(wait.max(pause));
                    failing_since = Instant::now();
                }
                None => std::thread::sleep(pause),
            }
        }
    }

    /// A POST stays one, since only a POST reaches an MCP endpoint.
    fn follow(&self, target: &str, message: Option<&str>) -> Result<Reply> {
        let mut url = Url::parse(&format!("{}{target}", self.root.borrow()))?;
        let mut is_for_good = true;
        for _ in 0..=MOST_REDIRECTS {
            let reply = self.send(&url, message)?;
            let status = reply.status().as_u16();
            let Some(location) =
                header(&reply, "location").filter(|_| matches!(status, 301..=303 | 307 | 308))
            else {
                let new_root =
                    url.as_str().strip_suffix(target).filter(|root| *root != *self.root.borrow());
                if let Some(root) = new_root.filter(|_| is_for_good && status == 200) {
                    log::warn!("The origin has moved to {root}. Mirror that address from now on.");
                    self.root.replace(root.into());
                }
                return Ok(reply);
            };
            is_for_good &= matches!(status, 301 | 308);
            let mut next = url.join(location).map_err(|_| BadRedirect("to no valid address"))?;
            take_credentials(&mut next);
            url = match (url.scheme(), next.scheme()) {
                (_, "https") | ("http", "http") => next,
                _ => bail!(BadRedirect("to an address that is not HTTPS")),
            };
        }
        bail!(BadRedirect("in a circle"))
    }

    fn send(&self, url: &Url, message: Option<&str>) -> Result<Reply> {
        let mut connections = self.connections.borrow_mut();
        let connection = match connections.entry(url.origin()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Connection::to(url)?),
        };
        connection.send(
            url,
            self.authorization.as_deref().filter(|_| url.origin() == self.home),
            message,
        )
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the origin redirects {0}. Ask its operator for its present address.")]
struct BadRedirect(&'static str);
