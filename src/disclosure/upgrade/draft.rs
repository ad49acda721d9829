//! Makes the changes of an upgrade that need no decision: the new `schema_version`, the renames
//! that were asked for, and empty fields for what the new release requires.

use foldhash::{HashMap, HashSet};
use serde_json::{Value, json};

use super::edit::Edit;
use super::report::{Change, Renames, Target};
use crate::disclosure::types::{Answer, Datachain, Placement};
use crate::disclosure::vocabulary::{Term, Vocabulary};
use crate::formats::json_check::Path;
use crate::model::{Element, translation};
use crate::util::deadline::is_late;

pub(super) struct Draft<'a> {
    target: &'a Target<'a>,
    renames: &'a Renames,
    pub edits: Vec<Edit>,
    pub changes: Vec<Change>,
}

impl<'a> Draft<'a> {
    pub fn of(
        datachain: &'a Datachain,
        old: Option<&Vocabulary<'_>>,
        target: &'a Target<'a>,
        renames: &'a Renames,
    ) -> Self {
        let mut draft = Self { target, renames, edits: Vec::new(), changes: Vec::new() };
        let pinned = &datachain.schema_version;
        if **pinned != *target.version {
            let message = format!("{pinned} becomes {}.", target.version);
            draft.replace("pinned", Path::of("schema_version"), message, pinned, target.version);
        }
        let mut new_ids = HashMap::default();
        for (index, placement) in datachain.elements.iter().enumerate().take_while(|_| !is_late()) {
            let (path, old_id) = (Path::of("elements").index(index), &*placement.element_id);
            let id = draft
                .rename(path.key("element_id"), old_id, |id| target.vocabulary.entry(id).is_some());
            let entry = target.vocabulary.entry(id);
            entry.inspect(|entry| draft.carry(&path, placement, entry));
            draft.state_implied_context(&path, placement, entry);
            let Some(entry) = entry else { continue };
            if new_ids.insert(old_id, id).is_none()
                && let Some(before) = old.and_then(|old| old.entry(old_id))
            {
                draft.compare(&path, before.element, entry.element);
            }
        }
        draft.follow_references(datachain, &new_ids);
        draft.place_only_choices(datachain.elements.len(), new_ids.into_values());
        draft
    }

    fn note(&mut self, code: &'static str, path: &Path, message: String) {
        self.changes.push(change(code, path, message));
    }

    fn replace(&mut self, code: &'static str, path: Path, message: String, old: &str, new: &str) {
        let (before, after) = (Some(old.into()), Some(new.into()));
        self.changes.push(Change { before, after, ..change(code, &path, message) });
        self.edits.push(Edit::Set(path, new.into()));
    }

    fn new_name(&self, id: &str, exists: impl Fn(&str) -> bool) -> Option<&'a str> {
        self.renames.get(id).map(String::as_str).filter(|new| !exists(id) && exists(new))
    }

    /// Gives the id that stands at the path afterwards.
    fn rename(&mut self, path: Path, id: &'a str, exists: impl Fn(&str) -> bool) -> &'a str {
        let Some(new) = self.new_name(id, exists) else { return id };
        self.replace("renamed", path, format!("`{id}` becomes `{new}`."), id, new);
        new
    }

    fn carry(&mut self, path: &Path, placement: &'a Placement, entry: &Term<'_>) {
        if let Some(id) = &placement.context_type_id {
            self.rename(path.key("context_type_id"), id, |id| entry.context_value(id).is_some());
        }
        let path = path.key("variables");
        let mut answered: HashSet<_> = placement.answers().into_keys().collect();
        for (index, given) in placement.variables.iter().enumerate() {
            // A page shows one answer to a variable, so a second must not take its name.
            let is_free = |id: &str| {
                entry.variables.get(id).is_some() && (id == &*given.id || !answered.contains(id))
            };
            let id = self.rename(path.index(index).key("id"), &given.id, is_free);
            answered.insert(id);
            if let (Answer::Options(chosen), Some(declared)) =
                (&given.value, entry.variables.get(id))
            {
                for (at, option) in chosen.iter().enumerate() {
                    let path = path.index(index).key("value").index(at);
                    self.rename(path, option, |id| declared.applies(id, &entry.element.id));
                }
            }
        }
        let empty = self.empty_answers(&path, entry, &answered);
        if !empty.is_empty() {
            self.edits.push(Edit::Append(path, empty));
        }
    }

    /// `identifiable_video` says by itself that people can be identified, and its successor
    /// `camera` does not. So that value is written into the draft, where it cannot be lost unseen:
    /// the draft stays invalid until its author has put the value on an element that takes it.
    fn state_implied_context(
        &mut self,
        path: &Path,
        placement: &Placement,
        new: Option<&Term<'_>>,
    ) {
        let (old_id, target) = (&*placement.element_id, self.target);
        let Some(value) = target.successors.get(old_id).and_then(|it| it.context.as_deref()) else {
            return;
        };
        let still_implied =
            new.and_then(|it| it.shown_value(None)).is_some_and(|it| *it.id == *value);
        if placement.context_type_id.is_none() && !still_implied {
            let path = path.key("context_type_id");
            let message = format!("`{old_id}` implied `{value}`, which is now written out.");
            self.note("context_stated", &path, message);
            self.edits.push(Edit::Set(path, value.into()));
        }
    }

    fn empty_answers(
        &mut self,
        path: &Path,
        entry: &Term<'_>,
        answered: &HashSet<&str>,
    ) -> Vec<Value> {
        let missing = entry.variables.required.iter().filter(|it| !answered.contains(&*it.id));
        let empty = missing.map(|variable| {
            let message =
                format!("`{}` gains the variable `{}`, empty.", entry.element.id, variable.id);
            self.note("variable_added", path, message);
            json!({"id": variable.id, "value": []})
        });
        empty.collect()
    }

    /// Compares in the report's language, or in its fallback where a side lacks that. Changes to
    /// other translations are left out, as the reader could not judge them.
    fn compare(&mut self, path: &Path, old: &Element, new: &Element) {
        let id = &*new.id;
        for (field, old, new) in
            [("title", &old.title, &new.title), ("description", &old.description, &new.description)]
        {
            let in_both = |locale: &&str| translation(old, locale).zip(translation(new, locale));
            if let Some((before, after)) = self.target.locales.iter().find_map(in_both)
                && before.trim() != after.trim()
            {
                self.changes.push(Change {
                    before: Some(before.into()),
                    after: Some(after.into()),
                    reworded_element: Some(id.into()),
                    ..change("reworded", path, format!("The {field} of `{id}` has new wording."))
                });
            }
        }
    }

    /// Subchains and provenance name elements and variables too.
    fn follow_references(&mut self, datachain: &Datachain, new_ids: &HashMap<&str, &str>) {
        let renamed = |id: &str| new_ids.get(id).copied().filter(|new| *new != id);
        for (index, subchain) in datachain.subchain_instances.iter().enumerate() {
            for (at, id) in subchain.head_refs.iter().enumerate() {
                let path = Path::of("subchain_instances").index(index).key("head_refs").index(at);
                self.edits.extend(renamed(id).map(|new| Edit::Set(path, new.into())));
            }
        }
        let Some(reasons) =
            datachain.authoring_provenance.as_ref().and_then(|by| by.element_provenance.as_ref())
        else {
            return;
        };
        let mut keys: HashSet<_> = reasons.keys().map(String::as_str).collect();
        for (key, reason) in reasons.iter().take_while(|_| !is_late()) {
            let path = Path::of("authoring_provenance").key("element_provenance").named(key);
            let entry = new_ids.get(&**key).and_then(|id| self.target.vocabulary.entry(id));
            let variables = reason.variable_rationale.iter().flat_map(|it| it.keys());
            let mut names: HashSet<_> = variables.clone().map(String::as_str).collect();
            for name in variables {
                let new = self
                    .new_name(name, |id| entry.is_some_and(|it| it.variables.get(id).is_some()));
                if let Some(new) = new.filter(|new| names.insert(new)) {
                    self.edits.push(Edit::RenameKey(
                        path.key("variable_rationale").named(name),
                        new.into(),
                    ));
                }
            }
            if let Some(new) = renamed(key).filter(|new| keys.insert(new)) {
                self.edits.push(Edit::RenameKey(path, new.into()));
            }
        }
    }

    fn place_only_choices<'i>(&mut self, count: usize, placed: impl Iterator<Item = &'i str>) {
        let (target, mut added) = (self.target, Vec::new());
        for category in target.vocabulary.lacking(placed) {
            let Some([id]) = target.choices.get(&*category.id).map(Vec::as_slice) else { continue };
            let Some(entry) = target.vocabulary.entry(id) else { continue };
            let path = Path::of("elements").index(count + added.len());
            let message = format!(
                "`{id}` is placed, as the only element of the required category `{}`.",
                category.id
            );
            self.note("element_added", &path, message);
            let empty = self.empty_answers(&path.key("variables"), entry, &HashSet::default());
            added.push(if empty.is_empty() {
                json!({"element_id": id})
            } else {
                json!({"element_id": id, "variables": empty})
            });
        }
        if !added.is_empty() {
            self.edits.push(Edit::Append(Path::of("elements"), added));
        }
    }
}

fn change(code: &'static str, path: &Path, message: String) -> Change {
    let path = format!("instance.{path}");
    Change { code, path, message, before: None, after: None, reworded_element: None }
}
