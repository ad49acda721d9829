//! Recognizes by its first bytes a file that is not what its name says, such as a Git LFS pointer
//! or a web page saved as `.yaml`.

use super::problem::Problem;

const DOWNLOAD_AGAIN: &str = "Download the raw file, and not the page that shows it.";
const DRAW_AS_SVG: &str = "Export the drawing as plain SVG.";

/// How each begins, in lower case; what it is; and what to do.
const KNOWN: [(&[u8], &str, &str); 10] = [
    (
        b"version https://git-lfs",
        "a Git LFS pointer",
        "Fetch the real file with `git lfs pull`. A repository's ZIP download may lack it.",
    ),
    (b"/annex/objects/", "a git-annex pointer", "Fetch the real file with `git annex get`."),
    (b"<!doctype html", "a web page", DOWNLOAD_AGAIN),
    (b"<html", "a web page", DOWNLOAD_AGAIN),
    (b"\x1f\x8b", "compressed with gzip", "Unpack it, or save it uncompressed."),
    (b"pk\x03\x04", "a ZIP archive or an office document", "Save it as plain text."),
    (b"{\\rtf", "rich text", "Save it as plain text."),
    (b"\x89png", "a PNG picture", DRAW_AS_SVG),
    (b"\xff\xd8\xff", "a JPEG picture", DRAW_AS_SVG),
    (b"%pdf-", "a PDF document", DRAW_AS_SVG),
];

/// The problem to report, if a file that starts like this is one of the known kinds.
pub fn sniff(start: &[u8]) -> Option<Problem> {
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start).trim_ascii_start();
    let (_, what, hint) = KNOWN.iter().find(|(signature, ..)| {
        start.get(..signature.len()).is_some_and(|start| start.eq_ignore_ascii_case(signature))
    })?;
    Some(Problem::new(format!("This file is {what}, and not what its name says."), *hint))
}
