//! The two fields of an element that are searched: its title and its description.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TextField {
    Title,
    Description,
}

impl TextField {
    pub const BOTH: PerField<Self> =
        PerField { title: Self::Title, description: Self::Description };
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PerField<T> {
    pub title: T,
    pub description: T,
}

impl<T> PerField<T> {
    /// The title comes first.
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> PerField<U> {
        PerField { title: change(self.title), description: change(self.description) }
    }
}

impl PerField<String> {
    pub fn as_str(&self) -> PerField<&str> {
        PerField { title: &self.title, description: &self.description }
    }
}

impl<T> Index<TextField> for PerField<T> {
    type Output = T;

    fn index(&self, field: TextField) -> &T {
        match field {
            TextField::Title => &self.title,
            TextField::Description => &self.description,
        }
    }
}

impl<T> IndexMut<TextField> for PerField<T> {
    fn index_mut(&mut self, field: TextField) -> &mut T {
        match field {
            TextField::Title => &mut self.title,
            TextField::Description => &mut self.description,
        }
    }
}
