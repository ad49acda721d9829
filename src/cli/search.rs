//! The `search` command: prints one page of the elements that match some words.

use anyhow::bail;
use serde::Deserialize;
use serde_json::{Value, json};

use super::console::{counted, note, say_json, say_table};
use super::options::{Database, Printing};
use crate::catalog::Session;
use crate::model::{Text, VersionId, VersionRef, best_translation, excerpt, listing};
use crate::paging::{Cursors, ListRequest, Params};

/// Search a release's elements
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog search \"face recognition\"
  dtpr-catalog search caméra --locale fr --version demo@stable")]
pub struct Search {
    /// Plain words
    #[arg(required = true, value_name = "TEXT")]
    words: Vec<String>,
    /// The release's id or alias [default: dtpr@latest, if it is stored]
    #[arg(long)]
    version: Option<String>,
    /// The language to search
    #[arg(long, default_value = "en")]
    locale: String,
    /// Only this category
    #[arg(long, value_name = "ID")]
    category: Option<String>,
    /// How many results to show
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..=200))]
    limit: u16,
    /// Go on from the cursor that the last page gave
    #[arg(long)]
    cursor: Option<String>,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

#[derive(Deserialize)]
struct Found {
    id: String,
    category_id: String,
    title: Text,
}

impl Search {
    pub fn run(self) -> anyhow::Result<bool> {
        let mut params = Params::default();
        params.push("query", self.words.join(" "));
        params.push("locale", self.locale);
        params.push("limit", self.limit.to_string());
        params.push("category_id", self.category.unwrap_or_default());
        params.push("cursor", self.cursor.unwrap_or_default());
        let request = ListRequest::parse(&params)?;
        let catalog = self.database.open()?;
        let (version, page) = catalog.read(|session| {
            let reader = session.open(&named_or_default(self.version.as_deref(), session)?)?;
            Ok((reader.version().to_owned(), reader.list::<Cursors>(&request)?))
        })?;
        if self.printing.json {
            let (elements, mut meta): (Value, _) =
                (serde_json::from_slice(&page.elements)?, json!(page.meta()));
            (meta["total"], meta["returned"]) = (page.total.into(), page.returned.into());
            return say_json(
                &json!({"ok": true, "version": version, "elements": elements, "meta": meta}),
            )
            .map(|()| true);
        }
        let locale = page.extras.locale.as_deref().unwrap_or("en");
        say_elements(&page.elements, locale)?;
        let more = page.links.next_cursor.map(|cursor| format!(" For more, add --cursor {cursor}"));
        note(format_args!(
            "{} in {version} ({locale}).{}",
            counted(page.total as usize, "result"),
            more.unwrap_or_default()
        ));
        if let Some(meanings) = &page.extras.also_read_as {
            note(format_args!("Also read as: {}.", meanings.join(", ")));
        }
        let sensors = VersionRef::Latest("device".into());
        let has_sensors = ["dtpr@", "device@"].iter().any(|name| version.starts_with(name));
        if self.version.is_none() && !has_sensors && catalog.release_list().find(&sensors).is_ok() {
            note(format_args!("For sensors, add --version {sensors}."));
        }
        Ok(true)
    }
}

/// Prints a JSON array of elements as a table.
pub(super) fn say_elements(elements: &[u8], locale: &str) -> anyhow::Result<()> {
    say_table(serde_json::from_slice::<Vec<Found>>(elements)?.into_iter().map(|found| {
        let title = best_translation(&found.title, &[locale, "en"]).map(|it| excerpt(&it.value));
        [found.id, found.category_id, title.unwrap_or_default()]
    }));
    Ok(())
}

pub(super) fn named_or_default(
    version: Option<&str>,
    session: &Session<'_>,
) -> anyhow::Result<VersionRef> {
    if let Some(version) = version {
        return Ok(VersionRef::parse(version)?);
    }
    match &session.default_releases()?[..] {
        [only] => Ok(VersionRef::Exact(only.clone())),
        [] => bail!("no release is stored. Add some with `import` or `mirror`."),
        tied @ [first, ..] => bail!(
            "several types are stored ({}). Choose one, as in --version {}@latest.",
            listing(tied.iter().map(VersionId::datachain_type)),
            first.datachain_type()
        ),
    }
}
