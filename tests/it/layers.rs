//! Holds the source to the layout that docs/architecture.md describes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::*;

/// From the top down. Every module must be here.
const LAYERS: &str = "cli server mcp web register catalog disclosure release paging search formats sqlite model util";

/// Folders within a layer that must not import these others.
const APART: [(&str, &str); 5] = [
    ("release::check", "release::read"),
    ("release::check", "release::write"),
    ("release::compare", "release::read"),
    ("release::read", "release::write"),
    ("disclosure::check", "disclosure::page"),
];

const HOMES: [(&str, &[&str]); 3] = [
    ("rusqlite::", &["catalog::store", "register::store", "sqlite"]),
    ("actix_web::", &["server", "mcp"]),
    ("rmcp::", &["mcp"]),
];

/// Each file's code without its tests, by its module path.
fn modules(path: &Path, found: &mut BTreeMap<String, String>) {
    for entry in path.read_dir().into_iter().flatten() {
        modules(&entry.unwrap().path(), found);
    }
    let name = path.strip_prefix(in_project("src")).unwrap().to_str().unwrap();
    if let Some(name) = name.strip_suffix(".rs").filter(|name| !matches!(*name, "lib" | "main")) {
        let source = std::fs::read_to_string(path).unwrap();
        let code = source.split("#[cfg(test)]").next().unwrap();
        found.insert(name.trim_end_matches("/mod").replace('/', "::"), code.into());
    }
}

/// The paths in a file, with `a::{b, c}` spelt out.
fn paths(code: &str) -> Vec<String> {
    let (mut found, mut prefix) = (Vec::new(), "");
    let code: String = code.lines().filter(|line| !line.trim().starts_with("//")).collect();
    // The path in `pub(in crate::catalog)` imports nothing.
    let code = code.replace("pub(in crate::", "pub(");
    for piece in code.split_inclusive(|c: char| !c.is_alphanumeric() && !"_:".contains(c)) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric() && !"_:".contains(c));
        match piece.ends_with("::{") {
            true => prefix = word,
            false if word.is_empty() => {}
            false => found.push(format!("{prefix}{word}")),
        }
        prefix = if piece.ends_with('}') { "" } else { prefix };
    }
    found.retain(|path| path.contains("::") && !path.starts_with("::"));
    found
}

fn parent(path: &str) -> Option<&str> {
    path.rsplit_once("::").map(|(parent, _)| parent)
}

fn imports(all: &BTreeMap<String, String>, module: &str) -> BTreeSet<String> {
    let imported = |path: String| {
        let (mut base, mut rest) = (module, path.as_str());
        while let Some(after) = rest.strip_prefix("super::") {
            (base, rest) = (parent(base)?, after);
        }
        let full = rest.strip_prefix("crate::").map_or(format!("{base}::{rest}"), Into::into);
        let mut owners = std::iter::successors(Some(full.as_str()), |path| parent(path));
        owners.find(|owner| all.contains_key(*owner)).map(String::from)
    };
    paths(&all[module]).into_iter().filter_map(imported).filter(|other| other != module).collect()
}

fn graph() -> (BTreeMap<String, String>, BTreeMap<String, BTreeSet<String>>) {
    let mut all = BTreeMap::new();
    modules(&in_project("src"), &mut all);
    let graph = all.keys().map(|module| (module.clone(), imports(&all, module))).collect();
    (all, graph)
}

#[test]
fn imports_point_down() {
    let (all, graph) = graph();
    let layer = |module: &str| module.split("::").next().unwrap().to_owned();
    let depth =
        |module: &str| LAYERS.split_whitespace().position(|it| it == layer(module)).expect(module);
    let architecture = std::fs::read_to_string(in_project("docs/architecture.md")).unwrap();
    for (module, imports) in &graph {
        assert!(architecture.contains(&format!("`{}`", layer(module))), "the docs lack {module}");
        for other in imports {
            let are_apart =
                APART.iter().any(|(a, b)| module.starts_with(a) && other.starts_with(b));
            assert!(depth(other) >= depth(module) && !are_apart, "{module} uses {other}");
        }
        for (library, _) in
            HOMES.iter().filter(|(_, homes)| !homes.iter().any(|home| module.starts_with(home)))
        {
            assert!(!all[module].contains(library), "{module} uses {library}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let (_, mut graph) = graph();
    assert!(graph["register::drafts"].contains("register::keys"), "imports are not seen");
    // Taking away what imports nothing, and what nothing imports, leaves only circles.
    loop {
        let before = graph.clone();
        graph.retain(|module, imports| {
            imports.retain(|other| before.contains_key(other));
            !imports.is_empty() && before.values().any(|others| others.contains(module))
        });
        if graph == before {
            break;
        }
    }
    assert!(graph.is_empty(), "{graph:#?}");
}
