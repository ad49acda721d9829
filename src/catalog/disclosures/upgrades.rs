//! Loads both sides of a datachain's upgrade, and hands them to the pure logic.

use std::collections::{BTreeSet, HashMap};

use serde_json::{Value, json};

use super::datachains::in_time;
use super::reader::Reader;
use super::successors::Successors;
use crate::datachain::{self, Datachain, Edit, Renames, ResolvedDatachain, Target, Upgrade};
use crate::json_check::Path;
use crate::model::{Element, Fault, Outcome, excerpt, is_id};

/// Comparing spellings is slow, so only so many unknown elements get successors.
const MOST_LOST_ELEMENTS: usize = 100;

#[derive(Default)]
pub struct UpgradeOptions {
    pub renames: Renames,
    /// Also apply the renames that a diff guesses.
    pub accept_renames: bool,
    /// The language of questions and titles.
    pub locale: Option<String>,
}

impl UpgradeOptions {
    /// Each is `OLD=NEW`.
    pub fn parse_renames<'a>(pairs: impl IntoIterator<Item = &'a str>) -> Outcome<Renames> {
        let parse = |pair: &str| match pair.split_once('=') {
            Some((old, new)) if !old.is_empty() && is_id(new) => Ok((old.into(), new.into())),
            _ => Err(Fault::bad_request(format!("`{}` is not a rename.", excerpt(pair)))
                .hint("Write two ids, as OLD=NEW.")),
        };
        pairs.into_iter().map(parse).collect()
    }
}

impl Reader<'_> {
    /// Moves a plain or a resolved datachain to this release.
    pub fn upgrade(&self, document: Value, options: &UpgradeOptions) -> Outcome<Upgrade> {
        if document.get("schema_snapshot").is_some() {
            return match datachain::parse_resolved(document.clone()) {
                Ok(parsed) => self.upgrade_resolved(document, &parsed.typed, options),
                Err(verdict) => Ok(Upgrade::refused(document, verdict.errors)),
            };
        }
        match datachain::parse::<Datachain>(document.clone()) {
            Ok(parsed) => self.upgrade_parsed(document, &parsed.typed, None, options),
            Err(verdict) => Ok(Upgrade::refused(document, verdict.errors)),
        }
    }

    /// The snapshot is the release's words and not the author's, so it is taken anew.
    fn upgrade_resolved(
        &self,
        document: Value,
        resolved: &ResolvedDatachain,
        options: &UpgradeOptions,
    ) -> Outcome<Upgrade> {
        let mut upgrade =
            self.upgrade_parsed(document, &resolved.datachain, Some(resolved), options)?;
        let placements = upgrade.datachain["elements"].as_array().into_iter().flatten();
        let mut ids: BTreeSet<_> = placements.filter_map(|it| it["element_id"].as_str()).collect();
        resolved.suggested_elements.iter().for_each(|suggested| _ = ids.remove(&*suggested.id));
        let snapshot =
            datachain::resolve(json!({}), self.head, self.elements(ids)?)["schema_snapshot"].take();
        if upgrade.datachain["schema_snapshot"] != snapshot {
            upgrade.datachain["schema_snapshot"] = snapshot.clone();
            upgrade.edits.push(Edit::Set(Path::of("schema_snapshot"), snapshot));
        }
        Ok(upgrade)
    }

    fn upgrade_parsed(
        &self,
        document: Value,
        datachain: &Datachain,
        resolved: Option<&ResolvedDatachain>,
        options: &UpgradeOptions,
    ) -> Outcome<Upgrade> {
        let placed = datachain.placed_ids();
        let (mut renames, mut successors) = (options.renames.clone(), HashMap::new());
        for &id in &placed {
            if successors.len() < MOST_LOST_ELEMENTS
                && self.snapshot.position(self.key(), id)?.is_none()
            {
                let found = self.successors(id, &datachain.schema_version)?;
                if let (Successors::Renamed(Some(new)), true) = (&found, options.accept_renames) {
                    renames.entry(id.into()).or_insert(new.clone());
                }
                successors.insert(id.to_owned(), found.ids());
            }
        }
        let named =
            placed.iter().filter_map(|id| renames.get(*id)).chain(successors.values().flatten());
        let mut elements =
            self.elements::<Element>(placed.iter().copied().chain(named.map(String::as_str)))?;
        let mut choices = HashMap::new();
        for category in self.vocabulary(&elements).lacking(placed.iter().copied()) {
            choices.insert(
                category.id.to_string(),
                self.snapshot.ids_in_category(self.key(), &category.id, datachain::MOST_CHOICES)?,
            );
        }
        elements.extend(self.elements::<Element>(choices.values().flatten().map(String::as_str))?);
        let suggested = resolved.into_iter().flat_map(|it| &it.suggested_elements);
        let target = Target {
            version: self.version(),
            vocabulary: &self.vocabulary(elements.iter().chain(suggested)),
            choices: &choices,
            successors: &successors,
            locales: &[
                self.head.locale(self.head.locale_for(options.locale.as_deref())),
                self.head.fallback_locale(),
            ],
        };

        let pinned = self.session.pinned_by(datachain)?;
        let old_elements =
            pinned.map(|old| old.elements::<Element>(placed)).transpose()?.unwrap_or_default();
        let old = resolved
            .map(ResolvedDatachain::vocabulary)
            .or_else(|| Some(pinned.as_ref()?.vocabulary(&old_elements)));
        in_time(datachain::upgrade(document, datachain, old.as_ref(), &target, &renames))
    }
}
