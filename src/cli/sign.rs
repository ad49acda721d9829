//! The `sign` command: writes a disclosure's street sign as SVG.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::console::say;
use super::disclosure_paths::{has_extension, read_all};
use super::options::Database;
use super::publishable::{load_all, read_logo, require_language_tags};
use crate::disclosure::{SignAddress, SignOptions, sign};
use crate::util::output::Output;

/// Draw a disclosure's street sign, for A4 or Letter
#[derive(clap::Args)]
#[command(after_help = "Example:
  dtpr-catalog sign disclosure.yaml --url https://example.org/door --locale en --locale es --out sign.svg")]
pub struct Sign {
    /// A JSON or YAML file, plain or resolved; - reads stdin
    file: PathBuf,
    /// Where the disclosure is published; the QR code leads there
    #[arg(long)]
    url: String,
    /// A language of the sign; may be given twice [default: en]
    #[arg(long, value_name = "TAG")]
    locale: Vec<String>,
    /// A PNG, JPEG or SVG logo, if the disclosure has none of its own
    #[arg(long, value_name = "FILE")]
    logo: Option<PathBuf>,
    /// The file to write or replace, in place of printing the SVG
    #[arg(long, value_name = "FILE.svg")]
    out: Option<PathBuf>,
    #[command(flatten)]
    database: Database,
}

impl Sign {
    pub fn run(self) -> Result<bool> {
        require_language_tags(&self.locale)?;
        ensure!(
            self.locale.len() <= 2,
            "a sign has room for two languages. Make another for the rest."
        );
        ensure!(
            !self.file.is_dir(),
            "that is a folder. For many signs, use `render --out DIR --base-url URL`."
        );
        let (address, inputs) = (SignAddress::parse(&self.url)?, read_all(&[self.file])?);
        let logo = read_logo(self.logo.as_deref())?;
        let options = SignOptions { locales: &self.locale, logo: logo.as_deref() };
        let svg = self
            .database
            .open()?
            .read(|session| Ok(sign(&load_all(&inputs, session)?[0], &address, &options)))?;
        let Some(out) = &self.out else {
            say(svg);
            return Ok(true);
        };
        ensure!(
            has_extension(out, &["svg"]),
            "a sign is an SVG file. Give --out a name that ends in .svg."
        );
        let output = Output::new(out, true, &self.database.path)?;
        std::fs::write(output.draft(), svg)
            .with_context(|| format!("cannot write {}", out.display()))?;
        output.publish()?;
        say(format_args!("Wrote {}. Open it in a browser, and print it.", out.display()));
        Ok(true)
    }
}
