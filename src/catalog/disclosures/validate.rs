//! Loads the elements that a disclosure uses, and passes them to the rules in `disclosure::check`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::catalog::reader::Reader;
use crate::catalog::session::Session;
use crate::disclosure::{self, Datachain, Parsed, Verdict, Vocabulary};
use crate::model::{Code, Element, Fault, Result};
use crate::util::deadline::is_late;

const LARGEST_RESOLVED: usize = 512 << 10;

/// The result for a datachain that passes, or the verdict on one that does not.
pub(super) type IfValid<T> = Result<Result<T, Verdict>>;

impl Reader<'_> {
    pub(super) fn vocabulary<'v>(
        &'v self,
        elements: impl IntoIterator<Item = &'v Element>,
    ) -> Vocabulary<'v> {
        Vocabulary::new(&self.head.datachain_type, &self.head.categories, elements)
    }

    /// The datachain, and the elements that it places.
    pub(super) fn load_valid(&self, document: Value) -> IfValid<(Parsed<Datachain>, Vec<Element>)> {
        let Parsed { typed, json, verdict } = match disclosure::parse::<Datachain>(document) {
            Ok(parsed) => parsed,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let elements = self.elements::<Element>(typed.placed_ids())?;
        let successors = |id: &str| {
            self.successors(id, &typed.schema_version, None)
                .map(|it| it.sentence())
                .unwrap_or_default()
        };
        let mut verdict =
            disclosure::check(verdict, &typed, &self.vocabulary(&elements), successors);
        disclosure::advise_on_pin(&mut verdict, &typed, self.version());
        in_time(if verdict.ok {
            Ok((Parsed { typed, json, verdict }, elements))
        } else {
            Err(verdict)
        })
    }

    /// The definitions that a resolved disclosure with these elements carries.
    pub(super) fn snapshot_of(&self, ids: BTreeSet<&str>) -> Result<Value> {
        Ok(disclosure::resolve(json!({}), self.head, self.elements(ids)?)["schema_snapshot"].take())
    }

    pub fn validate(&self, document: Value) -> Result<Verdict> {
        Ok(self.load_valid(document)?.map_or_else(|verdict| verdict, |(parsed, _)| parsed.verdict))
    }

    pub fn resolve(&self, document: Value) -> IfValid<Value> {
        let Parsed { typed, json, .. } = match self.load_valid(document)? {
            Ok((parsed, _)) => parsed,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let mut resolved = disclosure::resolve(json, self.head, self.elements(typed.placed_ids())?);
        // The snapshot is of this release, and is later compared with the one that it names.
        resolved["schema_version"] = self.version().into();
        if serde_json::to_vec(&resolved)?.len() > LARGEST_RESOLVED {
            return Err(too_large("The resolved datachain is over the limit of 512 KiB."));
        }
        Ok(Ok(resolved))
    }
}

impl Session<'_> {
    /// The release that a disclosure names, if it is stored.
    pub(super) fn pinned(&self, version: &str) -> Result<Option<Reader<'_>>> {
        self.release_list.named(version).map(|release| Reader::new(self, release)).transpose()
    }

    pub fn validate_resolved(&self, document: Value) -> Result<Verdict> {
        let Parsed { typed: resolved, json, verdict } = match disclosure::parse_resolved(document) {
            Ok(parsed) => parsed,
            Err(verdict) => return Ok(verdict),
        };
        let mut verdict = disclosure::check_resolved(verdict, &resolved);
        if let Some(reader) = self.pinned(&resolved.datachain.schema_version)? {
            let ids: BTreeSet<_> =
                resolved.schema_snapshot.elements.iter().map(|e| &*e.id).collect();
            disclosure::drift(
                &mut verdict,
                &json["schema_snapshot"],
                reader.head,
                &reader.elements(ids)?,
            );
        }
        in_time(verdict)
    }
}

/// The rules stop early when time is up, and what they found is then incomplete.
pub(super) fn in_time<T>(result: T) -> Result<T> {
    if is_late() { Err(Fault::timeout()) } else { Ok(result) }
}

pub(super) fn too_large(message: &str) -> Fault {
    Fault::new(Code::PayloadTooLarge, message)
        .hint("Place fewer elements, or split the disclosure.")
}
