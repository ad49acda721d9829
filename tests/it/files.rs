//! Files as people really save them, and archives.

use std::io::Write;

use crate::support::*;

fn fixture() -> Fixture {
    let mut fixture = Fixture::new(
        "t@2026-01-01",
        vec![element("a", "Café 😀", "Two\nlines"), element("b", "no", "2026-01-01")],
    );
    fixture.symbols.insert("dot".into(), SYMBOL.replace("><", ">\n<"));
    fixture
}

/// A site with the fixture in the folders `built` and `source`, and its digest.
fn in_both_layouts() -> (Site, String) {
    let site = Site::with(&fixture());
    site.ok(&["export", "t@latest", "--out", "built"]);
    site.ok(&["export", "t@latest", "--out", "source", "--format", "source"]);
    let digest = site.stored("digest").remove(0);
    (site, digest)
}

fn files_under(site: &Site, folder: &str) -> Vec<String> {
    let names = site
        .path(folder)
        .read_dir()
        .unwrap()
        .map(|entry| format!("{folder}/{}", entry.unwrap().file_name().display()));
    names
        .flat_map(
            |name| if site.path(&name).is_dir() { files_under(site, &name) } else { vec![name] },
        )
        .collect()
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_digest() {
    let (site, digest) = in_both_layouts();
    let ways: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for (n, save) in ways.iter().enumerate() {
        for layout in ["built", "source"] {
            for file in files_under(&site, layout) {
                site.write(&format!("dépôt {n}/{file}"), save(&site.read_text(&file)));
            }
            assert_eq!(site.digest_of(&format!("dépôt {n}/{layout}")), digest, "way {n}, {layout}");
        }
    }
}

#[test]
fn yaml_as_authors_write_it() {
    let (site, digest) = in_both_layouts();
    std::fs::remove_file(site.path("source/elements/b.yaml")).unwrap();
    site.write("source/elements/b.yml", "---\n# A note.\nid: b\ncategory_id: a\nsources:\nsymbol_id: dot\ntitle: [{locale: &it EN, value: no}]\ndescription:\n- locale: *it\n  value: 2026-01-01\n");
    for litter in [
        "elements/._a.yaml",
        "elements/.DS_Store",
        "elements/a.yaml~",
        "symbols/Thumbs.db",
        "symbols/._dot.svg",
        "__MACOSX/meta.yaml",
    ] {
        site.write(&format!("source/{litter}"), [0, 5, 22, 7, 255]);
    }
    assert_eq!(site.digest_of("source"), digest);
}

#[test]
fn a_legacy_code_page_is_named_and_never_guessed() {
    let (site, _) = in_both_layouts();
    for file in ["source/elements/a.yaml", "built/elements.json"] {
        let text = site.read_text(file).replace('😀', "");
        let line = text.lines().position(|line| line.contains('é')).unwrap() + 1;
        site.write(file, encoding_rs::WINDOWS_1252.encode(&text).0);
        site.fails(&["check", file.split('/').next().unwrap()]).says(&[
            &format!("{file}:{line}:"),
            "not UTF-8",
            "Save it as UTF-8",
        ]);
    }
}

#[test]
fn an_alias_bomb_is_refused() {
    let (site, _) = in_both_layouts();
    let levels: String = (1..30)
        .map(|n| format!("l{n}: &l{n} [{}]\n", format!("*l{}, ", n - 1).repeat(9)))
        .collect();
    site.write("source/elements/bomb.yaml", format!("l0: &l0 [x]\n{levels}"));
    site.write("source/elements/deep.yaml", "[".repeat(200_000));
    site.fails(&["check", "source"]).says(&["bomb.yaml", "deep.yaml", "2 errors"]);
}

fn zip(site: &Site, name: &str, entries: &[(String, Vec<u8>)]) {
    let mut zip = zip::ZipWriter::new(std::fs::File::create(site.path(name)).unwrap());
    for (name, content) in entries {
        zip.start_file(name.as_str(), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap();
}

#[test]
fn releases_are_found_deep_in_a_download_and_must_agree() {
    let (site, digest) = in_both_layouts();
    let files = [files_under(&site, "built"), files_under(&site, "source")].concat();
    let mut entries: Vec<_> =
        files.iter().map(|file| (format!("repo-main/api/{file}"), site.read(file))).collect();
    entries.push(("repo-main/site/manifest.json".into(), b"{\"name\": \"A web app\"}".into()));
    zip(&site, "download", &entries);
    assert_eq!(site.digest_of("download"), digest);

    site.edit("built/elements.json", "Two", "Three");
    site.fails(&["import", "download", "built", "--db", "new.db"]).says(&[
        "error: built:",
        "/download/repo-main/api/",
        "other content",
    ]);
    assert!(!site.path("new.db").exists());
}

#[test]
fn hostile_and_broken_archives_are_refused() {
    let (site, _) = in_both_layouts();
    for name in ["../outside.json", "/outside.json", "a\\..\\..\\outside.json"] {
        zip(&site, "slip.zip", &[(name.into(), b"{}".into())]);
        site.fails(&["import", "slip.zip"]).says(&["points outside"]);
    }
    assert!(!site.path("outside.json").exists());

    let tar = |prepare: fn(&mut tar::Header)| {
        let mut header = tar::Header::new_gnu();
        header.set_path("r/elements.json").unwrap();
        header.set_size(0);
        prepare(&mut header);
        header.set_cksum();
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        packed.write_all(header.as_bytes()).unwrap();
        site.write("bad.tar.gz", packed.finish().unwrap());
        site.fails(&["import", "bad.tar.gz"])
    };
    tar(|header| header.set_size(5 << 30)).says(&["4 GiB"]);

    site.ok(&["export", "t@latest", "--out", "whole.tar.gz"]);
    let whole = site.read("whole.tar.gz");
    site.write("cut.tar.gz", &whole[..whole.len() - 6]);
    site.fails(&["import", "cut.tar.gz"]).says(&["cannot be unpacked"]);
}

#[test]
fn a_file_that_stands_in_for_another_is_named_for_what_it_is() {
    let (site, _) = in_both_layouts();
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
    for file in ["built/elements.json", "built/symbols/dot.svg", "source/meta.yaml", "r.zip"] {
        site.write(file, pointer);
        let path = file.split('/').next().unwrap();
        site.fails(&["check", path]).says(&[&format!("{file}: This file is a Git LFS pointer")]);
    }
    site.write("built/symbols/dot.svg", "\n<!DOCTYPE html><html>");
    site.fails(&["check", "built"]).says(&["dot.svg: This file is a web page"]);
}

#[test]
fn a_record_may_have_16_mib_and_not_a_byte_more() {
    let site = Site::new();
    Fixture::numbered("t@2026-01-01", 1, "x").write(&site, "r");
    let record = |padding: usize| {
        element("a", "A", "A").to_string().replacen('{', &format!("{{{}", " ".repeat(padding)), 1)
    };
    let room = (16 << 20) - record(0).len();
    site.write("r/elements.json", format!("[{}]", record(room)));
    site.ok(&["check", "r"]);
    site.write("r/elements.json", format!("[{}]", record(room + 1)));
    site.fails(&["check", "r"]).says(&["over the limit of 16 MiB"]);
}
