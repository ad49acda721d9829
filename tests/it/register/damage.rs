//! A damaged register is noticed, replaces nothing, and gives up all that is sound in it.

use super::town::*;
use crate::support::*;

const DAMAGE_FIRST_REVISION: &str = "DROP TRIGGER revisions_never_change;
    UPDATE revisions SET datachain = replace(datachain, 'First', 'Frost')";

fn town_with_history() -> Town {
    let town = Town::new();
    town.set(json!({"base_url": BASE_URL}));
    for (id, title) in [("gate", "First"), ("gate", "Second"), ("gate", "Third"), ("bins", "Bins")]
    {
        town.publish(&disclosure(id, title));
    }
    town.save(&json!({"id": "half", "title": "Lantern"}));
    town
}

#[test]
fn neither_backup_nor_restore_replaces_a_good_file_with_a_damaged_one() {
    let Town { site, server, .. } = town_with_history();
    drop(server);
    site.register(0, &["backup", "good.db"]);
    let good = site.read("good.db");
    let mut zeroed = good.clone();
    zeroed[good.len() / 2..].fill(0);
    let mut altered = good.clone();
    let title = memchr::memmem::rfind(&good, b"\"title\":\"Lantern").unwrap();
    altered[title + 10] = b'o';

    for damaged in [zeroed, altered, good[..good.len() - 4096].to_vec()] {
        site.write("damaged.db", damaged);
        site.register(1, &["restore", "damaged.db", "--force"]).says(&["damaged"]);
        site.register(0, &["verify"]);
        site.fails(&["register", "backup", "good.db", "--force", "--register", "damaged.db"]);
        assert!(site.read("good.db") == good);
    }
}

#[test]
fn verify_finds_a_draft_with_one_altered_letter_and_saving_it_again_mends_it() {
    let town = town_with_history();
    let alter = "UPDATE drafts SET datachain = replace(datachain, 'Lantern', 'Lontern')";
    town.site.open_register().execute_batch(alter).unwrap();
    town.site.register(1, &["verify"]).says(&["The draft `half` is damaged"]);
    town.site.register(1, &["export", "--out", "out"]).says(&["The draft `half` is damaged"]);
    assert!(town.site.read_text("out/drafts/half.damaged").contains("Lontern"));
    town.site.register(1, &["import", "out/drafts", "--force"]);

    let etag = town.read("/drafts/half")["etag"].take();
    town.ok("PUT", "/drafts/half", etag.as_str().unwrap(), &json!({"title": "Lantern"}));
    town.site.register(0, &["verify"]);
}

#[test]
fn a_damaged_draft_is_not_published() {
    let town = Town::new();
    let etag = town.save(&disclosure("gate", "Gate"));
    let alter = "UPDATE drafts SET datachain = replace(datachain, 'Gate', 'Hate')";
    town.site.open_register().execute_batch(alter).unwrap();
    let refusal = town.call("POST", "/drafts/gate/publish", &etag, &Value::Null);
    assert!(refusal.refused(409, "conflict").contains("is damaged"));
}

#[test]
fn one_damaged_revision_stops_neither_export_nor_render() {
    let town = town_with_history();
    town.site.open_register().execute_batch(DAMAGE_FIRST_REVISION).unwrap();

    town.site
        .register(1, &["export", "--out", "out"])
        .says(&["revision 1 of `gate`", "1 draft and 3 revisions"]);
    assert_eq!(town.site.names_in("out/earlier"), ["gate.2.json"]);
    assert_eq!(town.site.names_in("out/published"), ["bins.json", "gate.json"]);

    town.site.register(1, &["render", "--out", "site"]).says(&["revision 1 of `gate`"]);
    assert!(town.site.read_text("site/bins.html").contains("<h1>Bins"));
    let page = town.site.read_text("site/gate.html");
    assert!(page.contains("<h1>Third") && !page.contains("Frost"));
    assert_eq!(town.page("gate.html"), page);
    assert_eq!(town.publish(&disclosure("gate", "Fourth"))["revision"], 4);
}

#[test]
fn a_static_page_stays_when_its_latest_revision_is_damaged() {
    let town = town_with_history();
    town.site.register(0, &["render", "--out", "site"]);
    let before = town.site.read("site/gate.html");
    town.site
        .open_register()
        .execute_batch(&DAMAGE_FIRST_REVISION.replace("First", "Third"))
        .unwrap();
    town.site.register(1, &["render", "--out", "site"]).says(&["revision 3 of `gate`"]);
    assert!(town.site.read("site/gate.html") == before && town.site.path("site/gate.svg").exists());
}
