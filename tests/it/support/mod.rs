//! Runs the binary in a folder of its own.

mod fixture;
pub mod front;
pub mod origin;
mod server;

use std::path::{Path, PathBuf};
use std::process::Command;

pub use fixture::{Fixture, SYMBOL, category, element, text};
pub use serde_json::{Value, json};
pub use server::{Reply, Server, escape, ids};

pub const BINARY: &str = env!("CARGO_BIN_EXE_dtpr-catalog");
pub const DATABASE: &str = "dtpr-catalog.db";
pub const STABLE_SAMPLE: &str = "demo@2026-01-15";
pub const BETA_SAMPLE: &str = "demo@2026-06-01-beta";

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    /// Both streams.
    pub said: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let stdout = String::from_utf8(output.stdout).unwrap();
        let said = format!("{stdout}{}", String::from_utf8_lossy(&output.stderr));
        assert!(!said.contains("panicked"), "{said}");
        Self { code: output.status.code(), stdout, said }
    }

    #[track_caller]
    pub fn says(self, parts: &[&str]) -> Self {
        for part in parts {
            assert!(self.said.contains(part), "no {part:?} in:\n{}", self.said);
        }
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

pub struct Site(tempfile::TempDir);

impl Site {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(fixture: &Fixture) -> Self {
        let site = Self::new();
        site.import(fixture);
        site
    }

    pub fn with_sample() -> Self {
        let site = Self::new();
        site.ok(&["import", in_project("seed").to_str().unwrap()]);
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Replaces the first `old` in a file, which must have one.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read_text(name);
        assert!(text.contains(old), "no {old:?} in {text}");
        self.write(name, text.replacen(old, new, 1));
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("TMPDIR", self.0.path());
        for (name, _) in std::env::vars() {
            if name.starts_with("DTPR_")
                || name == "RUST_LOG"
                || name.to_lowercase().ends_with("_proxy")
            {
                command.env_remove(name);
            }
        }
        command
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments);
        command
    }

    /// Runs as an unprivileged user if the tests run as root, and else as this one.
    pub fn as_other_user(&self, arguments: &[&str]) -> Command {
        use std::os::unix::fs::MetadataExt;
        use std::os::unix::process::CommandExt;
        // The build folder may be closed to other users. `cp` keeps the open file out of this process.
        if !self.path("program").exists() {
            self.set_mode("", 0o755);
            assert!(self.program("cp").args([BINARY, "program"]).status().unwrap().success());
        }
        let mut command = self.program(self.path("program"));
        if self.path("").metadata().unwrap().uid() == 0 {
            command.uid(65534).gid(65534);
        }
        command.args(arguments);
        command
    }

    /// Runs every shell block of a page of the manual, exactly as written.
    #[track_caller]
    pub fn follow_manual(&self, page: &str) -> Run {
        let page = std::fs::read_to_string(in_project(&format!("docs/{page}.md"))).unwrap();
        let script: String =
            page.split("```sh\n").skip(1).map(|it| it.split("```").next().unwrap()).collect();
        for folder in ["seed", "examples"] {
            std::os::unix::fs::symlink(in_project(folder), self.path(folder)).unwrap();
        }
        let path = format!(
            "{}:{}",
            Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let run = Run::of(self.program("sh").env("PATH", path).args(["-ec", &script]));
        assert_eq!(run.code, Some(0), "{}", run.said);
        run
    }

    pub fn set_mode(&self, name: &str, mode: u32) {
        let permissions = std::os::unix::fs::PermissionsExt::from_mode(mode);
        std::fs::set_permissions(self.path(name), permissions).unwrap();
    }

    /// In order.
    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &[&str]) -> Run {
        let run = Run::of(&mut self.command(arguments));
        assert_eq!(run.code, Some(code), "{arguments:?}:\n{}", run.said);
        run
    }

    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> Run {
        self.exits(0, arguments)
    }

    #[track_caller]
    pub fn fails(&self, arguments: &[&str]) -> Run {
        self.exits(1, arguments)
    }

    #[track_caller]
    pub fn import(&self, fixture: &Fixture) -> Run {
        fixture.write(self, "incoming");
        self.ok(&["import", "incoming"])
    }

    /// One field of each stored release.
    pub fn stored(&self, field: &str) -> Vec<String> {
        let versions = self.ok(&["versions", "--json"]).json();
        versions["versions"]
            .as_array()
            .unwrap()
            .iter()
            .map(|v| v[field].as_str().unwrap().into())
            .collect()
    }

    /// The digest that `check` gives the one release at a path.
    #[track_caller]
    pub fn digest_of(&self, path: &str) -> String {
        self.ok(&["check", path, "--json"]).json()["releases"][0]["digest"].as_str().unwrap().into()
    }

    pub fn sql(&self, statements: &str) {
        rusqlite::Connection::open(self.path(DATABASE)).unwrap().execute_batch(statements).unwrap();
    }

    pub fn serve(&self, flags: &[&str]) -> Server {
        Server::start(self.command(&["serve", "--listen", "127.0.0.1:0"]).args(flags))
    }
}

/// Waits for something that must happen. The bound only keeps a failure from hanging.
#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let happened = (0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        holds()
    });
    assert!(happened, "it never happened");
}
