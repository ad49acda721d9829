//! The path to a value inside a JSON document, such as `elements[2].title`.

use std::borrow::Cow;
use std::fmt::{self, Write};

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Key(Cow<'static, str>),
    Index(usize),
}

impl Step {
    /// For a key that anyone can choose. Every finding below it repeats it, so a key that is longer
    /// than any id is cut short.
    pub fn shortened(key: &str) -> Self {
        const LONGEST: usize = 256;
        Self::Key(match key.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}…", &key[..end]).into(),
            None => key.to_owned().into(),
        })
    }
}

/// Displays as `elements[0].id`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Step>);

impl Path {
    pub fn of(key: &'static str) -> Self {
        Self::default().key(key)
    }

    pub fn key(&self, key: &'static str) -> Self {
        self.then(Step::Key(key.into()))
    }

    pub fn index(&self, index: usize) -> Self {
        self.then(Step::Index(index))
    }

    pub fn named(&self, key: &str) -> Self {
        self.then(Step::Key(key.to_owned().into()))
    }

    fn then(&self, step: Step) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.starts_with(&other.0)
    }

    /// `elements.0.id`
    pub fn dotted(&self) -> String {
        let steps = self.0.iter().map(|step| match step {
            Step::Key(key) => key.to_string(),
            Step::Index(index) => index.to_string(),
        });
        steps.collect::<Vec<_>>().join(".")
    }
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, step) in self.0.iter().enumerate() {
            match step {
                Step::Index(index) => write!(formatter, "[{index}]")?,
                Step::Key(key) => {
                    if depth > 0 {
                        formatter.write_char('.')?;
                    }
                    formatter.write_str(key)?;
                }
            }
        }
        Ok(())
    }
}
