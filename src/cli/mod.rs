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
mod health;
mod history;
mod import;
mod mcp;
mod mirror;
mod options;
mod publishable;
mod register;
mod remove;
mod render;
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

/// Serve the DTPR vocabulary, and tell the public what your sensors and AI systems do.
#[derive(Parser)]
#[command(
    name = "dtpr-catalog",
    version,
    after_help = "Examples:
  dtpr-catalog serve --demo                Try it with sample data, on 127.0.0.1:8080
  dtpr-catalog import ./releases           Store every release under a folder
  dtpr-catalog mirror https://dtpr.example.org
  dtpr-catalog validate disclosure.yaml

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
    Check(check::Check),
    Mirror(mirror::Mirror),
    Export(export::Export),
    Remove(remove::Remove),
    Versions(versions::Versions),
    History(history::History),
    Search(search::Search),
    Suggest(suggest::Suggest),
    Diff(diff::Diff),
    Translate(translate::Translate),
    Validate(validate::Validate),
    Upgrade(upgrade::Upgrade),
    Render(render::Render),
    Sign(sign::Sign),
    Register(register::RegisterCommand),
    Backup(backup::Backup),
    Verify(verify::Verify),
    Health(health::Health),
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
