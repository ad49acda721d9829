//! Exports and backups.

use crate::support::*;

#[test]
fn both_layouts_round_trip_as_folders_and_archives() {
    let awkward = [
        "no",
        "007",
        " padded ",
        "a: b # c",
        "two\n\nlines\n",
        "~",
        "1e3",
        "\u{7f}\u{85}\u{2028}\u{feff}\0",
        "- x",
        "'\"",
    ];
    let elements =
        awkward.iter().enumerate().map(|(n, text)| element(&format!("{}", 20 - n), text, text));
    let mut fixture = Fixture::new("t@2026-01-01", elements.collect()).with_hash("sha256-abc");
    fixture.categories.reverse();
    let variable = |id: &str, label: &str| json!({"id": id, "label": text(label)});
    fixture.categories[1]["element_variables"] = json!([variable("x", "X"), variable("y", "Y")]);
    fixture.elements[0]["variables"] = json!([variable("y", "Its own"), variable("z", "Z")]);
    let site = Site::with(&fixture);
    let digest = site.stored("digest");
    for (format, hash) in
        [("built", "sha256-abc".into()), ("source", format!("sha256-{}", digest[0]))]
    {
        for name in ["folder", "it.zip", "it.tar.gz"] {
            let (copy, out) = (Site::new(), site.path(&format!("{format}/{name}")));
            site.ok(&["export", "t@latest", "--format", format, "--out", out.to_str().unwrap()]);
            copy.ok(&["import", out.to_str().unwrap()]);
            assert_eq!(
                (copy.stored("digest"), copy.stored("content_hash")),
                (digest.clone(), vec![hash.clone()]),
                "{format} {name}"
            );
        }
    }
}

#[test]
fn no_cell_of_a_sheet_starts_a_formula() {
    let titles = ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t1", "a, \"b\"\nc"];
    let elements =
        titles.iter().enumerate().map(|(n, title)| element(&format!("-a{n}"), title, "d"));
    let site =
        Site::with(&Fixture::new("t@2026-01-01", elements.collect()).in_locales(&["en", "fr"]));
    site.ok(&["export", "t@latest", "--format", "csv", "--out", "t.csv"]);
    let mut sheet = csv::Reader::from_path(site.path("t.csv")).unwrap();
    assert_eq!(
        sheet.headers().unwrap(),
        vec![
            "id",
            "category_id",
            "symbol_id",
            "shape",
            "title_en",
            "title_fr",
            "description_en",
            "description_fr"
        ]
    );
    let rows: Vec<_> = sheet.records().map(Result::unwrap).collect();
    assert!(rows.iter().all(|row| row[0].starts_with("'-")));
    assert!(rows.iter().zip(&titles[..6]).all(|(row, title)| row[4] == format!("'{title}")));
    assert_eq!(&rows[6][4], titles[6]);
}

#[test]
fn a_backup_is_one_whole_file_and_overwrites_nothing_unasked() {
    let site = Site::with_sample();
    let _server = site.serve(&[]);
    site.import(&Fixture::numbered("t@2026-01-01", 3, "x"));
    site.ok(&["backup", "copy.db"]);
    let restored = Site::new();
    restored.write(DATABASE, site.read("copy.db"));
    restored.ok(&["verify"]);
    assert_eq!(restored.stored("digest"), site.stored("digest"));
    restored.ok(&["remove", "t@2026-01-01"]);
    assert!(restored.read(DATABASE).len() < site.read("copy.db").len());

    site.fails(&["backup", "copy.db"]).says(&["--force"]);
    site.ok(&["backup", "copy.db", "--force"]);
    site.fails(&["backup", DATABASE, "--force"]).says(&["database itself"]);
    site.fails(&["export", "t@latest", "--out", "incoming", "--force"]).says(&["not empty"]);
}
