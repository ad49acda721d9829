//! One field of a disclosure, and its value in each of three versions.

use serde_json::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// The version that the other two were made from.
    Base,
    Ours,
    Theirs,
}

#[derive(Clone)]
pub enum Step {
    Key(String),
    Item {
        /// What it goes by, such as an element's id or a text's locale.
        name: String,
        /// Tells apart the items that have one name.
        number: usize,
        /// Where it stands in the merged list, or would stand.
        position: usize,
    },
    /// The order of a list's items. For the title, that is only which language comes first.
    Order,
}

/// A version that lacks the field has null.
#[derive(Clone)]
pub struct Field {
    pub steps: Vec<Step>,
    pub base: Value,
    pub ours: Value,
    pub theirs: Value,
    /// For a text, the other languages in which ours and theirs are the same.
    pub same_in: Vec<String>,
}

impl Field {
    /// Names the field. It stays the same from one merge to the next while the base has the field's item.
    pub fn key(&self) -> String {
        let step = |step: &Step| match step {
            Step::Key(key) => key.clone(),
            Step::Item { name, number, .. } => format!("{name}#{number}"),
            Step::Order => "#order".into(),
        };
        self.steps.iter().map(step).collect::<Vec<_>>().join("/")
    }

    pub fn is_order(&self) -> bool {
        matches!(self.steps.last(), Some(Step::Order))
    }

    /// Whether theirs has changed it, to something that ours does not have.
    pub fn has_news(&self) -> bool {
        !is_same(&self.theirs, &self.base) && !is_same(&self.theirs, &self.ours)
    }

    /// Both have changed it, in different ways. An order holds no words, so nobody is asked about it.
    pub fn is_conflict(&self) -> bool {
        self.has_news() && !is_same(&self.ours, &self.base) && !self.is_order()
    }

    /// The side that has changed it, and ours if both have.
    pub fn usual_side(&self) -> Side {
        if self.has_news() && is_same(&self.ours, &self.base) { Side::Theirs } else { Side::Ours }
    }
}

/// Publishing spells out the defaults, such as `"variables": []` and `"priority": 0`, so those are the
/// same as a missing key.
pub fn is_same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Object(one), Value::Object(other)) => {
            let in_both =
                |key: &String| is_same(said(key, one.get(key)), said(key, other.get(key)));
            one.keys().all(in_both)
                && other.keys().filter(|key| !one.contains_key(*key)).all(in_both)
        }
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len()
                && one.iter().zip(other).all(|(one, other)| is_same(one, other))
        }
        // The browser writes 52.0 as 52.
        (Value::Number(one), Value::Number(other)) if one.is_f64() != other.is_f64() => {
            one.as_f64() == other.as_f64()
        }
        _ => one == other,
    }
}

/// The value of a key, or null if it is only the default.
pub(super) fn said<'a>(key: &str, value: Option<&'a Value>) -> &'a Value {
    let is_default = |value: &Value| match key {
        "priority" => value == 0,
        "status" => value == "in_use",
        _ => value.as_array().is_some_and(Vec::is_empty),
    };
    value.filter(|value| !is_default(value)).unwrap_or(&Value::Null)
}
