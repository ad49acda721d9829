//! The flags that every `register` command takes.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap::error::ErrorKind;

use crate::cli::options::Database;
use crate::register::{Access, Register};

#[derive(clap::Parser)]
#[command(name = "dtpr-catalog register", about = None, long_about = None)]
pub struct RegisterFile {
    /// The register's SQLite file
    #[arg(long, env = "DTPR_REGISTER", value_name = "FILE", global = true)]
    register: Option<PathBuf>,
    /// The catalog's SQLite file, which only `import` reads
    #[arg(
        long,
        env = "DTPR_DB",
        value_name = "FILE",
        default_value = "dtpr-catalog.db",
        global = true
    )]
    db: PathBuf,
}

impl RegisterFile {
    /// clap cannot require a flag that may stand before or after the subcommand, so this does.
    pub fn path(&self) -> &Path {
        let missing = "name the register's file with --register FILE, or in DTPR_REGISTER";
        self.register.as_deref().unwrap_or_else(|| {
            Self::command().error(ErrorKind::MissingRequiredArgument, missing).exit()
        })
    }

    pub fn open(&self, access: Access) -> anyhow::Result<Register> {
        Register::open(self.path(), access, 1)
    }

    pub fn catalog(&self) -> Database {
        Database { path: self.db.clone() }
    }
}
