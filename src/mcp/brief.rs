//! A short summary of a release, with only what an AI agent needs to write a datachain.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use crate::catalog::{HasMore, Reader};
use crate::model::{
    Category, Context, Element, Localized, Result, Variable, VariableOption, best_translation,
};
use crate::paging::{ListRequest, Selection, Start, View};

/// A larger release is searched, and not read.
const MOST_ELEMENTS: u32 = 500;

/// Words by id.
type Named = serde_json::Map<String, Value>;

#[derive(Serialize)]
struct Question<'a> {
    id: &'a str,
    question: String,
    required: bool,
    variables: Vec<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    context_values: Option<Named>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    context_is_optional: bool,
    #[serde(skip_serializing_if = "Named::is_empty")]
    elements: Named,
    /// For the elements whose context is not the category's.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    own_context_values: BTreeMap<&'a str, Named>,
}

/// The language to write in, then its fallback.
struct Words<'a>([&'a str; 2]);

pub fn brief(reader: &Reader<'_>, preferred: &[String]) -> Result<Value> {
    let head = reader.head;
    let locale = head.locale(head.locale_for(preferred.iter().map(String::as_str)));
    let words = Words([locale, head.fallback_locale()]);
    let (elements, next): (Vec<Element>, _) = if reader.release.row.element_count <= MOST_ELEMENTS {
        let limit = MOST_ELEMENTS.into();
        let all = ListRequest::new(Selection::default(), View::default(), Start::FIRST, limit);
        let elements = serde_json::from_slice(&reader.list::<HasMore>(&all)?.elements)?;
        (elements, "Call get_elements for the definitions of those that you consider.")
    } else {
        (Vec::new(), "There are too many elements to list here. Search with list_elements.")
    };
    let place = |category: &&Category| {
        head.datachain_type.categories.iter().take_while(|id| **id != category.id).count()
    };
    let mut categories: Vec<_> = head.categories.iter().collect();
    categories.sort_by_cached_key(place);
    let questions: Vec<_> = categories.iter().map(|it| words.question(it, &elements)).collect();
    Ok(json!({
        "version": reader.version(),
        "locales": head.locales(),
        "categories": questions,
        "next": next,
    }))
}

impl Words<'_> {
    fn of(&self, text: &[Localized]) -> String {
        best_translation(text, &self.0).map_or("", |entry| entry.value.trim()).to_owned()
    }

    fn question<'a>(&self, category: &'a Category, elements: &'a [Element]) -> Question<'a> {
        let members = || elements.iter().filter(|element| element.category_id == category.id);
        let asked = if category.prompt.is_empty() { &category.name } else { &category.prompt };
        Question {
            id: &category.id,
            question: self.of(asked),
            required: category.required,
            variables: category.element_variables.iter().map(|it| self.variable(it)).collect(),
            context_values: category.element_context.as_ref().map(|it| self.context(it)),
            context_is_optional: category
                .element_context
                .as_ref()
                .is_some_and(Context::is_optional),
            elements: members().map(|it| (it.id.0.clone(), self.of(&it.title).into())).collect(),
            own_context_values: members()
                .filter_map(|element| Some((&*element.id, self.context(element.context.as_ref()?))))
                .collect(),
        }
    }

    fn context(&self, context: &Context) -> Named {
        let meaning = |name, description| format!("{}: {}", self.of(name), self.of(description));
        let values = context.values.iter();
        values.map(|it| (it.id.0.clone(), meaning(&it.name, &it.description).into())).collect()
    }

    fn variable(&self, variable: &Variable) -> Value {
        let Variable { id, label, required, options, .. } = variable;
        let mut described = json!({"id": id, "label": self.of(label), "required": required});
        let option = |VariableOption { id, name, applies_to, .. }: &VariableOption| json!({"id": id, "name": self.of(name), "applies_to": applies_to});
        if !options.is_empty() {
            described["options"] = options.iter().map(option).collect();
        }
        described
    }
}
