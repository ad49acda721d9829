//! The changes that can make a valid datachain invalid. Each mirrors a rule of `datachain`.

use schemars::JsonSchema;
use serde::Serialize;

use crate::model::{Category, Context, Element, Head, Successors, Variable};

#[derive(Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "BreakingKind")]
pub enum Kind {
    CategoryRequired,
    CategoryRemoved,
    ElementRemoved,
    ElementMoved,
    ContextValueRemoved,
    VariableRequired,
    VariableRemoved,
    VariableKindChanged,
    OptionRemoved,
    OptionNarrowed,
}

/// `id` names what `kind` speaks of; `within` is the category or element that holds it.
#[derive(Serialize, JsonSchema)]
pub struct Breaking {
    pub kind: Kind,
    pub id: String,
    pub within: Option<String>,
    pub message: String,
}

pub fn removal_message(id: &str, successors: Option<&Successors>) -> String {
    let successors = successors.map(Successors::sentence).unwrap_or_default();
    format!("The element `{id}` is gone. {successors}").trim_end().into()
}

pub struct Breaks<'a> {
    old: &'a Head,
    new: &'a Head,
    found: Vec<Breaking>,
}

impl<'a> Breaks<'a> {
    pub fn between(old: &'a Head, new: &'a Head) -> Self {
        let mut breaks = Self { old, new, found: Vec::new() };
        for category in &new.categories {
            let (id, before) = (&category.id, old.category(&category.id));
            if category.required && before.is_none_or(|before| !before.required) {
                let message = format!("The category `{id}` is now required.");
                breaks.add(Kind::CategoryRequired, id, None, message);
            }
            if let Some(before) = before {
                breaks.context(
                    id,
                    before.element_context.as_ref(),
                    category.element_context.as_ref(),
                );
                breaks.variables(id, before, category);
            }
        }
        for Category { id, .. } in old.categories.iter().filter(|c| new.category(&c.id).is_none()) {
            breaks.add(Kind::CategoryRemoved, id, None, format!("The category `{id}` is gone."));
        }
        breaks
    }

    pub fn finish(self) -> Vec<Breaking> {
        self.found
    }

    fn add(&mut self, kind: Kind, id: &str, within: Option<&str>, message: String) {
        self.found.push(Breaking { kind, id: id.into(), within: within.map(Into::into), message });
    }

    pub fn element_removed(&mut self, id: &str) {
        self.add(Kind::ElementRemoved, id, None, removal_message(id, None));
    }

    pub fn element_changed(&mut self, old: &Element, new: &Element) {
        let (id, from, to) = (&new.id, &old.category_id, &new.category_id);
        let (before, after) = (self.old.category(from), self.new.category(to));
        // What follows from a category's own change is listed once, for the category.
        if from != to || old.context.is_some() || new.context.is_some() {
            self.context(id, old.effective_context(before), new.effective_context(after));
        }
        if let (true, Some(before), Some(after)) = (from != to, before, after) {
            self.variables(id, before, after);
            if before.required && self.new.category(from).is_some_and(|category| category.required)
            {
                let message =
                    format!("`{id}` moved to `{to}`, and no longer answers the required `{from}`.");
                self.add(Kind::ElementMoved, id, Some(from), message);
            }
        }
    }

    fn context(&mut self, within: &str, old: Option<&Context>, new: Option<&Context>) {
        for id in old.iter().flat_map(|context| &context.values).map(|value| &value.id) {
            if new.and_then(|context| context.value(id)).is_none() {
                let message = format!("The context value `{id}` of `{within}` is gone.");
                self.add(Kind::ContextValueRemoved, id, Some(within), message);
            }
        }
    }

    fn variables(&mut self, within: &str, old: &Category, new: &Category) {
        let mut add = |kind, Variable { id, .. }: &Variable, what: &str| {
            self.add(kind, id, Some(within), format!("The variable `{id}` of `{within}` {what}."));
        };
        for variable in new.element_variables.iter().filter(|variable| variable.required) {
            if old.variable(&variable.id).is_none_or(|before| !before.required) {
                add(Kind::VariableRequired, variable, "is now required");
            }
        }
        let mut kept = Vec::new();
        for before in &old.element_variables {
            match new.variable(&before.id) {
                None => add(Kind::VariableRemoved, before, "is gone"),
                Some(after) if after.kind != before.kind => {
                    add(Kind::VariableKindChanged, before, "is of another kind")
                }
                Some(after) => kept.push((before, after)),
            }
        }
        kept.into_iter().for_each(|(before, after)| self.options(within, before, after));
    }

    fn options(&mut self, within: &str, old: &Variable, new: &Variable) {
        for before in &old.options {
            let (kind, what) = match new.option(&before.id) {
                None => (Kind::OptionRemoved, "is gone"),
                Some(after) if before.applies_to.iter().all(|id| after.applies_to.contains(id)) => {
                    continue;
                }
                Some(_) => (Kind::OptionNarrowed, "no longer applies to some elements"),
            };
            let message =
                format!("The option `{}` of `{}` in `{within}` {what}.", before.id, old.id);
            self.add(kind, &before.id, Some(within), message);
        }
    }
}
