//! Builds what is derived from one locale's strings: the FTS5 index, its lexicon, and the titles'
//! sort keys.

use anyhow::Result;
use rusqlite::params;

use crate::catalog::store::read::{Snapshot, missing, searched_text_of};
use crate::catalog::store::slot::{Scope, position_of, release_slots};
use crate::model::{Fault, Head};
use crate::paging::Alphabet;
use crate::search::{LexiconBuilder, Locales, PerField, StoredLexicon};
use crate::sqlite::sql::Sql;
use crate::util::progress::Progress;
use crate::util::second_thread::SecondThread;

pub(in crate::catalog::store) fn build(
    snapshot: Snapshot<'_>,
    release: i64,
    head: &Head,
    element_count: u64,
) -> Result<()> {
    let total = element_count * head.locales().len() as u64;
    let mut progress = Progress::new(format!("Indexing {}", head.manifest.version), Some(total));
    create_search_table(snapshot, Scope::of(release))?;
    for locale in 0..head.locales().len() {
        add_to_search(snapshot, Scope { release, locale }, head, &mut progress)?;
    }
    merge_search_table(snapshot, Scope::of(release))?;
    for (locale, tag) in head.locales().iter().enumerate() {
        build_titles(snapshot, Scope { release, locale }, tag)?;
    }
    Ok(())
}

/// The analyzer has already cut and folded the words, so FTS5 only splits them at spaces.
pub(super) fn create_search_table(snapshot: Snapshot<'_>, scope: Scope) -> Result<()> {
    let search = scope.search_table();
    Ok(snapshot.0.execute_batch(&format!(
        "CREATE VIRTUAL TABLE {search} USING fts5(title, description, content='', columnsize=0, tokenize='ascii');
         INSERT INTO {search} ({search}, rank) VALUES ('hashsize', 32000000), ('automerge', 0), ('crisismerge', 1000);"
    ))?)
}

pub(super) fn merge_search_table(snapshot: Snapshot<'_>, scope: Scope) -> Result<()> {
    let search = scope.search_table();
    Ok(snapshot.0.execute_batch(&format!("INSERT INTO {search} ({search}) VALUES ('optimize')"))?)
}

fn add_to_search(
    snapshot: Snapshot<'_>,
    scope: Scope,
    head: &Head,
    progress: &mut Progress,
) -> Result<()> {
    let search = scope.search_table();
    let sql = format!("INSERT INTO {search} (rowid, title, description) VALUES (?, ?, ?)");
    let (mut insert, prefix) = (snapshot.0.prepare(&sql)?, scope.term_prefix());
    let lexicon = analyze(snapshot, scope, head, &prefix, |position, terms| {
        progress.advance(1);
        let rowid = scope.search_rowid(position);
        insert.execute(params![rowid, terms.title, terms.description]).map(drop)
    })?;
    let row = params![scope.key(), lexicon.terms, lexicon.stems, lexicon.lengths];
    snapshot.0.execute("INSERT INTO lexicons VALUES (?, ?, ?, ?)", row)?;
    Ok(())
}

/// Gives `visit` each element's terms, each after `prefix`, and returns their lexicon.
pub(in crate::catalog::store) fn analyze(
    snapshot: Snapshot<'_>,
    scope: Scope,
    head: &Head,
    prefix: &str,
    mut visit: impl FnMut(u32, PerField<String>) -> rusqlite::Result<()>,
) -> Result<StoredLexicon> {
    let mut lexicon = LexiconBuilder::new(Locales::of(head, scope.locale), prefix);
    let sql = "SELECT title, description, slot, title_translated, description_translated
         FROM strings WHERE slot BETWEEN ? AND ? ORDER BY slot";
    let mut statement = snapshot.0.prepare(sql)?;
    let mut rows = statement.query(scope.slots())?;
    std::thread::scope(|threads| {
        let mut analyzer = SecondThread::start(
            threads,
            |(slot, text, is_translated): (i64, PerField<String>, PerField<bool>)| {
                (position_of(slot), lexicon.add(text.as_str(), is_translated))
            },
        );
        let mut visit_all = |done: Vec<_>| {
            done.into_iter().try_for_each(|(position, terms)| visit(position, terms))
        };
        while let Some(row) = rows.next()? {
            let text = searched_text_of(row)?;
            let bytes = text.title.len() + text.description.len();
            let is_translated = PerField { title: row.get(3)?, description: row.get(4)? };
            visit_all(analyzer.push((row.get(2)?, text, is_translated), bytes))?;
        }
        visit_all(analyzer.finish())
    })?;
    Ok(lexicon.finish()?)
}

/// Each title's sort key and slot, in key order.
pub(in crate::catalog::store) fn title_keys(
    snapshot: Snapshot<'_>,
    scope: Scope,
    locale: &str,
) -> Result<Vec<(Vec<u8>, i64)>, Fault> {
    let alphabet = Alphabet::of(locale);
    let sql = "SELECT title, slot FROM strings WHERE slot BETWEEN ? AND ?";
    let mut keys = snapshot.0.all(sql, scope.slots(), |row| {
        Ok((alphabet.sort_key(row.get_ref(0)?.as_str()?), row.get(1)?))
    })?;
    keys.sort_unstable();
    Ok(keys)
}

/// In key order, both indexes grow at one end.
fn build_titles(snapshot: Snapshot<'_>, scope: Scope, locale: &str) -> Result<()> {
    let mut insert = snapshot.0.prepare("INSERT INTO titles VALUES (?, ?, ?)")?;
    for (key, slot) in title_keys(snapshot, scope, locale)? {
        insert.execute(params![slot, scope.key(), key])?;
    }
    Ok(())
}

pub(in crate::catalog::store) fn remove(snapshot: Snapshot<'_>, release: i64) -> Result<()> {
    let search = Scope::of(release).search_table();
    snapshot.0.execute(&format!("DROP TABLE IF EXISTS {search}"), [])?;
    // Format 1 has two tables for each locale.
    let sql =
        "SELECT name FROM sqlite_schema WHERE sql LIKE 'CREATE VIRTUAL TABLE%' AND name GLOB ?";
    for kind in ["postings", "search"] {
        let pattern = format!("{kind}_{release}_[0-9]*");
        for table in snapshot.0.all(sql, [pattern], |row| row.get::<_, String>(0))? {
            snapshot.0.execute(&format!("DROP TABLE \"{table}\""), [])?;
        }
    }
    let scopes = [Scope::of(release).key(), Scope::of(release + 1).key() - 1];
    snapshot.0.execute("DELETE FROM lexicons WHERE scope BETWEEN ? AND ?", scopes)?;
    snapshot.0.execute("DELETE FROM titles WHERE slot BETWEEN ? AND ?", release_slots(release))?;
    Ok(())
}

impl Snapshot<'_> {
    pub fn lexicon(self, scope: Scope) -> Result<StoredLexicon, Fault> {
        let sql = "SELECT terms, stems, lengths FROM lexicons WHERE scope = ?";
        let row = self.0.optional(sql, [scope.key()], |row| row.try_into())?;
        let (terms, stems, lengths) = row.ok_or_else(|| missing("a search index"))?;
        Ok(StoredLexicon { terms, stems, lengths })
    }
}
