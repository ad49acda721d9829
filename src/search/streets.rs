//! Finds a street in the names of places, however its abbreviations, apostrophes and spaces are written.
//!
//! A name is cut into words, each in one usual form. Every run of neighbouring words, joined without
//! spaces, is a term of the index. So `St John's Rd` and `Saint Johns Road` are both `stjohnsrd`, and the
//! words must stand together in one name.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::LazyLock;

use serde::Deserialize;

use super::text::letters::{Class, Letter, compose, letters, unaccent};

/// The script of a static site reads it too.
pub const STREET_WORDS: &str = include_str!("street_words.json");
/// No word has this character, so these terms never meet a search for words.
const RUN: &str = "¤";
/// For a name that is one word apart from its number, such as `Broadway`.
const WHOLE: &str = "¤¤";
const LONGEST_RUN: usize = 8;
const MOST_WORDS: usize = 40;
const LONGEST_SENTENCE: usize = 10;

#[derive(Deserialize)]
struct Lists<'a> {
    /// Kinds of street.
    #[serde(borrow)]
    kinds: Vec<&'a str>,
    others: Vec<&'a str>,
    /// Kinds that are written as one word with the name, as in `Hauptstraße`.
    endings: Vec<&'a str>,
    /// People leave these out, as in `Rue République`.
    particles: HashSet<&'a str>,
}

static LISTS: LazyLock<Lists<'static>> =
    LazyLock::new(|| serde_json::from_str(STREET_WORDS).expect("the tests read this file"));

/// By spelling, the usual form and whether it is a kind of street.
static USUAL: LazyLock<HashMap<&str, (&str, bool)>> = LazyLock::new(|| {
    let lines = LISTS
        .kinds
        .iter()
        .map(|line| (*line, true))
        .chain(LISTS.others.iter().map(|line| (*line, false)));
    let spellings = lines.flat_map(|(line, is_kind)| {
        let usual = line.split(' ').next().unwrap_or(line);
        line.split(' ').map(move |spelling| (spelling, (usual, is_kind)))
    });
    spellings.collect()
});

#[derive(Clone)]
struct Word {
    form: String,
    is_kind: bool,
    /// It is a number, and not an ordinal such as `42nd`.
    is_number: bool,
    /// In characters of the text.
    start: usize,
    end: usize,
}

impl Word {
    fn new(spelling: &str, letters: &[Letter]) -> Self {
        let (form, is_kind) = USUAL.get(spelling).copied().unwrap_or((spelling, false));
        let (start, end) = (letters[0].start as usize, letters[letters.len() - 1].end as usize);
        Self {
            form: form.into(),
            is_kind,
            is_number: spelling.starts_with(char::is_numeric),
            start,
            end,
        }
    }

    fn is_particle(&self) -> bool {
        LISTS.particles.contains(&*self.form)
    }

    /// As in `12 a`, `12-14` and `12 bis`.
    fn may_follow_number(&self) -> bool {
        self.is_number || self.form.len() == 1 || ["bis", "ter"].contains(&&*self.form)
    }
}

/// A word also ends at an apostrophe, and between a digit and a letter. In a script without spaces, each
/// letter is one.
fn words(text: &str) -> Vec<Word> {
    let letters = letters(text);
    let goes_on = |one: &Letter, next: &Letter| {
        next.class == Class::Mark
            || (matches!(one.class, Class::Spaced | Class::Mark)
                && next.class == Class::Spaced
                && one.c.is_numeric() == next.c.is_numeric())
    };
    let is_word = |part: &&[Letter]| matches!(part[0].class, Class::Spaced | Class::Unspaced);
    let mut words: Vec<Word> = Vec::new();
    for part in letters.chunk_by(goes_on).filter(is_word).take(MOST_WORDS) {
        let spelling = unaccent(&compose(part.iter().map(|letter| letter.c).collect()));
        if let Some(number) =
            words.last_mut().filter(|last| last.is_number && last.end == part[0].start as usize)
            && is_ordinal(&number.form, &spelling)
        {
            (number.is_number, number.end) = (false, part[part.len() - 1].end as usize);
            continue;
        }
        let name = LISTS.endings.iter().find_map(|ending| spelling.strip_suffix(ending));
        match name.filter(|name| name.len() > 2 && !USUAL.contains_key(&*spelling)) {
            Some(name) => {
                words.extend([name, &spelling[name.len()..]].map(|it| Word::new(it, part)))
            }
            None => words.push(Word::new(&spelling, part)),
        }
    }
    words
}

/// A Dutch postcode such as `1013RD` is none.
fn is_ordinal(number: &str, ending: &str) -> bool {
    number.len() < 4 && ["st", "nd", "rd", "th", "er", "eme"].contains(&ending)
}

/// With its particles and without them. `Müller` is also typed as `Mueller`.
fn terms_of<'a>(
    prefix: &str,
    words: impl Iterator<Item = &'a Word> + Clone,
) -> impl Iterator<Item = String> {
    let term = |has_particles: bool| {
        let kept = words.clone().filter(|word| has_particles || !word.is_particle());
        let joined: String = kept.take(LONGEST_RUN).map(|word| &*word.form).collect();
        let joined = joined.replace("ae", "a").replace("oe", "o").replace("ue", "u");
        (!joined.is_empty()).then(|| format!("{prefix}{joined}"))
    };
    [term(true), term(false)].into_iter().flatten()
}

/// What the index has for one name of a place.
pub fn place_terms(name: &str) -> BTreeSet<String> {
    let all = words(name);
    let runs = (1..=LONGEST_RUN).flat_map(|length| all.windows(length));
    let mut terms: BTreeSet<_> = runs.flat_map(|run| terms_of(RUN, run.iter())).collect();
    for mut part in name.split(',').take(MOST_WORDS).map(words) {
        part.retain(|word| !word.may_follow_number() && !word.is_particle());
        terms.extend(terms_of(WHOLE, part.iter()).filter(|_| part.len() == 1));
    }
    terms
}

/// One way to read what someone has typed as a place.
pub struct PlaceQuery {
    /// The part of the text that it uses.
    pub text: String,
    /// A place matches if it has any.
    terms: BTreeSet<String>,
}

impl PlaceQuery {
    pub fn fts_query(&self) -> String {
        self.terms.iter().map(|term| format!("\"{term}\"")).collect::<Vec<_>>().join(" OR ")
    }

    pub fn matches(&self, name: &str) -> bool {
        !self.terms.is_disjoint(&place_terms(name))
    }

    /// All the words of a text. The house number may stand at either end. `None` if it has no word.
    pub fn exact(text: &str) -> Option<Self> {
        let all = words(text);
        let mut terms: BTreeSet<_> = terms_of(RUN, all.iter()).collect();
        for street in without_numbers(&all) {
            let (before, after) = (&all[..street.start], &all[street.end..]);
            if before.is_empty() || after.is_empty() {
                terms.extend(terms_of(RUN, after.iter().chain(&all[street]).chain(before)));
            }
        }
        (!terms.is_empty()).then(|| Self { text: text.trim().into(), terms })
    }

    /// The most exact comes first: all of it, then the street without its number, and then the same without
    /// what follows a comma, which may be a town that the register leaves out.
    ///
    /// If `is_doubtful`, the text may not be about a place at all. One word then counts only where it is
    /// a whole name, so that "school" does not mean School Lane.
    pub fn readings(text: &str, is_doubtful: bool) -> Vec<Self> {
        let ends =
            text.match_indices(',').map(|(at, _)| at).take(LONGEST_SENTENCE).chain([text.len()]);
        let mut readings = Vec::new();
        for text in ends.collect::<Vec<_>>().into_iter().rev().map(|end| &text[..end]) {
            let all = words(text);
            let is_lone = |words: &[Word]| {
                is_doubtful && words.iter().filter(|it| !it.is_particle()).count() < 2
            };
            let part = |words: &[Word]| Self {
                text: text.chars().take(words[words.len() - 1].end).skip(words[0].start).collect(),
                terms: terms_of(if is_lone(words) { WHOLE } else { RUN }, words.iter()).collect(),
            };
            match &all[..] {
                [] => {}
                lone if is_lone(lone) => readings.push(part(lone)),
                _ => readings.extend(Self::exact(text)),
            }
            readings.extend(without_numbers(&all).into_iter().map(|street| part(&all[street])));
        }
        readings.retain(|reading| !reading.terms.is_empty());
        readings
    }
}

/// Whether these words could be a street by themselves. `42 St` without its number is none.
fn is_street(words: &[Word]) -> bool {
    match words {
        [] => false,
        [only] => !only.is_kind && !only.may_follow_number(),
        _ => words.iter().any(|word| !word.is_number && !word.is_particle()),
    }
}

/// What may be left when a house number at the start, or a number and all after it, is taken away. The
/// longest comes first.
fn without_numbers(all: &[Word]) -> Vec<std::ops::Range<usize>> {
    let begins_with_number = all.first().is_some_and(|word| word.is_number);
    let leading = all
        .iter()
        .take(3)
        .take_while(|word| begins_with_number && word.may_follow_number())
        .count();
    let mut streets = Vec::new();
    for start in 0..=leading {
        let ends =
            (start + 1..=all.len()).filter(|end| all.get(*end).is_none_or(|word| word.is_number));
        streets.extend(ends.map(|end| start..end));
    }
    streets.retain(|street| street.len() < all.len() && is_street(&all[street.clone()]));
    streets.sort_by_key(|street| std::cmp::Reverse(street.len()));
    streets
}

/// The parts of a sentence such as "cameras on Mill St" that could be a street, each with the other words.
/// The longest comes first.
pub fn streets_within(text: &str) -> Vec<(String, String)> {
    let typed: Vec<_> = text.split_whitespace().collect();
    let mut found = Vec::new();
    for length in (1..typed.len()).rev().filter(|_| typed.len() <= LONGEST_SENTENCE) {
        for start in 0..=typed.len() - length {
            let street = typed[start..start + length].join(" ");
            let words = words(&street);
            let names = words.iter().filter(|word| !word.is_particle() && !word.is_number).count();
            if words.iter().any(|word| word.is_kind) && names > 1 {
                found
                    .push((street, [&typed[..start], &typed[start + length..]].concat().join(" ")));
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The part of the query that the first matching reading uses.
    fn found(query: &str, name: &str) -> Option<String> {
        PlaceQuery::readings(query, false).into_iter().find(|it| it.matches(name)).map(|it| it.text)
    }

    #[test]
    fn a_street_is_found_however_it_is_spelt() {
        for (one, other) in [
            ("Station Rd.", "STATION ROAD"),
            ("Saint Johns Road", "St John’s Rd"),
            ("OConnell", "O'Connell"),
            ("Mill Street 12 a", "12A Mill St"),
            ("1013RD", "1013 RD"),
            ("W 42 ST", "West 42nd Street"),
            ("Fifth Avenue", "5th Ave"),
            ("Müllerstr. 5", "Mueller Straße 5"),
            ("Burg. Patijnln", "Burgemeester Patijnlaan"),
            ("bd Saint-Michel", "Boulevard St Michel"),
            ("Rue République", "rue de la République"),
            ("Rue de lEglise", "Rue de l’Église"),
            ("C/ Alcalá", "Calle de Alcalá"),
            ("Av. S. João", "Avenida São João"),
            ("Stationroad", "Station Rd"),
            ("Martin Luther King Boulevard", "Martin Luther King Jr. Blvd"),
            ("中山 路", "中山路"),
        ] {
            assert_eq!(found(one, other).as_deref(), Some(one), "{other}");
            assert_eq!(found(other, one).as_deref(), Some(other), "{one}");
        }
    }

    #[test]
    fn another_street_is_not() {
        for (query, name) in [
            ("Mill Street", "Windmill Street"),
            ("Mill Street", "Mill Lane at High Street"),
            ("Mühlenstraße", "Windmühlenstraße"),
            ("2nd St", "42nd Street"),
            ("42 St", "Mill St"),
            ("West 43rd Street", "West 42nd Street"),
            ("Calle 5", "Calle 6"),
            ("Oak Road, Riverton", "Mill Street, Riverton"),
            ("?!", "Mill Street"),
        ] {
            assert_eq!(found(query, name), None, "{query}");
        }
    }

    #[test]
    fn the_street_alone_counts_where_the_number_or_the_town_is_not_known() {
        for (query, name, used) in [
            ("99 Mill Street", "12 Mill St", "Mill Street"),
            ("99b Mill Street, Riverton", "Mill St", "Mill Street"),
            ("Mill Street 12", "Mill Street 120", "Mill Street"),
            ("99 W 42 St", "7 West 42nd Street", "W 42 St"),
            ("Dam 5, 1012 JS", "Dam 1, 1012 JS", "Dam"),
        ] {
            assert_eq!(found(query, name).as_deref(), Some(used), "{query}");
        }
    }

    #[test]
    fn no_spelling_stands_on_two_lines() {
        let spellings = LISTS.kinds.iter().chain(&LISTS.others).flat_map(|line| line.split(' '));
        assert_eq!(spellings.count(), USUAL.len());
    }
}
