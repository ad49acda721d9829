//! Going back: holds, importing a catalog file, and restoring a backup.

use crate::support::*;

const BETA: &str = "t@2026-01-01-beta";
const OTHER: &str = "u@2026-01-01-beta";
const EDITION: &str = "town@2026-01-01-beta";

fn both(site: &Site, word: &str) -> Vec<String> {
    for id in [BETA, OTHER] {
        site.import(&Fixture::numbered(id, 3, word));
    }
    site.stored("digest")
}

fn add_edition(site: &Site) {
    site.write("town/edition.yaml", "name: town\nextends: t\n");
    site.ok(&["import", "town"]);
}

#[test]
fn a_catalog_file_brings_its_releases_and_spares_the_sites_own() {
    let (connected, site) = (Site::new(), Site::new());
    let carry = |name: &str| connected.ok(&["backup", site.path(name).to_str().unwrap()]);
    let old = both(&connected, "old");
    carry("first.db");
    let carried = site.read("first.db");
    site.ok(&["import", "first.db"]);
    add_edition(&site);
    site.ok(&["backup", "own.db"]);
    let new = both(&connected, "new");
    carry("second.db");

    let run = site.ok(&["import", "second.db"]).says(&[&format!("{EDITION}: replaced")]);
    assert!(!run.said.contains("brings back"), "{}", run.said);
    let history = site.ok(&["history", "--json"]).json();
    let replaced_at = history["history"][3]["applied_at"].as_str().unwrap();
    site.ok(&["import", "first.db", "--only", "t@latest"]).says(&["brings back", replaced_at]);
    let digests = site.stored("digest");
    assert_eq!([&digests[0], &digests[2]], [&old[0], &new[1]]);

    // The edition's builds in the site's own backup are no conflict.
    site.ok(&["import", "second.db"]);
    site.ok(&["import", "own.db"]).says(&[&format!("{EDITION}: replaced")]);
    site.ok(&["verify"]).says(&["edition town: ok"]);
    site.fails(&["import", "first.db", "--only", "v@latest"]).says(&["no v@latest", OTHER]);
    assert!(site.read("first.db") == carried);
    assert!(!site.names_in("").iter().any(|name| name.starts_with("first.db-")));
}

#[test]
fn only_narrows_an_import_of_folders_and_editions() {
    let site = Site::new();
    for id in [BETA, OTHER] {
        Fixture::numbered(id, 1, "x").write(&site, &format!("all/{id}"));
    }
    site.write("all/town/edition.yaml", "name: town\nextends: t\n");
    site.ok(&["import", "all", "--only", BETA]);
    assert_eq!(site.stored("id"), [BETA]);
    site.ok(&["import", "all", "--only", "town@latest"]);
    assert_eq!(site.stored("id"), [BETA, EDITION]);
}

#[test]
fn a_damaged_backup_is_neither_imported_nor_restored() {
    let (source, site) = (Site::new(), Site::new());
    both(&source, "old");
    let good = both(&site, "new");
    let whole = source.read(DATABASE);
    source.sql("UPDATE records SET json = replace(json, 'Number 1', 'Number 9')");
    site.write("altered.db", source.read(DATABASE));
    site.write("cut.db", &whole[..whole.len() / 2]);
    site.write("empty.db", "");
    site.ok(&["register", "key", "add", "clerk", "--role", "editor", "--register", "register.db"]);
    for file in ["altered.db", "cut.db", "empty.db", "register.db", "missing.db"] {
        site.fails(&["restore", file, "--force"]).says(&[file]);
        site.fails(&["import", file]).says(&[file]);
        assert_eq!(site.stored("digest"), good, "{file}");
    }
    site.write("sound.db", &whole);
    site.fails(&["backup", "sound.db", "--force", "--db", "altered.db"]).says(&["damaged"]);
    site.fails(&["export", BETA, "--out", "out.zip", "--db", "altered.db"]).says(&["damaged"]);
    assert!(site.read("sound.db") == whole);
    site.fails(&["restore", "sound.db"]).says(&["--force"]);
    site.fails(&["restore", "sound.db", "--force", "--db", "register.db"]).says(&["is a register"]);
    site.write(DATABASE, "not a database any more");
    site.ok(&["restore", "sound.db", "--force"]);
    site.ok(&["verify"]).says(&[BETA]);
}

#[test]
fn a_hold_keeps_a_following_mirror_from_undoing_a_rollback_a_restore_or_a_removal() {
    let (upstream, site) = (Site::new(), Site::new());
    let old = both(&upstream, "old");
    let origin = upstream.serve(&[]);
    let server =
        site.serve(&["--mirror", &origin.url(), "--mirror-every", "20ms", "--mirror-prune"]);
    let served = |id: &str| server.json("/api/v2/schemas")["digests"][id].clone();
    let await_two_rounds = || {
        for _ in 0..2 {
            let last = || server.get("/healthz").json()["mirror"]["last_success"].clone();
            let before = last();
            eventually(|| last() != before);
        }
    };
    eventually(|| served(OTHER) == old[1]);
    site.ok(&["backup", "monday.db"]);
    let new = both(&upstream, "new");
    eventually(|| served(BETA) == new[0] && served(OTHER) == new[1]);

    site.ok(&["hold", "t@latest"]).says(&[BETA]);
    site.ok(&["import", "monday.db", "--only", BETA]).says(&["this id is held"]);
    await_two_rounds();
    assert_eq!(site.stored("digest"), [&*old[0], &*new[1]]);

    site.ok(&["restore", "monday.db", "--force"]).says(&[&format!("{BETA}: on hold"), "not held"]);
    await_two_rounds();
    assert_eq!(site.stored("digest"), [&*old[0], &*new[1]]);

    site.ok(&["hold", OTHER]);
    site.ok(&["remove", OTHER]);
    upstream.ok(&["remove", BETA]);
    server.logs(|line| line.contains(&format!("{BETA} is kept")));
    await_two_rounds();
    assert_eq!(site.stored("id"), [BETA]);
    let versions = site.ok(&["versions", "--json"]).json();
    assert_eq!(
        (&versions["versions"][0]["held"], &versions["holds"]),
        (&json!(true), &json!([BETA, OTHER]))
    );
    site.ok(&["versions"]).says(&["not stored", "held"]);

    for id in [BETA, OTHER] {
        site.ok(&["unhold", id]);
    }
    eventually(|| served(BETA).is_null() && served(OTHER) == new[1]);
    site.fails(&["unhold", BETA]).says(&["neither held nor stored"]);
    site.fails(&["hold", BETA, "--db", "typo.db"]);
    assert!(!site.path("typo.db").exists());
}

#[test]
fn a_held_build_of_an_edition_stays_until_its_hold_ends() {
    let (upstream, site) = (Site::new(), Site::new());
    both(&upstream, "old");
    let origin = upstream.serve(&[]);
    site.ok(&["mirror", &origin.url()]);
    add_edition(&site);
    let before = site.stored("digest");
    site.ok(&["hold", EDITION]);
    let new = both(&upstream, "new");
    eventually(|| origin.json("/api/v2/schemas")["digests"][OTHER] == new[1]);
    site.ok(&["mirror", &origin.url()]).says(&[&format!("{EDITION}: held")]);
    assert_eq!(site.stored("digest"), [&*new[0], &*before[1], &*new[1]]);
    site.ok(&["unhold", EDITION]);
    site.ok(&["mirror", &origin.url()]).says(&[&format!("{EDITION}: replaced")]);
}

#[test]
fn taking_back_a_base_names_the_build_that_stays() {
    let site = Site::with(&Fixture::numbered(BETA, 3, "x"));
    add_edition(&site);
    site.ok(&["remove", BETA]).says(&[&format!("{EDITION} was built on it")]);
    site.ok(&["remove", EDITION]).says(&["the edition is forgotten"]);
}

#[test]
fn a_restart_with_import_does_not_undo_a_rollback() {
    let site = Site::with(&Fixture::numbered(BETA, 3, "old"));
    let before = site.stored("digest");
    Fixture::numbered(BETA, 3, "new").write(&site, "next");
    site.ok(&["hold", BETA]);
    site.serve(&["--import", "next"]).logs(|line| line.contains("held"));
    assert_eq!(site.stored("digest"), before);
}
