//! The street sign, and the routes that the form saves files through.

use crate::datachains::disclosure;
use crate::support::*;

/// Each hexagon's fill and words.
pub fn hexagons(svg: &str) -> Vec<(String, String)> {
    let (drawing, mut found) = (roxmltree::Document::parse(svg).unwrap(), Vec::new());
    for node in drawing.root_element().children() {
        match (node.tag_name().name(), found.last_mut()) {
            ("polygon", _) => {
                found.push((node.attribute("fill").unwrap().to_owned(), String::new()))
            }
            ("text", Some((_, words))) => *words += &format!("{} ", node.text().unwrap()),
            _ => {}
        }
    }
    found
}

#[test]
fn the_manuals_sign_has_its_four_hexagons_in_two_languages() {
    let site = Site::new();
    site.follow_manual("site");
    let found = hexagons(&site.read_text("sign.svg"));
    assert_eq!(
        found.iter().map(|it| &*it.0).collect::<Vec<_>>(),
        ["#000", "#FFF", "#8FD3C1", "#FFF"]
    );
    assert!(found[1].1.ends_with("Public libraries Bibliotecas públicas "), "{found:?}");
    assert_eq!(found[3].1, "Learn more Más información example.org/door ");
    site.ok(&[
        "render",
        "examples/door-counter.yaml",
        "--out",
        "site",
        "--base-url",
        "https://example.org/r",
    ]);
    let words = hexagons(&site.read_text("site/library-door-counter.svg")).remove(3).1;
    assert!(words.replace(' ', "").ends_with("example.org/r/library-door-counter.html"), "{words}");
}

#[test]
fn the_most_revealing_technology_is_shown_and_text_stays_text() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let sign = |query: &str, body: &Value| {
        server.post(&format!("/api/v2/schemas/demo@stable/sign?{query}"), body)
    };
    let mut document = disclosure();
    assert_eq!(
        hexagons(&sign("url=https://example.org", &document).body)[2].1,
        "Can people be identified? Not stated "
    );

    let placed = [("door_counter", "anonymous"), ("camera", "identifying")];
    let placed = placed.map(|(id, context)| json!({"element_id": id, "context_type_id": context}));
    document["elements"].as_array_mut().unwrap().extend(placed);
    let hostile = text(&format!("</text><script>\u{0}\u{ffff}&{}", "W".repeat(5000)));
    (document["title"], document["elements"][1]["variables"][0]["value"]) =
        (hostile.clone(), hostile);
    let svg = sign("url=https://example.org/?a=%22%3C", &document).body;
    assert_eq!(
        hexagons(&svg)[2],
        ("#F4B942".into(), "Video camera Can people be identified? Yes ".into())
    );
    assert!(!svg.contains("<script") && svg.contains('…'));

    for query in ["", "url=javascript:1", &format!("url=https://example.org/{}", "a".repeat(300))] {
        sign(query, &document).refused(400, "bad_request");
    }
    assert_eq!(sign("url=https://example.org", &json!({})).json()["ok"], false);
}

#[test]
fn a_file_that_is_read_and_written_keeps_its_data_and_comments() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let read = |text: &str| {
        server.send("POST", "/api/v2/datachains/read", &[], text).json()["datachain"].take()
    };
    let original = std::fs::read_to_string(in_project("examples/door-counter.yaml")).unwrap();
    let write = |datachain: &Value, format: &str| {
        let body = json!({"datachain": datachain, "format": format, "original": original});
        server.post("/api/v2/datachains/write", &body).json()["text"].as_str().unwrap().to_owned()
    };
    let mut datachain = read(&original);
    assert_eq!(write(&datachain, "yaml"), original);
    datachain["title"][0]["value"] = "Doors: \"in\", out".into();
    assert_eq!(
        write(&datachain, "yaml"),
        original.replace("\"Library door counter\"", r#""Doors: \"in\", out""#)
    );
    datachain["elements"].as_array_mut().unwrap().remove(0);
    assert!(write(&datachain, "yaml").starts_with("# A model-written"));
    for format in ["json", "yaml"] {
        assert_eq!(read(&write(&datachain, format)), datachain);
    }
}

#[test]
fn a_sign_names_the_deployer_with_its_logo_and_never_the_vendor() {
    let site = Site::with_sample();
    let mut document = disclosure();
    let name = json!([{"id": "name", "value": text("Acme")}]);
    let vendor = json!({"element_id": "company", "context_type_id": "supplier", "variables": name});
    document["elements"].as_array_mut().unwrap().insert(0, vendor);
    site.write("logo.svg", SYMBOL);
    let sign = ["sign", "a.json", "--url", "https://example.org", "--logo"];
    for expected in ["Libraries ", "Not stated "] {
        site.write("a.json", document.to_string());
        site.ok(&[&sign[..], &["logo.svg", "--locale", "en", "--out", "sign.svg"]].concat());
        let svg = site.read_text("sign.svg");
        assert!(hexagons(&svg)[1].1.ends_with(expected) && !svg.contains("Acme"));
        assert!(svg.contains("<image href=\"data:image/svg+xml;base64,"));
        document["elements"].as_array_mut().unwrap().remove(2);
    }
    site.fails(&[&sign[..], &["a.json"]].concat()).says(&["a.json cannot go on a sign"]);
}
