//! A server that follows an origin: what it logs, and how it shows that it is stale.

use crate::support::*;

const BETA: &str = "t@2026-01-01-beta";
const STABLE: &str = "t@2025-01-01";

fn follow(site: &Site, origin: &str, flags: &[&str]) -> Server {
    site.serve(&[&["--mirror", origin, "--mirror-every", "20ms"], flags].concat())
}

fn status(server: &Server) -> Value {
    server.json("/healthz")["mirror"].take()
}

fn metric(server: &Server, name: &str) -> u64 {
    let text = server.get("/metrics").body;
    text.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap()
}

fn await_successes(server: &Server, count: usize) {
    for _ in 0..count {
        let before = status(server)["last_success"].take();
        eventually(|| status(server)["last_success"] != before);
    }
}

/// All but the access log.
fn lines_with(server: &Server, part: &str) -> usize {
    let log = server.log.lock().unwrap();
    log.lines().filter(|line| !line.contains("access]") && line.contains(part)).count()
}

#[test]
fn a_stale_mirror_goes_on_serving_and_says_that_it_is_stale() {
    let (upstream, site) = (Site::with(&Fixture::numbered(BETA, 3, "old")), Site::new());
    let origin = upstream.serve(&[]);
    let server =
        follow(&site, &origin.url().replace("//", "//me:secret@"), &["--fail-on-breaking"]);
    let health =
        |code, age| site.exits(code, &["health", "--listen", &server.address, "--max-age", age]);
    await_successes(&server, 1);
    health(0, "1h");
    assert_eq!(metric(&server, "dtpr_mirror_failures_total"), 0);
    site.fails(&["health", "--listen", &origin.address, "--max-age", "1h"])
        .says(&["follows no origin"]);
    assert!(!origin.get("/metrics").body.contains("dtpr_mirror") && status(&origin).is_null());

    let before = site.stored("digest");
    upstream.import(&Fixture::numbered(BETA, 3, "new").breaking());
    eventually(|| metric(&server, "dtpr_mirror_failures_total") >= 3);
    assert_eq!(
        (status(&server)["last_error"].take(), site.stored("digest")),
        (json!("release_refused"), before)
    );
    health(1, "1ms").says(&["stale", "release_refused"]);
    server.logs(|line| line.contains("Still not stored"));
    assert_eq!(lines_with(&server, "is now required"), 1);

    site.ok(&["hold", BETA]);
    await_successes(&server, 1);
    assert!(status(&server)["last_error"].is_null());

    drop(origin);
    eventually(|| status(&server)["last_error"] == "origin_unavailable");
    let last_success =
        status(&server)["last_success"].as_str().unwrap().parse::<jiff::Timestamp>().unwrap();
    assert_eq!(
        metric(&server, "dtpr_mirror_last_success_timestamp_seconds"),
        last_success.as_second() as u64
    );
    health(0, "1h");
    assert_eq!(server.get("/readyz").status, 200);
    assert_eq!(lines_with(&server, "secret"), 0);
}

#[test]
fn a_mirror_that_never_succeeded_is_not_fresh() {
    let site = Site::with(&Fixture::numbered(BETA, 1, "x"));
    let origin = site.serve(&[]);
    let server = follow(&site, &format!("{}/elsewhere", origin.url()), &[]);
    eventually(|| {
        status(&server) == json!({"last_success": null, "last_error": "origin_unavailable"})
    });
    assert_eq!(metric(&server, "dtpr_mirror_last_success_timestamp_seconds"), 0);
    site.fails(&["health", "--listen", &server.address, "--max-age", "1d"])
        .says(&["no round has succeeded"]);
}

#[test]
fn quiet_rounds_log_nothing_and_a_withdrawn_release_is_logged_once() {
    let (upstream, site) = (Site::with(&Fixture::numbered(BETA, 1, "x")), Site::new());
    upstream.import(&Fixture::numbered(STABLE, 1, "x"));
    let origin = upstream.serve(&[]);
    let server = follow(&site, &origin.url(), &[]);
    await_successes(&server, 1);
    upstream.ok(&["remove", BETA]);
    server.logs(|line| line.contains(&format!("{BETA} is kept")));
    let lines = lines_with(&server, "");
    await_successes(&server, 4);
    assert_eq!((lines_with(&server, ""), lines_with(&server, "is kept")), (lines, 1));
    assert_eq!(site.ok(&["mirror", &origin.url(), "--json"]).json()["unlisted"], json!([BETA]));
}

#[test]
fn mirror_only_goes_on_with_the_others_when_one_is_missing() {
    let (upstream, site) = (Site::with(&Fixture::numbered(BETA, 1, "x")), Site::new());
    upstream.import(&Fixture::numbered(STABLE, 1, "x"));
    let origin = upstream.serve(&[]);
    let server = follow(&site, &origin.url(), &["--mirror-only", "u@2020-01-01,t@stable"]);
    eventually(|| status(&server)["last_error"] == "release_failed");
    assert_eq!(site.stored("id"), [STABLE]);
    site.ok(&["hold", "u@2020-01-01"]);
    await_successes(&server, 1);
    site.fails(&["serve", "--mirror-prune"]).says(&["--mirror"]);
}
