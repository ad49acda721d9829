//! The one prompt, which leads from a system's description to a valid disclosure.

use serde_json::{Map, Value, json};

use crate::catalog::Defaults;
use crate::model::excerpt;

const NAME: &str = "write_disclosure";
pub const DESCRIPTION: &str =
    "Turn a description of a sensor or AI system into a valid DTPR disclosure.";
const STEPS: &str = include_str!("prompt.md");

pub fn listed() -> Value {
    json!({
        "name": NAME,
        "title": "Write a disclosure",
        "description": DESCRIPTION,
        "arguments": [
            {"name": "description", "required": true, "description": "What the system does, who runs it, and what happens to its data."},
            {"name": "version", "required": false, "description": "The release to write against, such as `dtpr@latest`."},
            {"name": "locale", "required": false, "description": "The language to write in. The default is `en`."},
        ],
    })
}

/// The error says what is wrong with the request.
pub fn filled(
    name: &str,
    arguments: &Map<String, Value>,
    defaults: Option<Defaults>,
) -> Result<String, String> {
    if name != NAME {
        return Err(format!("There is no prompt `{}`. The only one is {NAME}.", excerpt(name)));
    }
    let given = |name| arguments.get(name)?.as_str().filter(|text| !text.trim().is_empty());
    let description =
        given("description").ok_or("`description` is missing. Say what the system does.")?;
    let release = match (given("version"), defaults) {
        (Some(version), _) => version.into(),
        (None, Some(Defaults { read: Some(read), write: Some(write), .. })) if read != write => {
            format!("{read}, or the organization's own edition of it, {write}")
        }
        (None, Some(Defaults { read: Some(read), .. })) => read,
        (None, _) => "call list_schema_versions, and take the latest `dtpr`".into(),
    };
    let locale = given("locale").unwrap_or("en");
    Ok(format!("{STEPS}\nRelease: {release}\nLanguage: {locale}\n\nThe system:\n\n{description}"))
}
