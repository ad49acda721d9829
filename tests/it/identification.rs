//! "Can people be identified?", the checklist, and the keys that we have added to a disclosure.
//!
//! `REAL_RELEASES`, a list of paths like `PATH`, adds those releases to the property test.

use crate::datachains::disclosure;
use crate::signs::hexagons;
use crate::support::*;

const ROOT: &str = "/api/v2/schemas/demo@2026-01-15";
const ANONYMIZED: &str = "Not from the data described here";
const NO_DATA: &str = "No, it uses no personal data";
const NOT_STATED: &str = "Not stated";
/// Some of the elements that are about identifiable people by their definitions.
const IDENTIFYING: [&str; 9] = [
    "personal",
    "biometrics",
    "biometric_recognition",
    "biometric_scanner",
    "input_biometric",
    "output_biometric",
    "input_sensitive_personal",
    "face_recognition",
    "plate_reader",
];

/// The page's answer, and the colour of the sign's data hexagon.
fn published(server: &Server, document: &Value) -> (String, String) {
    let root = format!("/api/v2/schemas/{}", document["schema_version"].as_str().unwrap());
    let page = server.post(&format!("{root}/render"), document).body;
    let (_, rest) = page.split_once("identified? <strong>").unwrap_or_else(|| panic!("{page}"));
    let answer = rest.split('<').next().unwrap();
    let sign =
        hexagons(&server.post(&format!("{root}/sign?url=https://example.org"), document).body);
    assert!(sign[2].1.trim().ends_with(answer) || (sign.len(), answer) == (3, NO_DATA), "{sign:?}");
    (answer.into(), sign[2].0.clone())
}

/// `placed` is such as `camera:masked counts`.
fn with(personal_data: &str, placed: &str) -> Value {
    let mut document = disclosure();
    document["title"] = text("Gate");
    for word in placed.split_whitespace() {
        document["elements"].as_array_mut().unwrap().push(match word.split_once(':') {
            Some((id, value)) => json!({"element_id": id, "context_type_id": value}),
            None => json!({"element_id": word}),
        });
    }
    if !personal_data.is_empty() {
        document["personal_data"] = personal_data.into();
    }
    document
}

fn codes(findings: &Value) -> Vec<&str> {
    findings.as_array().unwrap().iter().map(|it| it["code"].as_str().unwrap()).collect()
}

#[test]
fn the_page_reassures_only_when_nothing_speaks_against_it() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (personal_data, placed, answer, color, advice) in [
        ("", "", NOT_STATED, "#C8C8C8", ""),
        ("none", "", NO_DATA, "#FFF", ""),
        ("none", "air_sensor:anonymous", ANONYMIZED, "#8FD3C1", "CONTRADICTION"),
        ("none", "air_sensor", NO_DATA, "#FFF", ""),
        ("identifiable", "air_sensor:anonymous", "Yes", "#FFD700", ""),
        ("pseudonymous", "", "Yes, with other information", "#9575CD", ""),
        ("", "camera:masked", ANONYMIZED, "#24568F", ""),
        ("", "camera door_counter:anonymous", NOT_STATED, "#C8C8C8", ""),
        ("de_identified", "camera", ANONYMIZED, "#4A90D9", ""),
        ("none", "camera:identifying", "Yes", "#F4B942", "CONTRADICTION"),
        ("", "camera:masked face_recognition", NOT_STATED, "#C8C8C8", ""),
        ("none", "face_recognition", NOT_STATED, "#C8C8C8", "CONTRADICTION"),
        ("identifiabel", "camera:masked", NOT_STATED, "#C8C8C8", "INVALID_VALUE"),
        ("", "not_kept", NOT_STATED, "#C8C8C8", "CONTRADICTION"),
    ] {
        let document = with(personal_data, placed);
        let expected = (answer.to_owned(), color.to_owned());
        assert_eq!(published(&server, &document), expected, "{personal_data} {placed}");
        let resolved = server.post(&format!("{ROOT}/resolve"), &document).json();
        assert_eq!(published(&server, &resolved), expected, "{personal_data} {placed}");
        let verdict = server.post(&format!("{ROOT}/validate"), &document).json();
        assert_eq!(codes(&verdict["advice"]).concat(), advice, "{personal_data} {placed}");
        let is_asked = codes(&verdict["checklist"]).contains(&"PERSONAL_DATA_UNANSWERED");
        assert_eq!(is_asked, answer == NOT_STATED);
    }
}

/// With its required variables, and with a random context value or none.
fn placement_of(element: &Value, rng: &mut fastrand::Rng) -> Value {
    let required =
        element["variables"].as_array().unwrap().iter().filter(|it| it["required"] == true);
    let variables: Vec<_> =
        required.map(|it| json!({"id": it["id"], "value": text("Words")})).collect();
    let mut placement =
        json!({"element_id": element["id"], "variables": variables, "priority": rng.u8(..3)});
    let variants = element["icon_variants"].as_array().unwrap().iter().filter_map(Value::as_str);
    let values: Vec<_> = variants.filter(|it| *it != "default" && !it.ends_with("dark")).collect();
    if let Some(value) = values.get(rng.usize(..=values.len())) {
        placement["context_type_id"] = json!(value);
    }
    placement
}

#[test]
fn no_placement_takes_back_a_yes_and_an_identifying_one_never_reassures() {
    let site = Site::with_sample();
    for path in std::env::var("REAL_RELEASES").iter().flat_map(std::env::split_paths) {
        site.ok(&["import", path.to_str().unwrap()]);
    }
    let (server, mut rng) = (site.serve(&[]), fastrand::Rng::with_seed(25));
    for version in site.stored("id") {
        let root = format!("/api/v2/schemas/{version}");
        let pages = server.walk(&format!("{root}/elements?fields=all&limit=50"));
        let all: Vec<_> =
            pages.iter().flat_map(|page| page["elements"].as_array().unwrap()).collect();
        let categories = server.json(&format!("{root}/categories"))["categories"].take();
        let required = categories.as_array().unwrap().iter().filter(|it| it["required"] == true);
        let base: Vec<_> = required
            .map(|it| *all.iter().find(|e| e["category_id"] == it["id"]).unwrap())
            .collect();
        let is_identifying = |id: &Value| IDENTIFYING.contains(&id.as_str().unwrap());
        let identifying: Vec<_> =
            all.iter().copied().filter(|it| is_identifying(&it["id"])).collect();
        let mut seen = std::collections::HashSet::new();
        for _ in 0..25 {
            let answers = ["", "", "none", "de_identified", "pseudonymous", "identifiable"];
            let mut document = with(answers[rng.usize(..answers.len())], "");
            document["schema_version"] = json!(version);
            document["elements"] = base.iter().map(|it| placement_of(it, &mut rng)).collect();
            let (mut before, mut must_not_reassure) = (String::new(), false);
            for _ in 0..6 {
                let pool = if rng.u8(..5) == 0 { &identifying } else { &all };
                let placement = placement_of(pool[rng.usize(..pool.len())], &mut rng);
                let value = placement["context_type_id"].as_str().unwrap_or_default();
                let is_masked = ["de_identified", "masked", "anonymous"].contains(&value);
                must_not_reassure |= value.starts_with("identif")
                    || (is_identifying(&placement["element_id"]) && !is_masked);
                let elements = document["elements"].as_array_mut().unwrap();
                elements.insert(rng.usize(..=elements.len()), placement);

                let (answer, color) = published(&server, &document);
                let looks_harmless =
                    ["#FFF", "#4A90D9", "#36B2E6", "#8FD3C1", "#24568F"].contains(&&*color);
                let reassures = [ANONYMIZED, NO_DATA].contains(&&*answer);
                assert_eq!(looks_harmless, reassures, "{document}");
                assert!(!(must_not_reassure && reassures), "{document}");
                assert!(before != "Yes" || answer == "Yes", "{document}");
                seen.insert(answer.clone());
                before = answer;
            }
        }
        assert!(seen.len() >= 4, "{version} gave only {seen:?}");
    }
}

#[test]
fn the_checklist_fails_only_ready() {
    let site = Site::with_sample();
    let mut document = with("", "");
    document["title"] = json!([]);
    site.write("a.json", document.to_string());
    site.ok(&["validate", "a.json", "--strict"]);
    site.fails(&["validate", "a.json", "--ready"]).says(&[
        "TITLE_MISSING",
        "CONTACT_MISSING",
        "PERSONAL_DATA_UNANSWERED",
    ]);
    (document["title"], document["personal_data"]) = (text("Gate"), json!("none"));
    let actions = json!([{"type": "phone", "label": [], "target": "+44 (0)20 7946 0123"}]);
    document["elements"][0]["actions"] = actions.clone();
    site.write("a.json", document.to_string());
    site.fails(&["validate", "a.json", "--ready"]).says(&["instance.elements[1].actions"]);
    for (kind, target) in [("email", "help@"), ("phone", "TBD"), ("url", "N/A"), ("postal", "-")] {
        document["elements"][1]["actions"] = json!([{"type": kind, "label": [], "target": target}]);
        site.write("a.json", document.to_string());
        site.fails(&["validate", "a.json", "--ready"]).says(&["CONTACT_MISSING", "whole address"]);
    }
    document["elements"][1]["actions"] = actions;
    site.write("a.json", document.to_string());
    site.ok(&["validate", "a.json", "--strict", "--ready"]);
    let page = site.ok(&["render", "a.json"]).said;
    assert!(page.split("<section>").next().unwrap().contains("tel:+442079460123"));
}

#[test]
fn a_faulty_value_in_a_key_of_our_own_is_advice_and_is_not_published() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let mut document = disclosure();
    document["title"] = text("Gate");
    (document["status"], document["logo"]) = (json!("draft"), json!("https://example.org/a.png"));
    document["places"] = json!([
        {"name": "Mill <Street>", "latitude": 52.37, "longitude": -4.9},
        {"name": text("Dock"), "latitude": 520, "longitude": 4.9},
        7,
    ]);
    let verdict = server.post(&format!("{ROOT}/validate"), &document).json();
    assert_eq!(
        (&verdict["ok"], codes(&verdict["advice"])),
        (&json!(true), vec!["INVALID_VALUE"; 5])
    );
    let page = server.post(&format!("{ROOT}/render"), &document).body;
    assert!(page.contains("<li>Mill &lt;Street&gt; <a") && page.contains("52.37, -4.9"), "{page}");
    assert!(page.contains("<li>Dock </li></ul>") && !page.contains("class=\"status\""));
    assert_eq!(
        server.post(&format!("{ROOT}/resolve"), &document).json()["places"],
        document["places"]
    );
}
