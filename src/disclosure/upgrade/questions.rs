//! Turns the errors of a draft into questions that its author can answer.

use foldhash::HashMap;

use super::report::{Choice, Target, Task};
use crate::disclosure::check::verdict::Finding;
use crate::disclosure::types::{Answer, Datachain, Placement};
use crate::disclosure::vocabulary::Term;
use crate::model::{Category, Localized, nearest};

pub const MOST_CHOICES: usize = 100;

/// One task for each error, in their order.
pub(super) fn ask(draft: &Datachain, errors: Vec<Finding>, target: &Target<'_>) -> Vec<Task> {
    let tasks = errors.into_iter().map(|error| (error.path.clone(), Task::from(error)));
    let (paths, tasks): (Vec<_>, Vec<_>) = tasks.unzip();
    let mut questions = Questions { target, tasks, by_path: paths.into_iter().zip(0..).collect() };
    let of_categories =
        questions.tasks.iter_mut().filter(|it| it.code == "REQUIRED_CATEGORY_MISSING");
    for (task, category) in of_categories.zip(target.vocabulary.lacking(draft.placed_ids())) {
        ask_for_category(task, category, target);
    }
    for (index, placement) in draft.elements.iter().enumerate() {
        let path = format!("instance.elements[{index}]");
        match target.vocabulary.entry(&placement.element_id) {
            Some(entry) => questions.about_answers(&path, placement, entry),
            None => questions.about_lost_element(&path, &placement.element_id),
        }
    }
    questions.tasks
}

fn ask_for_category(task: &mut Task, category: &Category, target: &Target<'_>) {
    let question = if category.prompt.is_empty() { &category.name } else { &category.prompt };
    task.message =
        format!("The category `{}` is required: {}", category.id, target.words(question));
    task.fix_hint = "Place one or more of the choices.".into();
    task.choices = elements(target.choices.get(&*category.id), target);
}

fn elements(ids: Option<&Vec<String>>, target: &Target<'_>) -> Vec<Choice> {
    let entries = ids.into_iter().flatten().filter_map(|id| target.vocabulary.entry(id));
    choices(entries.map(|it| (&*it.element.id, &it.element.title[..])), target)
}

fn choices<'a>(
    all: impl Iterator<Item = (&'a str, &'a [Localized])>,
    target: &Target<'_>,
) -> Vec<Choice> {
    all.take(MOST_CHOICES)
        .map(|(id, title)| Choice { id: id.into(), title: target.words(title) })
        .collect()
}

struct Questions<'a> {
    target: &'a Target<'a>,
    tasks: Vec<Task>,
    by_path: HashMap<String, usize>,
}

impl Questions<'_> {
    fn at(&mut self, path: String) -> Option<&mut Task> {
        self.tasks.get_mut(*self.by_path.get(&path)?)
    }

    fn about_lost_element(&mut self, path: &str, id: &str) {
        let target = self.target;
        let Some(task) = self.at(format!("{path}.element_id")) else { return };
        task.message = format!("{} has no element `{id}`.", target.version);
        let Some(successors) = target.successors.get(id) else { return };
        (task.choices, task.basis) =
            (elements(Some(&successors.new), target), Some(successors.basis));
        let fix = if task.choices.is_empty() {
            "Move its words into a related placement, or remove it."
        } else {
            "Rename it to the element that fits, or remove it."
        };
        task.fix_hint = format!("{}{fix}", successors.sentence());
    }

    /// For a context value on an element that takes none, such as `identifiable` on `camera`. The
    /// choices are the elements that can hold it.
    fn about_homeless_value(&mut self, path: String, element: &str, value: &str) {
        let target = self.target;
        let Some(category) = target.vocabulary.category_with_value(value) else { return };
        let Some(task) = self.at(path) else { return };
        task.message = format!(
            "`{element}` cannot say `{value}`, which {} records under “{}”.",
            target.version,
            target.words(&category.name)
        );
        task.fix_hint = format!(
            "Place the choice that fits with `context_type_id: {value}`, then remove that key from `{element}`."
        );
        task.choices = elements(target.choices.get(&*category.id), target);
    }

    /// The choices that are spelt like the lost id come first.
    fn offer_successors<'t>(
        &mut self,
        path: String,
        lost: &str,
        all: impl Iterator<Item = (&'t str, &'t [Localized])>,
    ) {
        let target = self.target;
        let Some(task) = self.at(path) else { return };
        task.choices = choices(all, target);
        let near = nearest(lost, task.choices.iter().map(|choice| &*choice.id));
        task.choices.sort_by_key(|choice| {
            near.iter().position(|id| *id == choice.id).unwrap_or(usize::MAX)
        });
    }

    fn about_answers(&mut self, path: &str, placement: &Placement, entry: &Term<'_>) {
        if let Some(id) = &placement.context_type_id {
            let path = format!("{path}.context_type_id");
            match entry.context() {
                Some(context) => {
                    let values = context.values.iter().map(|it| (&*it.id, &it.name[..]));
                    self.offer_successors(path, id, values);
                }
                None => self.about_homeless_value(path, &placement.element_id, id),
            }
        }
        for (index, given) in placement.variables.iter().enumerate() {
            let path = format!("{path}.variables[{index}]");
            let Some(declared) = entry.variables.get(&given.id) else {
                let variables = entry.variables.all.iter().map(|it| (&*it.id, &it.label[..]));
                self.offer_successors(format!("{path}.id"), &given.id, variables);
                continue;
            };
            let options =
                || declared.options_for(&entry.element.id).map(|it| (&*it.id, &it.name[..]));
            let target = self.target;
            if let Some(task) = self.at(format!("{path}.value")) {
                let label = target.words(&declared.variable.label);
                task.message = format!(
                    "`{}` needs an answer to “{label}” (`{}`).",
                    entry.element.id, given.id
                );
                task.choices = choices(options(), target);
            }
            if let Answer::Options(chosen) = &given.value {
                for (at, id) in chosen.iter().enumerate() {
                    self.offer_successors(format!("{path}.value[{at}]"), id, options());
                }
            }
        }
    }
}
