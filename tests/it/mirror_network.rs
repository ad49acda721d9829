//! What lies between a mirror and its origin: TLS, passwords, proxies, redirects and faults.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::support::front::{Front, reply};
use crate::support::origin::{Fault, Origin};
use crate::support::*;

const BETA: &str = "t@2026-01-01-beta";
/// `me:p@ss` in base64.
const PASSWORD: &str = "Basic bWU6cEBzcw==";

fn origin_with(hash: &str) -> Origin {
    Origin::start(vec![Fixture::numbered(BETA, 3, "x").with_hash(hash)], Fault::None)
}

fn mirror(url: &str, variables: &[(&str, &str)]) -> Run {
    let site = Site::new();
    Run::of(site.command(&["mirror", url]).envs(variables.iter().copied()))
}

fn with_password(url: &str) -> String {
    url.replace("//", "//me:p%40ss@")
}

#[test]
fn https_with_a_password_directly_and_through_a_tunnel() {
    let made = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
    let key = rustls::pki_types::PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
    #[allow(deprecated)]
    let tls = rustls::ServerConfig::builder_with_provider(
        rustls::crypto::ring::default_provider().into(),
    );
    let tls = tls.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let tls = tls.with_single_cert(vec![made.cert.der().clone()], key.into()).unwrap();
    let guard = |head: &str| reply(401, "", "").filter(|_| !head.contains(PASSWORD));
    let (front, site) = (Front::start(&origin_with("h").url, Some(tls.into()), guard), Site::new());
    site.write("issuer.pem", made.cert.pem());
    let (url, issuer) = (format!("https://{}", front.address), site.path("issuer.pem"));
    let trust = ("SSL_CERT_FILE", issuer.to_str().unwrap());

    mirror(&url, &[]).says(&["certificate is not trusted"]);
    mirror(&url, &[trust]).says(&["answered 401", "password"]);
    mirror(&with_password(&url), &[trust]).says(&["added"]);
    let proxy = Front::start(&front.address, None, |_| None);
    mirror(&with_password(&url), &[trust, ("HTTPS_PROXY", &with_password(&proxy.url()))])
        .says(&["added"]);
    assert!(
        proxy.saw("CONNECT 127.0.0.1") && proxy.saw(&format!("Proxy-Authorization: {PASSWORD}"))
    );
}

#[test]
fn plain_http_is_forwarded_by_its_proxy_unless_exempt() {
    let origin = origin_with("h");
    let proxy = Front::start(&origin.url, None, |_| None);
    let address = with_password(&proxy.url());
    mirror(&origin.url, &[("https_proxy", &address), ("http_proxy", "")]).says(&["added"]);
    mirror(&origin.url, &[("http_proxy", &address), ("no_proxy", "a.example, 127.0.0.0/8")])
        .says(&["added"]);
    assert!(!proxy.saw(""));
    mirror(&origin.url, &[("http_proxy", &address)]).says(&["added"]);
    assert!(
        proxy.saw(&format!("POST {}/mcp ", origin.url))
            && proxy.saw(PASSWORD)
            && !proxy.saw("CONNECT ")
    );
}

#[test]
fn a_password_that_the_proxy_refuses_is_tried_once() {
    for (origin, variable) in
        [("http://127.0.0.1:9", "http_proxy"), ("https://127.0.0.1:9", "https_proxy")]
    {
        let proxy = Front::start("", None, |_| reply(407, "", ""));
        mirror(origin, &[(variable, &with_password(&proxy.url()))]).says(&["407"]);
        assert_eq!(proxy.seen.lock().unwrap().len(), 1, "{origin}");
    }
}

#[test]
fn a_moved_origin_is_followed_without_the_password() {
    for status in [301, 302, 307] {
        let new = Front::start(&origin_with("h").url, None, |_| None);
        let new_url = new.url();
        let old = Front::start("", None, move |head| {
            reply(
                status,
                &format!("Location: {new_url}{}\r\n", head.split(' ').nth(1).unwrap()),
                "",
            )
        });
        mirror(&with_password(&old.url()), &[]).says(&["added"]);
        assert!(old.saw(PASSWORD) && new.saw("POST /mcp") && !new.saw("authorization"));
    }
    mirror(&Front::start("", None, |_| reply(302, "Location: /\r\n", "")).url(), &[])
        .says(&["in a circle"]);
    assert!(!mirror("http://me:se/cret@127.0.0.1", &[]).says(&["%2F"]).said.contains("cret"));
}

#[test]
fn a_passing_fault_is_retried_however_it_is_reported() {
    let mut faults = vec![
        ("/mcp", reply(200, "", r#"{"jsonrpc":"2.0","id":1,"error":{"code":-32603}}"#)),
        ("/mcp", reply(200, "", r#"{"result":{"isError":true,"structuredContent":{"ok":false}}}"#)),
        ("/categories", reply(200, "", r#"{"ok":false}"#)),
        ("/elements", reply(200, "", r#"{"elements":["#)),
        ("/schemas ", reply(403, "Retry-After: Sun Nov  6 08:49:37 1994\r\n", "")),
        (".svg", reply(200, "", "<!DOCTYPE html><svg/>")),
        (".svg", reply(404, "", "")),
    ];
    let front = Front::start(&origin_with("h").url, None, move |head| {
        faults.remove(faults.iter().position(|(part, _)| head.contains(part))?).1
    });
    mirror(&front.url(), &[]).says(&["added (3 elements)"]);
}

#[test]
fn a_beta_is_stored_only_once_the_list_has_its_hash() {
    let (site, origin) = (Site::new(), origin_with("new"));
    let old_list = json!({"versions": [{"id": BETA, "content_hash": "old"}]}).to_string();
    let publishing = Front::start(&origin.url, None, move |head| {
        reply(200, "", &old_list).filter(|_| head.contains("/schemas "))
    });
    site.import(&Fixture::numbered("t@2020-01-01", 1, "x"));
    site.fails(&["mirror", &publishing.url(), "--prune"])
        .says(&["half published", "Nothing was pruned"]);
    assert_eq!(site.stored("id"), ["t@2020-01-01"]);
}

#[test]
fn a_hash_that_moved_is_adopted_once() {
    let (site, moved) = (Site::new(), origin_with("second"));
    site.ok(&["mirror", &origin_with("first").url]);
    site.ok(&["mirror", &moved.url]).says(&["rehashed"]);
    let before = moved.requests();
    site.ok(&["mirror", &moved.url]);
    assert_eq!(
        (site.stored("content_hash"), moved.requests() - before),
        (vec!["second".into()], 1)
    );
}

#[test]
fn a_new_mirror_is_ready_when_its_first_round_has_ended() {
    let releases = ["t@2020-01-01", BETA].map(|id| Fixture::numbered(id, 1, "x").with_hash(id));
    let may_go_on = Arc::new(AtomicBool::new(false));
    let gate = may_go_on.clone();
    let front = Front::start(&Origin::start(releases.into(), Fault::None).url, None, move |head| {
        eventually(|| !head.contains(BETA) || gate.load(Ordering::Relaxed));
        None
    });
    let site = Site::new();
    let server = site.serve(&["--mirror", &front.url()]);
    eventually(|| server.json("/healthz")["releases"] == 1);
    assert!(server.get("/readyz").refused(503, "unavailable").contains("first round"));
    may_go_on.store(true, Ordering::Relaxed);
    eventually(|| server.get("/readyz").status == 200);
    assert_eq!(server.json("/readyz")["releases"], 2);

    let empty = Site::new();
    let server = empty.serve(&["--mirror", &Origin::start(Vec::new(), Fault::None).url]);
    eventually(|| server.get("/readyz").refused(503, "unavailable").contains("No release"));
}
