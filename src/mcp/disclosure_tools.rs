//! The tools that check, resolve and render datachains.

use serde_json::json;

use super::arguments::{RenderDatachain, UpgradeDatachain, Versioned, WithDatachain};
use super::tool::{Answer, Page, Tool, schema_of};
use crate::catalog::{Reader, UpgradeOptions};
use crate::disclosure::{self, PARSE_ERROR, Verdict};
use crate::model::Result;

pub const RENDER: &str = "render_datachain";
pub const VIEWER_URI: &str = "ui://dtpr/datachain/view.html";

pub const TOOLS: [Tool; 5] = [
    Tool {
        name: "validate_datachain",
        title: "Validate a datachain",
        description: "Checks a disclosure against the release in `version`, whichever release it pins. Every finding has a path and a fix_hint; mend the errors and call again.",
        input_schema: schema_of::<Versioned<WithDatachain>>,
        run: |call| call.on_release(validate),
    },
    Tool {
        name: "resolve_datachain",
        title: "Resolve a datachain",
        description: "Validates a disclosure, then returns it with a snapshot of the categories and elements that it uses, so that it can be stored and read without this server.",
        input_schema: schema_of::<Versioned<WithDatachain>>,
        run: |call| call.on_release(resolve),
    },
    Tool {
        name: "validate_resolved",
        title: "Validate a resolved datachain",
        description: "Checks a resolved disclosure against its own snapshot and suggested elements, and checks the snapshot against the release that it pins, if that is stored.",
        input_schema: schema_of::<Versioned<WithDatachain>>,
        run: |call| call.on_release(validate_resolved),
    },
    Tool {
        name: RENDER,
        title: "Render a datachain",
        description: "Validates a plain or resolved disclosure and makes a self-contained HTML page of it, which comes as an embedded resource. The text is an outline of what the page says.",
        input_schema: schema_of::<Versioned<RenderDatachain>>,
        run: |call| call.on_release(render),
    },
    Tool {
        name: "upgrade_datachain",
        title: "Upgrade a datachain",
        description: "Moves a disclosure to the release in `version`. Gives the draft, the changes, and in `todo` the questions that only its author can answer: ask them, and do not guess.",
        input_schema: schema_of::<Versioned<UpgradeDatachain>>,
        run: |call| call.on_release(upgrade),
    },
];

fn answer(verdict: Verdict) -> Answer {
    if verdict.ok {
        return Answer::of(verdict);
    }
    let answer = Answer {
        errors: verdict.errors.iter().map(|error| json!(error)).collect(),
        ..Answer::default()
    };
    let Some(warnings) = verdict.warnings else { return answer };
    let warnings: Vec<_> =
        warnings.iter().map(|w| format!("{} at {}: {}", w.code, w.path, w.message)).collect();
    answer.with_meta(
        json!({"warnings": warnings, "advice": verdict.advice, "checklist": verdict.checklist}),
    )
}

fn validate(reader: &Reader<'_>, arguments: WithDatachain) -> Result<Answer> {
    Ok(answer(reader.validate(arguments.datachain.into())?))
}

fn resolve(reader: &Reader<'_>, WithDatachain { datachain }: WithDatachain) -> Result<Answer> {
    let refuse = |mut verdict: Verdict| {
        // The public server gives this code from this one tool, and clients may rely on it.
        for error in verdict.errors.iter_mut().filter(|error| error.code == PARSE_ERROR) {
            error.code = "invalid_arguments";
        }
        answer(verdict)
    };
    Ok(reader.resolve(datachain.into())?.map_or_else(refuse, Answer::of))
}

fn validate_resolved(reader: &Reader<'_>, arguments: WithDatachain) -> Result<Answer> {
    Ok(answer(reader.session.validate_resolved(arguments.datachain.into())?))
}

fn upgrade(reader: &Reader<'_>, arguments: UpgradeDatachain) -> Result<Answer> {
    let options = UpgradeOptions {
        renames: arguments.renames.unwrap_or_default(),
        accept_renames: arguments.accept_renames.unwrap_or_default(),
        locale: arguments.locale,
    };
    Ok(Answer::of(reader.upgrade(arguments.datachain.into(), &options)?))
}

fn render(
    reader: &Reader<'_>,
    RenderDatachain { datachain, locale }: RenderDatachain,
) -> Result<Answer> {
    Ok(reader.render(datachain.into(), locale.as_deref())?.map_or_else(answer, |page| {
        let outline = disclosure::outline(&page.disclosure, locale.as_deref());
        let data = json!({
            "resource_uri": VIEWER_URI,
            "section_count": page.disclosure.vocabulary().categories.len(),
            "element_count": page.disclosure.datachain().elements.len(),
            "warnings": page.verdict.warnings(),
        });
        Answer { page: Some(Page { html: page.html, outline }), ..Answer::of(data) }
    }))
}
