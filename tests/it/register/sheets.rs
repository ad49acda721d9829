//! Drafts from spreadsheets.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::town::*;
use crate::support::*;

const COLUMNS: [&str; 9] = [
    "id=Nr",
    "title.en=Name",
    "description.en=Text",
    "organization=Office",
    "status=State",
    "purpose=Use",
    "place=Street",
    "latitude=Lat",
    "longitude=Lon",
];
const ROWS: [[&str; 10]; 4] = [
    ["Nr", "Name", "Text", "Office", "State", "Use", "Street", "Lat", "Lon", "Remark"],
    [
        "7",
        "Caméras",
        "One, \"two\";\nthree",
        "Parks",
        "In use",
        "Crowd management; wayfinding",
        "Mill Street",
        "52.5",
        "-4.25",
        "quokkafish",
    ],
    ["7", "Caméras", "", "", "", "", "Dock", "", "", "broken"],
    ["", "Счётчик №1", "=1+1", "Roads", "Trial", "Something else", "", "", "", ""],
];

fn csv(rows: &[[&str; 10]], delimiter: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).unwrap());
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

/// `cells` is the XML of the worksheet's rows.
pub fn workbook(cells: &str, after: &str) -> Vec<u8> {
    workbook_with_strings(cells, after, "")
}

fn workbook_with_strings(cells: &str, after: &str, shared_strings: &str) -> Vec<u8> {
    let relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relations = |kind, target| {
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{relation}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, xml) in [
        ("xl/sharedStrings.xml", format!("<sst>{shared_strings}</sst>")),
        ("_rels/.rels", relations("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", relations("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns:r="{relation}"><sheets><sheet name="One" sheetId="1" r:id="r1"/></sheets></workbook>"#
            ),
        ),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{cells}</sheetData>{after}</worksheet>"),
        ),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn xlsx(rows: &[[&str; 10]], after: &str) -> Vec<u8> {
    let cell = |text: &&str| match text.parse::<f64>() {
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    workbook(
        &rows
            .iter()
            .map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>()))
            .collect::<String>(),
        after,
    )
}

impl Town {
    #[track_caller]
    fn import_sheet(&self, code: i32, content: impl AsRef<[u8]>, flags: &[&str]) -> Run {
        self.site.write("sheet.csv", content);
        let columns = COLUMNS.iter().flat_map(|it| ["--column", it]);
        let start = ["import", "sheet.csv", "--version", STABLE_SAMPLE].into_iter();
        self.site
            .register(code, &start.chain(columns).chain(flags.iter().copied()).collect::<Vec<_>>())
    }

    /// Each one's datachain and notes.
    pub fn drafts(&self) -> Vec<(Value, Value)> {
        let drafts = self.read("/drafts?whole=true&limit=200");
        drafts["drafts"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| (it["datachain"].clone(), it["notes"].clone()))
            .collect()
    }
}

#[test]
fn rows_become_drafts_with_places_and_private_notes() {
    let town = Town::new();
    town.import_sheet(0, csv(&ROWS, b','), &[]).says(&[
        "3 rows: 2 new drafts",
        "row 4, column `State`: `Trial`",
        "--value \"purpose:Something else=ID\"",
    ]);
    let drafts = town.drafts();
    let organization = json!({"element_id": "city_department", "context_type_id": "operator", "variables": [{"id": "name", "value": en("Parks")}]});
    let expected = json!({
        "id": "7",
        "title": en("Caméras"),
        "schema_version": STABLE_SAMPLE,
        "description": en("One, \"two\";\nthree"),
        "status": "in_use",
        "elements": [organization, {"element_id": "crowd_management"}, {"element_id": "wayfinding"}],
        "places": [{"name": en("Mill Street"), "latitude": 52.5, "longitude": -4.25}, {"name": en("Dock")}],
    });
    assert_eq!(drafts[0], (expected, json!({"Remark": "Mill Street: quokkafish\nDock: broken"})));
    assert_eq!(
        (&drafts[1].0["id"], &drafts[1].1),
        (&json!("счетчик-no1"), &json!({"State": "Trial", "Use": "Something else"}))
    );
    assert!(
        town.read("/drafts")["drafts"][1]["lacks"].to_string().contains("instance.status"),
        "a trial must not pass as in use"
    );

    town.import_sheet(
        0,
        csv(&ROWS, b','),
        &["--value", "status:trial=planned", "--value", "purpose:Something else=wayfinding"],
    )
    .says(&["1 updated, 1 unchanged"]);
    assert_eq!(
        (&town.drafts()[1].0["status"], &town.drafts()[1].0["elements"][1]["element_id"]),
        (&json!("planned"), &json!("wayfinding"))
    );

    town.set(json!({"base_url": BASE_URL, "contact": {"type": "phone", "label": [], "target": "555 0100"}}));
    let mut draft = town.read("/drafts/7");
    draft["datachain"]["personal_data"] = "none".into();
    let saved = town.ok("PUT", "/drafts/7", draft["etag"].as_str().unwrap(), &draft["datachain"]);
    assert!(saved["notes"] == drafts[0].1);
    town.ok("POST", "/drafts/7/publish", saved["etag"].as_str().unwrap(), &Value::Null);
    assert_eq!(town.read("/entries/7")["notes"], drafts[0].1);
    for (_, pattern, _) in town.operations().iter().filter(|it| it.2.get("security").is_none()) {
        assert!(
            !town
                .server
                .get(&format!("{}?fields=all", filled(pattern, "7")))
                .body
                .contains("quokkafish"),
            "{pattern}"
        );
    }
    assert_eq!(town.list("query=quokkafish")["meta"]["total"], 0);
    town.site.register(0, &["erase", "7", "--force"]);
    std::fs::remove_file(town.site.path("sheet.csv")).unwrap();
    assert!(!town.site.all_text_in(".").contains("quokkafish"));
}

#[test]
fn every_way_of_saving_a_sheet_gives_the_same_drafts() {
    let town = Town::new();
    town.import_sheet(0, csv(&ROWS, b','), &[]);
    let semicolons = csv(&ROWS, b';').replace("52.5", "52,5").replace("-4.25", "4,25° W");
    let utf16 = |text: String| {
        "\u{feff}"
            .encode_utf16()
            .chain(text.encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let mut merged = ROWS;
    merged[2][0] = "";
    for (form, content) in [
        (
            "semicolons",
            format!("\u{feff}sep=;\r\n{}", semicolons.replace('\n', "\r\n")).into_bytes(),
        ),
        ("tabs in UTF-16", utf16(csv(&ROWS, b'\t'))),
        ("old line ends", csv(&ROWS, b',').replace('\n', "\r").into_bytes()),
        (
            "a title and a footnote",
            format!("Our systems, 2026\n\n{}\n,,,\nMade by the clerk\n", csv(&ROWS, b','))
                .into_bytes(),
        ),
        (
            "a repeated header",
            csv(&[ROWS[0], ROWS[1], ROWS[0], ROWS[2], [""; 10], ROWS[3]], b',').into_bytes(),
        ),
        (
            "other columns first",
            csv(&ROWS.map(|row| std::array::from_fn(|at| row[9 - at])), b',').into_bytes(),
        ),
        (
            "other lists and cases",
            csv(&ROWS, b',')
                .replace("Crowd management; wayfinding", "\"CROWD MANAGEMENT, Wayfinding\"")
                .replace("Name", " NAME ")
                .into_bytes(),
        ),
        (
            "a repeated id in another form",
            csv(&ROWS, b',').replace("7,Caméras,,", "７,,,").into_bytes(),
        ),
        ("a workbook", xlsx(&ROWS, "")),
        ("merged cells", xlsx(&merged, r#"<mergeCells><mergeCell ref="A2:A3"/></mergeCells>"#)),
    ] {
        let run = town.import_sheet(0, content, &[]);
        assert!(
            run.stdout.contains("0 new drafts, 0 updated, 2 unchanged"),
            "{form}: {}",
            run.said
        );
    }
}

#[test]
fn a_fault_of_the_whole_file_is_named_and_nothing_is_stored() {
    let town = Town::new();
    let changed = |row: usize, column: usize, cell| {
        let mut rows = ROWS;
        rows[row][column] = cell;
        csv(&rows, b',').into_bytes()
    };
    let many = format!("{}{}", csv(&ROWS[..1], b','), "1,a\n".repeat(50_001));
    for (content, said) in [
        (changed(0, 9, "name"), "Name (column B)"),
        (
            csv(&ROWS, b',').replace("Roads", "\"Roads").into_bytes(),
            "row 4: A quote opens in this row and never closes. Look at column D",
        ),
        ([csv(&ROWS, b',').as_bytes(), b"1,Cam\xe9ra"].concat(), "line 6: The file is UTF-8, but"),
        (b"\xd0\xcf\x11\xe0 broken".to_vec(), "cannot be read as a workbook"),
        (many.into_bytes(), "over the limit of 50,000 rows"),
        (workbook(&" ".repeat(20 << 20), ""), "a hundred times its size"),
        (
            workbook(r#"<row r="9"><c r="XFD9"><v>1</v></c></row>"#, ""),
            "over the limit of 500 columns",
        ),
        (workbook_with_strings("", "", &"<si/>".repeat(3_000_001)), "3,000,000 cells"),
        (
            workbook_with_strings(
                &r#"<row><c t="s"><v>0</v></c></row>"#.repeat(101),
                "",
                &format!("<si><t xml:space=\"preserve\">{}</t></si>", " ".repeat(1 << 20)),
            ),
            "over the limit of 100 MiB",
        ),
        (
            changed(0, 9, "long ".repeat(500).leak()),
            "column J is over the limit of 2,000 characters",
        ),
        (b"PK\x03\x04 broken".to_vec(), "cannot be read as a workbook"),
        (Vec::new(), "is empty"),
    ] {
        town.import_sheet(1, content, &[]).says(&[said]);
    }
    for (flag, given, said) in [
        ("--value", "status:Trial=plan", "`plan` is not an id"),
        ("--column", "title=Name", "title.en"),
        ("--column", "fact.legalbasis.en=Remark", "legal_basis, impact_assessment"),
        ("--set", "title.en=Gates", "Both `Name` and the value `Gates` for all rows"),
        ("--where", "Office=Police", "`Office` has: , Parks, Roads"),
        ("--encoding", "klingon", "windows-1252"),
        ("--column", "id=Name", "Both `Nr` and `Name`"),
    ] {
        town.import_sheet(1, csv(&ROWS, b','), &[flag, given]).says(&[said]);
    }
    town.import_sheet(0, csv(&ROWS, b','), &["--dry-run"]).says(&["2 new drafts"]);
    assert_eq!(town.drafts(), []);
}

#[test]
fn neither_a_denied_element_nor_a_total_is_taken_for_a_fact() {
    let town = Town::new();
    town.site.write("s.csv", "title.en;purpose;status\nA;Not used for marketing, wayfinding;\nB;Dancing, wayfinding;\n\nDoorbell camera;;\nTotal;3;\n");
    town.site
        .register(0, &["import", "s.csv", "--value", "status:="])
        .says(&["Row 6 (`Total`) is left out", "3 new drafts"]);
    let drafts = town.drafts();
    assert_eq!(
        (&drafts[0].0["elements"], &drafts[1].0["elements"]),
        (&json!([]), &json!([{"element_id": "wayfinding"}]))
    );
    assert_eq!(drafts[2].0["status"], "unmatched");
}

#[test]
fn a_wrapped_name_is_joined_and_otherwise_stays_as_written() {
    let town = Town::new();
    town.site.write("s.csv", "title.fr\n\"Outil\u{a0}: tri \r\ndu courrier\"\n");
    town.site.register(0, &["import", "s.csv"]);
    let (datachain, notes) = town.drafts().remove(0);
    assert_eq!(datachain["title"][0]["value"], "Outil\u{a0}: tri du courrier");
    assert_eq!(notes["title.fr"], "Outil\u{a0}: tri \ndu courrier");
}

#[test]
fn our_own_export_imports_with_no_matching() {
    let town = Town::new();
    let mut gate = disclosure("-gate", "=Gate; \"north\"");
    gate["title"].as_array_mut().unwrap().push(json!({"locale": "fr", "value": "Portail"}));
    gate["places"] = json!([{"name": "Dock, west"}, {"name": "Mill Street", "latitude": -33.9, "longitude": 18.4}]);
    gate["status"] = "planned".into();
    let vendor = json!({"element_id": "company", "context_type_id": "supplier", "variables": [{"id": "name", "value": en("Locks, Inc.")}]});
    gate["elements"].as_array_mut().unwrap().extend([vendor, json!({"element_id": "camera"})]);
    town.publish(&gate);
    town.publish(&disclosure("door", "Door"));

    let second = Town::new();
    second.site.write("export.csv", town.server.get("/api/register/export.csv").body);
    second.site.register(0, &["import", "export.csv", "--publish"]).says(&["2 published"]);
    let query = "fields=title,organizations,vendors,personal_data,status,schema_version,elements,places,contact";
    assert_eq!(second.list(query)["disclosures"], town.list(query)["disclosures"]);
    second.site.register(0, &["import", "export.csv", "--publish"]).says(&["2 unchanged"]);
    second.site.write("other.csv", "id,contact\n1,a staff member's own number\n");
    second.site.register(1, &["import", "other.csv"]).says(&["--column TARGET=HEADER"]);
}

#[test]
fn the_route_previews_and_then_imports() {
    let town = Town::new();
    let mut request = json!({"file": BASE64_STANDARD.encode(xlsx(&ROWS, "")), "dry_run": true, "version": STABLE_SAMPLE});
    let first = town.ok("POST", "/import", "", &request);
    assert_eq!(
        (&first["headers"][3], &first["rows"]),
        (&json!({"name": "Office", "examples": ["Parks", "Roads"]}), &json!(3))
    );
    request["dry_run"] = false.into();
    town.call("POST", "/import", "", &request).refused(400, "bad_request");
    request["columns"] = COLUMNS
        .iter()
        .map(|it| it.split_once('=').unwrap())
        .map(|(target, header)| json!({"target": target, "header": header}))
        .collect();
    request["dry_run"] = true.into();
    let preview = town.ok("POST", "/import", "", &request);
    assert_eq!(
        (&preview["created"], &preview["values"][1]["cell"], town.drafts().len()),
        (&json!(2), &json!("Trial"), 0)
    );
    request["dry_run"] = false.into();
    town.ok("POST", "/import", "", &request);
    assert_eq!(town.drafts()[0].0, preview["preview"][0]);
    town.import_sheet(0, csv(&ROWS, b','), &[]).says(&["2 unchanged"]);
}

#[test]
fn no_mangled_sheet_makes_the_server_fail() {
    let (town, mut rng) = (Town::new(), fastrand::Rng::with_seed(27));
    let columns: Vec<_> = COLUMNS
        .iter()
        .map(|it| it.split_once('=').unwrap())
        .map(|(target, header)| json!({"target": target, "header": header}))
        .collect();
    let pieces =
        ["\"", ",", ";", "\n", "\r", "/", "，", "-", " ", "\u{a0}", "é", "°", "\0", "'", "7", "\t"];
    for _ in 0..300 {
        let mut text: Vec<_> = csv(&ROWS, b',').chars().map(String::from).collect();
        for _ in 0..rng.usize(1..6) {
            let at = rng.usize(45..text.len());
            text[at] = pieces[rng.usize(..pieces.len())].repeat(rng.usize(..3));
        }
        let reply = town.call("POST", "/import", "", &json!({"file": BASE64_STANDARD.encode(text.concat()), "columns": columns, "dry_run": true}));
        assert!([200, 400].contains(&reply.status), "{:?}: {}", text.concat(), reply.body);
    }
}

#[test]
fn the_manual_on_sheets_works_as_written() {
    Site::new().follow_manual("sheet-import").says(&["3 rows: 2 new drafts"]);
}
