//! What clients of the public server's MCP endpoint send, and what an agent has to read.

use std::io::Write;
use std::process::Stdio;

use crate::datachains::disclosure;
use crate::mcp::{call, message};
use crate::support::*;

const PAGE: &str = "ui://dtpr/datachain/view.html";

fn as_client(server: &Server, session_id: &str, message: Value) -> Value {
    let headers = [("Mcp-Session-Id", session_id)];
    let headers = if session_id.is_empty() { &[][..] } else { &headers };
    server.send("POST", "/mcp", headers, &message.to_string()).json()["result"].clone()
}

fn render() -> Value {
    let arguments = json!({"version": STABLE_SAMPLE, "datachain": disclosure()});
    message("tools/call", json!({"name": "render_datachain", "arguments": arguments}))
}

#[test]
fn the_five_calls_of_the_public_quickstart_work_and_no_other_client_gets_the_page() {
    let site = Site::with_sample();
    for flags in [&[][..], &["--cache-mb", "0"]] {
        let server = site.serve(flags);
        let own = "4f1c2a9e-7b3d-4c55";
        let send = |message| as_client(&server, own, message);
        let bare = |method| send(json!({"jsonrpc": "2.0", "id": 1, "method": method}));
        assert_eq!(bare("initialize")["serverInfo"]["name"], "dtpr-catalog");
        assert_eq!(bare("tools/list")["tools"][0]["name"], "list_schema_versions");
        for arguments in [Value::Null, json!({}), json!({"datachain_type": ""})] {
            let params = json!({"name": "list_schema_versions", "arguments": arguments});
            let listed = send(message("tools/call", params));
            assert_eq!(listed["structuredContent"]["data"]["versions"][0]["id"], STABLE_SAMPLE);
        }
        let rendered = send(render());
        let read = |id| {
            as_client(&server, id, message("resources/read", json!({"uri": PAGE})))["contents"][0]
                ["text"]
                .clone()
        };
        assert_eq!(read(own), rendered["content"][1]["resource"]["text"]);

        for other in ["", "fifteen-letters"] {
            as_client(&server, other, render());
        }
        for other in ["", "fifteen-letters", "4f1c2a9e-7b3d-4c56"] {
            assert!(read(other).as_str().unwrap().contains("Waiting for the disclosure"));
        }
    }
}

#[test]
fn an_initialize_may_leave_out_any_part() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (params, revision) in [
        (Value::Null, "2025-11-25"),
        (json!({"clientInfo": {"name": "a"}, "capabilities": null}), "2025-11-25"),
        (json!({"protocolVersion": "2025-06-18"}), "2025-06-18"),
    ] {
        let result = as_client(&server, "", message("initialize", params));
        assert_eq!(result["protocolVersion"], revision);
    }
}

fn mixed_batch() -> Value {
    json!([
        {"jsonrpc": "2.0", "id": "a", "method": "tools/call", "params": {"name": "list_schema_versions"}},
        {"jsonrpc": "2.0", "method": "notifications/initialized"},
        {"id": 2},
        7,
        {"jsonrpc": "2.0", "id": 3, "method": "no/such"},
    ])
}

/// Each reply's id and error code, in one order.
fn outcomes(replies: &Value) -> Vec<String> {
    let outcome = |reply: &Value| format!("{} {}", reply["id"], reply["error"]["code"]);
    let mut outcomes: Vec<_> = replies.as_array().unwrap().iter().map(outcome).collect();
    outcomes.sort();
    outcomes
}

const MIXED_OUTCOMES: [&str; 4] = ["\"a\" null", "2 -32600", "3 -32601", "null -32600"];

#[test]
fn a_batch_gets_a_reply_for_each_request_and_is_bounded() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    assert_eq!(outcomes(&server.post("/mcp", &mixed_batch()).json()), MIXED_OUTCOMES);
    assert_eq!(server.post("/mcp", &json!([mixed_batch()[1]])).status, 202);
    let pings = |count| Value::Array(vec![message("ping", json!({})); count]);
    assert_eq!([0, 32, 33].map(|count| server.post("/mcp", &pings(count)).status), [400, 200, 400]);
    assert_eq!(site.serve(&["--rate-limit", "5"]).post("/mcp", &pings(8)).status, 429);
}

#[test]
fn stdio_answers_malformed_json_and_batches() {
    let site = Site::with_sample();
    let mut child =
        site.command(&["mcp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let hello = json!({"jsonrpc": "2.0", "id": 0, "method": "initialize"});
    write!(child.stdin.take().unwrap(), "{{oops\n\n{hello}\r\n{}", mixed_batch()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let replies: Vec<Value> = output.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!((replies.len(), &replies[0]["error"]["code"]), (3, &json!(-32700)));
    assert_eq!(replies[1]["result"]["serverInfo"]["name"], "dtpr-catalog");
    assert_eq!(outcomes(&replies[2]), MIXED_OUTCOMES);
}

#[test]
fn get_schema_sends_what_is_asked_for() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let get =
        |arguments| call(&server, "get_schema", arguments)["structuredContent"]["data"].clone();
    let whole = get(json!({}));
    assert_eq!(whole["schema_json"].as_object().unwrap().len(), 7);
    assert!(whole.to_string().contains(r#""locale":"en""#));

    let french = get(json!({"include": "full", "locales": ["fr"], "json_schemas": []})).to_string();
    assert!(french.contains(r#""locale":"fr""#) && !french.contains(r#""locale":"en""#));
    assert!(french.contains(r#""schema_json":{}"#));

    let schema = &whole["schema_json"]["DatachainInstance"];
    for record in schema["$defs"].as_object().unwrap().values().chain([schema]) {
        for (name, field) in record["properties"].as_object().into_iter().flatten() {
            assert!(field["description"].is_string(), "{name} is not described");
        }
    }
}

#[test]
fn the_brief_is_enough_to_write_a_valid_disclosure() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let brief =
        &call(&server, "get_schema", json!({"include": "brief"}))["structuredContent"]["data"];
    let mut placements = Vec::new();
    for category in brief["categories"].as_array().unwrap() {
        for id in category["elements"].as_object().unwrap().keys() {
            let answer = |variable: &Value| {
                let value = variable["options"].as_array().map_or(text("An answer"), |options| {
                    let applies =
                        |it: &&Value| it["applies_to"].as_array().unwrap().contains(&json!(id));
                    json!([options.iter().find(applies).unwrap()["id"]])
                });
                json!({"id": variable["id"], "value": value})
            };
            let required = category["variables"].as_array().unwrap().iter();
            let answers: Value = required.filter(|it| it["required"] == true).map(answer).collect();
            let mut placement = json!({"element_id": id, "variables": answers});
            let own = category["own_context_values"][id].as_object();
            if let Some(values) = own.or(category["context_values"].as_object()) {
                placement["context_type_id"] = json!(values.keys().next());
            }
            placements.push(placement);
        }
    }
    let total = &server.json("/api/v2/schemas/demo@stable/elements")["meta"]["total"];
    assert_eq!(*total, placements.len());
    let mut datachain = disclosure();
    datachain["elements"] = placements.into();
    let verdict = call(&server, "validate_datachain", json!({"datachain": datachain}));
    assert_eq!(verdict["structuredContent"]["data"]["warnings"], json!([]), "{verdict}");
}

#[test]
fn a_render_is_outlined_and_hints_name_the_next_tool() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let mut datachain = disclosure();
    datachain["elements"][1]["variables"][0]["value"] = text("Libraries\n## and more");
    let rendered = call(&server, "render_datachain", json!({"datachain": datachain}));
    let outline = rendered["content"][0]["text"].as_str().unwrap();
    assert!(
        outline.starts_with("# Door counter\nCan people be identified? Not stated\n## "),
        "{outline}"
    );
    assert!(
        outline.contains(": Libraries ## and more\n") && outline.contains(": 30 days"),
        "{outline}"
    );
    assert!(outline.contains("\n- Crowd management") && !outline.contains(['<', '{']), "{outline}");

    datachain["elements"] = json!([{"element_id": "no_such"}]);
    for (tool, arguments, next) in [
        ("get_schema", json!({"version": "demo@2001-01-01"}), "list_schema_versions"),
        ("get_schema", json!({"version": "demo"}), "list_schema_versions"),
        ("get_element", json!({"element_id": "no_such"}), "list_elements"),
        ("validate_datachain", json!({"datachain": {}}), "get_schema"),
        ("validate_datachain", json!({"datachain": datachain}), "list_elements"),
    ] {
        let result = call(&server, tool, arguments);
        for error in result["structuredContent"]["errors"].as_array().unwrap() {
            assert!(error["fix_hint"].as_str().unwrap().contains(next), "{error}");
        }
    }
}

#[test]
fn the_prompt_holds_the_description_and_names_only_tools_that_exist() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let send = |method, params| server.post("/mcp", &message(method, params)).json();
    let name = &send("prompts/list", json!({}))["result"]["prompts"][0]["name"];
    assert_eq!(send("prompts/get", json!({"name": name}))["error"]["code"], -32602);
    let arguments = json!({"description": "A camera counts bicycles."});
    let prompt = send("prompts/get", json!({"name": name, "arguments": arguments}));
    let prompt =
        prompt["result"]["messages"][0]["content"]["text"].as_str().unwrap().to_lowercase();
    assert!(prompt.ends_with("a camera counts bicycles."));
    let tools = send("tools/list", json!({})).to_string();
    let called: Vec<_> =
        prompt.split("call ").skip(1).flat_map(|it| it.split([' ', ',', '.']).next()).collect();
    assert!(
        called.len() >= 4
            && called.iter().all(|tool| tools.contains(&format!(r#""name":"{tool}""#)))
    );
}

#[test]
fn a_tool_applies_or_refuses_every_filter() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (arguments, total) in [
        (json!({"id": "camera"}), json!(1)),
        (json!({"id": ["camera", "drone,data_leak"]}), json!(1)),
        (json!({"filters": {"id": {"in": []}}}), json!(0)),
        (json!({"filter": {"id": "camera"}}), Value::Null),
        (json!({"filters": {"id": {"eq": ["camera"]}}}), Value::Null),
    ] {
        let result = call(&server, "list_elements", arguments);
        assert_eq!(result["structuredContent"]["data"]["total"], total, "{result}");
        assert_eq!(result["isError"], total.is_null());
    }
}
