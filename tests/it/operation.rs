//! Behaviour under load, and what operators rely on.

use std::io::{Read, Write};

use crate::support::*;

fn metric(server: &Server, series: &str) -> f64 {
    let text = server.get("/metrics").body;
    text.lines()
        .find_map(|line| line.strip_prefix(series)?.strip_prefix(' ')?.parse().ok())
        .unwrap_or_else(|| panic!("no {series} in {text}"))
}

/// The replies to requests that are sent together, to one thread, and each take for ever.
fn endless_reads(symbols: [&str; 6]) -> Vec<Reply> {
    let site = Site::with(&Fixture::large("t@2026-01-01"));
    site.sql("DROP TABLE symbols; CREATE VIEW symbols AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i - 1 FROM n) SELECT i AS release, CAST(i AS TEXT) AS id, '' AS svg FROM n");
    let server = &site.serve(&["--db-threads", "1"]);
    let replies = std::thread::scope(|scope| {
        let requests = symbols.map(|id| {
            scope.spawn(move || server.get(&format!("/api/v2/schemas/t@latest/symbols/{id}.svg")))
        });
        while !requests.iter().all(|request| request.is_finished()) {
            assert_eq!(server.json("/healthz")["ok"], true);
        }
        requests.map(|request| request.join().unwrap()).into()
    });
    assert_eq!(ids(&server.json("/api/v2/schemas/t@latest/elements?limit=3")).len(), 3);
    replies
}

#[test]
fn slow_work_is_interrupted_and_a_backlog_refused_while_health_answers() {
    let replies = endless_reads(["a", "b", "c", "d", "e", "f"]);
    let (late, refused): (Vec<_>, Vec<_>) = replies.iter().partition(|reply| reply.status == 504);
    assert!(late[0].refused(504, "timeout").contains("two seconds"));
    assert!(!refused.is_empty());
    for reply in refused {
        reply.refused(503, "unavailable");
        assert_eq!(reply.header("retry-after"), "1");
    }
}

#[test]
fn equal_requests_share_one_read_and_so_make_no_backlog() {
    for reply in endless_reads(["a"; 6]) {
        reply.refused(504, "timeout");
    }
}

#[test]
fn the_access_log_has_every_request_by_the_time_the_server_has_stopped() {
    let site = Site::with_sample();
    let mut server = site.serve(&["--keep-alive", "0"]);
    server.send("GET", "/first?a=b", &[("X-Request-Id", "one")], "");
    server.logs(|line| {
        line.contains(" INFO  access] 127.0.0.1 GET /first?a=b 404 ") && line.ends_with("ms one")
    });
    server.get("/last");
    Run::of(site.program("kill").arg(server.process.id().to_string()));
    assert!(server.process.wait().unwrap().success());
    server.logs(|line| line.contains("GET /last 404"));
}

#[test]
fn an_internal_fault_tells_its_cause_only_to_the_log() {
    let site = Site::with_sample();
    site.sql("DROP TABLE records");
    let server = site.serve(&[]);
    let reply = server.get("/api/v2/schemas/demo@latest/elements");
    assert!(!reply.refused(500, "internal_error").contains("records"));
    assert!(!server.get("/api/offset/demo@latest/elements").body.contains("records"));
    server.logs(|line| line.contains(reply.header("x-request-id")) && line.contains("records"));
}

#[test]
fn the_rate_limit_believes_only_trusted_proxies() {
    let site = Site::with_sample();
    let statuses = |server: &Server, chains: [&str; 4]| {
        chains.map(|chain| {
            server.send("GET", "/api/v2/schemas", &[("X-Forwarded-For", chain)], "").status
        })
    };
    let direct = site.serve(&["--rate-limit", "2"]);
    assert_eq!(
        statuses(&direct, ["192.0.2.1", "192.0.2.2", "192.0.2.3", "192.0.2.4"]),
        [200, 200, 429, 429]
    );
    let refused = direct.get("/api/v2/schemas");
    refused.refused(429, "rate_limited");
    assert!((1..=30).contains(&refused.header("retry-after").parse().unwrap()));
    assert_eq!(direct.get("/healthz").status, 200);

    let proxied = site.serve(&["--rate-limit", "2", "--trusted-proxy", "127.0.0.0/8"]);
    assert_eq!(
        statuses(
            &proxied,
            ["192.0.2.1", "192.0.2.1, 127.0.0.9", "192.0.2.7, 192.0.2.1", "192.0.2.2"]
        ),
        [200, 200, 429, 200]
    );
}

#[test]
fn the_cache_knows_equal_requests_and_keeps_its_bound() {
    let site = Site::with_sample();
    let path = "/api/v2/schemas/demo@latest/elements";
    for (megabytes, hits) in [("1", 1.0), ("0", 0.0)] {
        let server = site.serve(&["--cache-mb", megabytes]);
        let first = server.get(&format!("{path}?fields=title,shape&limit=5")).body;
        assert_eq!(server.get(&format!("{path}?x=1&limit=5&fields=shape,%20title")).body, first);
        assert_eq!(metric(&server, "dtpr_cache_hits_total"), hits);
        (1..60).for_each(|n| drop(server.json(&format!("{path}?fields=all&limit={n}"))));
        assert!((hits * 1e5..=hits * 1e6).contains(&metric(&server, "dtpr_cache_bytes")));
    }
}

#[test]
fn a_walk_is_worked_out_once_unless_caches_are_off() {
    let database = Site::with(&Fixture::large("t@2026-01-01")).read(DATABASE);
    for (query, read_only_once) in [
        ("query=x", "search_1"),
        ("description[like]=%25&facets=shape", "strings"),
        ("sort=shape,-position&id[ne]=e1&title[like]=%25", "strings"),
    ] {
        for (megabytes, status) in [("8", 200), ("0", 500)] {
            let site = Site::new();
            site.write(DATABASE, &database);
            let server = site.serve(&["--cache-mb", megabytes]);
            let path = format!("/api/v2/schemas/t@latest/elements?{query}&limit=2");
            let after = |page: Value| {
                server.get(&format!(
                    "{path}&cursor={}",
                    page["meta"]["next_cursor"].as_str().unwrap()
                ))
            };
            let second = after(server.json(&path)).json();
            site.sql(&format!("DROP TABLE {read_only_once}"));
            // The server may read the content from before the drop for a moment longer.
            if status == 500 {
                eventually(|| after(second.clone()).status != 200);
            }
            assert_eq!(after(second).status, status, "{query}");
        }
    }
}

#[test]
fn metrics_have_bounded_labels() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for n in 0..3 {
        server.get(&format!("/secret{n}"));
        server.get(&format!("/api/v2/schemas/demo@latest/elements/secret{n}"));
    }
    assert_eq!(metric(&server, r#"dtpr_http_requests_total{route="unmatched",status="404"}"#), 3.0);
    assert_eq!(
        metric(
            &server,
            r#"dtpr_http_requests_total{route="/api/v2/schemas/{version}/elements/{id}",status="404"}"#
        ),
        3.0
    );
    let reply = server.get("/metrics");
    assert!(!reply.body.contains("secret") && reply.body.ends_with("# EOF\n"));
    assert!(reply.header("content-type").starts_with("application/openmetrics-text"));
}

#[test]
fn slow_clients_are_dropped_and_keep_alive_can_be_off() {
    let site = Site::with_sample();
    let request = "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n";
    assert!(site.serve(&["--keep-alive", "0"]).raw(request).starts_with(b"HTTP/1.1 200"));
    let server = site.serve(&[]);
    let stalls = [
        "GET /healthz HTT".to_owned(),
        format!("{request}GET /hea"),
        "POST /mcp HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n{".into(),
    ];
    std::thread::scope(|scope| {
        for stall in &stalls {
            scope.spawn(|| {
                assert!(String::from_utf8_lossy(&server.raw(stall)).contains("HTTP/1.1 408"))
            });
        }
    });
}

#[cfg(unix)]
#[test]
fn sigterm_lets_a_request_finish() {
    let site = Site::with_sample();
    let mut server = site.serve(&[]);
    let (mut stream, mut go_on) = (server.connect(), [0; 25]);
    write!(stream, "POST /api/v2/schemas/demo@latest/validate HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n").unwrap();
    stream.read_exact(&mut go_on).unwrap();
    assert!(
        site.program("sh")
            .args(["-c", &format!("kill {}", server.process.id())])
            .status()
            .unwrap()
            .success()
    );
    eventually(|| std::net::TcpStream::connect(&server.address).is_err());
    write!(stream, "{{}}").unwrap();
    assert!(std::io::read_to_string(stream).unwrap().contains("parse_error"));
    assert!(server.process.wait().unwrap().success());
    assert!(!site.path("dtpr-catalog.db-wal").exists());
}
