//! Two editors on one draft, and what a reviewer is shown.

use super::town::*;
use crate::support::*;

const MERGE: &str = "/drafts/gate/merge";

fn with(datachain: &Value, key: &str, value: Value) -> Value {
    let mut changed = datachain.clone();
    changed[key] = value;
    changed
}

#[test]
fn separate_changes_are_both_stored_and_sending_one_again_changes_nothing() {
    let (town, base) = (Town::new(), disclosure("gate", "Gate"));
    let stale = town.save(&base);
    town.edit("gate", |draft| draft["title"] = en("North gate"));
    let mine = with(&base, "description", en("Counts visitors."));
    town.call("PUT", "/drafts/gate", &stale, &mine).refused(412, "precondition_failed");
    let [first, again] =
        [(); 2].map(|()| town.ok("POST", MERGE, "", &json!({"base": base, "datachain": mine})));
    assert_eq!(
        (&first["datachain"], &first["conflicts"]),
        (&with(&mine, "title", en("North gate")), &json!([]))
    );
    assert_eq!((&again, town.datachain("gate")), (&first, first["datachain"].clone()));
}

#[test]
fn a_conflict_overwrites_nobody_and_lasts_until_it_is_settled() {
    for (choice, expected) in [("keep_ours", "Mine, longer"), ("take_theirs", "Theirs, longer")] {
        let (town, base) = (Town::new(), disclosure("gate", "Gate"));
        town.save(&base);
        town.edit("gate", |draft| draft["title"] = en("Theirs"));
        let mine = with(&with(&base, "title", en("Mine")), "description", en("One"));
        let first = town.ok("POST", MERGE, "", &json!({"base": base, "datachain": mine}));
        let conflict = &first["conflicts"][0];
        assert_eq!(
            [&conflict["subject"], &conflict["ours"], &conflict["theirs"]],
            ["Title", "Mine", "Theirs"]
        );
        assert_eq!(town.datachain("gate"), with(&mine, "title", en("Theirs")));

        // Both go on typing, in that field and in another.
        town.edit("gate", |draft| draft["title"] = en("Theirs, longer"));
        let mine = with(&with(&mine, "title", en("Mine, longer")), "description", en("One, two"));
        let second =
            town.ok("POST", MERGE, "", &json!({"base": first["base_of_sent"], "datachain": mine}));
        assert_eq!(second["conflicts"].as_array().unwrap().len(), 1);
        let settling = json!({"base": second["base"], "datachain": second["datachain"], choice: [conflict["field"]]});
        assert_eq!(town.ok("POST", MERGE, "", &settling)["conflicts"], json!([]));
        assert_eq!(town.datachain("gate"), with(&mine, "title", en(expected)));
    }
}

#[test]
fn a_change_goes_on_from_a_publication_but_not_from_a_deletion() {
    let (town, base) = (Town::new(), disclosure("gate", "Gate"));
    let request = json!({"base": base, "datachain": with(&base, "description", en("Late."))});
    assert!(town.call("POST", MERGE, "", &request).refused(404, "not_found").contains("deleted"));
    town.publish(&base);
    assert_eq!(town.ok("POST", MERGE, "", &request)["conflicts"], json!([]));
    let differences = town.read("/entries/gate")["differences"].take();
    assert_eq!(
        (differences.as_array().unwrap().len(), &differences[0]["after"]),
        (1, &json!("Late."))
    );
}

#[test]
fn a_review_has_the_differences_of_an_invalid_draft_and_of_the_first_language() {
    let town = Town::new();
    let title = json!([{"locale": "en", "value": "Gate"}, {"locale": "fr", "value": "Portail"}]);
    town.publish(&with(&disclosure("gate", "Gate"), "title", title));
    town.edit("gate", |draft| {
        draft["title"].as_array_mut().unwrap().reverse();
        draft["elements"].as_array_mut().unwrap().remove(1);
    });
    let review = town.read("/entries/gate");
    assert_eq!(review["verdict"]["ok"], false);
    let told = |difference: &Value| {
        format!("{}: {} > {}", difference["subject"], difference["before"], difference["after"])
            .replace('"', "")
    };
    assert_eq!(
        review["differences"].as_array().unwrap().iter().map(told).collect::<Vec<_>>(),
        [
            "Title: Order: English > Français",
            "Who is accountable: City department > null",
            "City department: Role: Operator > null",
            "City department: Name: Library Service > null",
            "City department: Questions or objections: desk@town.example > null",
        ]
    );
}
