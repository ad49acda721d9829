//! Finds the disclosure that each row is about. A disclosure's address may be on a printed sign, so a
//! row that might be another system is set aside, and never given that address on a guess.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde_json::Value;

use super::convert::Rows;
use super::matching::Target;
use super::report::Doubt;
use super::said::Said;
use super::sheet_system::SheetSystem;
use crate::disclosure::Document;
use crate::formats::sheet::folded;
use crate::model::Result;
use crate::register::drafts::{Current, Notes};
use crate::register::store::{HashedRow, Presence, Tables, hash_of};

/// A disclosure that the register has.
pub struct Known {
    pub id: String,
    pub title: String,
    pub is_retired: bool,
    /// What its row in this source last said. Without such a row, what the disclosure itself says.
    pub said: Said,
    /// As JSON.
    notes: String,
    is_only_of_other_sources: bool,
    /// `None` if it has no row in this source.
    pub presence: Option<Presence>,
    hashed_row: Option<HashedRow>,
    /// Folded, in every language, from the row and from the disclosure.
    titles: HashSet<String>,
    organizations: HashSet<String>,
}

/// With the disclosure's place among those that are known.
#[derive(Clone, Copy, PartialEq)]
pub enum Identity {
    Same(usize),
    New,
    SetAside(Doubt, usize),
}

pub struct Identities {
    pub known: Vec<Known>,
    /// For each of the sheet's systems.
    pub of_systems: Vec<Identity>,
    /// For each known disclosure, whether a row is about it, or may be.
    pub is_mentioned: Vec<bool>,
}

fn titles_of(said: &Said) -> HashSet<String> {
    said.texts("title").map(|(_, title)| folded(title)).collect()
}

fn organizations_of(said: &Said) -> HashSet<String> {
    said.names(&Target::Organization).into_iter().map(folded).collect()
}

/// The other languages of these names, where the staff have translated them.
fn translations_of(names: &HashSet<String>, document: &Document) -> Vec<String> {
    fn items(list: &Value) -> impl Iterator<Item = &Value> {
        list.as_array().into_iter().flatten()
    }
    let json = Value::from(document.clone());
    let answers = items(&json["elements"]).flat_map(|placement| items(&placement["variables"]));
    let texts = answers.map(|answer| {
        items(&answer["value"])
            .filter_map(|entry| entry["value"].as_str())
            .map(folded)
            .collect::<Vec<_>>()
    });
    texts.filter(|text| text.iter().any(|name| names.contains(name))).flatten().collect()
}

impl Known {
    fn load(tables: Tables<'_>, id: String, rows: &Rows) -> Result<Self> {
        // A damaged disclosure keeps its id, and does not stop the import of the others.
        let document = Current::read(tables, &id)
            .ok()
            .flatten()
            .map(|current| current.datachain)
            .unwrap_or_default();
        let own = Said::of_document(&document, &rows.releases[0].0);
        let (mut titles, mut organizations) = (titles_of(&own), organizations_of(&own));
        organizations.extend(translations_of(&organizations, &document));
        let (row, hashed_row) = (tables.source_row(&rows.source, &id)?, tables.hashed_row(&id)?);
        let said = row.as_ref().map_or(Ok(own), |row| serde_json::from_str(&row.said))?;
        titles.extend(titles_of(&said));
        organizations.extend(organizations_of(&said));
        let notes =
            row.as_ref().map(|row| &row.notes).or(hashed_row.as_ref().map(|row| &row.notes));
        Ok(Self {
            title: document.first_title().into(),
            is_retired: document.is_retired(),
            notes: notes.cloned().unwrap_or_default(),
            is_only_of_other_sources: row.is_none() && tables.has_source_row(&id)?,
            presence: row.map(|row| row.presence),
            id,
            said,
            hashed_row,
            titles,
            organizations,
        })
    }

    /// Its ids and its titles, folded.
    pub fn names(&self) -> impl Iterator<Item = String> {
        [folded(&self.id), folded(self.said.id())].into_iter().chain(self.titles.iter().cloned())
    }

    /// Format 1 did not record which sheet a row came from, so it may be this one.
    fn is_of_source(&self) -> bool {
        self.presence.is_some() || self.hashed_row.is_some()
    }

    fn has_title_of(&self, said: &Said) -> bool {
        let titles = titles_of(said);
        titles.is_empty() || self.titles.is_empty() || !titles.is_disjoint(&self.titles)
    }

    /// Two departments may each have a row "1, Cameras".
    fn is_another_departments(&self, said: &Said) -> bool {
        let organizations = organizations_of(said);
        let is_other = !organizations.is_empty()
            && !self.organizations.is_empty()
            && organizations.is_disjoint(&self.organizations);
        is_other && self.is_only_of_other_sources && said.revision().is_none()
    }

    /// For a row with its id and another title. If the description and the places are new too, the id has
    /// more likely been given to another system.
    fn may_be_renamed_to(&self, said: &Said) -> bool {
        let organizations = organizations_of(said);
        let has_its_organization = !organizations.is_disjoint(&self.organizations)
            || (self.is_of_source() && (organizations.is_empty() || self.organizations.is_empty()));
        let differs = |of: fn(&Said) -> String| {
            !of(said).is_empty() && !of(&self.said).is_empty() && of(said) != of(&self.said)
        };
        has_its_organization && !(differs(Said::description) && differs(Said::places_key))
    }

    /// A row is about it if they share one of these. A title alone counts only within one source.
    fn keys(&self) -> Vec<String> {
        let mut keys =
            Vec::from_iter(self.hashed_row.as_ref().and_then(|row| row.identity.clone()));
        for title in &self.titles {
            keys.extend(self.organizations.iter().map(|name| format!("{title}\0{name}")));
            if self.is_of_source() {
                keys.push(title.clone());
                keys.extend(organizations_of(&self.said).is_empty().then(|| format!("{title}\0")));
            }
        }
        keys
    }
}

fn keys_of(said: &Said) -> Vec<String> {
    let (mut keys, organizations) = (Vec::new(), organizations_of(said));
    let first_name = [Target::Organization, Target::Vendor]
        .iter()
        .find_map(|target| said.names(target).first().copied());
    for (_, written) in said.texts("title") {
        let title = folded(written);
        keys.extend(organizations.iter().map(|name| format!("{title}\0{name}")));
        if organizations.is_empty() {
            keys.push(if said.has(&Target::Organization) { format!("{title}\0") } else { title });
        }
        // As format 1 made it.
        keys.push(hash_of(&folded(&format!("{written}\0{}", first_name.unwrap_or_default()))));
    }
    keys.sort();
    keys
}

impl Identities {
    pub fn find(tables: Tables<'_>, rows: &Rows) -> Result<Self> {
        let known = tables.all_ids()?.into_iter().map(|id| Known::load(tables, id, rows));
        let known = known.collect::<Result<Vec<_>>>()?;
        let mut by_key = HashMap::<_, Vec<_>>::new();
        for (at, disclosure) in known.iter().enumerate() {
            disclosure.keys().into_iter().for_each(|key| by_key.entry(key).or_default().push(at));
        }
        let of_systems = vec![Identity::New; rows.systems.len()];
        let mut found = Self { of_systems, is_mentioned: vec![false; known.len()], known };
        found.by_id(rows, &by_key);
        let mut namesakes = BTreeMap::<_, Vec<_>>::new();
        for (at, system) in
            rows.systems.iter().enumerate().filter(|(at, _)| found.of_systems[*at] == Identity::New)
        {
            namesakes.entry(keys_of(&system.said)).or_default().push(at);
        }
        for (keys, group) in namesakes {
            let mut candidates: Vec<_> =
                keys.iter().filter_map(|key| by_key.get(key)).flatten().copied().collect();
            candidates.sort_unstable();
            candidates.dedup();
            found.by_name(rows, group, candidates);
        }
        for identity in &found.of_systems {
            if let Identity::SetAside(_, at) = identity {
                found.is_mentioned[*at] = true;
            }
        }
        Ok(found)
    }

    fn by_id(&mut self, rows: &Rows, by_key: &HashMap<String, Vec<usize>>) {
        let (mut exact, mut folded_ids, mut row_ids) =
            (HashMap::new(), HashMap::new(), HashMap::new());
        for (at, known) in self.known.iter().enumerate() {
            exact.insert(known.id.as_str(), at);
            folded_ids.insert(folded(&known.id), at);
            // A row that got its id later, or another one, still has the address from before.
            row_ids.extend(known.presence.map(|_| (folded(known.said.id()), at)));
        }
        let with_id = |said: &Said| {
            let id = Some(said.id()).filter(|id| !id.is_empty())?;
            row_ids.get(&folded(id)).or(exact.get(id)).or(folded_ids.get(&folded(id))).copied()
        };
        // In a sheet that was numbered anew, titles turn up under other ids.
        let is_displaced =
            |said: &&Said| with_id(said).is_none_or(|at| !self.known[at].has_title_of(said));
        let displaced: HashSet<_> = rows
            .systems
            .iter()
            .map(|system| &system.said)
            .filter(is_displaced)
            .flat_map(keys_of)
            .collect();
        for (system, identity) in rows.systems.iter().zip(&mut self.of_systems) {
            let said = &system.said;
            let Some(at) = with_id(said) else { continue };
            let known = &self.known[at];
            let is_renumbered = || {
                let mut namesakes =
                    keys_of(said).into_iter().filter_map(|key| by_key.get(&key)).flatten();
                namesakes.any(|other| self.known[*other].is_of_source())
                    || known.keys().iter().any(|key| displaced.contains(key))
            };
            let is_same = match known.has_title_of(said) {
                _ if self.is_mentioned[at] => false,
                true => !known.is_another_departments(said),
                false => known.may_be_renamed_to(said) && !is_renumbered(),
            };
            *identity = if is_same {
                Identity::Same(at)
            } else {
                Identity::SetAside(Doubt::IdOfAnotherSystem, at)
            };
            self.is_mentioned[at] |= is_same;
        }
    }

    /// The systems in `group` have one title and organization, and so have the `candidates`.
    fn by_name(&mut self, rows: &Rows, mut group: Vec<usize>, mut candidates: Vec<usize>) {
        if candidates.iter().any(|at| self.known[*at].is_of_source()) {
            candidates.retain(|at| self.known[*at].is_of_source());
        }
        let has_namesakes = group.len() > 1 || candidates.len() > 1;
        candidates.retain(|at| !self.is_mentioned[*at]);
        if has_namesakes && !candidates.is_empty() {
            self.tell_apart(rows, &mut group, &mut candidates);
        }
        let Some(&first) = candidates.first() else { return };
        let is_of_source = self.known[first].is_of_source();
        if let ([at], [_]) = (&group[..], &candidates[..]) {
            let (said, known) = (&rows.systems[*at].said, &self.known[first].said);
            let (places, old_places) = (said.places_key(), known.places_key());
            let is_elsewhere = !places.is_empty() && !old_places.is_empty() && places != old_places;
            let has_other_id = !said.id().is_empty() && !known.id().is_empty();
            // The only camera of a sheet may have moved. One of many, at another place, may be a new one.
            if !is_elsewhere || (is_of_source && !has_namesakes && !has_other_id) {
                return self.pair(*at, first);
            }
        }
        // A row with an id of its own, or from another source, can be a new system without a doubt.
        for at in
            group.into_iter().filter(|at| is_of_source && rows.systems[*at].said.id().is_empty())
        {
            self.of_systems[at] = Identity::SetAside(Doubt::Namesakes, first);
            candidates.iter().for_each(|candidate| self.is_mentioned[*candidate] = true);
        }
    }

    fn pair(&mut self, system: usize, known: usize) {
        (self.of_systems[system], self.is_mentioned[known]) = (Identity::Same(known), true);
    }

    /// Pairs those namesakes that something else tells apart, and leaves the rest in the two lists.
    fn tell_apart(&mut self, rows: &Rows, group: &mut Vec<usize>, candidates: &mut Vec<usize>) {
        let targets = &rows.systems[group[0]].said;
        let notes_in = |json: &str| serde_json::from_str::<Notes>(json).unwrap_or_default();
        let noted: HashSet<_> = candidates
            .iter()
            .flat_map(|at| notes_in(&self.known[*at].notes))
            .map(|(header, _)| folded(&header))
            .collect();
        let clues = |said: &Said, notes: &Notes, first_format_hash: String| {
            let is_in_both =
                |header: &String| noted.contains(header) && rows.headers.contains(header);
            let notes: BTreeMap<_, _> = notes
                .iter()
                .map(|(header, note)| (folded(header), note))
                .filter(|(header, _)| is_in_both(header))
                .collect();
            let (notes, all) = (
                if notes.is_empty() { String::new() } else { format!("{notes:?}") },
                said.restricted_to(targets).canonical(),
            );
            let description = said.restricted_to(targets).description();
            [format!("{all}{notes}"), first_format_hash, all, said.places_key(), description, notes]
        };
        let of_system = |system: &SheetSystem| {
            clues(
                &system.said,
                &notes_in(&system.notes),
                system.said.first_format_hash(rows.choices_of(system)),
            )
        };
        let of_known = |known: &Known| {
            clues(
                &known.said,
                &notes_in(&known.notes),
                known.hashed_row.as_ref().map(|row| row.content.clone()).unwrap_or_default(),
            )
        };
        let sides = [
            group.iter().map(|at| (*at, of_system(&rows.systems[*at]))).collect::<Vec<_>>(),
            candidates.iter().map(|at| (*at, of_known(&self.known[*at]))).collect(),
        ];
        for clue in 0..6 {
            // A description or a note tells a row apart only if no other namesake has it, paired or not.
            let (is_whole_row, is_weak) = (clue == 0, clue >= 4);
            let is_free = |found: &Self, side: usize, at: usize| {
                if side == 0 {
                    found.of_systems[at] == Identity::New
                } else {
                    !found.is_mentioned[at]
                }
            };
            let mut sharing = BTreeMap::<_, [Vec<usize>; 2]>::new();
            for (side, all) in sides.iter().enumerate() {
                for (at, clues) in all.iter().filter(|(at, _)| is_weak || is_free(self, side, *at))
                {
                    sharing.entry(&clues[clue]).or_default()[side].push(*at);
                }
            }
            // Rows that are the same in every cell can be paired in any way.
            sharing.retain(|text, both| {
                !text.is_empty() && (is_whole_row || both.iter().all(|side| side.len() == 1))
            });
            for (system, known) in
                sharing.into_values().flat_map(|[systems, known]| systems.into_iter().zip(known))
            {
                if is_free(self, 0, system) && is_free(self, 1, known) {
                    self.pair(system, known);
                }
            }
        }
        group.retain(|at| self.of_systems[*at] == Identity::New);
        candidates.retain(|at| !self.is_mentioned[*at]);
    }
}
