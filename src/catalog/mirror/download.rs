//! The temporary folder that a release is downloaded into, in the built layout.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;
use serde_json::value::RawValue;

use super::client::{Answer, Client, Refusal, Understand};
use crate::model::{VersionId, excerpt, is_id};
use crate::release::Layout;
use crate::util::progress::Progress;
use crate::util::scratch::Scratch;

/// The same bounds as for an archive, so that an endless origin cannot fill the disk.
const MOST_BYTES: u64 = 4 << 30;
const MOST_REPLIES: u64 = 2_000_000;

#[derive(Debug, thiserror::Error)]
#[error(
    "it kept changing on the origin during the download, or is only half published there: its \
     content hash did not stay the same. Try again later."
)]
pub struct Changed;

pub struct Download<'a> {
    pub client: &'a Client,
    pub id: &'a VersionId,
    folder: Scratch,
    elements: BufWriter<File>,
    pub element_count: u64,
    /// The hash that every reply must carry.
    pub content_hash: Option<String>,
    /// The digest, when the origin gives one.
    pub digest: Option<String>,
    /// The origin was asked for the translation status, and gave none.
    pub missed_status: bool,
    bytes: u64,
    replies: u64,
    progress: Progress,
}

impl<'a> Download<'a> {
    pub fn new(client: &'a Client, id: &'a VersionId) -> Result<Self> {
        let folder = Scratch::new()?;
        fs::create_dir(folder.path().join(Layout::SYMBOLS))?;
        let mut elements =
            BufWriter::new(File::create(folder.path().join(Layout::Built.elements()))?);
        elements.write_all(b"[")?;
        let progress = Progress::new(format!("Downloading {id}"), None);
        Ok(Self {
            client,
            id,
            folder,
            elements,
            element_count: 0,
            content_hash: None,
            digest: None,
            missed_status: false,
            bytes: 0,
            replies: 0,
            progress,
        })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Gets `path` under the release. It ends in `?` or `&` if a cursor may follow.
    pub fn get<T>(
        &mut self,
        path: &str,
        cursor: Option<&str>,
        understand: Understand<'_, T>,
    ) -> Result<T> {
        let path = format!("/schemas/{}{path}", self.id);
        let answer = match cursor {
            None => self.client.get(path.trim_end_matches(['?', '&']), understand),
            Some(cursor) => {
                let cursor = utf8_percent_encode(cursor, NON_ALPHANUMERIC);
                self.client.get(&format!("{path}cursor={cursor}"), understand)
            }
        };
        let Answer { content, content_hash, bytes } =
            answer.map_err(|error| match error.downcast_ref() {
                Some(Refusal { status: 400, .. }) if cursor.is_some() => Changed.into(),
                _ => error,
            })?;
        (self.bytes, self.replies) = (self.bytes + bytes as u64, self.replies + 1);
        ensure!(
            self.bytes <= MOST_BYTES && self.replies <= MOST_REPLIES,
            "it is over the limit of 4 GiB."
        );
        self.expect_hash(content_hash.as_deref())?;
        Ok(content)
    }

    pub fn expect_hash(&mut self, hash: Option<&str>) -> Result<()> {
        expect_same(&mut self.content_hash, hash)
    }

    pub fn expect_digest(&mut self, digest: &str) -> Result<()> {
        expect_same(&mut self.digest, Some(digest))
    }

    pub fn write(&self, name: &str, record: &Value) -> Result<()> {
        Ok(fs::write(self.path().join(name), format!("{record:#}"))?)
    }

    pub fn add_element(&mut self, element: &RawValue) -> Result<()> {
        let separator = if self.element_count == 0 { "" } else { "," };
        self.element_count += 1;
        self.progress.advance(1);
        Ok(write!(self.elements, "{separator}\n{}", element.get())?)
    }

    pub fn add_symbol(&mut self, id: &str, svg: &[u8]) -> Result<()> {
        ensure!(
            is_id(id),
            "the origin sent a symbol called `{}`, which is not an id.",
            excerpt(id)
        );
        self.progress.advance(1);
        Ok(fs::write(self.path().join(Layout::SYMBOLS).join(format!("{id}.svg")), svg)?)
    }

    pub fn finish(&mut self) -> Result<()> {
        self.elements.write_all(b"\n]")?;
        Ok(self.elements.flush()?)
    }
}

fn expect_same(first: &mut Option<String>, now: Option<&str>) -> Result<()> {
    ensure!(now.is_none_or(|now| first.get_or_insert_with(|| now.into()) == now), Changed);
    Ok(())
}
