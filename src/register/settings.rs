//! Checks and stores what a register says about itself.

use serde_json::{Value, json};

use super::drafts::Precondition;
use super::index::{Index, MOST_LANGUAGES};
use super::keys::Holder;
use super::open::Register;
use super::overview::Overview;
use super::store::hash_of;
use crate::disclosure::{Settings, as_folder, distinct_languages};
use crate::formats::json_check::{self, Policy};
use crate::model::{Code, Fault, Locale, Result, did_you_mean, excerpt, is_language_tag};

/// With a disclosure's name after it, it must fit in a QR code that a phone can scan.
const LONGEST_BASE_URL: usize = 200;
/// The name and the contact stand on every page.
const LARGEST_TEXTS: usize = 20_000;

impl Register {
    /// With their ETag.
    pub fn settings(&self) -> Result<(Settings, String)> {
        let json = self.file.read(|tables| tables.settings())?;
        Ok((serde_json::from_str(&json)?, hash_of(&json)))
    }

    /// Those of the settings and of the published titles, or else English.
    pub fn languages(&self) -> Result<Vec<String>> {
        self.public(|public| {
            let Overview { locales, languages, .. } = &*public.overview;
            Ok(distinct_languages(
                locales.iter().chain(languages.iter().map(|tag| &tag.0)).map(String::as_str),
            ))
        })
    }

    /// Whether a disclosure needs no contact of its own.
    pub fn has_contact(&self) -> Result<bool> {
        self.public(|public| Ok(public.overview.settings.contact.is_some()))
    }

    /// Replaces all of them, and gives them as they are stored, with their ETag.
    pub fn set_settings(
        &self,
        document: Value,
        precondition: &Precondition,
        by: Option<&Holder>,
    ) -> Result<(Settings, String)> {
        let settings = parse(document)?;
        let json = serde_json::to_string(&settings)?;
        self.write_as(by, |tables| {
            let old = tables.settings()?;
            if matches!(precondition, Precondition::Matches(etags) if !etags.contains(&hash_of(&old))) {
                return Err(Fault::new(Code::PreconditionFailed, "The settings have changed since you read them.")
                    .hint("Read them again, and make your change to those."));
            }
            let mut index = Index::open(tables)?;
            tables.set_settings(&json)?;
            // The elements' titles are searched in the register's languages.
            if serde_json::from_str::<Settings>(&old)?.locales == settings.locales { Ok(()) } else { index.rebuild(|| Ok(())) }
        })?;
        Ok((settings, hash_of(&json)))
    }
}

fn parse(mut document: Value) -> Result<Settings> {
    if let Some(fields) = document.as_object_mut() {
        // So that a reply can be changed and sent back.
        fields.retain(|key, value| key != "ok" && key != "etag" && !value.is_null());
    }
    if document["name"].is_string() {
        document["name"] = json!([{"locale": document["locales"][0].as_str().unwrap_or("und"), "value": document["name"]}]);
    }
    let checked = json_check::check::<Settings>(document, Policy::default());
    if let Some(key) = checked.unknown_keys.first() {
        let path = key.path.dotted();
        let near = did_you_mean(&path, key.known.iter().copied());
        return Err(Fault::bad_request(format!("`{}` is not a setting.", excerpt(&path)))
            .hint(format!("{near}Rename it, or remove it."))
            .at(path));
    }
    let (mut settings, _): (Settings, _) = checked.typed().map_err(|flaws| {
        let flaw = &flaws[0];
        Fault::bad_request(&flaw.message).hint(&flaw.hint).at(flaw.path.dotted())
    })?;
    let is_usable = |text: &str| {
        let folder = text.parse().ok().and_then(|url| as_folder(&url));
        folder.is_some_and(|folder| folder.as_str().len() <= LONGEST_BASE_URL)
    };
    if settings.base_url.as_deref().is_some_and(|url| !is_usable(url)) {
        return Err(Fault::bad_request(format!(
            "The address must be that of a folder on the web, in up to {LONGEST_BASE_URL} characters."
        ))
        .hint("Write one such as https://example.org/register/.")
        .at("base_url"));
    }
    if settings.locales.len() > MOST_LANGUAGES
        || !settings.locales.iter().all(|tag| is_language_tag(tag))
    {
        let message = format!("The languages must be up to {MOST_LANGUAGES} language tags.");
        return Err(Fault::bad_request(message)
            .hint("Write tags such as fr or pt-BR.")
            .at("locales"));
    }
    if let Some(contact) = settings.contact.as_ref().filter(|contact| !contact.has_address()) {
        let message = format!("A resident cannot reach anyone at `{}`.", excerpt(&contact.target));
        return Err(Fault::bad_request(message)
            .hint("Write a whole address or number, and check which kind of contact it is.")
            .at("contact"));
    }
    if json!([settings.name, settings.contact]).to_string().len() > LARGEST_TEXTS {
        return Err(Fault::bad_request("The name and the contact are over the limit of 20 kB.")
            .hint("Shorten them.")
            .at("name"));
    }
    let languages = distinct_languages(settings.locales.iter().map(|tag| &**tag));
    settings.locales = languages.into_iter().map(Locale).collect();
    Ok(settings)
}
