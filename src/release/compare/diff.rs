//! What changes from one release to another.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use anyhow::Result;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::{RawValue, to_raw_value};

use super::breaking::{Breaking, Breaks, Kind, removal_message};
use super::renames::{Rename, renames};
use super::successors::listed_successors;
use crate::model::{Basis, Element, Head, Successors, nearest};
use crate::paging::record;
use crate::release::content::Content;
use crate::release::digest::symbol_digests;

/// Renames are looked for among this many removed and this many added elements.
pub const MOST_RENAME_CANDIDATES: usize = 200;

#[derive(Serialize, JsonSchema)]
pub struct Diff {
    pub old: String,
    pub new: String,
    pub manifest: FieldChanges,
    pub datachain_type: FieldChanges,
    pub categories: Changes,
    pub elements: Changes,
    /// Among the symbols that elements name.
    pub symbols: SymbolChanges,
    /// The removed elements whose successor is sure enough to be applied on request.
    pub renames: Vec<Rename>,
    /// For each of the first 200 removed elements, by its id.
    pub successors: BTreeMap<String, Successors>,
    /// What can make a valid datachain invalid.
    pub breaking: Vec<Breaking>,
}

/// By field name. A side that lacks the field is null.
pub type FieldChanges = BTreeMap<String, FieldChange>;

#[derive(Serialize, JsonSchema)]
pub struct FieldChange {
    // As text, which takes a tenth of the memory when every element of a large release changes.
    #[schemars(with = "Value")]
    old: Box<RawValue>,
    #[schemars(with = "Value")]
    new: Box<RawValue>,
}

#[derive(Default, Serialize, JsonSchema)]
pub struct Changes {
    pub added: Vec<String>,
    pub removed: Vec<String>,
    pub changed: Vec<Changed>,
    /// Whether the records that both releases have are in another order.
    pub reordered: bool,
}

#[derive(Serialize, JsonSchema)]
pub struct Changed {
    pub id: String,
    pub fields: FieldChanges,
}

#[derive(Serialize, JsonSchema)]
pub struct SymbolChanges {
    pub added: Vec<String>,
    pub removed: Vec<String>,
    pub changed: Vec<String>,
}

impl Changes {
    fn compare(&mut self, id: &str, old: &Value, new: &Value) {
        let fields = changed_fields(old, new, &[]);
        if !fields.is_empty() {
            self.changed.push(Changed { id: id.into(), fields });
        }
    }

    /// Fills in what the two lists of ids alone can tell.
    fn list(&mut self, old: &[String], new: &[String]) {
        let (in_old, in_new): (HashSet<_>, HashSet<_>) =
            (old.iter().collect(), new.iter().collect());
        self.added = new.iter().filter(|id| !in_old.contains(id)).cloned().collect();
        self.removed = old.iter().filter(|id| !in_new.contains(id)).cloned().collect();
        let kept = old.iter().filter(|id| in_new.contains(id));
        self.reordered = !kept.eq(new.iter().filter(|id| in_old.contains(id)));
    }
}

/// `old_element` finds an element of `old` by its id.
pub fn diff(
    old: &dyn Content,
    old_element: &dyn Fn(&str) -> Result<Option<Vec<u8>>>,
    new: &dyn Content,
) -> Result<Diff> {
    let (old_head, new_head) = (old.head(), new.head());
    let mut breaks = Breaks::between(old_head, new_head);
    let mut categories = Changes::default();
    let [old_ids, new_ids] = [old_head, new_head]
        .map(|head| Vec::from_iter(head.categories.iter().map(|c| c.id.0.clone())));
    categories.list(&old_ids, &new_ids);
    for id in &new_ids {
        if let (Some(before), Some(after)) =
            (old_head.category_json(id), new_head.category_json(id))
        {
            categories.compare(id, before, after);
        }
    }

    let (mut elements, mut added) = (Changes::default(), Vec::new());
    let mut in_new = Seen::default();
    new.each_element(&mut |after| {
        match old_element(in_new.note(after)?)? {
            Some(before) if before != after => {
                let [before, after] =
                    [serde_json::from_slice(&before)?, serde_json::from_slice(after)?];
                let (was, is) = (Element::deserialize(&before)?, Element::deserialize(&after)?);
                elements.compare(&is.id, &before, &after);
                breaks.element_changed(&was, &is);
            }
            None if added.len() < MOST_RENAME_CANDIDATES => {
                added.push(serde_json::from_slice(after)?)
            }
            _ => {}
        }
        Ok(())
    })?;
    let mut in_old = Seen::default();
    old.each_element(&mut |before| in_old.note(before).map(drop))?;
    elements.list(&in_old.ids, &in_new.ids);

    let mut removed = Vec::new();
    for id in elements.removed.iter().take(MOST_RENAME_CANDIDATES) {
        removed.extend(old_element(id)?.map(|record| serde_json::from_slice(&record)).transpose()?);
    }
    let successors = successors(&removed, &added, &in_new.ids, [old_head, new_head]);
    elements.removed.iter().for_each(|id| breaks.element_removed(id));
    let (before, after) = (symbol_digests(old)?, symbol_digests(new)?);
    let kept_symbols = in_new.symbols.intersection(&in_old.symbols);
    let diff = Diff {
        old: old_head.manifest.version.0.clone(),
        new: new_head.manifest.version.0.clone(),
        manifest: changed_fields(
            &old_head.manifest_json,
            &new_head.manifest_json,
            &["version", "content_hash"],
        ),
        datachain_type: changed_fields(
            &old_head.datachain_type_json,
            &new_head.datachain_type_json,
            &[],
        ),
        categories,
        elements,
        symbols: SymbolChanges {
            added: in_new.symbols.difference(&in_old.symbols).cloned().collect(),
            removed: in_old.symbols.difference(&in_new.symbols).cloned().collect(),
            changed: kept_symbols.filter(|id| before.get(*id) != after.get(*id)).cloned().collect(),
        },
        renames: Vec::new(),
        successors: BTreeMap::new(),
        breaking: breaks.finish(),
    };
    Ok(diff.with_successors(successors))
}

/// What can be told without a search index: the listed successors that the new release has, else an
/// added element that is nearly the same, else added ids that are spelt alike.
fn successors(
    removed: &[Element],
    added: &[Element],
    new_ids: &[String],
    [old, new]: [&Head; 2],
) -> BTreeMap<String, Successors> {
    let renames = renames(removed, added, new.fallback_locale());
    let of = |id: &str| {
        let listed = listed_successors(id, Some(&old.datachain_type.id), &new.datachain_type.id);
        let listed = listed.filter(|listed| listed.new.iter().all(|id| new_ids.contains(id)));
        listed.unwrap_or_else(|| match renames.iter().find(|rename| rename.old == id) {
            Some(rename) => Successors::of(vec![rename.new.clone()], Basis::Likeness),
            None => {
                let added_ids = added.iter().map(|element| &*element.id);
                Successors::of(nearest(id, added_ids), Basis::Spelling)
            }
        })
    };
    removed.iter().map(|element| (element.id.0.clone(), of(&element.id))).collect()
}

impl Diff {
    /// Sets the successors, and the renames and messages that follow from them.
    pub fn with_successors(mut self, successors: BTreeMap<String, Successors>) -> Self {
        let rename = |(old, found): (&String, &Successors)| {
            Some(Rename { old: old.clone(), new: found.rename()?.into() })
        };
        self.renames = successors.iter().filter_map(rename).collect();
        for removal in self.breaking.iter_mut().filter(|it| matches!(it.kind, Kind::ElementRemoved))
        {
            removal.message = removal_message(&removal.id, successors.get(&removal.id));
        }
        Self { successors, ..self }
    }
}

/// The ids of one side's elements, in order, and the symbols that they name.
#[derive(Default)]
struct Seen {
    ids: Vec<String>,
    symbols: BTreeSet<String>,
}

impl Seen {
    fn note<'a>(&mut self, element: &'a [u8]) -> Result<&'a str> {
        #[derive(Deserialize)]
        struct NamesSymbol {
            symbol_id: String,
        }
        self.symbols.insert(serde_json::from_slice::<NamesSymbol>(element)?.symbol_id);
        self.ids.push(record::id_of(element).into());
        Ok(record::id_of(element))
    }
}

fn changed_fields(old: &Value, new: &Value, ignored: &[&str]) -> FieldChanges {
    let names =
        [old, new].into_iter().filter_map(Value::as_object).flat_map(|fields| fields.keys());
    let text = |value: &Value| to_raw_value(value).unwrap_or_default();
    names
        .filter(|name| old.get(name) != new.get(name) && !ignored.contains(&name.as_str()))
        .map(|name| (name.clone(), FieldChange { old: text(&old[name]), new: text(&new[name]) }))
        .collect()
}
