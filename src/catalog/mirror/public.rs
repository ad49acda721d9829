//! Downloads through the routes that any DTPR v2 server has.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::client::json;
use super::download::Download;
use crate::model::{excerpt, is_id};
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

pub fn fetch(download: &mut Download<'_>) -> Result<()> {
    let layout = Layout::Built;
    let manifest = fetch_manifest(download)?;
    download.write(layout.manifest(), &manifest)?;
    let datachain_type = fetch_datachain_type(download)?;
    download.write(layout.datachain_type(), &datachain_type)?;
    let categories = download.get("/categories", None, &|body| part(body, "categories"))?;
    download.write(layout.categories(), &categories)?;
    for symbol in fetch_elements(download)? {
        let svg = download.get(&format!("/symbols/{symbol}.svg"), None, &whole_svg)?;
        download.add_symbol(&symbol, &svg)?;
    }
    // Where a proxy strips the hash's header, only the manifest can show that the release changed.
    fetch_manifest(download).map(drop)
}

fn part(body: &[u8], key: &str) -> Result<Value> {
    let mut reply: serde_json::Map<String, Value> = json(body)?;
    reply
        .remove(key)
        .filter(|part| !part.is_null())
        .with_context(|| format!("the reply has no `{key}`"))
}

/// An error page, or a reply cut short, is no symbol. The import checks judge the rest.
fn whole_svg(body: &[u8]) -> Result<Vec<u8>> {
    let text = String::from_utf8_lossy(body).replace('\0', "").to_ascii_lowercase();
    let is_page =
        text.trim_start().starts_with("<!doctype html") || text.trim_start().starts_with("<html");
    ensure!(
        !is_page && text.contains("svg") && text.trim_end().ends_with('>'),
        "the reply is not SVG"
    );
    Ok(body.into())
}

fn fetch_manifest(download: &mut Download<'_>) -> Result<Value> {
    let manifest = download.get("/manifest", None, &|body| part(body, "manifest"))?;
    download.expect_hash(manifest["content_hash"].as_str())?;
    Ok(manifest)
}

/// The public server has no REST route for it.
fn fetch_datachain_type(download: &mut Download<'_>) -> Result<Value> {
    let version = download.id.as_str();
    let params = serde_json::json!({"name": "get_schema", "arguments": {"version": version}});
    let call =
        serde_json::json!({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": params});
    let result = download.client.post_mcp(&call.to_string(), &schema_result)?.content;
    download.expect_hash(result["meta"]["content_hash"].as_str())?;
    Ok(result["data"]["datachain_type"].clone())
}

fn schema_result(body: &[u8]) -> Result<Value> {
    let text = String::from_utf8_lossy(body);
    let events = text.lines().filter_map(|line| line.strip_prefix("data:"));
    let mut messages =
        [&*text].into_iter().chain(events).filter_map(|json| json.parse::<Value>().ok());
    let result = messages.find_map(|message| {
        let as_text = || message["result"]["content"][0]["text"].as_str()?.parse().ok();
        message["result"].get("structuredContent").cloned().or_else(as_text)
    });
    result.filter(|result| result["data"]["datachain_type"].is_object()).with_context(|| {
        format!("its tool get_schema did not give the datachain type: {}", excerpt(&text))
    })
}

/// Returns the symbols that the elements name.
fn fetch_elements(download: &mut Download<'_>) -> Result<BTreeSet<String>> {
    let (mut symbols, mut cursor) = (BTreeSet::new(), None);
    loop {
        let path = "/elements?fields=all&limit=200&";
        let ElementPage { elements, meta } = download.get(path, cursor.as_deref(), &json)?;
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
