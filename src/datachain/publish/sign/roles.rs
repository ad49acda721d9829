//! Which placements a sign shows. Categories are known by the last word of their ids, so that
//! `purpose` and `device__purpose` play one role.

use crate::datachain::publish::disclosure::Identifiability;
use crate::datachain::types::{Datachain, Placement};
use crate::datachain::vocabulary::{Entry, Vocabulary};

/// What the technology of a system is filed under, the plainest first.
const TECHNOLOGY: [&str; 5] = ["tech", "technology", "modes", "dataset", "processing"];

#[derive(Clone, Copy)]
pub struct Placed<'a> {
    pub placement: &'a Placement,
    pub entry: &'a Entry<'a>,
}

pub struct Roles<'a> {
    pub purpose: Option<Placed<'a>>,
    pub accountable: Option<Placed<'a>>,
    pub technology: Option<Placed<'a>>,
}

impl<'a> Roles<'a> {
    pub fn of(datachain: &'a Datachain, vocabulary: &'a Vocabulary<'a>) -> Self {
        let placed = |placement: &'a Placement| {
            Some(Placed { placement, entry: vocabulary.entry(&placement.element_id)? })
        };
        let mut all: Vec<_> = datachain.elements.iter().filter_map(placed).collect();
        all.sort_by_key(|it| it.placement.priority);
        let in_role = |role: &str| {
            all.iter()
                .copied()
                .find(|it| it.entry.element.category_id.rsplit(['_', '-']).next() == Some(role))
        };
        let revealing = |wanted: Identifiability| {
            all.iter().copied().find(|it| {
                let chosen = it.entry.shown_value(it.placement.context_type_id.as_deref());
                chosen.and_then(|value| Identifiability::of(&value.id)) == Some(wanted)
            })
        };
        let most_revealing =
            [Identifiability::Yes, Identifiability::WithOtherData, Identifiability::No];
        Self {
            purpose: in_role("purpose"),
            accountable: in_role("accountable"),
            technology: most_revealing
                .into_iter()
                .find_map(revealing)
                .or_else(|| TECHNOLOGY.into_iter().find_map(in_role)),
        }
    }
}
