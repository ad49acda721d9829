//! The categories and elements that one datachain uses, indexed by id. They may come from a user's
//! snapshot of any size, so lookups must not be linear searches.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use crate::model::{
    Category, Context, ContextValue, DatachainType, Element, Variable, VariableOption,
};

/// What a datachain is checked against. It needs no elements but the placed ones.
pub struct Vocabulary<'a> {
    pub datachain_type: &'a DatachainType,
    pub categories: &'a [Category],
    entries: HashMap<&'a str, Term<'a>>,
    categories_by_value: HashMap<&'a str, &'a Category>,
}

/// An element, and all that a placement of it may say.
pub struct Term<'a> {
    pub element: &'a Element,
    pub category: Option<&'a Category>,
    pub variables: Rc<Variables<'a>>,
    values: Rc<ContextValues<'a>>,
}

type ContextValues<'a> = HashMap<&'a str, &'a ContextValue>;

#[derive(Default)]
pub struct Variables<'a> {
    pub all: &'a [Variable],
    pub required: Vec<&'a Variable>,
    by_id: HashMap<&'a str, Declared<'a>>,
}

pub struct Declared<'a> {
    pub variable: &'a Variable,
    /// Each with the ids of the elements that it applies to.
    options: HashMap<&'a str, (&'a VariableOption, HashSet<&'a str>)>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(
        datachain_type: &'a DatachainType,
        categories: &'a [Category],
        elements: impl IntoIterator<Item = &'a Element>,
    ) -> Self {
        let shared = |category: &'a Category| {
            let variables = Rc::new(Variables::of(&category.element_variables));
            let values = values_of(category.element_context.as_ref());
            (&*category.id, (Some(category), variables, values))
        };
        let by_id: HashMap<_, _> = categories.iter().map(shared).collect();
        let entry = |element: &'a Element| {
            let (category, variables, values) =
                by_id.get(&*element.category_id).cloned().unwrap_or_default();
            let values = element.context.as_ref().map_or(values, |own| values_of(Some(own)));
            (&*element.id, Term { element, category, variables, values })
        };
        let entries = elements.into_iter().map(entry).collect();
        Self { datachain_type, categories, entries, categories_by_value: by_value(categories) }
    }

    /// The category whose context has this value. Of several, the one whose `order` is first.
    pub fn category_with_value(&self, id: &str) -> Option<&'a Category> {
        self.categories_by_value.get(id).copied()
    }

    pub fn entry(&self, id: &str) -> Option<&Term<'a>> {
        self.entries.get(id)
    }

    pub fn element_ids(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().copied()
    }

    /// The required categories in which none of these elements is.
    pub fn lacking<'i>(&self, ids: impl IntoIterator<Item = &'i str>) -> Vec<&'a Category> {
        let placed = ids.into_iter().filter_map(|id| self.entry(id));
        let used: HashSet<&str> = placed.map(|entry| &*entry.element.category_id).collect();
        self.categories.iter().filter(|it| it.required && !used.contains(&*it.id)).collect()
    }
}

/// A category is known by the last word of its id, so that `purpose` and `device__purpose` play one role.
pub fn role_of(category_id: &str) -> &str {
    category_id.rsplit(['_', '-']).next().unwrap_or_default()
}

fn by_value(categories: &[Category]) -> HashMap<&str, &Category> {
    let mut in_order: Vec<_> = categories.iter().collect();
    in_order.sort_by_key(|category| category.order);
    let mut found = HashMap::default();
    for category in in_order {
        for value in category.element_context.iter().flat_map(|context| &context.values) {
            found.entry(&*value.id).or_insert(category);
        }
    }
    found
}

/// Of two with one id, the first counts.
fn values_of(context: Option<&Context>) -> Rc<ContextValues<'_>> {
    let values = context.into_iter().flat_map(|context| context.values.iter().rev());
    Rc::new(values.map(|value| (&*value.id, value)).collect())
}

impl<'a> Term<'a> {
    pub fn context(&self) -> Option<&'a Context> {
        self.element.effective_context(self.category)
    }

    pub fn has_role(&self, role: &str) -> bool {
        role_of(&self.element.category_id) == role
    }

    pub fn context_value(&self, id: &str) -> Option<&'a ContextValue> {
        self.values.get(id).copied()
    }

    /// The chosen value, or the only one.
    pub fn shown_value(&self, chosen: Option<&str>) -> Option<&'a ContextValue> {
        chosen.map_or_else(|| self.context()?.implied_value(), |id| self.context_value(id))
    }
}

impl<'a> Variables<'a> {
    fn of(all: &'a [Variable]) -> Self {
        let mut variables = Self { all, ..Self::default() };
        for variable in all {
            if variables.get(&variable.id).is_some() {
                continue;
            }
            let indexed = |option: &'a VariableOption| {
                (&*option.id, (option, option.applies_to.iter().map(|id| &**id).collect()))
            };
            let options = variable.options.iter().rev().map(indexed).collect();
            variables.by_id.insert(&variable.id, Declared { variable, options });
            variables.required.extend(variable.required.then_some(variable));
        }
        variables
    }

    pub fn get(&self, id: &str) -> Option<&Declared<'a>> {
        self.by_id.get(id)
    }
}

impl<'a> Declared<'a> {
    pub fn option(&self, id: &str) -> Option<&'a VariableOption> {
        self.options.get(id).map(|(option, _)| *option)
    }

    pub fn applies(&self, option: &str, element: &str) -> bool {
        self.options.get(option).is_some_and(|(_, elements)| elements.contains(element))
    }

    pub fn options_for(&self, element: &str) -> impl Iterator<Item = &'a VariableOption> {
        self.variable.options.iter().filter(move |option| self.applies(&option.id, element))
    }
}
