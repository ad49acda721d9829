//! The import checks within one record: contexts, variables and placeholders.

use std::collections::{BTreeSet, HashSet};

use super::report::{Origin, Report};
use crate::formats::json_check::Path;
use crate::model::{
    Category, Context, Element, Variable, VariableKind, excerpt, listing, placeholders, translation,
};

/// One record under check, and the report that its findings go to.
pub struct RecordCheck<'a> {
    pub report: &'a mut Report,
    pub origin: &'a Origin,
}

impl RecordCheck<'_> {
    pub fn error(&mut self, path: &Path, message: String, hint: &str) {
        self.report.error(self.origin, path, message, hint);
    }

    pub fn warning(&mut self, path: &Path, message: String, hint: &str) {
        self.report.warning(self.origin, path, message, hint);
    }

    pub fn repeats<'i>(
        &mut self,
        kind: &str,
        ids: impl Iterator<Item = &'i str>,
        path: impl Fn(usize) -> Path,
    ) {
        let mut seen = HashSet::new();
        for (at, id) in ids.enumerate().filter(|(_, id)| !seen.insert(*id)) {
            let message = format!("The {kind} `{}` is repeated.", excerpt(id));
            self.error(&path(at), message, "Rename or remove one of them.");
        }
    }

    pub fn context(&mut self, key: &'static str, context: Option<&Context>) {
        let Some(context) = context else { return };
        let ids = context.values.iter().map(|value| &*value.id);
        let path = |at| Path::of(key).key("values").index(at);
        self.repeats("context value", ids, |at| path(at).key("id"));
        for (at, value) in context.values.iter().enumerate() {
            if ["default", "dark"].contains(&&*value.id) {
                let message = format!("`{}` is the name of an icon variant.", value.id);
                self.error(&path(at).key("id"), message, "Give the context value another id.");
            }
            let color = path(at).key("color");
            if value.color.is_none() && is_commented_out(self.origin, &color) {
                let message = "YAML reads this colour as a comment.".into();
                self.error(&color, message, "Put it in quotes, as in \"#1A7F64\".");
            }
        }
    }

    pub fn variables<'v>(
        &mut self,
        key: &'static str,
        variables: impl Iterator<Item = (usize, &'v Variable)>,
    ) {
        for (at, variable) in variables.filter(|(_, v)| v.kind == VariableKind::MultiSelectEnum) {
            let path = Path::of(key).index(at).key("options");
            let ids = variable.options.iter().map(|option| &*option.id);
            self.repeats("option", ids, |at| path.index(at).key("id"));
            if variable.options.is_empty() {
                let message = format!("The multi-select `{}` has no options.", variable.id);
                if variable.required {
                    self.error(&path, message, "Add options, or make it optional.");
                } else {
                    let hint = "It cannot be answered until the release's author adds some.";
                    self.warning(&path, message, hint);
                }
            }
        }
    }

    pub fn description(&mut self, element: &Element, category: Option<&Category>) {
        let names = |text| placeholders(text).map(|(_, name)| name).collect::<BTreeSet<_>>();
        let in_english = names(translation(&element.description, "en").unwrap_or_default());
        for (at, entry) in element.description.iter().enumerate() {
            let path = || Path::of("description").index(at).key("value");
            let own = names(&entry.value);
            for (name, category) in own.iter().filter_map(|name| Some((name, category?))) {
                if category.variable(name).is_none() {
                    let declared = listing(category.element_variables.iter().map(|v| &*v.id));
                    let (id, name) = (&category.id, excerpt(name));
                    let message = format!("The category `{id}` does not declare {{{{{name}}}}}.");
                    self.error(
                        &path(),
                        message,
                        &format!("Declare it, or use one of: {declared}."),
                    );
                }
            }
            for name in in_english.difference(&own) {
                let (locale, name) = (&entry.locale, excerpt(name));
                let message = format!("English has {{{{{name}}}}} and `{locale}` lacks it.");
                self.warning(&path(), message, "Add it to the translation.");
            }
        }
    }
}

/// `color: #1A7F64` is valid YAML for null, and never what its author meant.
fn is_commented_out(origin: &Origin, color: &Path) -> bool {
    let is_bare_color = |line: &str| {
        let value = line.split_once("color:").and_then(|(_, rest)| rest.trim().strip_prefix('#'));
        value.is_some_and(|hex| hex.starts_with(|c: char| c.is_ascii_hexdigit()))
    };
    origin.item.is_none()
        && origin.text.lines().any(is_bare_color)
        && (origin.line_of(color))
            .and_then(|line| origin.text.lines().nth((line as usize).checked_sub(1)?))
            .is_some_and(is_bare_color)
}
