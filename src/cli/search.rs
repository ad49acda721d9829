use anyhow::bail;
use serde::Deserialize;
use serde_json::{Value, json};

use super::console::{counted, note, say_json, say_table};
use super::options::{Database, Printing};
use crate::catalog::{Cursors, Shelf};
use crate::model::{Text, VersionId, VersionRef, best_translation, excerpt, listing};
use crate::query::{ListRequest, Params};

/// Search a release's elements
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog search \"face recognition\"
  dtpr-catalog search caméra --locale fr --version demo@stable")]
pub struct Search {
    /// Plain words
    #[arg(required = true, value_name = "TEXT")]
    words: Vec<String>,
    /// The release's id or alias [default: the latest]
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
        let editions = catalog.edition_builds()?;
        let (version, page) = catalog.read(|session| {
            let version = match &self.version {
                Some(version) => VersionRef::parse(version)?,
                None => latest(&session.shelf, &editions)?,
            };
            let reader = session.open(&version)?;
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
        let locales = [page.extras.locale.as_deref().unwrap_or("en"), "en"];
        say_table(serde_json::from_slice::<Vec<Found>>(&page.elements)?.into_iter().map(|found| {
            let title = best_translation(&found.title, &locales).map(|title| excerpt(&title.value));
            [found.id, found.category_id, title.unwrap_or_default()]
        }));
        let more = page.links.next_cursor.map(|cursor| format!(" For more, add --cursor {cursor}"));
        note(format_args!(
            "{} in {version} ({}).{}",
            counted(page.total as usize, "result"),
            locales[0],
            more.unwrap_or_default()
        ));
        if let Some(meanings) = &page.extras.also_read_as {
            note(format_args!("Also read as: {}.", meanings.join(", ")));
        }
        let sensors = VersionRef::Latest("device".into());
        if self.version.is_none()
            && catalog.shelf().find(&sensors).is_ok_and(|it| it.id().as_str() != version)
        {
            note(format_args!("For sensors, add --version {sensors}."));
        }
        Ok(true)
    }
}

/// The latest release of the only type. The sample, then editions, and then the vocabulary that
/// comes in one download with `ai`, give way to any other.
fn latest(shelf: &Shelf, editions: &[VersionId]) -> anyhow::Result<VersionRef> {
    let mut types: Vec<_> =
        shelf.releases.iter().map(|release| release.id().datachain_type()).collect();
    types.dedup();
    for lesser in
        ["demo"].into_iter().chain(editions.iter().map(VersionId::datachain_type)).chain(["device"])
    {
        if types.len() > 1 {
            types.retain(|name| *name != lesser);
        }
    }
    match types[..] {
        [only] => Ok(VersionRef::Latest(only.into())),
        [] => bail!("no release is stored. Add some with `import` or `mirror`."),
        [first, ..] => bail!(
            "several types are stored ({}). Choose one, as in --version {first}@latest.",
            listing(&types)
        ),
    }
}
