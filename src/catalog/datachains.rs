//! Loads what a datachain places, and hands it to the pure rules.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::Value;

use super::reader::Reader;
use super::session::Session;
use crate::datachain::{self, Datachain, ResolvedDatachain, Verdict, Vocabulary};
use crate::model::{Code, Element, Fault, Outcome, VersionId, closest_locale};

const LARGEST_RESOLVED: usize = 512 << 10;

/// The result for a datachain that passes, or the verdict on one that does not.
type IfValid<T> = Outcome<Result<T, Verdict>>;

pub struct Rendered {
    pub html: String,
    pub section_count: usize,
    pub element_count: usize,
    pub verdict: Verdict,
}

/// A well-shaped datachain, and the elements that it places.
struct Loaded {
    datachain: Datachain,
    json: Value,
    elements: Vec<Element>,
    elements_json: Vec<Value>,
    verdict: Verdict,
}

impl Reader<'_> {
    fn vocabulary<'v>(&'v self, elements: &'v [Element]) -> Vocabulary<'v> {
        Vocabulary::new(&self.head.datachain_type, &self.head.categories, elements)
    }

    fn load_valid(&self, document: Value) -> IfValid<Loaded> {
        let (datachain, json) = match datachain::parse::<Datachain>(document) {
            Ok(parsed) => parsed,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let elements_json = self.elements(datachain.placed_ids())?;
        let elements: Vec<_> =
            elements_json.iter().map(Element::deserialize).collect::<Result<_, _>>()?;
        let verdict =
            datachain::check(&datachain, &self.vocabulary(&elements), |id| self.ids_near(id));
        Ok(if verdict.ok {
            Ok(Loaded { datachain, json, elements, elements_json, verdict })
        } else {
            Err(verdict)
        })
    }

    pub fn validate(&self, document: Value) -> Outcome<Verdict> {
        Ok(self.load_valid(document)?.map_or_else(|verdict| verdict, |loaded| loaded.verdict))
    }

    pub fn resolve(&self, document: Value) -> IfValid<Value> {
        let loaded = match self.load_valid(document)? {
            Ok(loaded) => loaded,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let mut resolved = datachain::resolve(loaded.json, self.head, loaded.elements_json);
        // The snapshot is of this release, and is later compared with the one that it names.
        resolved["schema_version"] = self.version().into();
        if serde_json::to_vec(&resolved)?.len() > LARGEST_RESOLVED {
            return Err(too_large("The resolved datachain is over the limit of 512 KiB."));
        }
        Ok(Ok(resolved))
    }

    /// Takes a plain or a resolved datachain.
    pub fn render(&self, document: Value, locale: Option<&str>) -> IfValid<Rendered> {
        if document.get("schema_snapshot").is_none() {
            return self.load_valid(document)?.map_or_else(
                |verdict| Ok(Err(verdict)),
                |it| {
                    self.draw(
                        &it.datachain,
                        &self.vocabulary(&it.elements),
                        &[],
                        locale,
                        it.verdict,
                    )
                    .map(Ok)
                },
            );
        }
        let (resolved, verdict) = match self.session.load_resolved(document)? {
            Ok(valid) => valid,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let reader = self.session.pinned_by(&resolved)?.unwrap_or(*self);
        reader
            .draw(
                &resolved.datachain,
                &resolved.vocabulary(),
                &resolved.suggested_elements,
                locale,
                verdict,
            )
            .map(Ok)
    }

    fn draw(
        &self,
        datachain: &Datachain,
        vocabulary: &Vocabulary<'_>,
        suggested: &[Element],
        locale: Option<&str>,
        verdict: Verdict,
    ) -> Outcome<Rendered> {
        let mut symbols = HashMap::new();
        for (element, _) in datachain.placed_ids().iter().filter_map(|id| vocabulary.element(id)) {
            let id = &element.symbol_id.0;
            if !symbols.contains_key(id) {
                symbols.extend(self.snapshot.symbol(self.key(), id)?.map(|svg| (id.clone(), svg)));
            }
        }
        // A datachain may be written in a language that its release lacks.
        let own = locale.and_then(|wanted| {
            let written = datachain.title.iter().map(|title| &*title.locale);
            let known = written.chain(self.head.locales().iter().map(|locale| &**locale));
            known.clone().nth(closest_locale(wanted, known)?)
        });
        let of_release =
            [self.head.locale(self.head.locale_for(locale)), self.head.fallback_locale()];
        let locales: Vec<_> = own.into_iter().chain(of_release).collect();
        let html = datachain::render(datachain, vocabulary, &symbols, suggested, &locales);
        Ok(Rendered {
            html: html.ok_or_else(|| too_large("The rendered page is over the limit of 8 MiB."))?,
            section_count: vocabulary.categories.len(),
            element_count: datachain.elements.len(),
            verdict,
        })
    }
}

impl Session<'_> {
    fn pinned_by(&self, resolved: &ResolvedDatachain) -> Outcome<Option<Reader<'_>>> {
        let release =
            VersionId::parse(&resolved.datachain.schema_version).and_then(|id| self.shelf.get(&id));
        release.map(|release| Reader::new(self, release)).transpose()
    }

    fn load_resolved(&self, document: Value) -> IfValid<(ResolvedDatachain, Verdict)> {
        let (resolved, json) = match datachain::parse_resolved(document) {
            Ok(parsed) => parsed,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let mut verdict = datachain::check_resolved(&resolved);
        if let Some(reader) = self.pinned_by(&resolved)? {
            let ids: std::collections::BTreeSet<_> =
                resolved.schema_snapshot.elements.iter().map(|e| &*e.id).collect();
            datachain::drift(
                &mut verdict,
                &json["schema_snapshot"],
                reader.head,
                &reader.elements(ids)?,
            );
        }
        Ok(if verdict.ok { Ok((resolved, verdict)) } else { Err(verdict) })
    }

    pub fn validate_resolved(&self, document: Value) -> Outcome<Verdict> {
        Ok(self.load_resolved(document)?.map_or_else(|verdict| verdict, |(_, verdict)| verdict))
    }
}

fn too_large(message: &str) -> Fault {
    Fault::new(Code::PayloadTooLarge, message)
        .hint("Place fewer elements, or split the disclosure.")
}
