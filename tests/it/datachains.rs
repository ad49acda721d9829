//! Validating, resolving and rendering disclosures.

use std::io::{Read, Write};

use crate::support::*;

const ROOT: &str = "/api/v2/schemas/demo@2026-01-15";

/// Valid against the stable sample, with no warnings.
pub fn disclosure() -> Value {
    json!({
        "id": "door-counter",
        "title": [{"locale": "fr", "value": "Compteur"}, {"locale": "en", "value": "Door counter"}],
        "schema_version": STABLE_SAMPLE,
        "created_at": "2026-09-01T10:00:00Z",
        "elements": [
            {"element_id": "crowd_management"},
            {"element_id": "city_department", "context_type_id": "operator", "variables": [{"id": "name", "value": text("Libraries")}]},
            {"element_id": "data_leak", "variables": [{"id": "safeguards", "value": ["access_log"]}]},
            {"element_id": "kept_for_a_period", "variables": [{"id": "duration", "value": text("30 days")}]},
        ],
    })
}

/// Sets the value at each JSON pointer, whose parent must exist.
fn edited(mut document: Value, edits: &[(&str, Value)]) -> Value {
    for (pointer, value) in edits {
        let (parent, last) = pointer.rsplit_once('/').unwrap();
        match document.pointer_mut(parent).unwrap() {
            Value::Array(items) => items[last.parse::<usize>().unwrap()] = value.clone(),
            fields => fields[last] = value.clone(),
        }
    }
    document
}

/// Each error, then each warning, as `code path`.
fn findings(verdict: &Value) -> Vec<String> {
    assert_eq!(verdict["ok"], verdict.get("errors").is_none(), "{verdict}");
    let all =
        ["errors", "warnings"].into_iter().filter_map(|key| verdict[key].as_array()).flatten();
    all.map(|it| {
        format!(
            "{} {}",
            it["code"].as_str().unwrap(),
            it["path"].as_str().unwrap().replace("instance.elements", "E")
        )
    })
    .collect()
}

#[test]
fn every_rule_has_its_code_and_path() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let provenance = |key: &str, entry: Value| {
        (
            "/authoring_provenance",
            json!({"kind": "ai_generated", "element_provenance": {key: entry}}),
        )
    };
    let named = |at: &'static str, id: &str| (at, json!(id));
    let cases: Vec<(Vec<_>, &[&str])> = vec![
        (vec![], &[]),
        (
            vec![named("/elements/0/element_id", "archived")],
            &["REQUIRED_CATEGORY_MISSING E[].category_id"],
        ),
        (
            vec![
                named("/elements/0/element_instance_id", "x"),
                named("/elements/1/element_instance_id", "x"),
            ],
            &["INSTANCE_ELEMENT_INSTANCE_ID_DUPLICATE E[1].element_instance_id"],
        ),
        (
            vec![named("/elements/0/element_instance_id", "data_leak")],
            &["INSTANCE_ELEMENT_INSTANCE_ID_COLLIDES_WITH_ELEMENT_ID E[0].element_instance_id"],
        ),
        (
            vec![named("/elements/2/element_id", "nothing")],
            &["INSTANCE_ELEMENT_UNKNOWN E[2].element_id"],
        ),
        (
            vec![
                named("/elements/0/context_type_id", "operator"),
                named("/elements/1/context_type_id", "x"),
            ],
            &[
                "CONTEXT_TYPE_UNKNOWN E[0].context_type_id",
                "CONTEXT_TYPE_UNKNOWN E[1].context_type_id",
            ],
        ),
        (
            vec![("/elements/3", json!({"element_id": "face_recognition"}))],
            &["CONTEXT_TYPE_MISSING E[3].context_type_id"],
        ),
        (
            vec![named("/elements/1/variables/0/id", "nam")],
            &[
                "INSTANCE_VARIABLE_UNKNOWN E[1].variables[0].id",
                "INSTANCE_REQUIRED_VARIABLE_MISSING E[1].variables",
            ],
        ),
        (
            vec![
                ("/elements/1/variables/0/value", json!(["a"])),
                ("/elements/2/variables/0/value", text("a")),
            ],
            &[
                "INSTANCE_VARIABLE_VALUE_SHAPE E[1].variables[0].value",
                "INSTANCE_VARIABLE_VALUE_SHAPE E[2].variables[0].value",
            ],
        ),
        (
            vec![
                ("/elements/1/variables/0/value", json!([])),
                ("/elements/2/variables/0/value", json!([])),
            ],
            &[
                "INSTANCE_VARIABLE_VALUE_EMPTY E[1].variables[0].value",
                "INSTANCE_VARIABLE_VALUE_EMPTY E[2].variables[0].value",
            ],
        ),
        (
            vec![("/elements/2/variables/0/value", json!(["x", "x", "second_check"]))],
            &[
                "INSTANCE_VARIABLE_OPTION_UNKNOWN E[2].variables[0].value[0]",
                "INSTANCE_VARIABLE_VALUE_DUPLICATE E[2].variables[0].value[1]",
                "INSTANCE_VARIABLE_OPTION_NOT_APPLICABLE E[2].variables[0].value[2]",
            ],
        ),
        (
            vec![
                ("/elements/3", json!({"element_id": "data_leak"})),
                provenance("data_leak", json!({})),
            ],
            &["element_provenance_ambiguous authoring_provenance.element_provenance.data_leak"],
        ),
        (
            vec![named("/elements/2/element_instance_id", "x"), provenance("data_leak", json!({}))],
            &[
                "element_provenance_unknown_element authoring_provenance.element_provenance.data_leak",
            ],
        ),
        (
            vec![
                named("/elements/2/element_instance_id", "x"),
                provenance("x", json!({"confidence": "low"})),
            ],
            &[],
        ),
        (
            vec![provenance("data_leak", json!({"variable_rationale": {"details": "", "x": ""}}))],
            &[
                "variable_rationale_unknown_variable authoring_provenance.element_provenance.data_leak.variable_rationale.x",
            ],
        ),
        (
            vec![
                named("/id", ""),
                named("/created_at", "2026-02-30T00:00:00Z"),
                ("/updated_at", Value::Null),
                ("/elements/0/priority", json!(-1)),
                ("/elements/1/variables/0/value", json!("x")),
                ("/elements/2/actions", json!([{"type": "fax"}])),
            ],
            &[
                "parse_error id",
                "parse_error created_at",
                "parse_error updated_at",
                "parse_error elements.0.priority",
                "parse_error elements.1.variables.0.value",
                "parse_error elements.2.actions.0.type",
                "parse_error elements.2.actions.0.label",
                "parse_error elements.2.actions.0.target",
            ],
        ),
    ];
    for (edits, expected) in cases {
        let reply = server.post(&format!("{ROOT}/validate"), &edited(disclosure(), &edits));
        assert_eq!(
            (reply.status, findings(&reply.json())),
            (200, expected.iter().map(|it| it.to_string()).collect())
        );
    }
    let misspelt = edited(disclosure(), &[named("/elements/2/element_id", "data-leaks")]);
    assert!(
        server
            .post(&format!("{ROOT}/validate"), &misspelt)
            .body
            .contains("Did you mean `data_leak`")
    );
}

#[test]
fn a_resolved_datachain_is_checked_against_its_snapshot_and_the_store() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let resolved = server.post(&format!("{ROOT}/resolve"), &disclosure()).json();
    assert_eq!(
        ids(&resolved["schema_snapshot"]),
        ["city_department", "crowd_management", "data_leak", "kept_for_a_period"]
    );
    assert_eq!(
        (&resolved["title"][0]["locale"], &resolved["elements"][0]["priority"]),
        (&json!("en"), &json!(0))
    );

    let suggestion = |id: &str| {
        (
            "/suggested_elements",
            json!([edited(element(id, "New", "New"), &[("/category_id", json!("purpose"))])]),
        )
    };
    let by_model = || ("/authoring_provenance", json!({"kind": "ai_generated"}));
    let retitled = || ("/schema_snapshot/elements/0/title", text("Other"));
    let mut reversed = resolved["schema_snapshot"]["elements"][0]["title"].clone();
    reversed.as_array_mut().unwrap().reverse();
    let cases: Vec<(Vec<_>, &[&str])> = vec![
        (
            vec![
                ("/schema_snapshot/elements/0/title", reversed),
                ("/schema_snapshot/elements/0/shape", json!("star")),
            ],
            &[],
        ),
        (
            vec![
                retitled(),
                ("/schema_snapshot/categories/0/order", json!(99)),
                ("/schema_snapshot/datachain_type/subchains", json!([])),
            ],
            &[
                "snapshot_drift schema_snapshot.datachain_type",
                "snapshot_drift schema_snapshot.categories",
                "snapshot_drift schema_snapshot.elements",
            ],
        ),
        (vec![retitled(), ("/schema_version", json!("demo@2020-01-01"))], &[]),
        (
            vec![("/elements/3", json!({"element_id": "archived"}))],
            &[
                "INSTANCE_ELEMENT_UNKNOWN E[3].element_id",
                "unknown_element_id elements[3].element_id",
            ],
        ),
        (vec![suggestion("new"), by_model(), ("/elements/0/element_id", json!("new"))], &[]),
        (
            vec![suggestion("data_leak")],
            &["parse_error authoring_provenance", "parse_error suggested_elements"],
        ),
    ];
    for (edits, expected) in cases {
        assert_eq!(
            findings(
                &server
                    .post(&format!("{ROOT}/validate_resolved"), &edited(resolved.clone(), &edits))
                    .json()
            ),
            expected
        );
    }
    let huge = edited(disclosure(), &[("/description", text(&"x".repeat(600_000)))]);
    assert!(
        server
            .post(&format!("{ROOT}/resolve"), &huge)
            .refused(413, "payload_too_large")
            .contains("512 KiB")
    );
}

#[test]
fn whatever_resolve_returns_passes_validate_resolved() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let elements =
        server.json(&format!("{ROOT}/elements?fields=icon_variants&limit=200"))["elements"]
            .as_array()
            .unwrap()
            .clone();
    let (mut rng, mut resolved_count) = (fastrand::Rng::with_seed(6), 0);
    for _ in 0..80 {
        let mut document = edited(disclosure(), &[("/unknown", json!(1))]);
        for n in 0..rng.usize(..5) {
            let element = rng.choice(&elements).unwrap();
            let mut placement = json!({"element_id": element["id"], "priority": rng.u8(..3)});
            let optional = [
                ("element_instance_id", json!(format!("p{n}"))),
                ("context_type_id", element["icon_variants"][2].clone()),
            ];
            optional
                .into_iter()
                .filter(|(_, value)| !value.is_null() && rng.bool())
                .for_each(|(key, value)| placement[key] = value);
            document["elements"].as_array_mut().unwrap().push(placement);
        }
        let root = format!("/api/v2/schemas/{}", rng.choice([STABLE_SAMPLE, BETA_SAMPLE]).unwrap());
        let resolved = server.post(&format!("{root}/resolve"), &document).json();
        if resolved.get("ok").is_none() {
            assert_eq!(
                server.post(&format!("{root}/validate_resolved"), &resolved).json()["ok"],
                true,
                "{resolved}"
            );
            assert!(resolved.get("unknown").is_none());
            resolved_count += 1;
        }
    }
    assert!(resolved_count > 40, "{resolved_count}");
}

#[test]
fn a_page_keeps_answers_apart_from_definitions_and_markup_inert() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let render = |document: &Value| server.post(&format!("{ROOT}/render?locale=fr-CA"), document);
    let page = render(&disclosure());
    assert_eq!(page.header("content-type"), "text/html; charset=utf-8");
    assert!(page.body.contains(r#"<html lang="fr""#) && page.body.contains("30 days"));
    assert!(!page.body.contains("puis effacées"), "the template is not the author's statement");
    assert!(
        page.body.find("<h2>Finalité").unwrap()
            < page.body.find("<h2>Quels sont les risques").unwrap()
    );
    assert_eq!(page.body.matches("<svg").count(), 4, "one for each placement");

    let attack = text(
        "<script>1</script>\"><img src=x onerror=1> [a](javascript:1) [b](https://example.org/\"x) {{duration}}",
    );
    let actions = ["url", "form", "email", "phone", "postal"]
        .map(|kind| json!({"type": kind, "label": attack, "target": " JaVa\tScript:1"}));
    let sources = json!([{"type": "other", "title": attack[0]["value"], "citation": attack[0]["value"], "url": "javascript:1"}]);
    let edits = [
        ("/title", attack.clone()),
        ("/elements/3/variables/0/value", attack),
        ("/elements/0/actions", json!(actions)),
        ("/sources", sources),
    ];
    let hostile = edited(disclosure(), &edits);
    for document in [server.post(&format!("{ROOT}/resolve"), &hostile).json(), hostile] {
        let html = render(&document).body;
        assert!(
            html.contains("&lt;script&gt;") && !html.contains("<script") && !html.contains("<img"),
            "{html}"
        );
        assert!(
            html.split("href=")
                .skip(1)
                .all(|rest| rest.starts_with("\"https://example.org/%22x\"")),
            "{html}"
        );
    }
    assert_eq!(findings(&render(&json!([])).json()), ["parse_error "]);
}

#[test]
fn bodies_past_the_limits_are_refused_and_leave_no_connection_hanging() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for path in [format!("{ROOT}/validate"), "/mcp".into()] {
        let post = |body: &str| server.send("POST", &path, &[], body);
        assert!(post(&" ".repeat(3 << 20)).refused(413, "payload_too_large").contains("1 MiB"));
        assert!(
            post(&("[".repeat(65) + &"]".repeat(65))).refused(400, "bad_request").contains("64")
        );
        assert_eq!((post("{").status, server.get("/healthz").status), (400, 200));

        let unsent = server
            .raw(&format!("POST {path} HTTP/1.1\r\nHost: a\r\nContent-Length: 9000000000\r\n\r\n"));
        assert!(String::from_utf8_lossy(&unsent).contains("connection: close"));
        let (mut stream, mut status) = (server.connect(), [0; 12]);
        write!(
            stream,
            "POST {path} HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n100001\r\n{}",
            " ".repeat(0x10_0001)
        )
        .unwrap();
        stream.read_exact(&mut status).unwrap();
        assert_eq!(&status, b"HTTP/1.1 413");
    }
    let brackets_in_text = edited(disclosure(), &[("/title", text(&"\\\"[{".repeat(99)))]);
    assert_eq!(server.post(&format!("{ROOT}/validate"), &brackets_in_text).json()["ok"], true);
}

#[test]
fn the_command_reads_json_and_yaml_and_tries_upgrades() {
    let site = Site::with_sample();
    let short = edited(disclosure(), &[("/elements/3", json!({"element_id": "open_data"}))]);
    site.write(
        "a.json",
        format!("\u{feff}{short:#}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    site.write(
        "a.yaml",
        serde_saphyr::to_string(&short).unwrap().replace('"', "").replace('\n', "\r\n"),
    );
    for file in ["a.json", "a.yaml"] {
        site.ok(&["validate", file]).says(&["valid against demo@2026-01-15"]);
        site.fails(&["validate", file, "--version", "demo@latest"])
            .says(&["REQUIRED_CATEGORY_MISSING", "`retention`"]);
    }
    site.write("b.json", "{\n\"id\": \"x\",\n}");
    site.fails(&["validate", "b.json"]).says(&["b.json:3"]);
    site.write("c.yaml", "id: x");
    assert_eq!(findings(&site.fails(&["validate", "c.yaml", "--json"]).json()).len(), 3);
}

#[test]
fn ids_and_orders_have_the_form_that_the_public_server_asks_for() {
    let site = Site::with_sample();
    let edits = [
        ("/elements/1/variables/0/id", json!("full name")),
        ("/subchain_instances", json!([{"id": "a b", "subchain_id": "s", "order": -1}])),
    ];
    let verdict = site.serve(&[]).post(&format!("{ROOT}/validate"), &edited(disclosure(), &edits));
    let paths =
        ["elements.1.variables.0.id", "subchain_instances.0.id", "subchain_instances.0.order"];
    assert_eq!(findings(&verdict.json()), paths.map(|path| format!("parse_error {path}")));
}
