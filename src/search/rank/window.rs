//! Ranking works through a release in windows of 512 consecutive elements. The sums for one window
//! fit in the processor's cache, and are found by array index instead of by hashing.

const WINDOW: usize = 512;

pub fn window_of(position: u32) -> usize {
    position as usize / WINDOW
}

/// How far a position is from the start of its window.
pub fn offset_in_window(position: u32) -> usize {
    position as usize % WINDOW
}

pub fn position_at(window: usize, offset: usize) -> u32 {
    (window * WINDOW + offset) as u32
}

pub fn window_count(element_count: usize) -> usize {
    element_count.div_ceil(WINDOW)
}

/// A set of the positions of one window.
#[derive(Clone, Copy, Default)]
pub struct Members([u64; WINDOW / 64]);

impl Members {
    pub fn insert(&mut self, position: u32) {
        self.0[offset_in_window(position) / 64] |= 1 << (position % 64);
    }

    pub fn contains(&self, position: u32) -> bool {
        self.0[offset_in_window(position) / 64] & 1 << (position % 64) != 0
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }
}

/// A value for some of the positions of one window.
pub struct WindowMap<T> {
    values: Box<[T]>,
    members: Members,
}

impl<T: Clone + Default> WindowMap<T> {
    /// A small release needs less than a whole window.
    pub fn for_release_of(element_count: usize) -> Self {
        let values = vec![T::default(); element_count.min(WINDOW)].into();
        Self { values, members: Members::default() }
    }

    pub fn or_default(&mut self, position: u32) -> &mut T {
        self.members.insert(position);
        &mut self.values[offset_in_window(position)]
    }

    pub fn get_mut(&mut self, position: u32) -> Option<&mut T> {
        self.members.contains(position).then(|| self.or_default(position))
    }

    /// Takes out every value, in natural order.
    pub fn drain(&mut self, window: usize, mut visit: impl FnMut(u32, T)) {
        for (word, mut bits) in std::mem::take(&mut self.members).0.into_iter().enumerate() {
            while bits != 0 {
                let at = word * 64 + bits.trailing_zeros() as usize;
                visit(position_at(window, at), std::mem::take(&mut self.values[at]));
                bits &= bits - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drained_map_is_ready_for_the_next_window() {
        let (mut counts, mut drained) = (WindowMap::<u8>::for_release_of(2000), Vec::new());
        [900, 513, 900].into_iter().for_each(|position| *counts.or_default(position) += 1);
        counts.drain(window_of(900), |position, count| drained.push((position, count)));
        assert_eq!(drained, [(513, 1), (900, 2)]);
        assert_eq!((counts.get_mut(1025).copied(), *counts.or_default(1025)), (None, 0));
    }
}
