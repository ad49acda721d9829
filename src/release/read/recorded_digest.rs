//! Compares a release with the digest that `export` recorded beside its files.

use super::checked_release::CheckedRelease;
use super::folder::{Folder, find};
use crate::formats::decode::{decode, unreadable};
use crate::formats::problem::Problem;
use crate::model::excerpt;
use crate::release::check::report::{Report, Severity};
use crate::release::layout::Layout;

/// A mismatch is an error if the manifest gives a content hash, under which the changed words would
/// be served. Without one, as in a source export, the content gets a hash of its own.
pub fn check_recorded_digest(
    folder: &Folder,
    layout: Layout,
    release: &CheckedRelease,
    report: &mut Report,
) {
    let entries = folder.entries().unwrap_or_default();
    let Some(file) = find(&entries, Layout::DIGEST) else { return };
    let text = folder.read(&file.name, 1).map_err(unreadable).and_then(|bytes| decode(&bytes));
    let message = match text {
        Ok(recorded) if recorded.trim().eq_ignore_ascii_case(&release.digest) => return,
        Ok(recorded) => format!(
            "The files of {} were changed after they were exported: their digest is {}, and not `{}`.",
            release.id,
            release.digest,
            excerpt(recorded.trim())
        ),
        Err(problem) => format!("The digest that the export recorded is lost. {}", problem.message),
    };
    let (severity, hint) = if release.has_publisher_hash() {
        let hint = format!(
            "Get a sound copy. Or, if you changed them on purpose, set `content_hash` to \"\" in {}: \
             they are then imported as your own content, under a content hash of their own.",
            layout.manifest()
        );
        (Severity::Error, hint)
    } else {
        let hint = "They get a content hash of their own. If you changed them on purpose, delete this file.";
        (Severity::Warning, hint.into())
    };
    report.of_file(severity, &folder.label_of(&file.name), Problem::new(message, hint));
}
