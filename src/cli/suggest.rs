//! The `suggest` command: prints the elements that fit a description.

use anyhow::Context;
use serde_json::{Value, json};

use super::console::{counted, note, say_json};
use super::options::{Database, Model, Printing};
use super::search::{named_or_default, say_elements};
use crate::catalog::{ModelRanker, SuggestionMethod, Suggestions};
use crate::paging::{Fields, SuggestionRequest, View};

/// Suggest elements that fit a description of a system
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog suggest \"Cameras at the junction count bicycles, so that the lights can favour them.\"
  dtpr-catalog suggest - --category purpose --model minilm < description.txt")]
pub struct Suggest {
    /// The description, or - to read it from standard input
    #[arg(required = true, value_name = "TEXT")]
    words: Vec<String>,
    /// The release's id or alias [default: dtpr@latest, if it is stored]
    #[arg(long)]
    version: Option<String>,
    /// The description's language
    #[arg(long, default_value = "en")]
    locale: String,
    /// Only this category
    #[arg(long, value_name = "ID")]
    category: Option<String>,
    /// The most elements to show
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=200))]
    limit: u16,
    /// Only the elements that the description gives real evidence for
    #[arg(long)]
    only_likely: bool,
    #[command(flatten)]
    model: Model,
    /// Print the model's vector for the text instead, to compare it with another program's
    #[arg(long)]
    vector: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Suggest {
    pub fn run(self) -> anyhow::Result<bool> {
        let model = self.model.load()?;
        let text = if self.words == ["-"] {
            std::io::read_to_string(std::io::stdin())
                .context("cannot read the description, which must be UTF-8 text")?
        } else {
            self.words.join(" ")
        };
        if self.vector {
            let model = model.context("--vector needs a model. Name its folder with --model.")?;
            return say_json(&json!(model.embed(&text)?.0)).map(|()| true);
        }
        let (locale, limit) = (Some(self.locale), Some(self.limit));
        let request = SuggestionRequest {
            text,
            locale,
            category_id: self.category,
            limit,
            only_likely: self.only_likely,
        };
        let view = View { fields: Fields::Summary, ..View::default() };
        let (version, candidates) = self.database.open()?.read(|session| {
            let reader = session.open(&named_or_default(self.version.as_deref(), session)?)?;
            Ok((reader.version().to_owned(), reader.candidates(&request, &view)?))
        })?;
        let Suggestions { elements, meta } = match model {
            Some(model) => ModelRanker::new(model, 0).order(&candidates)?,
            None => candidates.by_words(),
        };
        if self.printing.json {
            let elements: Value = serde_json::from_slice(&elements)?;
            let reply = json!({"ok": true, "version": version, "elements": elements, "meta": meta});
            return say_json(&reply).map(|()| true);
        }
        say_elements(&elements, &meta.locale)?;
        let source = match meta.method {
            SuggestionMethod::Words => "its words alone",
            SuggestionMethod::WordsAndModel => "its words and the model",
        };
        note(format_args!(
            "{} in {version} ({}) for the text, from {source}.",
            counted(meta.returned, "suggestion"),
            meta.locale
        ));
        Ok(true)
    }
}
