//! A placement together with its element, and the one that says whom to contact.

use super::types::{Action, Answer, Datachain, Placement};
use super::vocabulary::{Term, Vocabulary, role_of};
use crate::model::{ContextValue, Text};

/// The context values of an organization that only supplies the system, in DTPR and in the sample.
pub const VENDOR: [&str; 2] = ["vendor", "supplier"];
/// The same for one that runs it.
pub const DEPLOYER: [&str; 2] = ["deployer", "operator"];
/// The elements for a public body and for a company, in DTPR and in the sample.
pub const PUBLIC_BODY: [&str; 2] = ["institution", "city_department"];
pub const COMPANY: [&str; 2] = ["organization", "company"];

#[derive(Clone, Copy)]
pub struct Placed<'a> {
    /// Its place in the datachain's `elements`.
    pub index: usize,
    pub placement: &'a Placement,
    pub entry: &'a Term<'a>,
}

impl<'a> Placed<'a> {
    /// Those that the vocabulary has, by `priority` and then in the file's order.
    pub fn all(datachain: &'a Datachain, vocabulary: &'a Vocabulary<'a>) -> Vec<Self> {
        let placed = |(index, placement): (usize, &'a Placement)| {
            Some(Self { index, placement, entry: vocabulary.entry(&placement.element_id)? })
        };
        let mut all: Vec<_> = datachain.elements.iter().enumerate().filter_map(placed).collect();
        all.sort_by_key(|it| it.placement.priority);
        all
    }

    pub fn id(self) -> &'a str {
        &self.placement.element_id
    }

    pub fn value(self) -> Option<&'a ContextValue> {
        self.entry.shown_value(self.placement.context_type_id.as_deref())
    }

    /// The name of an accountable organization, which is the answer to its first required question.
    pub fn organization(self) -> Option<&'a Text> {
        let required = self.entry.variables.required.first().map(|it| &*it.id);
        let answers = self.placement.answers();
        match required.into_iter().chain(["name", "title"]).find_map(|id| answers.get(id))? {
            answer @ Answer::Text(name)
                if self.entry.has_role("accountable") && !answer.is_blank() =>
            {
                Some(name)
            }
            _ => None,
        }
    }

    /// Whether any of its actions has an address at which a resident could reach someone.
    pub fn is_reachable(self) -> bool {
        self.placement.actions.iter().any(Action::has_address)
    }

    pub fn is_vendor(self) -> bool {
        self.value().is_some_and(|value| VENDOR.contains(&&*value.id))
    }
}

/// The accountable placement whose actions tell a resident where to ask or object. It is the vendor
/// only if no other has any. In a vocabulary with no such category, any placement can be it.
pub fn contact<'a>(all: &[Placed<'a>], vocabulary: &Vocabulary<'_>) -> Option<Placed<'a>> {
    let has_category = vocabulary.categories.iter().any(|it| role_of(&it.id) == "accountable");
    let accountable = all.iter().filter(|it| !has_category || it.entry.has_role("accountable"));
    let has_action =
        |it: &&Placed<'_>| it.placement.actions.iter().any(|it| !it.target.trim().is_empty());
    accountable.filter(has_action).min_by_key(|it| it.is_vendor()).copied()
}
