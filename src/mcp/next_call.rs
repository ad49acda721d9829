//! Adds to an error's hint the name of the MCP tool to call next. The hints themselves are shared
//! with REST, and name no tool.

use serde_json::Value;

pub fn add_to_hint(error: &mut Value) {
    let text = |key: &str| error[key].as_str().unwrap_or_default();
    if let Some(call) = next_call(text("code"), text("message")) {
        error["fix_hint"] = format!("{} {call}", text("fix_hint")).trim_start().into();
    }
}

fn next_call(code: &str, message: &str) -> Option<&'static str> {
    Some(match code {
        "not_found" => "list_schema_versions gives every release.",
        "bad_request" if message.contains("version") => "list_schema_versions gives every release.",
        "bad_request" if message.contains("cursor") => "Call list_elements again.",
        "invalid_arguments" => "tools/list gives each tool's arguments.",
        "element_not_found" | "INSTANCE_ELEMENT_UNKNOWN" | "unknown_element_id" => {
            "Call list_elements with a `query`."
        }
        "unknown_variant" => "get_element gives an element's `icon_variants`.",
        "REQUIRED_CATEGORY_MISSING" => "Call list_elements with that `category_id`.",
        "parse_error" => "get_schema with include `brief` describes each field.",
        "snapshot_drift" => "Call resolve_datachain for a new snapshot.",
        _ if code.starts_with("CONTEXT_") || code.contains("VARIABLE") => {
            "get_schema with include `brief` gives the choices."
        }
        _ => return None,
    })
}
