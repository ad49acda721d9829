//! Two users of one group import, remove, back up, read and get killed, all at once on one file.
//!
//! `STRESS_ROUNDS` and `STRESS_SEED` change the run. Without root, both users are the same one.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::os::unix::fs::{MetadataExt, chown};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::*;

const USERS: [u32; 2] = [65533, 65534];
const GROUP: u32 = 65532;
const SHARED: &str = "shared/c.db";
/// In a round, each of these is changed by one command, so what must be stored is known.
const RELEASES: [&str; 3] = ["a@2026-01-01-beta", "b@2026-01-01-beta", "c@2026-01-01-beta"];
/// No command changes this one, so readers must always find it.
const CONSTANT: &str = "constant@2026-01-01";
const CONTENTS: [&str; 2] = ["one", "two"];

/// The content hash of each stored release, which is its content's name.
type Stored = BTreeMap<String, String>;

struct Change {
    release: &'static str,
    /// `None` removes the release.
    content: Option<&'static str>,
    user: u32,
    start_after: Duration,
    kill_after: Option<Duration>,
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |it| it.parse().unwrap())
}

fn is_root(site: &Site) -> bool {
    site.path("").metadata().unwrap().uid() == 0
}

/// Each user has a primary group of their own, and shares `GROUP`.
fn as_user(site: &Site, user: u32, arguments: &[&str]) -> Command {
    let mut command = site.program("setpriv");
    if is_root(site) {
        command.arg(format!("--reuid={user}")).arg(format!("--regid={user}"));
        command.arg(format!("--groups={GROUP}"));
    }
    command.arg(site.path("program")).args(arguments).env("DTPR_DB", SHARED);
    command.env("TMPDIR", site.path("open"));
    command
}

fn shared_database() -> Site {
    let site = Site::new();
    for release in RELEASES {
        for content in CONTENTS {
            let fixture = Fixture::numbered(release, 20, content).with_hash(content);
            fixture.write(&site, &format!("{release}-{content}"));
        }
    }
    Fixture::numbered(CONSTANT, 5, "constant").write(&site, CONSTANT);
    for folder in ["shared", "open"] {
        std::fs::create_dir(site.path(folder)).unwrap();
    }
    site.ok(&["import", CONSTANT, "--db", SHARED]);
    // This also copies the program to where other users can run it.
    assert_eq!(Run::of(&mut site.as_other_user(&["--version"])).code, Some(0));
    for (name, mode) in [("shared", 0o775), (SHARED, 0o664), ("open", 0o777)] {
        if is_root(&site) {
            chown(site.path(name), Some(USERS[0]), Some(GROUP)).unwrap();
        }
        site.set_mode(name, mode);
    }
    site
}

#[track_caller]
fn succeeds(site: &Site, user: u32, arguments: &[&str]) -> Run {
    let run = Run::of(&mut as_user(site, user, arguments));
    assert_eq!(run.code, Some(0), "{arguments:?}: {}", run.said);
    run
}

fn verified_content(site: &Site, user: u32, database: &str) -> Stored {
    succeeds(site, user, &["verify", "--db", database]);
    let list = succeeds(site, user, &["versions", "--json", "--db", database]).json();
    let field = |release: &Value, name: &str| release[name].as_str().unwrap().to_owned();
    let releases = list["versions"].as_array().unwrap().iter();
    releases.map(|it| (field(it, "id"), field(it, "content_hash"))).collect()
}

/// Returns whether the command ran to its end. If so, it must have succeeded.
fn make(site: &Site, change: &Change) -> bool {
    let folder = change.content.map(|content| format!("{}-{content}", change.release));
    let arguments = folder.as_ref().map_or(["remove", change.release], |it| ["import", it]);
    std::thread::sleep(change.start_after);
    let mut command = as_user(site, change.user, &arguments);
    let mut process = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    if let Some(time) = change.kill_after {
        std::thread::sleep(time);
        process.kill().unwrap();
    }
    let output = process.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(0) | None), "{arguments:?}: {said}");
    output.status.success()
}

#[test]
fn every_command_that_succeeds_has_its_effect() {
    let site = &shared_database();
    let mut rng = fastrand::Rng::with_seed(setting("STRESS_SEED", 1));
    let serve = ["serve", "--listen", "127.0.0.1:0", "--cache-mb", "0"];
    let server = Server::start(&mut as_user(site, USERS[1], &serve));
    let mut before = verified_content(site, USERS[0], SHARED);
    let (mut round_time, mut kills) = (Duration::from_millis(100), 0);

    for round in 0..setting("STRESS_ROUNDS", 15) {
        let changes = RELEASES.map(|release| Change {
            release,
            content: rng
                .choice(CONTENTS)
                .filter(|_| !before.contains_key(release) || rng.u8(..3) > 0),
            user: rng.choice(USERS).unwrap(),
            start_after: Duration::from_millis(rng.u64(..30)),
            // Most kills come early, since a command takes only a part of its round.
            kill_after: (rng.u8(..3) == 0).then(|| round_time.mul_f64(rng.f64().powi(2))),
        });
        let [reader, copier] = [(); 2].map(|()| rng.choice(USERS).unwrap());
        let (backup, started) = (format!("open/{round}.db"), Instant::now());

        let finished = std::thread::scope(|scope| {
            let writers = changes.each_ref().map(|it| scope.spawn(move || make(site, it)));
            scope.spawn(|| succeeds(site, copier, &["backup", &backup]));
            scope.spawn(|| succeeds(site, reader, &["verify"]));
            while !writers.iter().all(|writer| writer.is_finished()) {
                let found =
                    server.json(&format!("/api/v2/schemas/{CONSTANT}/elements?query=constant"));
                assert_eq!(ids(&found).len(), 5);
                std::thread::sleep(Duration::from_millis(10));
            }
            round_time = started.elapsed().min(Duration::from_secs(1));
            writers.map(|writer| writer.join().unwrap())
        });

        let after = verified_content(site, reader, SHARED);
        let copied = verified_content(site, copier, &backup);
        for (change, has_finished) in changes.iter().zip(finished) {
            let content_in = |stored: &Stored| stored.get(change.release).cloned();
            let (old, new) = (content_in(&before), change.content.map(String::from));
            let is_right =
                content_in(&after) == new || (!has_finished && content_in(&after) == old);
            assert!(is_right, "round {round}: {} should be {new:?} in {after:?}", change.release);
            assert!([old, new].contains(&content_in(&copied)), "round {round}: {copied:?}");
            kills += usize::from(!has_finished);
        }
        std::fs::remove_file(site.path(&backup)).unwrap();
        before = after;
    }
    assert!(kills >= 2, "only {kills} commands were killed before they ended");
}
