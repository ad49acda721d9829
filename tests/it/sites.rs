//! A published site over the years: its addresses, its notices, and its labels.

use std::collections::BTreeSet;

use crate::datachains::disclosure;
use crate::signs::hexagons;
use crate::support::*;

const BASE_URL: &str = "https://example.org/r/";
const WITHDRAWN: &str = "<meta name=\"robots\"";

fn write(site: &Site, id: &str, locale: &str, title: &str) -> String {
    let mut document = disclosure();
    (document["id"], document["title"]) = (json!(id), json!([{"locale": locale, "value": title}]));
    site.write(&format!("all/{id}.json"), document.to_string());
    format!("all/{id}.json")
}

/// The site's files, once each link among them has been followed.
fn addresses(site: &Site) -> BTreeSet<String> {
    let names: BTreeSet<_> =
        site.names_in("site").into_iter().filter(|it| !it.starts_with('.')).collect();
    for name in &names {
        let html = site.read_text(&format!("site/{name}"));
        for link in html.split("<a href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
            assert!(link.contains(':') || names.contains(link), "{name} links to {link}");
        }
    }
    names
}

#[test]
fn no_sequence_of_runs_kills_an_address_or_leaves_a_page_stale() {
    let site = Site::with_sample();
    let (mut rng, mut known) = (fastrand::Rng::with_seed(25), BTreeSet::new());
    let (ids, locales) = (["annex", "pier", "_trial", "zoo"], ["en", "fr", "es", "vi"]);
    for round in 0..30 {
        let mut chosen = ids.to_vec();
        rng.shuffle(&mut chosen);
        chosen.truncate(rng.usize(1..=ids.len()));
        let title = format!("Round{round}x");
        let files: Vec<_> =
            chosen.iter().map(|id| write(&site, id, locales[rng.usize(..4)], &title)).collect();
        let mut command = vec!["render", "--out", "site"];
        command.extend(files.iter().map(String::as_str));
        (0..rng.u8(..3)).for_each(|_| command.extend(["--locale", locales[rng.usize(..4)]]));
        if rng.u8(..3) == 0 {
            command.extend(["--base-url", BASE_URL]);
        }
        if rng.u8(..3) == 0 {
            let _ = std::fs::remove_file(site.path("site/.register-pages"));
        }
        let run = site.ok(&command);
        let now = addresses(&site);
        assert!(now.is_superset(&known), "{command:?} lost some of {known:?}");
        for name in now.iter().filter(|name| !name.starts_with("index.")) {
            let (id, content) =
                (name.split('.').next().unwrap(), site.read_text(&format!("site/{name}")));
            if chosen.contains(&id) {
                assert!(content.contains(&title), "{name} is stale after {command:?}");
                assert!(
                    name.ends_with(".html")
                        || hexagons(&content)[3]
                            .1
                            .replace(' ', "")
                            .ends_with(&format!("/{id}.html"))
                );
            } else {
                assert!(run.said.contains(&format!("withdrawn: {id}\n")), "{}", run.said);
                assert!(name.ends_with(".svg") || content.contains(WITHDRAWN), "{name}");
            }
        }
        known = now;
    }
    assert!(known.contains("pier.svg") && site.path("site/.nojekyll").exists());
}

#[test]
fn a_site_of_an_earlier_version_keeps_every_address_with_or_without_its_list() {
    for has_list in [true, false] {
        let site = Site::with_sample();
        let packed = std::fs::File::open(in_project("tests/formats/2-site.tar.gz")).unwrap();
        tar::Archive::new(flate2::read::GzDecoder::new(packed)).unpack(site.path("")).unwrap();
        if !has_list {
            std::fs::remove_file(site.path("site/.register-pages")).unwrap();
        }
        let before = addresses(&site);
        write(&site, "pier", "fr", "Jetée");
        site.ok(&["render", "all", "--out", "site"])
            .says(&["changed: pier.html", "withdrawn: annex"]);
        assert!(addresses(&site).is_superset(&before));
        for file in ["pier.html", "pier.es.html", "pier.svg", "index.es.html"] {
            assert!(site.read_text(&format!("site/{file}")).contains("Jetée"), "{file}");
        }
        assert!(site.read_text("site/annex.es.html").contains("ha sido retirada"));
    }
}

#[test]
fn render_says_what_it_changed_and_only_prune_deletes() {
    let site = Site::with_sample();
    ["dock", "market"].iter().for_each(|id| drop(write(&site, id, "en", id)));
    let render = ["render", "all", "--out", "site", "--base-url", BASE_URL];
    site.ok(&render);
    site.write("site/own.html", site.ok(&["render", "all/dock.json"]).said);
    site.ok(&render).says(&["Wrote 0 files"]);
    write(&site, "school", "en", "School");
    site.edit("all/dock.json", "\"id\":\"dock\"", "\"id\":\"dock\",\"status\":\"retired\"");
    let said = site
        .ok(&render)
        .says(&["added: school.html", "changed: dock.html (its date is the same"])
        .said;
    assert!(!said.contains("market.html"), "{said}");
    assert!(
        site.read_text("site/dock.html")
            .contains("<header><p class=\"status\">This system is no longer in use.")
    );
    std::fs::remove_file(site.path("all/market.json")).unwrap();
    site.ok(&[&render[..], &["--prune"]].concat())
        .says(&["deleted: market.html", "deleted: market.svg"]);
    assert!(
        !addresses(&site).iter().any(|it| it.starts_with("market"))
            && site.path("site/own.html").exists()
    );
}

#[test]
fn an_edition_can_correct_a_label_and_add_a_language() {
    let site = Site::with_sample();
    site.write("town/edition.yaml", "name: town\nextends: demo\n");
    for (locale, label) in [("fr", "Qui est reconnu ?"), ("ar", "هل يمكن؟")] {
        let row = format!("page_labels.identifiable,Can people be identified?,{label}");
        site.write(
            &format!("town/translations/{locale}.csv"),
            format!("key,source,translation\n{row}\n"),
        );
    }
    site.ok(&["import", "town"]);
    site.ok(&["translate", "town@latest", "--locale", "fr", "--out", "fr.csv"]);
    let sheet = site.read_text("fr.csv");
    assert!(
        sheet.contains("Qui est reconnu")
            && sheet.contains("\"page_labels.overview\",\"At a glance\",\"En bref\"")
    );

    let server = site.serve(&[]);
    let root = "/api/v2/schemas/town@latest";
    let datachain_type = server.json(&format!("{root}/datachain-type"))["datachain_type"].take();
    assert_eq!(datachain_type["page_labels"].as_object().unwrap().len(), 1);
    assert_eq!(datachain_type["locales"].as_array().unwrap().len(), 4);
    let resolved = server.post(&format!("{root}/resolve"), &disclosure()).json();
    let page = server.post(&format!("{root}/render?locale=fr&languages=fr,ar"), &resolved).body;
    assert!(
        ["Qui est reconnu", "En bref", ">العربية<"].iter().all(|it| page.contains(it)),
        "{page}"
    );
    let sign = server.post(&format!("{root}/sign?locale=ar&url={BASE_URL}"), &resolved).body;
    assert!(hexagons(&sign)[2].1.starts_with("هل يمكن؟"));
}

#[test]
fn a_package_has_linked_pages_the_sign_and_the_file_as_it_was_sent() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let source = std::fs::read_to_string(in_project("examples/door-counter.yaml")).unwrap();
    let url = format!("{}/api/v2/schemas/demo@stable/package?url={BASE_URL}", server.url());
    let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
    let bytes = agent.post(url).send(&source).unwrap().body_mut().read_to_vec().unwrap();
    zip::ZipArchive::new(std::io::Cursor::new(&bytes)).unwrap().extract(site.path("site")).unwrap();
    std::fs::rename(site.path("site/source"), site.path("source")).unwrap();
    let names =
        ["en.html", "es.html", "html", "svg"].map(|it| format!("library-door-counter.{it}"));
    assert_eq!(addresses(&site), names.into());
    assert!(site.read_text("site/library-door-counter.html").contains(">Español<"));
    assert_eq!(site.read_text("source/library-door-counter.yaml"), source);
    let read = agent.post(format!("{}/api/v2/datachains/read", server.url())).send(&bytes[..]);
    let read: Value = serde_json::from_reader(read.unwrap().body_mut().as_reader()).unwrap();
    assert_eq!((&read["text"], &read["sign_url"]), (&json!(source), &json!(BASE_URL)));
}
