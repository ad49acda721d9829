//! Cursors, and the parameters of the four styles.

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};

use crate::support::*;

const LIST: &str = "/api/v2/schemas/t@2026-01-01-beta/elements";

fn fixture() -> Fixture {
    Fixture::numbered("t@2026-01-01-beta", 30, "Sensor").in_locales(&["en", "fr"])
}

fn next_cursor(server: &Server, query: &str) -> String {
    server.json(&format!("{LIST}?limit=4&{query}"))["meta"]["next_cursor"].as_str().unwrap().into()
}

#[test]
fn a_walk_survives_restarts_other_imports_and_other_servers() {
    let (site, twin) = (Site::with(&fixture()), Site::with_sample());
    twin.import(&fixture());
    for (round, query) in ["", "query=sensor+3", "sort=-title"].into_iter().enumerate() {
        let whole = ids(&site.serve(&[]).json(&format!("{LIST}?{query}")));
        let (mut found, mut cursor) = (Vec::new(), Some(String::new()));
        while let Some(at) = cursor {
            let server = if found.len() % 2 == 0 { site.serve(&[]) } else { twin.serve(&[]) };
            let page = server.json(&format!(
                "{LIST}?{query}&limit={}&fields=shape&cursor={at}",
                7 + 2 * found.len()
            ));
            found.extend(ids(&page));
            cursor = page["meta"]["next_cursor"].as_str().map(Into::into);
            site.import(&Fixture::numbered("t@2025-01-01-beta", round + found.len(), "Sensor 3"));
        }
        assert_eq!((found.len(), found), (30, whole));
    }
}

#[test]
fn a_cursor_is_refused_with_anything_but_its_own_list() {
    let site = Site::with(&fixture());
    let server = site.serve(&[]);
    let refuses = |query: &str, cursor: &str| {
        let said = server
            .get(&format!("{LIST}?{query}&cursor={}", escape(cursor)))
            .refused(400, "bad_request");
        assert!(
            said.starts_with("Invalid pagination cursor.") && said.contains("Start again"),
            "{said}"
        );
    };
    let lists = [
        "",
        "category_id=a",
        "id[ne]=x",
        "id[ne]=y",
        "sort=title",
        "sort=-title",
        "sort=title&locale=fr",
        "query=sensor",
        "query=number",
    ];
    for own in lists {
        let cursor = next_cursor(&server, own);
        lists.iter().filter(|other| **other != own).for_each(|other| refuses(other, &cursor));
    }
    let cursor = next_cursor(&server, "");
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(&cursor).unwrap();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1;
        refuses("", &BASE64_URL_SAFE_NO_PAD.encode(changed));
    }
    refuses("", &cursor[..cursor.len() - 2]);
    site.import(&Fixture::numbered("t@2026-01-01-beta", 31, "Sensor"));
    refuses("", &cursor);
}

#[test]
fn the_public_servers_cursors_work_in_natural_order_only() {
    let site = Site::with(&fixture());
    let server = site.serve(&[]);
    let foreign = |offset: u64| {
        format!(
            "{LIST}?limit=2&cursor={}",
            escape(&BASE64_STANDARD.encode(format!(r#"{{"offset":{offset}}}"#)))
        )
    };
    let page = server.json(&foreign(2));
    assert_eq!(
        (ids(&page), &page["meta"]["next_cursor"]),
        (vec!["e2".into(), "e3".into()], &json!(next_cursor(&server, "")))
    );
    assert_eq!(ids(&server.json(&(foreign(28) + "&category_id=a"))), ["e28", "e29"]);
    assert_eq!(server.json(&foreign(u64::MAX))["meta"]["returned"], 0);
    server.get(&(foreign(2) + "&query=sensor")).refused(400, "bad_request");
    server.get(&(foreign(2) + "&sort=id")).refused(400, "bad_request");
}

#[test]
fn each_bad_parameter_is_named_with_what_is_allowed() {
    let site = Site::with(&fixture());
    let server = site.serve(&[]);
    let (after, offset, pages) = (
        "/api/list/t@latest/elements:list",
        "/api/offset/t@latest/elements",
        "/api/pages/t@latest/elements",
    );
    let many_filters: String = (0..33).map(|n| format!("id[ne]={n}&")).collect();
    for (path, query, name, allowed) in [
        (LIST, "limit=201", "limit", "1 to 200"),
        (LIST, "limit=1.5", "limit", "integer"),
        (LIST, "sort=description", "sort", "position, title"),
        (LIST, "colour[eq]=red", "colour[eq]", "symbol_id"),
        (LIST, "id%5Bnear%5D=a", "id[near]", "gte"),
        (LIST, "position[like]=1", "position[like]", "lte"),
        (LIST, "position[in]=1,x", "position[in]", "integer"),
        (LIST, "facets=title", "facets", "shape"),
        (LIST, "highlight=perhaps", "highlight", "true or false"),
        (LIST, &many_filters, "filters", "32"),
        (LIST, &format!("id[in]={}", "a,".repeat(201)), "id[in]", "200"),
        (LIST, &format!("query={}", "a".repeat(513)), "query", "512"),
        (after, &format!("q={}", "a+".repeat(65)), "q", "64"),
        (after, "limit=101", "limit", "1 to 100"),
        (after, "after=e1&id[ne]=e1", "after", "in this list"),
        (offset, "offset=-1", "offset", "from 0"),
        (offset, "limit=0", "limit", "1 to 100"),
        (offset, "sort=id", "sort", "fixed"),
        (pages, "page.number=0", "page.number", "from 1"),
        (pages, "page.size=101", "page.size", "1 to 100"),
        (pages, "startIndex=x", "startIndex", "from 1"),
        (pages, "count=5&page.size=5", "count", "page.number and page.size"),
        (pages, "page.cursor=&page.number=2", "page.cursor", "startIndex and count"),
    ] {
        let reply = server.get(&format!("{path}?{query}"));
        if path == offset {
            let body = reply.json();
            assert_eq!(
                (reply.status, &body["success"], &body["error"]["code"]),
                (400, &json!(false), &json!("VALIDATION_ERROR"))
            );
        } else {
            reply.refused(400, "bad_request");
        }
        assert!(
            reply.body.contains(name) && reply.body.contains(allowed),
            "{query}: {}",
            reply.body
        );
    }
    assert_eq!(server.get(&format!("{offset}/nothing")).json()["error"]["code"], "NOT_FOUND");
}

#[test]
fn each_style_has_its_defaults_and_an_empty_page_past_the_end() {
    let site = Site::with(&fixture());
    let server = site.serve(&[]);
    for (path, size) in [
        ("list/t@latest/elements:list", 15),
        ("offset/t@latest/elements", 25),
        ("pages/t@latest/elements", 10),
    ] {
        let page = server.json(&format!("/api/{path}"));
        assert_eq!((ids(&page).len(), &page["data"][0]["shape"]), (size, &json!("circle")));
    }
    let past =
        server.json("/api/pages/t@latest/elements?page.number=9007199254740991&page.size=100");
    assert_eq!((&past["data"], &past["pagination"]["out_of_range"]), (&json!([]), &json!(true)));
    assert_eq!(server.json("/api/offset/t@latest/elements?offset=30")["data"], json!([]));
    assert_eq!(
        server.json("/api/list/t@latest/elements:list?after=e29&limit=4")["meta"]["prev"],
        "e25"
    );
    assert_eq!(
        server.json("/api/offset/t@latest/elements/e1?fields=id"),
        json!({"success": true, "data": {"id": "e1"}, "meta": {}})
    );
}

#[test]
fn titles_sort_by_their_locales_alphabet_and_filters_stay_text() {
    let long = "long ".repeat(400);
    let titles = [
        "Zon",
        "Äpple",
        "camera data",
        "50% off",
        "x' OR '1'='1",
        &(long.clone() + "a"),
        &(long + "b"),
    ];
    let elements =
        titles.iter().enumerate().map(|(n, title)| element(&format!("e{n}"), title, "d"));
    let site = Site::with(
        &Fixture::new("t@2026-01-01-beta", elements.collect()).in_locales(&["en", "sv"]),
    );
    let server = site.serve(&[]);
    let found = |query: &str| {
        server.walk(&format!("{LIST}?limit=1&{query}")).iter().flat_map(ids).collect::<Vec<_>>()
    };
    assert_eq!(found("sort=title&id[lt]=e2"), ["e1", "e0"]);
    assert_eq!(found("sort=title&id[lt]=e2&locale=sv-SE"), ["e0", "e1"]);
    assert_eq!(found("sort=title").len(), titles.len());
    assert_eq!(found("title[like]=%camera%data%"), ["e2"]);
    assert_eq!(found("title[like]=a%CC%88P%"), ["e1"]);
    assert_eq!(found(&format!("title[eq]={}", escape(titles[4]))), ["e4"]);
    assert_eq!(found(&format!("title[eq]={}", escape(titles[6]))), ["e6"]);
}

#[test]
fn a_filter_is_applied_or_refused_however_a_library_spells_it() {
    let site = Site::with(&fixture());
    let server = site.serve(&[]);
    for query in [
        "id[in]=e1&id[in]=e2",
        "id%5Bin%5D=e2,none&id%5Bin%5D=e1",
        "id[in][]=e1&id[in][]=e2&id[in][]=e3,e4",
        "id[in][0]=e1&id[in][1]=e2",
        "id=e1&id=e2",
        "position[in]=1&position[in]=2&category_id=none&category_id=a&shape=circle",
    ] {
        let pages = server.walk(&format!("{LIST}?limit=1&{query}"));
        assert_eq!(pages.iter().flat_map(ids).collect::<Vec<_>>(), ["e1", "e2"], "{query}");
    }
    for query in
        ["like=e1", "in=e1", "id__in=e1", "id.eq=e1", "filter=x", "filter[id]=e1", "id[]=e1"]
    {
        server.get(&format!("{LIST}?{query}")).refused(400, "bad_request");
    }
}

#[test]
fn a_list_of_thousands_is_the_same_by_cursor_and_by_number_with_any_cache() {
    let words = |n: usize| ["plain", "plain rare", "plain rare rare"][n % 7 / 3];
    let elements = (0..1300).map(|n| element(&format!("e{n}"), "Sensor", words(n)));
    let site = Site::with(&Fixture::new("t@2026-01-01-beta", elements.collect()));
    let named = |n: usize| format!("e{n}");
    let mut ranked: Vec<_> = (0..1300).filter(|n| n % 7 >= 3).collect();
    ranked.sort_by_key(|n| n % 7 < 6);
    let mut by_id: Vec<_> = (0..1300).map(named).collect();
    by_id.sort_by(|a, b| b.cmp(a));
    for megabytes in ["0", "64"] {
        let server = site.serve(&["--cache-mb", megabytes]);
        let walk = |query| -> Vec<_> {
            server
                .walk(&format!("{LIST}?limit=200&fields=id&{query}"))
                .iter()
                .flat_map(ids)
                .collect()
        };
        assert_eq!(walk("query=rare"), ranked.iter().copied().map(named).collect::<Vec<_>>());
        assert_eq!(walk("sort=-id"), by_id);
        let late =
            server.json("/api/pages/t@latest/elements?sort=-id&page.size=100&page.number=13");
        assert_eq!(ids(&late), by_id[1200..]);
    }
}
