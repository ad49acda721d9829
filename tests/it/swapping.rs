//! The database changes under a running server, in every way.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::support::*;

const BETA: &str = "t@2026-01-01-beta";
const WORDS: [&str; 2] = ["one", "two"];
const SIZE: usize = 40;

/// Each word's release as a folder and a database, and the first as the live database.
fn two_databases() -> Site {
    let site = Site::new();
    for word in WORDS {
        Fixture::numbered(BETA, SIZE, word).with_hash(word).write(&site, word);
        site.ok(&["import", word, "--db", &format!("{word}.db")]);
    }
    site.ok(&["import", WORDS[0]]);
    site
}

fn served_word(server: &Server) -> String {
    server.get(&format!("/api/v2/schemas/{BETA}/manifest")).header("dtpr-content-hash").into()
}

/// Walks until told to stop, and gives the number of pages. A walk may be told to start again.
fn walk(server: &Server, query: &str, is_done: &AtomicBool) -> usize {
    let (mut cursor, mut seen, mut pages) = (String::new(), 0, 0);
    while !is_done.load(Ordering::Relaxed) {
        let reply = server
            .get(&format!("/api/v2/schemas/{BETA}/elements?limit=10&{query}&cursor={cursor}"));
        if reply.status == 400 && !cursor.is_empty() {
            (cursor, seen) = (String::new(), 0);
            continue;
        }
        assert_eq!(reply.status, 200, "{}", server.log.lock().unwrap());
        assert_eq!(
            reply.body.matches(&format!("\"{} ", reply.header("dtpr-content-hash"))).count(),
            10,
            "{}",
            reply.body
        );
        cursor = reply.json()["meta"]["next_cursor"].as_str().unwrap_or_default().into();
        (seen, pages) = ((seen + 10) % SIZE, pages + 1);
        assert_eq!(cursor.is_empty(), seen == 0);
        std::thread::sleep(std::time::Duration::from_millis(3));
    }
    pages
}

/// The server may not write the file. With its cache off, each reply shows what it reads.
fn swap_while_clients_walk(swap: impl Fn(&Site, &str) + Sync) {
    let site = two_databases();
    let server = Server::start(&mut site.as_other_user(&[
        "serve",
        "--listen",
        "127.0.0.1:0",
        "--cache-mb",
        "0",
    ]));
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        let walkers = ["sort=-title", "query=number"]
            .map(|query| scope.spawn(|| walk(&server, query, &is_done)));
        let swapper = scope.spawn(|| {
            for word in WORDS.iter().cycle().skip(1).take(100) {
                swap(&site, word);
                eventually(|| served_word(&server) == *word);
            }
        });
        let swapped = swapper.join();
        is_done.store(true, Ordering::Relaxed);
        swapped.unwrap();
        assert!(walkers.map(|walker| walker.join().unwrap()).iter().all(|pages| *pages > 4));
    });
    site.ok(&["verify"]);
}

#[test]
fn renamed_over() {
    swap_while_clients_walk(|site, word| {
        site.write("next.db", site.read(&format!("{word}.db")));
        std::fs::rename(site.path("next.db"), site.path(DATABASE)).unwrap();
    });
}

#[test]
fn restored_from_a_backup() {
    swap_while_clients_walk(|site, word| {
        drop(site.ok(&["backup", DATABASE, "--force", "--db", &format!("{word}.db")]))
    });
}

#[test]
fn imported_into_by_another_user() {
    swap_while_clients_walk(|site, word| drop(site.ok(&["import", word])));
}

#[test]
fn a_file_that_cannot_be_read_is_reported_until_it_can() {
    let site = two_databases();
    let server = site.serve(&[]);
    let two = site.read("two.db");
    let half_overwritten = || {
        let mut file = std::fs::File::options().write(true).open(site.path(DATABASE)).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(20));
        file.write_all(&two[..two.len() / 4]).unwrap();
    };
    let spoilers: [&dyn Fn(); 4] = [
        &half_overwritten,
        &|| std::fs::remove_file(site.path(DATABASE)).unwrap(),
        &|| site.write(DATABASE, &two[..two.len() / 2]),
        &|| site.write(DATABASE, "Not a database at all. ".repeat(99)),
    ];
    for spoil in spoilers {
        assert_eq!(served_word(&server), "one");
        spoil();
        eventually(|| server.get("/healthz").status == 503 && served_word(&server).is_empty());
        server.get("/api/v2/schemas/t@latest/elements").refused(503, "unavailable");
        site.fails(&["health", "--listen", &server.address]).says(&["cannot read its database"]);
        site.write(DATABASE, site.read("one.db"));
        eventually(|| server.get("/readyz").status == 200);
    }
    site.ok(&["health", "--listen", &server.address]);
}

#[test]
fn a_reader_leaves_no_side_files_and_a_writer_clears_a_readers() {
    let site = two_databases();
    site.ok(&["backup", "open/c.db"]);
    site.ok(&["import", "two", "--db", "open/c.db"]);
    site.set_mode("open", 0o777);
    site.set_mode("open/c.db", 0o444);
    let other = |arguments: &[&str]| {
        Run::of(&mut site.as_other_user(&[arguments, &["--db", "open/c.db"]].concat())).code
    };
    assert_eq!([other(&["verify"]), other(&["import", "one"])], [Some(0), Some(1)]);
    assert_eq!(site.names_in("open"), ["c.db"]);

    site.set_mode("open/c.db", 0o666);
    for name in ["open/c.db-wal", "open/c.db-shm"] {
        site.write(name, "");
        site.set_mode(name, 0o444);
    }
    assert_eq!(other(&["import", "one"]), Some(0));
    assert_eq!(site.names_in("open"), ["c.db"]);
}

#[test]
fn a_backup_does_not_inherit_the_log_of_the_file_that_it_replaces() {
    let site = two_databases();
    let killed = rusqlite::Connection::open(site.path("one.db")).unwrap();
    killed.execute_batch("DELETE FROM records").unwrap();
    site.write(&format!("{DATABASE}-wal"), site.read("one.db-wal"));
    site.ok(&["backup", DATABASE, "--force", "--db", "two.db"]);
    site.ok(&["verify"]);
    assert_eq!(site.stored("content_hash"), ["two"]);
}

#[test]
fn a_forced_backup_says_what_it_waits_for() {
    use std::io::BufRead;
    let site = two_databases();
    let browser = rusqlite::Connection::open(site.path(DATABASE)).unwrap();
    browser.execute_batch("PRAGMA schema_version").unwrap();
    let mut backup = site.command(&["backup", DATABASE, "--force", "--db", "two.db"]);
    let mut backup = backup.stderr(std::process::Stdio::piped()).spawn().unwrap();
    let mut said = std::io::BufReader::new(backup.stderr.take().unwrap()).lines();
    let first_line = said.next().unwrap().unwrap();
    assert!(first_line.contains("Waiting for another") && first_line.contains(DATABASE));
    drop(browser);
    assert!(backup.wait().unwrap().success());
    assert_eq!(site.stored("content_hash"), ["two"]);
}
