//! Builds an edition on a base. The result passes the checks of any release, and depends on
//! nothing but the two, so every machine builds the same one.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use anyhow::Result;
use schemars::JsonSchema;
use serde_json::{Value, json};

use super::files::{CATEGORIES, ELEMENTS, Edition, SYMBOLS};
use super::texts::{LABELS_KEY, Text, each_in_record, each_in_release, each_in_type};
use super::translation::tally::Tally;
use super::translator::Translator;
use crate::formats::json_check::Path;
use crate::formats::{Problem, Syntax, parse, parse_with_doubts};
use crate::model::{Category, Element, Locale, Manifest, VersionId, spelt_as_usual};
use crate::paging::record;
use crate::release::parts::{
    Origin, Place, Record, RecordReader, ReleaseFiles, Severity, Symbols, Unreadable, Visit, read,
};
use crate::release::{CheckedRelease, Content, EDITION_FILE, Report, as_authored};

#[derive(Clone, Copy)]
pub struct Base<'a> {
    pub id: &'a VersionId,
    pub digest: &'a str,
    pub content: &'a dyn Content,
}

pub struct Build {
    pub id: String,
    /// There only when the report has no error.
    pub release: Option<CheckedRelease>,
    pub report: Report,
    pub translations: BTreeMap<String, Tally>,
}

pub fn build(edition: &Edition, base: Base<'_>) -> Result<Build> {
    let mut report = Report::default();
    let assembly = Assembly::prepare(edition, base, &mut report)?;
    let release = read(&assembly, &mut report);
    if let Some(failure) = assembly.failure.into_inner() {
        return Err(failure);
    }
    let translations = assembly.translator.into_inner().finish(&assembly.id, &mut report);
    Ok(Build { id: assembly.id, release, report, translations })
}

struct Assembly<'a> {
    edition: &'a Edition,
    base: Base<'a>,
    id: String,
    source: String,
    locales: Vec<String>,
    /// The base's ids, as `elements.ID` and `categories.ID`.
    taken: HashSet<String>,
    own_category_ids: Vec<String>,
    base_symbols: BTreeMap<String, String>,
    translator: RefCell<Translator>,
    /// Why the base could not be read.
    failure: RefCell<Option<anyhow::Error>>,
}

impl<'a> Assembly<'a> {
    /// Looks over both sides once, as the manifest must come first.
    fn prepare(edition: &'a Edition, base: Base<'a>, report: &mut Report) -> Result<Self> {
        let head = base.content.head();
        let mut locales: Vec<_> = head.locales().iter().map(|locale| locale.0.clone()).collect();
        let mut translator = Translator::read(edition, head.fallback_locale(), &locales, report);
        let mut taken: HashSet<_> =
            head.categories.iter().map(|it| format!("{CATEGORIES}.{}", it.id.0)).collect();
        base.content.each_element(&mut |element| {
            taken.insert(format!("{ELEMENTS}.{}", record::id_of(element)));
            Ok(())
        })?;

        let mut added: BTreeSet<_> = translator.locales().map(String::from).collect();
        let (mut sources, mut own_categories) = (HashMap::new(), Vec::new());
        let mut note = |key: &str, text: Text<'_>| {
            // The program's own labels are in many languages that the edition is not.
            let locales = text.locales().filter(|_| !key.starts_with(LABELS_KEY));
            added.extend(locales.filter(|it| (Locale::FORM.accepts)(it)).map(spelt_as_usual));
            sources.extend(translator.source_of(&text).map(|source| (key.to_owned(), source)));
        };
        each_in_release(base.content, &mut note)?;
        for part in [CATEGORIES, ELEMENTS] {
            // Their faults are reported when they are read in earnest.
            for mut record in
                edition.files_in(part).filter_map(|it| parse(it.text, Syntax::Yaml).ok())
            {
                let Some(id) = record["id"].as_str().map(String::from) else { continue };
                if !taken.contains(&format!("{part}.{id}")) {
                    each_in_record(part, &mut record, &mut note);
                    own_categories
                        .extend((part == CATEGORIES).then(|| (record["order"].as_i64(), id)));
                }
            }
        }
        translator.prepare(&sources);
        added.retain(|new| !locales.iter().any(|known| known.eq_ignore_ascii_case(new)));
        locales.extend(added);
        own_categories.sort_by_key(|(order, _)| *order);

        let mut base_symbols = BTreeMap::new();
        base.content.each_symbol(&mut |id, svg| {
            base_symbols.insert(id.into(), svg.into());
            Ok(())
        })?;
        Ok(Self {
            edition,
            base,
            id: format!("{}@{}-beta", edition.name, base.id.date()),
            source: format!("the edition {}, built on {}", edition.source, base.id),
            locales,
            taken,
            own_category_ids: own_categories.into_iter().map(|(_, id)| id).collect(),
            base_symbols,
            translator: translator.into(),
            failure: None.into(),
        })
    }

    fn translated(&self, part: &str, mut record: Record) -> Record {
        each_in_record(part, &mut record.json, &mut |key, text| {
            self.translator.borrow_mut().translate(key, text)
        });
        record
    }

    /// Visits the edition's own records. `adapt` fits each to the build.
    fn own<T: JsonSchema + 'static>(
        &self,
        part: &str,
        adapt: impl Fn(&mut Value),
        reader: &mut RecordReader<'_>,
        visit: Visit<'_>,
    ) -> Unreadable {
        let mut missed = Unreadable::default();
        for file in self.edition.files_in(part) {
            let parsed = parse_with_doubts(file.text, Syntax::Yaml)
                .map_err(|problem| reader.report.of_file(Severity::Error, &file.label, problem));
            let Ok((mut json, doubts)) = parsed else {
                missed.ids.insert(file.stem().into());
                continue;
            };
            reader.report.of_doubts(&file.label, doubts);
            if let Some(id) =
                json["id"].as_str().filter(|id| self.taken.contains(&format!("{part}.{id}")))
            {
                let message = format!("{} has `{id}` too, and that one is served.", self.base.id);
                let hint = "Remove this file, or give it another id if it means something else.";
                reader.report.warning(&file.origin(), &Path::of("id"), message, hint);
                continue;
            }
            if json.is_object() {
                adapt(&mut json);
            }
            let record = reader.value::<T>(file.origin(), json);
            visit(reader.report, self.translated(part, record));
        }
        missed
    }

    /// The base keeps its pictures and the edition its own, so a symbol that both have is renamed.
    fn id_of_own_symbol(&self, id: &str, svg: &str) -> Option<String> {
        match self.base_symbols.get(id) {
            None => Some(id.into()),
            Some(theirs) => (theirs != svg).then(|| format!("{}--{id}", self.edition.name)),
        }
    }
}

/// The base has passed its own checks, and its warnings are not the edition's.
fn of_base(json: Value) -> Record {
    Record { origin: Origin { silenced: vec![Path::default()], ..Origin::default() }, json }
}

impl ReleaseFiles for Assembly<'_> {
    fn label(&self) -> &str {
        &self.edition.label
    }

    fn source(&self) -> &str {
        &self.source
    }

    fn is_built(&self) -> bool {
        false
    }

    fn manifest(&self, reader: &mut RecordReader<'_>) -> Record {
        let (base, manifest) = (self.base, &self.base.content.head().manifest);
        let own_notes =
            self.edition.settings(&mut Report::default()).map(|it| it.notes).unwrap_or_default();
        let origin = format!(
            "The edition {}, built on {} with the digest {}.",
            self.edition.name, base.id, base.digest
        );
        let notes: Vec<_> = [&origin, &own_notes, &manifest.notes]
            .map(|it| it.trim())
            .into_iter()
            .filter(|it| !it.is_empty())
            .collect();
        let json = json!({
            "version": self.id,
            "status": "beta",
            "created_at": manifest.created_at,
            "notes": notes.join("\n"),
            "locales": self.locales,
        });
        let place =
            Place { file: self.edition.label_of(EDITION_FILE), line: None, field: String::new() };
        reader.value::<Manifest>(
            Origin { parts: vec![(Path::default(), place)], ..Origin::default() },
            json,
        )
    }

    fn datachain_type(&self, _: &mut RecordReader<'_>) -> Record {
        let head = self.base.content.head();
        let mut json = head.datachain_type_json.clone();
        let categories =
            head.datachain_type.categories.iter().map(|id| &id.0).chain(&self.own_category_ids);
        json["categories"] = categories.cloned().collect();
        (json["id"], json["locales"]) = (json!(self.edition.name), json!(self.locales));
        each_in_type(&mut json, &mut |key, text| self.translator.borrow_mut().translate(key, text));
        of_base(json)
    }

    fn categories(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable {
        let head = self.base.content.head();
        for mut json in head.categories_json.clone() {
            json["datachain_type"] = json!(self.edition.name);
            visit(reader.report, self.translated(CATEGORIES, of_base(json)));
        }
        let adapt = |json: &mut Value| {
            if json["datachain_type"]
                .as_str()
                .is_none_or(|its| its == self.edition.extends || its == &*head.datachain_type.id)
            {
                json["datachain_type"] = json!(self.edition.name);
            }
        };
        self.own::<Category>(CATEGORIES, adapt, reader, visit)
    }

    fn symbols(&self, report: &mut Report) -> Symbols {
        let mut symbols = Symbols::new();
        self.base_symbols.iter().for_each(|(id, svg)| symbols.add_checked(id.clone(), svg));
        for file in self.edition.files_in(SYMBOLS) {
            let Some(id) = self.id_of_own_symbol(file.stem(), file.text) else { continue };
            if id != file.stem() {
                let message = format!(
                    "{} has a symbol of this name, so this one is served as `{id}`.",
                    self.base.id
                );
                report.of_file(
                    Severity::Warning,
                    &file.label,
                    Problem::new(message, "Rename it, or remove it to use theirs."),
                );
            }
            symbols.add(id, file.text, &file.label, report);
        }
        symbols
    }

    fn elements(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable {
        let head = self.base.content.head();
        let read = self.base.content.each_element(&mut |element| {
            let json = as_authored(serde_json::from_slice(element)?, head);
            visit(reader.report, self.translated(ELEMENTS, of_base(json)));
            Ok(())
        });
        self.failure.replace(read.err());
        let own_symbols: HashMap<_, _> = (self.edition.files_in(SYMBOLS))
            .filter_map(|it| {
                Some((it.stem().to_owned(), self.id_of_own_symbol(it.stem(), it.text)?))
            })
            .collect();
        let adapt = |json: &mut Value| {
            if let Some(id) = json["symbol_id"].as_str().and_then(|id| own_symbols.get(id)) {
                json["symbol_id"] = json!(id);
            }
        };
        self.own::<Element>(ELEMENTS, adapt, reader, visit)
    }
}
