//! The keys that we have added to the standard's format. The public server ignores them, and a
//! datachain must get the same errors here as there. So a faulty value in one is advice, and the
//! datachain is read without that value.

use serde_json::{Value, json};

use crate::formats::json_check::{Checked, Flaw, Step};

const OWN_KEYS: [&str; 6] = ["personal_data", "status", "reviewed_at", "places", "facts", "logo"];

/// Our keys as the document has them.
pub fn as_written(document: &Value) -> Vec<(&'static str, Value)> {
    OWN_KEYS.into_iter().filter_map(|key| Some((key, document.get(key)?.clone()))).collect()
}

/// The name of a street is seldom translated, so it may be a plain string.
pub fn spell_out_place_names(document: &mut Value) {
    let locale = document["title"][0]["locale"].as_str().unwrap_or("und").to_owned();
    let places = document.get_mut("places").and_then(Value::as_array_mut).into_iter().flatten();
    for name in places.filter_map(|place| place.get_mut("name")).filter(|name| name.is_string()) {
        *name = json!([{"locale": locale.get(..35).unwrap_or(&locale), "value": name}]);
    }
}

/// Takes the flaws in our keys out of the list, and their stand-ins out of the value. A stand-in
/// would be published as a fact, such as a latitude of 0.
pub fn take_flaws(checked: &mut Checked) -> Vec<Flaw> {
    let is_own = |flaw: &mut Flaw| matches!(flaw.path.0.first(), Some(Step::Key(key)) if OWN_KEYS.contains(&key.as_ref()));
    let flaws: Vec<_> = checked.flaws.extract_if(.., is_own).collect();
    for flaw in &flaws {
        match &flaw.path.0[..] {
            [Step::Key(key)] if key == "personal_data" => {
                checked.value[key.as_ref()] = "not_stated".into()
            }
            [Step::Key(key)] => checked.value[key.as_ref()] = Value::Null,
            [Step::Key(key), Step::Index(at), Step::Key(field), ..] => {
                if let Some(item) = checked.value[key.as_ref()].get_mut(at) {
                    let is_text = ["name", "label", "value"].contains(&field.as_ref());
                    item[field.as_ref()] = if is_text { json!([]) } else { Value::Null };
                }
            }
            _ => {}
        }
    }
    flaws
}
