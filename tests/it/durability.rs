//! Whatever happens to a write, each release is wholly old or wholly new.
#![cfg(unix)]

use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::support::*;

const BETA: &str = "t@2026-01-01-beta";

/// A site that holds `old`, with the folders `old` and `new`, and their digests.
fn two_contents(count: usize) -> (Site, [String; 2]) {
    let site = Site::new();
    Fixture::numbered(BETA, count, "old").write(&site, "old");
    Fixture::numbered(BETA, count + count / 2, "new").write(&site, "new");
    site.ok(&["import", "old"]);
    let digests = ["old", "new"].map(|folder| site.digest_of(folder));
    (site, digests)
}

/// Kills the command at seeded moments until it has been caught running `times` times. `command` is
/// given the place in `digests` of what is stored, and `check` runs after each try.
fn kill_at_any_moment(
    (site, digests): (&Site, &[String; 2]),
    times: usize,
    command: impl Fn(usize) -> Vec<&'static str>,
    check: impl Fn(),
) {
    let stored = || {
        let [digest] = &site.stored("digest")[..] else { panic!("the release is gone") };
        digests.iter().position(|known| known == digest).expect("a mix of the two")
    };
    let first = command(stored());
    let started = Instant::now();
    site.ok(&first);
    let whole_run = started.elapsed();
    let (mut rng, mut killed) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..1000 {
        let mut child = site
            .command(&command(stored()))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        // Squared, to land more often in the later part, where the writing is.
        std::thread::sleep(whole_run.mul_f64(1.0 - rng.f64().powi(2)).mul_f64(rng.f64().sqrt()));
        child.kill().unwrap();
        let code = child.wait().unwrap().code();
        assert!(matches!(code, None | Some(0)), "it failed after an earlier kill");
        killed += usize::from(code.is_none());
        site.ok(&["verify"]);
        check();
        if killed == times {
            stored();
            return;
        }
    }
    panic!("only {killed} were caught running");
}

#[test]
fn an_import_can_be_killed_at_any_moment() {
    let (site, digests) = two_contents(150);
    kill_at_any_moment(
        (&site, &digests),
        50,
        |stored| vec!["import", ["new", "old"][stored]],
        || {},
    );
}

#[test]
fn a_hold_a_rollback_and_a_restore_can_be_killed_at_any_moment() {
    let (site, digests) = two_contents(40);
    site.ok(&["import", "old", "--db", "old.db"]);
    site.ok(&["import", "new", "--db", "new.db"]);
    let is_held = || site.ok(&["versions", "--json"]).json()["versions"][0]["held"] == true;
    let history_agrees = || {
        let history = site.ok(&["history", "--json"]).json();
        assert_eq!(
            history["history"].as_array().unwrap().last().unwrap()["action"] == "held",
            is_held()
        );
    };
    kill_at_any_moment(
        (&site, &digests),
        15,
        |_| vec![if is_held() { "unhold" } else { "hold" }, BETA],
        history_agrees,
    );

    site.ok(&["hold", BETA]);
    let other = |stored: usize| ["new.db", "old.db"][stored];
    let stays_held = || assert!(is_held());
    kill_at_any_moment(
        (&site, &digests),
        20,
        |stored| vec!["import", other(stored), "--only", BETA],
        stays_held,
    );
    kill_at_any_moment(
        (&site, &digests),
        20,
        |stored| vec!["restore", other(stored), "--force"],
        stays_held,
    );
}

#[test]
fn an_import_can_run_out_of_space() {
    let (site, [old, new]) = two_contents(300);
    let mut failures = 0;
    for blocks in (0..).map(|step| 80 + step * 120) {
        // A limit on file size fails writes as a full disk does, and needs no privileges.
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" import new");
        let run = Run::of(site.program("sh").args(["-c", &script, BINARY]));
        site.ok(&["verify"]);
        if run.code == Some(0) {
            break;
        }
        assert_eq!(
            (run.says(&["disk may be full"]).code, site.stored("digest")),
            (Some(1), vec![old.clone()])
        );
        failures += 1;
    }
    assert!(failures >= 3, "{failures}");
    assert_eq!(site.stored("digest"), [new]);
}

#[test]
fn replacing_under_load_never_mixes_contents_or_grows_the_file() {
    let (site, digests) = two_contents(60);
    let server = site.serve(&["--cache-mb", "1"]);
    let is_done = AtomicBool::new(false);
    let read = |query: &str| {
        for request in (0..).take_while(|_| !is_done.load(Ordering::Relaxed)) {
            let reply = server.get(&format!(
                "/api/v2/schemas/{BETA}/elements?limit=200&{query}&id[ne]={}",
                request % 50
            ));
            assert_eq!(reply.status, 200, "{}", reply.body);
            let is_old = reply.header("dtpr-content-hash").ends_with(&digests[0]);
            let (word, total) = if is_old { ("\"old ", 60) } else { ("\"new ", 90) };
            assert_eq!(
                (reply.body.matches(word).count(), &reply.json()["meta"]["total"]),
                (total, &json!(total))
            );
        }
    };
    let sizes = std::thread::scope(|scope| {
        for query in ["", "query=number", "sort=-title"] {
            scope.spawn(move || read(query));
        }
        let replace = |round: usize| {
            let code = Run::of(&mut site.command(&["import", ["new", "old"][round % 2]])).code;
            let size = |suffix| {
                site.path(&format!("{DATABASE}{suffix}")).metadata().map_or(0, |file| file.len())
            };
            (code, size("") + size("-wal"))
        };
        let sizes: Vec<_> = (0..20).map(replace).collect();
        is_done.store(true, Ordering::Relaxed);
        sizes
    });
    assert!(sizes.iter().all(|(code, _)| *code == Some(0)));
    let least = |rounds: &[(Option<i32>, u64)]| rounds.iter().map(|(_, size)| *size).min().unwrap();
    assert!(least(&sizes[14..]) <= least(&sizes[..6]) * 5 / 4, "{sizes:?}");
}

#[test]
fn a_database_in_a_read_only_folder_is_served_and_can_be_swapped() {
    let site = Site::new();
    std::fs::create_dir(site.path("shelf")).unwrap();
    let stock = |word| {
        Fixture::numbered(BETA, 3, word).write(&site, "r");
        site.ok(&["import", "r", "--db", "next.db"]);
        site.set_mode("next.db", 0o444);
        site.set_mode("shelf", 0o755);
        std::fs::rename(site.path("next.db"), site.path("shelf/a #1?.db")).unwrap();
        site.set_mode("shelf", 0o555);
    };
    stock("first");
    let unprivileged =
        |arguments: &[&str]| site.as_other_user(&[arguments, &["--db", "shelf/a #1?.db"]].concat());
    let server = Server::start(&mut unprivileged(&["serve", "--listen", "127.0.0.1:0"]));
    let total = |word| {
        server.json(&format!("/api/v2/schemas/t@latest/elements?query={word}"))["meta"]["total"]
            .clone()
    };
    assert_eq!(total("first"), 3);
    assert_eq!(Run::of(&mut unprivileged(&["verify"])).code, Some(0));
    assert_eq!(
        Run::of(&mut unprivileged(&["remove", BETA])).says(&["cannot write the database"]).code,
        Some(1)
    );
    stock("second");
    eventually(|| total("second") == 3);
    site.set_mode("shelf", 0o755);
}
