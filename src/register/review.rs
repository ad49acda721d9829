//! All that an editor or a reviewer needs of one entry: its draft, how that differs from what is
//! public, and who published what.

use schemars::JsonSchema;
use serde::Serialize;

use super::drafts::{Draft, Notes, notes_of, revision_etag};
use super::open::Register;
use super::store::RevisionRow;
use crate::catalog::CheckedDraft;
use crate::disclosure::{
    Difference, Disclosure, Document, SelfContained, SignOptions, SystemStatus, Terms, Verdict,
    derived_differences, page_name,
};
use crate::model::{Fault, Result, absent_not_null, excerpt, now};

/// What the register has under one id. It has a draft, a latest revision, or both.
pub struct Stored {
    id: String,
    draft: Option<Draft>,
    latest: Option<SelfContained>,
    /// The revision before the last one that was more than a confirmation. Only without a draft.
    previous: Option<SelfContained>,
    revisions: Vec<RevisionRow>,
    etag: String,
    notes: Option<Notes>,
}

impl Stored {
    /// What an editor would go on from.
    pub fn datachain(&self) -> Document {
        let latest = self.latest.as_ref().map(|revision| &revision.datachain);
        self.draft.as_ref().map(|draft| &draft.datachain).or(latest).cloned().unwrap_or_default()
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "RegisterReview", transform = absent_not_null)]
pub struct Review {
    id: String,
    /// Its address is, or will be, `/register/NAME`.
    name: String,
    has_draft: bool,
    /// The draft, or else the latest revision.
    datachain: Document,
    /// What to send in If-Match to save a draft that builds on `datachain`.
    pub etag: String,
    verdict: Verdict,
    /// The cells of its row in a sheet that were not matched, by their headers. They are never public.
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<Notes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    saved_at: Option<String>,
    /// The name of the key that saved the draft.
    #[serde(skip_serializing_if = "Option::is_none")]
    saved_by: Option<String>,
    /// Of the latest revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<SystemStatus>,
    /// How the draft differs from the latest revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    differences: Option<Vec<Difference>>,
    /// The HTML of the page that a valid draft would get, or else of the latest revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<String>,
    /// The SVG of the sign that a valid draft would get, if the register has an address.
    #[serde(skip_serializing_if = "Option::is_none")]
    sign: Option<String>,
    /// Whether publishing the draft would change the sign. Without a draft, whether the last change did.
    /// A first sign counts as a change. Absent if there is no sign.
    #[serde(skip_serializing_if = "Option::is_none")]
    changes_sign: Option<bool>,
    /// When a publisher last confirmed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    reviewed_at: Option<String>,
    /// The number of questions that imports of sheets have left open about it.
    open_questions: usize,
    /// The languages that this page exists in.
    locales: Vec<String>,
    /// The oldest comes first.
    revisions: Vec<RevisionRow>,
    /// A newer release that it can move to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upgrade_to: Option<String>,
}

impl Register {
    pub fn stored(&self, id: &str) -> Result<Stored> {
        self.file.read(|tables| {
            let (draft, published) = (Draft::read(tables, id)?, tables.published(id)?);
            let etag = draft
                .as_ref()
                .map(|draft| draft.etag.clone())
                .or(published.as_ref().map(revision_etag));
            let etag = etag.ok_or_else(|| {
                Fault::not_found(format!("The register has nothing with the id `{}`.", excerpt(id)))
                    .hint("It may have been deleted.")
            })?;
            let latest = published.as_ref().map(|row| tables.latest(row)).transpose()?;
            let previous = published.as_ref().zip(latest.as_ref()).filter(|_| draft.is_none());
            let previous = previous.and_then(|(published, latest)| {
                let mut earlier = (1..published.revision)
                    .rev()
                    .map_while(|at| tables.revision(published, at).ok());
                earlier.find(|it| !it.says_the_same_as(latest).unwrap_or_default())
            });
            let revisions = published.map_or(Ok(Vec::new()), |row| tables.revision_rows(&row))?;
            Ok(Stored {
                id: id.into(),
                draft,
                latest,
                previous,
                revisions,
                etag,
                notes: notes_of(tables, id)?,
            })
        })
    }

    /// `checked` and `terms` are of `stored.datachain()`. `locale` is the language of the page and the differences.
    /// If it `is_brief`, it has no page and no sign.
    pub fn review(
        &self,
        stored: Stored,
        checked: CheckedDraft,
        mut terms: Terms,
        locale: Option<&str>,
        is_brief: bool,
    ) -> Result<Review> {
        let latest = stored.latest.as_ref().map(SelfContained::disclosure).transpose()?;
        let mut content = checked.content().filter(|_| stored.draft.is_some()).cloned();
        // Its page shows the dates that publishing would give it.
        let reviewed_at = stored.latest.as_ref().and_then(|latest| latest.datachain.reviewed_at());
        if let Some(valid) = &mut content {
            valid.datachain.set_updated_at(&now());
            valid.datachain.set_reviewed_at(reviewed_at);
        }
        let draft = content.map(|valid| valid.disclosure()).transpose()?;
        let mut differences = None;
        if let (Some(revision), Some(Draft { datachain, .. })) = (&stored.latest, &stored.draft) {
            revision.add_terms(&mut terms)?;
            // A valid draft is compared as it would be published, without the keys that are left out.
            let new = checked.content().map_or(datachain, |valid| &valid.datachain);
            let all = differences.insert(terms.differences(&revision.datachain, new, locale));
            if let Some((old, new)) = latest.as_ref().zip(draft.as_ref()) {
                all.extend(derived_differences(old, new, locale));
            }
        }
        let previous = stored.previous.as_ref().map(SelfContained::disclosure).transpose()?;
        let [shown, before] =
            if stored.draft.is_some() { [&draft, &latest] } else { [&latest, &previous] };
        let (page, [sign, old_sign], locales) = self.public(|public| {
            let base_url = public.served_at();
            let site = public.site(base_url.as_ref());
            let sign_of = |disclosure: &Option<Disclosure<'_>>| {
                let Some(pages) = disclosure.as_ref().map(|it| site.pages_of(it)) else {
                    return Ok(None);
                };
                let sign =
                    site.sign(&pages, &pages.name, &SignOptions { locales: &[], logo: None })?;
                Ok::<_, Fault>(sign.map(|file| file.1))
            };
            let pages = shown.as_ref().map(|shown| site.pages_of(shown));
            let page =
                pages.as_ref().filter(|_| !is_brief).and_then(|pages| site.preview(pages, locale));
            let locales = pages.map_or(Vec::new(), |pages| pages.locales);
            Ok::<_, Fault>((page, [sign_of(shown)?, sign_of(before)?], locales))
        })?;
        Ok(Review {
            name: page_name(&stored.id),
            has_draft: stored.draft.is_some(),
            datachain: stored.datachain(),
            etag: format!("\"{}\"", stored.etag),
            verdict: checked.into_verdict(),
            notes: stored.notes,
            saved_at: stored.draft.as_ref().map(|draft| draft.saved_at.clone()),
            saved_by: stored.draft.and_then(|draft| draft.saved_by),
            status: latest.as_ref().map(|latest| latest.datachain().status()),
            differences,
            open_questions: self.questions(Some(&stored.id))?.total,
            page,
            changes_sign: sign.is_some().then(|| sign != old_sign),
            sign: sign.filter(|_| draft.is_some() && !is_brief),
            reviewed_at: reviewed_at.map(Into::into),
            locales,
            revisions: stored.revisions,
            upgrade_to: None,
            id: stored.id,
        })
    }
}
