//! Who may do what, and that no draft shows without a key.

use super::town::*;
use crate::support::*;

/// Written apart from the server's table, so that a route with the wrong role fails here.
const LOWEST_ROLES: &str = "
    GET /register anyone
    GET /register/ anyone
    GET /register/index.atom anyone
    GET /register/index.xml anyone
    GET /register/{page}.html anyone
    GET /register/{name}.svg anyone
    GET /register/{name} anyone
    GET /api/register/disclosures anyone
    GET /api/register/disclosures/{id} anyone
    GET /api/register/disclosures/{id}/revisions anyone
    GET /api/register/export.csv anyone
    GET /api/register/export.json anyone
    GET /api/register/places.geojson anyone
    GET /api/register/entries editor
    GET /api/register/entries/{id} editor
    GET /api/register/drafts editor
    GET /api/register/drafts/{id} editor
    PUT /api/register/drafts/{id} editor
    DELETE /api/register/drafts/{id} editor
    POST /api/register/drafts/{id}/merge editor
    POST /api/register/import editor
    GET /api/register/questions editor
    POST /api/register/questions/settle editor
    GET /api/register/me editor
    GET /api/register/settings editor
    POST /api/register/drafts/{id}/publish publisher
    POST /api/register/disclosures/{id}/retire publisher
    POST /api/register/disclosures/{id}/confirm publisher
    PUT /api/register/settings publisher
    GET /api/register/keys publisher
    POST /api/register/keys publisher
    DELETE /api/register/keys/{holder} publisher";

#[test]
fn every_route_is_tried_with_every_kind_of_key() {
    let town = Town::new();
    town.publish(&disclosure("gate", "Gate"));
    town.save(&disclosure("gate", "New gate"));
    let (editor, removed) =
        (town.site.add_key("intern", "editor"), town.site.add_key("gone", "publisher"));
    let send = |method: &str, path: &str, key: &str| {
        let bearer = format!("Bearer {key}");
        let header = [("Authorization", &*bearer)];
        town.server.send(method, path, if key.is_empty() { &[] } else { &header }, "")
    };
    assert_eq!(send("GET", "/api/register/keys", &removed).status, 200);
    town.site.register(0, &["key", "remove", "gone"]);

    let manual = std::fs::read_to_string(in_project("docs/register-api.md")).unwrap();
    let operations = town.operations();
    assert_eq!(operations.len(), LOWEST_ROLES.trim().lines().count());
    for (method, pattern, described) in operations {
        let start = format!("{method} {pattern} ");
        let role =
            LOWEST_ROLES.lines().find_map(|it| it.trim().strip_prefix(&start)).expect(&start);
        assert!(manual.contains(&format!("`{method} {pattern}`")), "the manual lacks {start}");
        assert_eq!(described.get("security").is_some(), role != "anyone", "{start}");
        let (path, wrong) = (filled(&pattern, "gate"), format!("{}x", town.key));
        for key in ["", &wrong, &removed, &editor, &town.key] {
            let reply = send(&method, &path, key);
            if role != "anyone" && key != editor && key != town.key {
                reply.refused(401, "unauthorized");
                assert_eq!(reply.header("www-authenticate"), "Bearer");
            } else if role == "publisher" && key == editor {
                reply.refused(403, "forbidden");
            } else {
                assert!(
                    ![401, 403, 405].contains(&reply.status) && reply.status < 500,
                    "{start}: {}",
                    reply.body
                );
                assert!(
                    described["responses"].get(reply.status.to_string()).is_some(),
                    "{start}: {}",
                    reply.status
                );
            }
            assert!(key.is_empty() || reply.header("cache-control") == "no-store", "{start}");
        }
    }
}

#[test]
fn a_key_counts_only_in_its_header_and_is_never_stored_or_logged() {
    let town = Town::new();
    let path = format!("{API}/drafts?key={0}&access_token={0}", town.key);
    town.server
        .send("GET", &path, &[("Cookie", &format!("key={}", town.key))], "")
        .refused(401, "unauthorized");
    town.server.logs(|line| line.contains("key=dtpr_REDACTED&access_token=dtpr_REDACTED 401"));
    let added = town.ok("POST", "/keys", "", &json!({"name": "front desk", "role": "editor"}));
    let secrets = [&town.key[5..], &added["key"].as_str().unwrap()[5..]];
    let mut kept = town.site.all_text_in(".");
    kept += &format!("{}{}", town.server.log.lock().unwrap(), town.read("/keys"));
    assert!(
        kept.contains("front desk")
            && secrets.iter().all(|it| it.len() == 43 && !kept.contains(it))
    );

    town.call("POST", "/keys", "", &json!({"name": "front desk", "role": "publisher"}))
        .refused(409, "conflict");
    town.call("DELETE", "/keys/the%20clerk", "", &Value::Null).refused(409, "conflict");
    town.ok("DELETE", "/keys/front%20desk", "", &Value::Null);
    assert_eq!(town.read("/keys")["keys"].as_array().unwrap().len(), 1);
}

#[test]
fn no_public_reply_changes_when_drafts_are_saved() {
    let town = Town::new();
    town.set(json!({"base_url": BASE_URL}));
    town.publish(&disclosure("gate", "Gate"));
    let public: Vec<_> =
        town.operations().into_iter().filter(|it| it.2.get("security").is_none()).collect();
    let queries = [
        "",
        "?query=zebrawood",
        "?facets=organization,element_id,personal_data,status&fields=all",
        "?status=planned",
        "?locale=de",
    ];
    // A server that has just started has nothing cached, and so must read all of it anew.
    let everything = |server: &Server| {
        let paths = public
            .iter()
            .flat_map(|(_, pattern, _)| ["gate", "secret", "index"].map(|it| filled(pattern, it)));
        let replies =
            paths.flat_map(|path| queries.map(|query| server.get(&format!("{path}{query}"))));
        replies
            .map(|it| {
                (it.status, it.header("etag").to_owned(), it.header("location").to_owned(), it.body)
            })
            .collect::<Vec<_>>()
    };
    let before = everything(&town.server);
    for id in ["gate", "secret"] {
        let mut draft = disclosure(id, "Quokkafish zebrawood");
        draft["description"] = json!([{"locale": "de", "value": "Quokkafish"}]);
        draft["status"] = "planned".into();
        draft["places"] = json!([{"name": "Quokkafish", "latitude": 1, "longitude": 2}]);
        draft["elements"][1]["variables"][0]["value"] = en("Quokkafish");
        town.save(&draft);
    }
    for server in [&town.server, &town.site.serve(&["--register", REGISTER])] {
        let after = everything(server);
        assert!(
            after == before
                && after
                    .iter()
                    .all(|it| !it.3.contains("Quokkafish") && !it.3.contains("the clerk"))
        );
    }
    town.site.register(0, &["render", "--out", "site"]);
    assert!(!town.site.all_text_in("site").contains("Quokkafish"));
    assert!(town.read("/drafts").to_string().contains("Quokkafish"));
}

#[test]
fn without_the_flag_there_is_no_register() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for path in ["/register/", "/api/register/disclosures", "/api/register/drafts"] {
        server.get(path).refused(404, "not_found");
    }
    assert!(!server.get("/openapi.json").body.contains("/register"));
    assert!(server.json("/api/v2/schemas").get("register").is_none());
}

#[test]
fn a_new_register_prints_one_link_for_its_first_publisher() {
    let site = Site::new();
    let server = site.serve(&["--register", REGISTER]);
    let log = server.log.lock().unwrap().clone();
    let key =
        &log.split_once(&format!("{}/?view=register#key=", server.url())).expect(&log).1[..48];
    let me =
        server.send("GET", "/api/register/me", &[("Authorization", &format!("bearer {key}"))], "");
    assert_eq!(me.json()["role"], "publisher");
    site.register(0, &["key", "remove", "first publisher"]).says(&["nobody can publish"]);
    assert!(!site.serve(&["--register", REGISTER]).log.lock().unwrap().contains("#key="));
}

#[test]
fn a_request_that_began_before_its_key_was_removed_changes_nothing() {
    use std::io::{Read, Write};
    let town = Town::new();
    for (route, body) in [
        ("POST /api/register/keys", r#"{"name": "spare", "role": "publisher"}"#),
        ("PUT /api/register/settings", r#"{"locales": ["fr"]}"#),
        ("PUT /api/register/drafts/gate", "{}"),
    ] {
        let key = town.site.add_key("leaver", "publisher");
        let mut stream = town.server.connect();
        let length = body.len();
        write!(
            stream,
            "{route} HTTP/1.0\r\nAuthorization: Bearer {key}\r\nContent-Length: {length}\r\n\r\n"
        )
        .unwrap();
        // The server checks the key long before this command has started, and then waits for the body.
        town.site.register(0, &["key", "remove", "leaver"]);
        town.site.add_key("leaver", "publisher");
        stream.write_all(body.as_bytes()).unwrap();
        let mut status_line = [0; 12];
        stream.read_exact(&mut status_line).unwrap();
        assert_eq!(&status_line, b"HTTP/1.0 401", "{route}");
        town.site.register(0, &["key", "remove", "leaver"]);
    }
    assert_eq!(town.read("/keys")["keys"].as_array().unwrap().len(), 1);
    assert_eq!(town.read("/entries")["meta"]["total"], 0);
}
