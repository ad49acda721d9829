//! The validation rules that come after the check of the JSON's shape, such as that each element
//! exists in the release.

use std::collections::{HashMap, HashSet};

use super::verdict::{Finding, Severity, Verdict};
use super::{advice, checklist, contradictions, provenance};
use crate::disclosure::placed::Placed;
use crate::disclosure::types::{Answer, Datachain, Placement};
use crate::disclosure::vocabulary::{Declared, Term, Variables, Vocabulary};
use crate::model::{Category, Filled, Variable, VariableKind, listing};

/// Looking for near ids costs far more than any rule, so only the first few findings get them.
const MOST_SUGGESTIONS: usize = 20;

/// Adds to the verdict that parsing gave. `successors` starts the hint for an unknown element, with
/// what may stand for it.
pub fn check(
    mut verdict: Verdict,
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
    successors: impl Fn(&str) -> String,
) -> Verdict {
    check_required_categories(&mut verdict, datachain, vocabulary);
    check_instance_ids(&mut verdict, datachain);
    for (index, placement) in datachain.elements.iter().enumerate() {
        if verdict.is_full() {
            break;
        }
        let (path, id) = (format!("instance.elements[{index}]"), &placement.element_id);
        let Some(entry) = vocabulary.entry(id) else {
            let near = if verdict.errors.len() < MOST_SUGGESTIONS {
                successors(id)
            } else {
                String::new()
            };
            verdict.error(
                "INSTANCE_ELEMENT_UNKNOWN",
                format!("{path}.element_id"),
                format!("There is no element `{id}`."),
                format!("{near}Search the release's elements for the right id."),
            );
            continue;
        };
        check_context(&mut verdict, &path, placement, entry, vocabulary);
        check_variables(&mut verdict, &path, placement, &entry.variables);
    }
    provenance::check(&mut verdict, datachain, vocabulary);
    advice::give(&mut verdict, datachain, vocabulary);
    let placed = Placed::all(datachain, vocabulary);
    contradictions::advise(&mut verdict, datachain, &placed);
    checklist::fill(&mut verdict, datachain, vocabulary, &placed);
    verdict
}

fn check_required_categories(
    verdict: &mut Verdict,
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
) {
    for Category { id, .. } in vocabulary.lacking(datachain.placed_ids()) {
        let finding = Finding::new(
            Severity::Error,
            "REQUIRED_CATEGORY_MISSING",
            "instance.elements[].category_id".into(),
            format!("The required category `{id}` has no element."),
            format!(
                "Add an element of that category. The element list shows them with category_id={id}."
            ),
        );
        verdict.add(finding.with("category_id", id));
    }
}

fn check_instance_ids(verdict: &mut Verdict, datachain: &Datachain) {
    let placed = datachain.placed_ids();
    let mut first_use = HashMap::new();
    for (index, placement) in datachain.elements.iter().enumerate() {
        let Some(id) = &placement.element_instance_id else { continue };
        let path = format!("instance.elements[{index}].element_instance_id");
        let first = *first_use.entry(&**id).or_insert(index);
        if first != index {
            verdict.error(
                "INSTANCE_ELEMENT_INSTANCE_ID_DUPLICATE",
                path.clone(),
                format!("`{id}` already names the placement elements[{first}]."),
                "Give each placement its own element_instance_id.".into(),
            );
        }
        if placed.contains(&**id) {
            verdict.error(
                "INSTANCE_ELEMENT_INSTANCE_ID_COLLIDES_WITH_ELEMENT_ID",
                path,
                format!("`{id}` is also the id of a placed element."),
                format!("Choose another element_instance_id, such as `{id}_1`."),
            );
        }
    }
}

fn check_context(
    verdict: &mut Verdict,
    path: &str,
    placement: &Placement,
    entry: &Term<'_>,
    vocabulary: &Vocabulary<'_>,
) {
    let context = entry.context();
    let (path, element) = (format!("{path}.context_type_id"), &placement.element_id);
    let hint = || match context {
        Some(context) => format!("Use one of: {}.", listing(context.values.iter().map(|v| &*v.id))),
        None => "This element takes no context: remove context_type_id.".into(),
    };
    match &placement.context_type_id {
        Some(id) if entry.context_value(id).is_none() => {
            let message = format!("`{id}` is not a context value of `{element}`.");
            let hint = match vocabulary.category_with_value(id).filter(|_| context.is_none()) {
                Some(Category { id: category, .. }) => format!(
                    "This element takes no context. Move context_type_id to an element of `{category}`."
                ),
                None => hint(),
            };
            verdict.error("CONTEXT_TYPE_UNKNOWN", path, message, hint);
        }
        None if context.is_some_and(|context| !context.is_optional()) => {
            let message = format!("`{element}` has a context, and no value is chosen.");
            verdict.add(Finding::new(
                Severity::Warning,
                "CONTEXT_TYPE_MISSING",
                path,
                message,
                hint(),
            ));
        }
        _ => {}
    }
}

fn check_variables(
    verdict: &mut Verdict,
    path: &str,
    placement: &Placement,
    declared: &Variables<'_>,
) {
    for (index, given) in placement.variables.iter().enumerate() {
        if verdict.is_full() {
            return;
        }
        let path = format!("{path}.variables[{index}]");
        match declared.get(&given.id) {
            Some(variable) => check_answer(verdict, &path, placement, variable, &given.value),
            None => verdict.error(
                "INSTANCE_VARIABLE_UNKNOWN",
                format!("{path}.id"),
                format!("`{}` has no variable `{}`.", placement.element_id, given.id),
                format!(
                    "Remove it, or use one of: {}.",
                    listing(declared.all.iter().map(|v| &*v.id))
                ),
            ),
        }
    }
    let answers = placement.answers();
    for variable in &declared.required {
        if !answers.contains_key(&*variable.id) && !verdict.is_full() {
            let finding = Finding::new(
                Severity::Error,
                "INSTANCE_REQUIRED_VARIABLE_MISSING",
                format!("{path}.variables"),
                format!("`{}` needs the variable `{}`.", placement.element_id, variable.id),
                format!(r#"Add {{"id": "{}", "value": {}}}."#, variable.id, example(variable)),
            );
            verdict.add(finding.with("variable_id", &variable.id));
        }
    }
}

fn example(variable: &Variable) -> &'static str {
    match variable.kind {
        VariableKind::LocalizedText => r#"[{"locale": "en", "value": "…"}]"#,
        VariableKind::MultiSelectEnum => r#"["an_option_id"]"#,
    }
}

fn check_answer(
    verdict: &mut Verdict,
    path: &str,
    placement: &Placement,
    declared: &Declared<'_>,
    answer: &Answer,
) {
    let variable = declared.variable;
    let (code, fault) = match (answer, variable.kind) {
        (Answer::Text(text), _) if text.is_empty() => ("INSTANCE_VARIABLE_VALUE_EMPTY", "is empty"),
        (Answer::Text(_), VariableKind::LocalizedText) => return,
        (Answer::Options(chosen), VariableKind::MultiSelectEnum) => {
            return check_options(verdict, path, &placement.element_id, declared, chosen);
        }
        (Answer::Text(_), _) => ("INSTANCE_VARIABLE_VALUE_SHAPE", "takes option ids, not text"),
        (Answer::Options(_), _) => ("INSTANCE_VARIABLE_VALUE_SHAPE", "takes text, not option ids"),
    };
    let message = format!("The variable `{}` {fault}.", variable.id);
    verdict.error(code, format!("{path}.value"), message, format!("Write {}.", example(variable)));
}

fn check_options(
    verdict: &mut Verdict,
    path: &str,
    element: &str,
    declared: &Declared<'_>,
    chosen: &[Filled],
) {
    let (mut seen, mut usable) = (HashSet::new(), None);
    for (index, id) in chosen.iter().enumerate() {
        let (code, fault) = match declared.option(id) {
            _ if verdict.is_full() => return,
            _ if !seen.insert(&**id) => ("INSTANCE_VARIABLE_VALUE_DUPLICATE", "is chosen twice"),
            None => ("INSTANCE_VARIABLE_OPTION_UNKNOWN", "does not exist"),
            Some(_) if declared.applies(id, element) => continue,
            Some(_) => {
                ("INSTANCE_VARIABLE_OPTION_NOT_APPLICABLE", "does not apply to this element")
            }
        };
        let usable =
            usable.get_or_insert_with(|| listing(declared.options_for(element).map(|o| &*o.id)));
        verdict.error(
            code,
            format!("{path}.value[{index}]"),
            format!("The option `{id}` of `{}` {fault}.", declared.variable.id),
            format!("Choose, once each, from: {usable}."),
        );
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::disclosure::check::fixture::{told, verdict_placing, verdict_with};

    #[test]
    fn a_missing_category_or_answer_is_named_in_the_values() {
        let verdict = verdict_with(json!({"elements": [{"element_id": "camera"}]}));
        assert_eq!(
            told(&verdict.errors),
            ["REQUIRED_CATEGORY_MISSING instance.elements[].category_id category_id=accountable"]
        );
        let verdict = verdict_placing(&[json!({"element_id": "city"})]);
        assert_eq!(
            told(&verdict.errors),
            ["INSTANCE_REQUIRED_VARIABLE_MISSING instance.elements[1].variables variable_id=name"]
        );
    }

    #[test]
    fn an_unknown_element_or_context_value_is_an_error() {
        let verdict = verdict_placing(&[
            json!({"element_id": "laser"}),
            json!({"element_id": "camera", "context_type_id": "vendor"}),
        ]);
        let codes: Vec<_> = verdict.errors.iter().map(|error| error.code).collect();
        assert_eq!(
            (verdict.ok, codes),
            (false, vec!["INSTANCE_ELEMENT_UNKNOWN", "CONTEXT_TYPE_UNKNOWN"])
        );
    }
}
