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

#[test]
fn an_import_can_be_killed_at_any_moment() {
    let (site, digests) = two_contents(150);
    let started = Instant::now();
    site.ok(&["import", "new"]);
    let whole_run = started.elapsed();
    let (mut rng, mut killed, mut stored) = (fastrand::Rng::with_seed(5), 0, 1);
    for _ in 0..1000 {
        let mut import = site
            .command(&["import", ["new", "old"][stored]])
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        // Squared, to land more often in the later part, where the writing is.
        std::thread::sleep(whole_run.mul_f64(1.0 - rng.f64().powi(2)).mul_f64(rng.f64().sqrt()));
        import.kill().unwrap();
        killed += usize::from(!import.wait().unwrap().success());
        site.ok(&["verify"]);
        let [digest] = &site.stored("digest")[..] else { panic!("the release is gone") };
        stored = digests.iter().position(|known| known == digest).expect("a mix of the two");
        if killed == 50 {
            return;
        }
    }
    panic!("only {killed} imports were caught running");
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
