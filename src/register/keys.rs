//! Keys and roles. A key is shown once, when it is made, and only its hash is stored.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use ring::rand::{SecureRandom, SystemRandom};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::open::Register;
use super::store::{KeyRow, Tables};
use crate::model::{Code, Fault, Result, excerpt, now};
use crate::util::hex::hex;

/// It lets people and scanners tell a key when they see one, and keeps a key from starting with `-`.
pub const KEY_PREFIX: &str = "dtpr_";
const LONGEST_NAME: usize = 100;
const FIRST_NAME: &str = "first publisher";

/// An editor writes drafts. A publisher also publishes and retires, and keeps the settings and the keys.
#[derive(
    Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Editor,
    Publisher,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Editor => "editor",
            Self::Publisher => "publisher",
        }
    }
}

/// The person or program that a key belongs to.
#[derive(Clone, Serialize, JsonSchema)]
#[schemars(rename = "KeyHolder")]
pub struct Holder {
    pub name: String,
    pub role: Role,
    pub created_at: String,
    #[serde(skip)]
    key_hash: String,
}

impl From<KeyRow> for Holder {
    fn from(KeyRow { name, role, hash, created_at }: KeyRow) -> Self {
        let role = if role == Role::Publisher.name() { Role::Publisher } else { Role::Editor };
        Self { name, role, created_at, key_hash: hash }
    }
}

impl Register {
    pub fn holder_of(&self, key: &str) -> Result<Holder> {
        self.file.read(|tables| holder_with_hash(tables, &hash(key)))
    }

    /// Makes a change for the holder of a key, or with `None` for a command. The key is looked up again
    /// under the write lock, because it may have been removed since the request began.
    pub(super) fn write_as<T>(
        &self,
        by: Option<&Holder>,
        change: impl FnOnce(Tables<'_>) -> Result<T>,
    ) -> Result<T> {
        self.file.write(|tables| {
            if let Some(holder) = by {
                holder_with_hash(tables, &holder.key_hash)?;
            }
            change(tables)
        })
    }

    pub fn holders(&self) -> Result<Vec<Holder>> {
        Ok(self.file.read(|tables| tables.keys())?.into_iter().map(Holder::from).collect())
    }

    /// Gives the key itself, which cannot be had again.
    pub fn add_key(&self, name: &str, role: Role, by: Option<&Holder>) -> Result<String> {
        self.write_as(by, |tables| add(tables, name.trim(), role))
    }

    /// A publisher's key, if the register has never had any key.
    pub fn add_first_key(&self) -> Result<Option<String>> {
        self.file.write(|tables| {
            (!tables.has_had_keys()?).then(|| add(tables, FIRST_NAME, Role::Publisher)).transpose()
        })
    }

    /// Without a publisher, only someone with the command line could let anyone in again. So only a
    /// command may remove the last publisher's key.
    pub fn remove_key(&self, name: &str, by: Option<&Holder>) -> Result<()> {
        self.write_as(by, |tables| {
            if !tables.remove_key(name)? {
                return Err(Fault::not_found(format!("No key has the name `{}`.", excerpt(name)))
                    .hint("List the keys to see their names."));
            }
            if by.is_none() || tables.keys()?.iter().any(|key| key.role == Role::Publisher.name()) {
                Ok(())
            } else {
                Err(Fault::new(Code::Conflict, "This is the last publisher's key.")
                    .hint("Add a key for another publisher first."))
            }
        })
    }
}

pub fn unauthorized(message: &str) -> Fault {
    Fault::new(Code::Unauthorized, message)
        .hint("Send your key as `Authorization: Bearer KEY`. A publisher can give you one.")
}

fn holder_with_hash(tables: Tables<'_>, hash: &str) -> Result<Holder> {
    let holder = tables.key_with_hash(hash)?.map(Holder::from);
    holder.ok_or_else(|| unauthorized("This key is wrong, or has been removed."))
}

fn add(tables: Tables<'_>, name: &str, role: Role) -> Result<String> {
    if !is_usable_in_address(name, LONGEST_NAME) {
        return Err(Fault::bad_request(format!(
            "A key's name must be one line of up to {LONGEST_NAME} characters."
        ))
        .hint("Use the name of the person or program that gets it.")
        .at("name"));
    }
    if tables.keys()?.iter().any(|key| key.name == name) {
        return Err(Fault::new(Code::Conflict, format!("`{}` has a key already.", excerpt(name)))
            .hint("Remove that key first, or choose another name.")
            .at("name"));
    }
    let key = format!("{KEY_PREFIX}{}", random_text::<32>()?);
    tables.add_key(&KeyRow {
        name: name.into(),
        role: role.name().into(),
        hash: hash(&key),
        created_at: now(),
    })?;
    Ok(key)
}

/// Whether a route can take it as a part of its path. Browsers resolve `.` and `..` before they ask.
pub(super) fn is_usable_in_address(text: &str, longest: usize) -> bool {
    !["", ".", ".."].contains(&text.trim())
        && text.chars().count() <= longest
        && !text.contains(char::is_control)
}

pub(super) fn random_text<const BYTES: usize>() -> Result<String> {
    let mut bytes = [0; BYTES];
    // This asks the kernel itself, and so works where there is no /dev/urandom.
    SystemRandom::new()
        .fill(&mut bytes)
        .map_err(|_| Fault::internal("the system gives no random numbers"))?;
    Ok(BASE64_URL_SAFE_NO_PAD.encode(bytes))
}

/// A key has 256 random bits and cannot be guessed, so a quick hash without salt is enough.
fn hash(key: &str) -> String {
    hex(&Sha256::digest(key))
}
