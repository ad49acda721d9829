//! Loads the old and the new release of a disclosure's upgrade, and passes them to
//! `disclosure::upgrade`.

use std::collections::{BTreeSet, HashMap};

use serde_json::Value;

use super::validate::in_time;
use crate::catalog::reader::Reader;
use crate::disclosure::{
    self, Datachain, Document, Renames, ResolvedDatachain, Target, Upgrade, Vocabulary,
};
use crate::model::{Element, Fault, Result, Successors, excerpt, is_id};

/// Comparing spellings is slow, so only so many unknown elements get successors.
const MOST_LOST_ELEMENTS: usize = 100;

#[derive(Default)]
pub struct UpgradeOptions {
    pub renames: Renames,
    /// Also apply the renames that a diff lists.
    pub accept_renames: bool,
    /// The language of questions and titles.
    pub locale: Option<String>,
}

impl UpgradeOptions {
    /// Each is `OLD=NEW`.
    pub fn parse_renames<'a>(pairs: impl IntoIterator<Item = &'a str>) -> Result<Renames> {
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
    pub fn upgrade(&self, document: Value, options: &UpgradeOptions) -> Result<Upgrade> {
        if document.get("schema_snapshot").is_some() {
            return match disclosure::parse_resolved(document.clone()) {
                Ok(parsed) => self.upgrade_resolved(document, &parsed.typed, options),
                Err(verdict) => Ok(Upgrade::refused(document, verdict.errors)),
            };
        }
        match disclosure::parse::<Datachain>(document.clone()) {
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
    ) -> Result<Upgrade> {
        let mut upgrade =
            self.upgrade_parsed(document, &resolved.datachain, Some(resolved), options)?;
        let mut draft = Document::try_from(upgrade.datachain)?;
        let mut ids = draft.placed_ids();
        resolved.suggested_elements.iter().for_each(|suggested| _ = ids.remove(&*suggested.id));
        draft.set_snapshot(self.snapshot_of(ids)?);
        upgrade.datachain = draft.into();
        Ok(upgrade)
    }

    fn upgrade_parsed(
        &self,
        document: Value,
        datachain: &Datachain,
        resolved: Option<&ResolvedDatachain>,
        options: &UpgradeOptions,
    ) -> Result<Upgrade> {
        let placed = datachain.placed_ids();
        let pinned = self.session.pinned(&datachain.schema_version)?;
        let old_elements = pinned.map(|old| old.elements::<Element>(placed.iter().copied()));
        let old_elements = old_elements.transpose()?.unwrap_or_default();
        let old = resolved
            .map(ResolvedDatachain::vocabulary)
            .or_else(|| Some(pinned.as_ref()?.vocabulary(&old_elements)));

        let (mut renames, mut successors) = (options.renames.clone(), HashMap::new());
        for &id in &placed {
            if successors.len() < MOST_LOST_ELEMENTS
                && self.snapshot.position(self.key(), id)?.is_none()
            {
                let before = old.as_ref().and_then(|old| old.entry(id));
                let element = before.map(|entry| entry.element);
                let mut found = self.successors(id, &datachain.schema_version, element)?;
                let implied = before.and_then(|entry| entry.shown_value(None));
                found.context = implied.map(|value| value.id.0.clone()).or(found.context);
                if let Some(new) = found.rename().filter(|_| options.accept_renames) {
                    renames.entry(id.into()).or_insert(new.into());
                }
                successors.insert(id.to_owned(), found);
            }
        }
        let named = placed.iter().filter_map(|id| renames.get(*id));
        let named = named.chain(successors.values().flat_map(|found| &found.new));
        let mut elements =
            self.elements::<Element>(placed.iter().copied().chain(named.map(String::as_str)))?;
        let mut choices = HashMap::new();
        for category in categories_to_ask(datachain, &self.vocabulary(&elements), &successors) {
            let ids =
                self.snapshot.ids_in_category(self.key(), &category, disclosure::MOST_CHOICES)?;
            choices.insert(category, ids);
        }
        elements.extend(self.elements::<Element>(choices.values().flatten().map(String::as_str))?);
        let suggested = resolved.into_iter().flat_map(|resolved| &resolved.suggested_elements);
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
        in_time(disclosure::upgrade(document, datachain, old.as_ref(), &target, &renames))
    }
}

/// The categories whose elements the to-do list may offer: the required ones that have no answer,
/// and those that a context value must move to because its own element cannot hold it any more.
fn categories_to_ask(
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
    successors: &HashMap<String, Successors>,
) -> BTreeSet<String> {
    let without_context = datachain.elements.iter().filter(|placement| {
        vocabulary.entry(&placement.element_id).is_none_or(|entry| entry.context().is_none())
    });
    let stated = without_context.filter_map(|placement| placement.context_type_id.as_deref());
    let values = stated.chain(successors.values().filter_map(|it| it.context.as_deref()));
    let homes = values.filter_map(|value| vocabulary.category_with_value(value));
    homes.chain(vocabulary.lacking(datachain.placed_ids())).map(|it| it.id.0.clone()).collect()
}
