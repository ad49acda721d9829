//! Which releases an import finds, and what it tells of them.

use crate::support::*;

#[test]
fn fixtures_and_vendored_code_are_passed_over_unless_given_outright() {
    let site = Site::with(&Fixture::numbered("t@2026-04-16-beta", 9, "real"));
    let before = site.stored("digest");
    for folder in
        ["api/test/fixtures/t", "Tests", "src/__fixtures__", "x/test-data", "node_modules/p"]
    {
        Fixture::numbered("t@2026-04-16-beta", 2, "fake").write(&site, &format!("repo/{folder}/r"));
    }
    site.fails(&["import", "repo"]).says(&["Passed over", "No release was found"]);
    Fixture::numbered("t@2026-05-01", 3, "real").write(&site, "repo/schemas/t/new");
    let run = site.ok(&["import", "repo"]);
    let notes: Vec<_> = run.said.lines().filter(|line| line.contains("Passed over")).collect();
    assert_eq!(notes.len(), 1);
    assert!(notes[0].contains("Tests, api/test, node_modules, src/__fixtures__, x/test-data."));
    assert_eq!(site.stored("digest")[0], before[0]);
    for given in ["repo/api/test/fixtures", "repo/Tests"] {
        site.ok(&["check", given]).says(&["t@2026-04-16-beta: sound, 2 elements"]);
    }
}

#[test]
fn a_type_may_be_called_test() {
    let site = Site::new();
    Fixture::numbered("test@2026-01-01", 1, "x").write(&site, "all/test/2026-01-01");
    Fixture::numbered("test@2026-02-01", 1, "x").write(&site, "all/test/fixtures/test/2026-02-01");
    Fixture::numbered("vendor@2026-01-01", 1, "x").write(&site, "all/vendor");
    site.ok(&["import", "all"]).says(&["code: test/fixtures."]);
    assert_eq!(site.stored("id"), ["test@2026-01-01", "vendor@2026-01-01"]);
}

#[test]
fn a_replaced_beta_tells_what_it_lost_and_gained() {
    let site =
        Site::with(&Fixture::numbered("t@2026-01-01-beta", 3, "x").in_locales(&["en", "km"]));
    let mut next = Fixture::numbered("t@2026-01-01-beta", 2, "x");
    next.elements[0]["title"] = text("Other");
    next.elements.push(element("fresh", "Fresh", "Fresh"));
    next.categories.push(category("c", "circle"));
    next.write(&site, "next");
    let plan = site.ok(&["import", "next", "--dry-run", "--json"]).json();
    assert_eq!(
        plan["releases"][0]["turnover"]["lost"],
        json!({"elements": ["e2"], "categories": [], "locales": ["km"]})
    );
    assert_eq!(
        site.ok(&["import", "next"]).stdout,
        "t@2026-01-01-beta: replaced (3 elements), with 1 breaking change\n  ! The element `e2` is gone.\n  \
         lost 1 element: e2\n  lost 1 locale: km\n  gained 1 element: fresh\n  gained 1 category: c\n  \
         changed 1 element, the manifest\n"
    );
}

#[test]
fn only_the_first_import_names_the_new_file() {
    let site = Site::new();
    let file = site.path(DATABASE).display().to_string();
    site.import(&Fixture::numbered("t@2026-01-01", 1, "x"))
        .says(&["Created the new database", &file]);
    assert!(!site.import(&Fixture::numbered("t@2026-02-01", 1, "x")).said.contains(DATABASE));
}
