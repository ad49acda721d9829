//! Tells a build of an edition by the first line of its manifest's notes, which a mirror keeps.

use crate::model::{Head, VersionId};

/// Whether a release was built from any edition, here or elsewhere.
pub fn is_build(head: &Head) -> bool {
    is_build_of(&head.datachain_type.id, head)
}

/// Whether a release was built from an edition of this name, here or elsewhere.
pub fn is_build_of(name: &str, head: &Head) -> bool {
    base_in_notes(name, &head.manifest.notes).is_some()
}

/// The release that a build of the edition `name` was made from, as its manifest's notes say.
pub fn base_in_notes(name: &str, notes: &str) -> Option<VersionId> {
    let rest = notes.strip_prefix(&format!("The edition {name}, built on "))?;
    VersionId::parse(rest.split(' ').next()?)
}
