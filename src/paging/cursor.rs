//! Keyset cursors: a format number, a direction, a row's sort keys, and a checksum that binds
//! them to one content and one selection. Nothing in them belongs to a server.

use base64::prelude::{BASE64_STANDARD_NO_PAD, BASE64_URL_SAFE_NO_PAD, Engine};
use sha2::{Digest, Sha256};

use super::collation::COLLATION_VERSION;
use super::filter::{Filter, Filterable, Operand};
use super::request::Selection;
use crate::model::{Fault, Result};
use crate::search::analyzer_version;

const FORMAT: u8 = 1;
const CHECKSUM_BYTES: usize = 8;

/// One sort key of one row.
#[derive(Clone, Debug, PartialEq)]
pub enum Key {
    Number(i64),
    Text(String),
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

/// The rows strictly past `keys`, going in `direction`.
#[derive(Clone, Debug, PartialEq)]
pub struct Boundary {
    pub direction: Direction,
    pub keys: Vec<Key>,
}

/// The hash of everything that decides a list's members and order.
pub struct Binding(Sha256);

impl Binding {
    /// `locale` is the one in use, after fallback.
    pub fn new(digest: &str, selection: &Selection, locale: &str) -> Self {
        let mut hash = Sha256::new();
        let mut part = |tag: u8, text: &str| add_part(&mut hash, tag, text);
        part(b'd', digest);
        if selection.depends_on_locale() {
            part(b'l', locale);
            let version =
                if selection.search.is_some() { analyzer_version() } else { COLLATION_VERSION };
            part(b'a', &version.to_string());
        }
        if let Some(search) = &selection.search {
            part(b'q', search);
        }
        let binding = Self(hash).filtered(&selection.filters);
        selection
            .sort
            .iter()
            .fold(binding, |binding, key| binding.sorted(key.field.name(), key.descending))
    }

    pub fn filtered(mut self, filters: &[Filter<impl Filterable>]) -> Self {
        let mut part = |tag: u8, text: &str| add_part(&mut self.0, tag, text);
        for filter in filters {
            part(b'f', filter.field.name());
            part(b'o', filter.operator.name());
            for operand in &filter.operands {
                match operand {
                    Operand::Number(number) => part(b'n', &number.to_string()),
                    Operand::Text(text) => part(b't', text),
                }
            }
        }
        self
    }

    pub fn sorted(mut self, key: &str, descending: bool) -> Self {
        add_part(&mut self.0, if descending { b'-' } else { b'+' }, key);
        self
    }

    /// For a list other than that of elements.
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut hash = Sha256::new();
        parts.into_iter().for_each(|text| add_part(&mut hash, b'p', text));
        Self(hash)
    }

    pub fn encode(&self, direction: Direction, keys: &[Key]) -> String {
        let mut bytes = vec![FORMAT, u8::from(direction == Direction::Backward)];
        for key in keys {
            let (tag, content) = match key {
                Key::Number(number) => (b'n', &number.to_be_bytes()[..]),
                Key::Text(text) => (b't', text.as_bytes()),
                Key::Bytes(content) => (b'b', &content[..]),
            };
            bytes.push(tag);
            bytes.extend((content.len() as u16).to_be_bytes());
            bytes.extend(content);
        }
        bytes.extend(self.checksum(&bytes));
        BASE64_URL_SAFE_NO_PAD.encode(bytes)
    }

    pub fn decode(&self, cursor: &str) -> Result<Boundary> {
        self.try_decode(cursor).ok_or_else(invalid_cursor)
    }

    fn try_decode(&self, cursor: &str) -> Option<Boundary> {
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(cursor).ok()?;
        let (body, checksum) = bytes.split_last_chunk::<CHECKSUM_BYTES>()?;
        let (direction, mut rest) = match body {
            _ if *checksum != self.checksum(body) => return None,
            [FORMAT, 0, rest @ ..] => (Direction::Forward, rest),
            [FORMAT, 1, rest @ ..] => (Direction::Backward, rest),
            _ => return None,
        };
        let mut keys = Vec::new();
        while let [tag, high, low, tail @ ..] = rest {
            let (content, tail) =
                tail.split_at_checked(u16::from_be_bytes([*high, *low]).into())?;
            keys.push(match tag {
                b'n' => Key::Number(i64::from_be_bytes(content.try_into().ok()?)),
                b't' => Key::Text(String::from_utf8(content.to_vec()).ok()?),
                _ => Key::Bytes(content.to_vec()),
            });
            rest = tail;
        }
        Some(Boundary { direction, keys })
    }

    fn checksum(&self, body: &[u8]) -> [u8; CHECKSUM_BYTES] {
        let hash = self.0.clone().chain_update(body).finalize();
        std::array::from_fn(|at| hash[at])
    }
}

fn add_part(hash: &mut Sha256, tag: u8, text: &str) {
    hash.update([tag]);
    hash.update((text.len() as u32).to_be_bytes());
    hash.update(text);
}

pub fn invalid_cursor() -> Fault {
    let fault = Fault::bad_request("Invalid pagination cursor.").hint(
        "Start again without the cursor. A cursor works only with the content, search, \
         filters and sort that gave it.",
    );
    Fault { is_invalid_cursor: true, ..fault }
}

/// The offset in a cursor of the public DTPR server, which is base64 of `{"offset":N}`.
pub fn public_server_offset(cursor: &str) -> Option<u64> {
    // A `+` that was not escaped arrives as a space.
    let cursor = cursor.trim_end_matches('=').replace(' ', "+");
    let json = BASE64_STANDARD_NO_PAD.decode(cursor).ok()?;
    serde_json::from_slice::<serde_json::Value>(&json).ok()?.get("offset")?.as_u64()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cursor_opens_only_with_the_content_and_selection_that_made_it() {
        let all = Selection::default();
        let keys = vec![Key::Text("é".into()), Key::Bytes(vec![0, 255]), Key::Number(-1)];
        let binding = Binding::new("digest", &all, "en");
        let cursor = binding.encode(Direction::Backward, &keys);
        assert_eq!(
            binding.decode(&cursor).unwrap(),
            Boundary { direction: Direction::Backward, keys }
        );

        let search = Selection { search: Some("camera".into()), ..all.clone() };
        assert!(Binding::new("other", &all, "en").decode(&cursor).is_err());
        assert!(Binding::new("digest", &search, "en").decode(&cursor).is_err());
        assert!(binding.decode(&cursor[1..]).is_err());
    }

    /// Anyone can compute the checksum, so the bytes behind it cannot be trusted.
    #[test]
    fn fuzz_cursors_with_a_right_checksum() {
        let binding = Binding::new("digest", &Selection::default(), "en");
        let keys = [Key::Text("é".into()), Key::Bytes(vec![0, 255]), Key::Number(-1)];
        let cursor = binding.encode(Direction::Forward, &keys);
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(&cursor).unwrap();
        crate::util::fuzz::Fuzzer::run(5000, |fuzzer| {
            let mutated = fuzzer.mutate(&cursor);
            assert_eq!(binding.decode(&mutated).is_ok(), mutated == cursor, "{mutated}");
            public_server_offset(&mutated);

            let mut body = bytes[..fuzzer.rng.usize(1..=bytes.len() - CHECKSUM_BYTES)].to_vec();
            let at = fuzzer.rng.usize(..body.len());
            body[at] = fuzzer.rng.u8(..);
            body.extend(binding.checksum(&body));
            if let Ok(read) = binding.decode(&BASE64_URL_SAFE_NO_PAD.encode(body)) {
                assert_eq!(
                    binding.decode(&binding.encode(read.direction, &read.keys)).unwrap(),
                    read
                );
            }
        });
    }

    #[test]
    fn the_public_servers_cursor_is_an_offset() {
        assert_eq!(public_server_offset("eyJvZmZzZXQiOjUwfQ=="), Some(50));
        assert_eq!(public_server_offset("nonsense"), None);
    }
}
