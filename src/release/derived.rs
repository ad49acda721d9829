//! The fields that a served element has beyond what its author wrote.

use serde_json::Value;

use crate::model::{Derived, Element, Head};

/// Adds the three derived fields. Doing so to an element that has them changes nothing.
pub fn as_served(mut json: Value, element: &Element, head: &Head) -> Value {
    let id = &element.category_id;
    let (Some(category), Some(category_json)) = (head.category(id), head.category_json(id)) else {
        return json;
    };
    let inherited = category_json["element_variables"].as_array().into_iter().flatten();
    let inherited =
        inherited.filter(|its| !element.variables.iter().any(|own| its["id"] == *own.id));
    if let Value::Array(variables) = &mut json["variables"] {
        variables.extend(inherited.cloned());
    }
    let icon_variants = crate::release::icon::variants(element.effective_context(Some(category)));
    let derived = serde_json::to_value(Derived { shape: category.shape, icon_variants });
    if let (Value::Object(fields), Ok(Value::Object(derived))) = (&mut json, derived) {
        fields.extend(derived);
    }
    json
}

/// Takes away what importing derives.
pub fn as_authored(mut element: Value, head: &Head) -> Value {
    let category = element["category_id"].as_str().and_then(|id| head.category_json(id));
    let inherited = category.and_then(|c| c["element_variables"].as_array()).map_or(&[][..], |v| v);
    if let Value::Array(served) = &mut element["variables"] {
        let restores = |own: &[Value], rest: &[Value]| {
            inherited.iter().filter(|its| !own.iter().any(|v| v["id"] == its["id"])).eq(rest)
        };
        let own = (0..served.len()).find(|&count| restores(&served[..count], &served[count..]));
        served.truncate(own.unwrap_or(served.len()));
    }
    if let Value::Object(fields) = &mut element {
        fields.retain(|name, _| name != "shape" && name != "icon_variants");
    }
    element
}
