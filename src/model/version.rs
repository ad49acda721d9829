//! Release ids and their aliases.

use std::fmt;

use super::fault::{Fault, Result};
use super::id::is_id;
use super::suggest::excerpt;

/// `type@YYYY-MM-DD`, with `-beta` while the release may still change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VersionId(String);

impl VersionId {
    pub fn parse(text: &str) -> Option<Self> {
        Self::is_valid(text).then(|| Self(text.to_owned()))
    }

    pub fn is_valid(text: &str) -> bool {
        text.split_once('@').is_some_and(|(datachain_type, rest)| {
            is_id(datachain_type) && is_date(rest.strip_suffix("-beta").unwrap_or(rest))
        })
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn datachain_type(&self) -> &str {
        self.0.split_once('@').map_or("", |(datachain_type, _)| datachain_type)
    }

    pub fn is_beta(&self) -> bool {
        self.0.ends_with("-beta")
    }

    pub fn is_newer_than(&self, other: &Self) -> bool {
        self.recency() > other.recency()
    }

    pub fn date(&self) -> &str {
        self.recency().0
    }

    /// Greater is newer: by date, and stable after beta on one date.
    fn recency(&self) -> (&str, bool) {
        let rest = self.0.split_once('@').map_or("", |(_, rest)| rest);
        (rest.trim_end_matches("-beta"), !self.is_beta())
    }
}

impl fmt::Display for VersionId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

pub(super) fn is_date(text: &str) -> bool {
    let number = |range: std::ops::Range<usize>| {
        let digits = text.get(range).filter(|part| part.bytes().all(|b| b.is_ascii_digit()))?;
        digits.parse::<i16>().ok()
    };
    let (Some(year), Some(month), Some(day)) = (number(0..4), number(5..7), number(8..10)) else {
        return false;
    };
    matches!(text.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _])
        && jiff::civil::Date::new(year, month as i8, day as i8).is_ok()
}

/// How a request names a release.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum VersionRef {
    Exact(VersionId),
    Latest(String),
    Stable(String),
}

impl VersionRef {
    pub fn parse(text: &str) -> Result<Self> {
        match text.split_once('@') {
            Some((name, "latest")) if is_id(name) => Ok(Self::Latest(name.to_owned())),
            Some((name, "stable")) if is_id(name) => Ok(Self::Stable(name.to_owned())),
            _ => VersionId::parse(text).map(Self::Exact).ok_or_else(|| {
                Fault::bad_request(format!("`{}` is not a version.", excerpt(text))).hint(
                    "Write TYPE@YYYY-MM-DD with a real date, the same with -beta, \
                     TYPE@latest or TYPE@stable.",
                )
            }),
        }
    }

    /// The one of `ids` that this names.
    pub fn choose<'a>(&self, ids: impl Iterator<Item = &'a VersionId>) -> Option<&'a VersionId> {
        let fitting = ids.filter(|id| match self {
            Self::Exact(wanted) => *id == wanted,
            Self::Latest(name) => id.datachain_type() == name,
            Self::Stable(name) => id.datachain_type() == name && !id.is_beta(),
        });
        fitting.max_by_key(|id| id.recency())
    }

    pub fn is_alias(&self) -> bool {
        !matches!(self, Self::Exact(_))
    }
}

impl fmt::Display for VersionRef {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(id) => id.fmt(formatter),
            Self::Latest(name) => write!(formatter, "{name}@latest"),
            Self::Stable(name) => write!(formatter, "{name}@stable"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_alias_leads_to_the_newest_of_its_type() {
        let ids = ["t@2026-01-01", "t@2026-01-01-beta", "u@2026-01-01", "u@2026-02-01-beta"];
        let ids = ids.map(|id| VersionId::parse(id).unwrap());
        let chosen = |alias| VersionRef::parse(alias).unwrap().choose(ids.iter()).cloned().unwrap();
        assert_eq!(
            [chosen("t@latest"), chosen("u@stable"), chosen("u@latest")],
            [0, 2, 3].map(|at| ids[at].clone())
        );
        assert!(VersionRef::parse("t@2026-02-30").is_err());
    }
}
