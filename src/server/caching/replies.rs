//! The cache of finished replies.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::compress::Encoding;
use crate::catalog::{Release, ReleaseList, Stamp};
use crate::model::{Result, VersionRef};
use crate::server::reply::Reply;
use crate::util::byte_cache::{ByteCache, Footprint};

/// The entry's own structures, its headers, and the allocator's share.
const ENTRY_OVERHEAD: usize = 800;
pub const SHARDS: usize = 4;

pub type ReplyCache = ByteCache<Key, Reply>;
pub type Answered = Result<(Target, Arc<Reply>)>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    /// The release, and for a diff the other one.
    pub stamps: (Stamp, Option<Stamp>),
    pub asked: Asked,
    pub encoding: Encoding,
}

/// A route and its parsed arguments, as all the bytes that `Hash` writes for them. Two addresses that
/// ask for the same thing give equal bytes, and one cache can hold arguments of any type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Asked(Vec<u8>);

impl Asked {
    pub fn of(pattern: &str, arguments: &impl Hash) -> Self {
        let mut asked = Self(Vec::with_capacity(192));
        (pattern, arguments).hash(&mut asked);
        asked
    }
}

impl Hasher for Asked {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    /// The bytes themselves are the result, so nothing asks for this.
    fn finish(&self) -> u64 {
        0
    }
}

impl Footprint for Reply {
    fn bytes(&self) -> usize {
        // An eighth more, for the gaps that bodies of mixed sizes leave in the heap.
        ENTRY_OVERHEAD + self.body.len() + self.body.len() / 8
    }
}

/// The releases that a request names, found in one release list.
#[derive(Clone)]
pub struct Target {
    pub release: Arc<Release>,
    other: Option<Arc<Release>>,
}

impl Target {
    pub fn find(
        release_list: &ReleaseList,
        version: &VersionRef,
        other: Option<&VersionRef>,
    ) -> Result<Self> {
        let release = release_list.find(version)?.clone();
        Ok(Self { release, other: other.map(|new| release_list.find(new).cloned()).transpose()? })
    }

    pub fn key(&self, asked: Asked, encoding: Encoding) -> Key {
        Key {
            stamps: (self.release.stamp, self.other.as_ref().map(|other| other.stamp)),
            asked,
            encoding,
        }
    }

    pub fn is_beta(&self) -> bool {
        self.release.id().is_beta() || self.other.as_ref().is_some_and(|other| other.id().is_beta())
    }
}
