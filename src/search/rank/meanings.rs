//! What a query means by the thesaurus, and what each meaning is worth.

use super::analyzer::Token;
use super::fields::PerField;
use super::lexicon::Lexicon;
use super::marks;
use super::thesaurus::{Bond, CueInQuery, Sense};

/// Credits are hundredths of a matched word.
const CLOSE_IN_TITLE: u32 = 160;
const RELATED_IN_TITLE: u32 = 125;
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
    pub mark: String,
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
                let mark = marks::sense(sense, is_inflected);
                if lexicon.has_mark(&mark) {
                    let steps =
                        rank + usize::from(cue.is_inflected) + 2 * usize::from(is_inflected);
                    let (places, credit) = (cue.places.clone(), credit(&cue, steps));
                    meanings.push(Meaning { sense, mark, places, credit });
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
