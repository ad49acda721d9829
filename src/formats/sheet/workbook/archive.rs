//! The ZIP of an `.xlsx` or `.ods` file. It is measured before it is opened, because the readers keep every
//! shared string, style and merged range in memory, and a few megabytes of ZIP can hold many millions of them.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;

use quick_xml::events::Event;
use zip::{ZipArchive, ZipWriter};

use super::problem::unreadable;
use super::xml::{self, Node};
use crate::formats::Problem;
use crate::formats::sheet::grid::{LARGEST_SHEET, Tally, over_limit};

/// Real workbooks unpack to between five and thirty times their size.
const MOST_GROWTH: u64 = 100;
const ALWAYS_UNPACKED: u64 = 16 << 20;
const MOST_UNPACKED: u64 = 300 << 20;
/// Excel allows about 65,000 styles for cells, and as many named ones.
const MOST_DEFINITIONS: usize = 300_000;
const DEEPEST: usize = 100;

pub struct Archive(ZipArchive<Cursor<Arc<[u8]>>>);

impl Archive {
    /// Packs the parts anew. Some programs write another time or size into a part's own header than into
    /// the archive's directory. That is harmless, but calamine refuses it.
    pub fn open(bytes: &[u8]) -> Result<Self, Problem> {
        require_modest_size(bytes)?;
        let repack = || {
            let mut archive = ZipArchive::new(Cursor::new(bytes))?;
            let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
            let mut packed = 0;
            for at in 0..archive.len() {
                let part = archive.by_index_raw(at)?;
                packed += part.compressed_size();
                if packed > bytes.len() as u64 {
                    return Err(io::Error::other("its parts overlap").into());
                }
                copy.raw_copy_file(part)?;
            }
            ZipArchive::new(Cursor::new(copy.finish()?.into_inner().into()))
        };
        repack().map(Self).map_err(unreadable)
    }

    pub fn bytes(&self) -> Cursor<Arc<[u8]>> {
        Cursor::new(self.0.clone().into_inner().into_inner())
    }

    /// Programs differ in the case of these names, and in their slashes.
    fn index_of(&self, path: &str) -> Option<usize> {
        let is_it = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(path);
        self.0.file_names().position(|name| name.is_ok_and(|name| is_it(&name)))
    }

    pub fn has(&self, path: &str) -> bool {
        self.index_of(path).is_some()
    }

    /// Gives each node of an XML part to `visit`. A part that is missing has none.
    pub fn walk(
        &mut self,
        path: &str,
        visit: impl FnMut(Node<'_>) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let Some(at) = self.index_of(path) else { return Ok(()) };
        xml::walk(BufReader::new(self.0.by_index(at).map_err(unreadable)?), visit)
    }
}

/// Unpacks everything once into nothing, since the sizes that an archive states can be false.
fn require_modest_size(bytes: &[u8]) -> Result<(), Problem> {
    let mut allowed = (bytes.len() as u64 * MOST_GROWTH).clamp(ALWAYS_UNPACKED, MOST_UNPACKED);
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    for at in 0..archive.len() {
        let entry = archive.by_index(at).map_err(unreadable)?;
        let name = entry.name_raw().to_ascii_lowercase();
        let mut part = BufReader::new(entry.take(allowed + 1));
        if name.ends_with(b".xml") || name.ends_with(b".rels") {
            require_modest_xml(&mut part)?;
        }
        io::copy(&mut part, &mut io::sink()).map_err(unreadable)?;
        allowed = part.get_ref().limit().checked_sub(1).ok_or_else(|| {
            let message = "The workbook unpacks to over a hundred times its size, or to over the limit of 300 MiB.";
            Problem::new(message, "Save the one worksheet as CSV UTF-8.")
        })?;
    }
    Ok(())
}

/// A shared string, a run of text, a link or a merged range counts as a cell. Faulty XML is left for the reader to report.
fn require_modest_xml(part: impl BufRead) -> Result<(), Problem> {
    let mut xml = quick_xml::Reader::from_reader(part.take(0));
    xml.config_mut().check_end_names = false;
    xml.config_mut().expand_empty_elements = true;
    let (mut tally, mut buffer) = (Tally::default(), Vec::new());
    let (mut depth, mut definitions, mut longest_definition) = (0_usize, 0, 0);
    loop {
        buffer.clear();
        // One text or tag is read whole, so this bounds the buffer.
        xml.get_mut().set_limit(LARGEST_SHEET as u64 + 1);
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => {
                depth += 1;
                match tag.local_name().as_ref() {
                    "si" | "r" | "span" | "a" | "hyperlink" | "mergeCell" => {
                        tally.add_cells(1, 0)?
                    }
                    "xf" | "font" | "fill" | "border" | "sheet" | "definedName" | "style"
                    | "table" => definitions += 1,
                    // Each style or worksheet that refers to one of these gets its own copy.
                    "numFmt" | "name" | "Relationship" => {
                        definitions += 1;
                        longest_definition = longest_definition.max(tag.len());
                    }
                    _ => {}
                }
            }
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::Text(text)) => tally.add_cells(0, text.len())?,
            Ok(Event::CData(text)) => tally.add_cells(0, text.len())?,
            Ok(Event::Eof) | Err(_) => return tally.add_cells(0, buffer.len()),
            Ok(_) => {}
        }
        if depth > DEEPEST {
            return Err(unreadable("its XML nests too deeply"));
        }
        if definitions > MOST_DEFINITIONS || definitions * longest_definition > LARGEST_SHEET {
            return Err(over_limit("300,000 styles and names, or 100 MiB of them"));
        }
    }
}
