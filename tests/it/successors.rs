//! What `upgrade`, `diff` and `validate` offer for an element that is gone.

use crate::support::*;

const OLD: &str = "device@2025-01-01";
const NEW: &str = "dtpr@2026-01-01";

/// Small stand-ins for the two types, with ids that the list of successors knows.
fn both_types(stores_old: bool) -> Site {
    let named = |id: &str| json!({"id": id, "name": text(id), "description": text(id)});
    let notes = json!([{"id": "notes", "label": text("Notes")}]);
    let old = ["identifiable_video", "radar", "li_dar", "water_quality", "encrypted_at_rest"];
    let mut old = Fixture::new(OLD, old.map(|id| element(id, id, "Old.")).into());
    old.elements.push(element("rain_cup", "Rain cup", "It measures the weather."));
    old.categories[0]["element_variables"] = notes.clone();

    let new = ["camera", "vehicle_detection", "presence_motion_sensor", "input_media"];
    let mut new = Fixture::new(NEW, new.map(|id| element(id, id, "New.")).into());
    new.elements.push(element("environmental_sensor", "Sensor", "Wind, rain and other weather."));
    new.elements[3]["category_id"] = "b".into();
    new.categories[0]["element_variables"] = notes;
    new.categories[1]["element_context"] = named("people");
    new.categories[1]["element_context"]["values"] =
        json!([named("de_identified"), named("identifiable")]);
    let site = Site::with(&new);
    if stores_old {
        site.import(&old);
    }
    site
}

fn placing(id: &str) -> Value {
    let placement =
        json!({"element_id": id, "variables": [{"id": "notes", "value": text("Ours")}]});
    json!({"id": "x", "schema_version": OLD, "created_at": "2026-09-01T10:00:00Z", "elements": [placement]})
}

#[test]
fn the_three_agree_and_only_a_single_choice_of_the_stewards_is_applied() {
    let site = both_types(true);
    let server = site.serve(&[]);
    let post = |route: &str, body: &Value| {
        server.post(&format!("/api/v2/schemas/{NEW}/{route}"), body).json()
    };
    let diff = server.json(&format!("/api/v2/schemas/{OLD}/diff/{NEW}"));
    for (id, basis, successors, says) in [
        (
            "radar",
            "stewards",
            &["vehicle_detection"][..],
            "stewards replace it with `vehicle_detection`",
        ),
        ("li_dar", "stewards", &["vehicle_detection", "presence_motion_sensor"], "stewards"),
        ("water_quality", "model", &["environmental_sensor"], "model-written"),
        ("encrypted_at_rest", "model", &[], "It has no successor."),
        ("rain_cup", "search", &["environmental_sensor"], "A search"),
    ] {
        assert_eq!(diff["successors"][id], json!({"new": successors, "basis": basis}));
        let upgrade = post("upgrade", &placing(id));
        // A draft pins the new release, and must be offered the same.
        for task in [&upgrade["todo"][0], &post("upgrade", &upgrade["datachain"])["todo"][0]] {
            assert_eq!(ids(&json!({"data": task["choices"]})), successors);
            assert!(
                task["basis"] == basis && task["fix_hint"].as_str().unwrap().contains(says),
                "{task}"
            );
        }
        let hint = &post("validate", &upgrade["datachain"])["errors"][0]["fix_hint"];
        assert!(hint.as_str().unwrap().contains(says), "{hint}");
        let accepted = post("upgrade?accept_renames=true", &placing(id));
        assert_eq!(accepted["ok"], id == "radar");
        assert_eq!(post("upgrade?accept_renames=1", &placing(id)), accepted);
        assert_eq!(
            accepted["datachain"]["elements"][0]["variables"],
            placing(id)["elements"][0]["variables"]
        );
    }
    let renamed: Vec<_> = diff["renames"].as_array().unwrap().iter().map(|it| &it["old"]).collect();
    assert_eq!(renamed, ["identifiable_video", "radar"]);
}

#[test]
fn what_an_element_said_about_personal_data_is_never_lost() {
    for stores_old in [true, false] {
        let site = both_types(stores_old);
        let file = format!(
            "id: x\nschema_version: {OLD}\ncreated_at: 2026-09-01T10:00:00Z\nelements:\n  - element_id: identifiable_video # ours\n"
        );
        site.write("a.yaml", &file);
        site.fails(&["upgrade", "a.yaml", "--to", NEW, "--accept-renames", "--write"]);
        assert_eq!(site.read_text("a.yaml"), file);
        site.fails(&["upgrade", "a.yaml", "--to", NEW, "--out", "kept"]);
        assert!(
            site.read_text("kept/a.yaml")
                .ends_with("video # ours\n    context_type_id: identifiable\n")
        );

        for from in ["a.yaml", "kept/a.yaml"] {
            site.fails(&["upgrade", from, "--to", NEW, "--accept-renames", "--out", "out"])
                .says(&["`camera` cannot say `identifiable`", "- input_media"]);
        }
        site.fails(&["validate", "out"]).says(&["Move context_type_id to an element of `b`"]);
        site.edit("out/a.yaml", "# ours\n", "# ours\n  - element_id: input_media\n");
        site.ok(&["validate", "out", "--strict"]);
    }
}

#[test]
fn the_list_holds_for_an_edition_and_not_for_another_type() {
    let site = both_types(true);
    site.write("town/edition.yaml", "name: town\nextends: dtpr\n");
    site.ok(&["import", "town"]);
    site.import(&Fixture::new("ships@2026-01-01", vec![element("radar", "Radar", "At sea.")]));
    let basis = |from| {
        site.ok(&["diff", from, "town@latest", "--json"]).json()["successors"]["radar"]["basis"]
            .clone()
    };
    assert_eq!([basis(OLD), basis("ships@latest")], ["stewards", "search"]);
}

#[test]
fn a_rewording_is_reported_only_in_the_language_that_was_asked_for() {
    let site = Site::new();
    for (version, khmer) in [("t@2026-01-01", "ចាស់"), ("t@2026-02-01", "ថ្មី")] {
        let mut fixture = Fixture::numbered(version, 1, "x").in_locales(&["en", "km"]);
        fixture.elements[0]["title"]
            .as_array_mut()
            .unwrap()
            .push(json!({"locale": "km", "value": khmer}));
        site.import(&fixture);
    }
    let document = json!({"id": "x", "schema_version": "t@2026-01-01", "created_at": "2026-09-01T10:00:00Z", "elements": [{"element_id": "e0"}]});
    site.write("a.json", document.to_string());
    let report = |locale| {
        site.ok(&["upgrade", "a.json", "--to", "t@latest", "--rewordings", "--locale", locale])
    };
    assert!(!report("en").said.contains("wording"));
    report("km").says(&["was: ចាស់", "now: ថ្មី"]);
}
