//! The MCP tools, over both transports.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::datachains::disclosure;
use crate::support::*;

pub fn message(method: &str, params: Value) -> Value {
    json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params})
}

pub fn call(server: &Server, name: &str, mut arguments: Value) -> Value {
    arguments.as_object_mut().unwrap().entry("version").or_insert("demo@stable".into());
    server
        .post("/mcp", &message("tools/call", json!({"name": name, "arguments": arguments})))
        .json()["result"]
        .clone()
}

#[test]
fn every_tool_is_listed_read_only_and_answers_without_a_handshake() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let resolved =
        call(&server, "resolve_datachain", json!({"datachain": disclosure()}))["structuredContent"]
            ["data"]
            .clone();
    let arguments = json!({"text": "camera", "element_id": "camera", "element_ids": ["camera"], "datachain": resolved, "new_version": "demo@latest"});
    let tools = server.post("/mcp", &message("tools/list", json!({}))).json()["result"]["tools"]
        .as_array()
        .unwrap()
        .clone();
    assert_eq!(tools.len(), 15);
    for tool in tools {
        assert_eq!(
            (&tool["annotations"]["readOnlyHint"], &tool["inputSchema"]["type"]),
            (&json!(true), &json!("object"))
        );
        assert!(
            tool["inputSchema"]["properties"]
                .get("datachain")
                .is_none_or(|datachain| datachain["type"] == "object")
        );
        let result = call(&server, tool["name"].as_str().unwrap(), arguments.clone());
        assert_eq!(
            (&result["isError"], &result["structuredContent"]["ok"]),
            (&json!(false), &json!(true)),
            "{result}"
        );
        if tool["name"] != "render_datachain" {
            assert_eq!(
                result["content"][0]["text"].as_str().unwrap().parse::<Value>().unwrap(),
                result["structuredContent"]
            );
        }
    }
}

#[test]
fn a_list_is_the_same_as_over_rest_and_shares_its_cursors() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let path = "/api/v2/schemas/demo@stable/elements?query=data&sort=-title&shape[in]=circle,octagon&position[gt]=3&limit=3";
    let pages = server.walk(path);
    let arguments = json!({"query": "data", "sort": ["-title"], "filters": {"shape": {"in": ["circle", "octagon"]}}, "position[gt]": 3, "limit": 3, "locale": null, "cursor": pages[0]["meta"]["next_cursor"]});
    let second = &call(&server, "list_elements", arguments)["structuredContent"];
    assert_eq!(
        (&second["data"]["elements"], &second["meta"]["next_cursor"]),
        (&pages[1]["elements"], &pages[1]["meta"]["next_cursor"])
    );
}

#[test]
fn only_an_unanswerable_call_is_an_error() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (tool, arguments, is_error, code, path) in [
        ("list_elements", json!({"limit": 201}), true, "invalid_arguments", json!("limit")),
        ("list_elements", json!({"sort": "colour"}), true, "invalid_arguments", json!("sort")),
        ("list_elements", json!({"cursor": "x"}), true, "bad_request", Value::Null),
        ("get_schema", json!({"version": "demo@2020-01-01"}), true, "not_found", Value::Null),
        ("get_element", json!({"element_id": "x"}), true, "element_not_found", Value::Null),
        (
            "get_elements",
            json!({"element_ids": (0..101).map(|n| n.to_string()).collect::<Vec<_>>()}),
            true,
            "element_ids_too_many",
            json!("element_ids"),
        ),
        (
            "get_elements",
            json!({"element_ids": ["camera", "x"]}),
            false,
            "element_not_found",
            json!("x"),
        ),
        (
            "get_icon_url",
            json!({"element_id": "camera", "variant": "x"}),
            true,
            "unknown_variant",
            Value::Null,
        ),
        ("validate_datachain", json!({"datachain": {}}), false, "parse_error", json!("id")),
        ("resolve_datachain", json!({"datachain": {}}), false, "invalid_arguments", json!("id")),
    ] {
        let result = call(&server, tool, arguments);
        let error = &result["structuredContent"]["errors"][0];
        assert_eq!(
            (&result["isError"], &error["code"], &error["path"]),
            (&json!(is_error), &json!(code), &path),
            "{tool}"
        );
    }
}

#[test]
fn a_rendered_page_travels_in_its_result() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let result = call(&server, "render_datachain", json!({"datachain": disclosure()}));
    assert_eq!(
        result["content"][1]["resource"]["text"],
        server.post("/api/v2/schemas/demo@stable/render", &disclosure()).body
    );
    let viewer = server
        .post(
            "/mcp",
            &message("resources/read", json!({"uri": result["_meta"]["ui"]["resourceUri"]})),
        )
        .body;
    assert!(viewer.contains("text/html;profile=mcp-app") && !viewer.contains("Door counter"));
}

#[test]
fn the_transport_serves_each_revision_under_any_host_and_refuses_foreign_origins() {
    let site = Site::with_sample();
    let server = site.serve(&["--allow-origin", "https://app.example.org/"]);
    for revision in ["2025-06-18", "2025-11-25"] {
        let hello = json!({"protocolVersion": revision, "capabilities": {}, "clientInfo": {"name": "test", "version": "0"}});
        assert_eq!(
            server.post("/mcp", &message("initialize", hello)).json()["result"]["protocolVersion"],
            revision
        );
    }
    let meta = json!({"io.modelcontextprotocol/protocolVersion": "2026-07-28", "io.modelcontextprotocol/clientCapabilities": {}, "io.modelcontextprotocol/clientInfo": {"name": "test", "version": "0"}});
    let headers = [("MCP-Protocol-Version", "2026-07-28"), ("Mcp-Method", "server/discover")];
    let discovered = server.send(
        "POST",
        "/mcp",
        &headers,
        &message("server/discover", json!({"_meta": meta})).to_string(),
    );
    assert!(
        discovered.json()["result"]["supportedVersions"].to_string().contains("2026-07-28"),
        "{}",
        discovered.body
    );
    let accepted =
        server.post("/mcp", &json!({"jsonrpc": "2.0", "method": "notifications/initialized"}));
    assert_eq!((accepted.status, accepted.body.as_str()), (202, ""));

    for (host, origin, status) in [
        ("dtpr.example.org", "https://dtpr.example.org", 200),
        ("dtpr.example.org", "https://app.example.org", 200),
        ("localhost:8080", "http://localhost:8080", 200),
        ("localhost:8080", "https://other.example.org", 403),
        ("rebound.example.org", "http://rebound.example.org", 403),
        ("localhost:8080", "null", 403),
    ] {
        let reply = server.send(
            "POST",
            "/mcp",
            &[("Host", host), ("Origin", origin)],
            &message("ping", json!({})).to_string(),
        );
        assert_eq!(reply.status, status, "{origin}");
    }
}

#[test]
fn stdout_carries_nothing_but_the_protocol() {
    let site = Site::with_sample();
    let mut child = site
        .command(&["mcp"])
        .env("RUST_LOG", "trace")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let hello = json!({"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "test", "version": "0"}});
    writeln!(input, "{}", message("initialize", hello)).unwrap();
    let mut next = || output.next().map(|line| line.unwrap().parse::<Value>().unwrap());
    assert_eq!(next().unwrap()["result"]["serverInfo"]["name"], "dtpr-catalog");
    writeln!(input, "{}", json!({"jsonrpc": "2.0", "method": "notifications/initialized"}))
        .unwrap();
    writeln!(input, "{}", message("tools/call", json!({"name": "list_schema_versions"}))).unwrap();
    drop(input);
    assert_eq!(
        next().unwrap()["result"]["structuredContent"]["data"]["versions"][0]["id"],
        STABLE_SAMPLE
    );
    assert!(next().is_none() && child.wait().unwrap().success());
}
