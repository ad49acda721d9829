//! Translation files: writing, merging, and reading them as people hand them back.

use crate::support::*;

fn release(date: &str, elements: &[(&str, &str)]) -> Fixture {
    let elements = elements.iter().map(|(id, title)| element(id, title, &format!("About {id}.")));
    let mut release = Fixture::new(&format!("t@{date}"), elements.collect());
    release.categories[0]["element_variables"] = json!([{"id": "days", "label": text("Days")}]);
    release
}

fn translate(site: &Site, file: &str) -> Run {
    site.ok(&["translate", "t@latest", "--locale", "de", "--out", file])
}

/// Imports an edition with this German file, and gives the first element's German title.
fn served(site: &Site, name: &str, content: impl AsRef<[u8]>) -> Value {
    let _ = std::fs::remove_dir_all(site.path("town"));
    site.write("town/edition.yaml", "name: town\nextends: t\n");
    site.write(&format!("town/translations/{name}"), content);
    site.ok(&["import", "town"]);
    let page = site.serve(&[]).json("/api/v2/schemas/town@latest/elements?locales=de");
    page["elements"][0]["title"][0]["value"].clone()
}

#[test]
fn translations_of_the_same_words_in_any_release_are_reused() {
    let mut old = release("2025-01-01", &[("lens", "Video  camera")]).in_locales(&["en", "de"]);
    old.elements[0]["title"]
        .as_array_mut()
        .unwrap()
        .push(json!({"locale": "de", "value": "=Kamera"}));
    let site = Site::with(&old);
    site.import(&release("2026-01-01", &[("cam", "Video\ncamera")]));
    translate(&site, "de.csv").says(&["1 done, 0 outdated, 7 missing"]);
    let file = site.read_text("de.csv");
    assert!(
        file.starts_with('\u{feff}')
            && file.contains("\"'=Kamera\"")
            && file.matches("Days").count() == 1,
        "{file}"
    );
    assert_eq!(served(&site, "de.csv", file), "=Kamera");
}

#[test]
fn a_merge_loses_no_work_and_serves_nothing_outdated() {
    let csv = "Our list\nKey;Who;Source;Translation\nelements.a.title;Desk 1;Camera;Kamera\nelements.b.title;;Gate;Tor\nelements.c.title;;Bell;Glocke\n";
    let entry = |id, source, translation| {
        format!("msgctxt \"elements.{id}.title\"\nmsgid \"{source}\"\nmsgstr \"{translation}\"\n\n")
    };
    let po = format!(
        "# Desk 1\n{}{}{}",
        entry("a", "Camera", "Kamera"),
        entry("b", "Gate", "Tor"),
        entry("c", "Bell", "Glocke")
    );
    for (name, old, marks) in [
        ("de.csv", csv, ["Our list", "\"elements.d.title\";\"Gate\";\"Tor\""]),
        ("de.po", &po, ["#, fuzzy\n#| msgid \"Camera\"", "#~ msgstr \"Glocke\""]),
    ] {
        let site = Site::with(&release("2026-01-01", &[("a", "Thermal camera"), ("d", "Gate")]));
        site.write(name, old);
        translate(&site, name).says(&["1 done, 1 outdated"]);
        let merged = site.read_text(name);
        for part in ["Desk 1", "The source was: Camera", "Its translation was: Kamera", "Glocke"]
            .iter()
            .chain(&marks)
        {
            assert!(merged.contains(part), "no {part} in {merged}");
        }
        translate(&site, name).says(&["1 done, 1 outdated"]);
        assert_eq!(site.read_text(name), merged);
        assert_eq!(served(&site, name, &merged), Value::Null);
        site.import(&release("2026-02-01", &[("c", "Bell")]));
        translate(&site, name);
        assert_eq!(served(&site, name, site.read(name)), "Glocke");
    }
}

#[test]
fn a_sheet_is_read_however_it_was_saved() {
    let site = Site::with(&release("2026-01-01", &[("a", "Camera, fixed")]));
    let tabs = "\u{feff}Übersetzung\r\n\r\nNOTE\t Translation\tKEY\tSource\r\n\t\t\t\r\n\tFür; alle\telements.a.title\tCamera, fixed\r\n";
    let sheets: [Vec<u8>; 6] = [
        "source, key, translation\n\"Camera, fixed\", elements.a.title, Für; alle".into(),
        "sep=;\nkey;source;translation\nelements.a.title;Camera, fixed;\"Für; alle\"".into(),
        "elements.a.title,\"Camera,  fixed\",Für; alle\rkey,source,translation,note\r".into(),
        tabs.into(),
        tabs.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        tabs.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    for sheet in sheets {
        assert_eq!(served(&site, "DE.CSV", sheet), "Für; alle");
    }
}

#[test]
fn a_faulty_file_is_named_with_its_row_and_never_overwritten() {
    let site = Site::with(&release("2026-01-01", &[("a", "For {{days}}")]));
    site.write("town/edition.yaml", "name: town\nextends: t\n");
    let cases: [(&str, &[u8], &str); 6] = [
        (
            "de.csv",
            b"key,source,translation\nx,\"1\n2\",\n\nelements.a.title,For {{days}},{{Tage}}",
            "de.csv:5: row 4, elements.a.title: The translation lacks {{days}}",
        ),
        ("de.csv", b"key,source,translation\nx,y,F\xfcr", "de.csv:2: The file is not UTF-8"),
        ("de.csv", b"key,source,translation\nx,y,\"z\nu,v,w\n", "de.csv:2: row 2: A quote opens"),
        ("de.csv", b"key,translation\nx,y", "no columns called"),
        ("de.po", b"msgid \"a\"\nmsgstr \"b", "de.po:2: The quotes"),
        ("german.po", b"", "not a locale"),
    ];
    for (at, (name, content, says)) in cases.into_iter().enumerate() {
        let file = format!("town/translations/{name}");
        site.write(&file, content);
        site.fails(&["import", "town"]).says(&[says]);
        if (1..5).contains(&at) {
            site.fails(&["translate", "t@latest", "--locale", "de", "--out", &file]).says(&[says]);
            assert_eq!(site.read(&file), content);
        }
        std::fs::remove_file(site.path(&file)).unwrap();
    }
    translate(&site, "de.po");
    site.fails(&["translate", "t@latest", "--locale", "fr", "--out", "de.po"])
        .says(&["is in `de`"]);
}

#[test]
fn a_damaged_translation_is_reported_with_its_row_and_not_served() {
    let site = Site::with(&release("2026-01-01", &[("a", "Counter")]));
    for damaged in ["????", "#NAME?", "ZÃ¤hler"] {
        let sheet = format!("key,source,translation\nelements.a.title,Counter,{damaged}\n");
        assert_eq!(served(&site, "de.csv", sheet), Value::Null);
        site.ok(&["import", "town"]).says(&["row 2", damaged, "0 done"]);
        translate(&site, "town/translations/de.csv").says(&["row 2", damaged, "0 done"]);
    }
    let swallowed =
        "elements.a.title,Counter,\"Zähler\nelements.a.description,About a.,Über a.\"\n";
    site.write("town/translations/de.csv", format!("key,source,translation\n{swallowed}"));
    site.fails(&["import", "town"]).says(&["row 2", "closing quote"]);
}

#[test]
fn the_header_of_a_po_gives_its_charset_and_must_agree_with_its_name() {
    let site = Site::with(&release("2026-01-01", &[("a", "Counter")]));
    let po = |language: &str| {
        let header =
            format!("Language: {language}\\nContent-Type: text/plain; charset=ISO-8859-1\\n");
        let entry = b"msgctxt \"elements.a.title\"\nmsgid \"Counter\"\nmsgstr \"Z\xe4hler\"\n";
        [format!("msgid \"\"\nmsgstr \"{header}\"\n\n").as_bytes(), entry].concat()
    };
    let file = "town/translations/de.po";
    for language in ["de", "de_DE.UTF-8", "DE@euro", ""] {
        assert_eq!(served(&site, "de.po", po(language)), "Zähler");
        translate(&site, file).says(&["1 done"]);
        assert!(site.read_text(file).contains("charset=UTF-8"));
    }
    site.write(file, po("fr"));
    site.fails(&["import", "town"]).says(&["is in `fr`"]);
    site.fails(&["translate", "t@latest", "--locale", "de", "--out", file]).says(&["is in `fr`"]);
}

#[test]
fn an_emptied_translation_does_not_come_back_from_the_editions_builds() {
    let site = Site::with(&release("2026-01-01", &[("a", "Counter")]));
    let sheet = |cell| format!("key,source,translation\nelements.a.title,Counter,{cell}\n");
    assert_eq!(served(&site, "de.csv", sheet("Theke")), "Theke");
    site.import(&release("2026-02-01", &[("a", "Counter")]));
    let file = "town/translations/de.csv";
    site.write(file, sheet(""));
    for version in ["town@latest", "t@latest"] {
        site.ok(&["translate", version, "--locale", "de", "--out", file]).says(&["0 done"]);
    }
}
