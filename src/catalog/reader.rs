//! Reads of one release. Catalog content comes back as JSON bytes, ready to send.

use serde::de::DeserializeOwned;

use super::session::Session;
use super::shelf::Release;
use crate::icon::{self, Palette, Symbol};
use crate::model::{
    Code, Element, Fault, Head, Outcome, VersionRef, did_you_mean, excerpt, listing,
};
use crate::query::View;
use crate::query::record::{self, Projection, RecordArray};
use crate::release::Diff;
use crate::store::{Snapshot, Stored, StoredHead};

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub(super) session: &'a Session<'a>,
    pub(super) snapshot: Snapshot<'a>,
    pub(super) stored_head: &'a StoredHead,
    pub release: &'a Release,
    pub head: &'a Head,
}

impl<'a> Reader<'a> {
    pub(super) fn new(session: &'a Session<'a>, release: &'a Release) -> Outcome<Self> {
        let snapshot = session.snapshot;
        let stored_head = match release.head.get() {
            Some(head) => head,
            None => {
                let head = snapshot.head(&release.row)?;
                session.opening.confirm()?;
                release.head.get_or_init(|| head)
            }
        };
        Ok(Self { session, snapshot, stored_head, release, head: &stored_head.head })
    }

    pub fn version(&self) -> &'a str {
        self.release.id().as_str()
    }

    pub(super) fn key(&self) -> i64 {
        self.release.row.key
    }

    pub(super) fn stored(&self) -> Stored<'a> {
        Stored { snapshot: self.snapshot, row: &self.release.row, head: self.head }
    }

    pub(super) fn projection<'v>(&'v self, view: &'v View) -> Projection<'v> {
        Projection::new(view, self.head.locales())
    }

    pub fn datachain_type(&self, view: &View) -> Vec<u8> {
        let (record, mut json) = (record::encode(&self.head.datachain_type_json), Vec::new());
        self.projection(view).write(&mut json, record.as_bytes());
        json
    }

    pub fn categories(&self, view: &View) -> Vec<u8> {
        let mut categories = RecordArray::new(self.projection(view));
        for category in &self.head.categories_json {
            categories.push(record::encode(category).as_bytes());
        }
        categories.finish()
    }

    /// An unknown id gives `Code::ElementNotFound`.
    pub fn element(&self, id: &str, view: &View) -> Outcome<Vec<u8>> {
        let mut json = Vec::new();
        self.projection(view).write(&mut json, &self.record(id)?);
        Ok(json)
    }

    fn record(&self, id: &str) -> Outcome<Vec<u8>> {
        self.snapshot.record(self.key(), id)?.ok_or_else(|| {
            let near = did_you_mean(id, self.ids_near(id).iter().map(String::as_str));
            let message = format!("{} has no element `{}`.", self.version(), excerpt(id));
            Fault::new(Code::ElementNotFound, message)
                .hint(format!("{near}Search the element list for the right id."))
        })
    }

    pub(super) fn ids(&self, positions: &[u32]) -> Outcome<Vec<String>> {
        let mut ids = Vec::new();
        self.snapshot
            .records(self.key(), positions, |it| ids.push(record::id_of(it).to_owned()))?;
        Ok(ids)
    }

    pub(super) fn ids_near(&self, id: &str) -> Vec<String> {
        self.snapshot.ids_around(self.key(), id).unwrap_or_default()
    }

    /// Those of the ids that exist, typed or as JSON.
    pub(super) fn elements<'i, T: DeserializeOwned>(
        &self,
        ids: impl IntoIterator<Item = &'i str>,
    ) -> Outcome<Vec<T>> {
        let records =
            ids.into_iter().filter_map(|id| self.snapshot.record(self.key(), id).transpose());
        records.map(|record| Ok(serde_json::from_slice(&record?)?)).collect()
    }

    pub fn symbol(&self, id: &str) -> Outcome<String> {
        self.snapshot.symbol(self.key(), id)?.ok_or_else(|| {
            Fault::not_found(format!("{} has no symbol `{}`.", self.version(), excerpt(id)))
                .hint("Use the `symbol_id` of an element.")
        })
    }

    /// The element's listed variants, or `Code::UnknownVariant` if `variant` cannot be drawn.
    pub fn icon_variants(&self, id: &str, variant: &str) -> Outcome<Vec<String>> {
        self.variants_of(&serde_json::from_slice(&self.record(id)?)?, variant)
    }

    fn variants_of(&self, element: &Element, variant: &str) -> Outcome<Vec<String>> {
        let context = element.effective_context(self.head.category(&element.category_id));
        let variants = icon::variants(context);
        if Palette::of_variant(variant, context).is_some() {
            return Ok(variants);
        }
        let message = format!("`{}` has no icon variant `{}`.", element.id, excerpt(variant));
        Err(Fault::new(Code::UnknownVariant, message)
            .hint(format!("Use one of: {}.", listing(variants))))
    }

    pub fn icon(&self, id: &str, variant: &str) -> Outcome<String> {
        let element: Element = serde_json::from_slice(&self.record(id)?)?;
        self.variants_of(&element, variant)?;
        let category = self.head.category(&element.category_id);
        let palette = Palette::of_variant(variant, element.effective_context(category));
        let source = self.symbol(&element.symbol_id)?;
        match (category, palette, Symbol::parse(&source)) {
            (Some(category), Some(palette), Ok(symbol)) => {
                Ok(icon::compose(category.shape, &palette, &symbol))
            }
            _ => Err(Fault::internal(format!(
                "the icon of `{id}` is damaged; run `dtpr-catalog verify`"
            ))),
        }
    }

    pub fn diff(&self, new: &Reader<'_>) -> Outcome<Diff> {
        self.stored()
            .diff(&new.stored())
            .map_err(|error| error.downcast().unwrap_or_else(Fault::internal))
    }
}

impl Session<'_> {
    pub fn open(&self, version: &VersionRef) -> Outcome<Reader<'_>> {
        Reader::new(self, self.shelf.find(version)?)
    }
}
