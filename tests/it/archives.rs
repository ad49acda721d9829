//! An archive gives what its folder gives, links included.

use std::fs::{remove_file, rename};
use std::io::Write;
use std::os::unix::fs::symlink;

use crate::support::*;

/// A site with a source release in `a/r`, and its digest.
fn with_release() -> (Site, String) {
    let site = Site::with(&Fixture::numbered("t@2026-01-01", 3, "x"));
    site.ok(&["export", "t@latest", "--format", "source", "--out", "a/r"]);
    let digest = site.stored("digest").remove(0);
    (site, digest)
}

fn moved(site: &Site, from: &str, to: &str) {
    std::fs::create_dir_all(site.path(to).parent().unwrap()).unwrap();
    rename(site.path(from), site.path(to)).unwrap();
}

fn link(site: &Site, link: &str, target: impl AsRef<std::path::Path>) {
    symlink(target, site.path(link)).unwrap();
}

fn pack(site: &Site, flags: &str, archive: &str) {
    assert!(site.program("tar").args([flags, archive, "a"]).status().unwrap().success());
}

#[test]
fn links_of_every_kind_lead_where_they_do_in_the_folder() {
    let (site, digest) = with_release();
    moved(&site, "a/r/elements/e1.yaml", "a/v2/one.txt");
    link(&site, "a/current", "v2");
    link(&site, "a/v2/newest", "one.txt");
    link(&site, "a/r/elements/e1.yaml", "../../current/newest");
    moved(&site, "a/r/symbols", "a/z/drawings");
    link(&site, "a/r/symbols", "../current/../z/drawings");
    std::fs::hard_link(site.path("a/r/elements/e2.yaml"), site.path("a/copy")).unwrap();
    link(&site, "a/z/back", "..");
    assert_eq!(site.digest_of("a"), digest);
    for (flags, archive) in [("-czf", "a.tar.gz"), ("-cf", "a.tar")] {
        pack(&site, flags, archive);
        assert_eq!(site.digest_of(archive), digest);
    }
}

#[test]
fn a_needed_link_that_cannot_be_followed_is_named() {
    for part in ["elements/e1.yaml", "elements", "symbols", "symbols/dot.svg", "meta.yaml"] {
        for way in 0..4 {
            let (site, _) = with_release();
            let name = format!("a/r/{part}");
            moved(&site, &name, "outside");
            let up = "../".repeat(name.matches('/').count());
            let targets = [
                site.path("outside"),
                format!("{up}outside").into(),
                "gone".into(),
                format!("{up}{name}").into(),
            ];
            link(&site, &name, &targets[way]);
            pack(&site, "-czf", "a.tgz");
            site.fails(&["check", "a.tgz"])
                .says(&[&format!("a.tgz/{name}: This link leads nowhere")]);
        }
    }
}

#[test]
fn a_link_that_no_release_needs_is_not_followed_and_refuses_nothing() {
    let (site, digest) = with_release();
    Fixture::numbered("secret@2026-01-01", 1, "x").write(&site, "outside");
    link(&site, "a/absolute", site.path("outside"));
    link(&site, "a/relative", "../../outside");
    link(&site, "a/r/symbols/spare.svg", "gone.svg");
    pack(&site, "-czf", "a.tgz");
    let run = site.ok(&["check", "a.tgz"]).says(&[&digest, "a/absolute, a/relative", "spare.svg"]);
    assert!(!run.said.contains("secret@"));
}

#[test]
fn a_zip_may_hold_links_and_archives_in_any_usual_compression() {
    let (site, digest) = with_release();
    pack(&site, "-czf", "inner.tgz");
    for method in [zip::CompressionMethod::Stored, zip::CompressionMethod::Bzip2] {
        let options = zip::write::SimpleFileOptions::default().compression_method(method);
        let mut zip = zip::ZipWriter::new(std::fs::File::create(site.path("outer.zip")).unwrap());
        zip.add_symlink("all/r.tar.gz", "../blob", options).unwrap();
        zip.start_file("blob", options).unwrap();
        zip.write_all(&site.read("inner.tgz")).unwrap();
        zip.finish().unwrap();
        assert_eq!(site.digest_of("outer.zip"), digest);
    }
}

#[test]
fn deflate64_is_read() {
    let (site, digest) = with_release();
    pack(&site, "-czf", "inner.tgz");
    let options = zip::write::SimpleFileOptions::default();
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("inner.tgz", options).unwrap();
    zip.write_all(&site.read("inner.tgz")).unwrap();
    let mut bytes = zip.finish().unwrap().into_inner();
    // Without long repeats the two methods' streams are the same, so only the number differs.
    let directory = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    (bytes[8], bytes[directory + 10]) = (9, 9);
    site.write("large.zip", bytes);
    assert_eq!(site.digest_of("large.zip"), digest);
}

#[test]
fn a_file_that_the_folder_skips_aloud_is_skipped_aloud() {
    let (site, _) = with_release();
    site.write("a/r/elements/e1.yaml.txt", site.read("a/r/elements/e1.yaml"));
    remove_file(site.path("a/r/elements/e1.yaml")).unwrap();
    pack(&site, "-czf", "a.tgz");
    site.ok(&["check", "a.tgz"]).says(&["e1.yaml.txt: Skipped", "2 elements"]);
}
