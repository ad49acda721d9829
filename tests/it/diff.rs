//! What an upgrade changes.

use crate::support::*;

#[test]
fn the_route_and_the_command_tell_the_samples_upgrade() {
    let site = Site::with_sample();
    let diff = site.serve(&[]).json("/api/v2/schemas/demo@stable/diff/demo@latest");
    assert_eq!(
        diff["elements"]["added"],
        json!(["chat_assistant", "drone", "heat_relief", "phone_scanner"])
    );
    assert_eq!(diff["elements"]["removed"], json!(["radio_beacon", "wifi_scanner"]));
    assert_eq!(
        diff["elements"]["changed"].as_array().unwrap().last().unwrap()["fields"]["title"]["new"]
            [0]["value"],
        "Directions"
    );
    assert_eq!(
        diff["categories"]["changed"][1],
        json!({"id": "retention", "fields": {"required": {"old": false, "new": true}}})
    );
    assert_eq!(diff["renames"], json!([{"old": "wifi_scanner", "new": "phone_scanner"}]));
    assert_eq!(site.ok(&["diff", STABLE_SAMPLE, BETA_SAMPLE, "--json"]).json(), diff);
    site.ok(&["diff", STABLE_SAMPLE, BETA_SAMPLE]).says(&[
        "+ drone",
        "- radio_beacon",
        "`retention` is now required",
    ]);
    site.ok(&["diff", STABLE_SAMPLE, STABLE_SAMPLE]).says(&["Nothing differs"]);
}

#[test]
fn every_kind_of_break_is_named() {
    let named = |id: &str| json!({"id": id, "name": text(id), "description": text(id), "applies_to": ["e0"]});
    let variable = |id: &str| json!({"id": id, "label": text(id)});
    let mut old = Fixture::numbered("t@2026-01-01", 4, "x");
    old.categories.push(category("c", "circle"));
    let a = &mut old.categories[0];
    (a["required"], a["element_context"]) = (true.into(), named("context"));
    a["element_context"]["values"] = json!([named("kept"), named("lost")]);
    a["element_variables"] = json!(["pick", "optional", "typed", "dropped"].map(variable));
    a["element_variables"][0]["kind"] = "multi_select_enum".into();
    a["element_variables"][0]["options"] = json!([named("narrowed"), named("withdrawn")]);

    let mut new = old.clone();
    new.manifest["version"] = "t@2026-02-01".into();
    new.symbols.insert("dot".into(), SYMBOL.replace('6', "7"));
    new.elements.pop();
    new.elements[2]["category_id"] = "b".into();
    new.categories.pop();
    new.categories[1]["required"] = true.into();
    new.categories[0]["element_context"]["values"] = json!([named("kept"), named("extra")]);
    let variables = new.categories[0]["element_variables"].as_array_mut().unwrap();
    variables.pop();
    variables[0]["options"] = json!([named("narrowed")]);
    variables[0]["options"][0]["applies_to"] = json!(["e1"]);
    (variables[1]["required"], variables[2]["kind"]) = (true.into(), "multi_select_enum".into());

    let site = Site::with(&old);
    site.import(&new);
    let diff = site.ok(&["diff", "t@2026-01-01", "t@2026-02-01", "--json"]).json();
    let breaks = diff["breaking"].as_array().unwrap().iter().filter(|it| it["within"] != "e2");
    let breaks: Vec<_> = breaks
        .map(|it| format!("{} {}", it["kind"].as_str().unwrap(), it["id"].as_str().unwrap()))
        .collect();
    assert_eq!(
        breaks,
        [
            "context_value_removed lost",
            "variable_required optional",
            "variable_kind_changed typed",
            "variable_removed dropped",
            "option_narrowed narrowed",
            "option_removed withdrawn",
            "category_required b",
            "category_removed c",
            "element_moved e2",
            "element_removed e3",
        ]
    );
    assert_eq!(diff["symbols"]["changed"], json!(["dot"]));
}
