//! The `serve` command: turns its flags into the server's settings, and runs the imports and the
//! mirror that they ask for.

use std::net::SocketAddr;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::ensure;
use clap::builder::BoolishValueParser;
use clap::value_parser;
use ipnet::IpNet;

use super::applied::{findings, log_lines};
use super::console::note;
use super::demo::{self, sign_in_link};
use super::follow::Follower;
use super::options::{self, Address, Breaking, Database, Model, OriginParser};
use super::signals;
use crate::catalog::mirror::{Options, Origin};
use crate::catalog::{Applied, Importer, Rules, WithoutBase};
use crate::register::{Access, Register};
use crate::release::Discovery;
use crate::server::{self, Config};

/// Start the server: the web pages, the REST API and MCP
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog serve
  dtpr-catalog serve --listen 0.0.0.0:8080 --import /etc/dtpr/releases
  dtpr-catalog serve --mirror https://dtpr.example.org --mirror-every 6h --fail-on-breaking
  dtpr-catalog serve --register register.db
  dtpr-catalog serve --demo

A new database gets the sample vocabulary, unless --import or --mirror is given.")]
pub struct Serve {
    #[command(flatten)]
    address: Address,
    #[command(flatten)]
    database: Database,
    /// Keep and publish a register of disclosures in this SQLite file, which is created if it is missing
    #[arg(long, env = "DTPR_REGISTER", value_name = "FILE")]
    register: Option<PathBuf>,
    /// Try it out: add the sample vocabulary, and a separate register with sample disclosures
    #[arg(long, env = "DTPR_DEMO", conflicts_with = "register", value_parser = BoolishValueParser::new())]
    demo: bool,
    #[command(flatten)]
    model: Model,
    /// Import the releases at or under this path before serving, and exit with 1 if that fails (repeatable)
    #[arg(long, env = "DTPR_IMPORT", value_name = "PATH")]
    import: Vec<PathBuf>,
    /// Keep a copy of this DTPR v2 server's releases
    #[arg(long, env = "DTPR_MIRROR", value_name = "URL", hide_env_values = true, value_parser = OriginParser)]
    mirror: Option<Origin>,
    /// How often to look at the mirrored server; after a failed round, other than a refusal, the wait is at most five minutes
    #[arg(long, env = "DTPR_MIRROR_EVERY", value_name = "TIME", default_value = "1h", value_parser = options::interval)]
    mirror_every: Duration,
    /// Copy only this release of the mirrored server (repeatable, or a comma list)
    #[arg(long, env = "DTPR_MIRROR_ONLY", value_name = "VERSION", value_delimiter = ',')]
    mirror_only: Vec<String>,
    /// Remove every stored release that the mirrored server does not list, unless it is held
    #[arg(long, env = "DTPR_MIRROR_PRUNE", value_parser = BoolishValueParser::new())]
    mirror_prune: bool,
    #[command(flatten)]
    breaking: Breaking,
    /// Megabytes for all that is cached; 0 caches no reply or list
    #[arg(long, env = "DTPR_CACHE_MB", value_name = "N", default_value_t = 64)]
    cache_mb: u32,
    /// Threads for database work [default: one a core, from 2 to 16]
    #[arg(long, env = "DTPR_DB_THREADS", value_name = "N", value_parser = value_parser!(u32).range(1..=256))]
    db_threads: Option<u32>,
    /// How long an idle connection stays open; 0 closes each after one reply
    #[arg(long, env = "DTPR_KEEP_ALIVE", value_name = "TIME", default_value = "75s", value_parser = options::duration)]
    keep_alive: Duration,
    /// Requests a minute for each client address; 0 is no limit
    #[arg(long, env = "DTPR_RATE_LIMIT", value_name = "N", default_value_t = 0)]
    rate_limit: u32,
    /// An address or range whose forwarded headers are believed (repeatable, or a comma list)
    #[arg(long, env = "DTPR_TRUSTED_PROXY", value_name = "RANGE", value_delimiter = ',', value_parser = options::network)]
    trusted_proxy: Vec<IpNet>,
    /// A web origin that may call /mcp, or * (repeatable, or a comma list)
    #[arg(long, env = "DTPR_ALLOW_ORIGIN", value_name = "ORIGIN", value_delimiter = ',', value_parser = options::web_origin)]
    allow_origin: Vec<String>,
    /// The path under which a proxy publishes this server, for Link headers and icon URLs
    #[arg(long, env = "DTPR_PATH_PREFIX", value_name = "PATH", value_parser = options::path_prefix)]
    path_prefix: Option<String>,
}

impl Serve {
    pub fn run(self) -> anyhow::Result<bool> {
        let mirror_options =
            Options { only: options::versions(&self.mirror_only)?, prune: self.mirror_prune };
        ensure!(
            self.mirror.is_some() || (mirror_options.only.is_empty() && !mirror_options.prune),
            "--mirror-only and --mirror-prune need an origin. Name it with --mirror."
        );
        // First, so that a wrong model or a busy port leaves no new database behind.
        let model = self.model.load()?;
        // A model frees and takes the same large blocks many times for each text.
        if model.is_none() {
            super::allocator::return_freed_memory_at_once();
        }
        let listener = server::listen(&self.address.listen)?;
        let address = listener.local_addr()?;
        let rules =
            Rules { respects_holds: true, fail_on_breaking: self.breaking.fail_on_breaking };
        let importer = self.database.importer(false).with_rules(rules);
        let new_file = importer.missing_file();
        if !self.import.is_empty() {
            let without_base =
                if self.mirror.is_some() { WithoutBase::Wait } else { WithoutBase::Fail };
            import(&importer, &importer.discover(&self.import, &[])?, without_base)?;
        }
        if (importer.create()? && self.mirror.is_none()) || self.demo {
            log::info!("Adding the sample vocabulary `demo`, which is not the DTPR standard.");
            import(&importer, &Discovery::of_sample(), WithoutBase::Fail)?;
        }
        // A stored edition that cannot be built keeps its earlier builds, and they are served.
        if let Err(error) = importer.build_due_editions(&[], &mut |applied| log_outcome(&applied)) {
            importer.stored()?;
            log::error!("An edition could not be built: {error:#}");
        }
        let is_new_mirror =
            self.mirror.is_some() && (new_file.is_some() || importer.stored()?.releases.is_empty());
        let mirror_status = Arc::default();
        if let Some(file) = new_file {
            log::info!("Created the new database {}.", file.display());
        }
        let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get() as u32);
        let config = Config {
            cache_bytes: u64::from(self.cache_mb) * 1_000_000,
            database_threads: self.db_threads.unwrap_or(cores.clamp(2, 16)),
            keep_alive: self.keep_alive,
            requests_per_minute: NonZeroU32::new(self.rate_limit),
            trusted_proxies: self.trusted_proxy,
            allowed_origins: self.allow_origin,
            path_prefix: self.path_prefix.unwrap_or_default(),
            mirror: self.mirror.is_some().then(|| Arc::clone(&mirror_status)),
            is_new_mirror,
        };
        let open = |path: &PathBuf| {
            Register::open(path, Access::Create, server::connections_for(config.database_threads))
        };
        let site = format!("http://{}/", reachable(address));
        let demo_file = self.demo.then(|| self.database.path.with_file_name(demo::REGISTER_FILE));
        let register = self.register.as_ref().or(demo_file.as_ref()).map(open).transpose()?;
        match &register {
            Some(register) if self.demo => demo::prepare(register, &self.database.open()?, &site)?,
            Some(register) => {
                if let Some(key) = register.add_first_key()? {
                    note(format_args!(
                        "The register is new. This link signs in its first publisher, and is shown only once:\n  {}",
                        sign_in_link(&site, &key)
                    ));
                }
            }
            None => {}
        }
        server::serve(
            listener,
            &self.database.path,
            register,
            model,
            config,
            signals::request_to_stop,
            |workers| {
                note(format_args!("Listening on http://{address}"));
                if let Some(origin) = self.mirror {
                    let follower = Follower {
                        origin,
                        options: mirror_options,
                        importer,
                        every: self.mirror_every,
                    };
                    let refresh = move || {
                        if let Some(workers) = workers.upgrade() {
                            let _ = workers.catalog().refresh();
                        }
                    };
                    std::thread::spawn(move || follower.run(&mirror_status, refresh));
                }
            },
        )?;
        Ok(true)
    }
}

/// A browser cannot open `0.0.0.0`.
fn reachable(address: SocketAddr) -> String {
    if address.ip().is_unspecified() {
        format!("localhost:{}", address.port())
    } else {
        address.to_string()
    }
}

fn log_outcome(applied: &Applied) {
    let level = if applied.succeeded() { log::Level::Info } else { log::Level::Error };
    log_lines(applied).iter().for_each(|line| log::log!(level, "{line}"));
}

fn import(importer: &Importer, found: &Discovery, without_base: WithoutBase) -> anyhow::Result<()> {
    findings(&found.report).for_each(note);
    let mut ok = found.report.errors == 0;
    let mut report = |applied: Applied| {
        log_outcome(&applied);
        // The point of --fail-on-breaking is to go on serving the beta that is stored.
        ok &= applied.succeeded() || applied.replacement_summary.is_some();
    };
    importer.import_releases(found, &mut report)?;
    importer.import_editions(&found.editions, without_base, &mut report)?;
    ensure!(
        ok,
        "the server did not start, because of the faults above. The sound releases are stored."
    );
    Ok(())
}
