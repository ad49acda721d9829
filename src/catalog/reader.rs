//! Reads of one release. Catalog content comes back as JSON bytes, ready to send.

use std::sync::PoisonError;
use std::time::Duration;

use serde::de::DeserializeOwned;

use super::release_list::Release;
use super::session::Session;
use super::store::{Snapshot, Stored, StoredHead, is_quick_to_verify};
use crate::model::{
    Code, Element, Fault, FlagFilter, Head, Result, TranslationReport, VersionRef, did_you_mean,
    excerpt, listing,
};
use crate::paging::View;
use crate::paging::record::{self, Projection, RecordArray};
use crate::release::icon::{self, Palette, Symbol};
use crate::search::analyzer_version;
use crate::util::deadline;

const LONGEST_VERIFICATION: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub session: &'a Session<'a>,
    pub(super) snapshot: Snapshot<'a>,
    pub(super) stored_head: &'a StoredHead,
    pub release: &'a Release,
    pub head: &'a Head,
}

impl<'a> Reader<'a> {
    pub(super) fn new(session: &'a Session<'a>, release: &'a Release) -> Result<Self> {
        let stored_head = release.head.get().map_or_else(|| load(session, release), Ok)?;
        let (snapshot, head) = (session.snapshot, &stored_head.head);
        Ok(Self { session, snapshot, stored_head, release, head })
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

    pub fn translation_status(&self, view: &View, flags: FlagFilter) -> TranslationReport {
        let head = self.head;
        let status =
            head.translation_status.clone().unwrap_or_default().for_locales(head.locales());
        let locales: Vec<_> = view.locales_among(head.locales()).collect();
        status.report(self.version(), &head.datachain_type.id, &locales, flags)
    }

    /// An unknown id gives `Code::ElementNotFound`.
    pub fn element(&self, id: &str, view: &View) -> Result<Vec<u8>> {
        let mut json = Vec::new();
        self.projection(view).write(&mut json, &self.record(id)?);
        Ok(json)
    }

    fn record(&self, id: &str) -> Result<Vec<u8>> {
        self.snapshot.record(self.key(), id)?.ok_or_else(|| {
            let near = did_you_mean(id, self.ids_near(id).iter().map(String::as_str));
            let message = format!("{} has no element `{}`.", self.version(), excerpt(id));
            Fault::new(Code::ElementNotFound, message)
                .hint(format!("{near}Search the element list for the right id."))
        })
    }

    pub(super) fn ids(&self, positions: &[u32]) -> Result<Vec<String>> {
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
    ) -> Result<Vec<T>> {
        let records =
            ids.into_iter().filter_map(|id| self.snapshot.record(self.key(), id).transpose());
        records.map(|record| Ok(serde_json::from_slice(&record?)?)).collect()
    }

    pub fn symbol(&self, id: &str) -> Result<String> {
        self.snapshot.symbol(self.key(), id)?.ok_or_else(|| {
            Fault::not_found(format!("{} has no symbol `{}`.", self.version(), excerpt(id)))
                .hint("Use the `symbol_id` of an element.")
        })
    }

    /// The element's listed variants, or `Code::UnknownVariant` if `variant` cannot be drawn.
    pub fn icon_variants(&self, id: &str, variant: &str) -> Result<Vec<String>> {
        self.variants_of(&serde_json::from_slice(&self.record(id)?)?, variant)
    }

    fn variants_of(&self, element: &Element, variant: &str) -> Result<Vec<String>> {
        let context = element.effective_context(self.head.category(&element.category_id));
        let variants = icon::variants(context);
        if Palette::of_variant(variant, context).is_some() {
            return Ok(variants);
        }
        let message = format!("`{}` has no icon variant `{}`.", element.id, excerpt(variant));
        Err(Fault::new(Code::UnknownVariant, message)
            .hint(format!("Use one of: {}.", listing(variants))))
    }

    pub fn icon(&self, id: &str, variant: &str) -> Result<String> {
        let element: Element = serde_json::from_slice(&self.record(id)?)?;
        self.variants_of(&element, variant)?;
        let category = self.head.category(&element.category_id);
        let palette = Palette::of_variant(variant, element.effective_context(category));
        let source = self.symbol(&element.symbol_id)?;
        match (category, palette, Symbol::parse(&source)) {
            (Some(category), Some(palette), Ok(symbol)) => {
                Ok(icon::compose(category.shape, &palette, &symbol))
            }
            _ => Err(Fault::damaged(format!("the icon of `{id}` is damaged"))),
        }
    }
}

impl Session<'_> {
    pub fn open(&self, version: &VersionRef) -> Result<Reader<'_>> {
        Reader::new(self, self.release_list.find(version)?)
    }
}

/// Loads a release's head on its first use. A server also verifies a small release then, so that
/// it never serves a damaged one.
fn load<'r>(session: &Session<'_>, release: &'r Release) -> Result<&'r StoredHead> {
    // The request that happens to come first is not charged for this.
    deadline::with_own_limit(LONGEST_VERIFICATION, || {
        let mut damage = release.loading.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(head) = release.head.get() {
            return Ok(head);
        }
        damage.clone().map_or(Ok(()), Err)?;
        let (row, stored) = (&release.row, session.snapshot.head(&release.row)?);
        let is_due = session.verifies_releases
            && row.analyzer_version == analyzer_version()
            && is_quick_to_verify(row.element_count.into(), &stored.head);
        let verified = if is_due { session.snapshot.verify_release(row) } else { Ok(()) };
        session.database.confirm_reads()?;
        match verified.map_err(anyhow::Error::downcast::<Fault>) {
            Ok(()) => Ok(release.head.get_or_init(|| stored)),
            Err(Ok(busy)) if busy.code == Code::Unavailable => Err(busy),
            Err(_) if deadline::is_late() => Err(Fault::timeout()),
            Err(cause) => {
                let cause = cause.map_or_else(|other| other.to_string(), |fault| fault.to_string());
                Err(damage
                    .insert(Fault::damaged(format!("{} is damaged: {cause}", row.id)))
                    .clone())
            }
        }
    })
}
