//! Importing a sheet a second time.

use super::town::*;
use crate::support::*;

const MATCHES: [&str; 8] = [
    "--column=id=Nr",
    "--column=title.en=Name",
    "--column=description.en=Text",
    "--column=organization=Office",
    "--column=place=Street",
    "--column=status=State",
    "--value=status:Live=in_use",
    "--version=demo@2026-01-15",
];
const HEADER: &str = "Nr,Name,Text,Office,Street,State,Remark";

impl Town {
    #[track_caller]
    fn take(&self, code: i32, lines: &[&str], flags: &[&str]) -> Run {
        self.site.write("s.csv", lines.join("\n"));
        self.site.register(code, &[&["import", "s.csv"], flags].concat())
    }

    fn questions(&self) -> Vec<Value> {
        self.read("/questions")["questions"].as_array().unwrap().clone()
    }

    fn answer(&self, question: &Value, accept: bool) -> Reply {
        let body = json!({"source": question["source"], "id": question["id"], "key": question["key"], "accept": accept});
        self.call("POST", "/questions/settle", "", &body)
    }

    /// Each draft's id, and the text at a pointer into it.
    fn each(&self, pointer: &str) -> Vec<String> {
        let line = |(draft, _): &(Value, Value)| {
            format!("{} {}", draft["id"], draft.pointer(pointer).unwrap_or(&Value::Null))
        };
        self.drafts().iter().map(|draft| line(draft).replace('"', "")).collect()
    }
}

const TITLE: &str = "/title/0/value";
const TEXT: &str = "/description/0/value";
const STREET: &str = "/places/0/name/0/value";
const OFFICE: &str = "/elements/0/variables/0/value/0/value";

#[test]
fn a_row_is_merged_field_by_field_and_a_question_is_settled_for_good() {
    let town = Town::new();
    town.take(0, &[HEADER, "1,Gate,Old,Parks,Mill,Live,", "2,Door,Old,Parks,Dock,Live,"], &MATCHES);
    for id in ["1", "2"] {
        town.edit(id, |draft| {
            draft["description"] = en("Edited");
            draft["personal_data"] = "none".into();
        });
    }
    // No flag is needed, although a column is new.
    let second = [
        &format!("{HEADER},Cost"),
        "1,Gate,New,Roads,Mill,Live,,5",
        "2,Door,New,Parks,Dock,Live,,6",
    ];
    town.take(0, &second, &[]).says(&[
        "known source `s.csv`",
        "the register has `Edited`, which stays, and the row has `New`",
    ]);
    assert_eq!(town.each(OFFICE), ["1 Roads", "2 Parks"]);
    assert_eq!(
        (town.each(TEXT), town.each("/personal_data")),
        (vec!["1 Edited".into(), "2 Edited".into()], vec!["1 none".into(), "2 none".into()])
    );

    town.take(0, &second, &[]).says(&["2 unchanged"]);
    let questions = town.questions();
    assert_eq!((questions.len(), &questions[0]["conflict"]["theirs"]), (2, &json!("New")));
    assert_eq!(town.read("/entries/1")["open_questions"], 1);
    assert_eq!(
        [town.answer(&questions[0], true).status, town.answer(&questions[1], false).status],
        [200; 2]
    );
    town.answer(&questions[0], false).refused(409, "conflict");
    town.take(0, &second, &["--force"]).says(&["2 unchanged"]);
    assert_eq!(
        (town.each(TEXT), town.questions().len()),
        (vec!["1 New".into(), "2 Edited".into()], 0)
    );

    town.take(
        0,
        &[HEADER, "1,Gate,New,Roads,Mill,Live,", "2,Door,Newer,Parks,Dock,Live,"],
        &["--force"],
    );
    assert_eq!(
        (town.each(TEXT), &town.datachain("2")["personal_data"]),
        (vec!["1 New".into(), "2 Newer".into()], &json!("none"))
    );
}

#[test]
fn an_absent_column_changes_nothing_and_an_emptied_cell_does() {
    let town = Town::new();
    town.take(0, &[HEADER, "CAM-1,Gate,Words,Parks,Mill,Live,Ask Bo"], &MATCHES);
    let (mut expected, notes) = town.drafts().remove(0);
    town.take(0, &["Nr,Name,State", "cam-1,Gate,planned"], &[])
        .says(&["1 updated", "missing now: Text, Office, Street"]);
    expected["status"] = "planned".into();
    let (draft, kept) = town.drafts().remove(0);
    assert_eq!((draft, &kept["Remark"]), (expected, &notes["Remark"]));
    town.take(0, &[HEADER, "CAM-1,Gate,,Parks,,Live,"], &[]);
    assert_eq!(
        [TEXT, STREET, OFFICE].map(|at| town.each(at).remove(0)),
        ["CAM-1 null", "CAM-1 null", "CAM-1 Parks"]
    );
}

#[test]
fn the_order_of_title_columns_makes_no_difference() {
    let (town, sheet) = (Town::new(), ["A,B,C,D", "Gate,Portail,Parks,Mill"]);
    let [english, french] = ["--column=title.en=A", "--column=title.fr=B"];
    let rest = ["--column=organization=C", "--column=place=D"];
    town.take(0, &sheet, &[&[english, french], &rest[..]].concat());
    let before = town.drafts();
    for source in [&[][..], &["--source", "another"]] {
        town.take(0, &sheet, &[&[french, english], &rest[..], source].concat())
            .says(&["0 new drafts, 0 updated"]);
        assert_eq!((town.drafts(), town.questions().len()), (before.clone(), 0));
    }
}

#[test]
fn a_row_never_takes_over_another_systems_address() {
    let town = Town::new();
    town.take(0, &[HEADER, "1,Bins,a,Waste,,Live,", "2,Routes,b,Waste,,Live,"], &MATCHES);
    let before = town.drafts();
    town.take(1, &[HEADER, "1,Routes,b,Waste,,Live,", "2,Bins,a,Waste,,Live,"], &[])
        .says(&["2 skipped"]);
    town.take(
        1,
        &["No.,System", "1,Book sorter", "3,Chat"],
        &["--column=id=No.", "--column=title.en=System", "--force"],
    )
    .says(&["`Book sorter` has the id `1`, which belongs to `Bins`", "1 new draft"]);
    assert_eq!(town.drafts()[..2], before);
    town.take(0, &[HEADER, "1,Bin sensors,a,Waste,,Live,", "R-2,Routes,c,Waste,,Live,"], &[])
        .says(&["2 updated"]);
    assert_eq!(town.each(TITLE), ["1 Bin sensors", "2 Routes", "3 Chat"]);
}

#[test]
fn an_inserted_row_a_reused_number_and_another_departments_number_are_set_aside() {
    let town = Town::new();
    let [cameras, plates] = ["Cameras,Square,Police,Mill,Live,", "Plates,Cars,Police,High,Live,"];
    town.take(0, &[HEADER, &format!("1,{cameras}"), &format!("2,{plates}")], &MATCHES);
    let before = town.drafts();
    town.take(1, &[HEADER, &format!("1,{cameras}"), "2,Gunshots,Shots,Police,Park,Live,"], &[])
        .says(&["1 skipped"]);
    town.take(
        1,
        &[HEADER, "1,Cameras,Books,Library,Book,Live,"],
        &[&MATCHES[..], &["--source=library"]].concat(),
    );
    let shifted =
        [HEADER, "1,Body cams,,Police,,Live,", &format!("2,{cameras}"), &format!("3,{plates}")];
    town.take(1, &shifted, &["--source=s.csv"]).says(&["0 new drafts", "2 skipped"]);
    assert_eq!(town.drafts(), before);
}

#[test]
fn namesakes_keep_their_addresses_or_are_set_aside() {
    let town = Town::new();
    let row = |street: &str, text: &str| format!(",Camera,{text},Police,{street},Live,");
    town.take(0, &[HEADER, &row("Mill", "a"), &row("Dock", "a"), &row("Park", "a")], &MATCHES);
    let streets = town.each(STREET);
    town.take(0, &[HEADER, &row("Park", "b"), &row("Mill", "b"), &row("Dock", "c")], &[])
        .says(&["3 updated"]);
    assert_eq!(town.each(STREET), streets);
    town.take(1, &[HEADER, &row("Park", "b"), &row("Quay", "x"), &row("Dock", "c")], &[])
        .says(&["cannot be told", "1 skipped"]);
    assert_eq!(town.each(STREET), streets);
}

#[test]
fn a_gone_row_is_offered_for_retirement_and_a_similar_new_one_may_be_its_new_name() {
    let town = Town::new();
    town.take(0, &[HEADER, ",Bin sensors,a,Waste,,Live,", ",Drone,b,Police,,Live,"], &MATCHES);
    town.edit("bin-sensors", |draft| draft["personal_data"] = "none".into());
    let second = [HEADER, ",Smart bin sensors,c,Waste,,Live,"];
    town.take(0, &second, &[])
        .says(&["`drone` (`Drone`) has no row", "whether it is now `smart-bin-sensors`"]);
    town.edit("smart-bin-sensors", |draft| draft["places"] = json!([{"name": en("Mill")}]));
    let questions = town.questions();
    assert_eq!(
        questions.iter().map(|question| &question["kind"]).collect::<Vec<_>>(),
        ["gone", "renamed"]
    );
    assert_eq!(
        [town.answer(&questions[0], false).status, town.answer(&questions[1], true).status],
        [200; 2]
    );
    assert_eq!(town.each(TITLE), ["bin-sensors Smart bin sensors", "drone Drone"]);
    assert_eq!(
        (town.each(STREET).remove(0), &town.datachain("bin-sensors")["personal_data"]),
        ("bin-sensors Mill".into(), &json!("none"))
    );
    assert!(!town.take(0, &second, &[]).says(&["1 unchanged"]).said.contains("gone:"));
    assert_eq!(town.questions().len(), 0);
}

#[test]
fn what_was_deleted_or_erased_stays_away_until_its_row_changes() {
    let town = Town::new();
    town.take(0, &[HEADER, ",Heading,,,,,", "7,Quokka,Wombat,Parks,,Live,Numbat"], &MATCHES);
    town.ok(
        "DELETE",
        "/drafts/heading",
        town.read("/drafts/heading")["etag"].as_str().unwrap(),
        &Value::Null,
    );
    town.site.register(0, &["erase", "7", "--force"]);
    let stored = String::from_utf8_lossy(&town.site.read(REGISTER)).to_lowercase();
    assert!(["quokka", "wombat", "numbat"].iter().all(|word| !stored.contains(word)));
    town.take(0, &[HEADER, ",Heading,,,,,", "7,Quokka,Wombat,Parks,,Live,Other"], &["--force"])
        .says(&["left out: s.csv: row 2, 3"]);
    assert_eq!(town.drafts(), []);
    town.take(0, &[HEADER, ",Heading,,,,,", "7,Quokka,Harmless,Parks,,Live,"], &[])
        .says(&["1 new draft"]);
}

#[test]
fn one_changed_column_of_our_own_export_changes_only_that() {
    let town = Town::new();
    let mut gate = disclosure("gate", "Gate");
    gate["description"] = en("One\r\n=two ");
    gate["elements"][1]["variables"][0]["value"]
        .as_array_mut()
        .unwrap()
        .push(json!({"locale": "fr", "value": "Bibliothèque"}));
    gate["elements"][1]["actions"][0]["label"] = en("Write to us");
    gate["places"] =
        json!([{"name": "Dock", "latitude": -33.0, "longitude": 18.4}, {"name": "Mill"}]);
    town.publish(&gate);
    let export = town.server.get("/api/register/export.csv").body;
    town.take(0, &[&export], &["--force"]).says(&["1 unchanged"]);
    assert_eq!(town.drafts(), []);

    // The export is older than this revision, which must not be undone.
    let etag = town.edit("gate", |draft| draft["title"] = en("North gate"));
    town.ok("POST", "/drafts/gate/publish", &etag, &Value::Null);
    let edited = export
        .replace("Library Service", "Libraries")
        .replace("desk@", "help@")
        .replace("in_use", "planned");
    town.take(0, &[&edited], &[]).says(&["1 updated"]);
    let differences = town.read("/entries/gate")["differences"].take();
    let after: Vec<_> =
        differences.as_array().unwrap().iter().map(|difference| &difference["after"]).collect();
    assert_eq!(
        (after, town.questions().len()),
        (vec![&json!("Libraries"), &json!("help@town.example"), &json!("Planned")], 0)
    );

    // A colleague has changed another column, in her own copy of the same export.
    town.take(0, &[&export.replace("Mill", "Mill Street")], &[]);
    let draft = town.datachain("gate");
    assert_eq!(
        (&draft["status"], &draft["places"][1]["name"]),
        (&json!("planned"), &en("Mill Street"))
    );
}

#[test]
fn publishing_an_import_leaves_the_unread_work_of_the_staff_alone() {
    let town = Town::new();
    let sheet = |text: &str| {
        let row = |id| format!("{id},{id},{text},Parks,a@town.example,none,wayfinding");
        [
            "id,title.en,description.en,organization,contact,personal_data,purpose".into(),
            row("a"),
            row("b"),
        ]
        .join("\n")
    };
    town.take(0, &[&sheet("One")], &["--publish", "--version", STABLE_SAMPLE])
        .says(&["2 published"]);
    town.edit("b", |draft| draft["title"] = en("Unread"));
    for _ in 0..2 {
        town.take(0, &[&sheet("Two")], &["--publish"]);
        assert_eq!(
            (town.each(TITLE), town.each(TEXT)),
            (vec!["b Unread".into()], vec!["b Two".into()])
        );
    }
    assert_eq!(town.datachain("a")["description"], en("Two"));
}

/// The released program imported `FIRST` with `MATCHES`. Then the staff changed the description and
/// `personal_data` of the last two, and the title of the last.
#[test]
fn rows_of_the_first_format_are_merged_or_asked_about_once() {
    const FIRST: [&str; 4] = [
        HEADER,
        ",Plain,Old,Parks,Mill,Live,Ask Bo",
        "2,Edited,Old,Parks,Dock,Live,",
        ",Retitled,Old,Parks,Quay,Live,",
    ];
    let site = Site::with_sample();
    let packed = std::fs::File::open(in_project("tests/formats/register-1-sheet.db.gz")).unwrap();
    std::io::copy(
        &mut flate2::read::GzDecoder::new(packed),
        &mut std::fs::File::create(site.path(REGISTER)).unwrap(),
    )
    .unwrap();
    let before = site.read(REGISTER);
    for command in [
        &["verify"][..],
        &["backup", "copy.db"],
        &["export", "--out", "out"],
        &["render", "--out", "site"],
    ] {
        site.register(0, command);
    }
    assert!(site.read(REGISTER) == before && site.all_text_in("out").contains("Ask Bo"));
    site.register(0, &["restore", "copy.db", "--force"]);

    let key = site.add_key("newcomer", "publisher");
    let town = Town { server: site.serve(&["--register", REGISTER]), site, key };
    town.take(0, &FIRST, &[&MATCHES[..], &["--dry-run"]].concat()).says(&["3 unchanged"]);
    let second =
        [HEADER, ",Plain,New,Parks,Mill,Live,Ask Bo", "2,Edited,Old,Roads,Dock,Live,", FIRST[3]];
    town.take(0, &second, &MATCHES).says(&["0 new drafts, 1 updated"]);
    assert_eq!(town.each(TEXT), ["2 By hand", "plain New", "retitled By hand"]);
    town.take(0, &second, &[]).says(&["3 unchanged"]);
    let questions = town.questions();
    assert_eq!(
        questions.iter().map(|question| &question["conflict"]["theirs"]).collect::<Vec<_>>(),
        ["Old", "Roads"]
    );
    assert_eq!(
        [town.answer(&questions[0], false).status, town.answer(&questions[1], true).status],
        [200; 2]
    );
    town.take(0, &second, &[]).says(&["3 unchanged"]);
    assert_eq!((town.questions().len(), town.each(OFFICE).remove(0)), (0, "2 Roads".into()));
    assert_eq!(town.datachain("2")["personal_data"], "none");
    town.site.register(0, &["verify"]);
}
