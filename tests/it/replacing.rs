//! Seeing what a replaced beta breaks, and knowing that a copy is whole.

use crate::support::*;

const BETA: &str = "t@2026-01-01-beta";
const REQUIRED: &str = "! The category `b` is now required.";

fn beta(word: &str) -> Fixture {
    Fixture::numbered(BETA, 3, word)
}

#[test]
fn a_replacement_is_reported_with_its_whole_diff() {
    let site = Site::with(&beta("old"));
    let mut next = beta("old").breaking();
    next.symbols.insert("dot".into(), SYMBOL.replace("r=\"6\"", "r=\"7\""));
    next.write(&site, "next");
    site.ok(&["import", "next", "--dry-run"]).says(&[
        "with 1 breaking change",
        REQUIRED,
        "changed 1 category, 1 symbol",
    ]);
    let mut diff = site.ok(&["diff", BETA, "next", "--json"]).json();
    diff.as_object_mut().unwrap().remove("ok");
    assert_eq!(diff["breaking"][0]["kind"], "category_required");
    assert_eq!(site.ok(&["import", "next", "--json"]).json()["releases"][0]["diff"], diff);
    site.ok(&["history"]).says(&["1 breaking change"]);
    let history = site.ok(&["history", "--json"]).json();
    assert_eq!([0, 1].map(|at| history["history"][at]["breaking"].as_u64()), [None, Some(1)]);
}

#[test]
fn fail_on_breaking_refuses_only_the_breaking_replacement() {
    let site = Site::with(&beta("old"));
    let before = site.stored("digest");
    beta("new").breaking().write(&site, "next/a");
    Fixture::numbered("u@2026-01-01", 1, "x").write(&site, "next/b");
    for flags in [&["--dry-run"][..], &[]] {
        site.fails(&[&["import", "next", "--fail-on-breaking"], flags].concat())
            .says(&["was refused", REQUIRED]);
    }
    assert_eq!((site.stored("digest").len(), &site.stored("digest")[0]), (2, &before[0]));
    let server = site.serve(&["--import", "next", "--fail-on-breaking"]);
    server.logs(|line| line.contains(REQUIRED));
    assert_eq!(server.json("/api/v2/schemas")["digests"][BETA], before[0]);
    beta("harmless").write(&site, "next/a");
    site.ok(&["import", "next", "--fail-on-breaking"]).says(&["replaced", "no breaking change"]);
}

#[test]
fn either_side_of_a_diff_may_be_a_path() {
    let other = Fixture::numbered("u@2026-01-01", 1, "x");
    let (site, newer) = (Site::with(&beta("old")), Site::with(&beta("new").breaking()));
    newer.import(&other);
    newer.ok(&["backup", site.path("new.db").to_str().unwrap()]);
    newer.ok(&["export", BETA, "--out", site.path("new.zip").to_str().unwrap()]);
    beta("new").breaking().write(&site, "several/a");
    other.write(&site, "several/b");
    let expected = site.ok(&["diff", BETA, "several/a"]).says(&[REQUIRED, "~ e1: title"]).stdout;
    for old in ["t@latest", "incoming", DATABASE] {
        for new in ["new.db", "new.zip", "several"] {
            assert_eq!(site.ok(&["diff", old, new]).stdout, expected, "{old} {new}");
        }
    }
    assert_eq!(site.ok(&["diff", "incoming", BETA, "--db", "new.db"]).stdout, expected);
    site.ok(&["diff", "incoming", "new.zip", "--db", "none.db"]);

    site.import(&Fixture::numbered("v@2026-01-01", 1, "x"));
    site.fails(&["diff", "v@latest", "several"]).says(&["several releases", "u@2026-01-01"]);
    site.fails(&["diff", "new.db", "several"]).says(&["both paths"]);
    site.fails(&["diff", BETA, "nowhere"]).says(&["nowhere", "cannot be read"]);
    site.edit("several/a/elements.json", "\"dot\"", "\"gone\"");
    site.fails(&["diff", BETA, "several"]).says(&["cannot be compared", "gone"]);
}

#[test]
fn changed_words_are_never_imported_under_the_publishers_hash() {
    let (origin, site) = (Site::with(&beta("still").with_hash("sha256-abc")), Site::new());
    origin.ok(&["export", BETA, "--out", site.path("built").to_str().unwrap()]);
    let digest = &origin.stored("digest")[0];
    // As an editor on Windows saves it.
    site.write("built/digest.txt", format!("\u{feff}{digest}\r\n"));
    site.ok(&["check", "built"]).says(&["0 warnings"]);
    site.edit("built/elements.json", "still 1", "no 1");
    for command in ["check", "import"] {
        site.fails(&[command, "built"]).says(&[
            "changed after they were exported",
            digest,
            "set `content_hash` to \"\"",
        ]);
    }
    site.edit("built/manifest.json", "sha256-abc", "");
    site.ok(&["import", "built"]).says(&["warning", "added"]);
    assert_eq!(site.stored("content_hash"), [format!("sha256-{}", site.stored("digest")[0])]);

    origin.ok(&["export", BETA, "--format", "source", "--out", "source"]);
    origin.ok(&["check", "source"]).says(&["0 warnings"]);
    origin.edit("source/elements/e1.yaml", "still 1", "no 1");
    origin.ok(&["check", "source"]).says(&["1 warning", "changed after they were exported"]);
    for command in ["versions", "verify"] {
        origin.ok(&[command]).says(&[&format!("digest {digest}")]);
    }
}

#[test]
fn an_icons_etag_depends_only_on_its_bytes() {
    let site = Site::with(&beta("old"));
    let server = site.serve(&[]);
    let etags = || {
        ["elements/e1/icon.svg", "elements/e1/icon.dark.svg", "symbols/dot.svg"].map(|path| {
            server.get(&format!("/api/v2/schemas/{BETA}/{path}")).header("etag").to_owned()
        })
    };
    let replace = |fixture: &Fixture| {
        site.import(fixture);
        let digest = site.stored("digest").remove(0);
        eventually(|| server.json("/api/v2/schemas")["digests"][BETA] == digest);
    };
    let before = etags();
    assert_ne!(before[0], before[1]);
    let mut next = beta("new");
    replace(&next);
    assert_eq!(etags(), before);
    next.symbols.insert("dot".into(), SYMBOL.replace("r=\"6\"", "r=\"7\""));
    replace(&next);
    assert!(etags().iter().zip(&before).all(|(now, before)| now != before));
}
