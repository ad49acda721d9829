//! A translation file in either format.

use super::entry::Entry;
use super::{csv_format, po_format};
use crate::release::parts::Problem;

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
}

pub struct TranslationFile {
    pub(super) format: Format,
    pub(super) entries: Vec<Entry>,
    csv_layout: csv_format::Layout,
    po_header: Option<Entry>,
}

impl TranslationFile {
    /// A file with nothing in it has no entries.
    pub fn read(text: &str, format: Format) -> Result<Self, Problem> {
        let mut file =
            Self { format, entries: Vec::new(), csv_layout: Default::default(), po_header: None };
        match format {
            _ if text.trim().is_empty() => {}
            Format::Csv => (file.csv_layout, file.entries) = csv_format::read(text)?,
            Format::Po => (file.po_header, file.entries) = po_format::read(text)?,
        }
        Ok(file)
    }

    /// The locale that the file says it is in.
    pub fn declared_locale(&self) -> Option<String> {
        let mut fields = self.po_header.as_ref()?.translation.lines();
        let locale = fields.find_map(|line| line.strip_prefix("Language:"))?.trim();
        (!locale.is_empty()).then(|| locale.replace('_', "-"))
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
                file.entries.push(Entry {
                    key,
                    source,
                    translation,
                    note,
                    is_fuzzy,
                    is_obsolete,
                    ..Entry::default()
                });
            }
            let written =
                crate::release::decode(&file.write("t@2026-01-01", "ar").unwrap()).unwrap();
            let read = TranslationFile::read(&written, format).unwrap().entries;
            assert_eq!(read.len(), file.entries.len());
            for (read, entry) in read.into_iter().zip(file.entries) {
                assert_eq!(Entry { line: 0, row: None, ..read }, entry);
            }
        }
    }
}
