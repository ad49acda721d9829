//! Carrying disclosures from one release to another.

use crate::datachains::disclosure;
use crate::support::*;

const VERSIONS: [&str; 3] = ["t@2026-01-01", "t@2026-02-01", "t@2026-03-01"];

/// The second renames `lamp` and a variable, and requires the new variable and category `b`, which
/// has one element. The third drops `radar`, and gives `b` a second element.
fn three_releases() -> Site {
    let site = Site::new();
    for (step, version) in VERSIONS.into_iter().enumerate() {
        let lamp = element(
            if step == 0 { "lamp" } else { "street_lamp" },
            "Lamp",
            "It lights the street.",
        );
        let mut elements =
            vec![lamp, element("pole", "Pole", ["Tall.", "Taller.", "Taller."][step])];
        elements.extend((step < 2).then(|| element("radar", "Radar", "Echoes.")));
        for id in &["owner", "tenant"][..step] {
            elements.push(element(id, id, "A party."));
            elements.last_mut().unwrap()["category_id"] = "b".into();
        }
        Fixture::new(version, elements).write(&site, version);
        let file = format!("{version}/categories.json");
        let mut categories: Value = serde_json::from_slice(&site.read(&file)).unwrap();
        let name = if step == 0 { "note" } else { "notes" };
        categories[0]["element_variables"] =
            json!([{"id": name, "label": text("Your notes"), "required": step > 0}]);
        (categories[1]["required"], categories[1]["prompt"]) =
            ((step > 0).into(), text("Whose is it?"));
        site.write(&file, categories.to_string());
        site.ok(&["import", version]);
    }
    site
}

const COMMENTED: &str = "# Top\nschema_version: 't@2026-01-01'  # the pin\nid: x\nelements:\n\
    # First\n- element_id: lamp # why\n  variables:\n    - id: note\n      value:\n        - locale: en\n          \
    value: |\n            Ünï - code\n\n- {element_id: pole}\n- element_id: radar\n\n# Dates\ncreated_at: 2026-09-01T10:00:00Z\n";

#[test]
fn a_commented_file_changes_only_where_it_must() {
    let site = three_releases();
    for line_end in ["\n", "\r\n"] {
        site.write("in/a.yaml", COMMENTED.replace('\n', line_end));
        site.fails(&[
            "upgrade",
            "in",
            "--to",
            VERSIONS[1],
            "--accept-renames",
            "--out",
            "out",
            "--force",
        ]);
        let expected = COMMENTED
            .replace("01-01'", "02-01'")
            .replace(": lamp", ": street_lamp")
            .replace("code\n", "code\n    - id: notes\n      value: []\n")
            .replace("pole}", r#"pole, variables: [{"id":"notes","value":[]}]}"#)
            .replace(
                "radar\n",
                "radar\n  variables:\n  - id: notes\n    value: []\n- element_id: owner\n",
            );
        assert_eq!(site.read_text("out/a.yaml"), expected.replace('\n', line_end));
    }
}

#[test]
fn an_alias_that_cannot_be_edited_in_place_still_keeps_every_comment() {
    let site = three_releases();
    let aliased =
        COMMENTED.replace("- {element_id: pole}", "- &twice {element_id: pole}\n- *twice");
    site.write("a.yaml", aliased);
    site.fails(&["upgrade", "a.yaml", "--to", VERSIONS[1], "--out", "out"]);
    let draft = site.read_text("out/a.yaml");
    assert!(
        ["# Top", "# the pin", "# why", "# Dates", "Ünï"].iter().all(|it| draft.contains(it)),
        "{draft}"
    );
}

#[test]
fn the_report_groups_questions_and_agrees_with_diff_and_validate() {
    let site = three_releases();
    site.write("in/a.yaml", COMMENTED);
    site.write("in/deep/b.yml", COMMENTED);
    let report = site.fails(&["upgrade", "in", "--to", VERSIONS[2], "--write"]).says(&[
        "Whose is it?",
        "- tenant: tenant",
        "“Your notes”",
        "It may now be `street_lamp`.",
        "other words for 1 placed element: pole",
        "in 2 files",
        "Wrote 0 files",
    ]);
    assert_eq!(report.said.matches("Whose is it?").count(), 1);
    assert!(report.stdout.starts_with("To do") && !report.said.contains("Tall."));
    site.fails(&["upgrade", "in", "--to", VERSIONS[2], "--rewordings"]).says(&["was: Tall."]);
    assert_eq!(site.read_text("in/a.yaml"), COMMENTED);

    let renames = &site.ok(&["diff", VERSIONS[0], VERSIONS[2], "--json"]).json()["renames"];
    assert_eq!(renames, &json!([{"old": "lamp", "new": "street_lamp"}]));
    site.fails(&["upgrade", "in", "--to", VERSIONS[2], "--out", "out"]);
    let verdict =
        site.fails(&["validate", "out/deep/b.yml"]).says(&["`lamp`. It may now be `street_lamp`."]);
    assert_eq!(verdict.said.matches("may now be").count(), 1);

    site.edit("out/a.yaml", "# Top", "# Answered");
    site.fails(&["upgrade", "in", "--to", VERSIONS[2], "--out", "out"]).says(&["--force"]);
    site.fails(&["upgrade", "in", "--to", VERSIONS[2], "--rename", "lamp"]).says(&["OLD=NEW"]);
}

#[test]
fn no_text_is_lost_ok_means_valid_and_twice_is_once() {
    let site = three_releases();
    let server = site.serve(&[]);
    let mut random = fastrand::Rng::with_seed(7);
    let mut outcomes = std::collections::HashSet::new();
    for round in 0..54 {
        let (from, to) = (round % 3, VERSIONS[round / 3 % 3]);
        let known = [
            ["lamp", "pole", "radar"],
            ["street_lamp", "pole", "radar"],
            ["street_lamp", "pole", "pole"],
        ][from];
        let mut words = Vec::new();
        let mut elements: Vec<_> = (0..random.usize(1..4))
            .map(|n| {
                let piece = random.choice(["plain", "a: b # c", "\"q\" 'q'", "two\nlines\n", "- é 😀"]).unwrap();
                words.push(format!("{n}{piece}"));
                let variable = json!({"id": if from == 0 { "note" } else { "notes" }, "value": text(&words[n])});
                json!({"element_id": known[random.usize(..3)], "variables": [variable], "our_key": words[n]})
            })
            .collect();
        elements.extend((from > 0).then(|| json!({"element_id": "owner"})));
        let document = json!({"id": "x", "schema_version": VERSIONS[from], "created_at": "2026-09-01T10:00:00Z", "elements": elements});
        let post = |version: &str, route: &str, body: &Value| {
            server.post(&format!("/api/v2/schemas/{version}/{route}"), body).json()
        };
        assert_eq!(post(VERSIONS[from], "validate", &document)["ok"], true);

        let renames = random.bool();
        let route =
            if renames { "upgrade?accept_renames=true&rename=note=notes" } else { "upgrade" };
        let once = post(to, route, &document);
        let draft = &once["datachain"];
        for (n, word) in words.iter().enumerate() {
            let placement = &draft["elements"][n];
            assert_eq!(
                (&placement["variables"][0]["value"], &placement["our_key"]),
                (&text(word), &json!(word))
            );
        }
        assert_eq!(once["ok"], post(to, "validate", draft)["ok"]);
        assert_eq!(once["ok"], once["todo"] == json!([]));
        let twice = post(to, route, draft);
        assert_eq!(
            (&twice["datachain"], &twice["todo"], &twice["changes"]),
            (draft, &once["todo"], &json!([]))
        );
        outcomes.insert(once["ok"].as_bool());

        let file = format!("{round}.{}", ["json", "yaml"][round % 2]);
        let written = [format!("{document:#}"), serde_saphyr::to_string(&document).unwrap()];
        site.write(&file, &written[round % 2]);
        let flags: &[&str] =
            if renames { &["--accept-renames", "--rename", "note=notes"] } else { &[] };
        site.exits(
            i32::from(once["ok"] == false),
            &[&["upgrade", &file, "--to", to, "--out", "out"], flags].concat(),
        );
        assert_eq!(
            &serde_saphyr::from_str::<Value>(&site.read_text(&format!("out/{file}"))).unwrap(),
            draft
        );
    }
    assert_eq!(outcomes.len(), 2);
}

#[test]
fn a_rename_carries_provenance_and_a_resolved_datachain_gets_a_new_snapshot() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let mut document = disclosure();
    document["elements"][0] = json!({"element_id": "wifi_scanner", "context_type_id": "anonymous"});
    document["elements"].as_array_mut().unwrap().push(json!({"element_id": "crowd_management"}));
    document["authoring_provenance"] = json!({"kind": "ai_generated", "element_provenance": {"wifi_scanner": {"rationale": "Why"}}});
    let resolved = server.post("/api/v2/schemas/demo@stable/resolve", &document).json();
    site.write("a.json", format!("{resolved:#}"));
    site.ok(&["upgrade", "a.json", "--to", "demo@latest", "--accept-renames", "--write"]);
    site.ok(&["validate", "a.json"]).says(&["its snapshot"]);
    let upgraded: Value = serde_json::from_slice(&site.read("a.json")).unwrap();
    assert_eq!(
        upgraded["authoring_provenance"]["element_provenance"]["phone_scanner"]["rationale"],
        "Why"
    );

    let arguments = json!({"version": "demo@latest", "datachain": resolved, "renames": {"wifi_scanner": "phone_scanner"}});
    let call = json!({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": {"name": "upgrade_datachain", "arguments": arguments}});
    assert_eq!(
        server.post("/mcp", &call).json()["result"]["structuredContent"]["data"]["datachain"],
        upgraded
    );
}
