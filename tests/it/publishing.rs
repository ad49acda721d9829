//! Checking many disclosures, and publishing them.

use crate::datachains::disclosure;
use crate::support::*;

const ROOT: &str = "/api/v2/schemas/demo@2026-01-15";

#[test]
fn the_manual_leads_from_a_first_disclosure_through_an_upgrade() {
    let site = Site::new();
    site.follow_manual("publishing").says(&["1 ready, 0 with work left. Wrote 1 file"]);
    assert!(site.read_text("disclosures/door.yaml").starts_with("# Agreed"));
    let page = site.read_text("public/library-door-counter.en.html");
    assert!(page.contains(r#"href="https://example.org/register/library-door-counter.en.html""#));
    assert!(page.contains("Not from the data described here") && !page.contains("CC BY"));
}

#[test]
fn advice_names_what_is_valid_but_not_meant() {
    let site = Site::with_sample();
    let mut document = disclosure();
    document["titel"] = text("Lost");
    document["description"] = json!([{"locale": "spanish", "value": "Hola {{name}}"}]);
    document["elements"][1]["variables"][0]["value"] =
        json!([{"locale": "en", "value": " ", "note": 1}]);
    let yaml = serde_saphyr::to_string(&document).unwrap();
    let verdict =
        site.serve(&[]).send("POST", "/api/v2/schemas/demo@latest/validate", &[], &yaml).json();
    let advice = verdict["advice"].as_array().unwrap().iter();
    let advice: Vec<_> =
        advice.map(|it| format!("{} {}", it["code"], it["path"]).replace('"', "")).collect();
    assert_eq!(
        advice,
        [
            "UNKNOWN_KEY instance.elements[1].variables[0].value[0].note",
            "UNKNOWN_KEY instance.titel",
            "BLANK_TEXT instance.elements[1].variables[0].value",
            "NOT_A_LANGUAGE_TAG instance.description[0].locale",
            "UNFILLED_VARIABLE instance.description[0].value",
            "TRANSLATION_MISSING instance.elements[3].variables[0].value",
            "OTHER_VERSION_PINNED instance.schema_version",
        ]
    );
    site.write("all/a.yaml", yaml);
    site.ok(&["validate", "all"]).says(&["Did you mean `title`?", "1 passed, 0 failed"]);
    site.fails(&["validate", "all", "--strict"]);
}

#[test]
fn each_unreadable_file_is_named_with_its_cause() {
    let site = Site::with_sample();
    site.write("all/good.json", disclosure().to_string());
    site.write("all/blank.yaml", "\n");
    site.write("all/comment.json", "{\n\"id\": \"x\" // draft\n}");
    site.write("all/pasted.yaml", "id: x\nelements:\n\u{a0} - element_id: a\n");
    site.write("all/offset.json", disclosure().to_string().replace("00Z", "00 CET"));
    site.write("all/other.json", disclosure().to_string().replace("demo@", "gone@"));
    site.fails(&["validate", "all"]).says(&[
        "blank.yaml: This is empty",
        "JSON has no comments",
        "pasted.yaml:3: A no-break",
        "created_at",
        "other.json",
        "1 passed, 5 failed",
    ]);
    site.fails(&["render", "all", "--out", "site"]).says(&["mend the 5 files"]);
    assert!(!site.path("site").exists());
}

#[test]
fn any_id_gets_a_page_inside_the_folder_and_pruned_ones_go() {
    let site = Site::with_sample();
    let ids = [
        "plain",
        "Plain",
        "../../out",
        "index",
        "con",
        "<script>alert(1)</script>",
        "雨",
        &"x".repeat(300),
    ];
    for (n, id) in ids.iter().enumerate() {
        let mut document = disclosure();
        (document["id"], document["title"]) = (json!(id), text(id));
        site.write(&format!("all/{n}.json"), document.to_string());
    }
    site.write("site/CNAME", "kept");
    let render = ["render", "all", "--out", "site", "--locale", "en", "--locale", "fr"];
    site.ok(&render);
    let names = site.names_in("site");
    let pages: std::collections::HashSet<_> =
        names.iter().filter(|it| it.ends_with(".html")).map(|it| it.to_lowercase()).collect();
    assert_eq!(pages.len(), 3 * ids.len() + 2);
    for page in &pages {
        let html = site.read_text(&format!("site/{page}"));
        // A list has our own script, and the street words that it reads.
        let is_list = page == "index.html" || page == "index.fr.html";
        assert_eq!(html.matches("<script").count(), 2 * usize::from(is_list), "{page}");
        for link in html.split("<a href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
            assert!(names.iter().any(|name| name == link), "{page} links to {link}");
        }
    }
    std::fs::remove_file(site.path("all/0.json")).unwrap();
    site.ok(&[&render[..], &["--prune"]].concat());
    let kept: Vec<_> = names.into_iter().filter(|name| !name.starts_with("plain.")).collect();
    assert_eq!(site.names_in("site"), kept);

    site.write("theirs/index.html", "ours");
    site.fails(&["render", "all", "--out", "theirs"]).says(&["not written by render"]);
    site.write("all/twin.json", site.read("all/1.json"));
    site.fails(&render).says(&["both have the id `Plain`"]);
}

#[test]
fn a_resolved_datachain_renders_from_its_snapshot_with_bare_addresses_as_links() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let mut document = disclosure();
    document["description"] =
        text("See www.example.org/a, notes.pdf, javascript://x or write to desk@example.org.");
    let mut resolved = server.post(&format!("{ROOT}/resolve"), &document).json();
    resolved["schema_snapshot"]["elements"][0]["title"] = text("As it was then");
    resolved["schema_snapshot"]["datachain_type"]["id"] = "real".into();
    let served = server.post(&format!("{ROOT}/render"), &resolved);
    assert!(served.header("content-type").starts_with("text/html"));
    resolved["schema_version"] = "gone@2020-01-01".into();
    site.write("a.json", resolved.to_string());
    let page = site.ok(&["render", "a.json"]).says(&[
        "As it was then",
        "CC BY 4.0",
        r#"href="https://www.example.org/a""#,
        r#"href="mailto:desk@example.org""#,
    ]);
    assert_eq!(page.said.matches("noopener").count(), 2);
}
