//! The rules for `element_provenance`, each of whose keys must name one placement.

use std::collections::{HashMap, HashSet};

use super::verdict::Verdict;
use crate::disclosure::types::Datachain;
use crate::disclosure::vocabulary::Vocabulary;
use crate::model::{excerpt, listing};

pub(super) fn check(verdict: &mut Verdict, datachain: &Datachain, vocabulary: &Vocabulary<'_>) {
    let by = datachain.authoring_provenance.as_ref();
    let Some(entries) = by.and_then(|by| by.element_provenance.as_ref()) else { return };
    let mut times_placed: HashMap<&str, usize> = HashMap::new();
    let (mut instance_ids, mut unnamed) = (HashSet::new(), HashSet::new());
    for placement in &datachain.elements {
        *times_placed.entry(&placement.element_id).or_default() += 1;
        match &placement.element_instance_id {
            Some(id) => instance_ids.insert(&**id),
            None => unnamed.insert(&*placement.element_id),
        };
    }
    let keys = datachain.elements.iter();
    let keys = listing(keys.map(|p| p.element_instance_id.as_deref().unwrap_or(&p.element_id)));

    for (key, entry) in entries {
        let path = format!("authoring_provenance.element_provenance.{key}");
        let times = times_placed.get(&**key).copied().unwrap_or(0);
        let is_instance_id = instance_ids.contains(&**key);
        if !is_instance_id && times > 1 {
            verdict.error(
                "element_provenance_ambiguous",
                path.clone(),
                format!(
                    "`{}` is placed {times} times, so it names no single placement.",
                    excerpt(key)
                ),
                "Give each placement an element_instance_id, and use that as the key.".into(),
            );
        } else if !is_instance_id && !unnamed.contains(&**key) {
            verdict.error(
                "element_provenance_unknown_element",
                path.clone(),
                format!("No placement has the key `{}`.", excerpt(key)),
                format!("Remove the entry, or use one of: {keys}."),
            );
        }
        let Some(placed) = vocabulary.entry(key).filter(|_| times > 0) else { continue };
        let declared = placed.variables.all.iter().map(|v| &*v.id);
        for (name, _) in entry.variable_rationale.iter().flatten() {
            if placed.variables.get(name).is_none() && !verdict.is_full() {
                verdict.error(
                    "variable_rationale_unknown_variable",
                    format!("{path}.variable_rationale.{name}"),
                    format!("`{key}` has no variable `{}`.", excerpt(name)),
                    format!("Remove the entry, or use one of: {}.", listing(declared.clone())),
                );
            }
        }
    }
}
