//! An automaton for the words within one or two edits of a word, a swap counting as one edit.
//! Run over the vocabulary's FST, it leaves each branch as soon as no word there can match.

use fst::raw::{Fst, Node};

/// Bit `i` of a state row says: the first `i` letters of the word are matched.
pub struct Typos {
    ascii: [u64; 128],
    others: Vec<(u32, u64)>,
    whole: u64,
    edits: usize,
}

#[derive(Clone, Copy)]
struct State {
    /// By the number of edits spent.
    rows: [u64; 3],
    /// Matches that wait for the second letter of a swap.
    swaps: [u64; 3],
    /// The character being decoded, and how many of its bytes are to come.
    code: u32,
    pending: u8,
}

impl Typos {
    /// One typo from five letters, two from nine, and none in a word with a digit.
    pub fn of(word: &str) -> Option<Self> {
        let length = word.chars().count();
        let edits = match length {
            _ if word.chars().any(char::is_numeric) => return None,
            5..=8 => 1,
            9..=60 => 2,
            _ => return None,
        };
        let mut typos = Self { ascii: [0; 128], others: Vec::new(), whole: 1 << length, edits };
        for (at, c) in word.chars().enumerate() {
            match typos.ascii.get_mut(c as usize) {
                Some(places) => *places |= 2 << at,
                None => typos.others.push((c.into(), 2 << at)),
            }
        }
        Some(typos)
    }

    /// Gives `found` each word of the vocabulary that is near enough, and its number of edits.
    pub fn search(&self, vocabulary: &Fst<Vec<u8>>, found: &mut dyn FnMut(&[u8], usize)) {
        let start = State { rows: [0b1, 0b11, 0b111], swaps: [0; 3], code: 0, pending: 0 };
        self.descend(vocabulary, vocabulary.root(), &start, &mut Vec::new(), found);
    }

    /// The FST's own search decodes a node before it asks whether to go there, which is most of
    /// its time. The depth is bounded by the length of a term.
    fn descend(
        &self,
        vocabulary: &Fst<Vec<u8>>,
        node: Node<'_>,
        state: &State,
        word: &mut Vec<u8>,
        found: &mut dyn FnMut(&[u8], usize),
    ) {
        if let Some(edits) = self.edits(state).filter(|_| node.is_final()) {
            found(word, edits);
        }
        for transition in node.transitions() {
            let next = self.accept(state, transition.inp);
            if next.rows[self.edits] | next.swaps[self.edits] != 0 {
                word.push(transition.inp);
                self.descend(vocabulary, vocabulary.node(transition.addr), &next, word, found);
                word.pop();
            }
        }
    }

    /// The fewest edits with which `state` matches the whole word.
    fn edits(&self, state: &State) -> Option<usize> {
        state.rows[..=self.edits].iter().position(|row| row & self.whole != 0)
    }

    fn step(&self, state: &State, code: u32) -> State {
        let places = self.ascii.get(code as usize).copied().unwrap_or_else(|| {
            self.others.iter().filter(|other| other.0 == code).fold(0, |all, other| all | other.1)
        });
        let mut next = State { rows: [0; 3], swaps: [0; 3], code: 0, pending: 0 };
        next.rows[0] = (state.rows[0] << 1) & places;
        for spent in 1..=self.edits {
            let fewer = state.rows[spent - 1];
            let matched = (state.rows[spent] << 1) & places;
            let swapped = state.swaps[spent] & (places << 1);
            let edited = fewer | (fewer << 1) | (next.rows[spent - 1] << 1);
            next.rows[spent] = (matched | swapped | edited) & ((self.whole << 1) - 1);
            next.swaps[spent] = (fewer << 2) & places;
        }
        next
    }

    fn accept(&self, state: &State, byte: u8) -> State {
        let (code, pending) = match byte.leading_ones() {
            0 => (byte.into(), 0),
            1 => (state.code << 6 | u32::from(byte & 0x3f), state.pending.saturating_sub(1)),
            bytes => (u32::from(byte) & (0x7f >> bytes), bytes as u8 - 1),
        };
        if pending == 0 { self.step(state, code) } else { State { code, pending, ..*state } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_edit_distance() {
        let mut rng = fastrand::Rng::with_seed(7);
        let mut word = |length| -> String {
            (0..rng.usize(length)).map(|_| ['a', 'b', 'ж'][rng.usize(..3)]).collect()
        };
        let words: std::collections::BTreeSet<_> = (0..500).map(|_| word(3..12)).collect();
        let vocabulary = Fst::from_iter_set(&words).unwrap();
        let mut matches = 0;
        for _ in 0..60 {
            let (query, mut found) = (word(5..11), Vec::new());
            let typos = Typos::of(&query).unwrap();
            typos.search(&vocabulary, &mut |word, edits| found.push((word.to_vec(), edits)));
            let distances = words
                .iter()
                .map(|word| (word.clone().into_bytes(), strsim::osa_distance(&query, word)));
            assert_eq!(
                found,
                distances.filter(|(_, edits)| *edits <= typos.edits).collect::<Vec<_>>(),
                "{query}"
            );
            matches += found.len();
        }
        assert!(matches > 100);
    }
}
