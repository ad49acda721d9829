//! Decides which items in three versions of a list are the same item.
//!
//! Placements, places and actions have no ids, and one element may be placed twice. So items are paired
//! by a series of clues, the surest first. Where a clue fits unequal numbers of items on the two sides,
//! it pairs none of them. They then count as removed and added, which at worst asks a question. A wrong
//! pair would put one organization's contact under the name of another.

use std::collections::HashMap;

use serde_json::Value;

use super::field::said;
use crate::disclosure::placed::VENDOR;

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    Placements,
    Answers,
    Actions,
    Places,
    Facts,
    /// The translations of a text, chosen options, or sources. Each is changed whole.
    Plain,
}

/// An item's index in the base, in ours and in theirs.
pub type Row = [Option<usize>; 3];

/// Two items may be the same if they share one of the texts that this gives.
type Clue = fn(&Value) -> Vec<String>;

impl List {
    /// What an item goes by.
    pub fn name_of(self, item: &Value) -> String {
        let name = match self {
            Self::Placements => &item["element_id"],
            Self::Actions => &item["type"],
            Self::Places => item["name"].get(0).map_or(&item["name"], |first| &first["value"]),
            Self::Facts => item.get("id").unwrap_or(&item["label"][0]["value"]),
            Self::Answers | Self::Plain => item.get("locale").or(item.get("id")).unwrap_or(item),
        };
        name.as_str().map_or_else(|| canonical(name), String::from)
    }

    /// First the clues that also hold between two new items, and then those that hold only between an
    /// item and its earlier version.
    fn clues(self) -> [&'static [Clue]; 2] {
        match self {
            Self::Placements => [
                &[
                    |item| prefixed(&kind_of(item), answers(item)),
                    |item| prefixed(&kind_of(item), targets(item)),
                    |item| vec![format!("{} {}", kind_of(item), item["context_type_id"])],
                    |item| vec![kind_of(item)],
                ],
                // The same words under another element, as after an upgrade.
                &[|item| prefixed(&is_vendor(item).to_string(), answers(item))],
            ],
            Self::Actions => [
                &[|item| vec![item["target"].to_string()], |item| vec![item["type"].to_string()]],
                &[],
            ],
            Self::Places => [&[place_names], &[coordinates, |_| vec![String::new()]]],
            // A fact that keeps its text under another label has been renamed.
            Self::Facts => [&[fact_names], &[|item| texts(&item["value"]).collect()]],
            Self::Answers | Self::Plain => {
                [&[|item| vec![Self::Plain.name_of(item).to_lowercase()]], &[]]
            }
        }
    }

    /// The items of the base come first, then the new ones of theirs, and then those of ours alone.
    pub fn align(self, [base, ours, theirs]: [&[Value]; 3]) -> Vec<Row> {
        let [between_new, _] = self.clues();
        let all_clues = self.clues().concat();
        let [in_ours, in_theirs] =
            [ours, theirs].map(|side| pair(&indexed(base, &[]), &indexed(side, &[]), &all_clues));
        let mut rows: Vec<Row> = (0..base.len())
            .map(|at| [Some(at), in_ours.get(&at).copied(), in_theirs.get(&at).copied()])
            .collect();
        let taken = |pairs: &HashMap<usize, usize>| pairs.values().copied().collect::<Vec<_>>();
        let new_in_theirs = indexed(theirs, &taken(&in_theirs));
        let both_added = pair(&new_in_theirs, &indexed(ours, &taken(&in_ours)), between_new);
        rows.extend(
            new_in_theirs.iter().map(|(at, _)| [None, both_added.get(at).copied(), Some(*at)]),
        );
        let only_ours = indexed(ours, &[taken(&in_ours), taken(&both_added)].concat());
        rows.extend(only_ours.iter().map(|(at, _)| [None, Some(*at), None]));
        rows
    }
}

fn indexed<'a>(items: &'a [Value], except: &[usize]) -> Vec<(usize, &'a Value)> {
    let mut is_free = vec![true; items.len()];
    except.iter().for_each(|at| is_free[*at] = false);
    items.iter().enumerate().filter(|(at, _)| is_free[*at]).collect()
}

/// By its index on the left, the index of an item on the right.
fn pair(
    left: &[(usize, &Value)],
    right: &[(usize, &Value)],
    clues: &[Clue],
) -> HashMap<usize, usize> {
    let (mut pairs, mut taken) = (HashMap::new(), std::collections::HashSet::new());
    let unchanged: Clue = |item| vec![canonical(item)];
    for (number, clue) in [unchanged].iter().chain(clues).enumerate() {
        // An ordered map, so that equal input gives equal pairs.
        let mut groups = std::collections::BTreeMap::<String, [Vec<usize>; 2]>::new();
        for (side, items) in [left, right].into_iter().enumerate() {
            let is_free =
                |at: &usize| if side == 0 { !pairs.contains_key(at) } else { !taken.contains(at) };
            for (at, item) in items.iter().filter(|(at, _)| is_free(at)) {
                clue(item)
                    .into_iter()
                    .for_each(|text| groups.entry(text).or_default()[side].push(*at));
            }
        }
        for [mut lefts, mut rights] in groups.into_values() {
            lefts.dedup();
            rights.dedup();
            lefts.retain(|at| !pairs.contains_key(at));
            rights.retain(|at| !taken.contains(at));
            if number == 0 || lefts.len() == rights.len() {
                for (left, right) in lefts.into_iter().zip(rights) {
                    pairs.insert(left, right);
                    taken.insert(right);
                }
            }
        }
    }
    pairs
}

/// Equal for values that say the same.
fn canonical(value: &Value) -> String {
    match value {
        Value::Object(fields) => {
            let filled = fields.iter().filter(|(key, value)| !said(key, Some(value)).is_null());
            let mut parts: Vec<_> =
                filled.map(|(key, value)| format!("{key:?}:{}", canonical(value))).collect();
            parts.sort();
            format!("{{{}}}", parts.join(","))
        }
        Value::Array(items) => {
            format!("[{}]", items.iter().map(canonical).collect::<Vec<_>>().join(","))
        }
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn texts(text: &Value) -> impl Iterator<Item = String> {
    items(text).filter_map(|entry| entry["value"].as_str().map(String::from))
}

fn prefixed(prefix: &str, texts: Vec<String>) -> Vec<String> {
    texts.into_iter().map(|text| format!("{prefix} {text}")).collect()
}

fn is_vendor(placement: &Value) -> bool {
    VENDOR.iter().any(|role| placement["context_type_id"] == *role)
}

/// A vendor and the organization that runs the system are never one placement, even of one element.
fn kind_of(placement: &Value) -> String {
    format!(
        "{} {} {}",
        placement["element_id"],
        placement["element_instance_id"],
        is_vendor(placement)
    )
}

fn answers(placement: &Value) -> Vec<String> {
    items(&placement["variables"]).flat_map(|answer| texts(&answer["value"])).collect()
}

fn targets(placement: &Value) -> Vec<String> {
    items(&placement["actions"]).map(|action| action["target"].to_string()).collect()
}

/// In every language. An author may also write a name as a plain string.
pub fn place_names(place: &Value) -> Vec<String> {
    texts(&place["name"]).chain(place["name"].as_str().map(String::from)).collect()
}

/// Its id, and its label in every language.
pub fn fact_names(fact: &Value) -> Vec<String> {
    texts(&fact["label"]).chain(fact.get("id").map(Value::to_string)).collect()
}

fn coordinates(place: &Value) -> Vec<String> {
    let point = || format!("{} {}", canonical(&place["latitude"]), canonical(&place["longitude"]));
    Vec::from_iter((!place["latitude"].is_null()).then(point))
}
