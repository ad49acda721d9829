//! Loads the elements that the cells of a sheet can name.

use crate::catalog::session::Session;
use crate::model::{Category, Element, Fault, Result, VersionRef};

const MOST_IN_A_CATEGORY: usize = 5000;

/// Some of a release's categories, each with its elements.
pub struct Choices {
    pub version: String,
    /// The ids of all its categories.
    pub category_ids: Vec<String>,
    pub categories: Vec<(Category, Vec<Element>)>,
}

impl Session<'_> {
    /// Without a version, those of the release for new disclosures.
    pub fn choices(
        &self,
        version: Option<&str>,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Choices> {
        let default = self.defaults()?.write;
        let version = version.or(default.as_deref()).ok_or_else(|| {
            Fault::not_found("No release is stored.").hint("Import the vocabulary first.")
        })?;
        let reader = self.open(&VersionRef::parse(version)?)?;
        let with_elements = |category: &Category| {
            let ids =
                self.snapshot.ids_in_category(reader.key(), &category.id, MOST_IN_A_CATEGORY)?;
            Ok((category.clone(), reader.elements(ids.iter().map(String::as_str))?))
        };
        let all = &reader.head.categories;
        Ok(Choices {
            version: reader.version().into(),
            category_ids: all.iter().map(|it| it.id.0.clone()).collect(),
            categories: all
                .iter()
                .filter(|it| is_wanted(&it.id))
                .map(with_elements)
                .collect::<Result<_>>()?,
        })
    }
}
