//! The `register key` commands.

use super::file::RegisterFile;
use crate::cli::console::{note, say, say_json, say_table};
use crate::cli::options::Printing;
use crate::register::{Access, Role};

#[derive(clap::Subcommand)]
pub enum Key {
    /// Make a key and print it, which happens only this once; creates the register if there is none
    #[command(
        after_help = "Example:\n  dtpr-catalog register key add \"front desk\" --role editor --register register.db"
    )]
    Add {
        /// The person or program that gets it
        name: String,
        /// An editor writes drafts; a publisher also publishes, and keeps the settings and the keys
        #[arg(long, value_enum)]
        role: Role,
    },
    /// List who has a key
    #[command(after_help = "Example:\n  dtpr-catalog register key list --register register.db")]
    List {
        #[command(flatten)]
        printing: Printing,
    },
    /// Remove a key, with effect at once
    #[command(
        after_help = "Example:\n  dtpr-catalog register key remove \"front desk\" --register register.db"
    )]
    Remove {
        /// The name that it belongs to
        name: String,
    },
}

impl Key {
    pub fn run(self, file: &RegisterFile) -> anyhow::Result<bool> {
        match self {
            Self::Add { name, role } => {
                let is_new = !file.path().exists();
                let key = file.open(Access::Create)?.add_key(&name, role, None)?;
                if is_new {
                    note(format_args!("Created the new register {}.", file.path().display()));
                }
                say(key);
            }
            Self::List { printing } => {
                let keys = file.open(Access::Read)?.holders()?;
                if printing.json {
                    say_json(&serde_json::json!({"ok": true, "keys": keys}))?
                } else {
                    say_table(
                        keys.into_iter().map(|it| [it.name, it.role.name().into(), it.created_at]),
                    )
                }
            }
            Self::Remove { name } => {
                let register = file.open(Access::Write)?;
                register.remove_key(&name, None)?;
                say(format_args!("Removed the key of {name}."));
                if register.holders()?.iter().all(|it| it.role != Role::Publisher) {
                    note(
                        "warning: nobody can publish now. Add a key with `register key add NAME --role publisher`.",
                    );
                }
            }
        }
        Ok(true)
    }
}
