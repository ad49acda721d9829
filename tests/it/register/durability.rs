//! No acknowledged change is lost: not to a crash, a colleague, a full disk or a moved file.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::town::*;
use crate::support::*;

const IDS: [&str; 3] = ["a", "b", "c"];
const CLIENTS: u64 = 4;

/// What the clients know. A save builds on the version that its client has read, and adds a token to
/// that version's title. So if no save is lost, the newest title has every acknowledged token.
#[derive(Default)]
struct Model {
    acknowledged: BTreeSet<(&'static str, String)>,
    /// Those and the ones that got no answer.
    possible: BTreeSet<(&'static str, String)>,
    revisions: BTreeMap<(&'static str, u64), Value>,
}

fn title_of(datachain: &Value) -> &str {
    datachain["title"][0]["value"].as_str().unwrap_or("start")
}

fn step(town: &Town, model: &Mutex<Model>, rng: &mut fastrand::Rng) -> Result<(), ureq::Error> {
    let id = IDS[rng.usize(..IDS.len())];
    let read = town.try_call("GET", &format!("/entries/{id}"), "", &Value::Null)?.json();
    let (etag, title) = (read["etag"].as_str().unwrap(), title_of(&read["datachain"]));
    let (action, token) = (rng.u8(..8), format!("t{:x}", rng.u64(..)));
    let reply = match action {
        0 => town.try_call("POST", &format!("/disclosures/{id}/retire"), "", &Value::Null)?,
        1..=2 => town.try_call("POST", &format!("/drafts/{id}/publish"), etag, &Value::Null)?,
        _ => {
            model.lock().unwrap().possible.insert((id, token.clone()));
            town.try_call(
                "PUT",
                &format!("/drafts/{id}"),
                etag,
                &disclosure(id, &format!("{title} {token}")),
            )?
        }
    };
    let mut model = model.lock().unwrap();
    match (reply.status, action) {
        (200, 0..=2) => {
            let body = reply.json();
            assert!(
                action == 0 || title_of(&body["datachain"]) == title,
                "another text was published than was read"
            );
            let known = model
                .revisions
                .entry((id, body["revision"].as_u64().unwrap()))
                .or_insert(body["datachain"].clone());
            assert_eq!(*known, body["datachain"]);
        }
        (200, _) => drop(model.acknowledged.insert((id, token))),
        (404 | 412, _) => drop(model.possible.remove(&(id, token))),
        _ => panic!("{}: {}", reply.status, reply.body),
    }
    Ok(())
}

fn compare(town: &Town, model: &mut Model) {
    for id in IDS {
        let entry = town.read(&format!("/entries/{id}"));
        let stored: BTreeSet<_> = title_of(&entry["datachain"])
            .split(' ')
            .skip(1)
            .map(|it| (id, it.to_owned()))
            .collect();
        assert!(
            model.acknowledged.iter().filter(|it| it.0 == id).all(|it| stored.contains(it)),
            "a save of {id} is lost"
        );
        assert!(stored.is_subset(&model.possible), "a refused save of {id} was stored");
        let revisions =
            town.server.json(&format!("{API}/disclosures/{id}/revisions"))["revisions"].take();
        for (at, revision) in revisions.as_array().unwrap().iter().enumerate() {
            let known =
                model.revisions.entry((id, at as u64 + 1)).or_insert(revision["datachain"].clone());
            assert_eq!(*known, revision["datachain"], "a revision has changed");
        }
        assert!(
            !model.revisions.contains_key(&(id, revisions.as_array().unwrap().len() as u64 + 1)),
            "a revision is lost"
        );
    }
}

#[test]
fn killing_the_server_among_several_clients_loses_nothing() {
    let number = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let (mut rng, model) =
        (fastrand::Rng::with_seed(number("STRESS_SEED", 1)), Mutex::new(Model::default()));
    let mut town = Town::new();
    IDS.iter().for_each(|id| drop(town.publish(&disclosure(id, "start"))));
    for _ in 0..number("STRESS_ROUNDS", 8) {
        let (steps, last_step) = (AtomicUsize::new(0), rng.usize(5..40));
        std::thread::scope(|threads| {
            for _ in 0..CLIENTS {
                let (mut rng, town, model, steps) = (rng.fork(), &town, &model, &steps);
                threads.spawn(move || {
                    while step(town, model, &mut rng).is_ok() {
                        if steps.fetch_add(1, Ordering::Relaxed) == last_step {
                            town.site
                                .program("sh")
                                .args(["-c", &format!("kill -KILL {}", town.server.process.id())])
                                .status()
                                .unwrap();
                        }
                    }
                });
            }
        });
        town.site.register(0, &["verify"]);
        town.server = town.site.serve(&["--register", REGISTER]);
        compare(&town, &mut model.lock().unwrap());
    }
    let model = model.into_inner().unwrap();
    assert!(model.acknowledged.len() > 10 && model.revisions.len() > 6, "too little happened");
}

#[test]
fn a_full_disk_gives_a_clear_error_and_loses_nothing() {
    let town = Town::new();
    town.publish(&disclosure("gate", "Gate"));
    let Town { site, key, server } = town;
    drop(server);
    site.register(0, &["verify"]);
    // A limit on the size of files stands in for the disk. `ulimit` counts in blocks of 512 bytes.
    let script = "trap '' XFSZ; ulimit -f 1600; exec \"$0\" serve --listen 127.0.0.1:0 --register register.db";
    let mut town =
        Town { server: Server::start(site.program("sh").args(["-c", script, BINARY])), site, key };
    let large = |at: usize| disclosure(&format!("d{at}"), &"word ".repeat(20_000));
    let saves = (0..50).map(|at| (at, town.call("PUT", &format!("/drafts/d{at}"), "", &large(at))));
    let (saved, refusal) = saves.into_iter().find(|(_, reply)| reply.status != 200).unwrap();
    assert!(saved > 0 && refusal.refused(507, "insufficient_storage").contains("disk may be full"));
    let etag = town.read("/drafts/d0")["etag"].as_str().unwrap().to_owned();
    town.call("POST", "/drafts/d0/publish", &etag, &Value::Null)
        .refused(507, "insufficient_storage");
    assert!(town.page("gate.html").contains("Gate"));

    town.server = town.site.serve(&["--register", REGISTER]);
    town.site.register(0, &["verify"]);
    assert_eq!(town.read("/drafts")["meta"]["total"], saved);
    town.ok("POST", "/drafts/d0/publish", &etag, &Value::Null);
}

#[test]
fn nothing_is_saved_to_a_file_that_has_lost_its_name() {
    let town = Town::new();
    std::fs::rename(town.site.path(REGISTER), town.site.path("moved.db")).unwrap();
    assert_eq!(town.call("PUT", "/drafts/gate", "", &json!({})).status, 500);
    assert_eq!(town.server.get("/healthz").status, 503);
    town.server.logs(|line| line.contains("was moved, replaced or deleted"));
    std::fs::rename(town.site.path("moved.db"), town.site.path(REGISTER)).unwrap();
    town.save(&json!({"id": "gate"}));
}

#[test]
fn a_server_starts_on_a_disk_that_is_full() {
    let town = Town::new();
    town.publish(&disclosure("gate", "Gate"));
    let Town { site, key, server } = town;
    drop(server);
    site.register(0, &["verify"]);
    assert!(!site.path("register.db-shm").exists());
    let script =
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" serve --listen 127.0.0.1:0 --register register.db";
    let town =
        Town { server: Server::start(site.program("sh").args(["-c", script, BINARY])), site, key };
    town.server.logs(|line| line.contains("is full"));
    assert!(town.page("gate.html").contains("<h1>Gate"));
    town.call("PUT", "/drafts/bins", "", &json!({})).refused(507, "insufficient_storage");
    town.server.get("/api/register/export.json").refused(507, "insufficient_storage");
}

#[test]
fn no_register_is_created_beside_the_log_of_one_that_was_moved() {
    let town = Town::new();
    town.site.register(0, &["backup", "copy.db"]);
    // A reader keeps the publication in the log, and out of the file.
    let reader = town.site.open_register();
    reader.execute_batch("BEGIN; SELECT * FROM keys").unwrap();
    town.publish(&disclosure("gate", "Gate"));
    let Town { site, server, .. } = town;
    std::fs::rename(site.path(REGISTER), site.path("moved.db")).unwrap();
    drop((server, reader));

    let advice = ["register.db-wal", "Put the file back"];
    site.fails(&["serve", "--listen", "127.0.0.1:0", "--register", REGISTER]).says(&advice);
    site.register(1, &["key", "add", "newcomer", "--role", "editor"]).says(&advice);
    site.register(1, &["restore", "copy.db"]).says(&advice);
    std::fs::rename(site.path("moved.db"), site.path(REGISTER)).unwrap();
    assert_eq!(
        listed(&site.serve(&["--register", REGISTER]).json("/api/register/disclosures")),
        ["gate"]
    );
}

#[test]
fn nothing_is_acknowledged_once_a_side_file_is_gone_and_nothing_earlier_is_lost() {
    for side_file in ["register.db-wal", "register.db-shm"] {
        let mut town = Town::new();
        town.save(&json!({"id": "before"}));
        std::fs::remove_file(town.site.path(side_file)).unwrap();
        assert_eq!(town.call("PUT", "/drafts/after", "", &json!({})).status, 500);
        assert_eq!(town.server.get("/healthz").status, 503);
        town.server.logs(|line| line.contains("-wal or -shm file"));
        town.server.process.kill().unwrap();
        town.server.process.wait().unwrap();
        town.server = town.site.serve(&["--register", REGISTER]);
        let drafts = town.read("/drafts");
        assert_eq!(
            (&drafts["meta"]["total"], &drafts["drafts"][0]["id"]),
            (&json!(1), &json!("before"))
        );
    }
}

#[test]
fn commands_that_create_one_register_at_once_all_succeed() {
    let site = Site::new();
    std::thread::scope(|threads| {
        for name in ["a", "b", "c", "d", "e", "f"] {
            threads.spawn(|| site.add_key(name, "editor"));
        }
    });
    assert_eq!(site.register(0, &["key", "list"]).stdout.lines().count(), 6);
}
