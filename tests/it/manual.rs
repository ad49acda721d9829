//! Keeps the docs and the OpenAPI document true.

use crate::support::*;

fn read(path: &str) -> String {
    std::fs::read_to_string(in_project(path)).unwrap()
}

fn help_of(site: &Site, command: &str) -> String {
    site.ok(&command.split_whitespace().chain(["--help"]).collect::<Vec<_>>()).stdout
}

/// At any depth, such as `register key add`.
fn commands_below(site: &Site, parent: &str) -> Vec<String> {
    let help = help_of(site, parent);
    let listed = help.split("Commands:\n").nth(1).unwrap_or_default().lines();
    let names =
        listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let commands = names.map(|name| format!("{parent} {name}").trim().to_owned());
    commands
        .flat_map(|command| commands_below(site, &command).into_iter().chain([command]))
        .collect()
}

#[test]
fn every_command_flag_and_variable_is_in_the_docs() {
    let (site, manual) = (Site::new(), read("docs/commands.md"));
    let register_manual = read("docs/register-commands.md") + &read("docs/sheet-import.md");
    let commands = commands_below(&site, "");
    assert!(commands.len() >= 15 && commands.iter().any(|name| name == "register key add"));
    for command in &commands {
        let (manual, name) = match command.strip_prefix("register ") {
            Some(name) => (&register_manual, name),
            None => (&manual, command.as_str()),
        };
        let is_named = [format!("`{name}"), format!("dtpr-catalog {command}")]
            .iter()
            .any(|text| manual.contains(text));
        assert!(is_named, "the manual lacks {command}");
        let help = help_of(&site, command);
        assert!(command.contains(' ') || help.contains("Example"), "{command} has no example");
        let words = help.split(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c));
        let (flags, variables) = ["--", "DTPR_"]
            .map(|start| words.clone().filter(|word| word.starts_with(start)).collect::<Vec<_>>())
            .into();
        for name in flags.iter().chain(&variables).filter(|name| **name != "--help") {
            assert!(manual.contains(name), "the manual lacks {name} of {command}");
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
    let document = site.serve(&["--register", "register.db"]).json("/openapi.json");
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

fn manual_pages() -> Vec<std::path::PathBuf> {
    let docs = in_project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|it| it == "md"));
    pages.chain(["README.md", "CONTRIBUTING.md"].map(in_project)).collect()
}

/// A page's text outside its blocks of code.
fn prose(path: &std::path::Path) -> String {
    std::fs::read_to_string(path).unwrap().split("```").step_by(2).collect()
}

/// As GitHub makes them from headings.
fn anchors(page: &str) -> Vec<String> {
    let headings = page.lines().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        words.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "").replace(' ', "-")
    };
    headings.map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading_that_exist() {
    let mut checked = 0;
    for path in manual_pages() {
        let text: String = prose(&path).split('`').step_by(2).collect();
        let after =
            |start, end| text.split(start).skip(1).filter_map(move |it| it.split(end).next());
        for link in after("](", ')').chain(after("src=\"", '"')).filter(|it| !it.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            let is_there =
                anchor.is_empty() || anchors(&prose(&target)).iter().any(|it| it == anchor);
            assert!(is_there, "{}: {link}", path.display());
            checked += 1;
        }
    }
    assert!(checked > 200, "{checked}");
}

#[test]
fn the_index_lists_every_page() {
    let index = read("docs/README.md");
    for page in manual_pages().iter().filter(|it| it.starts_with(in_project("docs"))) {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || index.contains(&format!("]({name})")), "{name}");
    }
}
