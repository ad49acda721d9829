//! What a resident finds when she searches the front page, and when she mistypes an address.

use super::town::*;
use crate::support::*;

/// Each has one place, and its id is `s` and its position.
fn town_with(places: &[&str]) -> Town {
    let town = Town::new();
    for (at, place) in places.iter().enumerate() {
        let mut system = disclosure(&format!("s{at}"), &format!("Camera {at}"));
        system["places"] = json!([{"name": en(place)}]);
        town.publish(&system);
    }
    town
}

/// The positions of those that a page links to.
fn linked(page: &str) -> Vec<usize> {
    (0..100).filter(|at| page.contains(&format!("href=\"s{at}.en.html\""))).collect()
}

fn searched(town: &Town, words: &str) -> String {
    town.page(&format!("index.html?query={}", escape(words)))
}

#[test]
fn a_street_gives_the_systems_on_it_however_it_is_typed() {
    let town = town_with(&[
        "12 Mill Street",
        "Mill St",
        "Mill Lane at High Street",
        "Station Road",
        "St John's Road",
        "O'Connell Street",
    ]);
    for (typed, expected) in [
        ("Mill Street", vec![0, 1]),
        ("99 Mill Street", vec![0, 1]),
        ("12 mill st.", vec![0]),
        ("Station Rd", vec![3]),
        ("Saint John's Road", vec![4]),
        ("OConnell", vec![5]),
    ] {
        assert_eq!(linked(&searched(&town, typed)), expected, "{typed}");
        let ids: Vec<_> = expected.iter().map(|at| format!("s{at}")).collect();
        assert_eq!(listed(&town.list(&format!("place={}", escape(typed)))), ids, "{typed}");
    }
    assert_eq!(linked(&searched(&town, "cameras on Mill Street")), [0, 1]);
    assert!(linked(&searched(&town, "Quarry Road")).is_empty());
    assert!(searched(&town, "Mill Street").contains("mentions=true"));
    assert_eq!(linked(&town.page("index.html?query=Mill+Street&mentions=true")), [0, 1, 2]);
    assert_eq!(town.list("query=Mill+Street")["meta"]["total"], 3);
}

#[test]
fn a_typo_is_corrected_on_the_page_and_said_so_but_not_in_the_api() {
    let town = town_with(&["Station Road", "Mill Street"]);
    let page = searched(&town, "Statoin Road");
    assert_eq!(linked(&page), [0]);
    assert!(page.contains("Nothing was found as you typed it"));
    assert!(!searched(&town, "Station Road").contains("Nothing was found"));
    assert_eq!(town.list("query=Statoin+Road")["meta"]["total"], 0);
}

#[test]
fn a_street_does_not_pass_for_a_topic_and_a_house_leads_to_its_street() {
    let town = town_with(&["12 Station Road", "Station Rd"]);
    let note = "Nothing was found as you typed it";
    let page = searched(&town, "microphone Station Road");
    assert!(linked(&page) == [0, 1] && page.contains(note));
    assert!(!searched(&town, "camera Station Road").contains(note));
    let page = searched(&town, "12 Station Road");
    assert!(linked(&page) == [0] && page.contains("href=\"index.html?place=Station+Road\""));
    assert_eq!(linked(&searched(&town, "Station Raod")), [0, 1]);
}

#[test]
fn a_word_is_found_with_and_without_its_hyphen() {
    let town = Town::new();
    town.publish(&disclosure("s0", "Blue-Eye tracker"));
    town.publish(&disclosure("s1", "BlueEye tracker"));
    for typed in ["blueeye tracker", "Blue-Eye tracker"] {
        assert_eq!(linked(&searched(&town, typed)), [0, 1], "{typed}");
    }
}

#[test]
fn the_downloads_under_a_search_have_only_its_results() {
    let town = town_with(&["Station Road", "Mill Street", "Mill Lane at High Street"]);
    assert!(
        searched(&town, "Mill Street").contains("export.csv?place=Mill+Street&amp;locale=en\"")
    );
    let csv = town.server.get(&format!("{API}/export.csv?place=Mill+Street")).body;
    assert_eq!([0, 1, 2].map(|at| csv.contains(&format!("Camera {at}"))), [false, true, false]);
    for (query, count) in [("", 3), ("query=mill", 2), ("status=retired", 0)] {
        let all = town.server.json(&format!("{API}/export.json?{query}"));
        assert_eq!(all["disclosures"].as_array().unwrap().len(), count, "{query}");
    }
}

#[test]
fn a_page_says_which_results_it_shows_and_when_it_had_to_begin_again() {
    let town = town_with(&["Mill Street"; 27]);
    let next = |page: &str| {
        let cursor = page.split("cursor=").nth(1).unwrap().split('"').next().unwrap();
        format!("cursor={cursor}")
    };
    let second = town.page(&format!("index.html?{}", next(&town.page("index.html"))));
    assert_eq!(linked(&second), [25, 26], "numbers in titles sort as numbers");
    assert!(second.contains("26–27"));

    let address = format!("index.html?query=camera&{}", next(&searched(&town, "camera")));
    assert!(!town.page(&address).contains("begins again"));
    town.publish(&disclosure("gate", "Camera at the gate"));
    let sent_back = town.server.get(&format!("/register/{address}"));
    let first = sent_back.header("location").split_once('?').unwrap().1;
    assert!(town.page(&format!("index.html?{first}")).contains("begins again"));
}

#[test]
fn an_error_is_a_page_in_her_language_and_a_typed_address_is_forgiven() {
    let town = town_with(&["Mill Street"]);
    town.set(json!({"locales": ["en", "fr"]}));
    for (path, status) in [("no/such/page", 404), ("index.html?sort=colour", 400)] {
        let reply =
            town.server.send("GET", &format!("/register/{path}"), &[("Accept-Language", "fr")], "");
        assert_eq!(reply.status, status, "{path}");
        assert!(reply.body.contains("<html lang=\"fr\""), "{path}: {}", reply.body);
    }
    for typed in ["/register/s0/", "/Register/S0"] {
        let reply = town.server.get(typed);
        let base = url::Url::parse(&format!("https://town.example/prefix{typed}")).unwrap();
        assert_eq!(base.join(reply.header("location")).unwrap().path(), "/prefix/register/s0");
    }
}
