//! Normalizes characters for search: it decomposes them, folds their case, drops optional accents,
//! and remembers where each stood in the original text.

use icu_casemap::CaseMapperBorrowed;
use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use icu_properties::props::{
    DefaultIgnorableCodePoint, GeneralCategory, GeneralCategoryGroup, LineBreak, Script,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::markup::hidden_ranges;

const ZERO_WIDTH_SPACE: char = '\u{200b}';
const TATWEEL: char = '\u{640}';

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    /// A letter or digit of a script that puts spaces between words.
    Spaced,
    Unspaced,
    Mark,
    Apostrophe,
    Break,
}

/// `start..end` counts the code points of the source text.
#[derive(Clone, Copy)]
pub struct Letter {
    pub c: char,
    pub class: Class,
    pub start: u32,
    pub end: u32,
}

pub fn letters(text: &str) -> Vec<Letter> {
    let mut letters: Vec<Letter> = Vec::with_capacity(text.len());
    let mut hidden = hidden_ranges(text).into_iter().peekable();
    let mut chars = text.char_indices().peekable();
    let mut end = 0;
    while let Some((at, base)) = chars.next() {
        // A base and its marks are normalized together, so that their order does not matter.
        let (start, mut stop) = (end, at + base.len_utf8());
        end += 1;
        while let Some((_, mark)) = chars.next_if(|(_, c)| class_of(*c) == Class::Mark) {
            (end, stop) = (end + 1, stop + mark.len_utf8());
        }
        while hidden.next_if(|range| range.end <= at).is_some() {}
        if is_inside_hebrew_word(base, &letters, chars.peek().map(|&(_, next)| next)) {
            continue;
        }
        let class = match hidden.peek() {
            Some(range) if range.start <= at => Class::Break,
            _ => class_of(base),
        };
        let splits = base == ZERO_WIDTH_SPACE && !ends_unspaced(&letters);
        if stop == at + 1 || (class == Class::Break && (splits || !is_ignorable(base))) {
            letters.push(Letter { c: base.to_ascii_lowercase(), class, start, end });
        } else {
            let decomposed = DecomposingNormalizerBorrowed::new_nfkd().normalize(&text[at..stop]);
            let folded = CaseMapperBorrowed::new().fold_string(&decomposed);
            let kept = folded.chars().filter(|&c| !is_ignorable(c)).map(usual_form);
            letters.extend(kept.map(|c| Letter { c, class: class_of(c), start, end }));
        }
    }
    letters
}

/// Hebrew marks an acronym with gershayim and a foreign sound with a geresh. Most keyboards have
/// only quotation marks for them, and writers often leave them out.
fn is_inside_hebrew_word(sign: char, before: &[Letter], next: Option<char>) -> bool {
    matches!(sign, '״' | '׳' | '"' | '”' | '\'' | '’')
        && next.is_some_and(|next| script(next) == Script::Hebrew)
        && before.last().is_some_and(|last| script(last.c) == Script::Hebrew)
}

fn ends_unspaced(letters: &[Letter]) -> bool {
    let base = letters.iter().rev().take(8).find(|letter| letter.class != Class::Mark);
    base.is_some_and(|letter| letter.class == Class::Unspaced)
}

fn is_ignorable(c: char) -> bool {
    c == TATWEEL || CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c)
}

/// One of the forms that writers use in place of each other.
fn usual_form(c: char) -> char {
    let moved = |from: char, to: char| char::from_u32(c as u32 - from as u32 + to as u32);
    let is_digit = |c: char| {
        CodePointMapData::<GeneralCategory>::new().get(c) == GeneralCategory::DecimalNumber
    };
    let usual = match c {
        '\0'..='\u{36f}' => None,
        'ァ'..='ヶ' => moved('ァ', 'ぁ'),
        // Amharic has several rows of letters for one sound.
        'ሐ'..='ሖ' => moved('ሐ', 'ሀ'),
        'ኀ'..='ኆ' => moved('ኀ', 'ሀ'),
        'ሠ'..='ሧ' => moved('ሠ', 'ሰ'),
        'ዐ'..='ዖ' => moved('ዐ', 'አ'),
        'ፀ'..='ፆ' => moved('ፀ', 'ጸ'),
        // Devanagari's two signs for a nasal vowel.
        '\u{901}' => Some('\u{902}'),
        // Unicode keeps each script's digits in a row, from its zero.
        _ if is_digit(c) => {
            let before = ('\0'..c).rev().take_while(|&other| is_digit(other)).count();
            char::from_digit(before as u32 % 10, 10)
        }
        _ => None,
    };
    usual.unwrap_or(c)
}

fn class_of(c: char) -> Class {
    match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' => return Class::Spaced,
        '\'' | '’' | 'ʼ' | '‘' => return Class::Apostrophe,
        '\0'..='\x7f' => return Class::Break,
        _ => {}
    }
    let category = CodePointMapData::<GeneralCategory>::new().get(c);
    if GeneralCategoryGroup::Mark.contains(category) {
        Class::Mark
    } else if !GeneralCategoryGroup::Letter.union(GeneralCategoryGroup::Number).contains(category) {
        Class::Break
    } else if c == 'ー'
        || matches!(script(c), Script::Han | Script::Hiragana | Script::Katakana)
        || CodePointMapData::<LineBreak>::new().get(c) == LineBreak::ComplexContext
    {
        Class::Unspaced
    } else {
        Class::Spaced
    }
}

fn script(c: char) -> Script {
    CodePointMapData::<Script>::new().get(c)
}

pub fn is_ideograph(c: char) -> bool {
    script(c) == Script::Han
}

/// Whether a mark is an accent that people leave out, and not part of the letter.
fn is_accent(base: char, mark: char) -> bool {
    match script(base) {
        Script::Latin | Script::Greek | Script::Arabic | Script::Hebrew | Script::Common => true,
        Script::Syriac => true,
        // The nukta, a dot for borrowed sounds.
        Script::Devanagari | Script::Bengali | Script::Gurmukhi | Script::Gujarati => {
            matches!(mark, '\u{93c}' | '\u{9bc}' | '\u{a3c}' | '\u{abc}')
        }
        // Stress marks and the dots of ё are optional; й, ї, ў, ѓ and ќ are letters.
        Script::Cyrillic => match mark {
            '\u{300}' | '\u{301}' => !matches!(base, 'г' | 'к'),
            _ => (base, mark) == ('е', '\u{308}'),
        },
        _ => false,
    }
}

/// Takes the accents off a case-folded word, and spells out letters that have no decomposition.
pub fn unaccent(word: &str) -> String {
    if word.is_ascii() {
        return word.to_owned();
    }
    let mut plain = String::with_capacity(word.len());
    let mut base = ' ';
    for c in DecomposingNormalizerBorrowed::new_nfd().normalize(word).chars() {
        let is_mark = class_of(c) == Class::Mark;
        base = if is_mark { base } else { c };
        match c {
            _ if is_mark && is_accent(base, c) => {}
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'þ' => plain.push_str("th"),
            'ø' | 'ɔ' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' | 'ð' | 'ɗ' | 'ɖ' => plain.push('d'),
            'ı' | 'ɨ' => plain.push('i'),
            'ħ' => plain.push('h'),
            'ŧ' => plain.push('t'),
            'ŋ' => plain.push('n'),
            'ə' | 'ɛ' => plain.push('e'),
            'ɓ' => plain.push('b'),
            'ƙ' => plain.push('k'),
            // Arabic and Persian keyboards give different code points for one letter.
            'ى' | 'ی' | 'ے' => plain.push('ي'),
            'ة' | 'ہ' | 'ھ' | 'ە' | 'ۃ' => plain.push('ه'),
            'ٱ' => plain.push('ا'),
            // A Hebrew word loses its final form when it takes an ending.
            'ך' => plain.push('כ'),
            'ם' => plain.push('מ'),
            'ן' => plain.push('נ'),
            'ף' => plain.push('פ'),
            'ץ' => plain.push('צ'),
            'ґ' => plain.push('г'),
            'ک' => plain.push('ك'),
            _ => plain.push(c),
        }
    }
    compose(plain)
}

pub fn compose(word: String) -> String {
    let nfc = ComposingNormalizerBorrowed::new_nfc();
    if word.is_ascii() || nfc.is_normalized(&word) {
        word
    } else {
        nfc.normalize(&word).into_owned()
    }
}

pub fn is_hangul(word: &str) -> bool {
    !word.is_ascii() && word.chars().all(|c| script(c) == Script::Hangul)
}

/// The keys that type a Korean word. A consonant that closes a syllable may still open the next.
pub fn hangul_keys(word: &str) -> String {
    const CLOSING: &str = "ᆨᆩᆫᆮᆯᆷᆸᆺᆻᆼᆽᆾᆿᇀᇁᇂ";
    const OPENING: &str = "ᄀᄁᄂᄃᄅᄆᄇᄉᄊᄋᄌᄎᄏᄐᄑᄒ";
    let key = |c: char| CLOSING.chars().zip(OPENING.chars()).find(|pair| pair.0 == c);
    let parts = DecomposingNormalizerBorrowed::new_nfd().normalize(word);
    parts.chars().map(|c| key(c).map_or(c, |(_, opening)| opening)).collect()
}
