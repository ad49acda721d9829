//! A server with a register and the sample catalog, and disclosures to put in it.

use crate::support::*;

pub const REGISTER: &str = "register.db";
pub const API: &str = "/api/register";
pub const BASE_URL: &str = "https://town.example/register/";

pub struct Town {
    pub server: Server,
    pub site: Site,
    /// A publisher's.
    pub key: String,
}

pub fn en(value: &str) -> Value {
    json!([{"locale": "en", "value": value}])
}

/// It is ready to publish.
pub fn disclosure(id: &str, title: &str) -> Value {
    json!({
        "id": id,
        "title": en(title),
        "schema_version": STABLE_SAMPLE,
        "created_at": "2026-09-01T10:00:00Z",
        "personal_data": "identifiable",
        "elements": [
            {"element_id": "crowd_management"},
            {
                "element_id": "city_department",
                "context_type_id": "operator",
                "variables": [{"id": "name", "value": en("Library Service")}],
                "actions": [{"type": "email", "label": [], "target": "desk@town.example"}],
            },
        ],
    })
}

pub fn listed(page: &Value) -> Vec<String> {
    page["disclosures"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["id"].as_str().unwrap().into())
        .collect()
}

impl Site {
    #[track_caller]
    pub fn register(&self, code: i32, arguments: &[&str]) -> Run {
        self.exits(code, &[&["register"], arguments, &["--register", REGISTER]].concat())
    }

    /// The text of every file in a folder, at any depth.
    pub fn all_text_in(&self, folder: &str) -> String {
        let of_entry = |path: String| {
            if self.path(&path).is_dir() {
                self.all_text_in(&path)
            } else {
                String::from_utf8_lossy(&self.read(&path)).into_owned()
            }
        };
        self.names_in(folder).iter().map(|name| of_entry(format!("{folder}/{name}"))).collect()
    }

    /// A connection that goes round the program.
    pub fn open_register(&self) -> rusqlite::Connection {
        rusqlite::Connection::open(self.path(REGISTER)).unwrap()
    }

    pub fn add_key(&self, name: &str, role: &str) -> String {
        self.register(0, &["key", "add", name, "--role", role]).stdout.trim_end().into()
    }
}

impl Town {
    pub fn new() -> Self {
        let site = Site::with_sample();
        let key = site.add_key("the clerk", "publisher");
        Self { server: site.serve(&["--register", REGISTER]), site, key }
    }

    /// `path` is below `API`.
    pub fn try_call(
        &self,
        method: &str,
        path: &str,
        etag: &str,
        body: &Value,
    ) -> Result<Reply, ureq::Error> {
        let bearer = format!("Bearer {}", self.key);
        let headers = [("Authorization", &*bearer), ("If-Match", etag)];
        let body = if body.is_null() { String::new() } else { body.to_string() };
        self.server.try_send(
            method,
            &format!("{API}{path}"),
            &headers[..if etag.is_empty() { 1 } else { 2 }],
            &body,
        )
    }

    pub fn call(&self, method: &str, path: &str, etag: &str, body: &Value) -> Reply {
        self.try_call(method, path, etag, body).unwrap()
    }

    #[track_caller]
    pub fn ok(&self, method: &str, path: &str, etag: &str, body: &Value) -> Value {
        let reply = self.call(method, path, etag, body);
        assert_eq!(reply.status, 200, "{method} {path}: {}", reply.body);
        reply.json()
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> Value {
        self.ok("GET", path, "", &Value::Null)
    }

    /// Saves a first draft, and gives its ETag.
    #[track_caller]
    pub fn save(&self, datachain: &Value) -> String {
        let path = format!("/drafts/{}", escape(datachain["id"].as_str().unwrap()));
        self.ok("PUT", &path, "", datachain)["etag"].as_str().unwrap().into()
    }

    #[track_caller]
    pub fn publish(&self, datachain: &Value) -> Value {
        let path = format!("/drafts/{}/publish", escape(datachain["id"].as_str().unwrap()));
        self.ok("POST", &path, &self.save(datachain), &Value::Null)
    }

    /// Changes a disclosure as the form does, and gives the draft's ETag.
    #[track_caller]
    pub fn edit(&self, id: &str, change: impl FnOnce(&mut Value)) -> String {
        let mut entry = self.read(&format!("/entries/{id}"));
        change(&mut entry["datachain"]);
        let saved = self.ok(
            "PUT",
            &format!("/drafts/{id}"),
            entry["etag"].as_str().unwrap(),
            &entry["datachain"],
        );
        saved["etag"].as_str().unwrap().into()
    }

    /// The draft, or else the latest revision.
    #[track_caller]
    pub fn datachain(&self, id: &str) -> Value {
        self.read(&format!("/entries/{id}"))["datachain"].take()
    }

    #[track_caller]
    pub fn set(&self, settings: Value) {
        self.ok("PUT", "/settings", "", &settings);
    }

    #[track_caller]
    pub fn list(&self, query: &str) -> Value {
        self.server.json(&format!("{API}/disclosures?{query}"))
    }

    #[track_caller]
    pub fn page(&self, file: &str) -> String {
        let reply = self.server.get(&format!("/register/{file}"));
        assert_eq!(reply.status, 200, "{file}: {}", reply.body);
        reply.body
    }

    /// Every operation in the server's own description of its register, as method, path and entry.
    pub fn operations(&self) -> Vec<(String, String, Value)> {
        let document = self.server.json("/openapi.json");
        let paths = document["paths"]
            .as_object()
            .unwrap()
            .iter()
            .filter(|(path, _)| path.contains("/register"));
        let of_path = |(path, methods): (&String, &Value)| {
            methods
                .as_object()
                .unwrap()
                .iter()
                .map(|(method, it)| (method.to_uppercase(), path.clone(), it.clone()))
                .collect::<Vec<_>>()
        };
        paths.flat_map(of_path).collect()
    }
}

/// A path with this value for its parameter.
pub fn filled(pattern: &str, value: &str) -> String {
    match (pattern.split_once('{'), pattern.split_once('}')) {
        (Some((before, _)), Some((_, after))) => format!("{before}{value}{after}"),
        _ => pattern.into(),
    }
}
