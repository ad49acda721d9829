//! The `render` command: writes a disclosure's public page, or a static site for many disclosures.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use url::Url;

use super::console::{note, say};
use super::disclosure_paths::{Input, read_all};
use super::options::Database;
use super::publishable::{load_all, read_logo, require_language_tags};
use super::site_folder::SiteFolder;
use super::site_update::{Disclosures, Draw, Leftovers, SiteUpdate, TOO_LARGE};
use crate::disclosure::{
    self, Disclosure, Settings, SignOptions, Site, as_folder, distinct_languages,
};

/// Make the public page of a disclosure, or a whole site of them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog render disclosure.yaml > disclosure.html
  dtpr-catalog render disclosures/ --out site/ --locale en --locale fr")]
pub struct Render {
    /// JSON or YAML files, plain or resolved, or folders of them; - reads stdin
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write a static site into this folder, in place of printing one page
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A language of the pages; may be repeated [default: those of the titles]
    #[arg(long, value_name = "TAG")]
    locale: Vec<String>,
    /// Where the folder will be published; each disclosure then gets its sign [default: as in the last run]
    #[arg(long, value_name = "URL", requires = "out")]
    base_url: Option<Url>,
    /// A PNG, JPEG or SVG logo for the signs of the disclosures that have none of their own
    #[arg(long, value_name = "FILE", requires = "out")]
    logo: Option<PathBuf>,
    /// Delete the pages of withdrawn disclosures and dropped languages; signs that lead there stop working
    #[arg(long, requires = "out")]
    prune: bool,
    #[command(flatten)]
    database: Database,
}

impl Render {
    pub fn run(self) -> Result<bool> {
        require_language_tags(&self.locale)?;
        let inputs = read_all(&self.paths)?;
        let is_one_page = inputs.len() == 1 && self.locale.len() <= 1;
        ensure!(is_one_page || self.out.is_some(), "that is more than one page. Add --out DIR.");
        self.database.open()?.read(|session| {
            let disclosures = load_all(&inputs, session)?;
            if let Some(folder) = &self.out {
                return self.publish(folder, &inputs, &disclosures);
            }
            let page = disclosure::render(&disclosures[0], Some(&self.locales(&disclosures)[0]));
            say(page.context(TOO_LARGE)?.replace('\r', ""));
            Ok(())
        })?;
        Ok(true)
    }

    /// Those asked for, or else those of the titles, in the order in which they first come.
    fn locales(&self, disclosures: &[Disclosure<'_>]) -> Vec<String> {
        let written = disclosures.iter().flat_map(Disclosure::languages);
        let all = if self.locale.is_empty() { written.collect() } else { self.locale.clone() };
        let locales = distinct_languages(all.iter().map(String::as_str));
        if locales.is_empty() { vec!["en".into()] } else { locales }
    }

    fn publish(&self, path: &Path, inputs: &[Input], disclosures: &[Disclosure<'_>]) -> Result<()> {
        let folder = SiteFolder::open(path);
        let (base_url, logo) =
            (base_url_for(&folder, self.base_url.as_ref())?, read_logo(self.logo.as_deref())?);
        ensure!(
            logo.is_none() || base_url.is_some(),
            "a logo goes on the signs. Add --base-url URL to get them."
        );
        let locales = self.locales(disclosures);
        let mut types = disclosures.iter().map(Disclosure::datachain_type);
        let update = SiteUpdate {
            disclosures: &Files { inputs, disclosures },
            site: Site {
                settings: &Settings::default(),
                locales: &locales,
                base_url: base_url.as_ref(),
                labelled_type: types.find(|it| it.page_labels.is_some()),
            },
            sign: SignOptions { locales: &self.locale, logo: logo.as_deref() },
            folder: &folder,
            leftovers: if self.prune { Leftovers::Pruned } else { Leftovers::Notices },
        };
        update.run()
    }
}

struct Files<'a> {
    /// One for each of the disclosures.
    inputs: &'a [Input],
    disclosures: &'a [Disclosure<'a>],
}

impl Disclosures for Files<'_> {
    fn ids(&self) -> Vec<(&str, String)> {
        let ids = self.disclosures.iter().map(|it| &*it.datachain().id);
        ids.zip(self.inputs.iter().map(|it| it.path.display().to_string())).collect()
    }

    fn load(&self, at: usize, draw: Draw<'_>) -> Result<()> {
        draw(&self.disclosures[at], None)
    }
}

/// The one that is given, or else that of the last run, since signs that were left as they are could
/// say what is no longer true.
pub fn base_url_for(folder: &SiteFolder, given: Option<&Url>) -> Result<Option<Url>> {
    let hint = "--base-url must be a folder's web address, such as https://example.org/register/";
    let (earlier, given) =
        (folder.base_url(), given.map(|it| as_folder(it).context(hint)).transpose()?);
    if let Some(earlier) =
        earlier.as_ref().filter(|it| given.as_ref().is_some_and(|new| new != *it))
    {
        note(format_args!(
            "warning: the new signs lead to another address than the signs of the last run, which lead to {earlier}. \
             Keep that address working, or run this again with --base-url {earlier}"
        ));
    }
    Ok(given.or(earlier))
}
