//! The commands `register export`, `backup`, `restore`, `verify` and `erase`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::file::RegisterFile;
use crate::cli::console::{counted, note, say};
use crate::cli::options::Printing;
use crate::cli::{backup, verify};
use crate::register::{Access, Exported, Register, require_no_orphaned_log};
use crate::util::output::Output;

/// Write every draft and revision as an ordinary disclosure file
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  dtpr-catalog register export --out export/ --register register.db"
)]
pub struct Export {
    /// A new or empty folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Export {
    pub fn run(self, file: &RegisterFile) -> Result<bool> {
        ensure!(
            !self.out.is_file(),
            "{} is a file. Name a new or empty folder.",
            self.out.display()
        );
        let Exported { drafts, revisions, damage } =
            file.open(Access::Read)?.export(Output::new(&self.out, false, file.path())?)?;
        say(format_args!(
            "Wrote {} and {} to {}",
            counted(drafts, "draft"),
            counted(revisions, "revision"),
            self.out.display()
        ));
        damage.iter().for_each(|fault| note(format_args!("error: {fault}")));
        Ok(damage.is_empty())
    }
}

/// Copy the register to one consistent file, even while it is served
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  dtpr-catalog register backup /backups/register.db --register register.db"
)]
pub struct Backup {
    /// The copy to write
    #[arg(value_name = "FILE")]
    copy: PathBuf,
    /// Replace an existing file
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    printing: Printing,
}

impl Backup {
    pub fn run(self, file: &RegisterFile) -> Result<bool> {
        file.open(Access::Read)?.back_up(Output::new(&self.copy, self.force, file.path())?)?;
        backup::report(&self.copy, &self.printing)
    }
}

/// Replace the register with a backup; stop the server first
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  dtpr-catalog register restore /backups/register.db --force --register register.db"
)]
pub struct Restore {
    /// The backup to read
    #[arg(value_name = "FILE")]
    backup: PathBuf,
    /// Replace the register if it exists, and so lose every change since the backup
    #[arg(long)]
    force: bool,
}

impl Restore {
    pub fn run(self, file: &RegisterFile) -> Result<bool> {
        if !self.force {
            require_no_orphaned_log(file.path())
                .with_context(|| format!("{} was not restored", file.path().display()))?;
        }
        let backup = Register::open(&self.backup, Access::Read, 1)?;
        backup.back_up(Output::new(file.path(), self.force, &self.backup)?)?;
        say(format_args!("Restored {} from {}.", file.path().display(), self.backup.display()));
        Ok(true)
    }
}

/// Check the file, each draft, each revision and the search index
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog register verify --register /backups/register.db")]
pub struct Verify {
    #[command(flatten)]
    printing: Printing,
}

impl Verify {
    pub fn run(self, file: &RegisterFile) -> Result<bool> {
        verify::report(
            &file.open(Access::Read)?.verify()?,
            &self.printing,
            "the register is damaged. Keep this file, and restore a backup.",
        )
    }
}

/// Remove a disclosure and its history for good, for when something private was published
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  dtpr-catalog register erase library-door-counter --force --register register.db"
)]
pub struct Erase {
    /// The disclosure's id
    id: String,
    /// Do it; without this, it only says what would be removed
    #[arg(long)]
    force: bool,
}

impl Erase {
    pub fn run(self, file: &RegisterFile) -> Result<bool> {
        let register = file.open(if self.force { Access::Write } else { Access::Read })?;
        let extent = register.extent_of(&self.id);
        // An earlier version that was cut short left the text in the file, and no sign of that.
        if self.force && extent.is_err() {
            register.scrub()?;
            note(
                "The file was written anew all the same, so nothing that was erased earlier remains in it.",
            );
        }
        let (revisions, has_draft) = extent?;
        let extent = format!(
            "`{}` with {}{}",
            self.id,
            counted(revisions as usize, "revision"),
            if has_draft { " and its draft" } else { "" }
        );
        for copy in register.copies_of(&self.id)? {
            note(format_args!(
                "warning: the draft `{copy}` is a copy of it, and stays unless you erase that too."
            ));
        }
        ensure!(
            self.force,
            "this would remove {extent} for good, and its signs would lead to a page that says so. \
             It is meant for when something private was published. To take a system out of use, retire it. \
             Add --force to erase it."
        );
        register.erase(&self.id).context("the text may still be in the file. Run this again")?;
        say(format_args!(
            "Erased {extent} for good. Backups, exports and static sites that were made earlier still have it."
        ));
        Ok(true)
    }
}
