//! Sends the published register, or a part of it. Each download is written to a temporary file once after a change,
//! and all clients are served from that. So nothing but the network can cut a download that has begun.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use actix_web::HttpResponse;
use actix_web::body::SizedStream;
use actix_web::http::header;
use actix_web::web::{self, Bytes};
use futures_util::{Stream, StreamExt, stream};

use crate::model::{Code, Fault, Result};
use crate::register::{DownloadFormat, ListRequest, Public, no_room};
use crate::server::reply::NO_CACHE;
use crate::util::scratch;

const CHUNK: u64 = 64 << 10;

/// Anyone can ask for many different selections, and each takes a file for as long as a client reads it.
const MOST_SELECTIONS: usize = 16;

/// The latest download of each format and selection.
#[derive(Default)]
pub struct Downloads(Mutex<HashMap<Wanted, Arc<Download>>>);

type Wanted = (DownloadFormat, Option<Vec<i64>>);

pub struct Download {
    format: DownloadFormat,
    public_version: String,
    /// It has no name, and is gone once the last client has finished with it.
    file: Mutex<File>,
    size: u64,
}

impl Downloads {
    pub fn current(
        &self,
        public: &Public<'_>,
        format: DownloadFormat,
        request: &ListRequest,
    ) -> Result<Arc<Download>> {
        let wanted = (format, public.selection(request)?);
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.retain(|_, download| download.public_version == public.version());
        if let Some(download) = kept.get(&wanted) {
            return Ok(download.clone());
        }
        if wanted.1.is_some() {
            kept.retain(|(_, selection), download| {
                selection.is_none() || Arc::strong_count(download) > 1
            });
            if kept.keys().filter(|(_, selection)| selection.is_some()).count() >= MOST_SELECTIONS {
                return Err(Fault::new(
                    Code::Unavailable,
                    "Too many different downloads are under way.",
                )
                .hint("Try again in a few seconds, or download the whole register."));
            }
        }
        let mut file = scratch::place().and_then(tempfile::tempfile_in).map_err(no_room)?;
        public.download(format, wanted.1.as_deref(), public.served_at(), &mut file)?;
        let size = file.stream_position().map_err(no_room)?;
        let download = Arc::new(Download {
            format,
            public_version: public.version().into(),
            file: file.into(),
            size,
        });
        kept.insert(wanted, download.clone());
        Ok(download)
    }
}

impl Download {
    pub fn respond(self: Arc<Self>) -> HttpResponse {
        let (media_type, file) = self.format.media_type_and_file();
        HttpResponse::Ok()
            .content_type(media_type)
            .insert_header((header::CACHE_CONTROL, NO_CACHE))
            .insert_header((
                header::CONTENT_DISPOSITION,
                format!("attachment; filename=\"{file}\""),
            ))
            .body(SizedStream::new(self.size, self.chunks()))
    }

    fn chunks(self: Arc<Self>) -> impl Stream<Item = io::Result<Bytes>> {
        stream::iter((0..self.size).step_by(CHUNK as usize)).then(move |start| {
            let download = self.clone();
            async move { web::block(move || download.chunk(start)).await.map_err(io::Error::other)? }
        })
    }

    fn chunk(&self, start: u64) -> io::Result<Bytes> {
        let mut chunk = vec![0; CHUNK.min(self.size - start) as usize];
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(&mut chunk)?;
        Ok(chunk.into())
    }
}
