//! The stored form of a record, from which any projection is cut without parsing.
//!
//! It is compact JSON plus white space as markers, so it is still JSON: a line feed before each
//! top-level field and before the closing brace, a tab before each entry of a text list, and a
//! carriage return after the last entry. Compact JSON has none of the three, even in strings.

use memchr::{memchr, memchr_iter, memchr2};
use serde_json::Value;

use super::request::{Fields, View};
use crate::model::Locale;

const FIELD: u8 = b'\n';
const ENTRY: u8 = b'\t';
const END_OF_TEXT: u8 = b'\r';
const ENTRY_START: &str = "{\"locale\":";

pub fn encode(record: &Value) -> String {
    let mut out = Vec::with_capacity(1024);
    write_object(&mut out, record, &[FIELD]);
    String::from_utf8(out).unwrap_or_default()
}

fn write_object(out: &mut Vec<u8>, object: &Value, marker: &[u8]) {
    out.push(b'{');
    for (count, (key, value)) in object.as_object().into_iter().flatten().enumerate() {
        out.extend((count > 0).then_some(b','));
        out.extend(marker);
        write_plain(out, key);
        out.push(b':');
        write_value(out, value);
    }
    out.extend(marker);
    out.push(b'}');
}

fn write_value(out: &mut Vec<u8>, value: &Value) {
    let Value::Array(items) = value else {
        return if value.is_object() {
            write_object(out, value, &[])
        } else {
            write_plain(out, value)
        };
    };
    let is_text = is_text(items);
    out.push(b'[');
    for (count, item) in items.iter().enumerate() {
        out.extend((count > 0).then_some(b','));
        if is_text { write_entry(out, item) } else { write_value(out, item) }
    }
    out.extend(is_text.then_some(END_OF_TEXT));
    out.push(b']');
}

/// Whether a list is one of translations, under whatever key it stands.
pub fn is_text(items: &[Value]) -> bool {
    !items.is_empty() && items.iter().all(|i| i["locale"].is_string() && i.get("value").is_some())
}

fn write_entry(out: &mut Vec<u8>, entry: &Value) {
    out.push(ENTRY);
    out.extend(ENTRY_START.as_bytes());
    write_plain(out, &entry["locale"]);
    for (key, value) in entry.as_object().into_iter().flatten().filter(|(key, _)| *key != "locale")
    {
        out.push(b',');
        write_plain(out, key);
        out.push(b':');
        write_plain(out, value);
    }
    out.push(b'}');
}

fn write_plain(out: &mut Vec<u8>, value: &impl serde::Serialize) {
    // Writing JSON values to memory cannot fail.
    let _ = serde_json::to_writer(out, value);
}

/// The id of an encoded record, which is always its first field.
pub fn id_of(record: &[u8]) -> &str {
    let id = record.strip_prefix(b"{\n\"id\":\"").map(until_quote).unwrap_or_default();
    std::str::from_utf8(id).unwrap_or_default()
}

fn until_quote(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().position(|&b| b == b'"').unwrap_or(0)]
}

/// A view, applied to one release.
#[derive(Default)]
pub struct Projection<'a> {
    /// `None` keeps all.
    fields: Option<Vec<&'a [u8]>>,
    /// Empty keeps all.
    locales: Vec<&'a [u8]>,
}

impl<'a> Projection<'a> {
    pub fn new(view: &'a View, release_locales: &'a [Locale]) -> Self {
        let fields = match &view.fields {
            Fields::All => None,
            Fields::Summary => Some(vec![&b"id"[..], b"category_id", b"title"]),
            Fields::Named(names) => {
                let others = names.iter().filter(|name| *name != "id").map(String::as_bytes);
                Some([&b"id"[..]].into_iter().chain(others).collect())
            }
        };
        Self { fields, locales: view.locales_among(release_locales).map(str::as_bytes).collect() }
    }

    /// Appends the record as compact JSON.
    pub fn write(&self, out: &mut Vec<u8>, record: &[u8]) {
        out.push(b'{');
        let mut missing = self.fields.as_ref().map_or(usize::MAX, Vec::len);
        let mut start = 2;
        for end in memchr_iter(FIELD, record).skip(1) {
            let field = record.get(start..end).unwrap_or_default();
            start = end + 1;
            let name = || until_quote(field.get(1..).unwrap_or_default());
            if self.fields.as_ref().is_none_or(|names| names.contains(&name())) {
                self.write_field(out, field);
                missing -= 1;
                if missing == 0 {
                    break;
                }
            }
        }
        drop_comma(out);
        out.push(b'}');
    }

    fn write_field(&self, out: &mut Vec<u8>, mut rest: &[u8]) {
        while let Some(at) = memchr(ENTRY, rest) {
            out.extend_from_slice(&rest[..at]);
            rest = &rest[at..];
            while let [ENTRY, tail @ ..] = rest {
                let entry;
                (entry, rest) =
                    tail.split_at(memchr2(ENTRY, END_OF_TEXT, tail).unwrap_or(tail.len()));
                if self.keeps(entry) {
                    out.extend_from_slice(entry);
                }
            }
            drop_comma(out);
            rest = rest.get(1..).unwrap_or_default();
        }
        out.extend_from_slice(rest);
    }

    fn keeps(&self, entry: &[u8]) -> bool {
        self.locales.is_empty() || {
            let locale = until_quote(entry.get(ENTRY_START.len() + 1..).unwrap_or_default());
            self.locales.iter().any(|kept| kept.eq_ignore_ascii_case(locale))
        }
    }
}

fn drop_comma(out: &mut Vec<u8>) {
    out.pop_if(|last| *last == b',');
}

/// Records as a JSON array, built one at a time.
pub struct RecordArray<'a> {
    projection: Projection<'a>,
    json: Vec<u8>,
}

impl<'a> RecordArray<'a> {
    pub fn new(projection: Projection<'a>) -> Self {
        let mut json = Vec::with_capacity(16 * 1024);
        json.push(b'[');
        Self { projection, json }
    }

    pub fn push(&mut self, record: &[u8]) {
        self.projection.write(&mut self.json, record);
        self.json.push(b',');
    }

    pub fn byte_len(&self) -> usize {
        self.json.len()
    }

    pub fn finish(mut self) -> Vec<u8> {
        drop_comma(&mut self.json);
        self.json.push(b']');
        self.json
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_projection_is_cut_from_the_stored_form() {
        let title =
            serde_json::json!([{"locale": "en", "value": "A\tB"}, {"locale": "fr", "value": "C"}]);
        let record = serde_json::json!({"id": "a", "title": title, "symbol_id": "s"});
        let stored = encode(&record);
        assert_eq!((stored.parse::<Value>().unwrap(), id_of(stored.as_bytes())), (record, "a"));

        let view = View { fields: Fields::Named(vec!["title".into()]), locales: vec!["fr".into()] };
        let (locales, mut cut) = ([Locale("en".into()), Locale("fr".into())], Vec::new());
        Projection::new(&view, &locales).write(&mut cut, stored.as_bytes());
        assert_eq!(cut, br#"{"id":"a","title":[{"locale":"fr","value":"C"}]}"#);
    }
}
