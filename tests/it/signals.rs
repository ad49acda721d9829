//! Signals, work files, and the environment of a container.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use crate::support::front::{Front, reply};
use crate::support::origin::{Fault, Origin};
use crate::support::*;

fn work_folders(site: &Site) -> usize {
    site.names_in("data").iter().filter(|name| name.starts_with(".dtpr-")).count()
}

/// A command that is stuck in a download, with no temporary folder but the database's.
fn stuck(site: &Site, command: &[&str]) -> Child {
    let origin =
        Origin::start(vec![Fixture::numbered("t@2026-01-01", 1, "x").with_hash("h")], Fault::None);
    let front = Front::start(&origin.url, None, |head| {
        reply(429, "Retry-After: 60\r\n", "").filter(|_| head.contains(".svg"))
    });
    std::fs::create_dir_all(site.path("data")).unwrap();
    let mut command = site.command(&[command, &[&front.url(), "--db", "data/c.db"]].concat());
    let child = command.env("TMPDIR", "").stderr(Stdio::null()).spawn().unwrap();
    eventually(|| front.saw(".svg"));
    child
}

fn end(site: &Site, mut child: Child, signal: i32) -> std::process::ExitStatus {
    site.program("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
    child.wait().unwrap()
}

#[test]
fn a_signal_leaves_no_work_files() {
    let site = Site::new();
    for signal in [2, 15] {
        let child = stuck(&site, &["mirror"]);
        assert_eq!(work_folders(&site), 1);
        assert_eq!((end(&site, child, signal).signal(), work_folders(&site)), (Some(signal), 0));
    }
    let server = stuck(&site, &["serve", "--listen", "127.0.0.1:0", "--mirror"]);
    assert_eq!((end(&site, server, 15).code(), work_folders(&site)), (Some(0), 0));
}

#[test]
fn a_later_run_sweeps_the_work_files_of_a_killed_one_and_no_others() {
    let site = Site::new();
    let (killed, living) = (stuck(&site, &["mirror"]), stuck(&site, &["mirror"]));
    end(&site, killed, 9);
    assert_eq!(work_folders(&site), 2);
    site.ok(&["versions", "--db", "data/c.db"]);
    assert_eq!(work_folders(&site), 1);
    end(&site, living, 15);
}

#[test]
fn an_empty_variable_counts_as_unset() {
    let site = Site::new();
    let help = site.ok(&["serve", "--help"]).stdout;
    let names = help
        .split(|c: char| !c.is_ascii_uppercase() && c != '_')
        .filter(|it| it.starts_with("DTPR_"));
    let mut command = site.command(&["serve", "--listen", "127.0.0.1:0"]);
    let server = Server::start(command.envs(names.chain(["RUST_LOG"]).map(|name| (name, ""))));
    assert_eq!(server.json("/readyz")["releases"], 2);
    server.logs(|line| line.contains("GET /readyz 200"));
}
