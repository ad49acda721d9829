//! How far each language has been reviewed: served, changed on its own, exported and mirrored.

use crate::support::origin::{Fault, Origin};
use crate::support::*;

const STABLE: &str = "t@2026-01-01";

fn reviewed(french: &str) -> Fixture {
    let flag = |id: &str, locale: &str, status: &str, keys: &[&str]| json!({"id": id, "locale": locale, "status": status, "keys": keys, "note": "Why", "novel": 1});
    let keys = ["elements/e0.yaml#title", "categories/a.yaml#x.y[1]", "datachain-type.yaml#name"];
    let status = json!({
        "locales": [{"locale": "FR", "status": french, "updated_at": "2026-10-05", "summary": "Read.", "reviewed_by": "A model"}],
        "flags": [flag("one", "fr", "open", &keys), flag("two", "fr", "resolved", &[]), flag("three", "en", "open", &[])],
    });
    let fixture =
        Fixture::numbered(STABLE, 2, "x").in_locales(&["en", "fr", "nl"]).with_hash("sha256-a");
    Fixture { translation_status: Some(status), ..fixture }
}

fn everything(site: &Site) -> Value {
    site.serve(&[]).json(&format!("/api/v2/schemas/{STABLE}/translations?flag_status=all"))
}

#[test]
fn the_route_and_the_tool_filter_by_locale_and_by_flag_status() {
    let site = Site::with(&reviewed("machine_draft"));
    let server = site.serve(&[]);
    let path = format!("/api/v2/schemas/{STABLE}/translations");
    let reply = server.get(&path);
    assert_eq!(reply.header("cache-control"), "public, max-age=300");
    let counts = |open, resolved| json!({"open": open, "resolved": resolved, "wontfix": 0});
    assert_eq!(
        reply.json()["locales"],
        json!([
            {"locale": "en", "status": "source", "updated_at": null, "summary": "", "flag_counts": counts(1, 0)},
            {"locale": "fr", "status": "machine_draft", "updated_at": "2026-10-05", "summary": "Read.", "reviewed_by": "A model", "flag_counts": counts(1, 1)},
            {"locale": "nl", "status": "unverified", "updated_at": null, "summary": "", "flag_counts": counts(0, 0)},
        ])
    );
    let first = &reply.json()["flags"][0];
    assert_eq!(first["novel"], 1);
    assert_eq!(
        first["targets"],
        json!([
            {"type": "element", "id": "e0", "field": "title"},
            {"type": "category", "id": "a", "field": "x.y[1]"},
            {"type": "datachain_type", "id": "t", "field": "name"},
        ])
    );
    for (query, flags) in [
        ("", "one three"),
        ("flag_status=resolved", "two"),
        ("flag_status=all&locales=fr-CA", "one two"),
    ] {
        let reply = server.json(&format!("{path}?{query}"));
        assert_eq!(ids(&json!({"data": reply["flags"]})).join(" "), flags);
    }
    server.get(&format!("{path}?flag_status=shut")).refused(400, "bad_request");

    let tool = |status| {
        server.tool(
            "get_translation_status",
            json!({"version": STABLE, "locales": ["fr"], "flag_status": status}),
        )
    };
    let mut rest = server.json(&format!("{path}?locales=fr&flag_status=all"));
    rest.as_object_mut().unwrap().remove("ok");
    assert_eq!(tool("all")["data"], rest);
    assert_eq!(tool("shut")["errors"][0]["code"], "invalid_arguments");
}

#[test]
fn it_changes_under_a_stable_release_and_leaves_the_digest_alone() {
    let bare = Fixture { translation_status: None, ..reviewed("") };
    let site = Site::with(&bare);
    let (digests, server) = (site.stored("digest"), site.serve(&[]));
    let french =
        || server.json("/api/v2/schemas/t@latest/translations")["locales"][1]["status"].clone();
    assert_eq!(french(), "unverified");
    for status in ["machine_draft", "human_reviewed"] {
        site.import(&reviewed(status)).says(&["a new translation status"]);
        eventually(|| french() == status);
    }
    site.import(&reviewed("human_reviewed")).says(&["unchanged"]);
    site.import(&bare).says(&["unchanged"]);
    reviewed("perfect").write(&site, "faulty");
    site.fails(&["import", "faulty"]).says(&["translations.json", "locales[0].status"]);
    assert_eq!((french(), site.stored("digest")), ("human_reviewed".into(), digests));

    site.ok(&["verify"]);
    site.sql("UPDATE heads SET translation_status = replace(translation_status, 'Read', 'Lost')");
    site.fails(&["verify"]).says(&["translation status"]);
}

#[test]
fn exports_and_backups_carry_it() {
    let site = Site::with(&reviewed("machine_draft"));
    for format in ["built", "source"] {
        let copy = Site::new();
        site.ok(&["export", STABLE, "--format", format, "--out", format]);
        copy.ok(&["import", site.path(format).to_str().unwrap()]);
        assert_eq!(everything(&copy), everything(&site));
    }
    let copy = Site::new();
    site.ok(&["backup", copy.path(DATABASE).to_str().unwrap()]);
    assert_eq!(everything(&copy), everything(&site));
}

#[test]
fn a_mirror_follows_it_while_the_content_stays() {
    let (upstream, of_ours, of_foreign) =
        (Site::with(&reviewed("unverified")), Site::new(), Site::new());
    let server = upstream.serve(&[]);
    let blank = Fixture { translation_status: Some(json!({})), ..reviewed("") };
    for mut release in [reviewed("machine_draft"), reviewed("human_reviewed"), blank] {
        upstream.import(&release);
        let expected = everything(&upstream);
        release.translation_status = Some(expected.clone());
        let foreign = Origin::start(vec![release], Fault::None);
        for (mirror, url) in [(&of_ours, &server.url()), (&of_foreign, &foreign.url)] {
            assert!(!mirror.ok(&["mirror", url]).said.contains("unchanged"));
            assert_eq!(everything(mirror), expected);
            mirror.ok(&["mirror", url]).says(&["unchanged"]);
        }
    }
}

#[test]
fn an_origin_without_the_route_is_asked_again_after_a_day() {
    let site = Site::new();
    let without =
        Origin::start(vec![Fixture { translation_status: None, ..reviewed("") }], Fault::None);
    assert!(!site.ok(&["mirror", &without.url]).said.contains("WARN"));
    let with = Origin::start(vec![reviewed("human_reviewed")], Fault::None);
    site.ok(&["mirror", &with.url]).says(&["unchanged"]);
    assert_eq!(with.requests(), 1);
    site.sql("UPDATE releases SET status_missed_at = status_missed_at - 90000");
    site.ok(&["mirror", &with.url]).says(&["a new translation status"]);
}
