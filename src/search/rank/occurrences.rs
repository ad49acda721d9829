//! All the places where one word of a query occurs in a release, including its inflections and
//! typos, grouped by window (see `window`).

use super::term_lookup::{LookupTerm, Source, TermLookup};
use super::window::{Members, offset_in_window, window_count, window_of};
use crate::model::Result;
use crate::search::index::postings::{Posting, Postings};
use crate::search::text::fields::TextField;
use crate::util::byte_cache::Footprint;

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
    /// In each window, the occurrences of accent terms come after the others. `match_word` relies on that.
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
    pub fn read(
        lookup: &TermLookup,
        postings: &impl Postings,
        element_count: usize,
    ) -> Result<Self> {
        let mut windows = vec![Vec::new(); window_count(element_count)];
        let mut add = |Posting { position, field, offsets }: Posting<'_>, source| {
            let in_place = match field {
                TextField::Title => offsets.iter().filter(|at| lookup.places.contains(at)).count(),
                TextField::Description => 0,
            };
            let (count, in_place) = (offsets.len() as u16, in_place as u8);
            // Only a damaged index knows other elements.
            if (position as usize) < element_count {
                let in_window = offset_in_window(position) as u16;
                let occurrence = Occurrence { in_window, field, count, in_place, source };
                add_to_window(occurrence, &mut windows, window_of(position));
            }
        };
        for term in &lookup.terms {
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

fn add_to_window(occurrence: Occurrence, windows: &mut [Vec<Occurrence>], window: usize) {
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
    lookup: &LookupTerm,
    postings: &impl Postings,
    mut visit: impl FnMut(Posting<'_>),
) -> Result<()> {
    let Some(second) = &lookup.followed_by else { return postings.each(&lookup.term, visit) };
    let mut of_second = Vec::new();
    postings.each(second, |Posting { position, field, offsets }| {
        of_second.extend(offsets.iter().map(|&offset| (position, field, offset)));
    })?;
    postings.each(&lookup.term, |Posting { position, field, offsets }| {
        let is_followed =
            |at: &u32| of_second.binary_search(&(position, field, at.wrapping_add(1))).is_ok();
        let offsets: Vec<_> = offsets.iter().copied().filter(is_followed).collect();
        if !offsets.is_empty() {
            visit(Posting { position, field, offsets: &offsets });
        }
    })
}
