//! The rules that a well-shaped datachain must follow.

use std::collections::{HashMap, HashSet};

use super::provenance;
use super::verdict::Verdict;
use crate::datachain::types::{Answer, Datachain, Placement};
use crate::datachain::vocabulary::Vocabulary;
use crate::model::{Category, Context, Filled, Variable, VariableKind, did_you_mean, listing};

/// Looking for near ids costs far more than any rule, so only the first few findings get them.
const MOST_SUGGESTIONS: usize = 20;

/// `ids_near` gives element ids worth comparing with an unknown one.
pub fn check(
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
    ids_near: impl Fn(&str) -> Vec<String>,
) -> Verdict {
    let mut verdict = Verdict::passing();
    check_required_categories(&mut verdict, datachain, vocabulary);
    check_instance_ids(&mut verdict, datachain);
    for (index, placement) in datachain.elements.iter().enumerate() {
        if verdict.is_full() {
            break;
        }
        let (path, id) = (format!("instance.elements[{index}]"), &placement.element_id);
        let Some((element, category)) = vocabulary.element(id) else {
            let near =
                if verdict.errors.len() < MOST_SUGGESTIONS { ids_near(id) } else { Vec::new() };
            let near = did_you_mean(id, near.iter().map(String::as_str));
            verdict.error(
                "INSTANCE_ELEMENT_UNKNOWN",
                format!("{path}.element_id"),
                format!("There is no element `{id}`."),
                format!("{near}Search the release's elements for the right id."),
            );
            continue;
        };
        check_context(&mut verdict, &path, placement, element.effective_context(category));
        let declared = category.map_or(&[][..], |category| &category.element_variables);
        check_variables(&mut verdict, &path, placement, declared);
    }
    provenance::check(&mut verdict, datachain, vocabulary);
    verdict
}

fn check_required_categories(
    verdict: &mut Verdict,
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
) {
    let placed = datachain.elements.iter().filter_map(|p| vocabulary.element(&p.element_id));
    let used: HashSet<&str> = placed.map(|(element, _)| &*element.category_id).collect();
    for Category { id, .. } in
        vocabulary.categories.iter().filter(|c| c.required && !used.contains(&*c.id))
    {
        verdict.error(
            "REQUIRED_CATEGORY_MISSING",
            "instance.elements[].category_id".into(),
            format!("The required category `{id}` has no element."),
            format!("Place one of the elements listed with category_id={id}."),
        );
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
    context: Option<&Context>,
) {
    let (path, element) = (format!("{path}.context_type_id"), &placement.element_id);
    let hint = || match context {
        Some(context) => format!("Use one of: {}.", listing(context.values.iter().map(|v| &*v.id))),
        None => "This element takes no context: remove context_type_id.".into(),
    };
    match &placement.context_type_id {
        Some(id) if context.and_then(|context| context.value(id)).is_none() => {
            let message = format!("`{id}` is not a context value of `{element}`.");
            verdict.error("CONTEXT_TYPE_UNKNOWN", path, message, hint());
        }
        None if context.is_some() => {
            let message = format!("`{element}` has a context, and no value is chosen.");
            verdict.warn("CONTEXT_TYPE_MISSING", path, message, hint());
        }
        _ => {}
    }
}

fn check_variables(
    verdict: &mut Verdict,
    path: &str,
    placement: &Placement,
    declared: &[Variable],
) {
    for (index, given) in placement.variables.iter().enumerate() {
        let path = format!("{path}.variables[{index}]");
        match declared.iter().find(|variable| *variable.id == *given.id) {
            Some(variable) => check_answer(verdict, &path, placement, variable, &given.value),
            None => verdict.error(
                "INSTANCE_VARIABLE_UNKNOWN",
                format!("{path}.id"),
                format!("`{}` has no variable `{}`.", placement.element_id, given.id),
                format!("Remove it, or use one of: {}.", listing(declared.iter().map(|v| &*v.id))),
            ),
        }
    }
    for variable in declared.iter().filter(|variable| variable.required) {
        if !placement.variables.iter().any(|given| *given.id == *variable.id) {
            verdict.error(
                "INSTANCE_REQUIRED_VARIABLE_MISSING",
                format!("{path}.variables"),
                format!("`{}` needs the variable `{}`.", placement.element_id, variable.id),
                format!(r#"Add {{"id": "{}", "value": {}}}."#, variable.id, example(variable)),
            );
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
    variable: &Variable,
    answer: &Answer,
) {
    let (code, fault) = match (answer, variable.kind) {
        (Answer::Text(text), _) if text.is_empty() => ("INSTANCE_VARIABLE_VALUE_EMPTY", "is empty"),
        (Answer::Text(_), VariableKind::LocalizedText) => return,
        (Answer::Options(chosen), VariableKind::MultiSelectEnum) => {
            return check_options(verdict, path, &placement.element_id, variable, chosen);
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
    variable: &Variable,
    chosen: &[Filled],
) {
    let applies = |ids: &[crate::model::Id]| ids.iter().any(|id| **id == *element);
    let usable =
        listing(variable.options.iter().filter(|o| applies(&o.applies_to)).map(|o| &*o.id));
    let mut seen = HashSet::new();
    for (index, id) in chosen.iter().enumerate() {
        let (code, fault) = match variable.option(id) {
            _ if !seen.insert(&**id) => ("INSTANCE_VARIABLE_VALUE_DUPLICATE", "is chosen twice"),
            None => ("INSTANCE_VARIABLE_OPTION_UNKNOWN", "does not exist"),
            Some(option) if applies(&option.applies_to) => continue,
            Some(_) => {
                ("INSTANCE_VARIABLE_OPTION_NOT_APPLICABLE", "does not apply to this element")
            }
        };
        verdict.error(
            code,
            format!("{path}.value[{index}]"),
            format!("The option `{id}` of `{}` {fault}.", variable.id),
            format!("Choose, once each, from: {usable}."),
        );
    }
}
