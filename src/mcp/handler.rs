//! Answers MCP requests: lists the tools, the prompt and the viewer, and runs tool calls.

use std::sync::Arc;
use std::time::Instant;

use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, GetPromptRequestParams,
    GetPromptResponse, GetPromptResult, Implementation, ListPromptsResult, ListResourcesResult,
    ListToolsResult, PaginatedRequestParams, PromptMessage, ReadResourceRequestParams,
    ReadResourceResponse, ReadResourceResult, Role, ServerCapabilities, ServerConfig,
    ToolAnnotations,
};
use rmcp::service::RequestContext;
use rmcp::{ErrorData, RoleServer, ServerHandler};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::as_rest::gather_filters;
use super::disclosure_tools::{self, RENDER, VIEWER_URI};
use super::kept_pages::KeptPages;
use super::tool::{Answer, Call, Page, Tool};
use super::{catalog_tools, next_call, prompt};
use crate::catalog::{Suggester, Workers};
use crate::model::{did_you_mean, excerpt};

const VIEWER: &str = concat!(
    "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><title>Disclosure</title>",
    "<body><p>Waiting for the disclosure…</p><script type=\"module\">",
    include_str!("viewer.js"),
    "</script></body></html>"
);
const APP_MEDIA_TYPE: &str = "text/html;profile=mcp-app";
const INSTRUCTIONS: &str = "DTPR is a vocabulary for telling the public what sensors and AI systems do. \
    To write a disclosure (a datachain): call list_schema_versions and take the latest `dtpr`, which \
    succeeds `ai` and `device`. Then call get_schema with include `brief`, \
    place an element for each category that applies, then call validate_datachain and render_datachain.";

#[derive(Clone)]
pub struct Handler {
    workers: Arc<Workers>,
    suggester: Suggester,
    path_prefix: Arc<str>,
    pages: Arc<KeptPages>,
}

impl Handler {
    /// `page_bytes` bounds the rendered pages that are kept for their clients.
    pub fn new(
        workers: Arc<Workers>,
        suggester: Suggester,
        path_prefix: &str,
        page_bytes: u64,
    ) -> Self {
        Self {
            workers,
            suggester,
            path_prefix: path_prefix.into(),
            pages: KeptPages::new(page_bytes).into(),
        }
    }
}

/// Empty unless the client has sent one of its own.
fn session_id(context: &RequestContext<RoleServer>) -> &[u8] {
    let request = context.extensions.get::<http::request::Parts>();
    request.and_then(|it| it.headers.get("mcp-session-id")).map_or(&[], |id| id.as_bytes())
}

fn tools() -> impl Iterator<Item = &'static Tool> {
    catalog_tools::TOOLS.iter().chain(&disclosure_tools::TOOLS)
}

/// Builds one of rmcp's types from its wire form.
fn wire<T: DeserializeOwned>(json: Value) -> Result<T, ErrorData> {
    serde_json::from_value(json).map_err(|error| ErrorData::internal_error(error.to_string(), None))
}

fn viewer_meta() -> Value {
    json!({"ui": {"resourceUri": VIEWER_URI}})
}

fn describe(tool: &Tool) -> Result<rmcp::model::Tool, ErrorData> {
    let annotations = ToolAnnotations::new()
        .read_only(true)
        .destructive(false)
        .idempotent(true)
        .open_world(false);
    let described = rmcp::model::Tool::new(tool.name, tool.description, (tool.input_schema)());
    let described = described.with_title(tool.title).with_annotations(annotations);
    Ok(if tool.name == RENDER { described.with_meta(wire(viewer_meta())?) } else { described })
}

fn result(mut answer: Answer) -> Result<CallToolResult, ErrorData> {
    answer.errors.iter_mut().for_each(next_call::add_to_hint);
    let page = answer.page.take();
    let mut result = CallToolResult::structured(json!(answer));
    result.is_error = Some(answer.is_error);
    if let Some(Page { html, outline }) = page {
        let resource = json!({"uri": VIEWER_URI, "mimeType": APP_MEDIA_TYPE, "text": html});
        result.content = vec![
            ContentBlock::text(outline),
            wire(json!({"type": "resource", "resource": resource}))?,
        ];
        result.meta = Some(wire(viewer_meta())?);
    }
    Ok(result)
}

impl ServerHandler for Handler {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(
            ServerCapabilities::builder()
                .enable_prompts()
                .enable_resources()
                .enable_tools()
                .build(),
        )
        .with_server_info(Implementation::new(env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION")))
        .with_instructions(INSTRUCTIONS)
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        Ok(ListToolsResult::with_all_items(tools().map(describe).collect::<Result<_, _>>()?))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        context: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let Some(tool) = tools().find(|tool| tool.name == request.name) else {
            let near = did_you_mean(&request.name, tools().map(|tool| tool.name));
            let message =
                format!("There is no tool `{}`. {near}See tools/list.", excerpt(&request.name));
            return Err(ErrorData::invalid_params(message, None));
        };
        let mut arguments = request.arguments.unwrap_or_default();
        // Some clients send null for each optional argument.
        arguments.retain(|_, value| !value.is_null());
        gather_filters(&mut arguments);
        let prefix = self.path_prefix.clone();
        let answer = self.workers.read(move |session| {
            Ok((tool.run)(Call {
                session,
                arguments: arguments.clone().into(),
                path_prefix: &prefix,
            }))
        });
        let mut answer = answer.await.unwrap_or_else(|fault| Answer::refusal([fault]));
        if let Some(candidates) = answer.candidates.take() {
            let suggestions = self.suggester.order(candidates).await;
            let finished = suggestions.and_then(|it| catalog_tools::with_suggestions(answer, it));
            answer = finished.unwrap_or_else(|fault| Answer::refusal([fault]));
        }
        if let Some(page) = &answer.page {
            self.pages.keep(session_id(&context), &page.html, Instant::now());
        }
        Ok(result(answer)?.into())
    }

    async fn list_prompts(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListPromptsResult, ErrorData> {
        Ok(ListPromptsResult::with_all_items(vec![wire(prompt::listed())?]))
    }

    async fn get_prompt(
        &self,
        request: GetPromptRequestParams,
        _: RequestContext<RoleServer>,
    ) -> Result<GetPromptResponse, ErrorData> {
        let defaults = self.workers.read(|session| session.defaults()).await.ok();
        let text = prompt::filled(&request.name, &request.arguments.unwrap_or_default(), defaults)
            .map_err(|message| ErrorData::invalid_params(message, None))?;
        let message = PromptMessage::new_text(Role::User, text);
        Ok(GetPromptResult::new(vec![message]).with_description(prompt::DESCRIPTION).into())
    }

    async fn list_resources(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListResourcesResult, ErrorData> {
        Ok(ListResourcesResult::with_all_items(vec![wire(json!({
            "uri": VIEWER_URI,
            "name": "datachain-viewer",
            "description": "Shows the page in a result of render_datachain.",
            "mimeType": APP_MEDIA_TYPE,
        }))?]))
    }

    async fn read_resource(
        &self,
        request: ReadResourceRequestParams,
        context: RequestContext<RoleServer>,
    ) -> Result<ReadResourceResponse, ErrorData> {
        if request.uri != VIEWER_URI {
            let message = format!("The only resource is {VIEWER_URI}.");
            return Err(ErrorData::resource_not_found(message, Some(json!({"uri": request.uri}))));
        }
        let own_page = self.pages.last(session_id(&context), Instant::now());
        let text = own_page.as_deref().unwrap_or(VIEWER);
        let page = wire(json!({"uri": VIEWER_URI, "mimeType": APP_MEDIA_TYPE, "text": text}))?;
        Ok(ReadResourceResult::new(vec![page]).into())
    }
}
