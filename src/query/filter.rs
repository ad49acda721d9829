//! `FIELD[OP]=VALUE`, and the fields that lists sort, filter and count by.

use super::params::{Params, comma_list, refusal};
use crate::model::{Fault, Outcome, excerpt, listing};

const MOST_FILTERS: usize = 32;
const MOST_VALUES: usize = 200;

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
    pub const FILTERABLE: &[Self] = &[
        Self::Id,
        Self::CategoryId,
        Self::SymbolId,
        Self::Shape,
        Self::Position,
        Self::Title,
        Self::Description,
    ];
    pub const SORTABLE: &[Self] = Self::FILTERABLE.split_at(6).0;
    pub const COUNTABLE: &[Self] = &[Self::CategoryId, Self::SymbolId, Self::Shape];

    pub fn name(self) -> &'static str {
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

    pub fn is_localized(self) -> bool {
        matches!(self, Self::Title | Self::Description)
    }

    pub(super) fn parse(name: &str, known: &[Self], parameter: &str) -> Outcome<Self> {
        let field = known.iter().copied().find(|field| field.name() == name);
        field.ok_or_else(|| unknown(parameter, "field", name, known.iter().map(|f| f.name())))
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

    pub fn applies_to(self, field: Field) -> bool {
        self != Self::Like || field != Field::Position
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    Number(i64),
    Text(String),
}

/// Only `in` has other than one operand.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Filter {
    pub field: Field,
    pub operator: Operator,
    pub operands: Vec<Operand>,
}

impl Filter {
    pub fn equals(field: Field, text: &str) -> Self {
        Self { field, operator: Operator::Eq, operands: vec![Operand::Text(text.into())] }
    }

    /// `category_id` and every bracketed parameter, in one order however they were written.
    pub(super) fn parse_all(params: &Params) -> Outcome<Vec<Self>> {
        let mut filters = Vec::new();
        for (name, value) in params.iter().filter(|(name, _)| name.contains('[')) {
            filters.extend(Self::parse(name, value)?);
            if filters.len() > MOST_FILTERS {
                let message = format!("A request may have at most {MOST_FILTERS} filters.");
                let hint = "Join values of one field with the `in` operator.";
                return Err(Fault::bad_request(message).hint(hint).at(excerpt(name)));
            }
        }
        filters.extend(params.get("category_id").map(|id| Self::equals(Field::CategoryId, id)));
        filters.sort();
        filters.dedup();
        Ok(filters)
    }

    fn parse(name: &str, value: &str) -> Outcome<Option<Self>> {
        let (field, rest) = name.split_once('[').unwrap_or((name, ""));
        let field = Field::parse(field, Field::FILTERABLE, name)?;
        let known = Operator::ALL.into_iter().filter(|operator| operator.applies_to(field));
        let operator = (known.clone().find(|known| Some(known.name()) == rest.strip_suffix(']')))
            .ok_or_else(|| {
            unknown(name, "operator", rest.trim_end_matches(']'), known.map(Operator::name))
        })?;
        let texts: Vec<_> = match operator {
            _ if value.is_empty() => return Ok(None),
            Operator::In => comma_list(value).collect(),
            _ => vec![value],
        };
        if texts.len() > MOST_VALUES {
            return Err(refusal(name, value, &format!("a list of at most {MOST_VALUES} values")));
        }
        let operands = texts.into_iter().map(|text| match field {
            Field::Position => (text.trim().parse().map(Operand::Number))
                .map_err(|_| refusal(name, text, "an integer")),
            _ => Ok(Operand::Text(text.into())),
        });
        let mut operands = operands.collect::<Outcome<Vec<_>>>()?;
        operands.sort();
        operands.dedup();
        Ok(Some(Self { field, operator, operands }))
    }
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

    fn filters(query: &str) -> Outcome<Vec<Filter>> {
        Filter::parse_all(&Params::from_query_string(query))
    }

    #[test]
    fn equal_meanings_are_equal_filters() {
        let one = filters("category_id=a&id[in]=y,x,y").unwrap();
        assert_eq!(one, filters("id[in]=x, y&category_id[eq]=a&title[like]=").unwrap());
        assert_eq!(one[1], Filter::equals(Field::CategoryId, "a"));
    }

    #[test]
    fn a_refusal_names_its_parameter() {
        for name in ["colour[eq]", "id[near]", "position[like]", "position[gt]"] {
            assert_eq!(filters(&format!("{name}=x")).unwrap_err().path.unwrap(), name);
        }
    }
}
