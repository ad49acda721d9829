//! Runs the import checks as the records of a release are read. It checks the manifest, references
//! between records and repeated ids itself, and calls `within_record` for each record's own rules.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::report::{Origin, Report};
use super::within_record::RecordCheck;
use crate::formats::json_check::Path;
use crate::model::{
    Category, Element, Head, Id, Status, Variable, VersionId, did_you_mean, listing, translation,
};

/// Near ids are looked for among this many, so that a huge release reports its faults quickly.
const MOST_CANDIDATES: usize = 1000;

pub struct HeadOrigins {
    pub manifest: Origin,
    pub datachain_type: Origin,
    pub categories: Vec<Origin>,
}

/// Ids that a file would probably have defined, had it been readable. References to them are
/// not reported, as one broken file would otherwise bury its own error under a hundred others.
#[derive(Clone, Default)]
pub struct Unreadable {
    pub ids: HashSet<String>,
    pub any: bool,
}

impl Unreadable {
    fn may_hold(&self, id: &str) -> bool {
        self.any || self.ids.contains(id)
    }
}

pub struct Checks<'a> {
    head: &'a Head,
    origins: &'a HeadOrigins,
    symbols: &'a BTreeMap<String, String>,
    unreadable_categories: &'a Unreadable,
    /// Each element's category and place.
    elements: HashMap<String, (Id, String)>,
    /// Elements whose own options can be checked only once all elements are known.
    with_own_options: Vec<(Origin, Element)>,
    /// For each locale, the elements with no title in it: how many, and the first.
    untitled: BTreeMap<&'a str, (usize, Id)>,
}

impl<'a> Checks<'a> {
    pub fn new(
        head: &'a Head,
        origins: &'a HeadOrigins,
        symbols: &'a BTreeMap<String, String>,
        unreadable_categories: &'a Unreadable,
    ) -> Self {
        let (elements, with_own_options, untitled) = Default::default();
        Self { head, origins, symbols, unreadable_categories, elements, with_own_options, untitled }
    }

    pub fn head(&self, report: &mut Report) {
        self.manifest(report);
        self.datachain_type(report);
        let mut places: HashMap<&str, &Origin> = HashMap::new();
        for (category, origin) in self.head.categories.iter().zip(&self.origins.categories) {
            let mut check = RecordCheck { report, origin };
            if let Some(first) = places.insert(&category.id, origin) {
                defined_twice(&mut check, "category", &category.id, &first.place());
            }
            let (own, wanted) = (&category.datachain_type, &self.head.datachain_type.id);
            if own != wanted && !wanted.is_empty() {
                let message =
                    format!("The category is of the datachain type `{own}`, not `{wanted}`.");
                check.error(&Path::of("datachain_type"), message, &format!("Write `{wanted}`."));
            }
            check.context("element_context", category.element_context.as_ref());
            check.variables("element_variables", category.element_variables.iter().enumerate());
        }
    }

    fn manifest(&self, report: &mut Report) {
        let manifest = &self.head.manifest;
        let mut check = RecordCheck { report, origin: &self.origins.manifest };
        let locales: Vec<_> = manifest.locales.iter().map(|l| l.to_ascii_lowercase()).collect();
        check.repeats("locale", locales.iter().map(|l| &**l), |at| Path::of("locales").index(at));
        if !manifest.content_hash.bytes().all(|b| b.is_ascii_graphic())
            || manifest.content_hash.len() > 200
        {
            let message = "The content hash cannot be sent as a header.".into();
            check.error(&Path::of("content_hash"), message, "Write `sha256-` and 64 hex digits.");
        }
        let Some(id) = VersionId::parse(&manifest.version) else { return };
        if id.is_beta() != (manifest.status == Status::Beta) {
            let message = format!("The status contradicts the id `{id}`.");
            let hint = "The status is `beta` when the id ends in -beta, and `stable` otherwise.";
            check.error(&Path::of("status"), message, hint);
        }
        let type_id = &self.head.datachain_type.id;
        if !type_id.is_empty() && **type_id != *id.datachain_type() {
            let message =
                format!("The id `{id}` does not start with the datachain type `{type_id}`.");
            check.warning(&Path::of("version"), message, "Make the two agree.");
        }
    }

    fn datachain_type(&self, report: &mut Report) {
        let datachain_type = &self.head.datachain_type;
        let mut check = RecordCheck { report, origin: &self.origins.datachain_type };
        let subchain = |at| Path::of("subchains").index(at);
        let subchains = datachain_type.subchains.iter();
        check.repeats("subchain", subchains.clone().map(|s| &*s.id), |at| subchain(at).key("id"));
        let lists =
            subchains.enumerate().map(|(at, s)| (subchain(at).key("categories"), &s.categories));
        for (path, ids) in
            [(Path::of("categories"), &datachain_type.categories)].into_iter().chain(lists)
        {
            check.repeats("category", ids.iter().map(|id| &**id), |at| path.index(at));
            for (at, id) in ids.iter().enumerate() {
                self.category(&mut check, id, || path.index(at));
            }
        }
    }

    fn category(
        &self,
        check: &mut RecordCheck<'_>,
        id: &Id,
        path: impl Fn() -> Path,
    ) -> Option<&'a Category> {
        let category = self.head.category(id);
        if category.is_none() && !self.unreadable_categories.may_hold(id) {
            let near = near(check.report, id, self.head.categories.iter().map(|c| &*c.id));
            let known = listing(self.head.categories.iter().map(|category| &*category.id));
            let hint = format!("{near}Use an existing category ({known}), or add this one.");
            check.error(&path(), format!("There is no category `{id}`."), &hint);
        }
        category
    }

    pub fn element(&mut self, report: &mut Report, origin: Origin, element: Element) {
        let mut check = RecordCheck { report, origin: &origin };
        let place = (element.category_id.clone(), origin.place());
        if let Some((_, first)) = self.elements.insert(element.id.0.clone(), place) {
            defined_twice(&mut check, "element", &element.id, &first);
        }
        let symbol = &element.symbol_id;
        if !self.symbols.contains_key(&symbol.0) {
            let near = near(check.report, symbol, self.symbols.keys().map(|id| &**id));
            let hint = format!("{near}Use an existing symbol, or add symbols/{symbol}.svg.");
            check.error(&Path::of("symbol_id"), format!("There is no symbol `{symbol}`."), &hint);
        }
        check.context("context", element.context.as_ref());
        for locale in self.head.locales() {
            if translation(&element.title, locale).is_none() && !element.title.is_empty() {
                self.untitled.entry(locale).or_insert_with(|| (0, element.id.clone())).0 += 1;
            }
        }
        let category = self.category(&mut check, &element.category_id, || Path::of("category_id"));
        check.description(&element, category);
        check.variables("variables", self.own_variables(&element));
        if self.own_variables(&element).any(|(_, variable)| !variable.options.is_empty()) {
            self.with_own_options.push((origin, element));
        }
    }

    /// A built element repeats its category's variables, which are checked there.
    fn own_variables<'e>(
        &self,
        element: &'e Element,
    ) -> impl Iterator<Item = (usize, &'e Variable)> {
        let category = self.head.category(&element.category_id);
        let json = |variable: &Variable| serde_json::to_vec(variable).ok();
        element.variables.iter().enumerate().filter(move |(_, variable)| {
            category
                .and_then(|c| c.variable(&variable.id))
                .is_none_or(|its| json(its) != json(variable))
        })
    }

    pub fn finish(self, report: &mut Report, unreadable_elements: &Unreadable) {
        let mut applies_to = |origin, path: Path, category: &Id, variable: &Variable| {
            for (at, option) in variable.options.iter().enumerate() {
                for (place, id) in option.applies_to.iter().enumerate() {
                    let is_inside = match self.elements.get(&id.0) {
                        Some((its, _)) => its == category,
                        None => unreadable_elements.may_hold(id),
                    };
                    if !is_inside {
                        let path = path.key("options").index(at).key("applies_to").index(place);
                        let message =
                            format!("`{id}` is not an element of the category `{category}`.");
                        let hint = "List only elements of that category.";
                        report.error(origin, &path, message, hint);
                    }
                }
            }
        };
        for (category, origin) in self.head.categories.iter().zip(&self.origins.categories) {
            for (at, variable) in category.element_variables.iter().enumerate() {
                applies_to(origin, Path::of("element_variables").index(at), &category.id, variable);
            }
        }
        for (origin, element) in &self.with_own_options {
            for (at, variable) in self.own_variables(element) {
                applies_to(origin, Path::of("variables").index(at), &element.category_id, variable);
            }
        }
        // One untranslated element is usually missing in many locales, which share one warning.
        let mut locales_of: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (locale, (count, first)) in
            self.untitled.iter().filter(|(locale, _)| !locale.is_empty())
        {
            locales_of.entry((count, first.to_string())).or_default().push(format!("`{locale}`"));
        }
        for ((count, first), locales) in locales_of {
            let locales = locales.join(", ");
            let message = match count {
                1 => format!("The element `{first}` has no title in {locales}."),
                _ => format!("{count} elements, such as `{first}`, have no title in {locales}."),
            };
            let hint = "Pages and search use another language where a translation is missing.";
            report.warning(&self.origins.manifest, &Path::of("locales"), message, hint);
        }
    }
}

fn near<'i>(report: &Report, id: &str, ids: impl Iterator<Item = &'i str>) -> String {
    did_you_mean(id, ids.take(if report.lists_errors() { MOST_CANDIDATES } else { 0 }))
}

fn defined_twice(check: &mut RecordCheck<'_>, kind: &str, id: &Id, first: &str) {
    let message = format!("The {kind} id `{id}` is repeated: {first} has it too.");
    check.error(&Path::of("id"), message, "Rename or remove one of them.");
}
