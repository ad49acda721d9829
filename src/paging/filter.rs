//! `FIELD[OP]=VALUE`, and the fields that lists sort, filter and count by.

use std::collections::BTreeMap;

use super::params::{Params, comma_list, refusal};
use crate::model::{Fault, Result, excerpt, listing};

const MOST_FILTERS: usize = 32;
const MOST_VALUES: usize = 200;

/// The fields by which one kind of list can be filtered.
pub trait Filterable: Copy + Ord + 'static {
    const FILTERABLE: &[Self];

    fn name(self) -> &'static str;
    fn takes(self, operator: Operator) -> bool;
    /// `parameter` is the name to blame for a faulty value.
    fn operand(self, parameter: &str, text: &str) -> Result<Operand>;

    fn named(name: &str) -> Option<Self> {
        Self::FILTERABLE.iter().copied().find(|field| field.name() == name)
    }

    fn parse(name: &str, known: &[Self], parameter: &str) -> Result<Self> {
        let field = Self::named(name).filter(|field| known.contains(field));
        field.ok_or_else(|| unknown(parameter, "field", name, known.iter().map(|f| f.name())))
    }
}

/// A field of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Field {
    Id,
    CategoryId,
    SymbolId,
    Shape,
    Position,
    Title,
    Description,
}

impl Field {
    pub const SORTABLE: &[Self] = Self::FILTERABLE.split_at(6).0;
    pub const COUNTABLE: &[Self] = &[Self::CategoryId, Self::SymbolId, Self::Shape];

    pub fn is_localized(self) -> bool {
        matches!(self, Self::Title | Self::Description)
    }
}

impl Filterable for Field {
    const FILTERABLE: &[Self] = &[
        Self::Id,
        Self::CategoryId,
        Self::SymbolId,
        Self::Shape,
        Self::Position,
        Self::Title,
        Self::Description,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Id => "id",
            Self::CategoryId => "category_id",
            Self::SymbolId => "symbol_id",
            Self::Shape => "shape",
            Self::Position => "position",
            Self::Title => "title",
            Self::Description => "description",
        }
    }

    fn takes(self, operator: Operator) -> bool {
        operator != Operator::Like || self != Self::Position
    }

    fn operand(self, parameter: &str, text: &str) -> Result<Operand> {
        match self {
            Self::Position => (text.trim().parse().map(Operand::Number))
                .map_err(|_| refusal(parameter, text, "an integer")),
            _ => Ok(Operand::Text(text.into())),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Eq,
    Ne,
    Gt,
    Gte,
    Lt,
    Lte,
    In,
    Like,
}

impl Operator {
    pub const ALL: [Self; 8] =
        [Self::Eq, Self::Ne, Self::Gt, Self::Gte, Self::Lt, Self::Lte, Self::In, Self::Like];

    pub fn name(self) -> &'static str {
        match self {
            Self::Eq => "eq",
            Self::Ne => "ne",
            Self::Gt => "gt",
            Self::Gte => "gte",
            Self::Lt => "lt",
            Self::Lte => "lte",
            Self::In => "in",
            Self::Like => "like",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    Number(i64),
    Text(String),
}

/// Only `in` has other than one operand.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Filter<F = Field> {
    pub field: F,
    pub operator: Operator,
    pub operands: Vec<Operand>,
}

impl<F: Filterable> Filter<F> {
    /// In one order, however they were written.
    pub fn parse_all(params: &Params) -> Result<Vec<Self>> {
        let mut filters: Vec<Self> = Vec::new();
        // A parameter that is sent several times for `in`, or without an operator, is one list.
        let mut lists: BTreeMap<(F, Spelling), Vec<Operand>> = BTreeMap::new();
        for (name, value) in params.iter() {
            let Some((field, spelling)) = parse_name::<F>(name)? else { continue };
            let value = if spelling == Spelling::Bare { value.trim() } else { value };
            if value.is_empty() {
                continue;
            }
            let operand = |text| field.operand(name, text);
            if let Spelling::Comparison(operator) = spelling {
                filters.push(Self { field, operator, operands: vec![operand(value)?] });
                continue;
            }
            let list = lists.entry((field, spelling.of_whole_list())).or_default();
            match spelling {
                Spelling::CommaList => {
                    list.extend(comma_list(value).map(operand).collect::<Result<Vec<_>>>()?)
                }
                _ => list.push(operand(value)?),
            }
            if list.len() > MOST_VALUES {
                let allowed = format!("a list of at most {MOST_VALUES} values");
                return Err(refusal(name, value, &allowed));
            }
        }
        for ((field, spelling), mut operands) in lists {
            operands.sort();
            operands.dedup();
            let is_one = spelling == Spelling::Bare && operands.len() == 1;
            let operator = if is_one { Operator::Eq } else { Operator::In };
            filters.push(Self { field, operator, operands });
        }
        if let Some(Self { field, operator, .. }) = filters.get(MOST_FILTERS) {
            let message = format!("A request may have at most {MOST_FILTERS} filters.");
            let hint = "Join values of one field with the `in` operator.";
            let name = format!("{}[{}]", field.name(), operator.name());
            return Err(Fault::bad_request(message).hint(hint).at(name));
        }
        filters.sort();
        filters.dedup();
        Ok(filters)
    }
}

/// How a parameter's name says what to do with its value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spelling {
    /// `FIELD`
    Bare,
    /// `FIELD[in]`
    CommaList,
    /// `FIELD[in][]` or `FIELD[in][0]`, whose value may hold commas.
    ListItem,
    Comparison(Operator),
}

impl Spelling {
    fn of_whole_list(self) -> Self {
        if self == Self::ListItem { Self::CommaList } else { self }
    }
}

/// `None` for a parameter that is no filter.
fn parse_name<F: Filterable>(name: &str) -> Result<Option<(F, Spelling)>> {
    let Some((field, rest)) = name.split_once('[') else {
        return match F::named(name) {
            None if is_foreign_filter::<F>(name) => Err(foreign_filter::<F>(name)),
            field => Ok(field.map(|field| (field, Spelling::Bare))),
        };
    };
    let field = F::parse(field, F::FILTERABLE, name)?;
    let index = rest.strip_prefix("in][").and_then(|rest| rest.strip_suffix(']'));
    if index.is_some_and(|index| index.bytes().all(|byte| byte.is_ascii_digit())) {
        return Ok(Some((field, Spelling::ListItem)));
    }
    let known = Operator::ALL.into_iter().filter(|operator| field.takes(*operator));
    match known.clone().find(|known| Some(known.name()) == rest.strip_suffix(']')) {
        Some(Operator::In) => Ok(Some((field, Spelling::CommaList))),
        Some(operator) => Ok(Some((field, Spelling::Comparison(operator)))),
        None => {
            Err(unknown(name, "operator", rest.trim_end_matches(']'), known.map(Operator::name)))
        }
    }
}

/// Whether a name is a filter as other servers and some generated clients spell it, such as
/// `like`, `title__like` or `filter`. Ignoring one would give a wrong list that looks right.
pub fn is_foreign_filter<F: Filterable>(name: &str) -> bool {
    let is_operator = |text: &str| Operator::ALL.iter().any(|operator| operator.name() == text);
    let after_field = F::FILTERABLE.iter().filter_map(|field| name.strip_prefix(field.name()));
    let mut endings = after_field.map(|rest| rest.trim_start_matches(['_', '.', ':', '-', '$']));
    is_operator(name) || ["filter", "filters", "where"].contains(&name) || endings.any(is_operator)
}

fn foreign_filter<F: Filterable>(name: &str) -> Fault {
    let example = match F::named("title") {
        Some(_) => "title[like]=%25camera%25",
        None => "status[in]=planned,in_use",
    };
    Fault::bad_request(format!("`{name}` is not how a filter is written here."))
        .hint(format!("Write FIELD[OPERATOR]=VALUE, such as {example}."))
        .at(name)
}

fn unknown<'a>(
    parameter: &str,
    kind: &str,
    given: &str,
    known: impl Iterator<Item = &'a str>,
) -> Fault {
    let (parameter, given, known) = (excerpt(parameter), excerpt(given), listing(known));
    Fault::bad_request(format!(
        "`{parameter}` does not take the {kind} `{given}`. It takes: {known}."
    ))
    .hint(format!("Use one of: {known}."))
    .at(parameter)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filters(query: &str) -> Result<Vec<Filter>> {
        Filter::parse_all(&Params::from_query_string(query))
    }

    #[test]
    fn equal_meanings_are_equal_filters() {
        let one = filters("category_id=a&id[in]=y,x,y").unwrap();
        assert_eq!(one, filters("id[in]=x, y&category_id[eq]=a&title[like]=").unwrap());
        assert_eq!(one, filters("id[in]=x&category_id=a&id[in][]=y&category_id=a").unwrap());
        assert_eq!((one.len(), one[1].operator), (2, Operator::Eq));
    }

    #[test]
    fn a_refusal_names_its_parameter() {
        for name in ["colour[eq]", "id[near]", "position[like]", "position[gt]", "like", "id__in"] {
            assert_eq!(filters(&format!("{name}=x")).unwrap_err().path.unwrap(), name);
        }
    }
}
