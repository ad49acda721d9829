//! The few changes that an upgrade makes. None of them removes anything of the author's.

use serde_json::Value;

use crate::formats::json_check::{Path, Step};

pub enum Edit {
    /// Replaces the value at the path, or adds the path's last key.
    Set(Path, Value),
    /// Gives the path's last key another name.
    RenameKey(Path, String),
    /// To the list at the path, which is made if it is absent.
    Append(Path, Vec<Value>),
}

impl Edit {
    pub(super) fn apply(&self, document: &mut Value) -> Option<()> {
        let (Self::Set(path, _) | Self::RenameKey(path, _) | Self::Append(path, _)) = self;
        let (last, steps) = path.0.split_last()?;
        let parent = steps.iter().try_fold(document, child)?;
        match (self, last) {
            (Self::Set(_, value), Step::Key(key)) => {
                parent.as_object_mut()?.insert(key.to_string(), value.clone());
            }
            (Self::Set(_, value), _) => *child(parent, last)? = value.clone(),
            (Self::RenameKey(_, new), Step::Key(old)) => {
                let fields = parent.as_object_mut()?;
                let renamed = |(key, value)| (if key == *old { new.clone() } else { key }, value);
                *fields = std::mem::take(fields).into_iter().map(renamed).collect();
            }
            (Self::Append(_, items), Step::Key(key)) => {
                let list =
                    parent.as_object_mut()?.entry(&**key).or_insert(Value::Array(Vec::new()));
                list.as_array_mut()?.extend_from_slice(items);
            }
            _ => return None,
        }
        Some(())
    }
}

fn child<'a>(parent: &'a mut Value, step: &Step) -> Option<&'a mut Value> {
    match step {
        Step::Key(key) => parent.get_mut(&**key),
        Step::Index(index) => parent.get_mut(index),
    }
}
