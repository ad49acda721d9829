//! What the merged type `dtpr` brought: a default type, optional contexts, new keys and locale aliases.

use crate::support::*;

fn placing(version: &str, ids: &[&str]) -> Value {
    let elements: Vec<_> = ids.iter().map(|id| json!({"element_id": id})).collect();
    json!({"id": "x", "schema_version": version, "created_at": "2026-09-01T10:00:00Z", "elements": elements})
}

#[test]
fn dtpr_is_chosen_for_whoever_names_no_version_and_its_edition_for_the_form() {
    const CURRENT: &str = "dtpr@2026-03-01-beta";
    let site = Site::with_sample();
    for version in ["ai@2026-01-01", "device@2025-01-01"] {
        site.import(&Fixture::numbered(version, 1, "lamp"));
    }
    site.ok(&["search", "lamp"]).says(&["in ai@2026-01-01", "--version device@latest"]);
    site.import(&Fixture::numbered("other@2027-01-01", 1, "lamp"));
    site.fails(&["search", "lamp"]).says(&["ai, other"]);
    site.import(&Fixture::numbered(CURRENT, 1, "lamp"));
    assert!(!site.ok(&["search", "lamp"]).says(&[CURRENT]).said.contains("device"));

    for (name, base) in [("aaa", "ai"), ("town", "dtpr")] {
        site.write(&format!("{name}/edition.yaml"), format!("name: {name}\nextends: {base}\n"));
        site.ok(&["import", name]);
    }
    let (server, mirror) = (site.serve(&[]), Site::new());
    mirror.ok(&["mirror", &server.url()]);
    for server in [&server, &mirror.serve(&[])] {
        let defaults = &server.json("/api/v2/schemas")["defaults"];
        assert_eq!([&defaults["read"], &defaults["write"]], [CURRENT, "town@2026-03-01-beta"]);
        assert_eq!(
            ["device", "ai", "dtpr", "demo"]
                .map(|name| defaults["upgrade"][name].as_str().unwrap()),
            ["town@2026-03-01-beta", "town@2026-03-01-beta", CURRENT, BETA_SAMPLE]
        );
    }
    let params = json!({"name": "write_disclosure", "arguments": {"description": "A lamp."}});
    let request = json!({"jsonrpc": "2.0", "id": 1, "method": "prompts/get", "params": params});
    assert!(server.post("/mcp", &request).body.contains(&format!("Release: {CURRENT}")));
}

fn with_context(version: &str, required: Option<bool>) -> Fixture {
    let named = |id: &str| json!({"id": id, "name": text(id), "description": text(id)});
    let mut fixture = Fixture::numbered(version, 1, "x");
    let context = &mut fixture.categories[0]["element_context"];
    *context = named("oversight");
    context["values"] = json!([named("supervised")]);
    if let Some(required) = required {
        context["required"] = required.into();
    }
    fixture
}

#[test]
fn an_optional_context_may_be_left_out_and_then_says_nothing() {
    for required in [Some(false), Some(true), None] {
        let site = Site::new();
        with_context("t@2026-01-01", required).write_source(&site, "source");
        assert!(!site.ok(&["import", "source"]).said.contains("warning"));
        let categories = site.serve(&[]).json("/api/v2/schemas/t@latest/categories");
        let context = &categories["categories"][0]["element_context"];
        assert_eq!(context.get("required"), required.map(Value::from).as_ref());

        site.write("x.json", placing("t@2026-01-01", &["e0"]).to_string());
        let is_optional = required == Some(false);
        site.exits(i32::from(!is_optional), &["validate", "x.json", "--strict"]);
        assert_eq!(site.ok(&["render", "x.json"]).stdout.contains("supervised"), !is_optional);
    }
}

fn with_new_keys(version: &str) -> Fixture {
    let mut fixture = with_context(version, Some(false));
    fixture.manifest["licence"] = "CC".into();
    fixture.categories[0]["element_variables"] =
        json!([{"id": "v", "label": text("V"), "unit": "s"}]);
    fixture.elements[0]["exampels"] = json!([1]);
    fixture
}

#[test]
fn a_new_key_survives_an_import_from_source_and_an_export() {
    let (site, fixture) = (Site::new(), with_new_keys("t@2026-01-01"));
    fixture.write_source(&site, "source");
    site.edit("source/elements/e0.yaml", "{", r#"{"citation": [],"#);
    site.ok(&["import", "source"]).says(&[
        "`citation` is dropped",
        "`licence` is kept",
        "`unit`",
        "Did you mean `examples`?",
    ]);
    let element = &site.serve(&[]).json("/api/v2/schemas/t@latest/elements/e0")["element"];
    assert_eq!(
        (&element["exampels"], &element["variables"][0]["unit"]),
        (&json!([1]), &json!("s"))
    );
    fixture.write(&site, "built");
    site.ok(&["export", "t@latest", "--format", "source", "--out", "again"]);
    assert_eq!(
        ["built", "again"].map(|it| site.digest_of(it)),
        [0, 0].map(|at| site.stored("digest").remove(at))
    );
}

#[test]
fn a_stable_release_that_was_stored_without_its_new_keys_keeps_its_digest() {
    let mut without = with_context("t@2026-01-01", None);
    without.categories[0]["element_variables"] = json!([{"id": "v", "label": text("V")}]);
    let site = Site::with(&without);
    let digests = site.stored("digest");
    with_new_keys("t@2026-01-01").write_source(&site, "source");
    site.fails(&["import", "source"]).says(&["refused"]);
    // As the migration to format 3 marks every release.
    site.sql("UPDATE releases SET may_lack_unknown_keys = 1");
    site.ok(&["import", "source"]).says(&["unchanged", "`remove` the release"]);
    site.edit("source/elements/e0.yaml", "Number", "Other");
    site.fails(&["import", "source"]).says(&["refused"]);
    assert_eq!(site.stored("digest"), digests);
}

#[test]
fn each_tag_in_locales_keeps_its_longest_prefix_or_alias() {
    let site = Site::new();
    let releases = [
        ("t@2026-01-01", &["en", "nl", "fil", "pt-BR", "zh-Hans", "zh-Hant"][..]),
        ("t@2026-01-02", &["en", "tl", "fil", "zh-Hans"]),
    ];
    for (version, locales) in releases {
        let mut fixture = Fixture::numbered(version, 1, "x").in_locales(locales);
        fixture.elements[0]["title"] =
            locales.iter().map(|it| json!({"locale": it, "value": it})).collect();
        site.import(&fixture);
    }
    let server = site.serve(&[]);
    for (at, asked, kept) in [
        (0, "nl-BE", "nl"),
        (0, "NL_be,en-US", "en nl"),
        (0, "tl", "fil"),
        (0, "tl-PH", "fil"),
        (0, "zh", "zh-Hans"),
        (0, "zh_SG", "zh-Hans"),
        (0, "zh-TW", "zh-Hant"),
        (0, "zh-Hant-CN", "zh-Hant"),
        (0, "zh-Hans-HK", "zh-Hans"),
        (0, "pt-PT,en", "en"),
        (1, "tl", "tl"),
        (1, "zh-TW,zh-Hant,en", "en"),
    ] {
        let version = releases[at].0;
        let rest = server.json(&format!("/api/v2/schemas/{version}/elements/e0?locales={asked}"));
        let title = rest["element"]["title"].as_array().unwrap();
        let locales: Vec<_> = title.iter().map(|it| it["locale"].as_str().unwrap()).collect();
        assert_eq!(locales.join(" "), kept, "{asked}");
        let tags: Vec<_> = asked.split(',').collect();
        let arguments = json!({"version": version, "element_id": "e0", "locales": tags});
        assert_eq!(server.tool("get_element", arguments)["data"]["element"], rest["element"]);
    }
}

#[test]
fn the_sign_names_what_captures_the_data_in_the_colour_of_the_most_revealing_input() {
    let mut fixture = with_context("t@2026-01-01", None);
    let value = &mut fixture.categories[0]["element_context"]["values"][0];
    (value["id"], value["color"]) = ("identifiable".into(), "#FFD700".into());
    fixture.categories.push(category("collection", "hexagon"));
    fixture.elements.push(element("gauge", "Gauge", "It measures."));
    fixture.elements[1]["category_id"] = "collection".into();
    let site = Site::with(&fixture);
    for (ids, is_yellow) in [(&["gauge"][..], false), (&["e0", "gauge"], true)] {
        site.write("x.json", placing("t@2026-01-01", ids).to_string());
        let sign = site.ok(&["sign", "x.json", "--url", "https://example.org"]).says(&[">Gauge<"]);
        assert_eq!(sign.stdout.contains("#FFD700"), is_yellow);
    }
}
