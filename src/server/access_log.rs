//! The access log. Its lines are written in batches, as a write for each would cost a fifth of
//! a cached reply.

use std::borrow::Cow;
use std::io::Write;
use std::net::IpAddr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::http::StatusCode;
use actix_web::http::header::HeaderValue;
use jiff::Timestamp;

use crate::register::KEY_PREFIX;

const FLUSH_EVERY: Duration = Duration::from_millis(100);
const FLUSH_FROM_BYTES: usize = 32 << 10;

pub struct AccessLog(Mutex<Pending>);

#[derive(Default)]
struct Pending {
    lines: Vec<u8>,
    /// The second and the client of the last line, and how that began.
    last: Option<(i64, IpAddr)>,
    line_start: String,
}

pub struct Access<'a> {
    pub client: IpAddr,
    pub request: &'a HttpRequest,
    pub status: StatusCode,
    pub elapsed: Duration,
    pub id: &'a HeaderValue,
}

impl AccessLog {
    /// `None` if `RUST_LOG` has turned it off.
    pub fn start() -> std::io::Result<Option<Arc<Self>>> {
        if !log::log_enabled!(target: "access", log::Level::Info) {
            return Ok(None);
        }
        let log = Arc::new(Self(Mutex::default()));
        let flushed = Arc::downgrade(&log);
        std::thread::Builder::new().name("access log".into()).spawn(move || {
            while flushed.upgrade().inspect(|log| log.flush()).is_some() {
                std::thread::sleep(FLUSH_EVERY);
            }
        })?;
        Ok(Some(log))
    }

    pub fn add(&self, Access { client, request, status, elapsed, id }: Access<'_>) {
        let mut pending = self.pending();
        let Pending { lines, last, line_start } = &mut *pending;
        let second = Timestamp::now().as_second();
        if last.replace((second, client)) != Some((second, client)) {
            let time = Timestamp::from_second(second).unwrap_or_default();
            *line_start = format!("[{time} INFO  access] {client} ");
        }
        let target = request.uri().path_and_query().map_or("", |target| target.as_str());
        let target = without_keys(target);
        let tenths = elapsed.as_micros().saturating_add(50) as u64 / 100;
        lines.extend_from_slice(line_start.as_bytes());
        lines.extend_from_slice(request.method().as_str().as_bytes());
        lines.push(b' ');
        if target.bytes().all(|byte| byte.is_ascii_graphic()) {
            lines.extend_from_slice(target.as_bytes())
        } else {
            lines.extend(target.escape_debug().to_string().bytes())
        }
        let _ = write!(lines, " {} {}.{}ms ", status.as_str(), tenths / 10, tenths % 10);
        lines.extend_from_slice(id.as_bytes());
        lines.push(b'\n');
        if lines.len() >= FLUSH_FROM_BYTES {
            pending.flush();
        }
    }

    pub fn flush(&self) {
        self.pending().flush();
    }

    fn pending(&self) -> MutexGuard<'_, Pending> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Pending {
    fn flush(&mut self) {
        let _ = std::io::stderr().write_all(&self.lines);
        self.lines.clear();
    }
}

/// A register's key does not belong in an address, but someone may paste one there.
fn without_keys(target: &str) -> Cow<'_, str> {
    const KEY_LENGTH: usize = 43;
    let (mut shown, mut rest) = (String::new(), target);
    while let Some((before, after)) = rest.split_once(KEY_PREFIX) {
        let length = after
            .bytes()
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte))
            .count();
        shown.extend([
            before,
            KEY_PREFIX,
            if length >= KEY_LENGTH { "REDACTED" } else { &after[..length] },
        ]);
        rest = &after[length..];
    }
    if shown.is_empty() { target.into() } else { (shown + rest).into() }
}
