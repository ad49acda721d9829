//! Streams the whole published register.

use actix_web::HttpResponse;
use actix_web::http::header;
use actix_web::web::Bytes;
use futures_util::{StreamExt, stream};

use super::server::RegisterServer;
use crate::http::reply::NO_CACHE;
use crate::model::{Fault, Outcome};
use crate::register::{Download, DownloadFormat, Public};

/// If a later part fails, the connection is cut, so that no client takes half a register for the whole.
pub async fn respond(
    server: &RegisterServer,
    format: DownloadFormat,
    prefix: String,
) -> Outcome<HttpResponse> {
    let start =
        move |public: &Public<'_>| Download::start(public, format, public.served_at(&prefix));
    let (download, start) = server.read(|register| register.public(start)).await?;
    let rest =
        stream::try_unfold((server.clone(), download), |(server, mut download)| async move {
            if download.is_done {
                return Ok::<_, Fault>(None);
            }
            let next = move |public: &Public<'_>| Ok((download.next_part(public)?, download));
            let (part, download) = server.read(|register| register.public(next)).await?;
            Ok(Some((Bytes::from(part), (server, download))))
        });
    let (media_type, file) = format.media_type_and_file();
    Ok(HttpResponse::Ok()
        .content_type(media_type)
        .insert_header((header::CACHE_CONTROL, NO_CACHE))
        .insert_header((header::CONTENT_DISPOSITION, format!("attachment; filename=\"{file}\"")))
        .streaming(stream::iter([Ok(start.into())]).chain(rest)))
}
