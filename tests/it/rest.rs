//! The v2 read routes: bodies, errors and headers.

use std::io::Read;

use crate::support::*;

const STABLE: &str = "/api/v2/schemas/demo@2026-01-15";

#[test]
fn a_new_database_serves_the_sample() {
    let site = Site::new();
    let server = site.serve(&[]);
    let page = server.json("/api/v2/schemas/demo@latest/elements?query=camera&category_id=purpose");
    assert_eq!(page["version"], BETA_SAMPLE);
    assert!(ids(&page).contains(&"speed_enforcement".into()));
    assert!(server.json(&format!("{STABLE}/elements"))["meta"]["total"].as_u64() >= Some(60));
    assert_eq!(server.json("/healthz")["releases"], 2);
}

#[test]
fn the_sample_stays_out_of_other_databases() {
    let site = Site::new();
    Fixture::numbered("t@2026-01-01", 1, "x").write(&site, "releases/one");
    drop(site.serve(&["--import", "releases"]));
    assert_eq!(site.stored("id"), ["t@2026-01-01"]);
    site.ok(&["remove", "t@2026-01-01"]);
    assert_eq!(site.serve(&[]).json("/api/v2/schemas")["versions"], json!([]));
}

#[test]
fn aliases_name_the_newest_date_and_prefer_stable() {
    let site = Site::new();
    let aliases_after = |version| {
        site.import(&Fixture::numbered(version, 1, "x"));
        let server = site.serve(&[]);
        ["latest", "stable"].map(|name| server.get(&format!("/api/v2/schemas/t%40{name}/manifest")).json()["manifest"]["version"].clone())
    };
    assert_eq!(aliases_after("t@2026-02-01-beta"), [json!("t@2026-02-01-beta"), Value::Null]);
    assert_eq!(aliases_after("t@2026-01-01"), ["t@2026-02-01-beta", "t@2026-01-01"]);
    assert_eq!(aliases_after("t@2026-02-01"), ["t@2026-02-01", "t@2026-02-01"]);
    assert_eq!(
        site.serve(&[]).json("/api/v2/schemas")["versions"][1]["aliases"],
        json!(["t@latest", "t@stable"])
    );
}

#[test]
fn projection_and_locales_cut_at_any_depth_and_keep_unknown_keys() {
    let both = |en: &str| json!([{"locale": "fr-CA", "value": "a\t\"b\"\r\n,"}, {"locale": "en", "value": en}]);
    let mut fixture =
        Fixture::new("t@2026-01-01", vec![element("x", "", "d")]).in_locales(&["en", "fr-CA"]);
    fixture.elements[0]["title"] = both("X");
    fixture.elements[0]["novel"] = json!({"deep": [{"label": both("L")}], "ratio": 0.1});
    let site = Site::with(&fixture);
    let server = site.serve(&[]);
    let get = |query: &str| {
        server.json(&format!("/api/v2/schemas/t@latest/elements/x?{query}"))["element"].clone()
    };

    assert_eq!(get("")["novel"], fixture.elements[0]["novel"]);
    assert_eq!(
        get("fields=novel&locales=en,zz"),
        json!({"id": "x", "novel": {"deep": [{"label": text("L")}], "ratio": 0.1}})
    );
    assert_eq!(
        get("fields=%20title%20,nothing,description&locales=FR-ca"),
        json!({"id": "x", "title": [both("")[0]], "description": []})
    );
    assert_eq!(get("locales=zz"), get("fields=&locales=en,fr-CA"));
    assert_eq!(
        get("fields=shape,icon_variants"),
        json!({"id": "x", "shape": "circle", "icon_variants": ["default", "dark"]})
    );
    let listed = server.json("/api/v2/schemas/t@latest/elements");
    assert_eq!(listed["elements"], json!([{"id": "x", "category_id": "a", "title": both("X")}]));
}

#[test]
fn errors_have_one_shape_and_say_what_to_do() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (path, status, code, says) in [
        ("/api/v2/schemas/demo@2026-02-30/elements", 400, "bad_request", "TYPE@YYYY-MM-DD"),
        ("/api/v2/schemas/demo@2020-01-01/elements?limit=0", 404, "not_found", STABLE_SAMPLE),
        ("/api/v2/schemas/demo@stable/elements/camra", 404, "not_found", "`camera`"),
        ("/api/v2/schemas/demo@stable/elements/%FF%00", 404, "not_found", "no element"),
        ("/api/v2/schemas/demo@stable/elements/camera/icon.x.svg", 404, "not_found", "masked.dark"),
        ("/api/v2/schemas/demo@stable/symbols/..%2Fx.svg", 400, "bad_request", "not an id"),
        ("/api/v2/shapes/star.svg", 404, "not_found", "octagon"),
        ("/api/v2/schemas/demo@stable/validate", 405, "method_not_allowed", "POST"),
        ("/assets/..%2Fpages.rs", 404, "not_found", "no file"),
        ("/assets/shared/..%2F..%2Fmod.rs", 404, "not_found", "no file"),
        ("/nowhere", 404, "not_found", "/docs"),
    ] {
        let reply = server.get(path);
        assert!(reply.refused(status, code).contains(says), "{path}: {}", reply.body);
        assert_eq!(reply.header("access-control-allow-origin"), "*");
        assert!(!reply.header("x-request-id").is_empty());
    }
    assert_eq!(
        server.send("DELETE", "/api/v2/schemas", &[], "").header("allow"),
        "GET, HEAD, OPTIONS"
    );
}

#[test]
fn caching_follows_the_kind_of_release() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (path, expected) in [
        ("schemas/demo@2026-01-15/elements", "public, max-age=86400, immutable"),
        ("schemas/demo@stable/elements", "no-cache"),
        ("schemas/demo@2026-01-15/symbols/bus.svg", "public, max-age=31536000, immutable"),
        ("schemas/demo@2026-06-01-beta/categories", "no-store"),
        ("schemas/demo@2026-06-01-beta/elements/drone/icon.svg", "public, max-age=3600"),
        ("schemas/demo@2026-01-15/diff/demo@2026-06-01-beta", "no-store"),
        ("schemas/demo@2026-01-15/diff/demo@stable", "no-cache"),
        ("shapes/circle.svg", "public, max-age=31536000, immutable"),
    ] {
        let path = format!("/api/v2/{path}");
        let reply = server.get(&path);
        assert_eq!(reply.header("cache-control"), expected, "{path}");
        assert_eq!(
            reply.header("dtpr-content-hash").starts_with("sha256-"),
            path.contains("schemas")
        );
        let tags = format!("\"other\", {}", reply.header("etag"));
        let again = server.send("GET", &path, &[("If-None-Match", &tags)], "");
        assert_eq!(
            (again.status, again.body.as_str(), again.header("etag")),
            (304, "", reply.header("etag"))
        );
        assert_eq!(server.send("GET", &path, &[("If-None-Match", "W/\"other\"")], "").status, 200);
        let head = server.send("HEAD", &path, &[("Accept-Encoding", "identity")], "");
        assert_eq!((head.status, head.body.as_str()), (200, ""));
    }
}

#[test]
fn request_ids_and_preflight() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    let echoed = |id: &str| {
        server.send("GET", "/healthz", &[("X-Request-Id", id)], "").header("x-request-id") == id
    };
    assert!(echoed("trace-42") && !echoed("a b<c>") && !echoed(&"x".repeat(500)));
    server.logs(|line| line.contains("/healthz 200") && line.ends_with("trace-42"));
    let preflight = server.send("OPTIONS", &format!("{STABLE}/validate"), &[], "");
    assert_eq!(preflight.status, 204);
    assert!(preflight.header("access-control-allow-headers").contains("DTPR-Client"));
    assert!(
        server
            .get("/healthz")
            .header("access-control-expose-headers")
            .contains("DTPR-Content-Hash")
    );
}

#[test]
fn links_lead_through_every_style_and_pin_the_release() {
    let site = Site::with_sample();
    let server = site.serve(&["--path-prefix", "/dtpr/"]);
    let expected = ids(&server.json(&format!("{STABLE}/elements?title[like]=%a%&limit=200")));
    for start in [
        "/api/v2/schemas/demo@stable/elements?limit=9",
        "/api/list/demo@stable/elements:list?limit=9",
        "/api/offset/demo@stable/elements?limit=9",
        "/api/pages/demo@stable/elements?page.size=9",
        "/api/pages/demo@stable/elements?count=9",
        "/api/pages/demo@stable/elements?page.cursor=",
    ] {
        let mut reply = server.get(&format!("{start}&title[like]=%a%"));
        let mut found = ids(&reply.json());
        while let Some(next) = reply.header("link").strip_suffix(">; rel=\"next\"") {
            assert!(next.contains(STABLE_SAMPLE));
            reply = server.get(next.strip_prefix("</dtpr").unwrap());
            found.extend(ids(&reply.json()));
        }
        assert_eq!(found, expected, "{start}");
    }
}

#[test]
fn every_encoding_holds_the_same_body_with_or_without_the_cache() {
    let site = Site::with_sample();
    let path = format!("{STABLE}/elements?fields=all");
    let plain = site.serve(&[]).get(&path).body;
    for server in [site.serve(&[]), site.serve(&["--cache-mb", "0"])] {
        for (accepted, used) in [
            ("gzip, br", "br"),
            ("br;q=0.1, gzip", "gzip"),
            ("br;q=0", ""),
            ("br", "br"),
            ("zstd", ""),
        ] {
            let reply =
                server.raw(&format!("GET {path} HTTP/1.0\r\nAccept-Encoding: {accepted}\r\n\r\n"));
            let (head, body) = reply
                .split_at(reply.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap() + 4);
            let encoding = String::from_utf8_lossy(head)
                .lines()
                .find_map(|l| l.strip_prefix("content-encoding: ").map(str::to_owned));
            assert_eq!(encoding.unwrap_or_default(), used);
            let mut decoder: Box<dyn Read> = match used {
                "br" => Box::new(brotli::Decompressor::new(body, 4096)),
                "gzip" => Box::new(flate2::read::GzDecoder::new(body)),
                _ => Box::new(body),
            };
            assert_eq!(std::io::read_to_string(&mut decoder).unwrap(), plain);
        }
    }
}

#[test]
fn start_up_faults_get_one_line() {
    let site = Site::new();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    site.write("notes.txt", "This is no database, however long it may go on. ".repeat(9));
    for (flags, says) in [
        (["--listen", &address, "--db", DATABASE], "--listen"),
        (["--listen", "nonsense", "--db", DATABASE], "--listen"),
        (["--listen", "127.0.0.1:0", "--db", "missing/x.db"], "folder must exist"),
        (["--listen", "127.0.0.1:0", "--db", "."], "is a folder"),
        (["--listen", "127.0.0.1:0", "--db", "notes.txt"], "not a dtpr-catalog database"),
    ] {
        let run = site.fails(&[&["serve"], &flags[..]].concat()).says(&[says]);
        assert_eq!(run.said.lines().count(), 1, "{}", run.said);
    }
    assert!(!site.path(DATABASE).exists());
    site.exits(2, &["serve", "--mirror-every", "soon"]).says(&["1h"]);
}
