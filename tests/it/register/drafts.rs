//! From a draft to its revisions.

use super::town::*;
use crate::support::*;

const NONE: Value = Value::Null;

#[test]
fn nobody_overwrites_a_colleague_or_publishes_what_she_has_not_read() {
    let town = Town::new();
    let first = town.save(&disclosure("gate", "One"));
    let second =
        town.call("PUT", "/drafts/gate", &format!("W/{first}"), &disclosure("gate", "Two"));
    for (method, path, body) in
        [("PUT", "", disclosure("gate", "Three")), ("DELETE", "", NONE), ("POST", "/publish", NONE)]
    {
        let path = format!("/drafts/gate{path}");
        town.call(method, &path, "", &body).refused(428, "precondition_required");
        town.call(method, &path, "*", &body).refused(428, "precondition_required");
        town.call(method, &path, &first, &body).refused(412, "precondition_failed");
    }
    let published = town.ok("POST", "/drafts/gate/publish", second.header("etag"), &NONE);
    assert_eq!((&published["datachain"]["title"], &published["revision"]), (&en("Two"), &json!(1)));
    town.call("GET", "/drafts/gate", "", &NONE).refused(404, "not_found");
    town.call("PUT", "/drafts/gate", second.header("etag"), &disclosure("gate", "Late"))
        .refused(412, "precondition_failed");

    // An edit that began before the retirement must not quietly undo it.
    let read = town.read("/entries/gate");
    town.ok("POST", "/disclosures/gate/retire", "", &NONE);
    town.call("PUT", "/drafts/gate", read["etag"].as_str().unwrap(), &read["datachain"])
        .refused(412, "precondition_failed");
    let headers = [("Authorization", &*format!("Bearer {}", town.key)), ("If-None-Match", "*")];
    town.server
        .send("PUT", "/api/register/drafts/gate", &headers, "{}")
        .refused(412, "precondition_failed");
}

#[test]
fn a_draft_may_be_anything_but_only_a_ready_one_is_published() {
    let town = Town::new();
    let changed = |id: &str, pointer: &str, value: Value| {
        let mut draft = disclosure(id, "Gate");
        *draft.pointer_mut(pointer).unwrap() = value;
        draft
    };
    for (draft, code) in [
        (json!({"id": "a", "title": 7}), "parse_error"),
        (changed("b", "/schema_version", "demo@2001-01-01".into()), "UNKNOWN_RELEASE"),
        (changed("c", "/elements/0/element_id", "nothing".into()), "INSTANCE_ELEMENT_UNKNOWN"),
        (changed("d", "/title", json!([])), "TITLE_MISSING"),
        (changed("e", "/personal_data", "nope".into()), "INVALID_VALUE"),
        (changed("f", "/elements/1/actions", json!([])), "CONTACT_MISSING"),
    ] {
        let (id, etag) = (draft["id"].as_str().unwrap(), town.save(&draft));
        assert_eq!(town.read(&format!("/drafts/{id}"))["datachain"], draft);
        let refused = town.call("POST", &format!("/drafts/{id}/publish"), &etag, &NONE);
        refused.refused(422, "not_ready");
        assert!(refused.json()["verdict"].to_string().contains(code), "{}", refused.body);
        let drafts = town.read("/drafts");
        assert!(
            drafts["drafts"].as_array().unwrap().last().unwrap()["lacks"]
                .to_string()
                .contains(code)
        );
    }
    assert_eq!(town.list("")["meta"]["total"], 0);
    let first = town.read("/drafts?limit=4");
    let rest =
        town.read(&format!("/drafts?cursor={}", first["meta"]["next_cursor"].as_str().unwrap()));
    let meta = &rest["meta"];
    assert_eq!(
        (&meta["total"], &meta["returned"], &meta["next_cursor"]),
        (&json!(6), &json!(2), &Value::Null)
    );
    assert_eq!(rest["drafts"][0]["id"], "e");

    town.set(json!({"contact": {"type": "phone", "label": [], "target": "555 0100"}}));
    town.ok("POST", "/drafts/f/publish", town.read("/drafts/f")["etag"].as_str().unwrap(), &NONE);
    for path in ["/register/f.html", "/api/register/export.csv", "/api/register/export.json"] {
        assert!(town.server.get(path).body.contains("555 0100"), "{path}");
    }
    for body in [json!([]), json!({"id": "other"})] {
        town.call("PUT", "/drafts/g", "", &body).refused(400, "bad_request");
    }
}

#[test]
fn publishing_sets_the_dates_and_a_review_tells_what_differs() {
    let town = Town::new();
    let first = town.publish(&disclosure("gate", "Gate"))["datachain"].take();
    assert!(
        first["created_at"] == first["updated_at"] && first["created_at"] != "2026-09-01T10:00:00Z"
    );
    let mut draft = disclosure("gate", "North gate");
    draft["elements"].as_array_mut().unwrap().push(json!({"element_id": "camera"}));
    draft.as_object_mut().unwrap().remove("created_at");
    let etag = town.save(&draft);
    let review = town.read("/entries/gate");
    assert_eq!(
        review["differences"][0],
        json!({"subject": "Title", "language": "en", "before": "Gate", "after": "North gate", "unchanged_in": [], "is_rewording": false})
    );
    assert_eq!(
        (&review["differences"][1]["after"], &review["differences"][2]),
        (&json!("Video camera"), &NONE)
    );
    assert_eq!(
        (&review["saved_by"], &review["upgrade_to"]),
        (&json!("the clerk"), &json!(BETA_SAMPLE))
    );
    assert_eq!(town.read("/entries?state=behind&query=NORT")["meta"]["total"], 1);

    let second = town.ok("POST", "/drafts/gate/publish", &etag, &NONE)["datachain"].take();
    assert!(
        second["created_at"] == first["created_at"]
            && second["updated_at"].as_str() > first["updated_at"].as_str()
    );
    for _ in 0..2 {
        assert_eq!(town.ok("POST", "/disclosures/gate/retire", "", &NONE)["revision"], 3);
    }
    assert_eq!(town.read("/entries?state=behind")["meta"]["total"], 0);
    let revisions =
        town.server.json("/api/register/disclosures/gate/revisions")["revisions"].take();
    assert_eq!((&revisions[0]["datachain"], &revisions[1]["datachain"]), (&first, &second));
    assert_eq!(revisions[2]["datachain"]["status"], "retired");
    let resolved = town.server.json("/api/register/disclosures/gate")["datachain"].take();
    let verdict =
        town.server.post(&format!("/api/v2/schemas/{STABLE_SAMPLE}/validate_resolved"), &resolved);
    assert_eq!(verdict.json()["ok"], true, "{}", verdict.body);
}

#[test]
fn a_changed_answer_is_in_the_history_and_a_stale_translation_is_pointed_out() {
    let town = Town::new();
    let mut gate = disclosure("gate", "Gate");
    let name = "/elements/1/variables/0/value";
    *gate.pointer_mut(name).unwrap() =
        json!([{"locale": "en", "value": "Parks"}, {"locale": "fr", "value": "Parcs"}]);
    town.publish(&gate);
    gate.pointer_mut(name).unwrap()[0]["value"] = "Police".into();
    let etag = town.save(&gate);
    assert_eq!(town.read("/entries/gate")["differences"][0]["unchanged_in"], json!(["fr"]));
    town.ok("POST", "/drafts/gate/publish", &etag, &NONE);
    assert!(
        town.page("gate.html")
            .contains("<dd>City department · Name → <bdi>Police</bdi></dd></div>")
    );
}

#[test]
fn settings_are_checked_and_can_be_sent_back() {
    let town = Town::new();
    for (settings, part) in [
        (json!({"base_url": "javascript:alert(1)"}), "folder on the web"),
        (json!({"locales": ["spanish"]}), "language tags"),
        (json!({"logo": "https://elsewhere.example/logo.png"}), "picture"),
        (json!({"contact": {"type": "email", "label": [], "target": "TBD"}}), "cannot reach"),
        (json!({"base_ulr": BASE_URL}), "base_url"),
    ] {
        assert!(
            town.call("PUT", "/settings", "", &settings).refused(400, "bad_request").contains(part),
            "{settings}"
        );
    }
    let before = town.read("/settings");
    town.set(json!({"name": en("Riverton"), "locales": ["fr", "EN"], "logo": null}));
    let stored = town.read("/settings");
    assert_eq!(stored["locales"], json!(["fr", "en"]));
    town.call("PUT", "/settings", before["etag"].as_str().unwrap(), &before)
        .refused(412, "precondition_failed");
    assert_eq!(town.ok("PUT", "/settings", stored["etag"].as_str().unwrap(), &stored), stored);
}

#[test]
fn retiring_refuses_a_stale_etag() {
    let town = Town::new();
    let etag = || town.read("/entries/gate")["etag"].as_str().unwrap().to_owned();
    town.publish(&disclosure("gate", "One"));
    let stale = etag();
    town.publish(&disclosure("gate", "Two"));
    town.call("POST", "/disclosures/gate/retire", &stale, &NONE)
        .refused(412, "precondition_failed");
    assert_eq!(town.ok("POST", "/disclosures/gate/retire", &etag(), &NONE)["revision"], 3);

    town.publish(&disclosure("gate", "In use again"));
    town.save(&disclosure("gate", "A draft"));
    assert_eq!(town.ok("POST", "/disclosures/gate/retire", &etag(), &NONE)["revision"], 5);
}

#[test]
fn publishing_a_draft_that_changes_nothing_adds_no_revision_and_no_date() {
    let town = Town::new();
    let first = town.publish(&disclosure("gate", "Gate"));
    for same in [disclosure("gate", "Gate"), town.read("/entries/gate")["datachain"].take()] {
        assert_eq!(town.publish(&same), first);
        town.call("GET", "/drafts/gate", "", &NONE).refused(404, "not_found");
    }
    assert_eq!(town.publish(&disclosure("gate", "Gate."))["revision"], 2);
}

#[test]
fn words_are_no_phone_number_and_do_not_hide_the_registers_contact() {
    let town = Town::new();
    let phone = |target: &str| json!({"type": "phone", "label": [], "target": target});
    town.call("PUT", "/settings", "", &json!({"contact": phone("ask Bob")}))
        .refused(400, "bad_request");
    town.set(json!({"contact": phone("555 0100")}));
    for (at, (target, status)) in
        [("ask Bob", 422), ("room 4", 422), ("311", 200), ("+1 (555) 010-0199", 200)]
            .into_iter()
            .enumerate()
    {
        let mut draft = disclosure(&format!("d{at}"), "Gate");
        draft["elements"][1]["actions"] = json!([phone(target)]);
        let reply = town.call("POST", &format!("/drafts/d{at}/publish"), &town.save(&draft), &NONE);
        assert_eq!(reply.status, status, "{target}: {}", reply.body);
    }
    assert!(town.read("/entries/d0")["page"].as_str().unwrap().contains("555 0100"));
}
