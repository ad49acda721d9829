//! Sheets as offices really keep them: in old encodings, with bad rows, remarks, and rows that are no systems.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::town::*;
use crate::support::*;

impl Town {
    /// `flags` are separated by `|`.
    #[track_caller]
    pub fn load(&self, code: i32, content: impl AsRef<[u8]>, flags: &str) -> Run {
        self.site.write("s.csv", content);
        let flags = flags.split('|').filter(|flag| !flag.is_empty());
        self.site.register(code, &["import", "s.csv"].into_iter().chain(flags).collect::<Vec<_>>())
    }

    /// Of the drafts, in the order of their ids.
    pub fn titles(&self) -> Vec<String> {
        self.drafts()
            .iter()
            .map(|(draft, _)| draft["title"][0]["value"].as_str().unwrap().into())
            .collect()
    }

    pub fn place_names(&self, id: &str) -> Vec<String> {
        let places = self.datachain(id)["places"].as_array().cloned().unwrap_or_default();
        places.iter().map(|place| place["name"][0]["value"].as_str().unwrap().into()).collect()
    }
}

#[test]
fn a_legacy_encoding_is_detected_and_quoted() {
    for (encoding, title) in [
        (encoding_rs::WINDOWS_1252, "Caméra du marché, à l’entrée"),
        (encoding_rs::WINDOWS_1250, "Měření hluku a řízení křižovatek"),
        (encoding_rs::WINDOWS_1251, "Счётчик посетителей библиотеки"),
        (encoding_rs::SHIFT_JIS, "図書館の入口に設置されたカメラ"),
    ] {
        let (town, text) = (Town::new(), format!("id;title.en\n1;{title}\n"));
        let first_word = title.split(' ').next().unwrap();
        town.load(0, encoding.encode(&text).0, "").says(&[encoding.name(), first_word]);
        assert_eq!(town.titles(), [title]);
    }
}

#[test]
fn a_named_encoding_overrules_the_guess_and_is_remembered_until_the_file_is_utf8() {
    let town = Town::new();
    let sheet = |title: &str| format!("id,title.fr\n1,{title}\n");
    let from_a_mac = |title| encoding_rs::MACINTOSH.encode(&sheet(title)).0.into_owned();
    town.load(0, from_a_mac("Caméra"), "--encoding=macintosh");
    town.load(0, from_a_mac("Caméra du marché"), "").says(&["macintosh"]);
    assert_eq!(town.titles(), ["Caméra du marché"]);
    town.load(0, sheet("Caméra du marché"), "").says(&["1 unchanged"]);
}

const HEADER: &str = "id,title.en,organization,place,latitude,longitude\n";

#[test]
fn a_bad_row_is_named_and_the_others_are_stored() {
    for (row, said) in [
        (",,Parks,,,", "row 3, column `title.en`: The row has neither a title nor an id"),
        (
            "1,Lamps,Parks,,,",
            "row 3, column `title.en`: It says `Lamps`, but row 2 has the same id",
        ),
        ("2,Lamps,Parks,,525,4", "row 3, column `latitude`: `525` is not a latitude"),
        ("2,Lamps,Parks,,52,", "row 3, column `longitude`: The place has one coordinate"),
        ("2,Lamps,Parks, North,,,", "row 3: It has 7 cells"),
        ("#REF!,Lamps,Parks,,,", "row 3, column `id`: Its id is a formula that has failed"),
    ] {
        let town = Town::new();
        town.load(1, format!("{HEADER}1,Gate,Parks,,,\n{row}\n3,Door,Roads,,,\n"), "").says(&[
            said,
            "3 rows: 2 new drafts",
            "1 skipped",
        ]);
        assert_eq!(town.titles(), ["Gate", "Door"]);
    }
}

#[test]
fn what_cannot_be_read_the_second_time_has_not_gone() {
    let town = Town::new();
    let rows = "1,Gate,Parks,Dock,52,4\n1,,,Mill,52.1,4\n2,Door,Roads,,,\n3,Bins,Roads,Yard,52,4\n";
    town.load(0, format!("{HEADER}{rows}"), "");
    let before = town.drafts();
    let broken = "1,Gate,Parks,Dock,520,4\n1,,,Mill,52.1,4\n1,,,Lane,,\n2,Door,#N/A,,,\n3,Bins,Roads,Yard,x,4\n";
    let run = town.load(1, format!("{HEADER}{broken}"), "--publish").says(&[
        "row 5, column `organization`: `#N/A` is a spreadsheet's error code",
        "not published: s.csv: `1`",
        "not published: s.csv: `2`",
    ]);
    assert!(!run.said.contains("gone"), "{}", run.said);
    assert_eq!(town.place_names("1"), ["Dock", "Mill", "Lane"]);
    assert_eq!(town.titles(), ["Gate", "Door", "Bins"]);
    assert_eq!(town.datachain("2"), before[1].0);
    town.load(0, format!("{HEADER}{rows}"), "");
    assert_eq!(town.drafts(), before);
}

#[test]
fn the_route_gives_the_rows_that_were_set_aside_as_a_file() {
    let town = Town::new();
    let sheet = format!("{HEADER}1,Gate,Parks,,,\n,,=Roads,,,\n");
    let report = town.ok("POST", "/import", "", &json!({"file": BASE64_STANDARD.encode(sheet)}));
    assert_eq!((&report["created"], &report["unreadable"][0]["row"]), (&json!(1), &json!(3)));
    let file = report["set_aside_csv"].as_str().unwrap();
    let row = csv::Reader::from_reader(file.as_bytes()).records().next().unwrap().unwrap();
    assert_eq!((&row[0], &row[4]), ("3", "'=Roads"));
    assert!(row[1].contains("neither a title nor an id"));

    let only_bad = json!({"file": BASE64_STANDARD.encode(format!("{HEADER},,Roads,,,\n"))});
    town.call("POST", "/import", "", &only_bad).refused(400, "bad_request");
}

#[test]
fn only_the_wanted_rows_are_kept_also_next_time() {
    let town = Town::new();
    let sheet =
        "Year,Name,Office\n2024,Gate,Parks\n2025,Gate,Parks\n2026,Gate,Parks\n2025,Door,Roads\n";
    let columns = "--column=title.en=Name|--column=organization=Office";
    town.load(0, sheet, &format!("{columns}|--dry-run")).says(&[
        "3 rows have the same title and organization as another, such as `Gate` in row 2, 3, 4",
    ]);
    town.load(0, sheet, &format!("{columns}|--where=year=2025")).says(&["2 rows: 2 new drafts"]);
    town.load(0, sheet, "").says(&["Only the rows with year=2025 are kept", "2 unchanged"]);
    town.load(1, sheet.replace("Year", "Period"), "")
        .says(&["No column is called `year`. It chooses the rows"]);
    town.load(0, sheet, "--where=Year=2026").says(&["1 row: 0 new drafts", "gone: s.csv: `door`"]);
    town.load(0, sheet, "--where=Year=2026|--where=Year=2024|--where=Office=Parks|--dry-run")
        .says(&["2 rows"]);
}

#[test]
fn a_list_of_places_is_one_disclosure() {
    let town = Town::new();
    let sheet = |streets: std::ops::Range<u32>| {
        "Street,Limit\n".to_owned()
            + &streets.map(|at| format!("Street {at},30\n")).collect::<String>()
    };
    let flags =
        |title: &str| format!("--set=title.en={title}|--set=status=pilot|--column=place=Street");
    town.load(0, sheet(0..160), &flags("Speed cameras")).says(&["160 rows: 1 new draft"]);
    assert_eq!(town.datachain("speed-cameras")["status"], "pilot");
    town.load(0, sheet(1..162), "").says(&["1 updated"]);
    assert_eq!(town.place_names("speed-cameras").len(), 161);
    town.load(0, sheet(200..203), "--dry-run")
        .says(&["`Speed cameras` keeps none of its earlier places"]);
    let other = town.load(0, sheet(0..3), &flags("Red light cameras")).says(&["new source"]);
    assert!(!other.said.contains("gone"), "{}", other.said);
    assert_eq!(town.titles(), ["Red light cameras", "Speed cameras"]);
}

#[test]
fn a_word_for_none_or_a_remark_is_no_vendor_place_or_contact() {
    let town = Town::new();
    let sheet = "title.en,vendor,contact,place,latitude,longitude\nA,Not available,-,n.v.t.,N/A,N/A\n\
                 B,Locks Ltd,a@town.example; +1 555 0100,,,\nC,,ask the clerk,,,\nD,,\"Hall, 1 Mill Street\",,,\n";
    town.load(0, sheet, "").says(&[
        "row 4, column `contact`: `ask the clerk` is no way to get in touch",
        "row 5, column `contact`: `Hall, 1 Mill Street` is not just",
    ]);
    let drafts = town.drafts();
    assert_eq!((&drafts[0].0["elements"], &drafts[0].0["places"]), (&json!([]), &Value::Null));
    assert_eq!(drafts[0].1, json!({"vendor": "Not available", "contact": "-", "place": "n.v.t."}));
    let placed = &drafts[1].0["elements"];
    assert_eq!(
        (&placed[0]["actions"][1]["type"], &placed[1]["context_type_id"]),
        (&json!("phone"), &json!("supplier"))
    );
    assert_eq!(
        (&drafts[2].0["elements"], &drafts[2].1),
        (&json!([]), &json!({"contact": "ask the clerk"}))
    );
    assert_eq!(drafts[3].0["elements"][0]["actions"][0]["type"], "postal");
}

#[test]
fn doubtful_points_and_spellings_are_questioned() {
    let town = Town::new();
    let near: String =
        (0..8).map(|at| format!("n{at},N{at},Roads Office,,52.3{at},4.9\n")).collect();
    let odd = "zero,Z,Roads office,Dock,0,0\nswap,S,,,4.9,52.3\nfar,F,,,-52.3,4.9\n";
    town.load(0, format!("{HEADER}{odd}{near}"), "").says(&[
        "row 2, column `latitude`: Coordinates of 0, 0",
        "row 3, column `latitude`: The point 4.9, 52.3 is far from the others, and its two numbers may be swapped",
        "row 4, column `latitude`: The point -52.3, 4.9 is far from the others. Check it",
        "Roads Office, Roads office",
    ]);
    assert_eq!(town.datachain("zero")["places"], json!([{"name": en("Dock")}]));
}

#[test]
fn strict_tells_a_script_that_something_was_not_published() {
    let town = Town::new();
    town.load(0, "title.en\nGate\n", "--strict");
    town.load(0, "title.en\nGate\n", "--publish");
    town.load(1, "title.en\nGate\n", "--publish|--strict").says(&["not ready"]);

    town.site.write("door.json", disclosure("door", "Door").to_string());
    town.site.register(0, &["import", "door.json", "--publish", "--strict"]);
    town.edit("door", |door| door["title"] = en("Front door"));
    town.site.write("door.json", disclosure("door", "Back door").to_string());
    town.site.register(0, &["import", "door.json"]).says(&["1 skipped"]);
    town.site.register(1, &["import", "door.json", "--strict"]);
}
