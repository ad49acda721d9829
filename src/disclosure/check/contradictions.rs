//! Advice on two answers in one disclosure that cannot both be true.

use foldhash::HashMap;

use super::verdict::{Finding, Verdict};
use crate::disclosure::identification::Identification;
use crate::disclosure::placed::Placed;
use crate::disclosure::types::{Datachain, PersonalData};
use crate::model::excerpt;

const CODE: &str = "CONTRADICTION";
/// The answers that deny every other one in their category, in DTPR and in the sample.
const NOTHING_IS_KEPT: [&str; 2] = ["no_data_retained", "not_kept"];

pub(super) fn advise(verdict: &mut Verdict, datachain: &Datachain, all: &[Placed<'_>]) {
    on_personal_data(verdict, datachain, all);
    on_opposites(verdict, all);
}

fn on_personal_data(verdict: &mut Verdict, datachain: &Datachain, all: &[Placed<'_>]) {
    let Some(given) = datachain.personal_data.filter(|it| *it != PersonalData::NotStated) else {
        return;
    };
    let Identification { most_revealing, identifying, .. } = Identification::of(datachain, all);
    let says_more = most_revealing.filter(|it| it.says() > Some(given));
    if let Some(other) = says_more.or(identifying.filter(|_| given.is_reassuring())) {
        let finding = Finding::advice(
            CODE,
            "instance.personal_data".into(),
            format!(
                "`{}` reveals more about people than `personal_data` says, so the page does not give this answer.",
                excerpt(other.id())
            ),
            format!("Correct `personal_data`, or elements[{}].", other.index),
        );
        verdict.add(finding.with("element_id", other.id()));
    }
}

/// Such as `not_available_to_me` beside `available_to_me`. Two subchains may differ, since each is
/// about its own data.
fn on_opposites(verdict: &mut Verdict, all: &[Placed<'_>]) {
    let mut groups: HashMap<_, HashMap<_, _>> = HashMap::default();
    let group_of = |it: &Placed<'_>| {
        (
            it.entry.element.category_id.0.clone(),
            it.placement.subchain_instance_id.clone().map(|id| id.0),
        )
    };
    for placed in all {
        groups.entry(group_of(placed)).or_default().entry(placed.id()).or_insert(placed.index);
    }
    for placed in all {
        let (id, group) = (placed.id(), &groups[&group_of(placed)]);
        let opposite = if NOTHING_IS_KEPT.contains(&id) {
            group.iter().filter(|(other, _)| **other != id).min_by_key(|(_, index)| **index)
        } else {
            id.strip_prefix("not_").and_then(|other| group.get_key_value(other))
        };
        if verdict.has_enough_advice() {
            return;
        } else if let Some((other, index)) = opposite {
            let finding = Finding::advice(
                CODE,
                format!("instance.elements[{}]", placed.index),
                format!("`{}` contradicts `{}`.", excerpt(id), excerpt(other)),
                format!(
                    "Remove this one or elements[{index}], and say in the other's description what it leaves out."
                ),
            );
            verdict.add(finding.with("element_id", other));
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::disclosure::check::fixture::{told, verdict_placing};

    #[test]
    fn an_element_that_reveals_more_contradicts_the_answer() {
        let verdict =
            verdict_placing(&[json!({"element_id": "camera", "context_type_id": "identifiable"})]);
        assert_eq!(
            told(&verdict.advice),
            ["CONTRADICTION instance.personal_data element_id=camera"]
        );
    }

    #[test]
    fn an_element_and_its_denial_contradict_each_other() {
        let advice = told(
            &verdict_placing(&[
                json!({"element_id": "not_shared"}),
                json!({"element_id": "shared"}),
            ])
            .advice,
        );
        assert!(
            advice.contains(&"CONTRADICTION instance.elements[1] element_id=shared".into()),
            "{advice:?}"
        );
        assert!(verdict_placing(&[json!({"element_id": "not_shared"})]).advice.is_empty());
    }
}
