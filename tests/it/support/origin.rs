//! A stand-in for a DTPR v2 server that is not ours, with faults to order.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::{Value, json};

use super::Fixture;

/// Those from `Broken` on spoil only the last release.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Fault {
    None,
    Throttle,
    Flaky,
    HangsUp,
    DriftsOnce,
    Broken,
    Short,
    Drift,
    Endless,
    Script,
    Impostor,
}

const PAGE: usize = 4;

pub struct Origin {
    pub url: String,
    requests: Arc<AtomicUsize>,
}

impl Origin {
    pub fn start(releases: Vec<Fixture>, fault: Fault) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let requests = origin.requests.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().map_while(Result::ok) {
                exchange(stream, &releases, fault, requests.fetch_add(1, Ordering::SeqCst) + 1);
            }
        });
        origin
    }

    pub fn requests(&self) -> usize {
        self.requests.load(Ordering::SeqCst)
    }
}

fn exchange(mut stream: TcpStream, releases: &[Fixture], fault: Fault, number: usize) {
    let mut reader = BufReader::new(&stream);
    let head: Vec<_> =
        (&mut reader).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| {
        head.iter().find_map(|line| line.to_lowercase().strip_prefix(name).map(str::to_owned))
    };
    let mut body = vec![0; header("content-length: ").map_or(0, |length| length.parse().unwrap())];
    reader.read_exact(&mut body).unwrap();
    let (status, extra, body) = match fault {
        _ if header("dtpr-client: dtpr-catalog/").is_none() => (400, String::new(), String::new()),
        Fault::Throttle if number.is_multiple_of(9) => {
            (429, "Retry-After: 1\r\n".into(), String::new())
        }
        Fault::Flaky if number.is_multiple_of(5) => (502, String::new(), String::new()),
        Fault::HangsUp if number.is_multiple_of(5) => return,
        _ => answer(head[0].split(' ').nth(1).unwrap(), &body, releases, fault, number),
    };
    let length = body.len();
    let _ = write!(
        stream,
        "HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {length}\r\n{extra}\r\n{body}"
    );
}

fn answer(
    target: &str,
    body: &[u8],
    releases: &[Fixture],
    fault: Fault,
    number: usize,
) -> (u16, String, String) {
    if target == "/api/v2/schemas" {
        let entry = |release: &Fixture| json!({"id": release.version(), "content_hash": release.manifest["content_hash"]});
        return (
            200,
            String::new(),
            json!({"versions": releases.iter().map(entry).collect::<Vec<_>>()}).to_string(),
        );
    }
    let asked = format!("{target}{}", String::from_utf8_lossy(body));
    let Some(at) = releases.iter().position(|release| asked.contains(release.version())) else {
        return (404, String::new(), String::new());
    };
    let release = &releases[at];
    let fault =
        if at + 1 == releases.len() || fault == Fault::DriftsOnce { fault } else { Fault::None };
    let hash = match fault {
        Fault::Drift => format!("sha256-{number}"),
        Fault::DriftsOnce if number == 4 => "sha256-passing".into(),
        _ => release.manifest["content_hash"].as_str().unwrap().into(),
    };
    let json = |value: Value| value.to_string();
    let (status, body) = match target.rsplit('/').next().unwrap() {
        "mcp" => (
            200,
            json(
                json!({"result": {"structuredContent": {"data": {"datachain_type": release.datachain_type}}}}),
            ),
        ),
        "manifest" => {
            let mut manifest = release.clone().with_hash(&hash).manifest;
            if fault == Fault::Impostor {
                manifest["version"] = "t@2030-01-01-beta".into();
            }
            (200, json(json!({"manifest": manifest})))
        }
        "categories" => (200, json(json!({"categories": release.categories}))),
        "translations?flag_status=all" => release
            .translation_status
            .clone()
            .map_or((404, String::new()), |status| (200, json(status))),
        "dot.svg" if fault == Fault::Broken => (500, String::new()),
        "dot.svg" if fault == Fault::Script => (200, "<svg><script/></svg>".into()),
        "dot.svg" => (200, release.symbols["dot"].clone()),
        list => (200, json(page(list, release, fault))),
    };
    (status, format!("DTPR-Content-Hash: {hash}\r\n"), body)
}

/// Its cursors hold `+` and `=`, and are understood only when escaped.
fn page(target: &str, release: &Fixture, fault: Fault) -> Value {
    let start = target
        .split_once("cursor=%2B")
        .map_or(0, |(_, rest)| rest.trim_end_matches("%3D").parse().unwrap());
    let start = if fault == Fault::Endless { 0 } else { start };
    let sent = &release.elements[usize::from(fault == Fault::Short)..];
    let next = (start + PAGE < sent.len()).then(|| format!("+{}=", start + PAGE));
    let elements: Vec<_> = sent.iter().skip(start).take(PAGE).collect();
    json!({"elements": elements, "meta": {"total": release.elements.len(), "next_cursor": next}})
}
