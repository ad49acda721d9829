//! Works out which entries of a list or a map were kept, removed and added between two versions.

use std::collections::{HashMap, VecDeque};

use serde_json::{Map, Value};

/// How an old entry is recognized in the new version. A comment stays with the entry that it is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    /// For an upgrade, which renames and appends, but never removes or reorders.
    ByPosition,
    /// For the form. A placement of another element is another placement, even in the same place.
    ByIdentity,
}

/// An entry of a map has a key, and an item of a list has none.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub key: Option<&'a str>,
    pub value: &'a Value,
}

/// The numbers are places among the entries that the file has.
pub enum Change<'a> {
    Kept { at: usize, old: &'a Value, new: Member<'a> },
    Removed { at: usize },
    Added(Member<'a>),
}

pub fn lists<'a>(old: &'a [Value], new: &'a [Value], pairing: Pairing) -> Vec<Change<'a>> {
    let partners = match pairing {
        Pairing::ByPosition => (0..old.len()).map(|at| (at < new.len()).then_some(at)).collect(),
        Pairing::ByIdentity => partners_by_identity(old, new),
    };
    let entry = |value| Member { key: None, value };
    let (mut changes, mut done) = (Vec::new(), 0);
    for (at, partner) in partners.into_iter().enumerate() {
        let Some(partner) = partner else {
            changes.push(Change::Removed { at });
            continue;
        };
        changes.extend(new[done..partner].iter().map(entry).map(Change::Added));
        changes.push(Change::Kept { at, old: &old[at], new: entry(&new[partner]) });
        done = partner + 1;
    }
    changes.extend(new[done..].iter().map(entry).map(Change::Added));
    changes
}

/// For each old item, its place in the new list. The places rise, so an item that has moved counts as
/// removed and added.
fn partners_by_identity(old: &[Value], new: &[Value]) -> Vec<Option<usize>> {
    // Equal ends are paired first, which tells apart two placements of one element.
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let ends = old[head..].iter().rev().zip(new[head..].iter().rev());
    let tail = ends.take_while(|(a, b)| a == b).count();
    let mut places: HashMap<_, VecDeque<_>> = HashMap::new();
    for (at, item) in new.iter().enumerate().take(new.len() - tail).skip(head) {
        places.entry(identity(item)).or_default().push_back(at);
    }
    let mut next = head;
    let middle = old[head..old.len() - tail].iter().map(|item| {
        let places = places.get_mut(&identity(item))?;
        let partner = std::iter::from_fn(|| places.pop_front()).find(|at| *at >= next)?;
        next = partner + 1;
        Some(partner)
    });
    (0..head).map(Some).chain(middle).chain((new.len() - tail..new.len()).map(Some)).collect()
}

fn identity(item: &Value) -> Option<&str> {
    item.as_str()
        .or_else(|| ["element_id", "id", "locale"].iter().find_map(|key| item[key].as_str()))
}

/// `written` are the keys as the file has them. They differ from those of `old` where YAML's `<<`
/// brings in the keys of another map.
pub fn maps<'a>(
    written: &[&'a str],
    old: &'a Map<String, Value>,
    new: &'a Map<String, Value>,
    pairing: Pairing,
) -> Vec<Change<'a>> {
    let in_order: Vec<_> = new.iter().collect();
    let entry = |(key, value): (&'a String, &'a Value)| Member { key: Some(key), value };
    let (mut changes, mut placed) = (Vec::new(), std::collections::HashSet::new());
    for (at, &key) in written.iter().enumerate() {
        let Some(before) = old.get(key) else {
            let value = &Value::Null;
            changes.push(Change::Kept { at, old: value, new: Member { key: Some(key), value } });
            continue;
        };
        let is_new_name =
            |(name, _): &(&String, _)| pairing == Pairing::ByPosition && !old.contains_key(*name);
        match new.get_key_value(key).or(in_order.get(at).copied().filter(is_new_name)) {
            Some(after) => {
                placed.insert(after.0);
                changes.push(Change::Kept { at, old: before, new: entry(after) });
            }
            None => changes.push(Change::Removed { at }),
        }
    }
    let added = new.iter().filter(|(key, it)| !placed.contains(key) && old.get(*key) != Some(it));
    changes.extend(added.map(entry).map(Change::Added));
    changes
}
