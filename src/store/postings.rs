//! Reads where terms occur, straight from FTS5.

use super::read::{Snapshot, missing};
use super::slot::Scope;
use crate::model::{Fault, Outcome};
use crate::search::{Posting, TextField};

/// Some of an integer's bits. One packed column is much quicker to fetch than four.
struct Bits {
    lowest: u32,
    count: u32,
}

/// The word's place in its field.
const OFFSET: Bits = Bits { lowest: 0, count: 23 };
const IS_DESCRIPTION: Bits = OFFSET.followed_by(1);
/// The element's, of at most a million.
const POSITION: Bits = IS_DESCRIPTION.followed_by(20);
/// The term's place among those that were asked for.
const TERM: Bits = POSITION.followed_by(19);

impl Bits {
    const fn followed_by(&self, count: u32) -> Self {
        Self { lowest: self.lowest + self.count, count }
    }

    fn of(&self, packed: i64) -> u32 {
        ((packed >> self.lowest) & ((1 << self.count) - 1)) as u32
    }
}

impl Snapshot<'_> {
    /// Every occurrence of each term. The terms are bound values, and never pass through FTS5's
    /// query syntax.
    pub fn postings(self, scope: Scope, terms: &[String]) -> Outcome<Vec<Vec<Posting>>> {
        let mut postings = vec![Vec::new(); terms.len()];
        if terms.is_empty() {
            return Ok(postings);
        }
        let sql = format!(
            "WITH wanted AS MATERIALIZED (SELECT key << {term} AS number, value AS term FROM json_each(?))
             SELECT number + (doc << {position}) + ((col = 'description') << {is_description}) + offset
             FROM wanted CROSS JOIN {table} found ON found.term = wanted.term",
            term = TERM.lowest,
            position = POSITION.lowest,
            is_description = IS_DESCRIPTION.lowest,
            table = scope.table("postings"),
        );
        let mut statement = self.0.prepare_cached(&sql)?;
        let mut rows = statement.query([serde_json::to_string(terms)?])?;
        while let Some(row) = rows.next()? {
            let packed = row.get_ref_unwrap(0).as_i64().map_err(Fault::internal)?;
            let of_term =
                postings.get_mut(TERM.of(packed) as usize).ok_or_else(|| missing("a term"))?;
            of_term.push(Posting {
                position: POSITION.of(packed),
                field: if IS_DESCRIPTION.of(packed) == 1 {
                    TextField::Description
                } else {
                    TextField::Title
                },
                offset: OFFSET.of(packed),
            });
        }
        Ok(postings)
    }
}
