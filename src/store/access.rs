//! The ways in which a reader reaches a database. None makes a side file that could lock its
//! owner out.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use anyhow::Result;
use rusqlite::{Connection, OpenFlags};

use super::errors::is_read_only;
use super::file_state::{acts_for_owner, has_log, is_new, may_write, with_suffix};
use super::format::{State, state};
use super::side_files;
use super::write::Writer;
use crate::scratch::Scratch;

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// The file alone, without locks. A read is good only if the file did not change meanwhile.
    Unlocked,
    /// Through SQLite's log and locks, which a writer has made.
    ThroughLog,
    /// The same, making the side files if need be. For a long read that writers keep spoiling.
    Locked,
}

/// How connections reach a database that is ready for use.
pub struct Access {
    pub target: PathBuf,
    pub flags: OpenFlags,
    is_copy: bool,
    /// While one connection is open, a log is not deleted, and a copy in memory lasts.
    _first: Option<Mutex<Connection>>,
    _folder_of_copy: Option<Scratch>,
}

impl Access {
    /// `path` is the file's real path.
    pub fn prepare(path: &Path, way: Way) -> Result<Self> {
        let access = match way {
            Way::Unlocked => Self::read_only(path, "immutable=1"),
            Way::ThroughLog if acts_for_owner(path) => Self::read_only(path, "mode=ro"),
            Way::ThroughLog => Self::read_only(path, "readonly_shm=1"),
            Way::Locked => Self::writable(path.into()),
        };
        let first = access.connect()?;
        match state(&first) {
            Ok(State::Current) => {
                return Ok(Self { _first: (way != Way::Unlocked).then(|| first.into()), ..access });
            }
            Ok(_) => {}
            Err(error) if is_read_only(&error) && has_log(path) => {}
            Err(error) => {
                side_files::remove_if_made_by_mistake(path);
                return Err(error);
            }
        }
        drop(first);
        match may_write(path).then(|| Writer::try_open(path)) {
            Some(Ok(writer)) => {
                writer.close();
                Ok(access)
            }
            Some(Err(error)) if !is_read_only(&error) => Err(error),
            _ => access.upgraded_copy(path),
        }
    }

    pub fn is_copy(&self) -> bool {
        self.is_copy
    }

    fn read_only(path: &Path, parameter: &str) -> Self {
        let name = path.as_os_str().as_encoded_bytes();
        let name = percent_encoding::percent_encode(name, percent_encoding::NON_ALPHANUMERIC);
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
            | OpenFlags::SQLITE_OPEN_URI
            | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        Self { flags, ..Self::writable(format!("file:{name}?{parameter}").into()) }
    }

    fn writable(target: PathBuf) -> Self {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE
            | OpenFlags::SQLITE_OPEN_URI
            | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        Self { target, flags, is_copy: false, _first: None, _folder_of_copy: None }
    }

    fn upgraded_copy(&self, path: &Path) -> Result<Self> {
        log::warn!(
            "{} is read-only and needs an upgrade or a recovery, so a temporary copy is used.",
            path.display()
        );
        let folder = match Scratch::new() {
            Err(_) if !has_log(path) => return self.upgraded_copy_in_memory(),
            folder => folder?,
        };
        let copy = folder.path().join("copy.db");
        for suffix in ["", "-wal", "-journal"] {
            let (from, to) = (with_suffix(path, suffix), with_suffix(&copy, suffix));
            if !is_new(&from) {
                std::io::copy(&mut std::fs::File::open(from)?, &mut std::fs::File::create(to)?)?;
            }
        }
        Writer::try_open(&copy)?.close();
        Ok(Self { is_copy: true, _folder_of_copy: Some(folder), ..Self::writable(copy) })
    }

    /// Connections share such a database by its name.
    fn upgraded_copy_in_memory(&self) -> Result<Self> {
        static COPIES: AtomicU32 = AtomicU32::new(0);
        let name = format!("file:/copy-{}?vfs=memdb", COPIES.fetch_add(1, Ordering::Relaxed));
        let access = Self::writable(name.clone().into());
        let keeper = Connection::open(&name)?;
        self.connect()?.execute("VACUUM INTO ?", [name])?;
        Writer::on(access.connect()?)?;
        Ok(Self { is_copy: true, _first: Some(keeper.into()), ..access })
    }

    pub fn connect(&self) -> rusqlite::Result<Connection> {
        let connection = Connection::open_with_flags(&self.target, self.flags)?;
        connection.busy_timeout(Duration::from_secs(5))?;
        Ok(connection)
    }
}
