//! Each route's path and query parameters.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use crate::model::{FlagFilter, Outline};
use crate::paging::{Field, Filterable, Operator};
use crate::server::route_table::Route;
use crate::server::styles::common::{LARGEST_OFFSET, LARGEST_PAGE};
use crate::server::styles::{after, offset, pages};

pub fn of(route: Route, pattern: &str) -> Vec<Value> {
    in_path(pattern).chain(query_parameters(route)).collect()
}

pub fn in_path(pattern: &str) -> impl Iterator<Item = Value> {
    pattern.split('{').skip(1).filter_map(|rest| rest.split('}').next()).map(path_parameter)
}

fn path_parameter(name: &str) -> Value {
    let (description, example) = match name {
        "version" => ("A release id, `TYPE@latest` or `TYPE@stable`.", "demo@latest"),
        "new" => ("The release to upgrade to.", "demo@latest"),
        "variant" => ("One of the element's `icon_variants`.", "dark"),
        "shape" => ("An outline.", "hexagon"),
        "file" => ("A file's name.", "style.css"),
        "folder" => ("A part of the web page.", "shared"),
        "module" => ("The name of a file in that part.", "api.js"),
        "name" => ("A disclosure's `name`.", "door-counter"),
        "page" => {
            ("A disclosure's `name` or `index`, perhaps with `.` and a language tag.", "index")
        }
        "holder" => ("The name that the key belongs to.", "front desk"),
        _ => ("An id.", "camera"),
    };
    let mut schema = json!({"type": "string", "minLength": 1});
    if name == "shape" {
        schema["enum"] = json!(Outline::ALL);
    }
    json!({"name": name, "in": "path", "required": true, "description": description, "schema": schema, "example": example})
}

pub fn query(name: &str, description: &str, schema: Value) -> Value {
    json!({"name": name, "in": "query", "description": description, "schema": schema})
}

pub fn text(name: &str, description: &str) -> Value {
    query(name, description, json!({"type": "string"}))
}

pub fn integer(name: &str, description: &str, allowed: RangeInclusive<u64>, default: u64) -> Value {
    let (minimum, maximum) = allowed.into_inner();
    // Given a `default`, generated clients always send it, and so mix the ways to page.
    let description = format!("{description} The default is {default}.");
    query(name, &description, json!({"type": "integer", "minimum": minimum, "maximum": maximum}))
}

fn size(name: &str, default: u64, largest: u64) -> Value {
    integer(name, "Elements on a page.", 1..=largest, default)
}

fn names(fields: &[Field]) -> String {
    fields.iter().map(|field| field.name()).collect::<Vec<_>>().join(", ")
}

fn locales() -> Value {
    text("locales", "A comma list of the languages to keep in each text. The default is all.")
}

pub fn view(default_fields: &str) -> Vec<Value> {
    vec![
        text(
            "fields",
            &format!("A comma list of fields, or `all`. The default is `{default_fields}`."),
        ),
        locales(),
    ]
}

/// One parameter for each operator, since generators do not agree on how to send an object.
fn filters(field: Field) -> impl Iterator<Item = Value> {
    let value = json!({"type": if field == Field::Position { "integer" } else { "string" }});
    let operators = Operator::ALL.into_iter().filter(move |operator| field.takes(*operator));
    operators.map(move |operator| {
        let test = match operator {
            Operator::Eq => "is this",
            Operator::Ne => "is not this",
            Operator::Gt => "sorts after this",
            Operator::Gte => "is this or sorts after it",
            Operator::Lt => "sorts before this",
            Operator::Lte => "is this or sorts before it",
            Operator::In => "is one of these",
            Operator::Like => "fits this in any case, where `%` is any text",
        };
        let schema = match operator {
            Operator::In => json!({"type": "array", "items": value}),
            _ => value.clone(),
        };
        let name = format!("{}[{}]", field.name(), operator.name());
        query(&name, &format!("Only elements whose {} {test}.", field.name()), schema)
    })
}

fn list(search: &str, default_fields: &str, own: Vec<Value>) -> Vec<Value> {
    let search = [
        query(
            search,
            "Plain words to search for: at most 64.",
            json!({"type": "string", "maxLength": 512}),
        ),
        text("locale", "The language to search, sort and filter in. The default is `en`."),
        text("category_id", "Only this category."),
    ];
    search
        .into_iter()
        .chain(own)
        .chain(view(default_fields))
        .chain(Field::FILTERABLE.iter().copied().flat_map(filters))
        .collect()
}

fn query_parameters(route: Route) -> Vec<Value> {
    let sort = text(
        "sort",
        &format!(
            "A comma list of keys, `-` before one for descending: {}.",
            names(Field::SORTABLE)
        ),
    );
    match route {
        Route::Elements => list(
            "query",
            "id,title,category_id",
            vec![
                size("limit", 50, 200),
                text(
                    "cursor",
                    "`meta.next_cursor` or `meta.prev_cursor` of a page with the same search, filters and sort.",
                ),
                sort,
                text(
                    "facets",
                    &format!(
                        "A comma list of fields to count all matches by: {}.",
                        names(Field::COUNTABLE)
                    ),
                ),
                query("highlight", "Report where the search matched.", json!({"type": "boolean"})),
            ],
        ),
        Route::AfterList => list(
            "q",
            "all",
            vec![
                size("limit", after::DEFAULT_LIMIT, LARGEST_PAGE),
                text("after", "The id that the page starts just past."),
                sort,
            ],
        ),
        Route::OffsetList => list(
            "query",
            "all",
            vec![
                size("limit", offset::DEFAULT_LIMIT, LARGEST_PAGE),
                integer("offset", "Elements to skip.", 0..=LARGEST_OFFSET, 0),
            ],
        ),
        Route::PagesList => list(
            "query",
            "all",
            vec![
                integer(
                    "page.number",
                    "The page, from 1. Goes with `page.size`.",
                    1..=LARGEST_OFFSET,
                    1,
                ),
                size("page.size", pages::DEFAULT_SIZE, LARGEST_PAGE),
                integer(
                    "startIndex",
                    "The first element, from 1. Goes with `count`.",
                    1..=LARGEST_OFFSET,
                    1,
                ),
                size("count", pages::DEFAULT_SIZE, LARGEST_PAGE),
                text(
                    "page.cursor",
                    "Empty to start, then `meta.pagination.next`. Goes with `page.size`.",
                ),
                sort,
            ],
        ),
        Route::Element | Route::OffsetElement => view("all"),
        Route::Suggest => view("id,title,category_id"),
        Route::Categories => vec![locales()],
        Route::Translations => vec![
            text("locales", "A comma list of the languages to report on. The default is all."),
            query(
                "flag_status",
                "Which flags to list. The default is `open`.",
                json!({"type": "string", "enum": FlagFilter::NAMES}),
            ),
        ],
        Route::Locale => {
            vec![text("prefer", "A comma list of language tags, the most wanted first.")]
        }
        Route::Upgrade => vec![
            text("rename", "A comma list of `OLD=NEW`, for ids that the release lacks."),
            query(
                "accept_renames",
                "Apply every rename that the diff lists.",
                json!({"type": "boolean"}),
            ),
            text("locale", "The language of questions and titles. The default is `en`."),
        ],
        Route::Sign => vec![
            json!({
                "name": "url", "in": "query", "required": true, "description": "Where the QR code leads.",
                "schema": {"type": "string"}, "example": "https://example.org/door",
            }),
            text("locale", "A comma list of the sign's languages, of which the first two count."),
        ],
        Route::Bundle => vec![text("cursor", "`next_cursor` of the part before.")],
        Route::Render => vec![
            text("locale", "The page's language. The default is `en`."),
            text(
                "languages",
                "A comma list of languages whose pages it links to, as in a package.",
            ),
        ],
        Route::Package => vec![
            text("url", "Where the sign leads. Without it there is no sign."),
            text(
                "locale",
                "A comma list of the pages' languages, of which the first two go on the sign.",
            ),
        ],
        _ => Vec::new(),
    }
}
