//! The device vocabulary's Markdown layout. The text here is model-written.

use crate::support::*;

const CONTENT: &str = "repo/app/content/dtpr.v1";
const RELEASE: &str = "/api/v2/schemas/device@2025-03-04-beta";

fn page(site: &Site, name: &str, fields: &str) {
    site.write(&format!("{CONTENT}/{name}.md"), format!("---\n{fields}\n---\n"));
}

fn sensor(site: &Site, name: &str, category: &str, fill: &str) {
    let id = name.rsplit("__").next().unwrap();
    let fields = format!(
        "id: {id}\nname: The {id}\ndescription: A {id}.\ncategory: [{category}]\n\
         symbol: /icons/symbols/dot.svg\nicon: /icons/{id}.svg\nupdated_at: 2025-01-02T00:00:00Z"
    );
    page(site, &format!("elements/en/{name}"), &fields);
    site.write(
        &format!("repo/app/public/icons/{id}.svg"),
        format!("<svg><path style='fill:{fill}'/></svg>"),
    );
}

fn repository() -> Site {
    let site = Site::new();
    site.write("repo/app/public/icons/symbols/dot.svg", SYMBOL);
    page(&site, "datachain_types/en/device", "id: device\nname: Device");
    page(&site, "datachain_types/en/ai", "id: ai\nname: AI");
    for (id, date) in [
        ("device__tech", "2025-03-04"),
        ("device__accountable", "2025-01-01"),
        ("device__beam", "2025-01-01"),
        ("ai__input", "2026-01-01"),
    ] {
        let its_type = id.split("__").next().unwrap();
        let fields = format!(
            "id: {id}\nname: {id}\ndescription: Some.\ndatachain_type: {its_type}\nupdated_at: {date}"
        );
        page(&site, &format!("categories/en/{id}"), &fields);
    }
    sensor(&site, "tech__lens", "ai__input, device__tech", "#fd0");
    sensor(&site, "tech__blur", "device__tech", "#36b2e6");
    sensor(&site, "accountable__town", "device__accountable", "black");
    sensor(&site, "list__prompt", "ai__input", "black");
    page(
        &site,
        "elements/km/tech__lens",
        "id: other\nname: កាមេរ៉ា\ndescription: រូបភាព\ncategory: [x]",
    );
    site
}

#[test]
fn the_files_give_an_ordinary_release() {
    let site = repository();
    site.ok(&["import", "repo"]).says(&[
        "device@2025-03-04-beta: added (3 elements)",
        "device__beam.md:2: id: The category `device__beam` is new",
    ]);
    site.ok(&["import", CONTENT]).says(&["unchanged"]);
    let server = site.serve(&[]);
    let manifest = &server.json(&format!("{RELEASE}/manifest"))["manifest"];
    assert_eq!(manifest["locales"], json!(["en", "km"]));
    assert!(manifest["notes"].as_str().unwrap().contains("model-written"));
    let order = &server.json(&format!("{RELEASE}/datachain-type"))["datachain_type"]["categories"];
    assert_eq!(*order, json!(["device__accountable", "device__tech", "device__beam"]));

    let page = server.json(&format!("{RELEASE}/elements?fields=all"));
    assert_eq!(ids(&page), ["town", "blur", "lens"]);
    let [town, blur, lens] = &page["elements"].as_array().unwrap()[..] else { panic!() };
    assert_eq!((&town["shape"], &town["context"]), (&json!("hexagon"), &Value::Null));
    assert_eq!(
        (&town["variables"][0]["id"], &town["variables"][0]["required"]),
        (&json!("title"), &json!(true))
    );
    assert_eq!(blur["icon_variants"][2], "de_identified");
    assert_eq!(
        (&lens["category_id"], &lens["context"]["values"][0]["color"]),
        (&json!("device__tech"), &json!("#FFDD00"))
    );
    assert_eq!(
        ids(&server.json(&format!("{RELEASE}/elements?locale=km&query={}", escape("កាមេរ៉ា")))),
        ["lens"]
    );

    site.ok(&["verify"]);
    site.ok(&["export", "device@latest", "--format", "source", "--out", "again"]);
    assert_eq!([site.digest_of("again")], site.stored("digest")[..]);
}

#[test]
fn a_page_shows_the_only_context_value_unchosen() {
    let site = repository();
    site.ok(&["import", "repo"]);
    let elements = json!([{"element_id": "town", "variables": [{"id": "title", "value": text("Riverton")}]}, {"element_id": "lens"}]);
    let datachain = json!({"id": "d", "schema_version": "device@2025-03-04-beta", "created_at": "2026-01-01T00:00:00Z", "elements": elements});
    let page = site.serve(&[]).post(&format!("{RELEASE}/render"), &datachain).body;
    assert!(page.contains(">Identifiable<") && page.contains("fill=\"#FFDD00\""), "{page}");
}

#[test]
fn findings_name_the_markdown_file_and_line() {
    let site = repository();
    let edit = |name: &str, old, new| site.edit(&format!("{CONTENT}/elements/{name}.md"), old, new);
    edit("km/tech__lens", "រូបភាព", "For {{ever}}");
    edit("en/tech__blur", "symbols/dot", "../../secret");
    edit("en/accountable__town", "name: The town", "name: 1984");
    edit("en/list__prompt", "ai__input", "devise__tech");
    site.write("repo/app/secret.svg", SYMBOL);
    page(&site, "elements/en/tech__torn", "id: torn\nname: a: b");
    site.write(&format!("{CONTENT}/elements/fr/tech__lens.md"), "name: Objectif");
    site.fails(&["import", "repo"]).says(&[
        "km/tech__lens.md:4: description: The category `device__tech` does not declare {{ever}}",
        "en/tech__blur.md:6: symbol: There is no file",
        "en/accountable__town.md:3: name: `1984` is not valid here",
        "en/list__prompt.md:5: category: There is no category `devise__tech`. Did you mean `device__tech`",
        "en/tech__torn.md:3: This is not valid YAML",
        "fr/tech__lens.md:1: The file has no front matter",
        "6 errors",
    ]);
}

#[test]
fn icons_are_not_looked_for_outside_an_archive() {
    let site = repository();
    std::fs::rename(site.path("repo/app/public"), site.path("public")).unwrap();
    let tar = ["-czf", "part.tgz", "-C", "repo/app/content", "dtpr.v1"];
    assert!(site.program("tar").args(tar).status().unwrap().success());
    site.fails(&["check", "part.tgz"]).says(&["icons of this vocabulary are missing", "1 error"]);
}

#[test]
fn search_keeps_to_the_other_type_unless_asked() {
    let site = repository();
    site.ok(&["import", "repo"]);
    site.ok(&["search", "lens"]).says(&["1 result in device@"]);
    site.import(&Fixture::numbered("t@2026-01-01", 2, "lens"));
    site.ok(&["search", "lens"]).says(&["2 results in t@", "--version device@latest"]);
}
