//! A cell of a workbook means what its author sees. The files in `tests/workbooks` hold one model-written
//! sheet: openpyxl wrote `uncalculated.xlsx`, and LibreOffice 7.4 saved that in the three formats.

use std::io::{Cursor, Read, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::sheets::workbook;
use super::town::*;
use crate::support::*;

const COLUMNS: &str = "--column=id=Nr|--column=title.en=Name|--column=description.en=Text|\
    --column=organization=Office|--column=contact=Contact|--column=place=Street|--column=latitude=North|\
    --column=longitude=Position: East|--column=fact.in_use_since.en=Since";

fn file(name: &str) -> Vec<u8> {
    std::fs::read(in_project(&format!("tests/workbooks/{name}"))).unwrap()
}

/// The archive with each part's text changed.
fn repacked(archive: &[u8], mut change: impl FnMut(String) -> String) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for at in 0..old.len() {
        let (mut part, mut text) = (old.by_index(at).unwrap(), String::new());
        if part.read_to_string(&mut text).is_ok() {
            new.start_file(part.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
            new.write_all(change(text).as_bytes()).unwrap();
        }
    }
    new.finish().unwrap().into_inner()
}

#[test]
fn formats_links_struck_words_hidden_rows_and_merged_cells_are_read_as_they_are_seen() {
    for name in ["systems.xlsx", "systems.ods"] {
        let town = Town::new();
        town.load(0, file(name), COLUMNS).says(&[
            "row 3, column `Text`: Words that are struck through",
            "Row 5 (`Trials`) is left out",
            "Hidden rows are left out (1): row 6",
            "row 8, column `Name`: Words that are struck through",
        ]);
        assert_eq!(town.titles(), ["Market cameras", "Bin sensors", "Door counter"], "{name}");
        let (cameras, bins) = (town.datachain("007"), town.datachain("009"));
        assert_eq!(
            cameras["description"],
            en("Pictures are shared & kept.\nFor a week."),
            "{name}"
        );
        assert_eq!(
            cameras["elements"][0]["actions"],
            json!([{"type": "email", "label": en("Write to us"), "target": "safety@example.org"}])
        );
        assert_eq!(town.place_names("007"), ["Mill Street", "Church Lane"]);
        assert_eq!(cameras["places"][0]["latitude"], 52.370216, "its format shows two decimals");
        assert_eq!(cameras["facts"], json!([{"id": "in_use_since", "value": en("2024-03-05")}]));
        assert_eq!(bins["title"], en("Bin sensors"), "a comment is no part of its cell");
        assert_eq!(bins["description"], en("[Our report](https://example.org/report)"));
        assert_eq!(bins["elements"][0]["actions"][0]["target"], "01632 960123");
        assert_eq!(town.datachain("011")["description"], en("Counts at Dock"));
    }
}

#[test]
fn an_xls_file_is_read_with_a_warning_about_what_cannot_be_seen() {
    let town = Town::new();
    town.load(0, file("systems.xls"), COLUMNS).says(&["In an .xls file", "5 new drafts"]);
    assert_eq!(town.place_names("7"), ["Mill Street", "Church Lane"]);
}

#[test]
fn a_formula_without_a_result_or_a_row_that_is_now_hidden_takes_nothing_away() {
    let town = Town::new();
    let all_shown = repacked(&file("systems.xlsx"), |xml| xml.replace(r#"hidden="true""#, ""));
    town.load(0, all_shown, COLUMNS).says(&["4 new drafts"]);
    let run = town
        .load(0, file("uncalculated.xlsx"), "")
        .says(&["row 9, column `Text`: The file does not hold the result of this formula"]);
    assert!(!run.said.contains("gone"), "{}", run.said);
    assert_eq!(town.datachain("011")["description"], en("Counts at Dock"));
}

#[test]
fn a_hidden_column_that_is_matched_is_pointed_out() {
    let town = Town::new();
    for (name, from, to) in [
        (
            "systems.xlsx",
            "<sheetData>",
            r#"<cols><col min="3" max="3" hidden="1"/></cols><sheetData>"#,
        ),
        (
            "systems.ods",
            "<table:table-column ",
            r#"<table:table-column table:visibility="collapse" "#,
        ),
    ] {
        let hidden = repacked(&file(name), |xml| xml.replace(from, to));
        town.load(0, hidden, COLUMNS).says(&["column `Office`: This column is hidden"]);
    }
}

#[test]
fn a_merged_name_without_ids_is_one_system() {
    let town = Town::new();
    town.load(0, file("systems.xlsx"), "--column=title.en=Name|--column=place=Street");
    assert_eq!(town.place_names("market-cameras"), ["Mill Street", "Church Lane"]);
}

#[test]
fn a_link_is_taken_from_a_formula_but_never_in_place_of_an_address_that_is_shown() {
    let text = |text| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    let link =
        |to, label| format!(r#"<c t="str"><f>HYPERLINK("{to}","{label}")</f><v>{label}</v></c>"#);
    let cells = format!(
        "<row>{}</row><row>{}</row>",
        ["title.en", "fact.appeal.en", "fact.method.en", "contact"].map(text).concat(),
        text("Gate")
            + &link("https://example.org/a(1)", "The form")
            + &link("file:///share/secret.doc", "The paper")
            + &link("mailto:old@example.org", "new@example.org")
    );
    let town = Town::new();
    town.load(0, workbook(&cells, ""), "");
    let gate = town.datachain("gate");
    assert_eq!(gate["facts"][0]["value"], en("[The form](https://example.org/a%281%29)"));
    assert_eq!(gate["facts"][1]["value"], en("The paper"));
    assert_eq!(gate["elements"][0]["actions"][0]["target"], "new@example.org");
}

#[test]
fn a_zip_whose_headers_disagree_about_the_time_is_read() {
    let mut bytes = file("systems.xlsx");
    let starts: Vec<_> = memchr::memmem::find_iter(&bytes, b"PK\x03\x04").collect();
    starts.into_iter().for_each(|start| bytes[start + 10] ^= 1);
    Town::new().load(0, bytes, COLUMNS).says(&["3 new drafts"]);
}

#[test]
fn repeats_in_an_ods_file_count_toward_the_limits() {
    let town = Town::new();
    for (from, attribute, said) in [
        ("<table:table-row ", "table:number-rows-repeated", "50,000 rows"),
        ("<table:table-cell ", "table:number-columns-repeated", "500 columns"),
    ] {
        let to = format!(r#"{from}{attribute}="4000000000" "#);
        town.load(1, repacked(&file("systems.ods"), |xml| xml.replacen(from, &to, 1)), COLUMNS)
            .says(&[said]);
    }
}

#[test]
fn no_mangled_workbook_makes_the_server_fail() {
    let (town, mut rng) = (Town::new(), fastrand::Rng::with_seed(36));
    let columns = COLUMNS.split('|').map(|flag| flag["--column=".len()..].split_once('=').unwrap());
    let columns: Vec<_> =
        columns.map(|(target, header)| json!({"target": target, "header": header})).collect();
    let numbers =
        ["0", "-1", "4294967295", "1048577", "1e999", "A0", "XFD1048576", "B9:A1", "é", ""];
    for round in 0..300 {
        let mut bytes = file(["systems.xls", "systems.xlsx", "systems.ods"][round % 3]);
        if round % 3 == 0 {
            for _ in 0..rng.usize(1..20) {
                let at = rng.usize(8..bytes.len());
                bytes[at] = [0, 0xff, rng.u8(..)][rng.usize(..3)];
            }
        } else {
            // Replaces the values of a few attributes in the rows.
            bytes = repacked(&bytes, |xml| {
                let Some(start) = xml.find("<sheetData").or(xml.find("<table:table ")) else {
                    return xml;
                };
                let mut parts: Vec<_> = xml[start..].split('"').collect();
                for _ in 0..3 {
                    let at = rng.usize(..parts.len() / 2) * 2 + 1;
                    parts[at] = numbers[rng.usize(..numbers.len())];
                }
                xml[..start].to_owned() + &parts.join("\"")
            });
        }
        let request =
            json!({"file": BASE64_STANDARD.encode(bytes), "columns": columns, "dry_run": true});
        let reply = town.call("POST", "/import", "", &request);
        assert!([200, 400].contains(&reply.status), "round {round}: {}", reply.body);
    }
}
