//! The `register` commands. Each works while a server is running on the same file.

mod file;
mod import;
mod import_sheet;
mod keys;
mod maintenance;
mod render;

/// Manage a register: keys, import, export and backup
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog register key add \"front desk\" --role editor --register register.db
  dtpr-catalog register import disclosures/ --publish --register register.db
  dtpr-catalog register backup /backups/register.db --register register.db")]
pub struct RegisterCommand {
    #[command(flatten)]
    file: file::RegisterFile,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Add, list and remove the keys of the staff
    #[command(
        subcommand,
        after_help = "Example:\n  dtpr-catalog register key list --register register.db"
    )]
    Key(keys::Key),
    Import(import::Import),
    Export(maintenance::Export),
    Render(render::Render),
    Backup(maintenance::Backup),
    Restore(maintenance::Restore),
    Verify(maintenance::Verify),
    Erase(maintenance::Erase),
}

impl RegisterCommand {
    pub fn run(self) -> anyhow::Result<bool> {
        match self.command {
            Command::Key(command) => command.run(&self.file),
            Command::Import(command) => command.run(&self.file),
            Command::Export(command) => command.run(&self.file),
            Command::Render(command) => command.run(&self.file),
            Command::Backup(command) => command.run(&self.file),
            Command::Restore(command) => command.run(&self.file),
            Command::Verify(command) => command.run(&self.file),
            Command::Erase(command) => command.run(&self.file),
        }
    }
}
