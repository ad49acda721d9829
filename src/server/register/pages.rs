//! The register's public pages and signs, and the addresses that lead to them.

use actix_web::http::StatusCode;
use actix_web::http::header::{self, HeaderValue};
use actix_web::{HttpRequest, HttpResponse};

use super::server::RegisterServer;
use super::table::Page;
use crate::disclosure::{INDEX, distinct_languages, page_file, parts_of_page_file};
use crate::model::{Code, Fault, Result};
use crate::paging::{Params, invalid_cursor};
use crate::register::Public;
use crate::server::reply::{HTML, NO_CACHE, SVG, header_value, uncached};

/// The pages run no script, and load nothing but the register's logo.
const POLICY: HeaderValue = HeaderValue::from_static(
    "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; form-action 'self'; base-uri 'none'",
);
const BY_LANGUAGE: HeaderValue = HeaderValue::from_static("Accept-Language");
const MOST_LANGUAGES: usize = 20;

/// Redirects are relative, and so hold under any host name and path prefix.
pub async fn respond(
    request: &HttpRequest,
    server: &RegisterServer,
    page: Page,
    name: String,
    prefix: String,
) -> Result<HttpResponse> {
    let query = request.query_string();
    let answered = match page {
        Page::WithoutSlash => {
            let mark = if query.is_empty() { "" } else { "?" };
            return Ok(redirect(StatusCode::PERMANENT_REDIRECT, format!("register/{mark}{query}")));
        }
        Page::Sign => return sign(request, server, name, prefix).await,
        Page::Front => list(request, server, languages_of(request), prefix).await.map(by_language),
        Page::Address => address(request, server, name).await,
        Page::Html => match parts_of_page_file(&format!("{name}.html")) {
            Some((INDEX, locale)) => {
                list(request, server, locale.map(String::from).into_iter().collect(), prefix).await
            }
            Some((name, locale)) => {
                disclosure(request, server, name.into(), distinct_languages(locale).pop(), prefix)
                    .await
            }
            None => Err(Fault::not_found("There is no such page.")),
        },
    };
    let mut response = match answered {
        // The register has changed since the visitor began her search, so she starts at its first page.
        Err(fault) if fault.message == invalid_cursor().message => {
            let params = Params::from_query_string(query);
            let mut kept = url::form_urlencoded::Serializer::new(String::new());
            redirect(
                StatusCode::FOUND,
                format!(
                    "?{}",
                    kept.extend_pairs(params.iter().filter(|it| it.0 != "cursor")).finish()
                ),
            )
        }
        Err(fault) if fault.code == Code::NotFound => {
            let wanted = languages_of(request);
            let html = server.visit(move |public| Ok(public.not_found_page(&wanted))).await?;
            let mut response = uncached(HTML, html.into_bytes());
            *response.status_mut() = StatusCode::NOT_FOUND;
            response
        }
        answered => answered?,
    };
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, POLICY);
    Ok(response)
}

/// The address on a sign. The name of the page that it leads to is cached, as that page is.
async fn address(
    request: &HttpRequest,
    server: &RegisterServer,
    name: String,
) -> Result<HttpResponse> {
    let wanted = languages_of(request);
    let variant = format!("{wanted:?}");
    let file = move |public: &Public<'_>, _: &str| {
        Ok(page_file(&name, Some(&public.page_locale(&name, &wanted)?)).into_bytes())
    };
    let reply = server.public_reply(request, HTML, move |_| variant.clone(), file).await?;
    Ok(by_language(redirect(StatusCode::FOUND, String::from_utf8_lossy(&reply.body).into())))
}

async fn list(
    request: &HttpRequest,
    server: &RegisterServer,
    wanted: Vec<String>,
    prefix: String,
) -> Result<HttpResponse> {
    let params = Params::from_query_string(request.query_string());
    let page = move |public: &Public<'_>, locale: &str| {
        Ok(public
            .list_page(&public.site(public.served_at(&prefix).as_ref()), locale, &params)?
            .into_bytes())
    };
    let reply = server
        .public_reply(request, HTML, move |public| public.locale_for(&wanted).into(), page)
        .await?;
    Ok(reply.respond(request, NO_CACHE))
}

async fn disclosure(
    request: &HttpRequest,
    server: &RegisterServer,
    name: String,
    locale: Option<String>,
    prefix: String,
) -> Result<HttpResponse> {
    let page = move |public: &Public<'_>, _: &str| {
        Ok(public
            .page(&public.site(public.served_at(&prefix).as_ref()), &name, locale.as_deref())?
            .into_bytes())
    };
    Ok(server
        .public_reply(request, HTML, |_| String::new(), page)
        .await?
        .respond(request, NO_CACHE))
}

/// `index.svg` is the register's logo.
async fn sign(
    request: &HttpRequest,
    server: &RegisterServer,
    name: String,
    prefix: String,
) -> Result<HttpResponse> {
    let locales =
        distinct_languages(Params::from_query_string(request.query_string()).list("locale"));
    let svg = move |public: &Public<'_>, _: &str| {
        let base_url = public.served_at(&prefix);
        let site = public.site(base_url.as_ref());
        let logo = || {
            site.logo().map(|it| it.1).ok_or_else(|| Fault::not_found("The register has no logo."))
        };
        if name == INDEX { logo() } else { public.sign(&site, &name, &locales) }
            .map(String::into_bytes)
    };
    Ok(server.public_reply(request, SVG, |_| String::new(), svg).await?.respond(request, NO_CACHE))
}

fn redirect(status: StatusCode, location: String) -> HttpResponse {
    HttpResponse::build(status)
        .insert_header((header::LOCATION, header_value(location)))
        .insert_header((header::CACHE_CONTROL, NO_CACHE))
        .finish()
}

fn by_language(mut response: HttpResponse) -> HttpResponse {
    response.headers_mut().append(header::VARY, BY_LANGUAGE);
    response
}

/// The visitor's languages, the most wanted first. `?locale=` comes before those of her browser.
fn languages_of(request: &HttpRequest) -> Vec<String> {
    let accepted = request
        .headers()
        .get(header::ACCEPT_LANGUAGE)
        .and_then(|it| it.to_str().ok())
        .unwrap_or_default();
    let weighed = accepted.split(',').take(MOST_LANGUAGES).filter_map(|item| {
        let (tag, weight) = item.split_once(';').unwrap_or((item, "q=1"));
        Some((
            tag.trim(),
            weight.split_once('=')?.1.trim().parse().ok().filter(|it: &f32| *it > 0.0)?,
        ))
    });
    let mut weighed: Vec<_> = weighed.collect();
    weighed.sort_by(|a, b| b.1.total_cmp(&a.1));
    let params = Params::from_query_string(request.query_string());
    params.get("locale").into_iter().chain(weighed.iter().map(|it| it.0)).map(Into::into).collect()
}
