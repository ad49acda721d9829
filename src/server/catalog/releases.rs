//! The list of releases, and what there is to know about one release as a whole.

use std::collections::BTreeMap;

use actix_web::HttpResponse;
use actix_web::http::header::{self, HeaderValue};
use actix_web::web::{Data, Path};
use schemars::JsonSchema;
use serde::Serialize;

use super::cached::ReleaseRequest;
use crate::catalog::{BundlePart, Defaults, Reader, VersionEntry};
use crate::model::{
    Category, DatachainType, FlagFilter, Manifest, Result, TranslationReport, VersionRef,
    closest_locale, direction_of,
};
use crate::paging::View;
use crate::release::Diff;
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{locales, one_of, path, text};
use crate::server::reply::{NO_CACHE, Success, json, splice, success, uncached_json};
use crate::server::state::State;

/// Of the languages that a reader lists.
const MOST_PREFERRED: usize = 20;

pub fn endpoints() -> Vec<Endpoint> {
    let cached = [
        Endpoint::new("Categories", "GET /api/v2/schemas/{version}/categories", categories)
            .summary("List a release's categories")
            .parameters([locales()])
            .json_with(|schemas| schemas.with::<OfVersion<'_>, Vec<Category>>("categories")),
        Endpoint::new("Manifest", "GET /api/v2/schemas/{version}/manifest", manifest)
            .summary("Get a release's manifest")
            .json_with(|schemas| schemas.with::<Success<()>, Manifest>("manifest")),
        Endpoint::new(
            "DatachainType",
            "GET /api/v2/schemas/{version}/datachain-type",
            datachain_type,
        )
        .summary("Get a release's datachain type")
        .json_with(|schemas| schemas.with::<OfVersion<'_>, DatachainType>("datachain_type")),
        Endpoint::new("Locale", "GET /api/v2/schemas/{version}/locale", locale)
            .summary("Choose the release's best locale for a reader")
            .parameters([text("prefer", "A comma list of language tags, the most wanted first.")])
            .json::<Success<ChosenLocale<'_>>>(),
        Endpoint::new("Translations", "GET /api/v2/schemas/{version}/translations", translations)
            .summary("Tell how far each language has been reviewed")
            .parameters([
                text("locales", "A comma list of the languages to report on. The default is all."),
                one_of(
                    "flag_status",
                    "Which flags to list. The default is `open`.",
                    &FlagFilter::NAMES,
                ),
            ])
            .json::<Success<TranslationReport>>(),
        Endpoint::new("Diff", "GET /api/v2/schemas/{version}/diff/{new}", diff)
            .summary("Tell what an upgrade from one release to another changes")
            .parameters([path("new", "The release to upgrade to.", "demo@latest")])
            .json::<Success<Diff>>(),
        Endpoint::new("Bundle", "GET /api/v2/schemas/{version}/bundle", bundle)
            .summary("Download a whole release in large parts")
            .parameters([text("cursor", "`next_cursor` of the part before.")])
            .json_with(|schemas| schemas.with_elements::<Success<BundlePart>>("elements")),
    ];
    let list = Endpoint::new("Schemas", "GET /api/v2/schemas", schemas)
        .summary("List the stored releases")
        .json::<Success<Schemas>>()
        .only_statuses(&[429, 500, 503, 504]);
    cached.into_iter().map(|endpoint| endpoint.also_statuses(&[304])).chain([list]).collect()
}

#[derive(Serialize, JsonSchema)]
pub struct OfVersion<'a> {
    #[schemars(extend("const" = true))]
    ok: bool,
    /// The release's id, also when an alias was asked for.
    version: &'a str,
}

pub fn of_version(reader: &Reader<'_>, key: &str, content: &[u8]) -> Vec<u8> {
    splice(&OfVersion { ok: true, version: reader.version() }, key, content)
}

async fn categories(release: ReleaseRequest) -> Result<HttpResponse> {
    let view = Ok(View::of_locales(&release.params));
    release
        .reply(view, |reader, view| Ok(of_version(reader, "categories", &reader.categories(view))))
        .await
}

async fn manifest(release: ReleaseRequest) -> Result<HttpResponse> {
    let reply = release.reply(Ok(()), |reader, ()| {
        Ok(splice(&success(()), "manifest", &json(&reader.head.manifest_json)))
    });
    reply.await
}

async fn datachain_type(release: ReleaseRequest) -> Result<HttpResponse> {
    let reply = release.reply(Ok(()), |reader, ()| {
        Ok(of_version(reader, "datachain_type", &json(&reader.head.datachain_type_json)))
    });
    reply.await
}

#[derive(Serialize, JsonSchema)]
struct ChosenLocale<'a> {
    /// The release's locale that serves the reader best.
    locale: &'a str,
    /// `ltr` or `rtl`.
    direction: &'static str,
    /// The locale that stands in where a text is not translated.
    fallback: &'a str,
    /// True if the release has none of the reader's languages, and otherwise absent.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    no_match: bool,
}

async fn locale(release: ReleaseRequest) -> Result<HttpResponse> {
    let preferred: Vec<String> =
        release.params.list("prefer").take(MOST_PREFERRED).map(Into::into).collect();
    let reply = release.reply(Ok(preferred), |Reader { head, .. }, preferred| {
        let locale = head.locale(head.locale_for(preferred.iter().map(String::as_str)));
        let fits = |tag: &String| closest_locale(tag, [locale].into_iter()).is_some();
        let no_match = !preferred.is_empty() && !preferred.iter().any(fits);
        let chosen = ChosenLocale {
            locale,
            direction: direction_of(locale),
            fallback: head.fallback_locale(),
            no_match,
        };
        Ok(json(&success(chosen)))
    });
    reply.await
}

async fn translations(mut release: ReleaseRequest) -> Result<HttpResponse> {
    // The translation status of a stable release can still change.
    release.kept_if_stable = HeaderValue::from_static("public, max-age=300");
    let view = View::of_locales(&release.params);
    let arguments = FlagFilter::parse(release.params.get("flag_status")).map(|flags| (view, flags));
    let reply = release.reply(arguments, |reader, (view, flags)| {
        Ok(json(&success(reader.translation_status(view, *flags))))
    });
    reply.await
}

async fn diff(mut release: ReleaseRequest, path: Path<(String, String)>) -> Result<HttpResponse> {
    let new = VersionRef::parse(&path.1);
    release.other = new.clone().ok();
    release.reply(new, |old, new| Ok(json(&success(old.diff(&old.session.open(new)?)?)))).await
}

async fn bundle(release: ReleaseRequest) -> Result<HttpResponse> {
    let cursor = release.params.get("cursor").map(String::from);
    let reply = release.reply(Ok(cursor), |reader, cursor| {
        let (part, elements) = reader.bundle(cursor.as_deref())?;
        Ok(splice(&success(part), "elements", &elements))
    });
    reply.await
}

#[derive(Serialize, JsonSchema)]
struct Schemas {
    versions: Vec<VersionEntry>,
    /// Each release's digest, by its id.
    digests: BTreeMap<String, String>,
    /// The digest of each release's translation status, for those that have one.
    translation_status_digests: BTreeMap<String, String>,
    defaults: Defaults,
    /// True on a server that keeps a register, and absent on any other.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    register: bool,
}

async fn schemas(state: Data<State>) -> Result<HttpResponse> {
    let register = state.register.is_some();
    let schemas = state.workers.read(move |session| {
        let rows = || session.release_list.releases.iter().map(|release| &release.row);
        Ok(Schemas {
            versions: session.release_list.entries(),
            digests: rows().map(|row| (row.id.to_string(), row.digest.clone())).collect(),
            translation_status_digests: rows()
                .filter_map(|row| {
                    Some((row.id.to_string(), row.translation_status_digest.clone()?))
                })
                .collect(),
            defaults: session.defaults()?,
            register,
        })
    });
    let mut response = uncached_json(&success(schemas.await?));
    response.headers_mut().insert(header::CACHE_CONTROL, NO_CACHE);
    Ok(response)
}
