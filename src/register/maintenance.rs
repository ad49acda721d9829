//! What is behind the operator's commands: `export`, `render`, `backup`, `verify` and `erase`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::drafts::{Draft, notes_of, require_intact_draft};
use super::entry_index;
use super::index::Index;
use super::open::{Public, Register};
use super::pages::{WithHistory, with_history};
use super::publishing::require_published;
use super::store::{Published, Tables};
use crate::catalog::Verified;
use crate::disclosure::{Document, Settings, Summary, page_name};
use crate::model::{Fault, excerpt};
use crate::sqlite::connection::is_catalog;
use crate::sqlite::side_files::lock_for_replacement;
use crate::util::output::Output;

impl Public<'_> {
    pub fn ids(&self) -> Result<Vec<String>, Fault> {
        Ok(self.tables.all_published()?.into_iter().map(|row| row.id).collect())
    }

    pub fn with_history(&self, id: &str) -> Result<WithHistory, Fault> {
        with_history(self.tables, &require_published(self.tables, id)?)
    }
}

#[derive(Default)]
pub struct Exported {
    pub drafts: usize,
    pub revisions: usize,
    /// What was left out, or was written although it is not as it was saved.
    pub damage: Vec<Fault>,
}

impl Register {
    /// Writes the settings, the private `notes`, and three folders of disclosure files: `drafts`, `published` with each
    /// latest revision, and `earlier` with the others.
    pub fn export(&self, output: Output) -> Result<Exported> {
        let mut damage = Vec::new();
        // Gives the number of files that it wrote, which is none for a damaged document.
        let mut write = |name: String, document: Result<Value, Fault>| -> Result<usize> {
            let Ok(document) = document.map_err(|fault| damage.push(fault)) else { return Ok(0) };
            write_private(&output.draft().join(name), &format!("{document:#}\n"))
                .with_context(|| format!("cannot write {}", output.target().display()))?;
            Ok(1)
        };
        let mut exported = self.file.read(|tables| -> Result<_> {
            let mut exported = Exported::default();
            write(
                "register.settings".into(),
                tables.settings().and_then(|json| Ok(json.parse()?)),
            )?;
            let mut ids = tables.draft_ids()?;
            for id in &ids {
                let Err(fault) = require_intact_draft(tables, id) else {
                    let draft = tables.draft(id)?.context("a draft is missing")?;
                    exported.drafts += write(
                        format!("drafts/{}.json", page_name(id)),
                        Ok(draft.datachain.parse()?),
                    )?;
                    continue;
                };
                exported.damage.push(fault);
                // It still has most of its author's words. Its name keeps an import from taking it.
                if let Ok(Some(draft)) = Draft::read(tables, id) {
                    write(format!("drafts/{}.damaged", page_name(id)), Ok(draft.datachain.into()))?;
                }
            }
            for published in tables.all_published()? {
                let name = page_name(&published.id);
                for number in 1..=published.revision {
                    let file = if number == published.revision {
                        format!("published/{name}.json")
                    } else {
                        format!("earlier/{name}.{number}.json")
                    };
                    let revision = tables.revision(&published, number);
                    exported.revisions +=
                        write(file, revision.and_then(|content| Ok(content.resolved()?.into())))?;
                }
                ids.push(published.id);
            }
            for id in &ids {
                // These and the settings do not end in `.json`, so that nothing takes them for disclosures.
                if let Some(notes) = notes_of(tables, id).transpose() {
                    write(format!("notes/{}.notes", page_name(id)), notes.map(Value::Object))?;
                }
            }
            Ok(exported)
        })?;
        exported.damage.append(&mut damage);
        output.publish().map(|()| exported)
    }

    /// Copies the register if it passes `verify`, so that a damaged file never replaces a good one.
    pub fn back_up(&self, output: Output) -> Result<()> {
        let target = output.target().to_owned();
        ensure!(
            !is_catalog(&target),
            "{} is a catalog, and was left untouched. Name another path.",
            target.display()
        );
        if let Some(problem) = self.verify()?.into_iter().find_map(|check| check.problem) {
            bail!(
                "{} is damaged, so it was not copied, and {} is as it was:\n  {problem}\n\
                 `register export` can still write out all that is sound in it.",
                self.file.path.display(),
                target.display()
            );
        }
        self.file.copy_to(&output.draft())?;
        output.publish_under(|| lock_for_replacement(&target))
    }

    /// One check each for the file, the drafts, the revisions and the index.
    pub fn verify(&self) -> Result<Vec<Verified>, Fault> {
        let verified = |subject: &str, problems: Result<Vec<String>, Fault>| {
            let problems = problems.unwrap_or_else(|fault| vec![fault.to_string()]);
            Verified {
                digest: None,
                subject: subject.into(),
                problem: (!problems.is_empty()).then(|| problems.join("\n  ")),
            }
        };
        self.file.read(|tables| {
            let drafts = || {
                serde_json::from_str::<Settings>(&tables.settings()?)?;
                let ids = tables.draft_ids()?;
                let faults = ids.iter().filter_map(|id| require_intact_draft(tables, id).err());
                Ok(faults.map(|fault| fault.to_string()).collect())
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
    pub fn extent_of(&self, id: &str) -> Result<(u32, bool), Fault> {
        self.file.read(|tables| match (tables.published(id)?, tables.draft(id)?) {
            (None, None) => Err(Fault::not_found(format!(
                "The register has nothing with the id `{}`.",
                excerpt(id)
            ))),
            (published, draft) => Ok((published.map_or(0, |row| row.revision), draft.is_some())),
        })
    }

    /// The spare copies that earlier versions of the editor made of this one when two people changed it at once.
    pub fn copies_of(&self, id: &str) -> Result<Vec<String>, Fault> {
        let mut ids = self.file.read(|tables| tables.draft_ids())?;
        ids.retain(|other| other.strip_prefix(id).is_some_and(|rest| rest.starts_with("-copy-")));
        Ok(ids)
    }

    /// Removes a disclosure's draft and revisions, and then their text from the file's free pages and
    /// its log. Until that is done an empty draft keeps the id, so a run that is cut short can be repeated.
    pub fn erase(&self, id: &str) -> Result<(), Fault> {
        self.file.write(|tables| {
            tables.delete_draft(id)?;
            // A search index keeps the words of deleted rows, so it is made anew.
            match tables.published(id)? {
                Some(published) => Index::open(tables)?.rebuild(|| tables.erase(&published))?,
                None => entry_index::rebuild(tables)?,
            }
            tables.dismiss_rows_if_unused(id)?;
            Draft::write(tables, id, Document::empty(id), None)
        })?;
        self.file.scrub()?;
        self.file.write(|tables| Draft::delete(tables, id))?;
        self.scrub()
    }

    /// Leaves no deleted text in the file.
    pub fn scrub(&self) -> Result<(), Fault> {
        self.file.write(entry_index::rebuild)?;
        self.file.scrub()
    }
}

/// Drafts and notes are private, so only the owner may read the file or enter its new folders.
fn write_private(file: &Path, text: &str) -> std::io::Result<()> {
    let mut folders = fs::DirBuilder::new();
    let mut options = fs::File::options();
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    folders.recursive(true).create(file.parent().unwrap_or(file))?;
    let mut file = options.write(true).create(true).truncate(true).open(file)?;
    std::io::Write::write_all(&mut file, text.as_bytes())
}

fn damaged_revisions(tables: Tables<'_>) -> Result<Vec<String>, Fault> {
    let of_one = |published: &Published| {
        (1..=published.revision.max(1))
            .find_map(|number| tables.revision(published, number).err())
            .map(|fault| fault.to_string())
    };
    Ok(tables.all_published()?.iter().filter_map(of_one).collect())
}

/// An index of another version of the program is not judged. The next write makes it anew.
fn index_faults(tables: Tables<'_>) -> Result<Vec<String>, Fault> {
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
