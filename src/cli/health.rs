//! The `health` command: asks a running server's `/healthz`, for containers that have no curl.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use jiff::{SignedDuration, Timestamp};
use serde_json::Value;

use super::console::say;
use super::options::{Address, interval};

const ANSWERS_WITHIN: Duration = Duration::from_secs(4);

/// Ask a running server whether it is well, as a container's health check
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  dtpr-catalog health --ready\n  dtpr-catalog health --max-age 24h"
)]
pub struct Health {
    #[command(flatten)]
    address: Address,
    /// Ask /readyz in place of /healthz
    #[arg(long)]
    ready: bool,
    /// Also fail if the mirror is stale: its last successful round is older than this
    #[arg(long, value_name = "TIME", value_parser = interval)]
    max_age: Option<Duration>,
}

impl Health {
    pub fn run(self) -> anyhow::Result<bool> {
        let url =
            format!("http://{}/{}", self.server()?, if self.ready { "readyz" } else { "healthz" });
        let config =
            ureq::Agent::config_builder().proxy(None).http_status_as_error(false).max_redirects(0);
        let agent = config.timeout_global(Some(ANSWERS_WITHIN)).build().new_agent();
        let mut reply = agent.get(&url).call().with_context(|| format!("{url} gave no answer"))?;
        let body: Value =
            serde_json::from_slice(&reply.body_mut().read_to_vec()?).unwrap_or_default();
        if reply.status() != 200 || body["ok"] != true {
            let cause = body["errors"][0]["message"].as_str().unwrap_or("It is no dtpr-catalog.");
            bail!("{url} answered {}: {cause}", reply.status().as_u16());
        }
        if let Some(max_age) = self.max_age {
            require_fresh(&body["mirror"], max_age)?;
        }
        say("ok");
        Ok(true)
    }

    /// A server that listens everywhere is reached on loopback.
    fn server(&self) -> anyhow::Result<SocketAddr> {
        let listen = &self.address.listen;
        let server = listen.to_socket_addrs().ok().and_then(Iterator::min);
        let mut server = server.with_context(|| {
            format!("{listen} is not an address and a port, such as 127.0.0.1:8080")
        })?;
        if server.ip().is_unspecified() {
            server.set_ip(if server.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                Ipv6Addr::LOCALHOST.into()
            });
        }
        Ok(server)
    }
}

/// `mirror` is that part of the server's reply.
fn require_fresh(mirror: &Value, max_age: Duration) -> anyhow::Result<()> {
    ensure!(
        mirror.is_object(),
        "the server follows no origin, so --max-age cannot be judged. Start it with --mirror."
    );
    let cause = match mirror["last_error"].as_str() {
        Some(code) => {
            format!("The latest round ended in `{code}`, and the server's log has the details.")
        }
        None => "No round has failed since, so one is under way or still to come.".into(),
    };
    let Some(time) = mirror["last_success"].as_str() else {
        bail!("the mirror may be stale: no round has succeeded since the server started. {cause}");
    };
    let age = Timestamp::now().duration_since(time.parse()?);
    ensure!(
        age <= SignedDuration::try_from(max_age)?,
        "the mirror is stale: its last successful round was at {time}, {:#} ago. {cause}",
        SignedDuration::from_secs(age.as_secs())
    );
    Ok(())
}
