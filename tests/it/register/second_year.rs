//! Finding, confirming and reprinting in a register that has been kept for a while.

use super::town::*;
use crate::support::*;

impl Town {
    /// The ids on one page of the staff's list.
    #[track_caller]
    pub fn entries(&self, query: &str) -> Vec<String> {
        ids_in(&self.read(&format!("/entries?{query}")))
    }

    /// Publishes a disclosure that keeps this date.
    fn publish_old(&self, id: &str, months_ago: i64) {
        let time = jiff::Timestamp::now() - jiff::SignedDuration::from_hours(months_ago * 731);
        let mut old = disclosure(id, id);
        old["created_at"] = format!("{time:.0}").into();
        self.site.write("old.json", old.to_string());
        self.site.register(0, &["import", "old.json", "--publish"]);
    }

    fn confirm(&self, id: &str) -> Value {
        self.ok("POST", &format!("/disclosures/{id}/confirm"), "", &Value::Null)
    }
}

fn ids_in(page: &Value) -> Vec<String> {
    page["entries"].as_array().unwrap().iter().map(|it| it["id"].as_str().unwrap().into()).collect()
}

fn run_by(id: &str, title: &str, organization: &str) -> Value {
    let mut made = disclosure(id, title);
    made["elements"][1]["variables"][0]["value"] = en(organization);
    made
}

#[test]
fn the_staff_find_any_word_of_a_draft_or_of_what_is_public() {
    let town = Town::new();
    let mut gate = run_by("gate", "Verkeerscamera", "Roads");
    gate["description"] = en("Kept by the Quokka office, 図書館の入口.");
    town.publish(&gate);
    town.edit("gate", |gate| gate["description"] = en("Kept by the Wombat office."));
    town.save(&json!({"id": "half", "places": [{"name": "Rue de l’Église"}], "status": "pilot"}));
    for (query, found) in [
        ("quok", "gate"),
        ("wombat+ROADS", "gate"),
        ("camera", "gate"),
        ("desk@town.example", "gate"),
        (&*escape("図書館"), "gate"),
        ("eglise", "half"),
        ("crowd_management", ""),
        ("%22wombat%22+NEAR(*+OR", ""),
    ] {
        assert_eq!(town.entries(&format!("query={query}")).concat(), found, "{query}");
    }
    town.site.register(0, &["erase", "half", "--force"]);
    assert!(!town.site.all_text_in(".").contains("eglise"));
}

#[test]
fn the_staff_filter_by_organization_and_status() {
    let town = Town::new();
    town.publish(&run_by("a", "A", "Roads"));
    town.publish(&run_by("b", "B", "Parks"));
    town.save(&run_by("c", "C", "Roads"));
    let etag = town.edit("b", |b| {
        b["elements"][1]["variables"][0]["value"] = en("Green Spaces");
        b["status"] = "pilot".into();
    });
    assert_eq!(town.entries("organization=Roads"), ["a", "c"]);
    assert_eq!(town.entries("organization=Roads&state=published"), ["a"]);
    assert_eq!(town.entries("status=pilot"), ["b"]);
    let counts =
        || town.read("/entries?facets=organization&organization=Roads")["meta"]["facets"].take();
    assert_eq!(counts(), json!({"organization": {"Green Spaces": 1, "Parks": 1, "Roads": 2}}));
    town.ok("DELETE", "/drafts/b", &etag, &Value::Null);
    assert_eq!(counts(), json!({"organization": {"Parks": 1, "Roads": 2}}));
    assert_eq!(town.entries("status=pilot"), [""; 0]);
    town.call("GET", "/entries?status=gone", "", &Value::Null).refused(400, "bad_request");
}

#[test]
fn titles_are_in_the_order_of_the_language_even_if_that_came_later() {
    let town = Town::new();
    let titled = |id, en, sv| {
        let mut made = disclosure(id, en);
        made["title"].as_array_mut().unwrap().push(json!({"locale": "sv", "value": sv}));
        made
    };
    town.save(&titled("1", "apple", "Äpple"));
    town.save(&json!({"id": "m"}));
    town.publish(&titled("2", "Zebra", "Zebra"));
    assert_eq!(town.entries("sort=title"), ["1", "m", "2"]);
    assert_eq!(town.entries("sort=title&locale=sv-FI"), ["m", "2", "1"]);
    assert_eq!(town.entries("sort=-updated_at"), ["2", "m", "1"]);
}

#[test]
fn a_walk_yields_each_match_once_in_both_directions() {
    let (town, mut rng) = (Town::new(), fastrand::Rng::with_seed(37));
    for number in 0..40 {
        let [title, organization] = [(); 2].map(|()| ["Gate", "gate", "Door"][rng.usize(..3)]);
        let made = run_by(&format!("s{number}"), title, organization);
        if rng.bool() { drop(town.publish(&made)) } else { drop(town.save(&made)) }
    }
    for sort in ["", "title", "-title", "updated_at", "-updated_at"] {
        for filter in ["", "state=draft", "organization=Door", "query=gate&state=published"] {
            let query = format!("sort={sort}&{filter}&limit={}", rng.usize(1..8));
            let whole = town.entries(&format!("sort={sort}&{filter}&limit=200"));
            let mut page = town.read(&format!("/entries?{query}"));
            assert!(page["meta"]["total"] == whole.len() && whole.len() > 7, "{query}");
            for way in ["next_cursor", "prev_cursor"] {
                let mut pages = vec![ids_in(&page)];
                while let Some(cursor) = page["meta"][way].as_str() {
                    page = town.read(&format!("/entries?{query}&cursor={cursor}"));
                    pages.insert(if way == "next_cursor" { pages.len() } else { 0 }, ids_in(&page));
                }
                assert_eq!(pages.concat(), whole, "{query}, {way}");
            }
        }
    }
}

#[test]
fn confirming_adds_a_revision_with_the_date_of_the_check_and_changes_nothing_else() {
    let town = Town::new();
    for (id, months_ago) in [("old", 14), ("gone", 30), ("new", 7)] {
        town.publish_old(id, months_ago);
    }
    town.ok("POST", "/disclosures/gone/retire", "", &Value::Null);
    assert_eq!(town.entries("state=due"), ["old"]);
    town.set(json!({"review_months": 6}));
    assert_eq!(town.entries("state=due"), ["new", "old"]);
    town.call("PUT", "/settings", "", &json!({"review_months": 0})).refused(400, "bad_request");

    let before = town.datachain("old");
    let mut confirmed = town.confirm("old");
    let time = confirmed["datachain"].as_object_mut().unwrap().shift_remove("reviewed_at").unwrap();
    assert_eq!((&confirmed["revision"], &confirmed["datachain"]), (&json!(2), &before));
    assert_eq!(town.entries("state=due"), ["new"]);
    let (page, day) = (town.page("old.html"), &time.as_str().unwrap()[..10]);
    assert!(page.contains(&format!("Last checked <time>{day}</time>")), "{page}");
    assert!(page.contains(&format!("<time>{day}</time></dt><dd>Checked, and found")));
    town.call("POST", "/disclosures/old/confirm", "\"revision-1-1\"", &Value::Null)
        .refused(412, "precondition_failed");
    town.site.register(0, &["verify"]);
}

#[test]
fn only_confirming_says_that_a_disclosure_was_checked() {
    let town = Town::new();
    let mut gate = disclosure("gate", "Gate");
    gate["reviewed_at"] = "2099-01-01T00:00:00Z".into();
    assert_eq!(town.publish(&gate)["datachain"]["reviewed_at"], Value::Null);
    let etag = town.edit("gate", |gate| gate["title"] = en("North gate"));
    let time = town.confirm("gate")["datachain"]["reviewed_at"].take();
    assert!(!town.page("gate.html").contains("North gate"), "the waiting draft is not published");
    let published = town.ok("POST", "/drafts/gate/publish", &etag, &Value::Null);
    assert_eq!(published["datachain"]["reviewed_at"], time);
}

#[test]
fn a_confirmed_disclosure_still_follows_its_file() {
    let town = Town::new();
    town.publish_old("gate", 14);
    town.confirm("gate");
    town.site.register(0, &["import", "old.json", "--publish"]).says(&["1 unchanged"]);
    town.site.write("old.json", disclosure("gate", "North gate").to_string());
    town.site.register(0, &["import", "old.json", "--publish"]).says(&["1 published"]);
}

#[test]
fn the_review_says_whether_the_sign_changes() {
    let town = Town::new();
    town.set(json!({"base_url": BASE_URL}));
    town.publish(&disclosure("gate", "Gate"));
    let changes_sign = || town.read("/entries/gate?brief=true")["changes_sign"].take();
    for (key, is_on_sign) in [("description", false), ("title", true)] {
        let etag = town.edit("gate", |gate| gate[key] = en("North gate"));
        assert_eq!(changes_sign(), is_on_sign, "{key}");
        town.ok("POST", "/drafts/gate/publish", &etag, &Value::Null);
        town.confirm("gate");
        assert_eq!(changes_sign(), is_on_sign, "{key}, once it is published");
    }
}

#[test]
fn render_remembers_an_address_that_it_was_given_and_otherwise_follows_the_settings() {
    let town = Town::new();
    town.set(json!({"base_url": BASE_URL}));
    town.publish(&disclosure("gate", "Gate"));
    let leads_to = |flags: &[&str], url: &str| {
        town.site.register(0, &[&["render", "--out", "site"], flags].concat());
        let page = String::from_utf8(town.site.read("site/gate/index.html")).unwrap();
        assert!(page.contains(&format!("url={url}gate.html")), "{flags:?}: {page}");
    };
    let (copy, moved) = ("https://copy.example/", "https://moved.example/register/");
    leads_to(&["--base-url", copy], copy);
    leads_to(&[], copy);
    leads_to(&["--base-url", BASE_URL], BASE_URL);
    town.set(json!({"base_url": moved}));
    leads_to(&[], moved);
}
