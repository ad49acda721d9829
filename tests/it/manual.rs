//! Keeps the docs and the OpenAPI document true.

use crate::support::*;

fn read(path: &str) -> String {
    std::fs::read_to_string(in_project(path)).unwrap()
}

#[test]
fn every_command_flag_and_variable_is_in_the_docs() {
    let (site, manual) = (Site::new(), read("docs/commands.md"));
    let help = site.ok(&["--help"]).stdout;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(commands.len() >= 15);
    for command in commands {
        assert!(manual.contains(&format!("`{command}")), "docs/commands.md lacks {command}");
        let help = site.ok(&[command, "--help"]).says(&["Example"]).stdout;
        let words = help.split(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c));
        let (flags, variables) = ["--", "DTPR_"]
            .map(|start| words.clone().filter(|word| word.starts_with(start)).collect::<Vec<_>>())
            .into();
        for name in flags.iter().chain(&variables) {
            assert!(manual.contains(name), "docs/commands.md lacks {name} of {command}");
        }
        if command == "serve" {
            let has_variable = |flag: &&str| {
                variables
                    .contains(&&*format!("DTPR_{}", flag[2..].to_uppercase().replace('-', "_")))
            };
            assert_eq!(
                flags.iter().filter(|flag| !has_variable(flag)).collect::<Vec<_>>(),
                [&"--help"]
            );
        }
    }
    site.ok(&["--version"]).says(&[env!("CARGO_PKG_VERSION")]);
    site.ok(&["completions", "bash"]).says(&["--mirror-every"]);
}

#[test]
fn every_route_parameter_and_tool_is_in_the_docs() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let (routes, parameters) = (read("docs/api.md"), read("docs/api.md") + &read("docs/lists.md"));
    for (path, methods) in server.json("/openapi.json")["paths"].as_object().unwrap() {
        assert!(routes.contains(&format!(" {path}`")), "docs/api.md lacks {path}");
        let (_, operation) = methods.as_object().unwrap().iter().next().unwrap();
        for parameter in
            operation["parameters"].as_array().unwrap().iter().filter(|it| it["in"] == "query")
        {
            for part in parameter["name"].as_str().unwrap().split_terminator(['[', ']']) {
                assert!(parameters.contains(&format!("`{part}`")), "the docs lack {parameter}");
            }
        }
    }
    let tools =
        server.post("/mcp", &json!({"jsonrpc": "2.0", "id": 1, "method": "tools/list"})).json();
    for tool in tools["result"]["tools"].as_array().unwrap() {
        assert!(
            read("docs/mcp.md").contains(&format!("`{}`", tool["name"].as_str().unwrap())),
            "docs/mcp.md lacks {}",
            tool["name"]
        );
    }
}

#[test]
fn the_openapi_document_matches_its_snapshot() {
    let site = Site::with_sample();
    let document = site.serve(&[]).json("/openapi.json");
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(in_project("tests/snapshots/openapi.json"), format!("{document:#}\n"))
            .unwrap();
    }
    let snapshot: Value = read("tests/snapshots/openapi.json").parse().unwrap();
    assert!(
        document == snapshot,
        "/openapi.json changed. Run with UPDATE_SNAPSHOTS=1, and review the difference."
    );
}
