//! Content migrations, and the opening of databases.

use std::io::Read;

use crate::support::*;

fn actions(site: &Site) -> Vec<String> {
    let history = site.ok(&["history", "--json"]).json();
    history["history"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["action"].as_str().unwrap().into())
        .collect()
}

#[test]
fn a_beta_is_replaced_and_a_running_server_follows() {
    let beta = |word| Fixture::numbered("t@2026-01-01-beta", 3, word);
    let site = Site::with(&beta("old"));
    let server = site.serve(&[]);
    let found = || {
        server.get("/api/v2/schemas/t@latest/elements?query=new").json()["meta"]["total"].clone()
    };
    assert_eq!(found(), 0);
    site.import(&beta("old")).says(&["unchanged"]);
    beta("new").write(&site, "next");
    site.ok(&["import", "next", "--dry-run"]).says(&["would be replaced"]);
    assert_eq!(actions(&site), ["added"]);
    site.ok(&["import", "next"]).says(&["replaced"]);
    eventually(|| found() == 3);
    site.fails(&["remove", "t@latest"]).says(&["t@2026-01-01-beta"]);
    site.ok(&["remove", "t@2026-01-01-beta"]);
    eventually(|| found().is_null());
    assert_eq!(actions(&site), ["added", "replaced", "removed"]);
    site.ok(&["history"]).says(&["next", &site.digest_of("next")]);
    site.fails(&["remove", "t@2026-01-01-beta"]).says(&["There is no release"]);
}

#[test]
fn a_stable_release_never_changes() {
    let mut fixture = Fixture::numbered("t@2026-01-01", 3, "x");
    let site = Site::with(&fixture);
    let before = site.read(DATABASE);
    fixture.elements[1]["title"] = text("Other");
    fixture.write(&site, "other");
    site.fails(&["import", "other"]).says(&["refused", "~ e1: title"]);
    site.fails(&["serve", "--listen", "127.0.0.1:0", "--import", "other"]).says(&["refused"]);
    assert_eq!(site.read(DATABASE), before);
}

#[test]
fn a_publishers_hash_replaces_ours_and_no_other() {
    let fixture = Fixture::numbered("t@2026-01-01", 3, "x");
    let site = Site::with(&fixture.clone().with_hash(&format!("sha256-{}", "0".repeat(64))));
    assert_eq!(site.stored("content_hash"), [format!("sha256-{}", site.stored("digest")[0])]);
    let server = site.serve(&[]);
    let manifest = || server.get("/api/v2/schemas/t@latest/manifest");
    let etag = manifest().header("etag").to_owned();
    site.import(&fixture.clone().with_hash("sha256-abc")).says(&["rehashed"]);
    eventually(|| manifest().json()["manifest"]["content_hash"] == "sha256-abc");
    assert_ne!(manifest().header("etag"), etag);
    site.import(&fixture).says(&["unchanged"]);
    assert_eq!(site.stored("content_hash"), ["sha256-abc"]);
}

#[test]
fn writers_take_turns_even_on_a_new_file() {
    let site = Site::new();
    let names = ["t@2026-01-01", "t@2026-01-02", "t@2026-01-03", "t@2026-01-04"];
    names.iter().for_each(|name| Fixture::numbered(name, 50, "x").write(&site, name));
    std::thread::scope(|scope| {
        for name in names.iter().chain(&names) {
            scope.spawn(|| site.ok(&["import", name]));
        }
    });
    assert_eq!((site.stored("id"), actions(&site).len()), (names.map(String::from).into(), 4));
    site.ok(&["verify"]);
}

#[test]
fn a_newer_or_foreign_database_is_refused_untouched() {
    let (newer, foreign) = (Site::with_sample(), Site::new());
    newer.sql("INSERT INTO refinery_schema_history SELECT 99, name, applied_on, checksum FROM refinery_schema_history LIMIT 1");
    foreign.sql("CREATE TABLE recipes (name TEXT)");
    for (site, says) in [(newer, "newer dtpr-catalog"), (foreign, "not a dtpr-catalog database")] {
        let before = site.read(DATABASE);
        Fixture::numbered("t@2026-01-01", 1, "x").write(&site, "r");
        for command in [&["import", "r"][..], &["versions"], &["serve", "--listen", "127.0.0.1:0"]]
        {
            site.fails(command).says(&[says]);
        }
        assert_eq!(site.read(DATABASE), before);
    }
}

#[test]
fn indexes_of_another_analyzer_are_rebuilt() {
    let site = Site::with_sample();
    let search = || site.ok(&["search", "cameras", "--json"]).json();
    let before = search();
    site.sql("UPDATE releases SET analyzer_version = 0; DELETE FROM lexicons; UPDATE strings SET title = ''; UPDATE titles SET sort_key = x'00'");
    assert_eq!(search(), before);
    site.ok(&["verify"]);
}

#[test]
fn a_running_server_leaves_the_indexes_of_a_newer_program_alone() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let search = || server.get("/api/v2/schemas/demo@latest/elements?query=cameras");
    let before = search().body;
    site.sql("UPDATE releases SET analyzer_version = analyzer_version + 1; DELETE FROM lexicons");
    let written = site.read(DATABASE);
    server.logs(|line| line.contains("a temporary copy is read"));
    eventually(|| search().body == before);
    drop((server, site.serve(&[])));
    assert!(site.read(DATABASE) == written);
}

#[test]
fn a_server_answers_nothing_from_a_damaged_release_and_fails_its_health_check() {
    let (small, large) =
        (Fixture::numbered("t@2026-01-01", 3, "x"), Fixture::large("t@2026-01-01"));
    let changed_record = "UPDATE records SET json = replace(json, 'Number 1', 'Number 9')";
    let cut_index = "UPDATE search_1_data SET block = substr(block, 1, 6) WHERE id > 10";
    for (fixture, damage, query) in [
        (&small, changed_record, ""),
        (&small, cut_index, "query=number"),
        (&small, "DELETE FROM strings WHERE title = 'x 1'", "title[like]=x%25"),
        (&small, "DELETE FROM titles", "sort=title"),
        (&large, changed_record, ""),
        (&large, cut_index, "query=number"),
    ] {
        let site = Site::with(fixture);
        site.sql(damage);
        let server = site.serve(&[]);
        server
            .get(&format!("/api/v2/schemas/t@latest/elements?{query}"))
            .refused(500, "internal_error");
        assert_eq!(server.get("/healthz").status, 503, "{damage}");
    }
}

#[test]
fn verify_finds_each_kind_of_damage() {
    for (damage, says) in [
        ("UPDATE records SET json = replace(json, 'Number 1', 'Number 9')", "digest"),
        ("UPDATE symbols SET svg = '<svg/>'", "digest"),
        ("UPDATE elements SET category_id = 'b' WHERE id = 'e1'", "`elements`"),
        ("DELETE FROM strings WHERE title = 'x 1'", "`strings`"),
        ("INSERT INTO search_1 (rowid, title) VALUES (7, 'stray')", "search index"),
        ("UPDATE lexicons SET lengths = x''", "search index"),
        ("DELETE FROM titles", "title order"),
    ] {
        let site = Site::with(&Fixture::numbered("t@2026-01-01", 3, "x"));
        site.sql(damage);
        site.fails(&["verify"]).says(&["t@2026-01-01", says]);
    }
}

/// Each file in `tests/formats` was written by a released version, and is never made again.
fn with_format(number: u32) -> Site {
    let (site, mut database) = (Site::new(), Vec::new());
    let packed = std::fs::File::open(in_project(&format!("tests/formats/{number}.db.gz"))).unwrap();
    flate2::read::GzDecoder::new(packed).read_to_end(&mut database).unwrap();
    site.write(DATABASE, database);
    site
}

const FORMAT_1_DIGEST: &str = "5ee847397c3ed27f49377e1762436689d26bf3ec733668b75c2528d057ae5840";

#[test]
fn files_of_format_1_open_whole() {
    let site = with_format(1);
    site.ok(&["verify"]);
    assert_eq!(
        (site.stored("digest"), actions(&site)),
        (vec![FORMAT_1_DIGEST.into()], vec!["added".into()])
    );
    site.ok(&["search", "caméras", "--locale", "fr"]).says(&["thermal_camera"]);
    for export in ["1-built.tar.gz", "1-source.tar.gz"] {
        site.ok(&["import", in_project("tests/formats").join(export).to_str().unwrap()])
            .says(&["unchanged"]);
    }
}

#[test]
fn commands_that_only_read_leave_an_old_file_as_it_is() {
    let seed = in_project("seed");
    for format in [1, 2, 3] {
        let site = with_format(format);
        let before = site.read(DATABASE);
        for command in [
            &["verify"][..],
            &["versions"],
            &["history"],
            &["search", "camera"],
            &["backup", "copy.db"],
            &["export", STABLE_SAMPLE, "--out", "out"],
            &["import", seed.to_str().unwrap(), "--dry-run"],
        ] {
            site.ok(command);
            assert!(site.read(DATABASE) == before, "{command:?} changed format {format}");
        }
        let copy = rusqlite::Connection::open(site.path("copy.db")).unwrap();
        let newest = "SELECT max(version) FROM refinery_schema_history";
        assert_eq!(copy.query_row(newest, [], |row| row.get(0)), Ok(format));
    }
}

#[test]
fn format_1_opens_in_a_read_only_folder() {
    let site = with_format(1);
    site.write("shelf/c.db", site.read(DATABASE));
    site.set_mode("shelf/c.db", 0o444);
    site.set_mode("shelf", 0o555);
    let server = Server::start(&mut site.as_other_user(&[
        "serve",
        "--listen",
        "127.0.0.1:0",
        "--db",
        "shelf/c.db",
    ]));
    assert!(server.get("/api/v2/schemas").body.contains(FORMAT_1_DIGEST));
    assert!(
        ids(&server.json("/api/v2/schemas/demo@latest/elements?query=cameras"))
            .contains(&"thermal_camera".into())
    );
    assert_eq!(site.read("shelf/c.db"), site.read(DATABASE));
    site.set_mode("shelf", 0o755);
}

#[test]
fn a_database_of_format_2_opens_with_its_edition() {
    let site = with_format(2);
    site.ok(&["verify"]).says(&["edition riverton: ok"]);
    assert_eq!(site.stored("id"), [STABLE_SAMPLE, "riverton@2026-01-15-beta"]);
    site.ok(&["import", in_project("seed").to_str().unwrap()])
        .says(&["riverton@2026-06-01-beta: added", "de: 4 done"]);
}

#[test]
fn a_database_of_format_3_opens_with_its_translation_status() {
    let site = with_format(3);
    site.ok(&["verify"]).says(&["edition riverton: ok"]);
    assert_eq!(site.stored("id"), [STABLE_SAMPLE, BETA_SAMPLE, "riverton@2026-06-01-beta"]);
    let status = site.serve(&[]).json("/api/v2/schemas/demo@latest/translations?locales=fr");
    assert_eq!(status["locales"][0]["status"], "machine_draft");
}

#[test]
fn every_released_format_can_be_imported_restored_and_held() {
    for format in [1, 2, 3] {
        let (old, site) = (with_format(format), Site::new());
        let (file, before) = (old.path(DATABASE), old.read(DATABASE));
        let (digests, history) = (old.stored("digest"), actions(&old));
        site.ok(&["import", file.to_str().unwrap()]);
        assert_eq!(site.stored("digest"), digests);
        site.ok(&["restore", file.to_str().unwrap(), "--force"]);
        assert!(old.read(DATABASE) == before, "format {format} was changed");
        site.ok(&["hold", STABLE_SAMPLE]);
        site.ok(&["verify"]);
        assert_eq!(
            (site.stored("digest"), actions(&site)),
            (digests, [history, vec!["held".into()]].concat())
        );
    }
}

#[test]
fn more_locales_make_no_more_tables_for_sqlite_to_load() {
    let tables = |locales: &[&str]| -> u32 {
        let site = Site::with(&Fixture::numbered("t@2026-01-01", 2, "x").in_locales(locales));
        let database = rusqlite::Connection::open(site.path(DATABASE)).unwrap();
        database.query_row("SELECT count(*) FROM sqlite_schema", [], |row| row.get(0)).unwrap()
    };
    assert_eq!(tables(&["en", "fr", "km", "pt"]), tables(&["en"]));
}
