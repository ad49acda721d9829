//! Checks a JSON value against a compiled rule. It also fills in defaults and orders the keys, and
//! it collects every error.

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::path::{Path, Step};
use super::rule::{Field, Rule};
use crate::model::{Form, Locale, Timestamp, did_you_mean, excerpt, listing, utc_time};

/// Keeps a report in proportion to its input: a megabyte holds half a million faulty items.
const MOST_FLAWS: usize = 1000;

#[derive(Clone, Copy, Default)]
pub struct Policy<'a> {
    pub unknown_keys: UnknownKeys,
    /// For a release's files: null means absent, a required text must say something, and a time may
    /// have any usual form.
    pub authored: bool,
    /// When not empty, the only locales allowed. Each tag takes the spelling that it has here.
    pub locales: &'a [Locale],
}

/// What becomes of a key that the type does not have.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum UnknownKeys {
    #[default]
    DropAndList,
    /// For files that people write, where such a key is either new or misspelt.
    KeepAndList,
    /// For files that a publisher's build wrote.
    Keep,
}

#[derive(Debug)]
pub struct Flaw {
    pub path: Path,
    pub message: String,
    pub hint: String,
}

/// A key that the type does not have.
pub struct UnknownKey {
    pub path: Path,
    /// The keys that it has there.
    pub known: Vec<&'static str>,
    pub is_kept: bool,
}

pub struct Checked {
    /// Always deserializes to the checked type: faulty parts are replaced by stand-ins.
    pub value: Value,
    pub flaws: Vec<Flaw>,
    /// The first thousand, whether the policy keeps them or drops them.
    pub unknown_keys: Vec<UnknownKey>,
}

pub fn check<T: JsonSchema + 'static>(value: Value, policy: Policy<'_>) -> Checked {
    let mut walk = Walk::new(policy);
    let value = walk.value(Rule::of::<T>(), value);
    Checked { value, flaws: walk.flaws, unknown_keys: walk.unknown_keys }
}

/// The value as `T` and as normalized JSON, or all its flaws.
pub fn check_typed<T>(value: Value) -> Result<(T, Value), Vec<Flaw>>
where
    T: JsonSchema + DeserializeOwned + 'static,
{
    check::<T>(value, Policy::default()).typed()
}

impl Checked {
    pub fn typed<T: DeserializeOwned>(self) -> Result<(T, Value), Vec<Flaw>> {
        if !self.flaws.is_empty() {
            return Err(self.flaws);
        }
        let typed = T::deserialize(&self.value).map_err(|error| {
            let hint = "Compare the document with its JSON Schema.".into();
            vec![Flaw { path: Path::default(), message: error.to_string(), hint }]
        })?;
        Ok((typed, self.value))
    }
}

struct Walk<'a> {
    policy: Policy<'a>,
    path: Path,
    flaws: Vec<Flaw>,
    unknown_keys: Vec<UnknownKey>,
}

impl<'a> Walk<'a> {
    fn new(policy: Policy<'a>) -> Self {
        Self { policy, path: Path::default(), flaws: Vec::new(), unknown_keys: Vec::new() }
    }

    fn flaw(&mut self, message: String, hint: String) {
        if self.flaws.len() < MOST_FLAWS {
            self.flaws.push(Flaw { path: self.path.clone(), message, hint });
        } else if self.flaws.len() == MOST_FLAWS {
            self.flaws.push(Flaw {
                path: Path::default(),
                message: format!("There are more than {MOST_FLAWS} faults."),
                hint: "Mend those listed, then check again.".into(),
            });
        }
    }

    fn within<T>(&mut self, step: Step, visit: impl FnOnce(&mut Self) -> T) -> T {
        self.path.0.push(step);
        let result = visit(self);
        self.path.0.pop();
        result
    }

    fn value(&mut self, rule: &'static Rule, value: Value) -> Value {
        match (rule, value) {
            (Rule::Any, value) | (Rule::Boolean, value @ Value::Bool(_)) => value,
            (Rule::Integer { min, max }, Value::Number(number)) => {
                let whole = number.as_f64().filter(|n| n.fract() == 0.0 && n.abs() < 9e15);
                match number.as_i64().or(whole.map(|n| n as i64)) {
                    Some(integer) if (*min..=*max).contains(&integer) => integer.into(),
                    _ => self.mismatch(rule, &number.into()),
                }
            }
            (Rule::Number { min, max }, Value::Number(number))
                if number.as_f64().is_some_and(|it| (*min..=*max).contains(&it)) =>
            {
                number.into()
            }
            (Rule::String(None), value @ Value::String(_)) => value,
            (Rule::String(Some(form)), Value::String(text)) if (form.accepts)(&text) => {
                self.formed(form, text)
            }
            (Rule::String(Some(form)), Value::String(text))
                if self.policy.authored && form.keyword == Timestamp::FORM.keyword =>
            {
                utc_time(&text).map_or_else(|| self.mismatch(rule, &text.into()), Value::from)
            }
            (Rule::OneOfNames(names), Value::String(name)) if names.contains(&name) => name.into(),
            (Rule::List { item, min, max }, Value::Array(items)) if items.len() >= *min => {
                self.list(item, *max, items)
            }
            (Rule::Record(fields), Value::Object(given)) => self.record(fields, given),
            (Rule::Map(item), Value::Object(given)) => (given.into_iter())
                .map(|(key, value)| {
                    let value = self.within(Step::shortened(&key), |w| w.value(item, value));
                    (key, value)
                })
                .collect(),
            (Rule::Either(rules), value) => {
                let fitting = rules.iter().find_map(|rule| {
                    let mut trial = Walk::new(self.policy);
                    let fitted = trial.value(rule, value.clone());
                    trial.flaws.is_empty().then_some((fitted, trial.unknown_keys))
                });
                let Some((fitted, unknown_keys)) = fitting else {
                    return self.mismatch(rule, &value);
                };
                unknown_keys.into_iter().for_each(|key| self.unknown_key(key));
                fitted
            }
            (_, value) => self.mismatch(rule, &value),
        }
    }

    fn mismatch(&mut self, rule: &Rule, found: &Value) -> Value {
        let expected = rule.expected();
        let hint = match (rule, found) {
            (Rule::String(_), Value::Number(_) | Value::Bool(_)) => {
                "Put the value in quotes.".into()
            }
            (Rule::OneOfNames(names), Value::String(name)) => {
                format!("{}Write {expected}.", did_you_mean(name, names.iter().map(|n| &**n)))
            }
            _ => format!("Write {expected}."),
        };
        let found = match found {
            Value::String(text) => format!("\"{}\"", excerpt(text)),
            Value::Array(items) if items.is_empty() => "An empty list".into(),
            Value::Array(_) => "This list".into(),
            Value::Object(_) => "An object".into(),
            scalar => format!("`{scalar}`"),
        };
        self.flaw(format!("{found} is not valid here."), hint);
        rule.stand_in()
    }

    fn formed(&mut self, form: &Form, text: String) -> Value {
        let locales = self.policy.locales;
        if locales.is_empty() || form.keyword != Locale::FORM.keyword {
            return text.into();
        }
        if let Some(locale) = locales.iter().find(|locale| locale.eq_ignore_ascii_case(&text)) {
            return locale.0.clone().into();
        }
        self.flaw(
            format!("The locale `{}` is not one of the manifest's.", excerpt(&text)),
            format!(
                "Add it to the manifest's `locales`, or use one of: {}.",
                listing(locales.iter().map(|locale| &locale.0))
            ),
        );
        text.into()
    }

    fn list(&mut self, item: &'static Rule, max: usize, items: Vec<Value>) -> Value {
        if items.len() > max {
            self.flaw(format!("There are {} items.", items.len()), format!("The limit is {max}."));
        }
        let items = items.into_iter().enumerate();
        items.map(|(at, value)| self.within(Step::Index(at), |w| w.value(item, value))).collect()
    }

    fn record(&mut self, fields: &'static [Field], mut given: Map<String, Value>) -> Value {
        let mut record = Map::with_capacity(fields.len());
        for field in fields {
            if field.for_kind.is_some() && field.for_kind.as_ref() != record.get("kind") {
                continue;
            }
            let step = Step::Key(field.name.as_str().into());
            let value = given.shift_remove(&field.name);
            if let Some(value) = self.within(step, |walk| walk.field(field, value, &given)) {
                record.insert(field.name.clone(), value);
            }
        }
        if self.policy.unknown_keys == UnknownKeys::Keep {
            record.extend(given);
            return record.into();
        }
        for (key, value) in given {
            let names = fields.iter().map(|field| field.name.as_str());
            // A field of another kind of record, such as `options` on a text variable, is not new.
            let is_kept = self.policy.unknown_keys == UnknownKeys::KeepAndList
                && !names.clone().any(|name| name == key);
            let known = names.filter(|name| *name != key).collect();
            self.unknown_key(UnknownKey { path: Path::default().named(&key), known, is_kept });
            if is_kept {
                record.insert(key, value);
            }
        }
        record.into()
    }

    /// The key's path starts at the value that is being checked.
    fn unknown_key(&mut self, key: UnknownKey) {
        if self.unknown_keys.len() < MOST_FLAWS {
            let path = Path([self.path.0.clone(), key.path.0].concat());
            self.unknown_keys.push(UnknownKey { path, ..key });
        }
    }

    fn field(
        &mut self,
        field: &'static Field,
        value: Option<Value>,
        others: &Map<String, Value>,
    ) -> Option<Value> {
        let null_is_absent = self.policy.authored || field.default == Some(Value::Null);
        match value.filter(|value| !(value.is_null() && null_is_absent)) {
            Some(value) => {
                if self.policy.authored
                    && field.required
                    && field.rule.is_text()
                    && is_blank(&value)
                {
                    self.flaw(
                        "This text is empty.".into(),
                        "Give it in at least one locale.".into(),
                    );
                }
                Some(self.value(&field.rule, value))
            }
            None if field.required => {
                let misspelt = others.keys().find(|key| {
                    key.len() < 40 && strsim::osa_distance(&key.to_lowercase(), &field.name) < 2
                });
                let hint = match misspelt {
                    Some(key) => format!("Rename `{}` to `{}`.", excerpt(key), field.name),
                    None => format!("Add it, as {}.", field.rule.expected()),
                };
                self.flaw(format!("`{}` is missing.", field.name), hint);
                Some(field.rule.stand_in())
            }
            None => field.default.clone(),
        }
    }
}

fn is_blank(text: &Value) -> bool {
    text.as_array().is_some_and(|entries| {
        entries.iter().all(|entry| entry["value"].as_str().is_some_and(|v| v.trim().is_empty()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_flaw_is_found_in_one_pass() {
        let source = serde_json::json!({"type": "rumour", "titel": "A", "url": 7});
        let flaws = check::<crate::model::Source>(source, Policy::default()).flaws;
        assert_eq!(
            flaws.iter().map(|flaw| flaw.path.dotted()).collect::<Vec<_>>(),
            ["type", "title", "url"]
        );
        assert_eq!(flaws[1].hint, "Rename `titel` to `title`.");
    }
}
