//! The one prompt, which leads from a system's description to a valid disclosure.

use serde_json::{Map, Value, json};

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
            {"name": "version", "required": false, "description": "The release to write against, such as `ai@latest`."},
            {"name": "locale", "required": false, "description": "The language to write in. The default is `en`."},
        ],
    })
}

/// The error says what is wrong with the request.
pub fn filled(name: &str, arguments: &Map<String, Value>) -> Result<String, String> {
    if name != NAME {
        return Err(format!("There is no prompt `{}`. The only one is {NAME}.", excerpt(name)));
    }
    let given = |name| arguments.get(name)?.as_str().filter(|text| !text.trim().is_empty());
    let description =
        given("description").ok_or("`description` is missing. Say what the system does.")?;
    let release = given("version").unwrap_or(
        "call list_schema_versions, and take the latest of the type that fits: `device` for a sensor, `ai` for an algorithm, or the organization's own edition",
    );
    let locale = given("locale").unwrap_or("en");
    Ok(format!("{STEPS}\nRelease: {release}\nLanguage: {locale}\n\nThe system:\n\n{description}"))
}
