//! Downloads through the routes that any DTPR v2 server has.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::client::Client;
use super::download::Download;
use crate::model::{VersionId, is_id};
use crate::release::{Layout, MOST_ELEMENTS};

#[derive(Deserialize)]
struct ElementPage {
    elements: Vec<Box<RawValue>>,
    meta: PageMeta,
}

#[derive(Deserialize)]
struct PageMeta {
    total: u64,
    next_cursor: Option<String>,
}

pub fn fetch(client: &Client, id: &VersionId, download: &mut Download) -> Result<()> {
    let (layout, root) = (Layout::Built, format!("/schemas/{id}"));
    let has_hash_headers = fetch_manifest(client, &root, download)?;
    let datachain_type = fetch_datachain_type(client, id, download)?;
    download.write(layout.datachain_type(), &datachain_type)?;
    let categories: Value = download.get(client, &format!("{root}/categories"), None)?.json()?;
    download.write(layout.categories(), &categories["categories"])?;
    for symbol in fetch_elements(client, &root, download)? {
        let reply = download.get(client, &format!("{root}/symbols/{symbol}.svg"), None)?;
        download.add_symbol(&symbol, &reply.body)?;
    }
    // Where a proxy strips the header, only the manifest can show that the release changed.
    if !has_hash_headers {
        fetch_manifest(client, &root, download)?;
    }
    Ok(())
}

/// Tells whether the reply had the content hash as a header too.
fn fetch_manifest(client: &Client, root: &str, download: &mut Download) -> Result<bool> {
    let reply = download.get(client, &format!("{root}/manifest"), None)?;
    let body: Value = reply.json()?;
    download.expect_hash(body["manifest"]["content_hash"].as_str())?;
    download.write(Layout::Built.manifest(), &body["manifest"])?;
    Ok(reply.content_hash.is_some())
}

/// The public server has no REST route for it.
fn fetch_datachain_type(client: &Client, id: &VersionId, download: &mut Download) -> Result<Value> {
    let params = json!({"name": "get_schema", "arguments": {"version": id.as_str()}});
    let reply = client
        .post_mcp(&json!({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": params}))?;
    let text = String::from_utf8_lossy(&reply.body);
    let events = text.lines().filter_map(|line| line.strip_prefix("data:"));
    let mut messages =
        [&*text].into_iter().chain(events).filter_map(|json| json.parse::<Value>().ok());
    let result = messages.find_map(|message| {
        let as_text = || message["result"]["content"][0]["text"].as_str()?.parse().ok();
        message["result"].get("structuredContent").cloned().or_else(as_text)
    });
    let result = result.unwrap_or_default();
    download.expect_hash(result["meta"]["content_hash"].as_str())?;
    let datachain_type = result["data"].get("datachain_type").cloned();
    datachain_type.context("the origin's MCP tool get_schema did not give the datachain type.")
}

/// Returns the symbols that the elements name.
fn fetch_elements(
    client: &Client,
    root: &str,
    download: &mut Download,
) -> Result<BTreeSet<String>> {
    let (mut symbols, mut cursor) = (BTreeSet::new(), None);
    loop {
        let path = format!("{root}/elements?fields=all&limit=200&");
        let ElementPage { elements, meta } =
            download.get(client, &path, cursor.as_deref())?.json()?;
        ensure!(meta.total <= MOST_ELEMENTS, "it has more than the limit of a million elements.");
        for element in &elements {
            let fields: Value = element.get().parse()?;
            // The import checks report a faulty id.
            symbols.extend(fields["symbol_id"].as_str().filter(|id| is_id(id)).map(str::to_owned));
            download.add_element(element)?;
        }
        let (count, total) = (download.element_count, meta.total);
        if meta.next_cursor.is_none() || elements.is_empty() || count > total {
            ensure!(
                count == total,
                "the origin counts {total} elements but sent {count}. Try again later."
            );
            return Ok(symbols);
        }
        cursor = meta.next_cursor;
    }
}
