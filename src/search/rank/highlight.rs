//! Where in a text a search matched.

use foldhash::HashSet;

use super::plan::Plan;
use crate::search::index::lexicon::Lexicon;
use crate::search::index::synthetic_terms;
use crate::search::text::analyzer::{Kind, Token, analyze};
use crate::search::text::fields::PerField;

/// Start and end, in code points.
pub type Span = [u32; 2];

pub struct Highlighter<'a> {
    lexicon: &'a Lexicon,
    whole: HashSet<&'a str>,
    fillers: HashSet<&'a str>,
    first_clusters: HashSet<&'a str>,
    splits: HashSet<(&'a str, &'a str)>,
    senses: HashSet<&'a str>,
}

impl<'a> Highlighter<'a> {
    pub fn new(plan: &'a Plan, lexicon: &'a Lexicon) -> Self {
        let (whole, fillers, first_clusters, splits, senses) = Default::default();
        let mut highlighter = Self { lexicon, whole, fillers, first_clusters, splits, senses };
        for group in &plan.groups {
            for word in &group.words {
                highlighter
                    .senses
                    .extend(word.senses.iter().map(|it| plan.terms[it.term].as_str()));
                for reading in &word.readings {
                    let term = plan.terms[reading.term].as_str();
                    match reading.followed_by {
                        Some(second) => highlighter.splits.insert((term, &plan.terms[second])),
                        None if group.is_lone_cluster => highlighter.first_clusters.insert(term),
                        None if word.is_filler == Some(true) => highlighter.fillers.insert(term),
                        None => highlighter.whole.insert(term),
                    };
                }
            }
        }
        highlighter
    }

    /// The spans of a title and a description. Filler words are marked only if nothing else is.
    pub fn spans(&self, fields: PerField<&str>) -> PerField<Vec<Span>> {
        let spans = fields.map(|text| self.find(text, &self.whole));
        if spans.title.is_empty() && spans.description.is_empty() {
            fields.map(|text| self.find(text, &self.fillers))
        } else {
            spans
        }
    }

    fn find(&self, text: &str, terms: &HashSet<&str>) -> Vec<Span> {
        let tokens = analyze(text, &self.lexicon.language);
        let mut spans = self.sense_spans(&tokens);
        for (at, token) in tokens.iter().enumerate() {
            let term = token.term.as_str();
            let second =
                tokens.get(at + 1).filter(|next| self.splits.contains(&(term, &next.term)));
            let end = match (second, token.kind) {
                (Some(second), _) => second.end,
                _ if terms.contains(term) => token.end,
                _ if !self.first_clusters.contains(term) => continue,
                (_, Kind::Pair { first_end }) => first_end,
                _ => token.end,
            };
            spans.push([token.start, end]);
        }
        spans.sort_unstable();
        spans.dedup_by(|next, last| {
            let touches = next[0] <= last[1];
            last[1] = if touches { last[1].max(next[1]) } else { last[1] };
            touches
        });
        spans
    }

    fn sense_spans(&self, tokens: &[Token]) -> Vec<Span> {
        let mut spans = Vec::new();
        for thesaurus in self.lexicon.thesauri.iter().filter(|_| !self.senses.is_empty()) {
            let forms: Vec<_> = tokens.iter().map(|token| thesaurus.forms(token)).collect();
            for found in thesaurus.senses_in(&forms.iter().collect::<Vec<_>>()) {
                if self
                    .senses
                    .contains(synthetic_terms::sense(found.sense, found.is_inflected).as_str())
                {
                    spans
                        .push([tokens[found.tokens.start].start, tokens[found.tokens.end - 1].end]);
                }
            }
        }
        spans
    }
}
