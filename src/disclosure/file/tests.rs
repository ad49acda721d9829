//! Edits of a file, compared byte for byte, and a fuzz test of the rewriter.

use serde_json::json;

use super::*;
use crate::util::fuzz::Fuzzer;

const FILE: &str = "\
# Agreed with the board.
id: hall  # Never change this.
title: [{locale: en, value: Hall}]
description:
  - locale: en
    value: |  # From the leaflet.
      Counts visitors.
created_at: 2026-03-01 09:00:00+01:00
elements:
  # The purpose.
  - element_id: a
  - element_id: b  # Confirmed.
    variables: []  # To ask.
  - element_id: c
";

/// The lines that an edit removes and adds.
fn edited(edit: impl Fn(&mut Value)) -> (Vec<String>, Vec<String>) {
    let file = DisclosureFile::read(FILE.as_bytes(), true).unwrap();
    let mut document = file.document.clone();
    edit(&mut document);
    let text = file.changed_to(&document).unwrap();
    assert_eq!(DisclosureFile::read(text.as_bytes(), true).unwrap().document, document);
    let only_in = |a: &str, b: &str| {
        a.lines().filter(|line| !b.lines().any(|it| it == *line)).map(String::from).collect()
    };
    (only_in(FILE, &text), only_in(&text, FILE))
}

#[track_caller]
fn expect(edit: impl Fn(&mut Value), removed: &[&str], added: &[&str]) {
    let actual = edited(edit);
    assert!(actual.0 == removed && actual.1 == added, "{actual:#?}");
}

#[test]
fn an_edit_touches_only_its_own_lines() {
    expect(|it| it["elements"][2]["priority"] = json!(1), &[], &["    priority: 1"]);
    expect(
        |it| it["description"][0]["value"] = json!("One.\n\nTwo, #2.\n"),
        &["      Counts visitors."],
        &["      One.", "", "      Two, #2."],
    );
    expect(
        |it| it["title"][0]["value"] = json!("Hall, east"),
        &["title: [{locale: en, value: Hall}]"],
        &["title: [{locale: en, value: \"Hall, east\"}]"],
    );
    expect(
        |it| it["elements"][1]["variables"] = json!([{"id": "v"}]),
        &["    variables: []  # To ask."],
        &["    variables:  # To ask.", "    - id: v"],
    );
    expect(
        |it| it["elements"].as_array_mut().unwrap().insert(1, json!({"element_id": "z"})),
        &[],
        &["  - element_id: z"],
    );
}

#[test]
fn only_the_comments_of_what_is_removed_move_to_the_top() {
    expect(
        |it| it["elements"][0] = json!({"element_id": "z"}),
        &["  # The purpose.", "  - element_id: a"],
        &["# The purpose.", "  - element_id: z"],
    );
}

/// Changes one random part of a document.
fn change_somewhere(value: &mut Value, fuzzer: &mut Fuzzer) {
    let text = fuzzer.mutate("a b");
    let rng = &mut fuzzer.rng;
    let fresh =
        [json!(text), json!(7), json!(null), json!([]), json!([{"id": text}]), json!({"k": text})];
    let fresh = fresh[rng.usize(..fresh.len())].clone();
    match (value, rng.u8(..6)) {
        (Value::Array(items), 0) => items.insert(rng.usize(..=items.len()), fresh),
        (Value::Array(items), 1) if !items.is_empty() => {
            drop(items.remove(rng.usize(..items.len())))
        }
        (Value::Array(items), _) if !items.is_empty() => {
            let at = rng.usize(..items.len());
            change_somewhere(&mut items[at], fuzzer);
        }
        (Value::Object(fields), 0) => drop(fields.insert(text, fresh)),
        (Value::Object(fields), choice) if !fields.is_empty() => {
            let key = fields.keys().nth(rng.usize(..fields.len())).unwrap().clone();
            match choice {
                1 => drop(fields.shift_remove(&key)),
                _ => change_somewhere(&mut fields[&key], fuzzer),
            }
        }
        (value, _) => *value = fresh,
    }
}

#[test]
fn fuzz_any_edit_of_any_file_reads_back_and_keeps_every_comment() {
    let json = format!("{:#}", parse(FILE, Syntax::Yaml).unwrap());
    let aliases = "a: &x {b: [1, 2]}  # One.\nc: *x\nd:\n  <<: *x\n  e: >\n    Two\n    lines\n";
    let samples = [FILE, &FILE.replace('\n', "\r\n"), &json, aliases];
    Fuzzer::run(1500, |fuzzer| {
        let sample = samples[fuzzer.rng.usize(..samples.len())];
        let text = if fuzzer.rng.bool() { fuzzer.mutate(sample) } else { sample.into() };
        let Ok(file) = DisclosureFile::read(text.as_bytes(), false) else { return };
        let mut document = file.document.clone();
        (0..fuzzer.rng.u8(1..4)).for_each(|_| change_somewhere(&mut document, fuzzer));
        if !document.is_object() {
            return;
        }
        let written = file.changed_to(&document).unwrap();
        let read = parse(&written, file.syntax).map(with_utc_times);
        assert_eq!(read.ok(), Some(with_utc_times(document)), "{text:?} gave {written:?}");
        let comments = rewrite::comments_of(&written);
        for comment in rewrite::comments_of(&file.text).lines() {
            assert!(comments.contains(comment), "{text:?} gave {written:?}");
        }
    });
}
