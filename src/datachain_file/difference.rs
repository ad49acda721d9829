//! The edits that turn one document into another, as far as edits can.

use serde_json::Value;

use crate::datachain::Edit;
use crate::json_check::Path;

/// There is no edit for a removal, so the caller must check the result.
pub(super) fn collect(old: &Value, new: &Value, path: &Path, edits: &mut Vec<Edit>) {
    match (old, new) {
        _ if old == new => {}
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in new {
                match (old.get(key), value) {
                    (Some(before), _) => collect(before, value, &path.named(key), edits),
                    (None, Value::Array(items)) => {
                        edits.push(Edit::Append(path.named(key), items.clone()))
                    }
                    (None, _) => {}
                }
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            for (index, (before, after)) in old.iter().zip(new).enumerate() {
                collect(before, after, &path.index(index), edits);
            }
            if new.len() > old.len() {
                edits.push(Edit::Append(path.clone(), new[old.len()..].to_vec()));
            }
        }
        _ => edits.push(Edit::Set(path.clone(), new.clone())),
    }
}
