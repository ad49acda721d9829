//! The definition of an MCP tool, and the envelope around its result.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use super::arguments::Versioned;
use crate::catalog::{Candidates, Reader, Session};
use crate::formats::json_check;
use crate::model::{Code, Fault, Result, VersionRef};

pub struct Call<'a> {
    pub session: &'a Session<'a>,
    pub arguments: Value,
    pub path_prefix: &'a str,
}

pub struct Tool {
    pub name: &'static str,
    pub title: &'static str,
    pub description: &'static str,
    pub input_schema: fn() -> Map<String, Value>,
    pub run: fn(Call<'_>) -> Answer,
}

#[derive(Default, Serialize)]
pub struct Answer {
    pub ok: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Value>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    pub meta: Map<String, Value>,
    /// The call could not be answered. A verdict against a datachain is an answer.
    #[serde(skip)]
    pub is_error: bool,
    #[serde(skip)]
    pub page: Option<Page>,
    /// Elements that are still to be put in order, away from the database's threads.
    #[serde(skip)]
    pub candidates: Option<Candidates>,
}

pub struct Page {
    pub html: String,
    /// Stands in for the answer's JSON text.
    pub outline: String,
}

impl Answer {
    pub fn of(data: impl Serialize) -> Self {
        Self { ok: true, data: Some(json!(data)), ..Self::default() }
    }

    pub fn refusal(faults: impl IntoIterator<Item = Fault>) -> Self {
        let errors = faults.into_iter().map(|fault| {
            fault.cause.iter().for_each(|cause| log::error!("MCP tool call failed: {cause}"));
            json!(fault)
        });
        Self { errors: errors.collect(), is_error: true, ..Self::default() }
    }

    pub fn with_meta(mut self, meta: Value) -> Self {
        if let Value::Object(meta) = meta {
            self.meta.extend(meta);
        }
        self
    }
}

pub fn parsed(json: &[u8]) -> Result<Value> {
    Ok(serde_json::from_slice(json)?)
}

/// A type's JSON Schema with no `$ref`, which some clients cannot follow.
pub fn schema_of<T: JsonSchema>() -> Map<String, Value> {
    let settings = SchemaSettings::draft2020_12().with(|settings| {
        settings.inline_subschemas = true;
        settings.meta_schema = None;
    });
    let mut schema = settings.into_generator().into_root_schema_for::<T>();
    schema.remove("title");
    schema.as_object().cloned().unwrap_or_default()
}

impl Call<'_> {
    pub fn with_arguments<T>(self, run: impl FnOnce(T) -> Answer) -> Answer
    where
        T: JsonSchema + DeserializeOwned + 'static,
    {
        match json_check::check_typed(self.arguments) {
            Ok((arguments, _)) => run(arguments),
            Err(flaws) => Answer::refusal(flaws.into_iter().map(|flaw| {
                Fault::new(Code::InvalidArguments, flaw.message)
                    .at(flaw.path.dotted())
                    .hint(flaw.hint)
            })),
        }
    }

    /// Opens the release that `version` names, and notes it in the answer's `meta`.
    pub fn on_release<T>(self, run: impl FnOnce(&Reader<'_>, T) -> Result<Answer>) -> Answer
    where
        T: JsonSchema + DeserializeOwned + 'static,
    {
        let session = self.session;
        let refuse = |fault: Fault| {
            session.note_damage(&fault);
            Answer::refusal([fault])
        };
        self.with_arguments(|Versioned { version, rest }| {
            let reader = match VersionRef::parse(&version).and_then(|it| session.open(&it)) {
                Ok(reader) => reader,
                Err(fault) => return refuse(fault),
            };
            let content_hash = &reader.release.row.content_hash;
            let meta = json!({"content_hash": content_hash, "version": reader.version()});
            run(&reader, rest).unwrap_or_else(refuse).with_meta(meta)
        })
    }
}
