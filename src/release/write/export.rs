//! Writes a release in either layout, as a folder or an archive, or as a sheet.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};

use super::csv_file;
use crate::formats::syntax::to_yaml;
use crate::paging::record::Projection;
use crate::release::archive::Archive;
use crate::release::content::Content;
use crate::release::derived::as_authored;
use crate::release::layout::Layout;
use crate::util::output::Output;
use crate::util::progress::Progress;
use crate::util::scratch::create_folders;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// JSON files, as a server's build emits them
    Built,
    /// YAML files, as authors write them
    Source,
    /// One sheet of elements, with columns for each locale
    Csv,
}

/// Writes the output's draft, for the caller to publish.
pub fn export(content: &dyn Content, digest: &str, format: Format, output: &Output) -> Result<()> {
    output.clear();
    let archive = Archive::by_name(output.target());
    let folder = if archive.is_some() { output.scratch() } else { output.draft() };
    let task = format!("Exporting {}", content.head().manifest.version);
    let mut progress = Progress::new(task, Some(content.element_count()));
    match format {
        Format::Built => write_built(content, digest, &folder, &mut progress)?,
        Format::Source => write_source(content, digest, &folder, &mut progress)?,
        Format::Csv if archive.is_none() => csv_file::write(content, &folder, &mut progress)?,
        Format::Csv => {
            fs::create_dir(&folder)?;
            csv_file::write(content, &folder.join("elements.csv"), &mut progress)?;
        }
    }
    if let Some(archive) = archive {
        archive.pack(&folder, &output.draft())?;
    }
    Ok(())
}

fn write_symbols(content: &dyn Content, folder: &Path) -> Result<()> {
    let folder = folder.join(Layout::SYMBOLS);
    create_folders(&folder)?;
    content.each_symbol(&mut |id, svg| Ok(fs::write(folder.join(format!("{id}.svg")), svg)?))
}

fn write_digest(digest: &str, folder: &Path) -> Result<()> {
    Ok(fs::write(folder.join(Layout::DIGEST), format!("{digest}\n"))?)
}

pub fn write_built(
    content: &dyn Content,
    digest: &str,
    folder: &Path,
    progress: &mut Progress,
) -> Result<()> {
    write_symbols(content, folder)?;
    write_digest(digest, folder)?;
    let (head, layout) = (content.head(), Layout::Built);
    let categories = Value::from(head.categories_json.clone());
    for (name, json) in [
        (layout.manifest(), &head.manifest_json),
        (layout.datachain_type(), &head.datachain_type_json),
        (layout.categories(), &categories),
    ] {
        fs::write(folder.join(name), format!("{json:#}\n"))?;
    }
    if let Some(status) = &head.translation_status {
        fs::write(folder.join(layout.translation_status()), format!("{:#}\n", json!(status)))?;
    }
    let mut file = BufWriter::new(File::create(folder.join(layout.elements()))?);
    let mut line = b"\n".to_vec();
    file.write_all(b"[")?;
    content.each_element(&mut |element| {
        Projection::default().write(&mut line, element);
        file.write_all(&std::mem::replace(&mut line, b",\n".to_vec()))?;
        progress.advance(1);
        Ok(())
    })?;
    file.write_all(b"\n]\n")?;
    Ok(file.flush()?)
}

fn write_source(
    content: &dyn Content,
    digest: &str,
    folder: &Path,
    progress: &mut Progress,
) -> Result<()> {
    write_symbols(content, folder)?;
    write_digest(digest, folder)?;
    let (head, layout) = (content.head(), Layout::Source);
    let mut manifest = head.manifest_json.clone();
    manifest["content_hash"] = format!("sha256-{}", "0".repeat(64)).into();
    write_yaml(&folder.join(layout.manifest()), manifest)?;
    write_yaml(&folder.join(layout.datachain_type()), head.datachain_type_json.clone())?;
    if let Some(status) = &head.translation_status {
        write_yaml(&folder.join(layout.translation_status()), json!(status))?;
    }

    let (categories, elements) = (folder.join(layout.categories()), folder.join(layout.elements()));
    fs::create_dir(&categories)?;
    let names = file_names(head.categories.iter().map(|category| category.id.0.clone()).collect());
    for (name, category) in names.iter().zip(&head.categories_json) {
        write_yaml(&categories.join(name), category.clone())?;
    }
    fs::create_dir(&elements)?;
    let mut names = file_names(content.element_ids()?).into_iter();
    content.each_element(&mut |element| {
        progress.advance(1);
        let path = elements.join(names.next().unwrap_or_default());
        write_yaml(&path, as_authored(serde_json::from_slice(element)?, head))
    })
}

/// File names give the order in the source layout, so they are numbered unless the ids do that.
fn file_names(ids: Vec<String>) -> Vec<String> {
    let names: Vec<_> = ids.into_iter().map(|id| format!("{id}.yaml")).collect();
    let distinct: HashSet<_> = names.iter().map(|name| name.to_ascii_lowercase()).collect();
    if names.is_sorted() && distinct.len() == names.len() {
        return names;
    }
    let width = names.len().to_string().len();
    names.iter().enumerate().map(|(at, name)| format!("{at:0width$}-{name}")).collect()
}

fn write_yaml(path: &Path, record: Value) -> Result<()> {
    Ok(fs::write(path, to_yaml(&record))?)
}
