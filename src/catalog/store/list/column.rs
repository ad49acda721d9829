//! Loads one field of many elements as small integers, which are quick to sort and to count.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::select::{Matches, Query};
use crate::catalog::store::slot::position_of;
use crate::model::Result;
use crate::paging::Field;
use crate::sqlite::sql::Sql;

pub struct Column {
    /// For each position, its value's place among the distinct values, in their order.
    ranks: Vec<u32>,
    /// Left empty where an index gave the ranks, as those fields are never counted by.
    values: Vec<Vec<u8>>,
}

impl Column {
    pub fn rank(&self, position: u32) -> u32 {
        self.ranks.get(position as usize).copied().unwrap_or(0)
    }

    /// How many of the elements have each value.
    pub fn counts(&self, positions: &[u32]) -> BTreeMap<String, u64> {
        let mut counts = vec![0; self.values.len().max(1)];
        positions.iter().for_each(|&position| counts[self.rank(position) as usize] += 1);
        let found = self.values.iter().zip(counts).filter(|(_, count)| *count > 0);
        found.map(|(value, count)| (String::from_utf8_lossy(value).into(), count)).collect()
    }

    fn set(&mut self, slot: i64, rank: u32) {
        if let Some(place) = self.ranks.get_mut(position_of(slot) as usize) {
            *place = rank;
        }
    }
}

impl Matches<'_> {
    pub fn column(self, field: Field, element_count: u32) -> Result<Column> {
        let column = Column { ranks: vec![0; element_count as usize], values: Vec::new() };
        match (field, self.among) {
            (Field::Title, None) => {
                let sql = "SELECT slot, sort_key FROM titles INDEXED BY titles_ascending WHERE scope = ? ORDER BY sort_key";
                self.fill_from_index(column, sql, self.scope.key())
            }
            (Field::Id, None) => {
                let sql = "SELECT slot, id FROM elements INDEXED BY elements_by_id WHERE release = ? ORDER BY id";
                self.fill_from_index(column, sql, self.scope.release)
            }
            _ => self.fill_by_sorting(column, field),
        }
    }

    fn fill_from_index(self, mut column: Column, sql: &str, key: i64) -> Result<Column> {
        let (mut rank, mut last) = (0, Vec::new());
        self.snapshot.0.each(sql, [key], |row| {
            let value = row.get_ref(1)?.as_bytes()?;
            if value != last {
                rank += 1;
                value.clone_into(&mut last);
            }
            column.set(row.get(0)?, rank);
            Ok(())
        })?;
        Ok(column)
    }

    /// Numbers the values as they come, and then again in their order.
    fn fill_by_sorting(self, mut column: Column, field: Field) -> Result<Column> {
        let mut query = Query::new(self, &[]);
        let selected = format!("e.slot, {}", query.column(field));
        let mut numbers: HashMap<Vec<u8>, usize> = HashMap::default();
        let rows = query.statement(&selected, "").rows(self.snapshot, |row| {
            let (value, next) = (row.get_ref(1)?.as_bytes()?, numbers.len());
            let known = numbers.get(value).copied();
            Ok((row.get(0)?, known.unwrap_or_else(|| *numbers.entry(value.into()).or_insert(next))))
        })?;
        let mut values: Vec<_> = numbers.into_iter().collect();
        values.sort_unstable();
        let mut rank_of_number = vec![0; values.len()];
        (0..).zip(&values).for_each(|(rank, (_, number))| rank_of_number[*number] = rank);
        rows.into_iter().for_each(|(slot, number)| column.set(slot, rank_of_number[number]));
        column.values = values.into_iter().map(|(value, _)| value).collect();
        Ok(column)
    }
}
