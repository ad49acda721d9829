use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use url::Url;

use super::console::{counted, say};
use super::datachain_paths::{Input, read_all};
use super::options::Database;
use super::publishable::{load_all, require_language_tags};
use super::site_folder;
use crate::datachain::{self, Disclosure, Register};
use crate::model::{excerpt, is_language_tag, spelt_as_usual};

const TOO_LARGE: &str = "its page is over the limit of 8 MiB. Place fewer elements.";

/// Make the public page of a disclosure, or a whole register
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
    /// Where the folder will be published; each disclosure then gets its sign
    #[arg(long, value_name = "URL", requires = "out")]
    base_url: Option<Url>,
    #[command(flatten)]
    database: Database,
}

impl Render {
    pub fn run(self) -> Result<bool> {
        require_language_tags(&self.locale)?;
        let inputs = read_all(&self.paths)?;
        let is_one_page = inputs.len() == 1 && self.locale.len() <= 1;
        ensure!(is_one_page || self.out.is_some(), "that is more than one page. Add --out DIR.");
        let pages = self.database.open()?.read(|session| {
            let disclosures = load_all(&inputs, session)?;
            match self.out {
                Some(_) => self.site(&inputs, &disclosures),
                None => {
                    let page = datachain::render(
                        &disclosures[0],
                        self.locales(&disclosures).first().map(String::as_str),
                    );
                    Ok(vec![(String::new(), page.context(TOO_LARGE)?)])
                }
            }
        })?;
        let Some(folder) = &self.out else {
            pages.iter().for_each(|(_, html)| say(html.replace('\r', "")));
            return Ok(true);
        };
        site_folder::replace(folder, &pages)?;
        let index = folder.join("index.html");
        say(format_args!(
            "Wrote {} for {}. Open {}",
            counted(pages.len(), "file"),
            counted(inputs.len(), "disclosure"),
            index.display()
        ));
        Ok(true)
    }

    /// Those asked for, or else those of the titles, in the order in which they first come.
    fn locales(&self, disclosures: &[Disclosure<'_>]) -> Vec<String> {
        let titles = disclosures.iter().flat_map(|it| &it.datachain().title);
        let written = titles.map(|title| &*title.locale).filter(|_| self.locale.is_empty());
        let mut locales = Vec::new();
        for locale in self.locale.iter().map(String::as_str).chain(written).map(spelt_as_usual) {
            if is_language_tag(&locale) && !locales.contains(&locale) {
                locales.push(locale);
            }
        }
        if locales.is_empty() { vec!["en".into()] } else { locales }
    }

    /// Each file's name and content.
    fn site(
        &self,
        inputs: &[Input],
        disclosures: &[Disclosure<'_>],
    ) -> Result<Vec<(String, String)>> {
        let (base_url, locales) =
            (self.base_url.as_ref().map(as_folder).transpose()?, self.locales(disclosures));
        let register = Register { locales: &locales, base_url: base_url.as_ref() };
        let (mut pages, mut sources) = (Vec::new(), HashMap::<_, &Path>::new());
        for (Input { path, .. }, disclosure) in inputs.iter().zip(disclosures) {
            let id = &disclosure.datachain().id;
            if let Some(other) = sources.insert(datachain::page_name(id), path) {
                bail!(
                    "{} and {} both have the id `{}`. Give each its own, or leave one out.",
                    other.display(),
                    path.display(),
                    excerpt(id)
                );
            }
        }
        let files: Vec<_> = inputs.iter().zip(disclosures).collect();
        let share =
            files.len().div_ceil(std::thread::available_parallelism().map_or(1, usize::from));
        std::thread::scope(|threads| -> Result<()> {
            let drawing: Vec<_> =
                files.chunks(share).map(|some| threads.spawn(|| draw(&register, some))).collect();
            for thread in drawing {
                pages.extend(
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
                );
            }
            Ok(())
        })?;
        pages.extend(locales.iter().map(|locale| register.index(disclosures, locale)));
        Ok(pages)
    }
}

fn draw(
    register: &Register<'_>,
    files: &[(&Input, &Disclosure<'_>)],
) -> Result<Vec<(String, String)>> {
    let mut pages = Vec::new();
    for (input, disclosure) in files {
        pages.extend(register.sign(disclosure)?);
        for locale in register.locales {
            let page = register.page(disclosure, locale);
            pages.push(page.with_context(|| format!("{}: {TOO_LARGE}", input.path.display()))?);
        }
    }
    Ok(pages)
}

fn as_folder(url: &Url) -> Result<Url> {
    let is_plain = matches!(url.scheme(), "http" | "https")
        && url.query().is_none()
        && url.fragment().is_none();
    ensure!(
        is_plain,
        "--base-url must be a folder's web address, such as https://example.org/register/"
    );
    Ok(format!("{}/", url.as_str().trim_end_matches('/')).parse()?)
}
