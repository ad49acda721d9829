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
    newer.sql("INSERT INTO refinery_schema_history SELECT 99, name, applied_on, checksum FROM refinery_schema_history");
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
    site.sql("UPDATE releases SET analyzer_version = 0; DELETE FROM lexicons; UPDATE titles SET sort_key = x'00'");
    assert_eq!(search(), before);
    site.ok(&["verify"]);
}

#[test]
fn verify_finds_each_kind_of_damage() {
    for (damage, says) in [
        ("UPDATE records SET json = replace(json, 'Number 1', 'Number 9')", "digest"),
        ("UPDATE symbols SET svg = '<svg/>'", "digest"),
        ("UPDATE elements SET category_id = 'b' WHERE id = 'e1'", "`elements`"),
        ("DELETE FROM strings WHERE title = 'x 1'", "`strings`"),
        ("INSERT INTO search_1_0 (rowid, title) VALUES (7, 'stray')", "search index"),
        ("UPDATE lexicons SET lengths = x''", "search index"),
        ("DELETE FROM titles", "title order"),
    ] {
        let site = Site::with(&Fixture::numbered("t@2026-01-01", 3, "x"));
        site.sql(damage);
        site.fails(&["verify"]).says(&["t@2026-01-01", says]);
    }
}

/// Each file in `tests/formats` was written by a released version, and is never made again.
#[test]
fn files_of_released_versions_open_whole() {
    const DIGEST: &str = "5ee847397c3ed27f49377e1762436689d26bf3ec733668b75c2528d057ae5840";
    let (site, mut database) = (Site::new(), Vec::new());
    let packed = std::fs::File::open(in_project("tests/formats/1.db.gz")).unwrap();
    flate2::read::GzDecoder::new(packed).read_to_end(&mut database).unwrap();
    site.write(DATABASE, database);
    site.ok(&["verify"]);
    assert_eq!(site.stored("digest"), [DIGEST]);
    site.ok(&["search", "caméras", "--locale", "fr"]).says(&["thermal_camera"]);
    for export in ["1-built.tar.gz", "1-source.tar.gz"] {
        site.ok(&["import", in_project("tests/formats").join(export).to_str().unwrap()])
            .says(&["unchanged"]);
    }
}
