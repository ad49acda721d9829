//! Places the accountable organization and the vendor, of which a sheet has only the names.

use serde_json::{Value, json};

use crate::disclosure::{COMPANY, DEPLOYER, PUBLIC_BODY, VENDOR};
use crate::model::{Category, Element, Variable};

pub struct Accountable<'a> {
    pub category: &'a Category,
    pub elements: &'a [Element],
    /// The ids that the row has in this category's own column, if that is matched.
    pub listed: Vec<String>,
}

impl Accountable<'_> {
    /// `None` if the release has no element or no question that could hold the name.
    pub fn placement(&self, name: Option<Value>, is_vendor: bool) -> Option<Value> {
        let (usual, roles) = if is_vendor { (COMPANY, VENDOR) } else { (PUBLIC_BODY, DEPLOYER) };
        let listed = || self.elements.iter().filter(|it| self.listed.contains(&it.id.0));
        let is_usual = |it: &&Element| usual.contains(&&*it.id);
        // One listed element describes the organization, and says nothing of its vendor.
        let own =
            listed().find(is_usual).or(if is_vendor { listed().nth(1) } else { listed().next() });
        let element = own.or(self.elements.iter().find(is_usual)).or(self.elements.first())?;
        let mut placement = json!({"element_id": element.id});
        let values =
            element.effective_context(Some(self.category)).map_or(&[][..], |it| &it.values);
        match values.iter().find(|it| roles.contains(&&*it.id)) {
            Some(role) => placement["context_type_id"] = role.id.0.clone().into(),
            // Without its role, a vendor would read as the one that runs the system.
            None if is_vendor => return None,
            None => {}
        }
        if let Some(name) = name {
            let variable = name_variable(self.category)?;
            placement["variables"] = json!([{"id": variable.id, "value": name}]);
        }
        Some(placement)
    }
}

/// The question of the accountable category that asks for an organization's name.
pub fn name_variable(category: &Category) -> Option<&Variable> {
    let variables = &category.element_variables;
    let by_id = || variables.iter().find(|variable| ["name", "title"].contains(&&*variable.id));
    variables.iter().find(|variable| variable.required).or_else(by_id)
}
