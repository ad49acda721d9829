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

#[test]
fn a_column_is_a_fact_only_if_it_is_matched_and_translations_are_one_fact() {
    let town = Town::new();
    let sheet = "Name,users_fr,Law,users_en,Owner,Propriétaire,Secret\nGate,Agents,Act 1,Staff,Parks,Parcs,x\n";
    let flags = "--column=title.en=Name|--column=fact.fr=users_fr|--column=fact.legal_basis.en=Law|\
        --column=fact.en=Owner|--column=fact.en:Used by=users_en|--column=fact.fr=Propriétaire";
    town.load(0, sheet, flags).says(&["one fact in several languages: Owner, Propriétaire"]);
    let text = |entries: [(&str, &str); 2]| {
        entries.map(|(locale, value)| json!({"locale": locale, "value": value}))
    };
    let (draft, notes) = town.drafts().remove(0);
    assert_eq!(
        draft["facts"],
        json!([
            {"label": text([("fr", "users_fr"), ("en", "Used by")]), "value": text([("fr", "Agents"), ("en", "Staff")])},
            {"id": "legal_basis", "value": en("Act 1")},
            {"label": text([("en", "Owner"), ("fr", "Propriétaire")]), "value": text([("en", "Parks"), ("fr", "Parcs")])},
        ])
    );
    assert_eq!(notes, json!({"Secret": "x"}));
}

#[test]
fn a_second_import_changes_only_the_facts_that_its_row_has_changed() {
    let town = Town::new();
    let flags = "--column=title.en=Name|--column=fact.en=Law|--column=fact.en=Cost";
    town.load(0, "Name,Law,Cost,Owner\nGate,Act 1,Low,Parks\n", flags);
    town.edit("gate", |gate| gate["facts"][1]["label"] = en("Yearly cost"));
    town.load(0, "Name,Law,Cost,Owner\nGate,Act 2,High,Parks\n", "--column=fact.en=Owner");
    let values = |town: &Town| town.datachain("gate")["facts"].as_array().unwrap().clone();
    assert_eq!(values(&town)[0], json!({"label": en("Law"), "value": en("Act 2")}));
    assert_eq!(values(&town)[2], json!({"label": en("Owner"), "value": en("Parks")}));
    assert_eq!(values(&town)[1], json!({"label": en("Yearly cost"), "value": en("High")}));

    let renamed = "Name,Law,Price,Owner\nGate,Act 2,Higher,Parks\n";
    town.load(0, renamed, "").says(&["missing now: Cost (fact.en:Cost)"]);
    town.load(0, renamed, "--column=fact.en:Cost=Price");
    assert_eq!((values(&town).len(), &values(&town)[1]["value"]), (3, &en("Higher")));

    // The column is matched to one of ours after all, and must not be published twice.
    town.load(
        0,
        "Name,Law,Cost,Owner\nGate,Act 2,High,Parks\n",
        "--column=fact.legal_basis.en=Law",
    );
    assert_eq!(town.datachain("gate").to_string().matches("Act 2").count(), 1);
    let law = &values(&town)[0];
    assert_eq!((&law["id"], &law["label"][0]), (&json!("legal_basis"), &Value::Null));
}

#[test]
fn facts_go_through_our_own_export_and_back() {
    let town = Town::new();
    let mut gate = with_facts("gate");
    gate["facts"]
        .as_array_mut()
        .unwrap()
        .push(json!({"label": en("CONTRACT"), "value": en("Another")}));
    town.publish(&gate);
    town.publish(&disclosure("door", "Door"));
    let export = town.server.get("/api/register/export.csv").body;
    let header = export.lines().next().unwrap();
    assert!(
        header.ends_with("url,fact.legal_basis.en,fact.en:Contract,fact.fr:Contract,other_facts")
    );
    assert!(export.contains("fact.en:CONTRACT: Another"));

    town.load(0, &export, "").says(&["2 unchanged"]);
    town.load(0, export.replace("Jusqu’en 2028", "Jusqu’en 2030"), "").says(&["1 updated"]);
    gate["facts"][1]["value"][1]["value"] = "Jusqu’en 2030".into();
    assert_eq!(town.datachain("gate")["facts"], gate["facts"]);

    let second = Town::new();
    second.load(0, &export, "");
    assert_eq!(second.datachain("gate")["facts"][1]["value"], with_facts("")["facts"][1]["value"]);
}
