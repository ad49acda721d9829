//! A disclosure's placements by category, in the order in which they are shown.

use std::collections::{HashMap, HashSet};

use super::card::Card;
use super::disclosure::Disclosure;
use super::wording::Wording;
use crate::disclosure::vocabulary::Vocabulary;
use crate::model::Category;
use crate::util::deadline::is_late;

pub struct Group<'a> {
    pub id: &'a str,
    /// A suggested element may name a category that there is not.
    pub category: Option<&'a Category>,
    pub cards: Vec<Card<'a>>,
}

/// In the type's order. Categories that the type leaves out come last, so nothing is hidden.
pub fn groups<'a>(
    disclosure: &'a Disclosure<'a>,
    vocabulary: &'a Vocabulary<'a>,
    words: &'a Wording<'a>,
) -> Vec<Group<'a>> {
    let mut placed: HashMap<&str, Vec<_>> = HashMap::new();
    let mut used = Vec::new();
    let suggested: HashSet<_> = disclosure.suggested().iter().map(|it| &*it.id).collect();
    let placements = disclosure.datachain().elements.iter().enumerate();
    for (index, placement) in placements.take_while(|_| !is_late()) {
        let Some(entry) = vocabulary.entry(&placement.element_id) else { continue };
        let element = entry.element;
        placed.entry(&element.category_id).or_default().push(Card {
            words,
            index,
            placement,
            answers: placement.answers(),
            entry,
            symbol: disclosure.symbols.get(&*element.symbol_id).map(String::as_str),
            is_suggested: suggested.contains(&*element.id),
        });
        used.push(&*element.category_id);
    }
    let categories: HashMap<_, _> = vocabulary.categories.iter().map(|c| (&*c.id, c)).collect();
    let listed = vocabulary.datachain_type.categories.iter().map(|id| &**id);
    let ids = listed.chain(vocabulary.categories.iter().map(|c| &*c.id)).chain(used);
    let mut seen = HashSet::new();
    let groups = ids.filter(|id| seen.insert(*id)).map(|id| {
        let mut cards = placed.remove(id).unwrap_or_default();
        cards.sort_by_key(|card| card.placement.priority);
        Group { id, category: categories.get(id).copied(), cards }
    });
    groups.filter(|group| group.category.is_some() || !group.cards.is_empty()).collect()
}
