//! A running server, and its replies.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};

use serde_json::Value;

pub struct Server {
    pub process: Child,
    pub address: String,
    pub log: Arc<Mutex<String>>,
    agent: ureq::Agent,
}

pub struct Reply {
    pub status: u16,
    pub headers: http::HeaderMap,
    pub body: String,
}

impl Reply {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("not JSON: {}", self.body))
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// Asserts a v2 error, and gives its message and hint.
    #[track_caller]
    pub fn refused(&self, status: u16, code: &str) -> String {
        assert_eq!(
            (self.status, self.header("cache-control")),
            (status, "no-store"),
            "{}",
            self.body
        );
        let body = self.json();
        assert_eq!((&body["ok"], &body["errors"][0]["code"]), (&false.into(), &code.into()));
        format!(
            "{} {}",
            body["errors"][0]["message"].as_str().unwrap(),
            body["errors"][0]["fix_hint"]
        )
    }
}

impl Server {
    pub fn start(command: &mut Command) -> Self {
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut lines =
            BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let mut early = String::new();
        let address = lines.find_map(|line| {
            early += &line;
            line.strip_prefix("Listening on http://").map(str::to_owned)
        });
        let log = Arc::new(Mutex::new(early));
        let address = address.unwrap_or_else(|| panic!("no server: {}", log.lock().unwrap()));
        let shared = log.clone();
        std::thread::spawn(move || {
            lines.for_each(|line| *shared.lock().unwrap() += &(line + "\n"))
        });
        let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
        let agent = config.max_redirects(0).build().into();
        Self { process, address, log, agent }
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &str) -> Reply {
        self.try_send(method, path, headers, body).unwrap()
    }

    /// For a server that may be killed meanwhile.
    pub fn try_send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &str,
    ) -> Result<Reply, ureq::Error> {
        let request = http::Request::builder().method(method).uri(self.url() + path);
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let response = match body {
            "" if method != "POST" && method != "PUT" => self.agent.run(request.body(()).unwrap()),
            _ => self.agent.run(request.body(body).unwrap()),
        };
        let (head, mut body) = response?.into_parts();
        Ok(Reply {
            status: head.status.as_u16(),
            headers: head.headers,
            body: body.read_to_string()?,
        })
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], "")
    }

    pub fn post(&self, path: &str, body: &Value) -> Reply {
        self.send("POST", path, &[], &body.to_string())
    }

    #[track_caller]
    pub fn json(&self, path: &str) -> Value {
        let reply = self.get(path);
        assert_eq!(reply.status, 200, "{path}: {}", reply.body);
        reply.json()
    }

    /// The structured result of an MCP tool.
    pub fn tool(&self, name: &str, arguments: Value) -> Value {
        let params = serde_json::json!({"name": name, "arguments": arguments});
        let call = serde_json::json!({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": params});
        self.post("/mcp", &call).json()["result"]["structuredContent"].take()
    }

    /// Each page from `page` on, following `meta.next_cursor` or `meta.prev_cursor`.
    pub fn follow(&self, path: &str, page: Value, cursor: &str) -> Vec<Value> {
        let next = |page: &Value| {
            Some(self.json(&format!("{path}&cursor={}", page["meta"][cursor].as_str()?)))
        };
        std::iter::successors(Some(page), next).take(1000).collect()
    }

    pub fn walk(&self, path: &str) -> Vec<Value> {
        self.follow(path, self.json(path), "next_cursor")
    }

    /// Waits until the server has logged such a line.
    #[track_caller]
    pub fn logs(&self, is_wanted: impl Fn(&str) -> bool) {
        super::eventually(|| self.log.lock().unwrap().lines().any(&is_wanted));
    }

    pub fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(std::time::Duration::from_secs(30))).unwrap();
        stream
    }

    /// Sends bytes as they are, and reads until the server closes.
    pub fn raw(&self, request: &str) -> Vec<u8> {
        let (mut stream, mut reply) = (self.connect(), Vec::new());
        stream.write_all(request.as_bytes()).unwrap();
        stream.read_to_end(&mut reply).unwrap();
        reply
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub fn escape(text: &str) -> String {
    percent_encoding::utf8_percent_encode(text, percent_encoding::NON_ALPHANUMERIC).to_string()
}

/// The ids on a page of any style.
pub fn ids(page: &Value) -> Vec<String> {
    let elements = page.get("elements").unwrap_or(&page["data"]).as_array().unwrap();
    elements.iter().map(|element| element["id"].as_str().unwrap().into()).collect()
}
