//! Turns an error under `/register` into what a visitor can use: the address that she meant, or a page
//! in her language.

use actix_web::body::BoxBody;
use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse};

use super::pages::{POLICY, languages_of, redirect};
use super::workers::RegisterWorkers;
use crate::disclosure::{
    Absence, BUILT_IN_LABELS, FEED, SITEMAP, Settings, Site, parts_of_page_file,
};
use crate::model::closest_locale;
use crate::server::reply::HTML;

/// A program still gets JSON if it asks for that, and for a sign, the feed or the sitemap unless it asks for a page.
pub fn wants_a_page(request: &HttpRequest) -> bool {
    let accepted = request.headers().get(header::ACCEPT).and_then(|value| value.to_str().ok());
    let accepts = |media_type| accepted.is_some_and(|all| all.contains(media_type));
    let path = request.path();
    let is_for_programs = [".svg", FEED, SITEMAP].iter().any(|end| path.ends_with(end));
    path.split('/').nth(1).is_some_and(|first| first.eq_ignore_ascii_case("register"))
        && (accepts("text/html") || !(accepts("application/json") || is_for_programs))
}

/// The page keeps the error's status and its headers, such as `Retry-After`.
pub async fn as_a_page(
    request: &HttpRequest,
    workers: &RegisterWorkers,
    mut error: HttpResponse,
) -> HttpResponse {
    let path = request.path();
    // Relative, so that it holds under any path prefix.
    let root = format!("./{}", "../".repeat(path.matches('/').count() - 1));
    // Every name is in lower case, and has no escapes.
    let usual = path.trim_end_matches('/').to_ascii_lowercase();
    if error.status() == StatusCode::NOT_FOUND && usual != path {
        let query = request.uri().query().map(|query| format!("?{query}")).unwrap_or_default();
        return redirect(StatusCode::FOUND, format!("{root}{}{query}", &usual[1..]));
    }
    let absence = match error.status() {
        StatusCode::NOT_FOUND => Absence::Unknown,
        StatusCode::BAD_REQUEST | StatusCode::METHOD_NOT_ALLOWED => Absence::BadAddress,
        _ => Absence::Unavailable,
    };
    let in_address = parts_of_page_file(path).and_then(|(_, locale)| Some(locale?.to_owned()));
    let wanted: Vec<_> = in_address.into_iter().chain(languages_of(request)).collect();
    let folder = format!("{root}register/");
    let mut html = without_the_register(&wanted, absence, &folder);
    // A server that is failing or overloaded is not asked for more.
    if !matches!(absence, Absence::Unavailable) {
        html = workers
            .visit(move |public| Ok(public.notice(&wanted, absence, &folder)))
            .await
            .unwrap_or(html);
    }
    error.headers_mut().insert(header::CONTENT_TYPE, HTML);
    error.headers_mut().insert(header::CONTENT_SECURITY_POLICY, POLICY);
    error.set_body(BoxBody::new(html))
}

fn without_the_register(wanted: &[String], absence: Absence, folder: &str) -> String {
    let known = &BUILT_IN_LABELS["register"];
    let closest =
        wanted.iter().find_map(|tag| closest_locale(tag, known.iter().map(|it| &*it.locale)));
    let site =
        Site { settings: &Settings::default(), locales: &[], base_url: None, labelled_type: None };
    site.notice(closest.map_or("en", |at| &known[at].locale), absence, folder)
}
