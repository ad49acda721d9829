//! The `register render` command: writes the register's public pages as a static site.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use url::Url;

use super::file::RegisterFile;
use crate::cli::console::note;
use crate::cli::render::base_url_for;
use crate::cli::site_folder::SiteFolder;
use crate::cli::site_update::{Disclosures, Draw, Leftovers, SiteUpdate};
use crate::disclosure::{SignOptions, page_name};
use crate::model::{Fault, excerpt};
use crate::register::{Access, Register, WithHistory};

/// Write the public pages as a static site, under the names that the server gives them
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  dtpr-catalog register render --out site/ --base-url https://example.org/register/ --register register.db"
)]
pub struct Render {
    /// The site's folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Where the folder will be published [default: the one that was last given for this folder, or else the one in the settings]
    #[arg(long, value_name = "URL")]
    base_url: Option<Url>,
}

impl Render {
    pub fn run(self, file: &RegisterFile) -> Result<bool> {
        let threads = std::thread::available_parallelism().map_or(1, |it| it.get() as u32);
        let (register, folder) =
            (Register::open(file.path(), Access::Read, threads + 1)?, SiteFolder::open(&self.out));
        register.public(|public| {
            let given = self.base_url.or_else(|| folder.given_base_url());
            let base_url = base_url_for(&folder, given.clone().or(public.base_url()).as_ref())?;
            if base_url.is_none() {
                note("warning: there are no signs, as the register has no public address. Set it in the settings, or add --base-url URL.");
            }
            let published = Published { register: &register, ids: public.ids()?, is_sound: true.into() };
            let update = SiteUpdate {
                disclosures: &published,
                site: public.site(base_url.as_ref()),
                sign: SignOptions { locales: &[], logo: None },
                folder: &folder,
                leftovers: Leftovers::NoticesWithoutSign,
            };
            update.run()?;
            // Once it is the one in the settings, the folder follows the settings again.
            let own = base_url.as_ref().filter(|url| given.is_some() && Some(*url) != public.base_url().as_ref());
            folder.remember_base_url(own)?;
            // A sign that was printed from the server leads to `NAME`, which must work here too.
            let names = public.ids()?.into_iter().map(|id| page_name(&id));
            let forwards = names.filter_map(|name| update.site.forward(&name).map(|html| (name, html)));
            folder.write_forwards(forwards)?;
            Ok(published.is_sound.load(Ordering::Relaxed))
        })
    }
}

struct Published<'a> {
    register: &'a Register,
    ids: Vec<String>,
    is_sound: AtomicBool,
}

impl Published<'_> {
    fn report(&self, damage: &Fault, consequence: &str) {
        self.is_sound.store(false, Ordering::Relaxed);
        note(format_args!("error: {damage} {consequence}"));
    }
}

impl Disclosures for Published<'_> {
    fn ids(&self) -> Vec<(&str, String)> {
        self.ids.iter().map(|id| (id.as_str(), format!("`{}`", excerpt(id)))).collect()
    }

    fn load(&self, at: usize, draw: Draw<'_>) -> Result<()> {
        match self.register.public(|public| public.with_history(&self.ids[at])) {
            Ok(WithHistory { disclosure, history, damage }) => {
                damage
                    .iter()
                    .for_each(|fault| self.report(fault, "The page's history begins after it."));
                draw(&disclosure, Some(&history))
            }
            Err(fault) => {
                self.report(&fault, "Its pages stay as they were, and the list leaves it out.");
                Ok(())
            }
        }
    }
}
