//! A slot is a row's integer key. It packs the release, the locale and the element's position, so
//! that a release's rows lie together and in order.

const POSITION_BITS: u32 = 24;
const LOCALE_BITS: u32 = 8;
pub const LAST_POSITION: i64 = (1 << POSITION_BITS) - 1;

/// One locale of one release.
#[derive(Clone, Copy)]
pub struct Scope {
    pub release: i64,
    /// A place in the manifest's locales.
    pub locale: usize,
}

impl Scope {
    /// For the tables that have no locale.
    pub(super) fn of(release: i64) -> Self {
        Self { release, locale: 0 }
    }

    pub(super) fn key(self) -> i64 {
        self.release << LOCALE_BITS | self.locale as i64
    }

    pub(super) fn slot(self, position: i64) -> i64 {
        (self.key() << POSITION_BITS) + position
    }

    pub(super) fn slots(self) -> [i64; 2] {
        [self.slot(0), self.slot(LAST_POSITION)]
    }

    /// One for all locales of a release, since SQLite opens a file in a time that grows with the
    /// square of its FTS5 tables. The name holds only a number, never anyone's text.
    pub(super) fn search_table(self) -> String {
        format!("search_{}", self.release)
    }

    /// What keeps a locale's terms apart from the others' in that table.
    pub(super) fn term_prefix(self) -> String {
        format!("{:02x}", self.locale)
    }

    pub(super) fn search_rowid(self, position: u32) -> i64 {
        Self { release: 0, ..self }.slot(position.into())
    }
}

/// The first and last slot of a release, in any locale.
pub fn release_slots(release: i64) -> [i64; 2] {
    [Scope::of(release).slot(0), Scope::of(release + 1).slot(0) - 1]
}

pub fn position_of(slot: i64) -> u32 {
    (slot & LAST_POSITION) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_releases_slots_hold_all_its_locales_and_no_other_release() {
        let [first, last] = release_slots(7);
        let slot = Scope { release: 7, locale: 199 }.slot(999_999);
        assert!((first..=last).contains(&slot) && last < Scope::of(8).slot(0));
        assert_eq!(position_of(slot), 999_999);
    }
}
