//! Looks a query up in the thesaurus, and gives each meaning that it finds a weight.

use crate::search::index::lexicon::Lexicon;
use crate::search::index::synthetic_terms;
use crate::search::text::analyzer::Token;
use crate::search::text::fields::PerField;
use crate::search::thesaurus::{Bond, CueInQuery, Sense};

/// Credits are hundredths of a matched word. A title that a word means outweighs two words that a
/// description mentions in passing.
pub(super) const CLOSE_IN_TITLE: u32 = 250;
const RELATED_IN_TITLE: u32 = 150;
const CLOSE_IN_DESCRIPTION: u32 = 55;
const RELATED_IN_DESCRIPTION: u32 = 40;
/// A phrase says more than its words do apart.
const FOR_EACH_FURTHER_WORD: u32 = 6;
const MOST_FURTHER_WORDS: usize = 3;
/// For each of: a later sense of the concept, an inflected cue, an inflected sense.
const STEP_AWAY: u32 = 4;
const MOST_STEPS: usize = 5;

/// A sense that the index has, and that some words of the query lead to.
pub(super) struct Meaning {
    pub sense: &'static Sense,
    pub term: String,
    pub places: Vec<usize>,
    pub credit: PerField<u32>,
}

pub(super) fn meanings(query: &[Token], lexicon: &Lexicon) -> Vec<Meaning> {
    let mut cues: Vec<_> = lexicon.thesauri.iter().flat_map(|it| it.cues_in(query)).collect();
    // A stem joins unrelated words now and then, so a word that is a cue as typed needs none.
    let is_known_word = |cue: &&CueInQuery| !cue.is_inflected && cue.bond == Bond::Close;
    let known: Vec<_> = cues.iter().filter(is_known_word).map(|cue| cue.places.clone()).collect();
    cues.retain(|cue| !(cue.is_inflected && cue.places.len() == 1 && known.contains(&cue.places)));

    let mut meanings = Vec::new();
    for cue in cues {
        for (rank, &sense) in cue.senses.iter().enumerate() {
            for is_inflected in [false, true] {
                let term = synthetic_terms::sense(sense, is_inflected);
                if lexicon.has_synthetic_term(&term) {
                    let steps =
                        rank + usize::from(cue.is_inflected) + 2 * usize::from(is_inflected);
                    let (places, credit) = (cue.places.clone(), credit(&cue, steps));
                    meanings.push(Meaning { sense, term, places, credit });
                }
            }
        }
    }
    meanings
}

fn credit(cue: &CueInQuery<'_>, steps: usize) -> PerField<u32> {
    let base = match cue.bond {
        Bond::Close => PerField { title: CLOSE_IN_TITLE, description: CLOSE_IN_DESCRIPTION },
        Bond::Related => PerField { title: RELATED_IN_TITLE, description: RELATED_IN_DESCRIPTION },
    };
    let further = (cue.places.len() - 1).min(MOST_FURTHER_WORDS) as u32;
    base.map(|base| {
        base + further * FOR_EACH_FURTHER_WORD - steps.min(MOST_STEPS) as u32 * STEP_AWAY
    })
}
