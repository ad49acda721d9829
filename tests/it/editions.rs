//! Editions, and how they follow their base.

use std::process::Stdio;

use crate::support::origin::{Fault, Origin};
use crate::support::*;

const OWN: &str = "id: kite\ncategory_id: b\nsymbol_id: spare\ntitle: [{locale: en, value: Kite}]\ndescription: [{locale: en, value: Flies.}]\n";
const GERMAN: &str =
    "key,source,translation\nelements.cam.title,Camera,Kamera\nelements.kite.title,Kite,Drachen\n";

fn base(date: &str) -> Fixture {
    let elements =
        vec![element("cam", "Camera", "Films."), element("mic", "Microphone", "Listens.")];
    let mut base = Fixture::new(&format!("t@{date}"), elements).with_hash(date);
    base.symbols.insert("spare".into(), SYMBOL.into());
    base
}

fn write_edition(site: &Site) {
    site.write("town/edition.yaml", "name: town\nextends: t\n");
    site.write("town/elements/kite.yaml", OWN);
    site.write("town/translations/de.csv", GERMAN);
}

/// The edition is built on January's base, and its folder is gone.
fn town() -> Site {
    let site = Site::with(&base("2026-01-01"));
    write_edition(&site);
    site.ok(&["import", "town"])
        .says(&["town@2026-01-01-beta: added (3 elements)", "de: 2 done, 0 outdated, 9 missing"]);
    std::fs::remove_dir_all(site.path("town")).unwrap();
    site
}

/// Each element of the newest build, as `id: title, title`.
fn titles(site: &Site) -> Vec<String> {
    let page = site.serve(&[]).json("/api/v2/schemas/town@latest/elements");
    let line = |element: &Value| {
        let titles: Vec<_> = element["title"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["value"].as_str().unwrap())
            .collect();
        format!("{}: {}", element["id"].as_str().unwrap(), titles.join(", "))
    };
    page["elements"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_build_is_an_ordinary_release_that_follows_its_base() {
    let site = town();
    site.import(&base("2026-02-01"))
        .says(&["town@2026-02-01-beta: added", "built on t@2026-02-01"]);
    assert_eq!(
        site.stored("id"),
        ["t@2026-01-01", "t@2026-02-01", "town@2026-01-01-beta", "town@2026-02-01-beta"]
    );
    assert_eq!(titles(&site), ["cam: Camera, Kamera", "mic: Microphone", "kite: Kite, Drachen"]);
    let digests = site.stored("digest");
    assert_eq!(digests[1], site.digest_of("incoming"));
    assert!(
        site.serve(&[])
            .get("/api/v2/schemas/town@latest/manifest")
            .body
            .contains(&format!("t@2026-02-01 with the digest {}", digests[1]))
    );
    site.ok(&["search", "microphone", "--locale", "de", "--version", "town@latest"])
        .says(&["1 result"]);
    site.ok(&["search", "camera"]).says(&["in t@2026-02-01"]);
    site.ok(&["export", "town@latest", "--format", "source", "--out", "out"]);
    assert_eq!(site.digest_of("out"), digests[3]);
    site.ok(&["history"]).says(&["built on t@2026-01-01", "built on t@2026-02-01"]);

    write_edition(&site);
    site.ok(&["check", "town", "incoming"]).says(&[&digests[3]]);
    site.fails(&["check", "town"]).says(&["no release of that type"]);
    site.ok(&["import", "town"]).says(&["unchanged"]);
    site.edit("town/translations/de.csv", "Drachen", "Flieger");
    site.ok(&["import", "town"]).says(&["town@2026-02-01-beta: replaced"]);
    assert_eq!(site.stored("digest")[..3], digests[..3]);
}

#[test]
fn upstreams_record_wins_an_id_and_each_side_keeps_its_symbol() {
    let site = town();
    write_edition(&site);
    site.write("town/categories/c.yaml", "id: c\nname: [{locale: en, value: Ours}]\ndescription: [{locale: fr, value: Nous}]\nshape: circle\n");
    site.write("town/elements/owl.yaml", OWN.replace("kite", "owl").replace("spare", "dot"));
    site.write("town/symbols/dot.svg", SYMBOL.replace("\"6\"", "\"9\""));
    site.ok(&["import", "town"]).says(&["served as `town--dot`"]);
    let mut next = base("2026-02-01");
    next.elements.push(element("kite", "Glider", "Soars."));
    next.categories.push(category("c", "octagon"));
    site.import(&next).says(&[
        "kite.yaml:1: id: t@2026-02-01 has `kite` too",
        "c.yaml:1: id: t@2026-02-01 has `c` too",
    ]);
    assert_eq!(titles(&site)[2..], ["kite: Glider", "owl: Kite, Drachen"]);
    let server = site.serve(&[]);
    let get = |path: &str| server.get(&format!("/api/v2/schemas/{path}")).body;
    assert!(
        get("town@latest/elements/owl/icon.svg").contains("r=\"9\"")
            && get("town@latest/elements/cam/icon.svg").contains("r=\"6\"")
    );
    assert!(
        get("town@2026-01-01-beta/categories").contains("Ours")
            && !get("town@latest/categories").contains("Ours")
    );
}

#[test]
fn a_category_or_symbol_that_is_gone_fails_only_the_new_build() {
    let site = town();
    let mut next = base("2026-02-01");
    next.categories.pop();
    next.datachain_type["categories"] = json!(["a"]);
    next.symbols.remove("spare");
    next.write(&site, "next");
    for arguments in
        [&["import", "next", "--dry-run"][..], &["import", "next"], &["import", "next"]]
    {
        site.fails(arguments).says(&[
            "town/elements/kite.yaml:2: category_id",
            "town/elements/kite.yaml:3: symbol_id",
        ]);
    }
    assert_eq!(site.stored("id"), ["t@2026-01-01", "t@2026-02-01", "town@2026-01-01-beta"]);
    assert_eq!(titles(&site).len(), 3);
}

#[test]
fn a_translation_of_a_changed_text_is_counted_and_not_served() {
    let (site, mut next) = (town(), base("2026-02-01"));
    next.elements[0]["title"] = text("Thermal camera");
    site.import(&next).says(&["de: 1 done, 1 outdated", "de.csv: Translations that are outdated"]);
    assert_eq!(titles(&site)[0], "cam: Thermal camera");
}

#[test]
fn a_translation_follows_its_text_to_another_id() {
    let (site, mut next) = (town(), base("2026-02-01"));
    next.elements[0] = element("lens", " Camera\n", "Films.");
    site.import(&next).says(&["de: 2 done, 0 outdated"]);
    assert_eq!(titles(&site)[0], "lens:  Camera\n, Kamera");
}

#[test]
fn a_mirror_builds_it_and_prunes_it_not() {
    let (site, origin) = (town(), Origin::start(vec![base("2026-02-01")], Fault::None));
    // The stand-in serves only the symbol `dot`.
    write_edition(&site);
    site.edit("town/elements/kite.yaml", "spare", "dot");
    site.ok(&["import", "town"]);
    site.ok(&["mirror", &origin.url, "--prune"]);
    assert_eq!(site.stored("id"), ["t@2026-02-01", "town@2026-01-01-beta", "town@2026-02-01-beta"]);

    let fresh = Site::new();
    let server =
        fresh.serve(&["--import", site.path("town").to_str().unwrap(), "--mirror", &origin.url]);
    eventually(|| server.get("/readyz").status == 200);
    assert_eq!(fresh.stored("digest")[1], site.stored("digest")[2]);
}

#[test]
fn an_edition_is_backed_up_verified_and_forgotten_with_its_last_build() {
    let site = town();
    site.ok(&["backup", "copy.db"]);
    site.ok(&["remove", "town@2026-01-01-beta"]);
    assert!(!site.import(&base("2026-02-01")).said.contains("town"));
    site.ok(&["backup", DATABASE, "--force", "--db", "copy.db"]);
    site.ok(&["import", "incoming"]).says(&["town@2026-02-01-beta: added"]);
    site.ok(&["verify"]).says(&["edition town: ok"]);
    site.sql("UPDATE editions SET files = replace(files, 'Kamera', 'Kamel')");
    site.fails(&["verify"]).says(&["edition town: its files"]);
}

#[test]
fn an_edition_takes_no_other_releases_place() {
    let site = town();
    site.import(&Fixture::numbered("u@2026-01-01-beta", 1, "x"));
    for (settings, says) in [
        ("name: u\nextends: t", "another name"),
        ("name: t\nextends: town", "extend itself"),
        ("name: v", "`extends` is missing"),
    ] {
        site.write("other/edition.yaml", settings);
        site.fails(&["import", "other"]).says(&[says]);
    }
    Fixture::numbered("town@2026-01-01-beta", 1, "x").write(&site, "impostor");
    site.fails(&["import", "impostor"]).says(&["built here from an edition"]);
    site.write("other/edition.yaml", "name: quarter\nextends: town");
    site.ok(&["import", "other"]);
    site.import(&base("2026-02-01")).says(&["quarter@2026-02-01-beta: added (3 elements)"]);
}

#[test]
fn the_run_after_a_kill_completes_the_build() {
    let site = town();
    site.ok(&["backup", "before.db"]);
    base("2026-02-01").write(&site, "next");
    let started = std::time::Instant::now();
    site.ok(&["import", "next"]);
    let (whole_run, whole) = (started.elapsed(), site.stored("digest"));
    let (mut rng, mut caught_between) = (fastrand::Rng::with_seed(14), 0);
    for _ in 0..500 {
        site.ok(&["backup", DATABASE, "--force", "--db", "before.db"]);
        let mut import = site
            .command(&["import", "next"])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        std::thread::sleep(whole_run.mul_f64(rng.f64() * rng.f64().sqrt() * 1.5));
        import.kill().unwrap();
        import.wait().unwrap();
        site.ok(&["verify"]);
        let stored = site.stored("digest");
        assert!(stored.iter().all(|digest| whole.contains(digest)));
        if stored.len() == 3 {
            caught_between += 1;
            if caught_between % 2 == 0 {
                drop(site.serve(&[]))
            } else {
                drop(site.ok(&["import", "next"]))
            }
            assert_eq!(site.stored("digest"), whole);
        }
        if caught_between == 4 {
            return;
        }
    }
    panic!("only {caught_between} kills fell between the base and the build");
}

#[test]
fn the_example_and_the_manuals_commands_work() {
    let site = Site::with_sample();
    site.ok(&["import", in_project("examples/riverton").to_str().unwrap()])
        .says(&["de: 4 done, 0 outdated"]);
    Site::new().follow_manual("editions").says(&[
        "snow_sensor  technology  Schneesensor",
        "riverton@2026-06-01-beta: added",
        "1 done, 0 outdated",
    ]);
}

#[test]
fn an_edit_never_goes_to_an_earlier_build_than_the_newest() {
    let site = town();
    site.import(&base("2026-02-01"));
    site.ok(&["remove", "t@2026-02-01"]);
    let before = site.stored("digest");
    write_edition(&site);
    site.edit("town/elements/kite.yaml", "Flies.", "Soars.");
    site.fails(&["import", "town"]).says(&["town@2026-02-01-beta"]);
    assert_eq!(site.stored("digest"), before);
    site.ok(&["remove", "town@2026-02-01-beta"]);
    site.ok(&["import", "town"]).says(&["town@2026-01-01-beta: replaced"]);
}
