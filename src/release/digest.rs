//! The digest of a release's content. It keys cursors and is the hash that source releases
//! publish, so its definition can never change; docs/content.md states it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::content::Content;
use crate::formats::without_prolog;
use crate::model::{Head, TranslationStatus};
use crate::util::hex::hex;

pub struct Digester {
    hash: Sha256,
    named_symbols: BTreeSet<String>,
}

impl Digester {
    pub fn new(head: &Head) -> Self {
        let mut digester = Self { hash: Sha256::new(), named_symbols: BTreeSet::new() };
        let mut manifest = head.manifest_json.clone();
        manifest["content_hash"] = "".into();
        digester.line("manifest", manifest);
        digester.line("datachain_type", head.datachain_type_json.clone());
        for category in &head.categories_json {
            digester.line("category", category.clone());
        }
        digester
    }

    fn line(&mut self, kind: &str, mut record: Value) {
        record.sort_all_objects();
        self.hash.update(format!("{kind} "));
        self.hash.update(serde_json::to_vec(&record).unwrap_or_default());
        self.hash.update("\n");
    }

    pub fn element(&mut self, element: Value) {
        self.named_symbols.extend(element["symbol_id"].as_str().map(str::to_owned));
        self.line("element", element);
    }

    /// `symbols` holds each symbol's `symbol_digest`.
    pub fn finish(mut self, symbols: &BTreeMap<String, String>) -> String {
        for id in &self.named_symbols {
            self.hash
                .update(format!("symbol {id} {}\n", symbols.get(id).map_or("", |digest| digest)));
        }
        hex(&self.hash.finalize())
    }
}

/// The same for a symbol however an editor or a checkout saved it.
pub fn symbol_digest(svg: &str) -> String {
    hex(&Sha256::digest(without_prolog(svg).trim().replace("\r\n", "\n")))
}

pub fn symbol_digests(content: &dyn Content) -> anyhow::Result<BTreeMap<String, String>> {
    let mut digests = BTreeMap::new();
    content.each_symbol(&mut |id, svg| {
        digests.insert(id.to_owned(), symbol_digest(svg));
        Ok(())
    })?;
    Ok(digests)
}

pub fn digest_of(content: &dyn Content) -> anyhow::Result<String> {
    let mut digester = Digester::new(content.head());
    content.each_element(&mut |record| {
        digester.element(serde_json::from_slice(record)?);
        Ok(())
    })?;
    Ok(digester.finish(&symbol_digests(content)?))
}

/// Tells a change of the translation status, which the release's digest does not cover. A status
/// that says nothing has no digest, just as a missing one.
pub fn status_digest(status: &TranslationStatus) -> Option<String> {
    let mut json = serde_json::json!(status);
    json.sort_all_objects();
    (!status.is_blank()).then(|| hex(&Sha256::digest(json.to_string())))
}

/// The content hash of a release that has none from a publisher.
pub fn own_hash(digest: &str) -> String {
    format!("sha256-{digest}")
}
