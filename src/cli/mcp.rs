use std::sync::Arc;

use super::options::Database;
use crate::catalog::{Catalog, Workers};
use crate::mcp::{Handler, serve_stdio};

const THREADS: u32 = 2;
const CACHE_BYTES: u64 = 16 << 20;

/// Serve the MCP tools on stdin and stdout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog mcp --db /srv/dtpr/catalog.db")]
pub struct Mcp {
    #[command(flatten)]
    database: Database,
}

impl Mcp {
    pub fn run(self) -> anyhow::Result<bool> {
        let workers = Workers::start(
            Catalog::open_shared(self.database.in_use(), THREADS, CACHE_BYTES)?,
            THREADS,
        )?;
        serve_stdio(Handler::new(Arc::new(workers), "", 0)).map(|()| true)
    }
}
