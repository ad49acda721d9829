//! Everywhere that one word of a query occurs, in any reading, filed by window.

use super::fields::TextField;
use super::postings::{Posting, Postings};
use super::sought::{Sought, SoughtTerm, Source};
use super::window::{Members, WINDOW, window_of};
use crate::byte_cache::Footprint;
use crate::model::Outcome;

/// One term in one field of one element. It is kept small, as there can be millions.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    /// How far the element is from the start of its window.
    pub in_window: u16,
    pub field: TextField,
    pub count: u16,
    /// How many of them stand where the word stands in the query.
    pub in_place: u8,
    pub source: Source,
}

pub struct Occurrences {
    /// In each, the accents come last.
    pub(super) windows: Vec<Vec<Occurrence>>,
    pub(super) spread: Spread,
}

/// How many elements have the word.
#[derive(Clone, Copy, Default)]
pub(super) struct Spread {
    /// As it is, or inflected.
    pub closely: usize,
    pub in_any_way: usize,
}

impl Occurrences {
    pub fn read(sought: &Sought, postings: &impl Postings, element_count: usize) -> Outcome<Self> {
        let mut windows = vec![Vec::new(); element_count.div_ceil(WINDOW)];
        let mut add = |Posting { position, field, offsets }: Posting<'_>, source| {
            let in_place = match field {
                TextField::Title => offsets.iter().filter(|at| sought.places.contains(at)).count(),
                TextField::Description => 0,
            };
            let (count, in_place) = (offsets.len() as u16, in_place as u8);
            // Only a damaged index knows other elements.
            if (position as usize) < element_count {
                let in_window = (position as usize % WINDOW) as u16;
                let occurrence = Occurrence { in_window, field, count, in_place, source };
                file(occurrence, &mut windows, window_of(position));
            }
        };
        for term in &sought.terms {
            each_posting(term, postings, |posting| add(posting, term.source))?;
        }
        Ok(Self { spread: spread(&windows), windows })
    }
}

impl Footprint for Occurrences {
    fn bytes(&self) -> usize {
        const OVERHEAD: usize = 200;
        let room: usize = self.windows.iter().map(Vec::capacity).sum();
        OVERHEAD + size_of_val(&self.windows[..]) + room * size_of::<Occurrence>()
    }
}

fn file(occurrence: Occurrence, windows: &mut [Vec<Occurrence>], window: usize) {
    // Windows are much alike, so the one before tells how much room to make.
    if windows[window].is_empty() && window > 0 {
        let before = windows[window - 1].len();
        windows[window].reserve_exact(before + before / 4);
    }
    windows[window].push(occurrence);
}

fn spread(windows: &[Vec<Occurrence>]) -> Spread {
    let mut spread = Spread::default();
    for window in windows {
        let (mut closely, mut in_any_way) = (Members::default(), Members::default());
        for &Occurrence { in_window, source, .. } in window {
            let position = in_window.into();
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

fn each_posting(
    sought: &SoughtTerm,
    postings: &impl Postings,
    mut visit: impl FnMut(Posting<'_>),
) -> Outcome<()> {
    let Some(second) = &sought.followed_by else { return postings.each(&sought.term, visit) };
    let mut of_second = Vec::new();
    postings.each(second, |Posting { position, field, offsets }| {
        of_second.extend(offsets.iter().map(|&offset| (position, field, offset)));
    })?;
    postings.each(&sought.term, |Posting { position, field, offsets }| {
        let is_followed =
            |at: &u32| of_second.binary_search(&(position, field, at.wrapping_add(1))).is_ok();
        let offsets: Vec<_> = offsets.iter().copied().filter(is_followed).collect();
        if !offsets.is_empty() {
            visit(Posting { position, field, offsets: &offsets });
        }
    })
}
