//! What a valid disclosure must still settle before it is of use to a resident.

use super::verdict::{Finding, Severity, Verdict};
use crate::disclosure::identification::Identification;
use crate::disclosure::placed::{Placed, contact};
use crate::disclosure::types::{ActionType, Datachain, PersonalData};
use crate::disclosure::vocabulary::{Vocabulary, role_of};
use crate::model::{best_translation, excerpt};

pub(super) fn fill(
    verdict: &mut Verdict,
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
    all: &[Placed<'_>],
) {
    if best_translation(&datachain.title, &[]).is_none() {
        verdict.remind(
            "TITLE_MISSING",
            "instance.title".into(),
            "The disclosure has no title.".into(),
            "Give it the name by which the public knows the system.".into(),
        );
    }
    let shown = contact(all, vocabulary);
    if !shown.is_some_and(Placed::is_reachable) {
        let accountable = all.iter().copied().filter(|it| it.entry.has_role("accountable"));
        let operator = accountable.clone().find(|placed| !placed.is_vendor());
        let to_mend = shown.or_else(|| accountable.min_by_key(|it| it.is_vendor()));
        let index = to_mend.map(|it| it.index.to_string());
        verdict.has_unusable_contact = shown.is_some();
        let hint = match shown {
            Some(_) => {
                "Write a whole address or number as the action's `target`, and check its `type`."
            }
            None => "Give the accountable organization an action, such as an email address.",
        };
        let finding = Finding::new(
            Severity::Checklist,
            "CONTACT_MISSING",
            format!("instance.elements[{}].actions", index.unwrap_or_default()),
            "A resident has no way to ask a question or to object.".into(),
            hint.into(),
        );
        let category = vocabulary.categories.iter().find(|it| role_of(&it.id) == "accountable");
        verdict.add(match (operator, category) {
            (Some(operator), _) => finding.with("operator_index", operator.index),
            // An organization has to be placed there first.
            (None, Some(category)) => finding.with("category_id", &category.id),
            (None, None) => finding,
        });
    }
    // If the contact that is shown is unusable, the checklist has just asked about it.
    let others = all
        .iter()
        .filter(|placed| shown.is_none_or(|own| own.index != placed.index || own.is_reachable()));
    others.for_each(|placed| advise_on_email_addresses(verdict, placed));
    let identification = Identification::of(datachain, all);
    if identification.answer == PersonalData::NotStated {
        let any = "Set `personal_data` to none, de_identified, pseudonymous or identifiable.";
        let (cause, hint) = match (identification.identifying, identification.unexplained) {
            (Some(it), _) => (
                format!(" `{}` is about people who can be identified.", excerpt(it.id())),
                "Set `personal_data` to identifiable or pseudonymous, or give that element a context value if it takes one.",
            ),
            (_, Some(it)) => {
                (format!(" Nothing is said about the data of `{}`.", excerpt(it.id())), any)
            }
            _ => (String::new(), any),
        };
        verdict.remind(
            "PERSONAL_DATA_UNANSWERED",
            "instance.personal_data".into(),
            format!("\"Can people be identified?\" would be answered \"Not stated\".{cause}"),
            hint.into(),
        );
    }
}

fn advise_on_email_addresses(verdict: &mut Verdict, placed: &Placed<'_>) {
    for (at, action) in placed.placement.actions.iter().enumerate() {
        if matches!(action.r#type, ActionType::Email) && !action.has_address() {
            verdict.advise(
                "INVALID_VALUE",
                format!("instance.elements[{}].actions[{at}].target", placed.index),
                "This is not an email address, so nobody could write to it.".into(),
                "Correct it, check its `type`, or remove the action.".into(),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::disclosure::check::fixture::{city, en, told, verdict_placing, verdict_with};

    #[test]
    fn a_blank_title_keeps_a_disclosure_from_being_ready() {
        assert!(verdict_with(json!({})).is_ready());
        assert_eq!(
            told(&verdict_with(json!({"title": en(" ")})).checklist),
            ["TITLE_MISSING instance.title"]
        );
    }

    #[test]
    fn a_contact_is_asked_of_the_operator_and_not_of_the_vendor() {
        let asked = |elements| told(&verdict_with(json!({"elements": elements})).checklist);
        assert_eq!(
            asked(vec![city("vendor", ""), city("operator", "")]),
            ["CONTACT_MISSING instance.elements[1].actions operator_index=1"]
        );
        assert_eq!(
            asked(vec![city("vendor", "")]),
            ["CONTACT_MISSING instance.elements[0].actions category_id=accountable"]
        );
    }

    #[test]
    fn a_registers_contact_stands_in_for_a_missing_one_but_not_for_a_wrong_one() {
        for (email, is_ready) in [("", true), ("TBD", false)] {
            let mut verdict = verdict_with(json!({"elements": [city("operator", email)]}));
            verdict.adapt_to_register(true);
            assert_eq!(verdict.is_ready(), is_ready, "{email}");
        }
    }

    #[test]
    fn an_unusable_address_is_pointed_out_beside_a_usable_one() {
        let verdict = verdict_with(
            json!({"elements": [city("operator", "a@example.org"), city("vendor", "TBD")]}),
        );
        assert_eq!(told(&verdict.advice), ["INVALID_VALUE instance.elements[1].actions[0].target"]);
    }

    #[test]
    fn an_identifying_element_unsettles_a_reassuring_answer_unless_it_has_a_value() {
        let verdict = verdict_placing(&[json!({"element_id": "biometric"})]);
        assert_eq!(told(&verdict.checklist), ["PERSONAL_DATA_UNANSWERED instance.personal_data"]);
        assert!(
            verdict_placing(&[json!({"element_id": "biometric", "context_type_id": "anonymous"})])
                .is_ready()
        );
    }
}
