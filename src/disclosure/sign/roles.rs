//! Which placements a sign shows, and the colour of its answer on identification.

use crate::disclosure::identification::Identification;
use crate::disclosure::placed::Placed;
use crate::disclosure::types::{Datachain, PersonalData};
use crate::disclosure::vocabulary::Vocabulary;
use crate::release::icon::Palette;

/// What the technology of a system is filed under, the plainest first.
const TECHNOLOGY: [&str; 5] = ["tech", "technology", "modes", "dataset", "processing"];

pub struct Roles<'a> {
    pub purpose: Option<Placed<'a>>,
    /// The first organization that is not the vendor.
    pub accountable: Option<Placed<'a>>,
    /// What captures the data, or else the most revealing input or technology.
    pub technology: Option<Placed<'a>>,
    pub answer: PersonalData,
    pub palette: Palette<'a>,
}

impl<'a> Roles<'a> {
    pub fn of(datachain: &'a Datachain, vocabulary: &'a Vocabulary<'a>) -> Self {
        let all = Placed::all(datachain, vocabulary);
        let in_role = |role: &str| all.iter().copied().find(|it| it.entry.has_role(role));
        let Identification { answer, most_revealing, identifying, unexplained } =
            Identification::of(datachain, &all);
        let gives_answer = most_revealing.filter(|it| it.says() == Some(answer));
        Self {
            purpose: in_role("purpose"),
            accountable: all
                .iter()
                .copied()
                .find(|it| it.entry.has_role("accountable") && !it.is_vendor()),
            technology: (in_role("collection").or(gives_answer).or(identifying).or(unexplained))
                .or(most_revealing)
                .or_else(|| TECHNOLOGY.into_iter().find_map(in_role)),
            answer,
            palette: gives_answer.and_then(own_palette).unwrap_or_else(|| usual_palette(answer)),
        }
    }
}

fn own_palette(placed: Placed<'_>) -> Option<Palette<'_>> {
    let value = placed.value().filter(|value| value.color.is_some())?;
    Palette::of_variant(&value.id, placed.entry.context())
}

/// The colours of `dtpr`. Its white means "no personal data", so an answer that is missing is grey.
fn usual_palette(answer: PersonalData) -> Palette<'static> {
    let fill = match answer {
        PersonalData::None => "#FFF",
        PersonalData::DeIdentified => "#4A90D9",
        PersonalData::NotStated => "#C8C8C8",
        PersonalData::Pseudonymous => "#9575CD",
        PersonalData::Identifiable => "#FFD700",
    };
    Palette { fill, stroke: fill, color: "#000" }
}
