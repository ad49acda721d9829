//! The command line. Results go to stdout, logs and progress to stderr. The exit code is 0 on
//! success, 1 when the input or the work is at fault, and 2 for wrong usage.

mod allocator;
mod applied;
mod backup;
mod check;
mod console;
mod demo;
mod diff;
mod disclosure_paths;
mod export;
mod follow;
mod health;
mod history;
mod hold;
mod import;
mod mcp;
mod mirror;
mod options;
mod publishable;
mod register;
mod remove;
mod render;
mod restore;
mod search;
mod serve;
mod sign;
mod signals;
mod site_folder;
mod site_update;
mod suggest;
mod translate;
mod upgrade;
mod upgrade_report;
mod validate;
mod verify;
mod versions;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use console::{note, say};

/// Libraries report their insides at `info`, and a bad certificate gets our own message.
const DEFAULT_LOG: &str = "warn,dtpr_catalog=info,access=info,rustls_platform_verifier=off";

/// Host the DTPR vocabulary yourself: serve it, mirror it for offline use, and migrate to new versions.
#[derive(Parser)]
#[command(
    name = "dtpr-catalog",
    version,
    after_help = "Examples:
  dtpr-catalog serve                              Serve the catalog on 127.0.0.1:8080
  dtpr-catalog import dtpr-main.zip               Store the real vocabulary
  dtpr-catalog mirror https://dtpr.example.org    Copy another server, for use offline
  dtpr-catalog import ./releases --dry-run        Preview a migration, and what it breaks
  dtpr-catalog serve --register register.db       Also keep a public register of your systems

Run `dtpr-catalog help COMMAND` for a command's flags and examples."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Serve(serve::Serve),
    Import(import::Import),
    Mirror(mirror::Mirror),
    Versions(versions::Versions),
    Diff(diff::Diff),
    History(history::History),
    /// Keep mirroring from changing a release, as before a rollback
    #[command(after_help = "Example, a rollback:
  dtpr-catalog hold dtpr@2026-09-01-beta
  dtpr-catalog import monday.db --only dtpr@2026-09-01-beta")]
    Hold(hold::Hold),
    /// Let mirroring change a held release again
    #[command(after_help = "Example:\n  dtpr-catalog unhold dtpr@2026-09-01-beta")]
    Unhold(hold::Hold),
    Remove(remove::Remove),
    Check(check::Check),
    Export(export::Export),
    Backup(backup::Backup),
    Restore(restore::Restore),
    Verify(verify::Verify),
    Health(health::Health),
    Search(search::Search),
    Suggest(suggest::Suggest),
    Translate(translate::Translate),
    Validate(validate::Validate),
    Upgrade(upgrade::Upgrade),
    Render(render::Render),
    Sign(sign::Sign),
    Register(register::RegisterCommand),
    Mcp(mcp::Mcp),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(dtpr-catalog completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// Whether all went well. `Ok(false)` has said what did not.
    fn run(self) -> anyhow::Result<bool> {
        match self {
            Self::Serve(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Mirror(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Remove(command) => command.run(),
            Self::Hold(command) => command.set(),
            Self::Unhold(command) => command.end(),
            Self::Restore(command) => command.run(),
            Self::Versions(command) => command.run(),
            Self::History(command) => command.run(),
            Self::Search(command) => command.run(),
            Self::Suggest(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Translate(command) => command.run(),
            Self::Validate(command) => command.run(),
            Self::Upgrade(command) => command.run(),
            Self::Render(command) => command.run(),
            Self::Sign(command) => command.run(),
            Self::Register(command) => command.run(),
            Self::Backup(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Health(command) => command.run(),
            Self::Mcp(command) => command.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(
                    shell,
                    &mut Arguments::command(),
                    "dtpr-catalog",
                    &mut script,
                );
                say(String::from_utf8_lossy(&script).trim_end());
                Ok(true)
            }
        }
    }
}

pub fn run() -> ExitCode {
    options::unset_empty_variables();
    let handled = signals::handle();
    let Arguments { command } = Arguments::parse();
    let mut logger =
        env_logger::Builder::from_env(env_logger::Env::default().default_filter_or(DEFAULT_LOG));
    // A style rule that is not understood gets our own warning.
    let _ = logger.filter_module("simplecss", log::LevelFilter::Off).try_init();
    let result = handled.map_err(Into::into).and_then(|()| command.run());
    // A mirror's thread may still be downloading.
    crate::util::scratch::remove_all_for_good();
    match result.and_then(|succeeded| console::finish().map(|()| succeeded)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            note(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}
