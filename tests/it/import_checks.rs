//! Every import check, and how findings are reported.

use crate::support::*;

fn named(id: &str) -> Value {
    json!({"id": id, "name": text(id), "description": text(id)})
}

fn with(mut record: Value, key: &str, value: Value) -> Value {
    record[key] = value;
    record
}

fn choice(required: bool, options: Value) -> Value {
    json!({"id": "pick", "label": text("Pick"), "kind": "multi_select_enum", "required": required, "options": options})
}

/// Each finding as `file field`.
fn findings(site: &Site, code: i32, severity: &str) -> Vec<String> {
    let report = site.exits(code, &["check", "r", "--json"]).json();
    let all = report["releases"][0]["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["severity"] == severity);
    let place = |it: &Value| {
        assert!(it["line"].is_u64() && it["fix_hint"] != "", "{it}");
        format!("{} {}", &it["file"].as_str().unwrap()[2..], it["field"].as_str().unwrap_or(""))
    };
    let mut places: Vec<_> = all.map(place).collect();
    places.sort();
    places
}

#[test]
fn all_faults_are_reported_at_once_and_nothing_is_stored() {
    let mut fixture = Fixture::numbered("t@2026-01-01", 8, "x");
    fixture.manifest["status"] = "beta".into();
    fixture.datachain_type["categories"] = json!(["a", "a", "gone"]);
    let subchain = json!({"id": "s", "name": text("S"), "categories": ["b"]});
    fixture.datachain_type["subchains"] =
        json!([subchain, with(subchain.clone(), "categories", json!(["b", "b"]))]);
    let option = with(named("o"), "applies_to", json!(["e0"]));
    fixture.categories[0]["element_context"] = with(
        named("c"),
        "values",
        json!([named("v"), named("v"), named("dark"), with(named("w"), "color", json!("red"))]),
    );
    fixture.categories[0]["element_variables"] = json!([choice(true, json!([]))]);
    fixture.categories[1]["element_variables"] = json!([choice(false, json!([option, option]))]);
    fixture.categories.push(with(category("a", "star"), "datachain_type", json!("other")));
    fixture.elements[1]["id"] = "e0".into();
    fixture.elements[2]["category_id"] = "missing".into();
    fixture.elements[3]["symbol_id"] = "dott".into();
    fixture.elements[4]["title"] = text("  ");
    fixture.elements[5]["title"][0]["locale"] = "de".into();
    fixture.elements[6]["description"] = text("For {{duration}}.");
    fixture.elements[7] =
        json!({"id": "e7", "category_id": 7, "title": "Plain", "symbol_id": "nothing"});

    let site = Site::with_sample();
    fixture.write(&site, "r");
    assert_eq!(
        findings(&site, 1, "error"),
        [
            "categories.json [0].element_context.values[1].id",
            "categories.json [0].element_context.values[2].id",
            "categories.json [0].element_context.values[3].color",
            "categories.json [0].element_variables[0].options",
            "categories.json [1].element_variables[0].options[0].applies_to[0]",
            "categories.json [1].element_variables[0].options[1].applies_to[0]",
            "categories.json [1].element_variables[0].options[1].id",
            "categories.json [2].datachain_type",
            "categories.json [2].id",
            "categories.json [2].shape",
            "datachain-type.json categories[1]",
            "datachain-type.json categories[2]",
            "datachain-type.json subchains[1].categories[1]",
            "datachain-type.json subchains[1].id",
            "elements.json [1].id",
            "elements.json [2].category_id",
            "elements.json [3].symbol_id",
            "elements.json [4].title",
            "elements.json [5].title[0].locale",
            "elements.json [6].description[0].value",
            "elements.json [7].category_id",
            "elements.json [7].description",
            "elements.json [7].symbol_id",
            "elements.json [7].title",
            "manifest.json status",
        ]
    );
    let before = site.read(DATABASE);
    let line =
        site.read_text("r/elements.json").lines().position(|line| line.contains("dott")).unwrap()
            + 1;
    site.fails(&["import", "r"]).says(&[
        &format!("r/elements.json:{line}: [3].symbol_id (in `e3`)"),
        "Did you mean `dot`?",
    ]);
    assert_eq!(site.read(DATABASE), before);
    site.fails(&["import", "r", "--db", "new.db"]);
    assert!(!site.path("new.db").exists());
}

#[test]
fn warnings_do_not_stop_an_import() {
    let mut fixture = Fixture::numbered("t@2026-01-01", 2, "x").in_locales(&["en", "fr"]);
    fixture.categories[0]["element_variables"] = json!([choice(false, json!([]))]);
    fixture.elements[0]["description"] =
        json!([{"locale": "en", "value": "{{pick}}"}, {"locale": "fr", "value": "Rien"}]);
    let site = Site::new();
    fixture.write(&site, "r");
    let expected = [
        "categories.json [0].element_variables[0].options",
        "elements.json [0].description[1].value",
        "manifest.json locales",
    ];
    assert_eq!(findings(&site, 0, "warning"), expected);
    site.ok(&["import", "r"]).says(&["added"]);
}

#[test]
fn yaml_faults_have_lines_and_one_broken_file_is_one_error() {
    let site = Site::with_sample();
    site.ok(&["export", "demo@stable", "--format", "source", "--out", "r"]);
    site.write("r/categories/access.yaml", "id: access\nname: [\n");
    site.write("r/elements/zz.yaml", "id: zz\ncategory_id: purpos\nsymbol_id: bus\ntitle:\n  - {locale: en, value: 1984}\ndescription: []\nold: 1\n");
    site.write("r/elements/zzz.yaml", site.read_text("r/elements/camera.yaml") + "old: 2\n");
    site.edit("r/categories/data.yaml", "\"#8FD3C1\"", "#8FD3C1");
    let run = site.fails(&["check", "r"]).says(&[
        "r/categories/access.yaml:",
        "zz.yaml:2: category_id: There is no category `purpos`. Did you mean `purpose`?",
        "zz.yaml:5: title[0].value: `1984` is not valid here. Put the value in quotes.",
        "zz.yaml:6: description: This text is empty.",
        "zzz.yaml:1: id: The element id `camera` is repeated: camera.yaml has it too.",
        "reads this colour as a comment",
        "6 errors",
    ]);
    assert_eq!(run.said.matches("unknown key `old`").count(), 1);
}

#[test]
fn a_faulty_release_does_not_hold_back_the_others() {
    let site = Site::new();
    Fixture::new("t@2026-01-01", vec![json!(3)]).write(&site, "all/one");
    Fixture::numbered("t@2026-02-01", 1, "x").write(&site, "all/two");
    Fixture::numbered("t@2026-03-01", 9, "x").write(&site, "all/three");
    let whole = site.read("all/three/elements.json");
    site.write("all/three/elements.json", &whole[..whole.len() / 2]);
    site.fails(&["import", "all", "nowhere"]).says(&[
        "one/elements.json",
        "cut short",
        "nowhere: This path cannot be read",
    ]);
    assert_eq!(site.stored("id"), ["t@2026-02-01"]);
}
