//! What each of the register's routes does, takes and returns.

use serde_json::{Map, Value, json};

use super::parameters::{in_path, integer, query, text, view};
use super::schemas::Schemas;
use crate::disclosure::{Facet, PersonalData, Settings, Summary, SystemStatus};
use crate::paging::Filterable;
use crate::register::{DEFAULT_FIELDS, Holder, Publication, Review, Role, SheetReport};
use crate::server::errors::Errors;
use crate::server::register::editing::{CheckedReply, Drafts, Entries, NotReady};
use crate::server::register::public_api::{DisclosureList, Revisions};
use crate::server::register::sheets::SheetRequest;
use crate::server::register::staff::{KeyRequest, Keys, NewKey, StoredSettings};
use crate::server::register::table::{Editing, Open, Operation, Page, ROUTES, Staff};
use crate::server::styles::v2::Success;

pub fn add_paths(paths: &mut Map<String, Value>, schemas: &mut Schemas) {
    for (method, pattern, operation) in ROUTES {
        let (name, role) = match operation {
            Operation::Page(page) => (format!("Register{page:?}"), None),
            Operation::Open(open) => (format!("{open:?}"), None),
            Operation::Download(format) => (format!("Download{format:?}"), None),
            Operation::Editing(editing) => (format!("{editing:?}"), Some(editing.role())),
            Operation::Staff(staff) => (format!("{staff:?}"), Some(staff.role())),
        };
        let mut described = json!({
            "operationId": name,
            "tags": [if role.is_some() { "Keeping the register" } else { "Register" }],
            "summary": summary(operation),
            "parameters": in_path(pattern).chain(parameters(operation)).collect::<Vec<_>>(),
            "responses": responses(operation, &name, method, role, schemas),
        });
        if let Some(role) = role {
            described["security"] = json!([{"key": []}]);
            described["description"] =
                format!("The lowest role that may: `{}`.", role.name()).into();
        }
        if let Some(body) = request_body(operation, schemas) {
            described["requestBody"] =
                json!({"required": true, "content": {"application/json": body}});
        }
        paths.entry(pattern).or_insert(json!({}))[method.to_ascii_lowercase()] = described;
    }
}

fn summary(operation: Operation) -> &'static str {
    match operation {
        Operation::Page(Page::WithoutSlash) => "Go to the register's front page",
        Operation::Page(Page::Front) => "Get the register's front page in the visitor's language",
        Operation::Page(Page::Html) => {
            "Get a disclosure's page, or the front page, in one language"
        }
        Operation::Page(Page::Sign) => "Get a disclosure's sign",
        Operation::Page(Page::Address) => {
            "Go from a sign's address to the page in the visitor's language"
        }
        Operation::Open(Open::ListDisclosures) => {
            "Search, filter, sort and page through what is published"
        }
        Operation::Open(Open::GetDisclosure) => "Get a disclosure's latest revision, resolved",
        Operation::Open(Open::ListRevisions) => "Get every revision of a disclosure",
        Operation::Download(_) => "Download the whole published register",
        Operation::Editing(Editing::ListEntries) => "List all that is a draft or is published",
        Operation::Editing(Editing::GetEntry) => {
            "Get a draft or a disclosure, and how the two differ"
        }
        Operation::Editing(Editing::ListDrafts) => "List the drafts, and what each still lacks",
        Operation::Editing(Editing::GetDraft) => "Get a draft and its verdict",
        Operation::Editing(Editing::SaveDraft) => "Save a draft, which need not be valid",
        Operation::Editing(Editing::DeleteDraft) => "Delete a draft",
        Operation::Editing(Editing::ImportSheet) => {
            "Make drafts from a CSV or .xlsx file, or preview that"
        }
        Operation::Editing(Editing::Publish) => "Publish a draft as the next revision",
        Operation::Editing(Editing::Retire) => "Publish that a system is no longer in use",
        Operation::Staff(Staff::GetOwnKey) => "Tell whose key this is",
        Operation::Staff(Staff::GetSettings) => "Get the settings",
        Operation::Staff(Staff::SaveSettings) => "Replace the settings",
        Operation::Staff(Staff::ListKeys) => "List who has a key",
        Operation::Staff(Staff::AddKey) => "Make a key",
        Operation::Staff(Staff::RemoveKey) => "Remove a key",
    }
}

fn parameters(operation: Operation) -> Vec<Value> {
    let header = |name: &str, description: &str| json!({"name": name, "in": "header", "description": description, "schema": {"type": "string"}});
    let if_match = header("If-Match", "The ETag of the version that you have read.");
    let one_of = |name, description, values: &[&str]| {
        query(name, description, json!({"type": "string", "enum": values}))
    };
    let whole = query(
        "whole",
        "Give each draft's `datachain` and `notes` too.",
        json!({"type": "boolean"}),
    );
    let paging = [
        query(
            "query",
            "Plain words to search for: at most 64.",
            json!({"type": "string", "maxLength": 512}),
        ),
        integer("limit", "Entries on a page.", 1..=200, 50),
        text("cursor", "A cursor in the `meta` of a page with the same search, filters and sort."),
    ];
    match operation {
        Operation::Open(Open::ListDisclosures) => {
            let own = [
                text(
                    "locale",
                    "The language to search and sort in. The default is the register's first.",
                ),
                one_of(
                    "sort",
                    "The default is relevance for a search, and else `title`.",
                    &["title", "-title", "updated_at", "-updated_at"],
                ),
                text(
                    "facets",
                    &format!(
                        "A comma list of filters to count all matches by: {}.",
                        Facet::ALL.map(Facet::name).join(", ")
                    ),
                ),
                text("element_id", "Only those that place this element."),
                text("organization", "Only those of the accountable organization with this name."),
                one_of(
                    "personal_data",
                    "Only those with this answer to \"Can people be identified?\".",
                    &PersonalData::ALL.map(PersonalData::name),
                ),
                one_of(
                    "status",
                    "Only those with this status.",
                    &SystemStatus::ALL.map(SystemStatus::name),
                ),
            ];
            paging.into_iter().chain(own).chain(view(&DEFAULT_FIELDS.join(","))).collect()
        }
        Operation::Open(Open::ListRevisions) => vec![integer(
            "after",
            "The number of the revision to start after.",
            0..=u32::MAX.into(),
            0,
        )],
        Operation::Page(Page::Sign) => vec![text(
            "locale",
            "A comma list of the sign's languages, of which the first two count.",
        )],
        Operation::Editing(Editing::ListDrafts) => paging.into_iter().chain([whole]).collect(),
        Operation::Editing(Editing::ListEntries) => {
            let state = one_of(
                "state",
                "Only those that have a draft, are published, or are behind the newest release.",
                &["draft", "published", "behind"],
            );
            paging.into_iter().chain([state, whole]).collect()
        }
        Operation::Editing(Editing::GetEntry) => {
            vec![text("locale", "The language of the page and the differences.")]
        }
        Operation::Editing(Editing::SaveDraft) => vec![
            if_match,
            header("If-None-Match", "`*` saves it only if the id is new to the register."),
        ],
        Operation::Editing(Editing::DeleteDraft | Editing::Publish | Editing::Retire)
        | Operation::Staff(Staff::SaveSettings) => vec![if_match],
        _ => Vec::new(),
    }
}

fn request_body(operation: Operation, schemas: &mut Schemas) -> Option<Value> {
    Some(match operation {
        Operation::Editing(Editing::SaveDraft) => json!({
            "schema": {"type": "object", "additionalProperties": {}},
            "example": {"title": [{"locale": "en", "value": "Door counter"}], "schema_version": "demo@2026-01-15"},
        }),
        Operation::Staff(Staff::SaveSettings) => json!({
            "schema": schemas.of::<Settings>(),
            "example": {"name": [{"locale": "en", "value": "Exampleton"}], "base_url": "https://example.org/register/"},
        }),
        Operation::Staff(Staff::AddKey) => {
            json!({"schema": schemas.of::<KeyRequest>(), "example": {"name": "front desk", "role": "editor"}})
        }
        Operation::Editing(Editing::ImportSheet) => json!({
            "schema": schemas.of::<SheetRequest>(),
            "example": {"file": "TmFtZQpHYXRlCg==", "columns": [{"target": "title.en", "header": "Name"}], "dry_run": true},
        }),
        _ => return None,
    })
}

fn responses(
    operation: Operation,
    name: &str,
    method: &str,
    role: Option<Role>,
    schemas: &mut Schemas,
) -> Value {
    let string = json!({"schema": {"type": "string"}});
    let success = |content: Value| json!({"200": {"description": "Success", "content": content}});
    let mut responses = match operation {
        Operation::Page(Page::WithoutSlash) => {
            json!({"308": {"description": "The front page is at `register/`"}})
        }
        Operation::Page(Page::Sign) => success(json!({"image/svg+xml": string})),
        Operation::Page(_) => success(json!({"text/html": string})),
        Operation::Download(format) => {
            success(json!({format.media_type_and_file().0: {"schema": {}}}))
        }
        _ => {
            let reply = json_reply(operation, schemas);
            success(
                json!({"application/json": {"schema": schemas.named(&format!("{name}Reply"), reply)}}),
            )
        }
    };
    let is_page = matches!(operation, Operation::Page(Page::Front | Page::Html | Page::Address));
    let is_conditional = matches!(
        operation,
        Operation::Editing(Editing::SaveDraft | Editing::DeleteDraft | Editing::Publish)
    );
    let errors = [
        ("400", true, "A parameter, cursor or body is malformed"),
        ("401", role.is_some(), "The key is missing, wrong or removed"),
        ("403", role == Some(Role::Publisher), "The key is an editor's"),
        ("404", true, "There is no such disclosure, draft or key"),
        ("408", method != "GET", "The body came too slowly"),
        ("409", matches!(operation, Operation::Page(Page::Sign)), "The register has no `base_url`"),
        (
            "409",
            matches!(operation, Operation::Staff(Staff::AddKey | Staff::RemoveKey)),
            "The name is taken, or is the last publisher's",
        ),
        (
            "412",
            is_conditional
                || matches!(
                    operation,
                    Operation::Staff(Staff::SaveSettings) | Operation::Editing(Editing::Retire)
                ),
            "It has changed since it was read",
        ),
        ("413", method != "GET", "The body or the page is too large"),
        ("428", is_conditional, "There is a draft, and the request has no If-Match"),
        ("429", true, "The client is over the rate limit"),
        ("500", true, "The server failed"),
        ("503", true, "The server is too busy, or cannot read a database"),
        ("504", true, "The request took over two seconds of database time"),
        (
            "507",
            method != "GET" || matches!(operation, Operation::Download(_)),
            "The disk is full, and nothing was changed",
        ),
    ];
    let of_json = |description: &str, schema: Value| json!({"description": description, "content": {"application/json": {"schema": schema}}});
    for (status, _, description) in errors.into_iter().filter(|it| it.1) {
        responses[status] = of_json(description, schemas.of::<Errors>());
    }
    if is_page {
        responses["302"] = json!({"description": "The page is at another address"});
        responses["404"]["content"]["text/html"] = string;
    }
    if matches!(
        operation,
        Operation::Page(Page::Front | Page::Html | Page::Sign) | Operation::Open(_)
    ) {
        responses["304"] = json!({"description": "The ETag in If-None-Match is current"});
    }
    if matches!(operation, Operation::Editing(Editing::Publish)) {
        responses["422"] = of_json(
            "The draft is invalid, or its checklist is not empty",
            schemas.of::<NotReady>(),
        );
    }
    responses
}

fn json_reply(operation: Operation, schemas: &mut Schemas) -> Value {
    match operation {
        Operation::Open(Open::ListDisclosures) => {
            let mut item = schemas.inline::<Summary>();
            item["description"] = "A disclosure, with the fields that `fields` asks for.".into();
            item["required"] = json!(["id"]);
            item["properties"]["revision"] = json!({"type": "integer"});
            // A file may not say `not_stated`, but a page does.
            item["properties"]["personal_data"] =
                json!({"type": "string", "enum": PersonalData::ALL});
            let items = json!({"type": "array", "items": schemas.named("ListedDisclosure", item)});
            schemas.spliced::<Success<DisclosureList>>("disclosures", items)
        }
        Operation::Open(Open::GetDisclosure)
        | Operation::Editing(Editing::Publish | Editing::Retire) => {
            schemas.inline::<Success<Publication>>()
        }
        Operation::Open(Open::ListRevisions) => schemas.inline::<Success<Revisions>>(),
        Operation::Editing(Editing::ListEntries) => schemas.inline::<Success<Entries>>(),
        Operation::Editing(Editing::ListDrafts) => schemas.inline::<Success<Drafts>>(),
        Operation::Editing(Editing::GetEntry) => schemas.inline::<Success<Review>>(),
        Operation::Editing(Editing::GetDraft | Editing::SaveDraft) => {
            schemas.inline::<Success<CheckedReply>>()
        }
        Operation::Editing(Editing::ImportSheet) => schemas.inline::<Success<SheetReport>>(),
        Operation::Staff(Staff::GetOwnKey) => schemas.inline::<Success<Holder>>(),
        Operation::Staff(Staff::GetSettings | Staff::SaveSettings) => {
            schemas.inline::<Success<StoredSettings>>()
        }
        Operation::Staff(Staff::ListKeys) => schemas.inline::<Success<Keys>>(),
        Operation::Staff(Staff::AddKey) => schemas.inline::<Success<NewKey>>(),
        _ => schemas.inline::<Success<()>>(),
    }
}
