//! Walks three versions of a disclosure together, and makes a fourth by choosing at each field.

use std::collections::HashMap;

use serde_json::{Map, Value};

use super::align::{List, Row, fact_names, place_names};
use super::field::{Field, Side, Step, is_same, said};
use crate::disclosure::document::Document;

/// The program sets these keys itself, so nobody is asked about them.
const BOOKKEEPING: [&str; 4] = ["created_at", "updated_at", "reviewed_at", "schema_snapshot"];

/// The base, ours and theirs. `None` is a version that lacks the value.
type Versions<'a> = [Option<&'a Value>; 3];

/// `choose` is asked about each field in which the three are not all the same. The result has our id
/// and our order of keys, and what only they added comes at the end of its list.
pub fn merge(
    base: &Document,
    ours: &Document,
    theirs: &Document,
    choose: &mut dyn FnMut(&Field) -> Side,
) -> Document {
    let documents = [base, ours, theirs].map(|document| Value::from(document.clone()));
    let merged = Walk { steps: Vec::new(), choose }.object(None, documents.each_ref().map(Some));
    Document::try_from(merged).unwrap_or_default()
}

/// The fields that differ, with `ours` from `old` and `theirs` from `new`.
pub fn changed_fields(old: &Document, new: &Document) -> Vec<Field> {
    let mut fields = Vec::new();
    merge(old, old, new, &mut |field| {
        fields.push(field.clone());
        Side::Theirs
    });
    fields
}

struct Walk<'a> {
    steps: Vec<Step>,
    choose: &'a mut dyn FnMut(&Field) -> Side,
}

/// The kind of list that a key holds, in an item of `parent` or in the document itself.
fn list_at(parent: Option<List>, key: &str) -> Option<List> {
    match (parent, key) {
        (None, "elements") => Some(List::Placements),
        (None, "places") => Some(List::Places),
        (None, "facts") => Some(List::Facts),
        (Some(List::Placements), "variables") => Some(List::Answers),
        (Some(List::Placements), "actions") => Some(List::Actions),
        (None, "title" | "description" | "linked_instance_ids" | "subchain_instances")
        | (None | Some(List::Placements), "sources")
        | (Some(List::Answers), "value")
        | (Some(List::Actions), "label")
        | (Some(List::Facts), "label" | "value")
        | (Some(List::Places), "name") => Some(List::Plain),
        _ => None,
    }
}

fn all_same([base, ours, theirs]: [&Value; 3]) -> bool {
    is_same(ours, theirs) && is_same(ours, base)
}

fn or_null(versions: Versions<'_>) -> [&Value; 3] {
    versions.map(|value| value.unwrap_or(&Value::Null))
}

impl Walk<'_> {
    fn within<T>(&mut self, step: Step, work: impl FnOnce(&mut Self) -> T) -> T {
        self.steps.push(step);
        let result = work(self);
        self.steps.pop();
        result
    }

    /// Gives the index of the chosen version.
    fn ask(&mut self, values: [&Value; 3], same_in: &[String]) -> usize {
        if all_same(values) {
            return Side::Ours as usize;
        }
        let [base, ours, theirs] = values.map(Value::clone);
        let field =
            Field { steps: self.steps.clone(), base, ours, theirs, same_in: same_in.into() };
        (self.choose)(&field) as usize
    }

    fn object(&mut self, parent: Option<List>, versions: Versions<'_>) -> Value {
        let [base, ours, theirs] = versions;
        let keys = [ours, theirs, base]
            .into_iter()
            .flatten()
            .filter_map(Value::as_object)
            .flat_map(Map::keys);
        let keys: Map<_, _> = keys.map(|key| (key.clone(), Value::Null)).collect();
        let mut merged = Map::new();
        for key in keys.into_iter().map(|(key, _)| key) {
            let values = versions.map(|object| object?.get(&key));
            let value =
                self.within(Step::Key(key.clone()), |walk| walk.value(parent, &key, values));
            merged.extend(value.map(|value| (key, value)));
        }
        Value::Object(merged)
    }

    fn value(&mut self, parent: Option<List>, key: &str, versions: Versions<'_>) -> Option<Value> {
        let ([base, ours, theirs], values) = (versions, versions.map(|value| said(key, value)));
        let is_list = values.iter().all(|value| value.is_null() || value.is_array());
        match (parent, list_at(parent, key)) {
            (None, _) if key == "id" => ours.cloned(),
            (Some(List::Answers), _) if key == "id" => ours.or(theirs).or(base).cloned(),
            (None, _) if BOOKKEEPING.contains(&key) => {
                if theirs == base { ours } else { theirs }.cloned()
            }
            _ if all_same(values) => ours.cloned(),
            (_, Some(list)) if is_list => {
                let lists = values.map(|value| value.as_array().map_or(&[][..], Vec::as_slice));
                let mut items = self.list(list, lists);
                if parent.is_none() && key == "title" {
                    self.first_language(&mut items, lists);
                }
                (!items.is_empty() || ours.is_some()).then_some(items.into())
            }
            _ => versions[self.ask(values, &[])].cloned(),
        }
    }

    fn list(&mut self, list: List, lists: [&[Value]; 3]) -> Vec<Value> {
        let versions_of =
            |row: Row| -> Versions<'_> { [0, 1, 2].map(|side| Some(&lists[side][row[side]?])) };
        let mut counts = HashMap::<String, usize>::new();
        let mut rows = Vec::new();
        for row in list.align(lists) {
            let [base, ours, theirs] = versions_of(row);
            let name = list.name_of(base.or(theirs).or(ours).unwrap_or(&Value::Null));
            let count = counts.entry(name.clone()).or_default();
            *count += 1;
            rows.push((row, name, *count));
        }
        let is_text = lists.iter().copied().flatten().any(|item| item.get("locale").is_some());
        let leading =
            if is_text || list == List::Answers { Side::Ours as usize } else { self.order(&rows) };
        rows.sort_by_key(|(row, ..)| {
            [leading, 1, 2, 0].map(|side| row[side].unwrap_or(usize::MAX))
        });

        let is_kept = |row: Row| matches!(versions_of(row), [_, Some(ours), Some(theirs)] if is_same(ours, theirs));
        let same_in: Vec<_> = rows
            .iter()
            .filter(|(row, ..)| is_text && is_kept(*row))
            .map(|(_, name, _)| name.clone())
            .collect();
        let mut items = Vec::new();
        for (row, name, number) in rows {
            let step = Step::Item { name, number, position: items.len() };
            items.extend(self.within(step, |walk| walk.item(list, versions_of(row), &same_in)));
        }
        items
    }

    /// Asks whose order counts, if the items that all three have are not in one order.
    fn order(&mut self, rows: &[(Row, String, usize)]) -> usize {
        let mut common: Vec<_> =
            rows.iter().filter(|(row, ..)| row.iter().all(Option::is_some)).collect();
        let orders = [0, 1, 2].map(|side| {
            common.sort_by_key(|(row, ..)| row[side]);
            Value::from_iter(
                common.iter().map(|(_, name, number)| serde_json::json!([name, number])),
            )
        });
        self.within(Step::Order, |walk| walk.ask(orders.each_ref(), &[]))
    }

    /// The title's first language is that of the page which a sign leads to.
    fn first_language(&mut self, title: &mut [Value], titles: [&[Value]; 3]) {
        let firsts = or_null(titles.map(|title| title.first()?.get("locale")));
        if firsts[1].is_null() || firsts[2].is_null() {
            return;
        }
        let chosen = firsts[self.within(Step::Order, |walk| walk.ask(firsts, &[]))];
        if let Some(at) = title.iter().position(|entry| entry["locale"] == *chosen) {
            title[..=at].rotate_right(1);
        }
    }

    fn item(&mut self, list: List, versions: Versions<'_>, same_in: &[String]) -> Option<Value> {
        let [base, ours, theirs] = versions;
        if all_same(or_null(versions)) {
            return ours.cloned();
        }
        // The coordinates that one person gives a place need not be those of its new name.
        let keeps_its_name = |place: &Value| {
            base.is_none_or(|base| {
                place_names(base).iter().any(|name| place_names(place).contains(name))
            })
        };
        let keeps_its_point = |place: &Value| {
            base.is_some_and(|base| {
                ["latitude", "longitude"].iter().all(|key| is_same(&base[key], &place[key]))
            })
        };
        let has_parts = match (list, ours.zip(theirs)) {
            (List::Answers, _) | (List::Placements | List::Actions, Some(_)) => true,
            (List::Places, Some((ours, theirs))) => {
                (keeps_its_name(ours) && keeps_its_name(theirs))
                    || (keeps_its_point(ours) && keeps_its_point(theirs))
            }
            (List::Facts, Some((ours, theirs))) => base.is_none_or(|base| {
                // One person's translation of a label need not fit the other's new label.
                let keeps_a_name =
                    |fact| fact_names(base).iter().any(|it| fact_names(fact).contains(it));
                let has_old_names = |fact| fact_names(fact) == fact_names(base);
                (keeps_a_name(ours) && keeps_a_name(theirs))
                    || has_old_names(ours)
                    || has_old_names(theirs)
            }),
            _ => false,
        };
        if !has_parts || !versions.into_iter().flatten().all(Value::is_object) {
            return versions[self.ask(or_null(versions), same_in)].cloned();
        }
        let merged = self.object(Some(list), versions);
        // An answer goes with its last text.
        let is_filled =
            |(key, value): (&String, &Value)| key != "id" && !said(key, Some(value)).is_null();
        let has_content = merged.as_object().is_some_and(|fields| fields.iter().any(is_filled));
        (list != List::Answers || has_content).then_some(merged)
    }
}
