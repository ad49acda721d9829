//! Reads `successors.yaml`, the list of what takes the place of each element that the standard dropped.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::model::{Basis, Successors};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Section {
    from: Vec<String>,
    to: String,
    basis: Basis,
    elements: BTreeMap<String, Listed>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Listed {
    new: Vec<String>,
    context: Option<String>,
}

/// The test below keeps the file readable.
static SECTIONS: LazyLock<Vec<Section>> =
    LazyLock::new(|| serde_saphyr::from_str(include_str!("successors.yaml")).unwrap_or_default());

/// What the list has for an element that goes to the type `to`. `from` is the type that it comes
/// from, if that is known.
pub fn listed_successors(id: &str, from: Option<&str>, to: &str) -> Option<Successors> {
    let applies = |section: &&Section| {
        section.to == to && from.is_none_or(|from| section.from.iter().any(|name| name == from))
    };
    SECTIONS.iter().filter(applies).find_map(|section| {
        let Listed { new, context } = section.elements.get(id)?;
        Some(Successors { new: new.clone(), basis: section.basis, context: context.clone() })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_element_is_listed_twice() {
        let mut ids: Vec<_> = SECTIONS.iter().flat_map(|it| it.elements.keys()).collect();
        let count = ids.len();
        ids.sort();
        ids.dedup();
        assert!(count >= 88 && ids.len() == count);
    }

    #[test]
    fn a_listing_holds_only_between_its_own_types() {
        let listed = |from, to| listed_successors("voice", from, to).map(|it| it.new);
        assert_eq!(listed(Some("device"), "dtpr").unwrap(), ["microphone"]);
        assert_eq!((listed(Some("demo"), "dtpr"), listed(None, "demo")), (None, None));
    }
}
