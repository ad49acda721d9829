//! How search engines and feed readers find the register and follow it.

use super::town::*;
use crate::support::*;

const BASE: &str = "https://town.example/register/";

fn texts_of(xml: &str, parent: &str, tag: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let parents = document.descendants().filter(|it| it.has_tag_name(parent));
    let nodes = parents.flat_map(|it| it.children().filter(|it| it.has_tag_name(tag)));
    nodes.map(|it| it.text().or(it.attribute("href")).unwrap().into()).collect()
}

/// A file that a command publishes keeps its date.
fn import(town: &Town, id: &str, title: &str, created_at: &str) {
    let mut system = disclosure(id, title);
    system["created_at"] = json!(created_at);
    town.site.write("system.json", system.to_string());
    town.site.register(0, &["import", "system.json", "--publish"]);
}

#[test]
fn the_feed_has_the_latest_change_first_and_keeps_text_as_text() {
    let town = Town::new();
    assert!(texts_of(&town.page("index.atom"), "entry", "id").is_empty());
    import(&town, "old", "Old", "2020-01-01T00:00:00Z");
    import(&town, "new", "<b>Gate</b> & \u{1}door", "2021-01-01T00:00:00Z");
    let before = town.page("index.atom");
    assert_eq!(texts_of(&before, "entry", "title"), ["<b>Gate</b> &  door", "Old"]);
    assert_eq!(texts_of(&before, "entry", "link"), ["new.html", "old.html"]);
    assert_eq!(texts_of(&before, "feed", "updated"), ["2021-01-01T00:00:00Z"]);

    town.save(&disclosure("waiting", "A draft"));
    town.publish(&disclosure("old", "Renamed"));
    let after = town.page("index.atom");
    assert_eq!(texts_of(&after, "entry", "title")[0], "Renamed");
    let mut ids = texts_of(&before, "entry", "id");
    ids.reverse();
    assert_eq!(texts_of(&after, "entry", "id"), ids);
    town.ok("POST", "/disclosures/old/retire", "", &Value::Null);
    assert_eq!(
        texts_of(&town.page("index.atom"), "entry", "title")[0],
        "Renamed (No longer in use)"
    );
}

#[test]
fn the_sitemap_lists_canonical_addresses_once_there_is_a_base_url() {
    let town = Town::new();
    town.publish(&disclosure("gate", "Gate"));
    town.server.get("/register/index.xml").refused(409, "conflict");
    town.set(json!({"base_url": BASE}));
    let addresses = texts_of(&town.page("index.xml"), "url", "loc");
    assert_eq!(addresses, [format!("{BASE}index.html"), format!("{BASE}gate.en.html")]);
    for address in addresses {
        let page = town.page(address.strip_prefix(BASE).unwrap());
        assert!(page.contains(&format!(r#"<link rel="canonical" href="{address}">"#)));
        assert!(page.contains(r#"<link rel="icon" href="data:"#));
    }
}

#[test]
fn a_static_copy_has_the_same_feed_and_sitemap_and_forgets_what_is_erased() {
    let town = Town::new();
    town.set(json!({"base_url": BASE}));
    town.publish(&disclosure("gate", "Gate"));
    town.publish(&disclosure("secret", "Secret"));
    let render = || town.site.register(0, &["render", "--out", "site"]);
    render();
    for file in ["index.atom", "index.xml"] {
        assert_eq!(town.site.read_text(&format!("site/{file}")), town.page(file));
    }
    town.site.register(0, &["erase", "secret", "--force"]);
    render();
    for file in ["site/index.atom", "site/index.xml"] {
        assert!(!town.site.read_text(file).contains("secret"));
    }
}

#[test]
fn the_sitemap_of_another_program_is_left_alone() {
    let town = Town::new();
    town.set(json!({"base_url": BASE}));
    town.site.write("site/index.xml", "<rss/>");
    town.site
        .register(0, &["render", "--out", "site"])
        .says(&["index.xml was not written by render"]);
    assert_eq!(town.site.read_text("site/index.xml"), "<rss/>");
}

#[test]
fn pages_describe_themselves_and_the_front_pages_lead_on() {
    let town = Town::new();
    let mut gate = disclosure("gate", "Gate");
    gate["description"] = en("It counts \"cars\".");
    town.publish(&gate);
    let description = r#"<meta name="description" content="It counts &quot;cars&quot;.">"#;
    assert!(town.page("gate.en.html").contains(description));
    assert!(town.page("").contains(r#"type="application/atom+xml" href="index.atom""#));
    assert!(town.server.get("/").body.contains(r#"href="register/""#));
    assert!(!town.site.serve(&[]).get("/").body.contains(r#"href="register/""#));
}
