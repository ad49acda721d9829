//! The public list: search, filters, counts and walks.

use std::collections::BTreeSet;

use super::town::*;
use crate::support::*;

const TITLES: [&str; 6] =
    ["Äpfel gate", "zebra gate", "Bus lane", "Bus lane", "École door", "apple door"];
const ORGANIZATIONS: [&str; 3] = ["Parks, North", "Police", "Roads"];
const ELEMENTS: [&str; 3] = ["camera", "microphone", "wayfinding"];

fn random(id: &str, rng: &mut fastrand::Rng) -> Value {
    let mut made = disclosure(id, TITLES[rng.usize(..TITLES.len())]);
    made["created_at"] = format!("2026-09-0{}T10:00:00Z", rng.u8(1..4)).into();
    made["status"] = ["in_use", "in_use", "in_use", "planned"][rng.usize(..4)].into();
    made["elements"][1]["variables"][0]["value"] =
        en(ORGANIZATIONS[rng.usize(..3).min(rng.usize(..3))]);
    let placed = ELEMENTS.iter().filter(|_| rng.bool()).map(|it| json!({"element_id": it}));
    made["elements"].as_array_mut().unwrap().extend(placed);
    made
}

fn filled_town(count: usize, rng: &mut fastrand::Rng) -> (Town, Vec<Value>) {
    let town = Town::new();
    let all: Vec<_> = (0..count).map(|at| random(&format!("d{at:03}"), rng)).collect();
    all.iter()
        .enumerate()
        .for_each(|(at, it)| town.site.write(&format!("in/{at:03}.json"), it.to_string()));
    town.site.register(0, &["import", "in", "--publish"]).says(&[&format!("{count} published")]);
    (town, all)
}

#[test]
fn a_walk_yields_each_match_once_in_order_and_the_counts_are_true() {
    let mut rng = fastrand::Rng::with_seed(26);
    let (town, all) = filled_town(210, &mut rng);
    let has = |it: &Value, element: &str| {
        it["elements"].as_array().unwrap().iter().any(|it| it["element_id"] == element)
    };
    let title = |it: &Value| it["title"][0]["value"].as_str().unwrap().to_owned();
    for _ in 0..60 {
        let (mut query, mut expected) =
            (format!("limit={}&facets=element_id", [7, 30, 200][rng.usize(..3)]), all.clone());
        let mut narrow = |part: String, keeps: &dyn Fn(&Value) -> bool, rng: &mut fastrand::Rng| {
            if rng.u8(..3) == 0 {
                query += &part;
                expected.retain(keeps);
            }
        };
        let (organization, element) = (ORGANIZATIONS[rng.usize(..3)], ELEMENTS[rng.usize(..3)]);
        narrow(
            format!("&organization={}", escape(organization)),
            &|it| it["elements"][1]["variables"][0]["value"] == en(organization),
            &mut rng,
        );
        narrow(format!("&element_id={element}"), &|it| has(it, element), &mut rng);
        narrow(
            "&element_id%5Bin%5D=camera,microphone".into(),
            &|it| has(it, "camera") || has(it, "microphone"),
            &mut rng,
        );
        narrow("&status=planned".into(), &|it| it["status"] == "planned", &mut rng);
        narrow("&query=gates".into(), &|it| title(it).contains("gate"), &mut rng);
        let sort = ["", "title", "-title", "updated_at", "-updated_at"][rng.usize(..5)];
        let alphabet = ["Äpfel gate", "apple door", "Bus lane", "École door", "zebra gate"];
        if sort.ends_with("updated_at") {
            expected.sort_by_key(|it| it["created_at"].to_string())
        } else {
            expected.sort_by_key(|it| alphabet.iter().position(|known| *known == title(it)))
        }
        if sort.starts_with('-') {
            expected.reverse();
        }
        let path = format!("{API}/disclosures?{query}&sort={sort}");
        let pages = town.server.walk(&path);
        let back = town.server.follow(&path, pages.last().unwrap().clone(), "prev_cursor");
        let mut found: Vec<_> = pages.iter().flat_map(listed).collect();
        assert_eq!(found, back.iter().rev().flat_map(listed).collect::<Vec<_>>(), "{path}");
        let mut ids: Vec<_> = expected.iter().map(|it| it["id"].as_str().unwrap()).collect();
        if sort.is_empty() && query.contains("query") {
            found.sort();
            ids.sort();
        }
        assert_eq!(found, ids, "{path}");
        let (meta, cameras) =
            (&pages[0]["meta"], expected.iter().filter(|it| has(it, "camera")).count() as u64);
        assert_eq!(
            (&meta["total"], meta["facets"]["element_id"]["camera"].as_u64().unwrap_or(0)),
            (&json!(ids.len()), cameras),
            "{path}"
        );
    }
    assert_eq!(
        town.server.json("/api/register/export.json")["disclosures"].as_array().unwrap().len(),
        all.len()
    );
}

#[test]
fn a_walk_keeps_its_place_while_others_change_or_is_refused() {
    let mut rng = fastrand::Rng::with_seed(7);
    let (town, _) = filled_town(40, &mut rng);
    for query in ["sort=title", "sort=-updated_at", "sort=updated_at", "query=library&sort=title"] {
        let (mut page, mut seen, mut changed) =
            (town.list(&format!("{query}&limit=6")), Vec::new(), BTreeSet::new());
        let at_start = listed(&town.list(&format!("{query}&limit=200")));
        loop {
            seen.extend(listed(&page));
            let Some(cursor) = page["meta"]["next_cursor"].as_str() else { break };
            let id = format!("d{:03}", rng.usize(..50));
            town.publish(&random(&id, &mut rng));
            changed.insert(id);
            page = town.list(&format!("{query}&limit=6&cursor={cursor}"));
        }
        let unchanged = |ids: &[String]| {
            ids.iter().filter(|it| !changed.contains(*it)).cloned().collect::<Vec<_>>()
        };
        assert_eq!(unchanged(&seen), unchanged(&at_start), "{query}");
    }
    let cursor =
        town.list("query=gate&limit=2")["meta"]["next_cursor"].as_str().unwrap().to_owned();
    let next =
        |query: &str| town.server.get(&format!("{API}/disclosures?query={query}&cursor={cursor}"));
    assert_eq!((next("gate").status, next("door").status), (200, 400));
    town.publish(&disclosure("new", "Gate"));
    assert!(next("gate").refused(400, "bad_request").contains("cursor"));
    assert_eq!(
        town.server.get(&format!("/register/?query=gate&cursor={cursor}")).header("location"),
        "?query=gate&restarted=true"
    );
}

#[test]
fn search_covers_what_a_resident_would_type() {
    let town = Town::new();
    let mut mill = disclosure("mill", "Traffic watch");
    mill["places"] = json!([{"name": "Mill Street"}]);
    mill["elements"].as_array_mut().unwrap().push(json!({"element_id": "camera"}));
    let mut square = disclosure("square", "Footfall");
    square["title"]
        .as_array_mut()
        .unwrap()
        .push(json!({"locale": "fr", "value": "Fréquentation des marchés"}));
    square["description"] = en("Counts the traffic on Mill Street.");
    [mill, square].iter().for_each(|it| drop(town.publish(it)));
    for (query, ids) in [
        ("CCTV Mill Street", &["mill"][..]),
        ("camera on Mill St", &["mill"]),
        ("traffic", &["mill", "square"]),
        ("library service cameras", &["mill"]),
        ("marche", &["square"]),
        ("footf", &["square"]),
        ("\" OR title:* NEAR(", &[]),
        ("***", &[]),
    ] {
        assert_eq!(listed(&town.list(&format!("query={}", escape(query)))), ids, "{query}");
    }
    let projected = town.list("fields=title,revision&locales=fr&locale=fr&limit=1");
    assert_eq!(
        projected["disclosures"],
        json!([{"id": "square", "title": [{"locale": "fr", "value": "Fréquentation des marchés"}], "revision": 1}])
    );
    for query in [
        "status=closed",
        "sort=id",
        "limit=0",
        "facets=title",
        "status%5Bne%5D=retired",
        "cursor=x",
    ] {
        town.server.get(&format!("{API}/disclosures?{query}")).refused(400, "bad_request");
    }
}
