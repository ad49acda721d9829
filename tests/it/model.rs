//! The list engine against a plain in-memory model, over random catalogs and requests.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use fastrand::Rng;

use crate::support::*;

/// In alphabetical order for English and French, which byte order is not.
const TITLES: [&str; 8] = ["a_b", "apple", "Apple", "axb", "Écologie", "Entrée", "ouest", "Zone"];
/// In order too, and so unlike each other that no word matches another.
const WORDS: [&str; 4] = ["bridge", "Garden", "harbour", "Tunnel"];
const FIELDS: [&str; 7] =
    ["id", "category_id", "symbol_id", "shape", "position", "title", "description"];
const OPERATORS: [&str; 8] = ["eq", "ne", "gt", "gte", "lt", "lte", "in", "like"];

struct Row {
    id: String,
    category: &'static str,
    symbol: &'static str,
    position: usize,
    /// English, and perhaps French.
    title: (&'static str, Option<&'static str>),
    description: (&'static str, Option<&'static str>),
}

impl Row {
    fn value(&self, field: &str, locale: &str) -> String {
        let localized =
            |(en, fr): (&str, Option<&str>)| fr.filter(|_| locale == "fr").unwrap_or(en).into();
        match field {
            "id" => self.id.clone(),
            "category_id" => self.category.into(),
            "symbol_id" => self.symbol.into(),
            "shape" => if self.category == "a" { "circle" } else { "hexagon" }.into(),
            "position" => self.position.to_string(),
            "title" => localized(self.title),
            _ => localized(self.description),
        }
    }

    fn json(&self) -> Value {
        let texts = |(en, fr): (&str, Option<&str>)| -> Value {
            let entries =
                [("en", Some(en)), ("fr", fr)].into_iter().filter(|(_, value)| value.is_some());
            entries.map(|(locale, value)| json!({"locale": locale, "value": value})).collect()
        };
        json!({"id": self.id, "category_id": self.category, "symbol_id": self.symbol, "title": texts(self.title), "description": texts(self.description)})
    }
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn compare(field: &str, a: &str, b: &str) -> Ordering {
    let place = |list: &[&str], text: &str| list.iter().position(|item| *item == text);
    match field {
        "position" => a.parse::<usize>().unwrap().cmp(&b.parse().unwrap()),
        "title" => place(&TITLES, a).cmp(&place(&TITLES, b)),
        "description" => place(&WORDS, a).cmp(&place(&WORDS, b)),
        _ => a.cmp(b),
    }
}

fn is_like(pattern: &[char], text: &[char]) -> bool {
    match pattern.split_first() {
        None => text.is_empty(),
        Some(('%', rest)) => (0..=text.len()).any(|skipped| is_like(rest, &text[skipped..])),
        Some((c, rest)) => text.first() == Some(c) && is_like(rest, &text[1..]),
    }
}

struct Request {
    locale: &'static str,
    filters: Vec<(&'static str, &'static str, String)>,
    sort: Vec<(&'static str, bool)>,
    search: Vec<&'static str>,
    size: usize,
}

impl Request {
    fn random(rng: &mut Rng, rows: &[Row]) -> Self {
        let locale = pick(rng, &["en", "fr"]);
        let filters = (0..pick(rng, &[0, 0, 1, 1, 2])).map(|_| {
            let field = pick(rng, &FIELDS);
            let operator = pick(rng, &OPERATORS[..if field == "position" { 7 } else { 8 }]);
            let mut some = || rows[rng.usize(..rows.len())].value(field, locale);
            let value = match operator {
                "in" => [some(), some(), some()].join(","),
                "like" => some()
                    .to_uppercase()
                    .chars()
                    .map(|c| if rng.bool() { '%' } else { c })
                    .collect(),
                _ => some(),
            };
            (field, operator, value)
        });
        Self {
            locale,
            filters: filters.collect(),
            sort: (0..rng.usize(..4)).map(|_| (pick(rng, &FIELDS[..6]), rng.bool())).collect(),
            search: (0..pick(rng, &[0, 0, 1, 2])).map(|_| pick(rng, &WORDS)).collect(),
            size: pick(rng, &[1, 2, 3, 7, 20]),
        }
    }

    fn query(&self, search_name: &str) -> String {
        let filters = self
            .filters
            .iter()
            .map(|(field, operator, value)| format!("&{field}[{operator}]={}", escape(value)));
        let sort: Vec<_> = self
            .sort
            .iter()
            .map(|(field, falls)| format!("{}{field}", if *falls { "-" } else { "" }))
            .collect();
        let (locale, sort, search) = (self.locale, sort.join(","), self.search.join("+"));
        format!(
            "fields=id&locale={locale}&sort={sort}&{search_name}={search}{}",
            filters.collect::<String>()
        )
    }

    /// Text that is not translated is searched in English.
    fn searched(&self, row: &Row) -> &'static str {
        row.description.1.filter(|_| self.locale == "fr").unwrap_or(row.description.0)
    }

    fn passes(&self, row: &Row) -> bool {
        let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
        (self.search.is_empty() || self.search.contains(&self.searched(row)))
            && self.filters.iter().all(|(field, operator, wanted)| {
                let value = row.value(field, self.locale);
                match *operator {
                    "in" => wanted.split(',').any(|one| one == value),
                    "like" => is_like(&letters(wanted), &letters(&value)),
                    "eq" => value == *wanted,
                    "ne" => value != *wanted,
                    "gt" => compare(field, &value, wanted).is_gt(),
                    "gte" => compare(field, &value, wanted).is_ge(),
                    "lt" => compare(field, &value, wanted).is_lt(),
                    _ => compare(field, &value, wanted).is_le(),
                }
            })
    }

    /// Each description is one word, so BM25 comes down to the rarer word first.
    fn expected<'a>(&self, rows: &'a [Row]) -> Vec<&'a Row> {
        let mut list: Vec<_> = rows.iter().filter(|row| self.passes(row)).collect();
        if self.sort.is_empty() && !self.search.is_empty() {
            list.sort_by_key(|row| {
                rows.iter().filter(|other| self.searched(other) == self.searched(row)).count()
            });
        }
        for (field, falls) in self.sort.iter().rev() {
            list.sort_by(|a, b| {
                let order =
                    compare(field, &a.value(field, self.locale), &b.value(field, self.locale));
                if *falls { order.reverse() } else { order }
            });
        }
        list
    }
}

fn random_rows(rng: &mut Rng) -> Vec<Row> {
    let titles = &TITLES[..rng.usize(1..=TITLES.len())];
    let row = |position| Row {
        id: format!("{}{position}", pick(rng, &["a", "B", "z_"])),
        category: pick(rng, &["a", "a", "b", "c"]),
        symbol: pick(rng, &["dot", "ring"]),
        position,
        title: (pick(rng, titles), Some(pick(rng, titles)).filter(|_| rng.u8(..4) > 0)),
        description: (pick(rng, &WORDS), Some(pick(rng, &WORDS)).filter(|_| rng.u8(..4) > 0)),
    };
    (0..40).map(row).collect::<Vec<_>>().into_iter().take(rng.usize(1..=40)).collect()
}

fn check_v2(server: &Server, request: &Request, expected: &[&Row], pages: &[Vec<String>]) {
    let path = format!(
        "/api/v2/schemas/t@latest/elements?limit={}&facets=shape,category_id&{}",
        request.size,
        request.query("query")
    );
    let forward = server.walk(&path);
    assert_eq!(forward.iter().map(ids).collect::<Vec<_>>(), pages, "{path}");
    let back = server.follow(&path, forward.last().unwrap().clone(), "prev_cursor");
    assert_eq!(back.into_iter().rev().collect::<Vec<_>>(), forward, "{path}");
    for field in ["shape", "category_id"] {
        let mut counts = BTreeMap::new();
        expected.iter().for_each(|row| *counts.entry(row.value(field, "en")).or_insert(0) += 1);
        assert!(
            forward.iter().all(|page| page["meta"]["facets"][field] == json!(counts)),
            "{path}"
        );
    }
    assert!(forward.iter().all(|page| page["meta"]["total"] == expected.len()), "{path}");
}

fn check_other_styles(server: &Server, request: &Request, total: usize, pages: &[Vec<String>]) {
    let (size, query) = (request.size, request.query("query"));
    let (mut afters, mut cursor) = (vec![Value::Null, json!("")], json!(""));
    for (at, page) in pages.iter().enumerate() {
        let get = |path: String| {
            let reply = server.json(&path);
            assert_eq!(ids(&reply), *page, "{path}");
            reply
        };
        let (after, is_last) = (afters[at + 1].as_str().unwrap(), at + 1 == pages.len());
        let meta = get(format!(
            "/api/list/t@latest/elements:list?limit={size}&after={after}&{}",
            request.query("q")
        ))["meta"]
            .clone();
        assert_eq!(
            meta,
            json!({"count": page.len(), "limit": size, "prev": afters[at], "next": page.last().filter(|_| !is_last)})
        );
        afters.push(meta["next"].clone());

        let paged = |way: String| get(format!("/api/pages/t@latest/elements?{way}&{query}"));
        let numbered = paged(format!("page.number={}&page.size={size}", at + 1));
        assert_eq!(
            numbered["pagination"],
            json!({"page": at + 1, "page_size": size, "total_records": total, "out_of_range": false})
        );
        let indexed = paged(format!("startIndex={}&count={size}", at * size + 1));
        assert_eq!(
            indexed["pagination"],
            json!({"start_index": at * size + 1, "count": page.len(), "total_records": total})
        );
        cursor = paged(format!("page.cursor={}&page.size={size}", cursor.as_str().unwrap()))["meta"]["pagination"]["next"].clone();
        assert_eq!(cursor.is_null(), is_last);
        if request.sort.is_empty() {
            let by_offset = get(format!(
                "/api/offset/t@latest/elements?limit={size}&offset={}&{query}",
                at * size
            ));
            assert_eq!(
                by_offset["meta"],
                json!({"total": total, "limit": size, "offset": at * size})
            );
        }
    }
}

#[test]
fn every_style_walks_the_models_list() {
    for seed in 0..9 {
        let mut rng = Rng::with_seed(seed);
        let rows = random_rows(&mut rng);
        let mut fixture = Fixture::new("t@2026-01-01", rows.iter().map(Row::json).collect())
            .in_locales(&["fr", "en"]);
        fixture.categories.push(category("c", "hexagon"));
        fixture.symbols.insert("ring".into(), SYMBOL.into());
        let site = Site::with(&fixture);
        let server = site.serve(&["--cache-mb", ["0", "1", "64"][seed as usize % 3]]);
        for _ in 0..40 {
            let request = Request::random(&mut rng, &rows);
            let expected = request.expected(&rows);
            let mut pages: Vec<Vec<_>> = expected
                .chunks(request.size)
                .map(|page| page.iter().map(|row| row.id.clone()).collect())
                .collect();
            pages.resize(pages.len().max(1), Vec::new());
            check_v2(&server, &request, &expected, &pages);
            check_other_styles(&server, &request, expected.len(), &pages);
        }
    }
}
