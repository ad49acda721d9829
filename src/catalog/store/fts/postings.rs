//! Reads where terms occur from the tables in which FTS5 keeps an index. Through SQL, each
//! occurrence would be a row, which costs many times more than decoding it.

use rusqlite::params;

use super::doclist::{Doclist, Progress};
use crate::catalog::store::read::Snapshot;
use crate::catalog::store::slot::Scope;
use crate::model::{Fault, Result};
use crate::search::{Posting, Postings};
use crate::sqlite::sql::Sql;
use crate::util::deadline::is_late;

/// A leaf's id is its segment's, shifted by this, and its number.
const SEGMENT_SHIFT: u32 = 37;
const LAST_LEAF: i64 = (1 << 31) - 1;
/// FTS5 starts each whole term with this, and those of prefix indexes with other digits.
const MAIN_INDEX: &str = "0";

pub struct SearchIndex<'a> {
    snapshot: Snapshot<'a>,
    /// Building an index ends by merging it into one. An index of nothing has none.
    segment: Option<i64>,
    term_prefix: String,
    first_leaf_sql: String,
    leaves_sql: String,
}

impl<'a> Snapshot<'a> {
    pub fn search_index(self, scope: Scope) -> Result<SearchIndex<'a>> {
        let table = scope.search_table();
        let sql = format!(
            "SELECT (SELECT min(segid) FROM {table}_idx), (SELECT max(segid) FROM {table}_idx)"
        );
        let (segment, last): (Option<i64>, _) =
            self.0.optional(&sql, [], |row| row.try_into())?.unwrap_or_default();
        if segment != last {
            return Err(damaged());
        }
        Ok(SearchIndex {
            snapshot: self,
            segment,
            term_prefix: format!("{MAIN_INDEX}{}", scope.term_prefix()),
            // The lowest bit of `pgno` is a flag.
            first_leaf_sql: format!(
                "SELECT pgno >> 1 FROM {table}_idx WHERE segid = ? AND term <= ? ORDER BY term DESC LIMIT 1"
            ),
            leaves_sql: format!(
                "SELECT block FROM {table}_data WHERE id BETWEEN ? AND ? ORDER BY id"
            ),
        })
    }
}

impl Postings for SearchIndex<'_> {
    /// The term is a bound value, and never passes through FTS5's query syntax.
    fn each(&self, term: &str, mut visit: impl FnMut(Posting<'_>)) -> Result<()> {
        let Some(segment) = self.segment else { return Ok(()) };
        if is_late() {
            return Err(Fault::timeout());
        }
        let term = [self.term_prefix.as_bytes(), term.as_bytes()].concat();
        let first =
            self.snapshot
                .0
                .optional(&self.first_leaf_sql, params![segment, term], |row| row.get(0))?;
        let ids =
            [first.ok_or_else(damaged)?, LAST_LEAF].map(|leaf| segment << SEGMENT_SHIFT | leaf);
        let mut statement = self.snapshot.0.prepare_cached(&self.leaves_sql)?;
        let (mut leaves, mut doclist) = (statement.query(ids)?, Doclist::of(&term));
        while let Some(row) = leaves.next()? {
            let leaf = row.get_ref(0)?.as_blob().ok();
            let progress = leaf.and_then(|leaf| doclist.read(leaf, &mut visit));
            if progress.ok_or_else(damaged)? == Progress::Finished {
                break;
            }
        }
        Ok(())
    }
}

fn damaged() -> Fault {
    Fault::damaged("a search index is damaged")
}

#[cfg(test)]
mod tests {
    use rusqlite::Connection;

    use super::*;
    use crate::catalog::store::fts::index::{create_search_table, merge_search_table};
    use crate::search::TextField;

    const SCOPE: Scope = Scope { release: 1, locale: 0 };

    /// Small leaves and frequent flushes put a boundary at every possible place.
    fn random_index(rng: &mut fastrand::Rng, words: &[String]) -> Connection {
        let connection = Connection::open_in_memory().unwrap();
        create_search_table(Snapshot(&connection), SCOPE).unwrap();
        let (leaf, flush) = (rng.u32(32..300), [500, 1 << 24][rng.usize(..2)]);
        let sql = format!(
            "INSERT INTO search_1 (search_1, rank) VALUES ('pgsz', {leaf}), ('hashsize', {flush});
             CREATE VIRTUAL TABLE expected USING fts5vocab(search_1, instance); BEGIN"
        );
        connection.execute_batch(&sql).unwrap();
        let mut rowid = 0;
        for _ in 0..rng.usize(..120) {
            let mut text = |longest: usize| -> String {
                let word = |_| format!("00{} ", words[(rng.f64().powi(3) * 40.0) as usize]);
                (0..fastrand::Rng::with_seed(rowid as u64).usize(..longest)).map(word).collect()
            };
            let sql = "INSERT INTO search_1 (rowid, title, description) VALUES (?, ?, ?)";
            connection.execute(sql, params![rowid, text(4), text(300)]).unwrap();
            rowid += [1, 1, 200, 70_000][rng.usize(..4)];
        }
        merge_search_table(Snapshot(&connection), SCOPE).unwrap();
        connection.execute_batch("COMMIT").unwrap();
        connection
    }

    fn read(connection: &Connection, word: &str) -> Result<Vec<(u32, bool, u32)>> {
        let mut found = Vec::new();
        Snapshot(connection).search_index(SCOPE)?.each(word, |posting| {
            let is_title = posting.field == TextField::Title;
            found.extend(posting.offsets.iter().map(|&at| (posting.position, is_title, at)));
        })?;
        Ok(found)
    }

    #[test]
    fn it_reads_what_fts5_itself_reads_and_survives_damage() {
        // The last few are never in a text.
        let words: Vec<_> = (0..44).map(|n| format!("{}{}", "é".repeat(n % 7), n * 37)).collect();
        for seed in 0..40 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let connection = random_index(&mut rng, &words);
            for word in &words {
                let sql = "SELECT doc, col = 'title', offset FROM expected WHERE term = '00' || ?";
                let expected = Snapshot(&connection).0.all(sql, [word], |row| row.try_into());
                assert_eq!(read(&connection, word).unwrap(), expected.unwrap(), "{seed} {word}");
            }
            let sql = "UPDATE search_1_data SET block = CAST(substr(block, 1, id % 23) || ? || substr(block, id % 29) AS BLOB)";
            connection.execute(sql, [vec![rng.u8(..); rng.usize(..12)]]).unwrap();
            for fault in words.iter().filter_map(|word| read(&connection, word).err()) {
                assert!(fault.to_string().contains("damaged"), "{fault}");
            }
        }
    }
}
