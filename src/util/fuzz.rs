//! A seeded mutation fuzzer for the unit tests of the parsers and rewriters that we wrote ourselves.
//!
//! Each such test has `fuzz` in its name, and takes about a second. For a long run on other seeds, use
//! `FUZZ_SECONDS=120 FUZZ_SEED=7 cargo test --lib fuzz`.

use std::time::{Duration, Instant};

/// What means something in YAML, CSV, PO, XML or CSS, and what is hard in Unicode.
const PIECES: [&str; 56] = [
    "\n",
    "\r",
    "\r\n",
    "\t",
    " ",
    "  ",
    ",",
    ";",
    ":",
    ": ",
    "#",
    " # ",
    "\"",
    "'",
    "\\",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "<",
    ">",
    "</",
    "/>",
    "&",
    "*",
    "!",
    "|",
    "-",
    "- ",
    "---\n",
    "? ",
    "%",
    "@",
    "=",
    ".",
    "/*",
    "*/",
    "0",
    "-1",
    "1e999",
    "NaN",
    "null",
    "url(#a)",
    "&#10;",
    "<![CDATA[",
    "\\x",
    "#~ ",
    "\0",
    "é",
    "\u{85}",
    "\u{a0}",
    "\u{2028}",
    "\u{feff}",
    "😀",
];

pub struct Fuzzer {
    pub rng: fastrand::Rng,
}

impl Fuzzer {
    pub fn run(rounds: usize, mut round: impl FnMut(&mut Self)) {
        let setting = |name| std::env::var(name).map_or(0, |it| it.parse().expect(name));
        let mut fuzzer = Self { rng: fastrand::Rng::with_seed(setting("FUZZ_SEED")) };
        let (until, mut done) = (Instant::now() + Duration::from_secs(setting("FUZZ_SECONDS")), 0);
        while done < rounds || Instant::now() < until {
            round(&mut fuzzer);
            done += 1;
        }
        println!("{done} rounds");
    }

    /// The text with a few parts inserted, removed, replaced or repeated.
    pub fn mutate(&mut self, text: &str) -> String {
        let mut chars: Vec<_> = text.chars().collect();
        for _ in 0..self.rng.u8(1..5) {
            let start = self.rng.usize(..=chars.len());
            let part = start..chars.len().min(start + self.rng.usize(..12));
            let piece = PIECES[self.rng.usize(..PIECES.len())].chars().collect();
            let anywhere = self.rng.usize(..=chars.len());
            let (replaced, new) = match self.rng.u8(..5) {
                0 => (part, Vec::new()),
                1 => (part, piece),
                2 => (anywhere..anywhere, chars[part].to_vec()),
                _ => (start..start, piece),
            };
            chars.splice(replaced, new);
        }
        chars.into_iter().collect()
    }
}
