//! The public pages, the signs and the downloads.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::town::*;
use crate::support::*;

#[test]
fn an_address_leads_to_the_visitors_language_whatever_becomes_of_the_settings() {
    let town = Town::new();
    let mut gate = disclosure("gate", "Gate");
    gate["title"] =
        json!([{"locale": "fr", "value": "Portail"}, {"locale": "en", "value": "Gate"}]);
    town.publish(&gate);
    town.server.get("/register/gate.svg").refused(409, "conflict");
    town.set(json!({"name": en("Riverton"), "base_url": "https://town.example", "locales": ["en", "es"]}));
    assert!(
        town.page("gate.svg").contains("register/"),
        "the address of the server alone is completed"
    );
    assert!(town.page("gate.html").contains("href=\"https://town.example/register/gate.fr.html\""));
    for (accepted, locale) in [
        ("", "fr"),
        ("es-MX", "es"),
        ("de, en;q=0.4, es;q=0.8", "es"),
        ("en-GB,fr;q=0", "en"),
        ("*;q=x", "fr"),
    ] {
        let reply = town.server.send("GET", "/register/gate", &[("Accept-Language", accepted)], "");
        assert_eq!(
            (reply.status, reply.header("location"), reply.header("vary")),
            (302, &*format!("gate.{locale}.html"), "Accept-Language")
        );
    }
    let front = town.server.send("GET", "/register/", &[("Accept-Language", "es")], "").body;
    assert!(
        front.contains("<html lang=\"es\"")
            && front.contains("href=\"gate.es.html\"")
            && front.contains("Riverton")
    );
    assert!(town.page("").contains("<html lang=\"en\""));
    let searched = town.page("index.html?query=a%26b&status=in_use&sort=");
    assert!(searched.contains("<a href=\"index.es.html?query=a%26b&amp;status=in_use\""));
    town.set(json!({"locales": ["en"]}));
    assert!(
        town.page("gate.es.html").contains("<html lang=\"es\"")
            && town.page("gate.html").contains("Portail")
    );
    assert_eq!(town.server.get("/register?query=a").header("location"), "register/?query=a");
    for path in ["nothing", "nothing.html", "gate.not_a_tag.html"] {
        let reply = town.server.get(&format!("/register/{path}"));
        assert_eq!((reply.status, reply.header("content-type")), (404, "text/html; charset=utf-8"));
    }
}

#[test]
fn a_page_outlives_its_release_and_the_whole_catalog() {
    let town = Town::new();
    town.set(json!({"base_url": BASE_URL}));
    let mut gate = disclosure("gate", "Gate");
    town.publish(&gate);
    gate["elements"].as_array_mut().unwrap().push(json!({"element_id": "camera"}));
    town.publish(&gate);
    let files = ["gate.html", "gate.fr.html", "gate.svg", "index.html?query=camera"];
    let before = files.map(|it| town.page(it));
    assert!(before[0].contains("<dd>Added: Video camera</dd>"), "{}", before[0]);

    town.site.ok(&["remove", STABLE_SAMPLE]);
    let town =
        Town { server: town.site.serve(&["--register", REGISTER, "--cache-mb", "0"]), ..town };
    std::fs::remove_file(town.site.path(DATABASE)).unwrap();
    eventually(|| town.server.get("/healthz").status == 503);
    assert_eq!(files.map(|it| town.page(it)), before);
    let saved = town.ok("PUT", "/drafts/gate", "", &gate);
    assert_eq!(saved["verdict"]["errors"][0]["code"], "NOT_CHECKED");
    town.ok("POST", "/disclosures/gate/retire", "", &Value::Null);
    assert!(town.page("gate.html").contains("no longer in use"));
}

#[test]
fn text_in_any_field_stays_text() {
    let town = Town::new();
    let evil =
        "=1+1\"'><script>alert(1)</script><img src=x onerror=alert(1)>]]>&lt;\r\nSet-Cookie: a=b";
    let picture = "<svg xmlns=\"http://www.w3.org/2000/svg\" onload=\"alert(1)\"><script>alert(1)</script></svg>";
    let logo = format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(picture));
    let contact = json!({"type": "url", "label": en(evil), "target": "javascript:window.alert(1)"});
    town.set(json!({"name": en(evil), "base_url": "https://town.example/\"><script>/", "contact": contact, "logo": logo}));
    let id = "=../<script>\"é";
    let mut hostile = disclosure(id, evil);
    hostile["description"] = en(evil);
    hostile["places"] = json!([{"name": evil, "latitude": 52.1, "longitude": 4.3}]);
    hostile["elements"][1]["variables"][0]["value"] = en(evil);
    hostile["elements"][1]["actions"] = json!([contact]);
    town.publish(&disclosure(id, "Earlier"));
    let name = town.publish(&hostile)["name"].as_str().unwrap().to_owned();

    let asked = format!("index.html?query={0}&organization={0}", escape(evil));
    town.site.register(0, &["render", "--out", "site"]);
    let served = ["", &asked, &format!("{name}.html"), &format!("{name}.svg"), "index.svg"]
        .map(|it| town.page(it));
    let written = [&format!("{name}.html"), "index.html", "index.svg"]
        .map(|it| town.site.read_text(&format!("site/{it}")));
    for text in served.iter().chain(&written) {
        for markup in ["<script>", "<img src=x", "href=\"javascript", " onload="] {
            assert!(!text.contains(markup), "{markup} in {text}");
        }
        assert!(!text.starts_with("<svg") || roxmltree::Document::parse(text).is_ok());
    }
    assert!(served[0].contains("&lt;script&gt;alert(1)"));
    for path in [
        format!("/register/{name}"),
        format!("/register/{name}.svg"),
        "/register/index.svg".into(),
        "/register/".into(),
    ] {
        let reply = town.server.get(&format!("{path}?locale={}", escape(evil)));
        assert!(
            reply.header("content-security-policy").starts_with("default-src 'none'")
                && reply.header("set-cookie").is_empty()
        );
    }

    let csv = town.server.get("/api/register/export.csv").body;
    let mut sheet = csv::Reader::from_reader(csv.strip_prefix('\u{feff}').unwrap().as_bytes());
    let (header, rows) =
        (sheet.headers().unwrap().clone(), sheet.records().map(Result::unwrap).collect::<Vec<_>>());
    let cell = |name: &str| &rows[0][header.iter().position(|it| it == name).expect(name)];
    assert_eq!(
        (rows.len(), cell("id"), cell("purpose")),
        (1, &*format!("'{id}"), "crowd_management")
    );
    assert!(["title.en", "description.en"].iter().all(|it| cell(it) == format!("'{evil}")));
    assert!(
        ["organization", "place"]
            .iter()
            .all(|it| cell(it) == format!("'{}", evil.replace("\r\n", " ")))
    );
    let features = town.server.json("/api/register/places.geojson")["features"].take();
    assert_eq!(
        (&features[0]["geometry"]["coordinates"], &features[0]["properties"]["place"]),
        (&json!([4.3, 52.1]), &json!(evil))
    );
    assert_eq!(town.server.json("/api/register/export.json")["disclosures"][0]["title"], en(evil));
}

#[test]
fn a_cached_page_is_replaced_as_soon_as_a_command_publishes() {
    let town = Town::new();
    town.publish(&disclosure("gate", "Gate"));
    let first = town.server.get("/register/gate.html");
    let again = || {
        town.server.send(
            "GET",
            "/register/gate.html",
            &[("If-None-Match", first.header("etag"))],
            "",
        )
    };
    assert_eq!((again().status, first.header("cache-control")), (304, "no-cache"));
    town.site.write("gate.json", disclosure("gate", "North gate").to_string());
    town.site.register(0, &["import", "gate.json", "--publish", "--force"]);
    assert!(again().body.contains("North gate"));
}
