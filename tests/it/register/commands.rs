//! The `register` commands.

use super::town::*;
use crate::support::*;

#[test]
fn an_import_publishes_what_is_ready_repeats_nothing_and_spares_the_staffs_work() {
    let town = Town::new();
    let import =
        |code, flags: &[&str]| town.site.register(code, &[&["import", "in"], flags].concat());
    town.site.write("in/gate.json", disclosure("gate", "Gate").to_string());
    town.site.write("in/half.yaml", "id: half\n");
    town.site.write("in/twin.yaml", "id: half\n");
    town.site.write("in/unnamed.yaml", "title: x\n");
    import(1, &[]).says(&[
        "both have the id `half`",
        "unnamed.yaml has no usable id",
        "nothing was stored",
    ]);
    assert_eq!(town.read("/entries")["meta"]["total"], 0);
    ["twin", "unnamed"]
        .iter()
        .for_each(|it| std::fs::remove_file(town.site.path(&format!("in/{it}.yaml"))).unwrap());

    import(0, &[]).says(&["0 published, 2 saved as drafts"]);
    import(0, &["--publish"])
        .says(&["not ready: in/half.yaml", "1 published, 0 saved as drafts, 1 unchanged"]);
    import(0, &["--publish"]).says(&["0 published, 0 saved as drafts, 2 unchanged"]);
    assert_eq!(town.list("")["disclosures"][0]["created_at"], "2026-09-01T10:00:00Z");

    town.publish(&disclosure("gate", "Corrected"));
    import(0, &["--publish"]).says(&["the clerk has edited `gate`", "1 skipped"]);
    assert!(town.page("gate.html").contains("<h1>Corrected"));
    import(0, &["--publish", "--force"]).says(&["1 published"]);
}

#[test]
fn an_export_and_a_static_site_have_all_that_the_server_has() {
    let town = Town::new();
    town.set(json!({"name": en("Riverton"), "base_url": BASE_URL, "locales": ["en", "fr"]}));
    for (id, title) in [("gate", "One"), ("gate", "Two"), ("Porte/Nord", "Porte")] {
        town.publish(&disclosure(id, title));
    }
    town.save(&json!({"id": "half"}));
    town.site.register(0, &["export", "--out", "out"]).says(&["1 draft and 3 revisions"]);
    town.site.ok(&["validate", "out/published", "out/earlier", "--ready"]);
    assert_eq!(
        town.site.read_text("out/drafts/half.json").parse::<Value>().unwrap(),
        json!({"id": "half"})
    );
    town.site.ok(&["register", "import", "out/published", "--publish", "--register", "second.db"]);
    let second = town.site.serve(&["--register", "second.db"]);
    assert_eq!(
        second.json("/api/register/disclosures/gate")["datachain"],
        town.server.json("/api/register/disclosures/gate")["datachain"]
    );

    town.site.register(0, &["render", "--out", "site"]);
    for file in ["gate.html", "gate.en.html", "gate.fr.html"] {
        assert_eq!(town.site.read_text(&format!("site/{file}")), town.page(file));
    }
    assert!(
        town.site.read_text("site/gate/index.html").contains(&format!("url={BASE_URL}gate.html"))
    );
    assert!(town.site.read_text("site/gate.svg").contains("register/gate.html"));
    assert!(town.site.read_text("site/index.fr.html").contains("href=\"gate.fr.html\""));
}

#[test]
fn erasing_leaves_no_trace_in_the_file_or_on_the_site() {
    let town = Town::new();
    town.set(json!({"base_url": BASE_URL}));
    let mut secret = disclosure("oops", "Quokkafish");
    secret["elements"][1]["variables"][0]["value"] = en("Quokkafish");
    town.publish(&disclosure("gate", "Gate"));
    town.publish(&secret);
    town.publish(&disclosure("oops", "Corrected"));
    town.save(&secret);
    town.save(&json!({"id": "oops-copy-1"}));
    town.site.register(0, &["render", "--out", "site"]);
    town.site.register(1, &["erase", "oops"]).says(&[
        "2 revisions and its draft for good",
        "`oops-copy-1` is a copy",
        "--force",
    ]);
    town.site.register(1, &["erase", "nothing", "--force"]).says(&["nothing with the id"]);
    assert!(
        town.server.get("/api/register/disclosures/oops/revisions").body.contains("Quokkafish")
    );

    town.site.register(0, &["erase", "oops", "--force"]);
    town.site.register(0, &["render", "--out", "site"]).says(&["deleted: oops.svg"]);
    assert_eq!(
        (town.server.get("/register/oops").status, listed(&town.list(""))),
        (404, vec!["gate".to_owned()])
    );
    assert!(!town.site.all_text_in(".").to_lowercase().contains("quokkafish"));
    town.site.register(0, &["verify"]);
}

#[test]
fn an_erase_that_was_cut_short_can_be_run_again() {
    let town = Town::new();
    town.publish(&disclosure("oops", "Quokkafish"));
    // This reader keeps the command from finishing, so that it is killed with its work half done.
    let reader = town.site.open_register();
    reader.execute_batch("BEGIN; SELECT * FROM keys").unwrap();
    let arguments = ["register", "erase", "oops", "--force", "--register", REGISTER];
    let mut erase = town.site.command(&arguments).spawn().unwrap();
    eventually(|| town.server.get("/register/oops").status == 404);
    erase.kill().unwrap();
    erase.wait().unwrap();
    drop(reader);
    assert!(town.site.all_text_in(".").contains("Quokkafish"));

    town.site.register(0, &["erase", "oops", "--force"]);
    assert!(!town.site.all_text_in(".").to_lowercase().contains("quokkafish"));
    assert_eq!(town.read("/entries")["meta"]["total"], 0);
}

#[test]
fn only_its_owner_can_read_an_export() {
    use std::os::unix::fs::PermissionsExt;
    let town = Town::new();
    town.save(&json!({"id": "half"}));
    town.site.register(0, &["export", "--out", "out"]);
    for name in ["out", "out/drafts", "out/drafts/half.json", "out/register.settings"] {
        assert_eq!(
            town.site.path(name).metadata().unwrap().permissions().mode() & 0o077,
            0,
            "{name}"
        );
    }
}

#[test]
fn a_backup_restores_and_verify_finds_damage() {
    let town = Town::new();
    town.publish(&disclosure("gate", "Gate"));
    town.site.register(0, &["backup", "copy.db"]);
    town.publish(&disclosure("later", "Later"));
    let Town { site, server, key } = town;
    drop(server);
    let copy = site.read("copy.db");
    site.ok(&["register", "backup", REGISTER, "--force", "--register", "copy.db"]);
    let town = Town { server: site.serve(&["--register", REGISTER]), site, key };
    assert_eq!(town.read("/entries")["meta"]["total"], 1);
    assert_eq!(town.site.read("copy.db"), copy);

    for (damage, subject) in [
        (
            "DROP TRIGGER revisions_never_change; UPDATE revisions SET datachain = replace(datachain, 'Gate', 'Gaze')",
            "revision 1 of `gate`",
        ),
        ("UPDATE definitions SET content = content || ' '", "revision 1 of `gate`"),
        (
            "UPDATE records SET json = replace(json, 'Gate', 'Gaze')",
            "not listed as it was published",
        ),
        ("UPDATE facet_values SET count = 2", "counts are wrong"),
    ] {
        town.site.write("damaged.db", &copy);
        rusqlite::Connection::open(town.site.path("damaged.db"))
            .unwrap()
            .execute_batch(damage)
            .unwrap();
        town.site.fails(&["register", "verify", "--register", "damaged.db"]).says(&[subject]);
    }
}

#[test]
fn the_register_and_the_catalog_never_take_each_others_place() {
    let site = Site::with_sample();
    site.add_key("the clerk", "publisher");
    let before = [REGISTER, DATABASE].map(|it| site.read(it));
    site.fails(&["backup", REGISTER, "--force"]).says(&["is a register"]);
    site.fails(&["import", in_project("seed").to_str().unwrap(), "--db", REGISTER])
        .says(&["left untouched"]);
    site.register(1, &["backup", DATABASE, "--force"]).says(&["is a catalog"]);
    site.fails(&["serve", "--listen", "127.0.0.1:0", "--register", DATABASE])
        .says(&["a file of its own"]);
    site.fails(&["register", "verify", "--register", "missing.db"]).says(&["there is none yet"]);
    site.exits(2, &["register", "key", "list"]).says(&["--register FILE"]);
    assert!(
        [REGISTER, DATABASE].map(|it| site.read(it)) == before && !site.path("missing.db").exists()
    );

    let sql = |statements| {
        rusqlite::Connection::open(site.path(REGISTER)).unwrap().execute_batch(statements).unwrap()
    };
    site.write("gate.json", disclosure("gate", "Gate").to_string());
    site.register(0, &["import", "gate.json", "--publish"]);
    sql("UPDATE state SET index_version = 1; DELETE FROM search");
    assert_eq!(
        listed(&site.serve(&["--register", REGISTER]).json("/api/register/disclosures?query=gate")),
        ["gate"]
    );
    sql("PRAGMA user_version = 99");
    site.register(1, &["key", "list"]).says(&["a newer dtpr-catalog"]);
}

/// The file has two revisions of `gate`, a draft of `half`, one from a sheet, settings and a key.
#[test]
fn a_register_of_the_first_format_opens_whole() {
    let site = Site::new();
    let packed = std::fs::File::open(in_project("tests/formats/register-1.db.gz")).unwrap();
    std::io::copy(
        &mut flate2::read::GzDecoder::new(packed),
        &mut std::fs::File::create(site.path(REGISTER)).unwrap(),
    )
    .unwrap();
    let key = site.add_key("newcomer", "publisher");
    let town = Town { server: site.serve(&["--register", REGISTER]), site, key };
    town.site.register(0, &["verify"]);
    let page = town.page("gate.html");
    assert!(
        ["North gate", "Riverton", "Added: Video camera", "<svg"]
            .iter()
            .all(|it| page.contains(it)),
        "{page}"
    );
    assert_eq!(listed(&town.list("query=cctv")), ["gate"]);
    assert_eq!(town.read("/entries/gate")["revisions"][1]["published_by"], "the clerk");
    assert_eq!(town.read("/drafts/half")["datachain"], json!({"id": "half"}));
    assert_eq!(town.read("/drafts/bins")["notes"], json!({"Remark": "Ask at the depot"}));
    assert_eq!(town.read("/keys")["keys"][1]["name"], "the clerk");
    assert_eq!(town.entries("sort=title"), ["bins", "half", "gate"]);
}

#[test]
fn the_manual_works_as_written() {
    Site::new().follow_manual("register-commands");
}

#[test]
fn the_demo_has_samples_to_read_and_keeps_what_its_user_does() {
    let site = Site::new();
    let listed =
        |server: &Server| server.json("/api/register/disclosures")["meta"]["total"].clone();
    let server = site.serve(&["--demo"]);
    assert_eq!(listed(&server), 3);
    assert_eq!(server.get("/register/square-cameras.svg").status, 200);
    drop(server);

    site.ok(&["register", "erase", "bin-sensors", "--force", "--register", "demo-register.db"]);
    assert_eq!(listed(&site.serve(&["--demo"])), 2);
    site.exits(2, &["serve", "--demo", "--register", "real.db"]);
}

#[test]
fn restore_replaces_the_register_only_with_force_and_never_touches_the_backup() {
    let site = Site::new();
    site.add_key("before", "publisher");
    site.register(0, &["backup", "copy.db"]);
    site.add_key("after", "editor");
    let copy = site.read("copy.db");

    site.register(1, &["restore", "copy.db"]).says(&["--force"]);
    site.register(1, &["restore", "missing.db", "--force"]);
    site.register(0, &["key", "list"]).says(&["after"]);
    site.register(0, &["restore", "copy.db", "--force"]).says(&["Restored"]);
    assert!(!site.register(0, &["key", "list"]).says(&["before"]).stdout.contains("after"));
    assert!(site.read("copy.db") == copy);
}
