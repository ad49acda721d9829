//! Flags that several commands share, and the parsers of flag values.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::BoolishValueParser;
use ipnet::IpNet;

use crate::catalog::mirror::Origin;
use crate::catalog::{Catalog, Importer};
use crate::model::{VersionRef, is_language_tag, spelt_as_usual};
use crate::search::embedding::SentenceModel;
use crate::util::scratch;

#[derive(Args)]
pub struct Database {
    /// The SQLite file
    #[arg(long = "db", env = "DTPR_DB", value_name = "FILE", default_value = "dtpr-catalog.db")]
    pub path: PathBuf,
}

impl Database {
    /// The file, for a command that is about to use it.
    pub fn in_use(&self) -> &Path {
        scratch::keep_beside(&self.path);
        scratch::sweep_usual_places();
        &self.path
    }

    pub fn open(&self) -> anyhow::Result<Catalog> {
        Catalog::open(self.in_use())
    }

    pub fn importer(&self, dry_run: bool) -> Importer {
        Importer::new(self.in_use(), dry_run)
    }
}

#[derive(Args)]
pub struct Breaking {
    /// Refuse to replace a beta with content that has a breaking change
    #[arg(long, env = "DTPR_FAIL_ON_BREAKING", value_parser = BoolishValueParser::new())]
    pub fail_on_breaking: bool,
}

#[derive(Args)]
pub struct Model {
    /// A folder with a sentence model, which improves suggestions
    #[arg(long = "model", env = "DTPR_MODEL", value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Model {
    /// Call this before starting threads.
    #[allow(unsafe_code)]
    pub fn load(&self) -> anyhow::Result<Option<SentenceModel>> {
        // candle takes every core unless this variable says otherwise, and it has no other setting.
        const THREADS: &str = "RAYON_NUM_THREADS";
        if self.folder.is_some() && std::env::var_os(THREADS).is_none() {
            // SAFETY: no other thread exists yet, so none is reading the environment.
            unsafe { std::env::set_var(THREADS, "1") }
        }
        self.folder.as_deref().map(SentenceModel::load).transpose()
    }
}

#[derive(Args)]
pub struct Address {
    /// The server's address and port
    #[arg(long, env = "DTPR_LISTEN", value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    pub listen: String,
}

/// Unlike clap's own parsers, this does not quote a faulty value, which may hold a password.
#[derive(Clone)]
pub struct OriginParser;

impl clap::builder::TypedValueParser for OriginParser {
    type Value = Origin;

    fn parse_ref(
        &self,
        command: &clap::Command,
        _: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Origin, clap::Error> {
        value.to_string_lossy().parse().map_err(|hint| {
            let message = format!("the address to mirror is not valid: {hint}");
            command.clone().error(clap::error::ErrorKind::ValueValidation, message)
        })
    }
}

/// Compose and systemd pass an unset `${NAME}` on as an empty variable. Call this before starting
/// threads.
#[allow(unsafe_code)]
pub fn unset_empty_variables() {
    for (name, value) in std::env::vars_os() {
        let is_plain_name =
            name.as_encoded_bytes().iter().all(|b| b.is_ascii_alphanumeric() || *b == b'_');
        if is_plain_name && !name.is_empty() && value.as_encoded_bytes().trim_ascii().is_empty() {
            // SAFETY: no other thread runs yet.
            unsafe { std::env::remove_var(name) }
        }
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

/// Not a parser for clap, as a wrong version is an error of the input, with exit code 1.
pub fn versions(texts: &[String]) -> anyhow::Result<Vec<VersionRef>> {
    texts.iter().map(|text| Ok(VersionRef::parse(text.trim())?)).collect()
}

pub fn locale(text: &str) -> Result<String, String> {
    Some(spelt_as_usual(text))
        .filter(|tag| is_language_tag(tag))
        .ok_or("give a language tag, such as es or pt-BR".into())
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
    if is_plain && (text.is_empty() || text.starts_with('/')) && !text.contains("//") {
        Ok(text.trim_end_matches('/').into())
    } else {
        Err("give a plain path, such as /dtpr".into())
    }
}
