//! Mirroring another server: a foreign one with faults, and one of ours.

use crate::support::origin::{Fault, Origin};
use crate::support::*;

fn releases() -> Vec<Fixture> {
    let release = |version, count| {
        Fixture::numbered(version, count, "x").with_hash(&format!("sha256-{count}"))
    };
    vec![release("t@2026-01-01", 6), release("t@2026-02-01-beta", 9)]
}

#[test]
fn passing_faults_end_in_a_faithful_copy() {
    let direct = Site::new();
    releases().iter().for_each(|release| drop(direct.import(release)));
    for fault in [Fault::None, Fault::Throttle, Fault::Flaky, Fault::HangsUp, Fault::DriftsOnce] {
        let (site, origin) = (Site::new(), Origin::start(releases(), fault));
        site.ok(&["mirror", &format!("{}/api/v2/", origin.url)]);
        assert_eq!(
            (site.stored("digest"), site.stored("content_hash")),
            (direct.stored("digest"), direct.stored("content_hash")),
            "{fault:?}"
        );
        let before = origin.requests();
        site.ok(&["mirror", &origin.url]).says(&["unchanged"]);
        assert!(origin.requests() - before <= 2);
    }
}

#[test]
fn a_hopeless_release_stores_nothing_and_the_others_go_on() {
    for (fault, says) in [
        (Fault::Broken, "answered 500"),
        (Fault::Short, "counts 9 elements but sent 8"),
        (Fault::Drift, "kept changing"),
        (Fault::Endless, "counts 9 elements"),
        (Fault::Script, "<script>"),
        (Fault::Impostor, "another release"),
    ] {
        let (site, origin) = (Site::new(), Origin::start(releases(), fault));
        site.fails(&["mirror", &origin.url]).says(&["t@2026-02-01-beta was not stored", says]);
        assert_eq!(site.stored("id"), ["t@2026-01-01"], "{fault:?}");
    }
}

#[test]
fn only_and_prune_choose_the_releases() {
    let (site, origin) = (
        Site::with(&Fixture::numbered("t@2020-01-01", 1, "x")),
        Origin::start(releases(), Fault::None),
    );
    site.ok(&["mirror", &origin.url.replace("//", "//user:secret@"), "--only", "t@stable"]);
    assert_eq!(site.stored("id"), ["t@2020-01-01", "t@2026-01-01"]);
    assert!(!site.ok(&["history"]).says(&[&origin.url]).said.contains("secret"));
    site.fails(&["mirror", &origin.url, "--only", "t@2019-01-01"]).says(&["It has: t@2026-01-01"]);
    site.fails(&["mirror", &Origin::start(Vec::new(), Fault::None).url, "--prune"])
        .says(&["nothing was pruned"]);
    site.ok(&["mirror", &origin.url, "--prune"]);
    assert_eq!(site.stored("id"), ["t@2026-01-01", "t@2026-02-01-beta"]);
    site.fails(&["mirror", &format!("{}/elsewhere", origin.url)]).says(&["answered 404"]);
    site.exits(2, &["mirror", "example.org"]);
}

#[test]
fn a_mirror_of_ours_takes_bundles_and_outlives_its_origin() {
    let mut big = Fixture::numbered("t@2026-01-01-beta", 120, "x").with_hash("sha256-abc");
    big.elements.iter_mut().for_each(|element| element["novel"] = "-".repeat(30_000).into());
    big.symbols
        .extend((0..3).map(|n| (format!("unused{n}"), SYMBOL.to_owned() + &" ".repeat(900_000))));
    let (upstream, site) = (Site::with(&big), Site::new());
    let origin = upstream.serve(&[]);
    let server = site.serve(&["--mirror", &origin.url(), "--mirror-every", "100ms"]);
    let digests = |server: &Server| server.json("/api/v2/schemas")["digests"].clone();
    eventually(|| digests(&server) == digests(&origin));
    assert_eq!(server.get("/api/v2/schemas/t@latest/symbols/unused2.svg").status, 200);
    let log = origin.log.lock().unwrap().clone();
    assert!(
        (2..6).contains(&log.matches("/bundle").count()) && !log.contains("/symbols/"),
        "{log}"
    );

    upstream.import(&Fixture::numbered("t@2026-01-01-beta", 2, "y").with_hash("sha256-abc"));
    eventually(|| digests(&server) == digests(&origin));
    drop(origin);
    assert_eq!(ids(&server.json("/api/v2/schemas/t@latest/elements?query=y")), ["e0", "e1"]);
}
