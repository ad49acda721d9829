//! The `health` command: asks a running server's `/healthz`, for containers that have no curl.

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::time::Duration;

use anyhow::{Context, bail};
use serde_json::Value;

use super::console::say;
use super::options::Address;

const ANSWERS_WITHIN: Duration = Duration::from_secs(4);

/// Ask a running server whether it is well, as a container's health check
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog health --ready")]
pub struct Health {
    #[command(flatten)]
    address: Address,
    /// Ask /readyz in place of /healthz
    #[arg(long)]
    ready: bool,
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
