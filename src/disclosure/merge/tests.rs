//! The laws of the merge, on seeded random edits, and the cases in which pairing is hard.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

use super::describe::Terms;
use super::field::{Field, Side};
use super::walk::{changed_fields, merge};
use crate::disclosure::document::Document;

fn en(value: &str) -> Value {
    json!([{"locale": "en", "value": value}])
}

fn organization(name: &str) -> Value {
    json!({"element_id": "institution", "context_type_id": "deployer", "variables": [{"id": "name", "value": en(name)}]})
}

fn start() -> Value {
    json!({
        "id": "gate",
        "title": [{"locale": "en", "value": "w-title"}, {"locale": "es", "value": "w-titulo"}],
        "elements": [organization("w-parks"), organization("w-roads"), {"element_id": "camera"}],
        "places": [{"name": en("w-mill")}, {"name": en("w-dock"), "latitude": 1.5, "longitude": 2.5}],
        "facts": [{"id": "appeal", "value": en("w-court")}, {"label": en("w-cost"), "value": en("w-low")}],
    })
}

fn document(json: &Value) -> Document {
    json.clone().try_into().unwrap()
}

/// The merge that keeps ours in a conflict, and the conflicts.
fn merged(base: &Value, ours: &Value, theirs: &Value) -> (Value, Vec<Field>) {
    let mut conflicts = Vec::new();
    let merged = merge(&document(base), &document(ours), &document(theirs), &mut |field| {
        conflicts.extend(field.is_conflict().then(|| field.clone()));
        field.usual_side()
    });
    (merged.into(), conflicts)
}

/// Every text that an edit wrote begins with `w-`.
fn words(value: &Value) -> BTreeSet<String> {
    value
        .to_string()
        .split(['"', '\\'])
        .filter(|part| part.starts_with("w-"))
        .map(Into::into)
        .collect()
}

fn push(list: &mut Value, item: Value) {
    *list = list.as_array().into_iter().flatten().cloned().chain([item]).collect();
}

/// Each changes a field of `start()` that no other does.
const SEPARATE_EDITS: [fn(&mut Value, String); 19] = [
    |draft, word| draft["title"][0]["value"] = word.into(),
    |draft, word| draft["title"][1]["value"] = word.into(),
    |draft, word| push(&mut draft["title"], json!({"locale": "fr", "value": word})),
    |draft, word| push(&mut draft["description"], json!({"locale": "en", "value": word})),
    |draft, word| push(&mut draft["description"], json!({"locale": "es", "value": word})),
    |draft, word| draft["elements"][0]["variables"][0]["value"][0]["value"] = word.into(),
    |draft, word| {
        push(
            &mut draft["elements"][0]["variables"][0]["value"],
            json!({"locale": "es", "value": word}),
        )
    },
    |draft, word| {
        push(
            &mut draft["elements"][1]["actions"],
            json!({"type": "email", "label": [], "target": word}),
        )
    },
    |draft, word| {
        push(&mut draft["elements"][2]["variables"], json!({"id": "detail", "value": en(&word)}))
    },
    |draft, word| push(&mut draft["elements"], json!({"element_id": word})),
    |draft, word| draft["places"][0]["name"] = en(&word),
    |draft, word| draft["places"][1]["name"][0]["value"] = word.into(),
    |draft, word| push(&mut draft["places"][1]["name"], json!({"locale": "es", "value": word})),
    |draft, word| push(&mut draft["places"], json!({"name": en(&word)})),
    |draft, word| draft["facts"][0]["value"][0]["value"] = word.into(),
    |draft, word| push(&mut draft["facts"][0]["value"], json!({"locale": "es", "value": word})),
    |draft, word| push(&mut draft["facts"][1]["label"], json!({"locale": "es", "value": word})),
    |draft, word| draft["facts"][1]["value"][0]["value"] = word.into(),
    |draft, word| push(&mut draft["facts"], json!({"label": en(&word), "value": en("w-same")})),
];

#[test]
fn separate_edits_both_survive_in_either_order() {
    for seed in 0..500 {
        let (mut rng, mut sides, mut both) = (Rng::with_seed(seed), [start(), start()], start());
        for (number, edit) in SEPARATE_EDITS.iter().enumerate() {
            if let Some(side) = sides.get_mut(rng.usize(..3)) {
                edit(side, format!("w-{number}"));
                edit(&mut both, format!("w-{number}"));
            }
        }
        for (ours, theirs) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            let (result, conflicts) = merged(&start(), ours, theirs);
            assert!(conflicts.is_empty(), "seed {seed}: {}", conflicts[0].key());
            let differing = changed_fields(&document(&both), &document(&result));
            assert!(differing.iter().all(Field::is_order), "seed {seed}: {result}");
        }
    }
}

/// Rewrites, removes, repeats or moves one thing anywhere, or gives it a shape that it must not have.
fn edit_anywhere(value: &mut Value, rng: &mut Rng) {
    let word = format!("w-{}", rng.u32(..));
    match value {
        Value::Array(items) if !items.is_empty() => {
            let at = rng.usize(..items.len());
            match rng.usize(..9) {
                0 => drop(items.remove(at)),
                1 => items.swap(0, at),
                2 => {
                    items.push(items[at].clone());
                    edit_anywhere(items.last_mut().unwrap(), rng);
                }
                _ => edit_anywhere(&mut items[at], rng),
            }
        }
        Value::Object(fields) => {
            let keys: Vec<_> =
                fields.keys().filter(|key| !["id", "locale"].contains(&&***key)).cloned().collect();
            match (rng.choice(keys), rng.usize(..14)) {
                (Some(key), 0) => drop(fields.shift_remove(&key)),
                (Some(key), 1) => fields[&key] = word.into(),
                (None, _) | (_, 2) => drop(fields.insert("x-note".into(), word.into())),
                (Some(key), _) => edit_anywhere(&mut fields[&key], rng),
            }
        }
        other => *other = word.into(),
    }
}

fn edited(rng: &mut Rng) -> Value {
    let mut draft = start();
    (0..rng.usize(1..5)).for_each(|_| edit_anywhere(&mut draft, rng));
    draft
}

#[test]
fn no_new_text_vanishes_without_a_conflict_that_holds_it() {
    let mut conflict_count = 0;
    for seed in 0..4000 {
        let mut rng = Rng::with_seed(seed);
        let (ours, theirs) = (edited(&mut rng), edited(&mut rng));
        let (result, conflicts) = merged(&start(), &ours, &theirs);
        let mut kept = words(&result);
        kept.extend(conflicts.iter().flat_map(|field| words(&field.theirs)));
        let written = &(&words(&ours) | &words(&theirs)) - &words(&start());
        assert!(written.is_subset(&kept), "seed {seed}:\n{ours}\n{theirs}\n{result}");
        conflict_count += Terms::default().conflicts(&conflicts, None).len();
    }
    assert!(conflict_count > 500, "{conflict_count}");
}

#[test]
fn one_sides_edits_are_taken_whole_and_each_shows_as_a_difference() {
    for seed in 0..4000 {
        let draft = edited(&mut Rng::with_seed(seed));
        for (ours, theirs) in [(&start(), &draft), (&draft, &start()), (&draft, &draft)] {
            let (result, conflicts) = merged(&start(), ours, theirs);
            assert!(
                conflicts.is_empty() && words(&result) == words(&draft),
                "seed {seed}:\n{draft}\n{result}"
            );
        }
        let fields = changed_fields(&document(&start()), &document(&draft));
        let told: BTreeSet<_> =
            fields.iter().flat_map(|field| &words(&field.ours) | &words(&field.theirs)).collect();
        assert!((&words(&draft) ^ &words(&start())).is_subset(&told), "seed {seed}: {draft}");
        assert!(
            Terms::default().differences(&document(&start()), &document(&draft), None).len()
                >= fields.len()
        );
    }
}

#[test]
fn an_edit_follows_its_organization_when_the_other_is_removed() {
    let (mut ours, mut theirs) = (start(), start());
    ours["elements"].as_array_mut().unwrap().remove(0);
    theirs["elements"][1]["actions"] = json!([{"type": "email", "target": "roads@example.org"}]);
    let (result, conflicts) = merged(&start(), &ours, &theirs);
    assert_eq!((&result["elements"][0], conflicts.len()), (&theirs["elements"][1], 0));

    // Now nothing shows which of the two is left, so the contact is not put under either name.
    ours["elements"][0] = organization("Water");
    let (result, conflicts) = merged(&start(), &ours, &theirs);
    assert_eq!((&result, conflicts.len()), (&ours, 1));
    let shown = Terms::default().conflicts(&conflicts, None).remove(0);
    assert_eq!(
        (shown.ours, shown.theirs.unwrap()),
        (None, "institution\ndeployer\nw-roads\nroads@example.org".into())
    );
}

#[test]
fn what_publishing_spells_out_is_no_change() {
    let mut published = start();
    published["elements"][2] =
        json!({"element_id": "camera", "priority": 0, "variables": [], "actions": []});
    (published["status"], published["updated_at"]) =
        (json!("in_use"), json!("2026-01-01T00:00:00Z"));
    assert!(changed_fields(&document(&start()), &document(&published)).is_empty());
}

#[test]
fn the_first_language_is_a_field() {
    let (mut ours, mut theirs) = (start(), start());
    ours["title"][0]["value"] = "Gate".into();
    theirs["title"].as_array_mut().unwrap().reverse();
    assert_eq!(
        merged(&start(), &ours, &theirs).0["title"],
        json!([theirs["title"][0], ours["title"][0]])
    );
    let differences = Terms::default().differences(&document(&start()), &document(&theirs), None);
    assert_eq!((differences.len(), differences[0].after.as_deref()), (1, Some("Español")));
    assert!(
        merge(&document(&start()), &document(&ours), &document(&theirs), &mut |_| Side::Base)
            == document(&start())
    );
}
