//! `Register` is an open register. `Public` is one snapshot of what it has published.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::entry_index;
use super::index::Index;
use super::overview::Overview;
use super::store::{Access, RegisterFile, Tables};
use crate::model::{Fault, Result};

pub struct Register {
    pub(super) file: RegisterFile,
    overview: Mutex<Option<Arc<Overview>>>,
    path_prefix: String,
}

/// What is built on this reads no draft and no key.
pub struct Public<'a> {
    pub(super) tables: Tables<'a>,
    pub(super) overview: Arc<Overview>,
    pub(super) path_prefix: &'a str,
}

impl Public<'_> {
    /// While this stays the same, so does every public reply.
    pub fn version(&self) -> &str {
        &self.overview.version
    }
}

impl Register {
    /// For `threads` that use it at once.
    pub fn open(path: &Path, access: Access, threads: u32) -> anyhow::Result<Self> {
        let file = RegisterFile::open(path, access, threads)?;
        if access != Access::Read && !file.read(Index::is_current)? {
            file.write(|tables| Index::open(tables).map(drop))?;
        }
        if access != Access::Read && file.read(|tables| tables.lacks_entries())? {
            file.write(entry_index::rebuild)?;
        }
        Ok(Self { file, overview: Mutex::default(), path_prefix: String::new() })
    }

    /// For a server that is published under a path, such as `/dtpr`.
    pub fn published_under(self, path_prefix: &str) -> Self {
        Self { path_prefix: path_prefix.into(), ..self }
    }

    pub fn health(&self) -> Result<()> {
        self.file.require_same_files().map_err(Fault::unreadable)
    }

    pub fn public<T, E: From<Fault>>(
        &self,
        read: impl FnOnce(&Public<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        self.file.read(|tables| {
            read(&Public {
                tables,
                overview: self.overview(tables)?,
                path_prefix: &self.path_prefix,
            })
        })
    }

    pub(super) fn overview(&self, tables: Tables<'_>) -> Result<Arc<Overview>> {
        let version = tables.public_version()?;
        let mut kept = self.overview.lock().unwrap_or_else(PoisonError::into_inner);
        match &*kept {
            Some(overview) if overview.version == version => Ok(overview.clone()),
            _ => Ok(kept.insert(Arc::new(Overview::load(tables, version)?)).clone()),
        }
    }
}
