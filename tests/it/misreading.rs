//! What an author wrote in a YAML or JSON file is published whole, or she is told.

use crate::datachains::disclosure;
use crate::support::*;

const ROOT: &str = "/api/v2/schemas/demo@2026-01-15";

/// A valid disclosure in YAML, whose title is written as given.
fn with_title(title: &str) -> String {
    let mut rest = disclosure();
    rest.as_object_mut().unwrap().remove("title");
    format!("title:{title}\n{}", serde_saphyr::to_string(&rest).unwrap())
}

fn random_sentence(rng: &mut fastrand::Rng) -> String {
    let words = ["Gate", "police", "1", "000", "día", "no", "true", "e.g.", "it's", "a-b", "門"];
    let signs = [
        " ", " ", " ", ", ", ",", ": ", ":", " #", " # ", "#", " \"", "\" ", " '", "\n", "\n\n",
        "\n#", " - ", " & ", "? ", " [", "] ", " {", "} ", "; ", "\\",
    ];
    let mut sentence =
        String::from(["", "", "", "", "#", "&", "!", "*", "- ", "\""][rng.usize(..10)]);
    for _ in 0..rng.usize(..5) {
        sentence.extend([words[rng.usize(..words.len())], signs[rng.usize(..signs.len())]]);
    }
    sentence + words[rng.usize(..words.len())]
}

#[test]
fn any_sentence_in_any_style_is_published_whole_or_reported() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut rng = fastrand::Rng::with_seed(24);
    let (mut whole, mut reported) = (0, 0);
    for _ in 0..300 {
        let sentence = random_sentence(&mut rng);
        let (indented, quoted) = (sentence.replace('\n', "\n      "), json!(sentence));
        // The first three are the styles that the manual recommends, and are never refused.
        let styles = [
            format!("\n  - locale: en\n    value: {quoted}"),
            format!("\n  - locale: en\n    value: |\n      {indented}"),
            format!(" [{{locale: en, value: {quoted}}}]"),
            format!("\n  - locale: en\n    value: {indented}"),
            format!("\n  - {{locale: en, value: {indented}}}"),
            format!(" [{{value: {indented}, locale: en}}]"),
        ];
        for (number, title) in styles.iter().enumerate() {
            let post =
                |route| server.send("POST", &format!("{ROOT}/{route}"), &[], &with_title(title));
            let verdict = post("validate").json();
            let mut advice = verdict["advice"].as_array().into_iter().flatten();
            if verdict["ok"] == false || advice.any(|it| it["code"] == "TEXT_CUT_SHORT") {
                assert!(number >= 3, "{title} gave {verdict}");
                reported += 1;
            } else {
                let published = &post("resolve").json()["title"][0]["value"];
                assert_eq!(words(published.as_str().unwrap()), words(&sentence), "{title}");
                whole += usize::from(number >= 3);
            }
        }
    }
    assert!(whole > 100 && reported > 100, "{whole} whole, {reported} reported");
}

#[test]
fn every_command_objects_to_a_cut_text_and_shows_the_quotes() {
    let site = Site::with_sample();
    site.write("comma.yaml", with_title(" [{locale: en, value: Not shared, except with police}]"));
    site.write("hash.yaml", with_title("\n  - locale: en\n    value: Gate #3"));
    let sign = ["sign", "--url", "https://example.org"];
    for command in [&["validate"][..], &["render"], &sign, &["upgrade", "--to", STABLE_SAMPLE]] {
        site.fails(&[command, &["comma.yaml"]].concat())
            .says(&["comma.yaml:1", r#"value: "Not shared, except with police"}]"#]);
        site.ok(&[command, &["hash.yaml"]].concat()).says(&["Line 3", r#"value: "Gate #3""#]);
    }
    site.fails(&["validate", "--strict", "hash.yaml"]);
}

#[test]
fn editions_and_releases_are_read_with_the_same_care() {
    let release = Fixture::numbered("t@2026-01-01", 1, "x");
    let site = Site::with(&release);
    release.write_source(&site, "release");
    site.write("town/edition.yaml", "name: town\nextends: t\n");
    let rest =
        "id: kite\ncategory_id: a\nsymbol_id: dot\ndescription: [{locale: en, value: Flies.}]\n";
    for (command, folder) in [("check", "release"), ("import", "town")] {
        let file = format!("{folder}/elements/kite.yaml");
        site.write(&file, format!("{rest}title: [{{locale: en, value: Kite, red}}]\n"));
        site.fails(&[command, folder]).says(&["kite.yaml:5", r#"value: "Kite, red""#]);
        site.write(&file, format!("{rest}title:\n- locale: en\n  value: Kite #2\n---\n"));
        site.ok(&[command, folder]).says(&["kite.yaml:7", r#"value: "Kite #2""#]);
    }
}

#[test]
fn a_repeated_key_in_json_is_refused_except_where_the_public_server_gives_a_verdict() {
    let site = Site::with_sample();
    let twice = disclosure().to_string().replacen('{', "{\"id\": \"first\",\n", 1);
    site.write("twice.json", &twice);
    site.fails(&["validate", "twice.json"]).says(&["twice.json:2", "`id`"]);
    site.fails(&["upgrade", "twice.json", "--to", STABLE_SAMPLE, "--write"]);
    assert_eq!(site.read_text("twice.json"), twice);

    let server = site.serve(&[]);
    let post = |path: &str| server.send("POST", path, &[], &twice);
    let verdict = post(&format!("{ROOT}/validate")).json();
    assert_eq!(
        (&verdict["ok"], &verdict["advice"][0]["code"]),
        (&json!(true), &json!("REPEATED_KEY"))
    );
    for path in [&format!("{ROOT}/render"), &format!("{ROOT}/upgrade"), "/api/v2/datachains/read"] {
        post(path).refused(400, "bad_request");
    }
}

#[test]
fn ordinary_yaml_is_accepted_and_keeps_its_form_through_an_upgrade() {
    let site = Site::with_sample();
    let example = std::fs::read_to_string(in_project("examples/door-counter.yaml")).unwrap();
    let comments = "  # A note.\n".repeat(500);
    for time in ["2026-09-01 12:00:00+02:00", "2026-09-01 10:00:00", "2026-09-01"] {
        let text = example
            .replace("2026-09-01T10:00:00Z", time)
            .replace("elements:\n", &format!("elements:\n{comments}"));
        site.write("door.yaml", format!("---\n{text}---\n"));
        site.ok(&["validate", "door.yaml", "--strict"]);
        site.fails(&["upgrade", "door.yaml", "--to", BETA_SAMPLE, "--out", "new", "--force"]);
        let expected = site.read_text("door.yaml").replace(STABLE_SAMPLE, BETA_SAMPLE);
        assert_eq!(site.read_text("new/door.yaml"), expected);
    }
    let mut offset = disclosure();
    offset["created_at"] = json!("2026-09-01T12:00:00+02:00");
    let verdict = site.serve(&[]).post(&format!("{ROOT}/validate"), &offset).json();
    assert_eq!(verdict["errors"][0]["path"], "created_at");
}

#[test]
fn a_spreadsheet_is_called_a_spreadsheet() {
    let site = Site::with_sample();
    site.write("list.csv", "Name;Purpose\nGate;Safety: counts\n");
    site.write("list.xlsx", b"PK\x03\x04\x14\0\xff\xfexl/workbook.xml");
    for name in ["list.csv", "list.xlsx"] {
        site.fails(&["validate", name]).says(&["is a spreadsheet"]);
    }
}

#[test]
fn a_written_file_is_bounded_whatever_the_request() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let write = |datachain: Value, format: &str, original: String| {
        let body = json!({"datachain": datachain, "format": format, "original": original});
        server.post("/api/v2/datachains/write", &body)
    };
    let (indent, many) = (" ".repeat(50_000), json!({"a": vec![1; 20_000]}));
    for (format, original) in
        [("yaml", format!("a:\n{indent}- 1\n")), ("json", format!("{{\"a\": [\n{indent}1]}}"))]
    {
        let text = write(many.clone(), format, original).json()["text"].take();
        assert!(text.as_str().unwrap().len() < 200_000);
    }
    let deep = (0..50).fold(json!(vec![1; 60_000]), |inner, _| json!({"a": inner}));
    write(deep, "json", String::new()).refused(413, "payload_too_large");
}
