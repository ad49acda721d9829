//! The table of the register's routes. Dispatch, the check of roles, the OpenAPI document and the
//! metrics' labels all come from it.

use std::borrow::Cow;
use std::sync::LazyLock;

use actix_web::http::Method;

use crate::register::{DownloadFormat, Role};
use crate::server::route_table::Patterns;

#[derive(Clone, Copy)]
pub enum Operation {
    Page(Page),
    Open(Open),
    Download(DownloadFormat),
    Editing(Editing),
    Staff(Staff),
}

/// What a resident's browser asks for.
#[derive(Clone, Copy, Debug)]
pub enum Page {
    WithoutSlash,
    Front,
    Html,
    Sign,
    Address,
}

/// The JSON that needs no key.
#[derive(Clone, Copy, Debug)]
pub enum Open {
    ListDisclosures,
    GetDisclosure,
    ListRevisions,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Editing {
    ListEntries,
    GetEntry,
    ListDrafts,
    GetDraft,
    SaveDraft,
    DeleteDraft,
    ImportSheet,
    Publish,
    Retire,
}

#[derive(Clone, Copy, Debug)]
pub enum Staff {
    GetOwnKey,
    GetSettings,
    SaveSettings,
    ListKeys,
    AddKey,
    RemoveKey,
}

impl Editing {
    pub fn role(self) -> Role {
        match self {
            Self::ListEntries
            | Self::GetEntry
            | Self::ListDrafts
            | Self::GetDraft
            | Self::SaveDraft
            | Self::DeleteDraft
            | Self::ImportSheet => Role::Editor,
            Self::Publish | Self::Retire => Role::Publisher,
        }
    }
}

impl Staff {
    pub fn role(self) -> Role {
        match self {
            Self::GetOwnKey | Self::GetSettings => Role::Editor,
            Self::SaveSettings | Self::ListKeys | Self::AddKey | Self::RemoveKey => Role::Publisher,
        }
    }
}

/// The method, the path and the operation. The first pattern that fits a path counts.
pub const ROUTES: [(&str, &str, Operation); 26] = [
    ("GET", "/register", Operation::Page(Page::WithoutSlash)),
    ("GET", "/register/", Operation::Page(Page::Front)),
    ("GET", "/register/{page}.html", Operation::Page(Page::Html)),
    ("GET", "/register/{name}.svg", Operation::Page(Page::Sign)),
    ("GET", "/register/{name}", Operation::Page(Page::Address)),
    ("GET", "/api/register/disclosures", Operation::Open(Open::ListDisclosures)),
    ("GET", "/api/register/disclosures/{id}", Operation::Open(Open::GetDisclosure)),
    ("GET", "/api/register/disclosures/{id}/revisions", Operation::Open(Open::ListRevisions)),
    ("GET", "/api/register/export.csv", Operation::Download(DownloadFormat::Csv)),
    ("GET", "/api/register/export.json", Operation::Download(DownloadFormat::Json)),
    ("GET", "/api/register/places.geojson", Operation::Download(DownloadFormat::GeoJson)),
    ("GET", "/api/register/entries", Operation::Editing(Editing::ListEntries)),
    ("GET", "/api/register/entries/{id}", Operation::Editing(Editing::GetEntry)),
    ("GET", "/api/register/drafts", Operation::Editing(Editing::ListDrafts)),
    ("GET", "/api/register/drafts/{id}", Operation::Editing(Editing::GetDraft)),
    ("PUT", "/api/register/drafts/{id}", Operation::Editing(Editing::SaveDraft)),
    ("DELETE", "/api/register/drafts/{id}", Operation::Editing(Editing::DeleteDraft)),
    ("POST", "/api/register/drafts/{id}/publish", Operation::Editing(Editing::Publish)),
    ("POST", "/api/register/disclosures/{id}/retire", Operation::Editing(Editing::Retire)),
    ("POST", "/api/register/import", Operation::Editing(Editing::ImportSheet)),
    ("GET", "/api/register/me", Operation::Staff(Staff::GetOwnKey)),
    ("GET", "/api/register/settings", Operation::Staff(Staff::GetSettings)),
    ("PUT", "/api/register/settings", Operation::Staff(Staff::SaveSettings)),
    ("GET", "/api/register/keys", Operation::Staff(Staff::ListKeys)),
    ("POST", "/api/register/keys", Operation::Staff(Staff::AddKey)),
    ("DELETE", "/api/register/keys/{holder}", Operation::Staff(Staff::RemoveKey)),
];

pub struct Found<'a> {
    pub pattern: &'static str,
    /// The path's parameter. No route has more than one.
    pub value: Cow<'a, str>,
}

impl Found<'_> {
    pub fn operation(&self, method: &Method) -> Option<Operation> {
        let method = if method == Method::HEAD { "GET" } else { method.as_str() };
        ROUTES.iter().find(|it| (it.0, it.1) == (method, self.pattern)).map(|it| it.2)
    }

    pub fn allowed_methods(&self) -> String {
        let methods = ROUTES
            .iter()
            .filter(|it| it.1 == self.pattern)
            .map(|it| if it.0 == "GET" { "GET, HEAD" } else { it.0 });
        methods.chain(["OPTIONS"]).collect::<Vec<_>>().join(", ")
    }
}

pub fn find(path: &str) -> Option<Found<'_>> {
    static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| Patterns::new(ROUTES.map(|it| it.1)));
    let (at, mut values) = PATTERNS.find(path)?;
    Some(Found { pattern: ROUTES[at].1, value: values.pop().unwrap_or_default() })
}
