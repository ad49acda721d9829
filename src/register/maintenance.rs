//! What is behind the operator's commands: `export`, `render`, `backup`, `verify` and `erase`.

use std::fs;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::drafts::{Draft, notes_of};
use super::index::Index;
use super::open::{Public, Register};
use super::pages::with_history;
use super::publishing::require_published;
use crate::catalog::Verified;
use crate::datachain::{Disclosure, History, Settings, Summary, page_name};
use crate::model::{Fault, Outcome, excerpt};
use crate::release::Output;
use crate::store::lock_for_replacement;
use crate::store::register::{Published, Tables, is_catalog};

impl Public<'_> {
    pub fn ids(&self) -> Outcome<Vec<String>> {
        Ok(self.tables.all_published()?.into_iter().map(|it| it.id).collect())
    }

    pub fn with_history(&self, id: &str) -> Outcome<(Disclosure<'static>, History<'static>)> {
        with_history(self.tables, &require_published(self.tables, id)?)
    }
}

impl Register {
    /// Writes the settings, the private `notes`, and three folders of disclosure files: `drafts`, `published` with each
    /// latest revision, and `earlier` with the others. Gives the numbers of drafts and of revisions.
    pub fn export(&self, output: Output) -> Result<(usize, usize)> {
        let write = |folder: &str, name: String, document: Value| {
            let folder = output.draft().join(folder);
            let written = fs::create_dir_all(&folder)
                .and_then(|()| fs::write(folder.join(name), format!("{document:#}\n")));
            written.with_context(|| format!("cannot write {}", output.target().display()))
        };
        let counts = self.file.read(|tables| -> Result<_> {
            write("", "register.settings".into(), tables.settings()?.parse()?)?;
            let (drafts, mut revisions) = (tables.draft_ids()?, 0);
            for id in &drafts {
                let draft = Draft::read(tables, id)?.context("a draft is missing")?;
                write("drafts", format!("{}.json", page_name(id)), draft.datachain)?;
            }
            for published in tables.all_published()? {
                let name = page_name(&published.id);
                for number in 1..=published.revision {
                    let document = tables.revision(&published, number)?.resolved()?;
                    match number == published.revision {
                        true => write("published", format!("{name}.json"), document)?,
                        false => write("earlier", format!("{name}.{number}.json"), document)?,
                    }
                    revisions += 1;
                }
            }
            for id in
                drafts.iter().cloned().chain(tables.all_published()?.into_iter().map(|it| it.id))
            {
                // These and the settings do not end in `.json`, so that nothing takes them for disclosures.
                notes_of(tables, &id)?
                    .map(|it| write("notes", format!("{}.notes", page_name(&id)), it.into()))
                    .transpose()?;
            }
            Ok((drafts.len(), revisions))
        })?;
        output.publish().map(|()| counts)
    }

    pub fn back_up(&self, output: Output) -> Result<()> {
        let target = output.target().to_owned();
        ensure!(
            !is_catalog(&target),
            "{} is a catalog, and was left untouched. Name another path.",
            target.display()
        );
        self.file.copy_to(&output.draft())?;
        output.publish_under(|| lock_for_replacement(&target))
    }

    /// One check each for the file, the drafts, the revisions and the index.
    pub fn verify(&self) -> Outcome<Vec<Verified>> {
        let verified = |subject: &str, problems: Outcome<Vec<String>>| {
            let problems = problems.unwrap_or_else(|fault| vec![fault.to_string()]);
            Verified {
                subject: subject.into(),
                problem: (!problems.is_empty()).then(|| problems.join("\n  ")),
            }
        };
        self.file.read(|tables| {
            let drafts = || {
                serde_json::from_str::<Settings>(&tables.settings()?)?;
                let is_damaged = |id: &String| Draft::read(tables, id).is_err();
                Ok(tables
                    .draft_ids()?
                    .into_iter()
                    .filter(is_damaged)
                    .map(|id| format!("`{}` is damaged", excerpt(&id)))
                    .collect())
            };
            Ok(vec![
                verified("file", tables.damage()),
                verified("drafts and settings", drafts()),
                verified("revisions", damaged_revisions(tables)),
                verified("index", index_faults(tables)),
            ])
        })
    }

    /// What `erase` would remove: the number of revisions, and whether there is a draft.
    pub fn extent_of(&self, id: &str) -> Outcome<(u32, bool)> {
        self.file.read(|tables| match (tables.published(id)?, tables.draft(id)?) {
            (None, None) => Err(Fault::not_found(format!(
                "The register has nothing with the id `{}`.",
                excerpt(id)
            ))),
            (published, draft) => Ok((published.map_or(0, |it| it.revision), draft.is_some())),
        })
    }

    /// The drafts that the editor made of this one when two people changed it at once.
    pub fn copies_of(&self, id: &str) -> Outcome<Vec<String>> {
        let mut ids = self.file.read(|tables| tables.draft_ids())?;
        ids.retain(|it| it.strip_prefix(id).is_some_and(|rest| rest.starts_with("-copy-")));
        Ok(ids)
    }

    /// Removes a disclosure's draft and revisions. Tells whether their text has also left the file's
    /// free pages and its log.
    pub fn erase(&self, id: &str) -> Outcome<bool> {
        self.file.write(|tables| {
            tables.delete_draft(id)?;
            // A search index keeps the words of deleted rows, so it is made anew.
            if let Some(published) = tables.published(id)? {
                Index::open(tables)?.rebuild(|| tables.erase(&published))?;
            }
            tables.delete_notes_if_unused(id)
        })?;
        Ok(self.file.scrub().inspect_err(|fault| log::warn!("{fault}")).unwrap_or(false))
    }
}

fn damaged_revisions(tables: Tables<'_>) -> Outcome<Vec<String>> {
    let of_one = |published: &Published| {
        (1..=published.revision.max(1))
            .find_map(|number| tables.revision(published, number).err())
            .map(|it| it.to_string())
    };
    Ok(tables.all_published()?.iter().filter_map(of_one).collect())
}

/// An index of another version of the program is not judged. The next write makes it anew.
fn index_faults(tables: Tables<'_>) -> Outcome<Vec<String>> {
    if !Index::is_current(tables)? {
        return Ok(Vec::new());
    }
    let (mut index, mut faults) = (Index::as_stored(tables)?, Vec::new());
    for published in tables.all_published()? {
        let disclosure = tables.latest(&published)?.disclosure()?;
        if tables.listing(published.key)?
            != Some(index.listing(&disclosure, &Summary::of(&disclosure), published.revision)?)
        {
            faults.push(format!("`{}` is not listed as it was published", excerpt(&published.id)));
        }
    }
    faults.extend((!tables.counts_agree()?).then(|| "its counts are wrong".into()));
    Ok(faults)
}
