//! The ZIP that holds one disclosure's pages, its sign and its source file.

use std::io::{Cursor, Read, Write};

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::rewrite::LARGEST_FILE;
use crate::disclosure::page::addresses::parts_of_page_file;
use crate::formats::Problem;

const MOST_PAGES: usize = 100;

/// The source file has a folder of its own, which need not be published.
pub const SOURCE_FOLDER: &str = "source/";

/// Where the sign leads is kept as the ZIP's comment, so that the form can make the same sign again.
pub fn pack<'a>(
    files: impl IntoIterator<Item = (&'a str, &'a [u8])>,
    sign_url: &str,
) -> ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.set_comment(sign_url)?;
    for (name, content) in files {
        zip.start_file(name, SimpleFileOptions::default())?;
        zip.write_all(content)?;
    }
    Ok(zip.finish()?.into_inner())
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn sign_url_in(bytes: &[u8]) -> Option<String> {
    let zip = ZipArchive::new(Cursor::new(bytes)).ok()?;
    String::from_utf8(zip.comment().into()).ok().filter(|it| it.starts_with("http"))
}

/// The languages that a ZIP has pages in, in their order. Some may have no text of the author's yet.
pub fn languages_in(bytes: &[u8]) -> Vec<String> {
    let Ok(mut zip) = ZipArchive::new(Cursor::new(bytes)) else { return Vec::new() };
    let language = |at: usize| {
        let name = String::from_utf8_lossy(zip.by_index_raw(at).ok()?.name_raw()).into_owned();
        Some(parts_of_page_file(name.rsplit(['/', '\\']).next()?)?.1?.to_owned())
    };
    (0..MOST_PAGES).filter_map(language).collect()
}

/// The one JSON or YAML file in a ZIP. It may have been unpacked and packed again, so it can be in any
/// folder, and a Mac's hidden copies of it do not count.
pub fn source_in(bytes: &[u8]) -> Result<Vec<u8>, Problem> {
    let problem =
        |message: &str| Problem::new(message, "Unpack it, and open the disclosure's own file.");
    let damaged = |_| problem("This ZIP cannot be read.");
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let count = zip.len();
    let is_source = |at: &usize| {
        let Ok(file) = zip.by_index_raw(*at) else { return false };
        let name = String::from_utf8_lossy(file.name_raw()).to_lowercase();
        let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
        !name.starts_with('.') && [".json", ".yaml", ".yml"].iter().any(|it| name.ends_with(it))
    };
    let [at] = (0..count).filter(is_source).collect::<Vec<_>>()[..] else {
        return Err(problem("This ZIP does not hold exactly one JSON or YAML file."));
    };
    let mut source = Vec::new();
    let method = zip.by_index_raw(at).map_err(damaged)?.compression();
    // The decoders of other methods take as much memory as the file tells them to.
    if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&method) {
        return Err(problem("This ZIP is packed in an unusual way."));
    }
    let mut file = zip.by_index(at).map_err(damaged)?.take(LARGEST_FILE as u64 + 1);
    file.read_to_end(&mut source).map_err(|error| damaged(error.into()))?;
    if source.len() <= LARGEST_FILE {
        Ok(source)
    } else {
        Err(problem("The file in this ZIP is over the limit of 4 MiB."))
    }
}
