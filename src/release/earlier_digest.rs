//! The digest that a release got from versions of the program that wrote format 1 or 2. They
//! dropped every key that they did not know from the source layout, a context's `required` included.
//! A stable release that they stored must not be refused when the same files are imported again.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::content::Content;
use super::derived::{as_authored, as_served};
use super::digest::{Digester, symbol_digests};
use crate::formats::json_check::{Policy, check};
use crate::model::{Category, DatachainType, Element, Head, Manifest};

pub fn digest_without_new_keys(content: &dyn Content) -> anyhow::Result<String> {
    let head = content.head();
    let earlier_head = Head::new(
        without_new_keys::<Manifest>(head.manifest_json.clone()),
        without_new_keys::<DatachainType>(head.datachain_type_json.clone()),
        head.categories_json.iter().cloned().map(without_new_keys::<Category>).collect(),
    )?;
    let mut digester = Digester::new(&earlier_head);
    content.each_element(&mut |record| {
        let json = without_new_keys::<Element>(as_authored(serde_json::from_slice(record)?, head));
        let element = Element::deserialize(&json)?;
        digester.element(as_served(json, &element, &earlier_head));
        Ok(())
    })?;
    Ok(digester.finish(&symbol_digests(content)?))
}

fn without_new_keys<T: JsonSchema + 'static>(record: Value) -> Value {
    let mut record = check::<T>(record, Policy::default()).value;
    for key in ["context", "element_context"] {
        if let Some(Value::Object(context)) = record.get_mut(key) {
            context.shift_remove("required");
        }
    }
    record
}
