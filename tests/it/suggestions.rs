//! Suggestions from words alone. The CI stage `model` checks those that need a model.

use crate::support::*;

const ROUTE: &str = "/api/v2/schemas/demo@latest/suggest";
const BINS: &str = "Sensors in the street bins report how full they are, so that the garbage trucks \
    only go where they are needed. This system does not use a camera for that.";

#[test]
fn the_route_the_command_and_the_tool_agree() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let reply = server.post(ROUTE, &json!({"text": BINS, "limit": 4})).json();
    assert_eq!(reply["meta"], json!({"method": "words", "locale": "en", "returned": 4}));
    assert_eq!(reply["elements"][0]["id"], "waste_collection");

    let printed = site.ok(&["suggest", BINS, "--limit", "4", "--json"]).json();
    assert_eq!(printed, reply);
    let tool = server
        .tool("suggest_elements", json!({"version": "demo@latest", "text": BINS, "limit": 4}));
    assert_eq!(
        (&tool["data"]["elements"], &tool["meta"]["method"]),
        (&reply["elements"], &json!("words"))
    );
    site.ok(&["suggest", BINS]).says(&["Waste collection", "from its words alone"]);
}

#[test]
fn the_manuals_example_works() {
    Site::new().follow_manual("suggestions").says(&["waste_collection"]);
}

#[test]
fn a_category_a_locale_and_fields_narrow_the_answer() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let asked = json!({"text": "Des caméras surveillent les poubelles.", "locale": "fr-CA", "category_id": "purpose"});
    let reply = server.post(&format!("{ROUTE}?fields=category_id"), &asked).json();
    assert_eq!(reply["elements"][0], json!({"id": "waste_collection", "category_id": "purpose"}));
    assert!(reply["elements"].as_array().unwrap().iter().all(|it| it["category_id"] == "purpose"));
    assert_eq!(reply["meta"]["locale"], "fr");
}

#[test]
fn the_last_words_of_the_longest_text_count() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let text = format!("{:>10000}", "Qzx wvk. ".repeat(1100) + "A quadcopter.");
    assert_eq!(ids(&server.post(ROUTE, &json!({"text": text})).json())[0], "drone");
    let refusal = server.post(ROUTE, &json!({"text": text + "!"})).refused(400, "bad_request");
    assert!(refusal.contains("10001 characters"), "{refusal}");
}

#[test]
fn a_text_that_means_nothing_gets_nothing_and_is_never_syntax() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for text in ["qzxwv kjjzv", "!!! \" * \0", "title: NEAR(", "👍"] {
        assert_eq!(server.post(ROUTE, &json!({"text": text})).json()["ok"], true, "{text}");
    }
    assert_eq!(server.post(ROUTE, &json!({"text": "qzxwv kjjzv"})).json()["elements"], json!([]));
}

#[test]
fn a_faulty_request_is_told_what_to_send() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (body, told) in [
        (json!({}), "text"),
        (json!({"text": " "}), "is empty"),
        (json!({"text": 7}), "text"),
        (json!({"text": "bins", "limit": 0}), "limit"),
        (json!({"text": "bins", "limit": 201}), "limit"),
        (json!({"text": "bins", "category_id": "purpos"}), "purpose"),
    ] {
        let refusal = server.post(ROUTE, &body).refused(400, "bad_request");
        assert!(refusal.contains(told), "{refusal}");
    }
    let tool = server.tool("suggest_elements", json!({"version": "demo@latest", "text": ""}));
    assert_eq!(tool["errors"][0]["code"], "invalid_arguments");
}

#[test]
fn a_model_that_cannot_be_used_stops_the_start_and_leaves_no_database() {
    let site = Site::new();
    let cause = if cfg!(feature = "model") { "no such folder" } else { "--features model" };
    for command in [&["serve", "--listen", "127.0.0.1:0"][..], &["mcp"], &["suggest", "bins"]] {
        site.fails(&[command, &["--model", "nowhere"]].concat()).says(&[cause]);
    }
    assert!(site.names_in(".").is_empty());
}

#[test]
fn only_likely_leaves_out_what_one_stray_word_suggests() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let found = |text: &str, only_likely: bool| {
        let asked = json!({"text": text, "category_id": "purpose", "only_likely": only_likely});
        let elements = server.post(ROUTE, &asked).json()["elements"].take();
        elements.as_array().unwrap().iter().map(|it| it["id"].clone()).collect::<Vec<_>>()
    };
    let stray = "A chatbot helps the staff to restore a file from the bin.";
    assert!(found(stray, false).contains(&json!("waste_collection")));
    assert_eq!(found(stray, true), [] as [Value; 0]);
    assert_eq!(found(BINS, true), ["waste_collection"]);
}
