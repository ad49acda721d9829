//! A translation file in either format.

use encoding_rs::Encoding;

use super::entry::TranslationEntry;
use super::{csv_format, po_format};
use crate::formats::{Problem, decode};
use crate::model::{excerpt, language_of};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Csv,
    Po,
}

impl Format {
    pub fn of(file_name: &str) -> Option<Self> {
        match file_name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "po" => Some(Self::Po),
            _ => None,
        }
    }

    /// A PO that is not Unicode is read in the charset that its header declares. One that is valid
    /// UTF-8 is taken as that, since converting a file does not change its header.
    pub fn decode(self, bytes: &[u8]) -> Result<String, Problem> {
        decode(bytes).or_else(|problem| match po_format::declared_charset(bytes) {
            Some(charset) if self == Self::Po => decode_as(bytes, &charset),
            _ => Err(problem),
        })
    }
}

fn decode_as(bytes: &[u8], charset: &str) -> Result<String, Problem> {
    let encoding = Encoding::for_label(charset.as_bytes());
    let text =
        encoding.and_then(|it| it.decode_without_bom_handling_and_without_replacement(bytes));
    text.map(Into::into).ok_or_else(|| {
        Problem::new(
            format!("The file cannot be read as {charset}, which its header declares."),
            "Convert it: msgconv --to-code=UTF-8 FILE.",
        )
    })
}

pub struct TranslationFile {
    pub(super) format: Format,
    pub(super) entries: Vec<TranslationEntry>,
    csv_layout: csv_format::Layout,
    po_header: Option<TranslationEntry>,
}

impl TranslationFile {
    /// A file with nothing in it has no entries.
    pub fn read(text: &str, format: Format) -> Result<Self, Problem> {
        // This is a byte-order mark that was encoded twice. The rows that suffered too are reported.
        let text = text.trim_start_matches("ï»¿");
        let mut file =
            Self { format, entries: Vec::new(), csv_layout: Default::default(), po_header: None };
        match format {
            _ if text.trim().is_empty() => {}
            Format::Csv => (file.csv_layout, file.entries) = csv_format::read(text)?,
            Format::Po => (file.po_header, file.entries) = po_format::read(text)?,
        }
        Ok(file)
    }

    /// Fails if the header of a PO names another language. gettext and BCP 47 spell regions and
    /// scripts differently (`sr@latin`, `sr-Latn`), so only the language itself is compared.
    pub fn require_language(&self, locale: &str) -> Result<(), Problem> {
        let Some(header) = &self.po_header else { return Ok(()) };
        let declared = header.translation.lines().find_map(|line| line.strip_prefix("Language:"));
        let declared = declared.unwrap_or_default().trim();
        let language = language_of(declared);
        if ["", "und", &language_of(locale)].contains(&language.as_str()) {
            return Ok(());
        }
        Err(Problem::new(
            format!("Its header says that it is in `{}`, not `{locale}`.", excerpt(declared)),
            "Name the file after its language, or correct the header's line `Language:`.",
        )
        .on_line(header.line))
    }

    /// The translations that cannot be served because they were spoilt on their way.
    pub fn damage(&self) -> impl Iterator<Item = Problem> {
        self.entries.iter().filter_map(|entry| {
            let Problem { message, fix_hint, .. } = entry.damage()?;
            Some(
                Problem::new(format!("{}: {message}", entry.label()), fix_hint).on_line(entry.line),
            )
        })
    }

    pub fn write(&self, release: &str, locale: &str) -> anyhow::Result<Vec<u8>> {
        Ok(match self.format {
            Format::Csv => csv_format::write(&self.csv_layout, &self.entries)?,
            Format::Po => {
                let header = self
                    .po_header
                    .clone()
                    .unwrap_or_else(|| po_format::new_header(release, locale));
                po_format::write(&header, &self.entries)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fuzz_whatever_is_read_survives_being_written() {
        let po = "msgid \"\"\nmsgstr \"Language: de\\n\"\n\n# Note\n#, fuzzy, c-format\n#| msgid \"b\"\nmsgctxt \"elements.a.title\"\n\
            msgid \"\"\n\"One\\n\"\n\"\\303\\251\"\nmsgstr \"Eins\"\n\n#~ msgctxt \"k\"\n#~ msgid \"a\"\n#~ msgstr \"b\"\n";
        let csv = "Title\nkey;source;translation;note;who\nelements.a.title;\"One\n\"\"two\"\"\";Eins;;me\r\nelements.b.title;'=1;Zähler\n";
        let texts = |file: &TranslationFile| -> Vec<_> {
            let entries = file.entries.iter().filter(|it| it.has_translation());
            entries.map(|it| [it.key.clone(), it.source.clone(), it.translation.clone()]).collect()
        };
        crate::util::fuzz::Fuzzer::run(4000, |fuzzer| {
            let (format, sample) =
                if fuzzer.rng.bool() { (Format::Po, po) } else { (Format::Csv, csv) };
            let text = fuzzer.mutate(sample);
            let Ok(file) = TranslationFile::read(&text, format) else { return };
            file.damage().for_each(drop);
            let written = format.decode(&file.write("t@2026-01-01", "de").unwrap()).unwrap();
            let read = TranslationFile::read(&written, format).map(|it| texts(&it));
            assert_eq!(read.ok(), Some(texts(&file)), "{text:?} gave {written:?}");
        });
    }

    #[test]
    fn writing_and_reading_back_changes_nothing() {
        const PIECES: [&str; 24] = [
            "\"",
            "\"\"",
            "'",
            "=",
            "+1",
            "-",
            "@",
            ",",
            ";",
            "\t",
            "\n",
            "\r\n",
            "\r",
            " ",
            "\\",
            "\\n",
            "#",
            "#~ ",
            "msgid \"",
            "\0",
            "é",
            "\u{202e}كاميرا",
            "\u{feff}",
            "a",
        ];
        let mut rng = fastrand::Rng::with_seed(14);
        let mut text =
            || (0..rng.usize(..5)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect::<String>();
        for format in [Format::Csv, Format::Po] {
            let mut file = TranslationFile::read("", format).unwrap();
            for n in 0..2000 {
                let (key, source, translation) = (format!("elements.e{n}.title"), text(), text());
                let note =
                    if format == Format::Csv { text() } else { text().replace(['\r', '\n'], "") };
                let (is_fuzzy, is_obsolete) =
                    (format == Format::Po && n % 3 == 0, format == Format::Po && n % 5 == 0);
                file.entries.push(TranslationEntry {
                    key,
                    source,
                    translation,
                    note,
                    is_fuzzy,
                    is_obsolete,
                    ..TranslationEntry::default()
                });
            }
            let written =
                crate::formats::decode(&file.write("t@2026-01-01", "ar").unwrap()).unwrap();
            let read = TranslationFile::read(&written, format).unwrap().entries;
            assert_eq!(read.len(), file.entries.len());
            for (read, entry) in read.into_iter().zip(file.entries) {
                assert_eq!(TranslationEntry { line: 0, row: None, ..read }, entry);
            }
        }
    }
}
