//! The `mcp` command: serves the MCP tools on stdin and stdout.

use std::sync::Arc;

use super::options::{Database, Model};
use crate::catalog::{Budget, Catalog, Suggester, Workers};
use crate::mcp::{Handler, serve_stdio};

const THREADS: u32 = 2;
const CACHE_BYTES: u64 = 32_000_000;

/// Serve the MCP tools on stdin and stdout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog mcp --db /srv/dtpr/catalog.db")]
pub struct Mcp {
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    model: Model,
}

impl Mcp {
    pub fn run(self) -> anyhow::Result<bool> {
        let budget = Budget::with_vectors(CACHE_BYTES);
        let suggester = Suggester::start(self.model.load()?, budget.vectors)?;
        let workers = Workers::start(
            Catalog::open_shared(self.database.in_use(), THREADS, &budget)?,
            THREADS,
        )?;
        serve_stdio(Handler::new(Arc::new(workers), suggester, "", 0)).map(|()| true)
    }
}
