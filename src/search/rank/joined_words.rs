//! Reads a word of a query in its parts, when neither the index nor the thesaurus knows it whole:
//! `HarbourCamera` as `Harbour Camera`, and the Dutch `brandalarm` as `brand alarm`.

use crate::search::index::lexicon::Lexicon;
use crate::search::text::analyzer::{Kind, Token, analyze};

/// In letters. A shorter known part counts only if the rest of the word is known too.
const SHORTEST_PART: usize = 4;
const SHORTEST_PART_BESIDE_KNOWN: usize = 3;
/// Where compounds are rare, a short word at the end of another is more likely chance.
const SHORTEST_PART_WHERE_RARE: usize = 7;
/// Letters that may stand between two parts, as in `Verkehr-s-ampel`.
const LINKS: [&str; 6] = ["", "s", "e", "n", "en", "es"];

/// The query's tokens, with each unknown word replaced by its parts if it has any.
pub(super) fn analyze_in_parts(query: &str, lexicon: &Lexicon) -> Vec<Token> {
    let letters: Vec<char> = query.chars().collect();
    let mut tokens = Vec::new();
    for token in analyze(query, &lexicon.language) {
        if token.kind != Kind::Word || is_known(&token, lexicon) {
            tokens.push(token);
            continue;
        }
        let typed = &letters[token.start as usize..token.end as usize];
        let words = analyze(&split_at_capitals(typed), &lexicon.language);
        let parts = if words.len() > 1 {
            words.into_iter().flat_map(|it| known_or_in_parts(it, lexicon)).collect()
        } else {
            compound_parts(&token, lexicon).unwrap_or_default()
        };
        let is_split = parts.first().is_some_and(|first| first.term != token.term);
        if is_split && !is_misspelt_or_unfinished(&token, lexicon) {
            tokens.extend(parts.into_iter().map(|part| Token {
                start: token.start,
                end: token.end,
                ..part
            }))
        } else {
            tokens.push(token)
        }
    }
    tokens
}

fn is_known(token: &Token, lexicon: &Lexicon) -> bool {
    lexicon.contains(&token.term)
        || lexicon.thesauri.iter().any(|it| it.knows(token))
        || !lexicon.inflections(&token.term, token.accented.as_deref()).is_empty()
}

fn is_misspelt_or_unfinished(token: &Token, lexicon: &Lexicon) -> bool {
    !lexicon.completions(&token.term).is_empty() || !lexicon.corrections(&token.term).is_empty()
}

/// Puts a space where a word starts inside a name: `AIChatBot` gives `AI Chat Bot`.
fn split_at_capitals(name: &[char]) -> String {
    let mut spaced = String::new();
    for (at, &letter) in name.iter().enumerate() {
        let follows_small = at > 0 && name[at - 1].is_lowercase();
        let ends_acronym = at > 1 && name.get(at + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && (follows_small || ends_acronym) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced
}

fn known_or_in_parts(word: Token, lexicon: &Lexicon) -> Vec<Token> {
    let parts = if is_known(&word, lexicon) { None } else { compound_parts(&word, lexicon) };
    parts.unwrap_or_else(|| vec![word])
}

/// The parts of an unknown word that the thesaurus knows, and what is left over.
fn compound_parts(word: &Token, lexicon: &Lexicon) -> Option<Vec<Token>> {
    let thesaurus = lexicon.thesauri.first()?;
    let knows = |part: &str| thesaurus.knows(&Token { term: part.into(), accented: None, ..*word });
    let parts = if lexicon.language.joins_compounds {
        split_compound(&word.term, &knows)
    } else {
        known_end(&word.term, SHORTEST_PART_WHERE_RARE, &knows)
            .map_or_else(Vec::new, |at| vec![&word.term[..at], &word.term[at..]])
    };
    (*parts.first()? != word.term).then(|| analyze(&parts.join(" "), &lexicon.language))
}

/// Takes the longest known end off the word, again and again, and then the longest known start.
/// The last part of a compound says what the thing is, so it comes first.
fn split_compound<'a>(word: &'a str, knows: &impl Fn(&str) -> bool) -> Vec<&'a str> {
    let known_without_link = |part: &'a str| {
        let unlinked = LINKS.iter().filter_map(|link| part.strip_suffix(link));
        unlinked.filter(|it| length(it) >= SHORTEST_PART_BESIDE_KNOWN).find(|it| knows(it))
    };
    if let Some(whole) = known_without_link(word) {
        return vec![whole];
    }
    let halves = || word.char_indices().map(|(at, _)| word.split_at(at));
    let both_known = halves().find_map(|(start, end)| {
        let is_known_end = length(end) >= SHORTEST_PART_BESIDE_KNOWN && knows(end);
        Some(vec![known_without_link(start).filter(|_| is_known_end)?, end])
    });
    if let Some(parts) = both_known {
        return parts;
    }
    if let Some(at) = known_end(word, SHORTEST_PART, knows) {
        return [split_compound(&word[..at], knows), vec![&word[at..]]].concat();
    }
    let is_known_start = |(start, end): &(&str, &str)| {
        length(start) > SHORTEST_PART && length(end) > 1 && knows(start)
    };
    halves().rfind(is_known_start).map_or(vec![word], |(start, end)| vec![start, end])
}

/// Where the longest known end starts, if a few letters stand before it.
fn known_end(word: &str, shortest: usize, knows: &impl Fn(&str) -> bool) -> Option<usize> {
    let starts = word.char_indices().skip(SHORTEST_PART_BESIDE_KNOWN).map(|(at, _)| at);
    starts.take_while(|&at| length(&word[at..]) >= shortest).find(|&at| knows(&word[at..]))
}

fn length(word: &str) -> usize {
    word.chars().count()
}
