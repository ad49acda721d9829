//! Everywhere that one word of a query occurs, in any reading, filed by window.

use super::fields::TextField;
use super::plan::{Closeness, Reading, Word};
use super::postings::{Posting, Postings};
use super::window::{Members, WINDOW, window_of};
use crate::model::Outcome;

/// One term in one field of one element. It is kept small, as there can be millions.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub position: u32,
    pub field: TextField,
    pub count: u16,
    /// How many of them stand where the word stands in the query.
    pub in_place: u8,
    pub source: Source,
}

#[derive(Clone, Copy)]
pub enum Source {
    Reading(Closeness),
    /// A place in the word's senses.
    Sense(u16),
    TypedAccents,
    OtherAccents,
}

/// In each window, the accents come last.
pub struct Occurrences(Vec<Vec<Occurrence>>);

/// How many elements have the word.
#[derive(Default)]
pub struct Spread {
    /// As it is, or inflected.
    pub closely: usize,
    pub in_any_way: usize,
}

impl Occurrences {
    /// `terms` are those of the word's plan.
    pub fn read(
        word: &Word,
        terms: &[String],
        postings: &impl Postings,
        element_count: usize,
    ) -> Outcome<Self> {
        let mut windows = vec![Vec::new(); element_count.div_ceil(WINDOW)];
        let mut add = |Posting { position, field, offsets }: Posting<'_>, source| {
            let in_place = match field {
                TextField::Title => offsets.iter().filter(|at| word.places.contains(at)).count(),
                TextField::Description => 0,
            };
            let (count, in_place) = (offsets.len() as u16, in_place as u8);
            // Only a damaged index knows other elements.
            if (position as usize) < element_count {
                let occurrence = Occurrence { position, field, count, in_place, source };
                windows[window_of(position)].push(occurrence);
            }
        };
        for reading in &word.readings {
            let source = Source::Reading(reading.closeness);
            each_of_reading(reading, terms, postings, |posting| add(posting, source))?;
        }
        let senses = (0..).zip(&word.senses).map(|(at, sense)| (sense.mark, Source::Sense(at)));
        let typed = word.typed_accents.map(|mark| (mark, Source::TypedAccents));
        let others = word.other_accents.iter().map(|&mark| (mark, Source::OtherAccents));
        for (mark, source) in senses.chain(typed).chain(others) {
            postings.each(&terms[mark], |posting| add(posting, source))?;
        }
        Ok(Self(windows))
    }

    pub fn in_window(&self, window: usize) -> &[Occurrence] {
        &self.0[window]
    }

    pub fn spread(&self) -> Spread {
        let mut spread = Spread::default();
        for window in &self.0 {
            let (mut closely, mut in_any_way) = (Members::default(), Members::default());
            for &Occurrence { position, source, .. } in window {
                match source {
                    Source::TypedAccents | Source::OtherAccents => continue,
                    Source::Reading(closeness) if closeness.is_close() => closely.insert(position),
                    _ => {}
                }
                in_any_way.insert(position);
            }
            spread.closely += closely.count();
            spread.in_any_way += in_any_way.count();
        }
        spread
    }
}

fn each_of_reading(
    reading: &Reading,
    terms: &[String],
    postings: &impl Postings,
    mut visit: impl FnMut(Posting<'_>),
) -> Outcome<()> {
    let first = &terms[reading.term];
    let Some(second) = reading.followed_by else { return postings.each(first, visit) };
    let mut of_second = Vec::new();
    postings.each(&terms[second], |Posting { position, field, offsets }| {
        of_second.extend(offsets.iter().map(|&offset| (position, field, offset)));
    })?;
    postings.each(first, |Posting { position, field, offsets }| {
        let is_followed =
            |at: &u32| of_second.binary_search(&(position, field, at.wrapping_add(1))).is_ok();
        let offsets: Vec<_> = offsets.iter().copied().filter(is_followed).collect();
        if !offsets.is_empty() {
            visit(Posting { position, field, offsets: &offsets });
        }
    })
}
