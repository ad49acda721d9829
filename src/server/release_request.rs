//! Parses a GET about a release into a typed request, and produces the body of its reply.

use super::reply::{Next, json};
use super::route_table::{Matched, Route};
use super::styles::{Style, offset, v2};
use crate::catalog::{Reader, Session};
use crate::model::{Fault, FlagFilter, Result, VersionRef, excerpt, is_id};
use crate::paging::{Fields, ListRequest, Params, View};

/// Of the languages that a reader lists.
const MOST_PREFERRED: usize = 20;

/// A parsed GET request. Two addresses that ask for the same thing give equal values, so this can be
/// a cache key.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Read {
    List(Style, ListRequest),
    Element(String, View),
    OffsetElement(String, View),
    Icon { id: String, variant: String },
    Symbol(String),
    Categories(View),
    Manifest,
    DatachainType,
    Locale(Vec<String>),
    Translations(View, FlagFilter),
    Diff(VersionRef),
    Bundle(Option<String>),
}

impl Read {
    pub fn parse(matched: &Matched<'_>, params: &Params) -> Result<Self> {
        let (second, view) = (matched.value(1), || View::parse(params, Fields::All));
        Ok(match matched.route {
            Route::Element => Self::Element(second.into(), view()),
            Route::OffsetElement => Self::OffsetElement(second.into(), view()),
            Route::Icon => Self::Icon { id: file_id(second)?.into(), variant: "default".into() },
            Route::IconVariant => {
                Self::Icon { id: file_id(second)?.into(), variant: matched.value(2).into() }
            }
            Route::Symbol => Self::Symbol(file_id(second)?.into()),
            Route::Categories => Self::Categories(View::of_locales(params)),
            Route::Manifest => Self::Manifest,
            Route::DatachainType => Self::DatachainType,
            Route::Locale => {
                Self::Locale(params.list("prefer").take(MOST_PREFERRED).map(Into::into).collect())
            }
            Route::Translations => Self::Translations(
                View::of_locales(params),
                FlagFilter::parse(params.get("flag_status"))?,
            ),
            Route::Diff => Self::Diff(VersionRef::parse(second)?),
            Route::Bundle => Self::Bundle(params.get("cursor").map(Into::into)),
            Route::Elements | Route::AfterList | Route::OffsetList | Route::PagesList => {
                let (style, request) = Style::parse(matched.route, params)?;
                Self::List(style, request)
            }
            _ => return Err(Fault::internal(format!("{} has no handler", matched.pattern))),
        })
    }

    pub fn is_svg(&self) -> bool {
        matches!(self, Self::Icon { .. } | Self::Symbol(_))
    }

    pub fn other_version(&self) -> Option<&VersionRef> {
        if let Self::Diff(new) = self { Some(new) } else { None }
    }

    pub fn run(
        &self,
        session: &Session<'_>,
        reader: &Reader<'_>,
    ) -> Result<(Vec<u8>, Option<Next>)> {
        let body = match self {
            Self::List(style, request) => {
                return style.list(reader, request);
            }
            Self::Element(id, view) => {
                v2::of_version(reader, "element", &reader.element(id, view)?)
            }
            Self::OffsetElement(id, view) => offset::wrap_one(&reader.element(id, view)?),
            Self::Icon { id, variant } => reader.icon(id, variant)?.into(),
            Self::Symbol(id) => reader.symbol(id)?.into(),
            Self::Categories(view) => {
                v2::of_version(reader, "categories", &reader.categories(view))
            }
            Self::Manifest => v2::manifest(reader),
            Self::DatachainType => v2::datachain_type(reader),
            Self::Locale(preferred) => v2::locale(reader, preferred),
            Self::Translations(view, flags) => {
                json(&v2::success(reader.translation_status(view, *flags)))
            }
            Self::Diff(new) => v2::diff(reader.diff(&session.open(new)?)?),
            Self::Bundle(cursor) => v2::bundle(reader.bundle(cursor.as_deref())?),
        };
        Ok((body, None))
    }
}

pub fn file_id(name: &str) -> Result<&str> {
    is_id(name).then_some(name).ok_or_else(|| {
        Fault::bad_request(format!("`{}` is not an id.", excerpt(name)))
            .hint("An id has only ASCII letters, digits, `_` and `-`.")
    })
}
