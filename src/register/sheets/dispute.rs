//! The changes to a row that the register has neither taken nor declined.

use serde::{Deserialize, Serialize};

use crate::disclosure::{Document, Field, Side, merge};

/// Two versions of a row, as drafts. Settling a field makes `base` agree with `row` in it, so it is
/// not asked about again until the row changes.
#[derive(Clone, Serialize, Deserialize)]
pub struct Dispute {
    pub base: Document,
    pub row: Document,
    /// What the row said before is not known, so every difference is a question.
    pub asks_about_all: bool,
}

pub enum Verdict {
    Take,
    Decline,
    Ask,
}

pub struct Outcome {
    pub merged: Document,
    /// The fields that are still to be asked about.
    pub open: Vec<Field>,
    /// `None` if there are none.
    pub rest: Option<Dispute>,
}

impl Dispute {
    /// Takes each change of the row, unless the register has changed the same field. With `force`, also then.
    pub fn merge_into(self, current: &Document, force: bool) -> Outcome {
        let asks_about_all = self.asks_about_all;
        self.settle(current, |field| {
            if force || !(asks_about_all || field.is_conflict()) {
                Verdict::Take
            } else {
                Verdict::Ask
            }
        })
    }

    /// `judge` is asked about each field in which the row has something new for the register. The order
    /// of a row's places or titles says nothing, since people sort their sheets.
    pub fn settle(self, current: &Document, judge: impl Fn(&Field) -> Verdict) -> Outcome {
        let verdict = |field: &Field| {
            if field.has_news() && !field.is_order() { judge(field) } else { Verdict::Decline }
        };
        let mut open = Vec::new();
        let merged = merge(&self.base, current, &self.row, &mut |field| match verdict(field) {
            Verdict::Take => Side::Theirs,
            Verdict::Decline => Side::Ours,
            Verdict::Ask => {
                open.push(field.clone());
                Side::Ours
            }
        });
        let rest = (!open.is_empty()).then(|| {
            let base = merge(&self.base, current, &self.row, &mut |field| match verdict(field) {
                Verdict::Ask => Side::Base,
                _ => Side::Theirs,
            });
            Self { base, ..self }
        });
        Outcome { merged, open, rest }
    }
}
