//! Facts, and the status `pilot`, from the draft to the public page.

use super::town::*;
use crate::support::*;

pub fn with_facts(id: &str) -> Value {
    let both = |en, fr| json!([{"locale": "en", "value": en}, {"locale": "fr", "value": fr}]);
    let mut gate = disclosure(id, "Gate");
    gate["title"] = both("Gate", "Portail");
    gate["facts"] = json!([
        {"id": "legal_basis", "value": en("The <b>Quokka</b> Act, at https://example.org/act")},
        {"label": both("Contract", "Contrat"), "value": both("Until 2028", "Jusqu’en 2028")},
    ]);
    gate
}

#[test]
fn facts_are_on_the_page_and_in_the_search_the_review_and_the_history() {
    let town = Town::new();
    town.publish(&with_facts("gate"));
    town.publish(&disclosure("door", "Door"));
    let (english, french) = (town.page("gate.en.html"), town.page("gate.fr.html"));
    for part in ["<h2>Legal basis</h2>", "&lt;b&gt;Quokka", r#"<a href="https://example.org/act""#]
    {
        assert!(english.contains(part), "{part}");
    }
    for part in ["<h2>Base juridique</h2>", "<h2>Contrat</h2>", "Jusqu’en 2028"] {
        assert!(french.contains(part), "{part}");
    }
    assert!(!french.contains("Until 2028"));
    for words in ["quokka", "contrat", "legal+basis"] {
        assert_eq!(listed(&town.list(&format!("query={words}"))), ["gate"], "{words}");
    }

    let etag = town.edit("gate", |gate| {
        gate["facts"][1]["value"][0]["value"] = "Until 2030".into();
        gate["facts"].as_array_mut().unwrap().remove(0);
    });
    let differences = town.read("/entries/gate")["differences"].take();
    assert_eq!(
        (&differences[1]["subject"], &differences[1]["after"], &differences[1]["unchanged_in"]),
        (&json!("Contract"), &json!("Until 2030"), &json!(["fr"]))
    );
    assert!(differences[0]["before"].as_str().unwrap().starts_with("Legal basis: The <b>Quokka"));
    town.ok("POST", "/drafts/gate/publish", &etag, &Value::Null);
    let page = town.page("gate.en.html");
    let history = page.split_once("<h2>History</h2>").unwrap().1;
    assert!(history.contains("Legal basis") && history.contains("Contract"), "{history}");
    assert_eq!(town.list("query=quokka")["meta"]["total"], 0);
}

#[test]
fn a_fact_that_would_be_lost_holds_up_publishing() {
    let town = Town::new();
    for (at, fact) in [
        json!({"value": en("No heading")}),
        json!({"id": "legalbasis", "value": en("A misspelt id")}),
        json!({"id": "appeal", "value": "A plain string"}),
        json!("Not an object"),
    ]
    .into_iter()
    .enumerate()
    {
        let mut draft = disclosure(&format!("d{at}"), "Gate");
        draft["facts"] = json!([fact]);
        let etag = town.save(&draft);
        let reply = town.call("POST", &format!("/drafts/d{at}/publish"), &etag, &Value::Null);
        assert!(reply.status == 422 && reply.body.contains("instance.facts[0]"), "{}", reply.body);
    }
}

#[test]
fn a_pilot_says_so_and_can_be_filtered() {
    let town = Town::new();
    let mut gate = disclosure("gate", "Gate");
    gate["status"] = "pilot".into();
    town.publish(&gate);
    town.publish(&disclosure("door", "Door"));
    assert!(town.page("gate.en.html").contains("being tried out in a pilot"));
    assert_eq!(listed(&town.list("status=pilot")), ["gate"]);
}
