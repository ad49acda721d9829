//! The table of the catalog's routes. Paths are matched here, and `pipeline` then picks the handler.
//! The OpenAPI document and the metrics' labels come from the same table.

use std::borrow::Cow;
use std::sync::LazyLock;

use percent_encoding::percent_decode_str;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Route {
    Elements,
    Element,
    Suggest,
    Icon,
    IconVariant,
    Symbol,
    Categories,
    Manifest,
    DatachainType,
    Locale,
    Translations,
    Diff,
    Bundle,
    Schemas,
    Shape,
    Validate,
    Resolve,
    ValidateResolved,
    Render,
    Upgrade,
    Sign,
    Package,
    ReadFile,
    WriteFile,
    AfterList,
    OffsetList,
    OffsetElement,
    PagesList,
    Mcp,
    Health,
    Ready,
    Metrics,
    OpenApi,
    Home,
    Docs,
    Asset,
    AssetInFolder,
}

pub const ROUTES: [(Route, &str); 37] = [
    (Route::Elements, "/api/v2/schemas/{version}/elements"),
    (Route::Element, "/api/v2/schemas/{version}/elements/{id}"),
    (Route::Suggest, "/api/v2/schemas/{version}/suggest"),
    (Route::Icon, "/api/v2/schemas/{version}/elements/{id}/icon.svg"),
    (Route::IconVariant, "/api/v2/schemas/{version}/elements/{id}/icon.{variant}.svg"),
    (Route::Symbol, "/api/v2/schemas/{version}/symbols/{id}.svg"),
    (Route::Categories, "/api/v2/schemas/{version}/categories"),
    (Route::Manifest, "/api/v2/schemas/{version}/manifest"),
    (Route::DatachainType, "/api/v2/schemas/{version}/datachain-type"),
    (Route::Locale, "/api/v2/schemas/{version}/locale"),
    (Route::Translations, "/api/v2/schemas/{version}/translations"),
    (Route::Diff, "/api/v2/schemas/{version}/diff/{new}"),
    (Route::Bundle, "/api/v2/schemas/{version}/bundle"),
    (Route::Schemas, "/api/v2/schemas"),
    (Route::Shape, "/api/v2/shapes/{shape}.svg"),
    (Route::Validate, "/api/v2/schemas/{version}/validate"),
    (Route::Resolve, "/api/v2/schemas/{version}/resolve"),
    (Route::ValidateResolved, "/api/v2/schemas/{version}/validate_resolved"),
    (Route::Render, "/api/v2/schemas/{version}/render"),
    (Route::Upgrade, "/api/v2/schemas/{version}/upgrade"),
    (Route::Sign, "/api/v2/schemas/{version}/sign"),
    (Route::Package, "/api/v2/schemas/{version}/package"),
    (Route::ReadFile, "/api/v2/datachains/read"),
    (Route::WriteFile, "/api/v2/datachains/write"),
    (Route::AfterList, "/api/list/{version}/elements:list"),
    (Route::OffsetList, "/api/offset/{version}/elements"),
    (Route::OffsetElement, "/api/offset/{version}/elements/{id}"),
    (Route::PagesList, "/api/pages/{version}/elements"),
    (Route::Mcp, "/mcp"),
    (Route::Health, "/healthz"),
    (Route::Ready, "/readyz"),
    (Route::Metrics, "/metrics"),
    (Route::OpenApi, "/openapi.json"),
    (Route::Home, "/"),
    (Route::Docs, "/docs"),
    (Route::Asset, "/assets/{file}"),
    (Route::AssetInFolder, "/assets/{folder}/{module}"),
];

impl Route {
    pub fn is_post(self) -> bool {
        matches!(
            self,
            Self::Suggest
                | Self::Validate
                | Self::Resolve
                | Self::ValidateResolved
                | Self::Render
                | Self::Upgrade
                | Self::Sign
                | Self::Package
                | Self::ReadFile
                | Self::WriteFile
                | Self::Mcp
        )
    }

    /// Asked by the operator's own tools, and so free of the rate limit.
    pub fn is_probe(self) -> bool {
        matches!(self, Self::Health | Self::Ready | Self::Metrics)
    }

    pub fn allowed_methods(self) -> &'static str {
        if self.is_post() { "POST, OPTIONS" } else { "GET, HEAD, OPTIONS" }
    }
}

/// A route, and its path's parameters in order.
pub struct Matched<'a> {
    pub route: Route,
    pub pattern: &'static str,
    values: Vec<Cow<'a, str>>,
}

impl Matched<'_> {
    pub fn value(&self, index: usize) -> &str {
        self.values.get(index).map_or("", |value| value)
    }
}

enum Segment {
    Literal(&'static str),
    /// A parameter, between a prefix and a suffix.
    Between(&'static str, &'static str),
}

impl Segment {
    fn parse(pattern: &'static str) -> Self {
        let parts = pattern
            .split_once('{')
            .and_then(|(prefix, rest)| Some((prefix, rest.split_once('}')?.1)));
        parts.map_or(Self::Literal(pattern), |(prefix, suffix)| Self::Between(prefix, suffix))
    }

    fn fits(&self, text: &str) -> bool {
        match self {
            Self::Literal(literal) => text == *literal,
            Self::Between(prefix, suffix) => {
                text.len() > prefix.len() + suffix.len()
                    && text.starts_with(prefix)
                    && text.ends_with(suffix)
            }
        }
    }

    fn value<'a>(&self, text: Cow<'a, str>) -> Option<Cow<'a, str>> {
        match self {
            Self::Literal(_) => None,
            Self::Between("", "") => Some(text),
            Self::Between(prefix, suffix) => {
                Some(text[prefix.len()..text.len() - suffix.len()].to_owned().into())
            }
        }
    }
}

/// Path patterns such as `/things/{id}.svg`, ready to be matched.
pub struct Patterns(Vec<Vec<Segment>>);

impl Patterns {
    pub fn new(patterns: impl IntoIterator<Item = &'static str>) -> Self {
        Self(patterns.into_iter().map(|it| it.split('/').map(Segment::parse).collect()).collect())
    }

    /// The place of the first pattern that fits, and the path's parameters in order.
    pub fn find<'a>(&self, path: &'a str) -> Option<(usize, Vec<Cow<'a, str>>)> {
        let is_escaped = path.contains('%');
        let mut parts = Vec::with_capacity(8);
        // For parts this short, comparing each character is quicker than searching for one.
        parts.extend(path.split(['/']).map(|part| match is_escaped {
            true => percent_decode_str(part).decode_utf8_lossy(),
            false => part.into(),
        }));
        let at = self.0.iter().position(|segments| {
            segments.len() == parts.len()
                && segments.iter().zip(&parts).all(|(segment, part)| segment.fits(part))
        })?;
        let values =
            parts.into_iter().zip(&self.0[at]).filter_map(|(part, segment)| segment.value(part));
        Some((at, values.collect()))
    }
}

pub fn find(path: &str) -> Option<Matched<'_>> {
    static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| Patterns::new(ROUTES.map(|it| it.1)));
    let (at, values) = PATTERNS.find(path)?;
    Some(Matched { route: ROUTES[at].0, pattern: ROUTES[at].1, values })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_gives_its_route_and_decoded_values() {
        let matched = find("/api/v2/schemas/ai%40latest/elements/a/icon.b.dark.svg").unwrap();
        assert_eq!(matched.route, Route::IconVariant);
        assert_eq!(matched.values, ["ai@latest", "a", "b.dark"]);
        assert!(find("/api/v2/schemas//elements").is_none());
    }
}
