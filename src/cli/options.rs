//! Flags that several commands share, and the parsers of flag values.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use ipnet::IpNet;

use crate::catalog::{Catalog, Migrator};

#[derive(Args)]
pub struct Database {
    /// The SQLite file
    #[arg(long = "db", env = "DTPR_DB", value_name = "FILE", default_value = "dtpr-catalog.db")]
    pub path: PathBuf,
}

impl Database {
    pub fn open(&self) -> anyhow::Result<Catalog> {
        Catalog::open(&self.path)
    }

    pub fn migrator(&self, dry_run: bool) -> Migrator {
        Migrator::new(&self.path, dry_run)
    }
}

#[derive(Args)]
pub struct Printing {
    /// Print JSON, for scripts
    #[arg(long)]
    pub json: bool,
}

pub fn duration(text: &str) -> Result<Duration, String> {
    let split = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    let milliseconds = match text[split..].trim() {
        "ms" => Some(1),
        "" | "s" => Some(1000),
        "m" | "min" => Some(60_000),
        "h" => Some(3_600_000),
        "d" => Some(86_400_000),
        _ => None,
    };
    match (text[..split].parse::<u32>(), milliseconds) {
        (Ok(count), Some(unit)) => Ok(Duration::from_millis(u64::from(count) * unit)),
        _ => Err("give a whole number and a unit, such as 90s, 15m, 1h or 1d".into()),
    }
}

pub fn interval(text: &str) -> Result<Duration, String> {
    Some(duration(text)?)
        .filter(|time| !time.is_zero())
        .ok_or("give a time longer than zero, such as 1h".into())
}

pub fn network(text: &str) -> Result<IpNet, String> {
    let single = |_| text.trim().parse::<std::net::IpAddr>().map(IpNet::from);
    text.trim()
        .parse()
        .or_else(single)
        .map_err(|_| "give an address or a range, such as 127.0.0.1 or 10.0.0.0/8".into())
}

pub fn web_origin(text: &str) -> Result<String, String> {
    match url::Url::parse(text) {
        Ok(url) if url.origin().is_tuple() => Ok(url.origin().ascii_serialization()),
        Ok(url) if url.has_host() => Ok(text.trim_end_matches('/').into()),
        _ if text == "*" => Ok(text.into()),
        _ => Err("give a scheme and a host, such as https://app.example.org, or *".into()),
    }
}

pub fn path_prefix(text: &str) -> Result<String, String> {
    let is_plain = text.bytes().all(|b| b.is_ascii_alphanumeric() || b"/-_.~".contains(&b));
    match is_plain && (text.is_empty() || text.starts_with('/')) && !text.contains("//") {
        true => Ok(text.trim_end_matches('/').into()),
        false => Err("give a plain path, such as /dtpr".into()),
    }
}
