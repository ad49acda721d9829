//! What a person expects of search.

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};

use crate::support::*;

struct Catalog {
    server: Server,
    locale: &'static str,
    _site: Site,
}

/// Each entry is `title` or `title: description`.
fn catalog(locale: &'static str, entries: &[&str]) -> Catalog {
    let elements = entries.iter().enumerate().map(|(n, entry)| {
        let (title, description) = entry.split_once(": ").unwrap_or((entry, "…"));
        let mut element = element(&format!("e{n}"), title, description);
        (element["title"][0]["locale"], element["description"][0]["locale"]) =
            (locale.into(), locale.into());
        element
    });
    let locales = if locale == "en" { vec!["en"] } else { vec!["en", locale] };
    let site = Site::with(&Fixture::new("t@2026-01-01", elements.collect()).in_locales(&locales));
    Catalog { server: site.serve(&["--cache-mb", "0"]), locale, _site: site }
}

impl Catalog {
    fn page(&self, query: &str) -> Value {
        self.server.json(&format!(
            "/api/v2/schemas/t@latest/elements?highlight=true&locale={}&query={}",
            self.locale,
            escape(query)
        ))
    }

    /// The whole result, as places in the list of entries.
    #[track_caller]
    fn finds(&self, query: &str, expected: &[usize]) -> &Self {
        assert_eq!(
            ids(&self.page(query)),
            expected.iter().map(|n| format!("e{n}")).collect::<Vec<_>>(),
            "{query}"
        );
        self
    }
}

#[test]
fn case_accents_ligatures_and_forms_do_not_matter() {
    catalog(
        "fr",
        &[
            "Écologie",
            "cœur",
            "Straße",
            "Tromsø",
            "Łódź",
            "ﬁchier",
            "İzmir",
            "ΟΔΌΣ",
            "ёлка",
            "مَدْرَسَة",
            "ＷＩＦＩ",
        ],
    )
    .finds("ecologie", &[0])
    .finds("E\u{301}COLOGIE", &[0])
    .finds("coeur", &[1])
    .finds("strasse", &[2])
    .finds("tromso", &[3])
    .finds("lodz", &[4])
    .finds("fichier", &[5])
    .finds("izmir", &[6])
    .finds("οδος", &[7])
    .finds("елка", &[8])
    .finds("مدرسة", &[9])
    .finds("wifi", &[10]);
}

#[test]
fn marks_that_are_letters_matter() {
    catalog("hi", &["दाल", "दिल", "ขาว", "ข้าว", "мои", "мой", "かき", "かぎ"])
        .finds("दिल", &[1])
        .finds("ข้าว", &[3])
        .finds("мой", &[5])
        .finds("かぎ", &[7]);
}

#[test]
fn results_come_while_typing() {
    catalog("en", &["Biology", "Biometric gate", "Right to be forgotten", "Right to be informed"])
        .finds("biome", &[1])
        .finds("bio", &[0, 1])
        .finds("right to be i", &[3, 2]);
}

#[test]
fn inflections_follow_the_locales_stemmer() {
    catalog("en", &["Anomaly", "Animal"]).finds("anomalies", &[0]);
    catalog("fr", &["Téléchargement", "Cheval"])
        .finds("télécharger", &[0])
        .finds("telecharger", &[0])
        .finds("chevaux", &[1]);
    catalog("de-AT", &["Haus"]).finds("Häusern", &[0]);
    catalog("ru", &["Камера"]).finds("камерами", &[0]);
    catalog("nb", &["Bil"]).finds("bilene", &[0]);
}

#[test]
fn elision_works_with_either_apostrophe() {
    catalog("fr", &["l'harmonie", "l’harmonie", "l'eau"])
        .finds("harmonie", &[0, 1])
        .finds("l’harmonie", &[0, 1]);
    catalog("en", &["Driver's licence", "Rider's pass"]).finds("driver’s", &[0]);
}

#[test]
fn typos_are_forgiven_by_length_and_never_in_numbers() {
    catalog(
        "en",
        &["Informed", "Card", "Recognition", "XYZ-223", "XYZ-123", "Room 123456", "Health"],
    )
    .finds("infromed", &[0])
    .finds("unfromed", &[])
    .finds("helth", &[6])
    .finds("cord", &[])
    .finds("rceogniton", &[2])
    .finds("XYZ-123", &[4, 3, 5])
    .finds("123457", &[]);
}

#[test]
fn exact_comes_before_stem_prefix_and_typo_however_rare() {
    let entries = [
        "Batter mix",
        "Butterfly net",
        "Buttered toast",
        "Butter dish",
        "Butter knife",
        "Tray: for butter and jam",
    ];
    catalog("en", &entries).finds("butter", &[3, 4, 5, 2, 1, 0]);
}

#[test]
fn the_very_title_comes_first() {
    catalog("en", &["Health Screening: Health, health and health.", "Health: A state."])
        .finds("health", &[1, 0]);
}

#[test]
fn the_title_outweighs_the_description_and_ties_keep_natural_order() {
    catalog("en", &["Tall pole: Red lamp", "Red lamp: Tall pole", "Big lamp: Tall pole"])
        .finds("lamp", &[1, 2, 0]);
}

#[test]
fn more_words_beat_fewer_and_fillers_match_only_when_alone() {
    catalog(
        "en",
        &[
            "How it is: How is it that it is how it is?",
            "Data",
            "Retention: Data stored for a long time.",
            "Stored data",
        ],
    )
    .finds("how long is data stored", &[2, 3, 1])
    .finds("how is it", &[0]);
    catalog("en", &["Kept in the U.S.", "Kept here"]).finds("kept US", &[0, 1]).finds("US", &[0]);
}

#[test]
fn words_may_be_split_or_joined() {
    catalog("en", &["Health of care homes", "Healthcare", "Wi-Fi", "Day care"])
        .finds("health care", &[1, 0, 3])
        .finds("wifi", &[2])
        .finds("daycare", &[3]);
}

#[test]
fn words_are_found_inside_scripts_without_spaces() {
    catalog(
        "km",
        &[
            "大雨警报",
            "監視カメラの映像",
            "กล้องวงจรปิดในสวน",
            "ការរក្សាទុកទិន្នន័យក្នុងតំបន់",
            "メラニン",
            "隐私",
        ],
    )
    .finds("雨", &[0])
    .finds("报", &[0])
    .finds("カメラ", &[1])
    .finds("วงจร", &[2])
    .finds("ទិន្នន័យ", &[3])
    .finds("隐私保护", &[5])
    .finds("雪", &[]);
}

#[test]
fn link_targets_and_placeholders_are_not_searched() {
    catalog("en", &["Kept {{duration}}: See [the law](https://en.wikipedia.org/wiki/Law_(general)_notes) first."])
        .finds("wikipedia", &[])
        .finds("notes", &[])
        .finds("duration", &[])
        .finds("law first", &[0]);
}

#[test]
fn a_query_is_never_syntax() {
    let catalog = catalog("en", &["Park", "Rock AND roll", "Title"]);
    for query in ["park.", "\"park", "park*", "-park", "park\0", "(park", "^park", "{park}"] {
        catalog.finds(query, &[0]);
    }
    catalog
        .finds("AND", &[1])
        .finds("title:", &[2])
        .finds("\"", &[])
        .finds("*", &[])
        .finds("\0", &[]);
}

#[test]
fn highlights_are_code_point_ranges() {
    let catalog =
        catalog("fr", &["😀 E\u{301}cole et caméras: Une [caméra](https://a.org/camera) 大雨警报"]);
    let spans = |query| catalog.page(query)["meta"]["highlights"]["e0"].clone();
    assert_eq!(
        spans("ecole et camera"),
        json!({"title": [[2, 8], [12, 19]], "description": [[5, 11]]})
    );
    assert_eq!(spans("雨"), json!({"title": [], "description": [[36, 37]]}));
}

#[test]
fn the_locale_falls_back_and_is_reported() {
    let site = Site::with_sample();
    let server = site.serve(&[]);
    for (asked, used) in [("fr-CA", "fr"), ("ES", "es"), ("zz", "en"), ("", "en")] {
        assert_eq!(
            server.json(&format!("/api/v2/schemas/demo@latest/elements?query=a&locale={asked}"))["meta"]
                ["locale"],
            used
        );
    }
    site.ok(&["search", "floutage", "--locale", "fr"]).says(&[
        "face_blurring",
        "Floutage des visages",
        BETA_SAMPLE,
    ]);
    assert_eq!(
        ids(&site.ok(&["search", "hottest", "--version", "demo@stable", "--json"]).json()),
        [""; 0]
    );
}

#[test]
fn any_string_is_answered_alike_in_composed_and_decomposed_form() {
    let ranges = [
        0..0x80,
        0xc0..0x250,
        0x300..0x530,
        0x590..0x700,
        0x900..0x1200,
        0x1780..0x1800,
        0x1e00..0x2300,
        0x3040..0x3100,
        0xac00..0xac40,
        0xf900..0x10000,
        0..0x11_0000,
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    let mut string = move || -> String {
        let range = ranges[rng.usize(..ranges.len())].clone();
        (0..rng.usize(1..12))
            .filter_map(|_| {
                char::from_u32(if rng.u8(..8) == 0 {
                    rng.u32(0x2f0..0x370)
                } else {
                    rng.u32(range.clone())
                })
            })
            .collect()
    };
    let (nfc, nfd) =
        (ComposingNormalizerBorrowed::new_nfc(), DecomposingNormalizerBorrowed::new_nfd());
    let titles: Vec<_> = (0..150).map(|_| format!("{}.", string().replace(": ", ""))).collect();
    let [composed, decomposed] = [0, 1].map(|form| {
        let titles: Vec<_> = titles
            .iter()
            .map(|title| [nfc.normalize(title), nfd.normalize(title)][form].to_string())
            .collect();
        catalog("fr", &titles.iter().map(String::as_str).collect::<Vec<_>>())
    });
    let mut found = 0;
    for query in titles.iter().cloned().chain((0..250).map(|_| string())) {
        let result = ids(&composed.page(&nfc.normalize(&query)));
        assert_eq!(ids(&composed.page(&nfd.normalize(&query))), result, "{query:?}");
        assert_eq!(ids(&decomposed.page(&query)), result, "{query:?}");
        found += usize::from(!result.is_empty());
    }
    assert!(found > 100, "{found}");
}

#[test]
fn a_meant_title_stands_between_the_word_in_a_title_and_a_passing_mention() {
    let entries =
        ["Mast: Not for a drone.", "Dronedock", "Unmanned Aircraft System", "Drone port", "Tree"];
    let catalog = catalog("en", &entries);
    catalog.finds("drone", &[3, 2, 0, 1]).finds("a drone that is", &[3, 2, 0, 1]);
    let meta = &catalog.page("quadcopters")["meta"];
    assert!(meta["also_read_as"][0].as_str().unwrap().starts_with("unmanned aircraft"), "{meta}");
    assert_eq!(meta["highlights"]["e2"]["title"][0][0], 0);
    assert_eq!(catalog.page("tree")["meta"].get("also_read_as"), None);
}

#[test]
fn everyday_words_work_in_six_languages_and_their_regions() {
    for (locale, title, query) in [
        ("en", "Waste Management", "who empties the bins"),
        ("fr-CA", "Gestion des déchets", "les poubelles"),
        ("es-419", "Gestión de residuos", "basura"),
        ("pt-BR", "Gestão de resíduos", "lixo"),
        ("nl-BE", "Afvalbeheer", "wie leegt de kliko"),
        ("de-AT", "Abfallwirtschaft", "Mülltonnen"),
    ] {
        catalog(locale, &["Zzz", title]).finds(query, &[1]);
    }
}

#[test]
fn the_telling_word_outweighs_words_that_fit_every_system() {
    catalog("en", &["Right to know of AI use: Of any AI system or tool.", "Dining", "Tree"])
        .finds("AI tool for using the canteen", &[1, 0])
        .finds("AI tool", &[0]);
    catalog("nl", &["Slim systeem: Een algoritme.", "Logistiek"])
        .finds("slim algoritme voor pakketten", &[1, 0]);
}

#[test]
fn a_meant_title_outweighs_two_passing_mentions() {
    catalog("en", &["Kiosk: In the old harbour.", "Healthcare"])
        .finds("old harbour clinic", &[1, 0]);
}

#[test]
fn a_name_written_as_one_word_is_read_in_its_parts() {
    catalog("en", &["Camera", "Noise meter", "Wi-Fi", "YouTube", "Tube"])
        .finds("HarbourCamera", &[0])
        .finds("XYDecibelMap", &[1])
        .finds("WiFi", &[2])
        .finds("YouTube", &[3])
        .finds("QzxWvk", &[]);
}

#[test]
fn the_parts_of_a_compound_have_meanings() {
    for (locale, title, query) in [
        ("nl", "Afvalbeheer", "klikoregistratiepas"),
        ("nl", "Mobiliteit", "rotondetje"),
        ("de", "Gesundheitsversorgung", "Kinderarztpraxis"),
        ("de", "Signal- oder Lichtwechsel", "Baustellenampel"),
        ("en", "Logistics", "megawarehouse"),
    ] {
        catalog(locale, &["Zzz", title]).finds(query, &[1]);
    }
}

#[test]
fn a_shared_stem_brings_in_no_other_sense() {
    catalog("en", &["Mobile Notification", "Mobility"]).finds("toll", &[1]);
    catalog("fr", &["Notification mobile", "Mobilité"]).finds("tramway", &[1]);
    catalog("en", &["Public Benefits", "Media"]).finds("publications", &[1, 0]);
    catalog("en", &["Learning", "Classification"]).finds("machine learning", &[1, 0]);
}

#[test]
fn untranslated_text_is_found_by_the_fallback_languages_stems_and_meanings() {
    let elements =
        vec![element("a", "Unmanned Aircraft System", "Anomaly"), element("b", "Tree", "…")];
    let site = Site::with(&Fixture::new("t@2026-01-01", elements).in_locales(&["en", "km", "fr"]));
    for (locale, query) in [("km", "quadcopter"), ("km", "anomalies"), ("fr", "quadcopter")] {
        assert_eq!(ids(&site.ok(&["search", query, "--locale", locale, "--json"]).json()), ["a"]);
    }
}

#[test]
fn an_id_finds_its_element_after_the_very_title() {
    catalog("en", &["Kiosk: Like e1.", "Lamp", "E1"]).finds("e1", &[2, 1, 0]).finds("E0", &[0]);
}

#[test]
fn a_typed_accent_decides_between_twins() {
    catalog("fr", &["Tache", "Tâche"]).finds("tâche", &[1, 0]).finds("tache", &[0, 1]);
    catalog("vi", &["Mật", "Mắt", "Mat"]).finds("mắt", &[1, 2, 0]).finds("mat", &[2, 0, 1]);
}

#[test]
fn compounds_and_attached_words_hide_nothing() {
    for (locale, title, query) in [
        ("de", "Überwachungskamerasystem", "Kameras"),
        ("de", "Kamera", "Verkehrskamera"),
        ("sv", "Ansiktsigenkänning", "igenkänning"),
        ("hu", "Térfigyelőkamera", "kamera"),
        ("ar", "وبالكاميرا", "كاميرا"),
        ("ar", "الكاميرا", "كامي"),
        ("fa", "دوربین‌ها", "دوربین"),
        ("he", "והמצלמה", "מצלמה"),
        ("he", "מצלמה", "במצלמה"),
        ("he", "דו״ח", "דוח"),
        ("he", "דו״ח", "דו\"ח"),
        ("am", "የካሜራ", "ካሜራ"),
        ("bg", "камера", "камерата"),
        ("ko", "개인정보보호", "정보를"),
        ("ko", "카메라", "캄"),
        ("ja", "カメラ", "かめら"),
        ("hi", "कक्ष ३०", "30"),
        ("en", "G.P.S.", "gps"),
    ] {
        catalog(locale, &["Zzz", title]).finds(query, &[1]);
    }
}

#[test]
fn every_surface_takes_the_closest_locale() {
    let fixture =
        Fixture::numbered("t@2026-01-01", 1, "x").in_locales(&["fr", "en-GB", "pt-BR", "he"]);
    let site = Site::new();
    fixture.write(&site, "r");
    for file in ["r/datachain-type.json", "r/categories.json", "r/elements.json"] {
        site.write(file, site.read_text(file).replace(r#""en""#, r#""en-GB""#));
    }
    site.ok(&["import", "r"]);
    let server = site.serve(&[]);
    let get = |rest: &str| server.json(&format!("/api/v2/schemas/t@latest/{rest}"));
    for (wanted, used) in [("pt", "pt-BR"), ("pt_PT", "pt-BR"), ("en", "en-GB"), ("de", "en-GB")] {
        assert_eq!(get(&format!("elements?query=x&locale={wanted}"))["meta"]["locale"], used);
    }
    let chosen = json!({"ok": true, "locale": "he", "direction": "rtl", "fallback": "en-GB"});
    assert_eq!(get("locale?prefer=de,iw,fr"), chosen);
    let no_match =
        ["de", "de,en-US"].map(|tags| get(&format!("locale?prefer={tags}"))["no_match"].take());
    assert_eq!(no_match, [json!(true), Value::Null]);
}

#[test]
fn a_word_that_was_searched_before_ranks_as_a_new_one_does() {
    let site = Site::with_sample();
    let servers = ["0", "64"].map(|megabytes| site.serve(&["--cache-mb", megabytes]));
    let words = ["thermal", "camera", "cam", "caméra", "drone", "the", "data", "wi", "fi", "cctv"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let query: Vec<_> = (0..rng.usize(1..4)).map(|_| words[rng.usize(..words.len())]).collect();
        let (version, locale) =
            (["latest", "stable"][rng.usize(..2)], ["en", "fr"][rng.usize(..2)]);
        // The cursor holds a score, so that is compared too.
        let path = format!(
            "/api/v2/schemas/demo@{version}/elements?limit=2&locale={locale}&query={}",
            query.join("+").replace('é', "%C3%A9")
        );
        assert_eq!(servers[0].json(&path), servers[1].json(&path), "{path}");
    }
}
