//! The style sheets and `style` attributes of a symbol, worked out for each element. Left as they
//! are, a rule for `path` would also paint the icon's outline.

use std::cell::Cell;

use roxmltree::Node;
use simplecss::{AttributeOperator, PseudoClass, Selector};

/// Bounds the matching of rules to elements, which can take exponential time.
const MOST_STEPS: u32 = 1_000_000;
const LONGEST_SELECTOR: usize = 500;

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    is_important: bool,
}

pub struct StyleSheet<'a> {
    /// Each selector with its place in `blocks`, weakest first.
    rules: Vec<(Selector<'a>, usize)>,
    blocks: Vec<Vec<Declaration<'a>>>,
    has_unread_rules: bool,
    steps_left: Cell<u32>,
}

impl<'a> StyleSheet<'a> {
    /// `css` has no comments.
    pub fn parse(css: &'a str) -> Self {
        let (mut rules, mut blocks, mut has_unread_rules) = (Vec::new(), Vec::new(), false);
        for (selectors, block) in top_level_blocks(css) {
            // An icon has its own variants, so a symbol's rules for dark screens are left out too.
            if selectors.starts_with('@') {
                continue;
            }
            for selector in selectors.split(',').map(str::trim) {
                let selector = if selector == ":root" { "svg" } else { selector };
                match Some(selector)
                    .filter(|it| it.len() <= LONGEST_SELECTOR)
                    .and_then(Selector::parse)
                {
                    Some(selector) => rules.push((selector, blocks.len())),
                    None => has_unread_rules = true,
                }
            }
            blocks.push(declarations(block));
        }
        rules.sort_by_key(|(selector, _)| selector.specificity());
        Self { rules, blocks, has_unread_rules, steps_left: MOST_STEPS.into() }
    }

    /// Whether every rule was understood and applied.
    pub fn is_whole(&self) -> bool {
        !self.has_unread_rules && self.steps_left.get() > 0
    }

    /// What applies to an element whose `style` attribute is `own`, weakest first.
    pub fn cascade(&self, node: Node<'_, '_>, own: &'a str) -> Vec<Declaration<'a>> {
        let element = Matched { node, steps_left: &self.steps_left };
        let mut all = Vec::new();
        for (selector, block) in self.rules.iter().take_while(|_| element.takes_step()) {
            if selector.matches(&element) {
                all.extend(self.blocks[*block].iter().take_while(|_| element.takes_step()));
            }
        }
        all.extend(declarations(own));
        all.sort_by_key(|declaration| declaration.is_important);
        all
    }
}

pub fn without_comments(css: &str) -> String {
    let (mut kept, mut rest) = (String::new(), css);
    while let Some((before, comment)) = rest.split_once("/*") {
        kept.push_str(before);
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    kept + rest
}

/// What stands before each outermost `{`, and what stands inside it.
fn top_level_blocks(css: &str) -> Vec<(&str, &str)> {
    let (mut blocks, mut depth, mut start, mut opening) = (Vec::new(), 0, 0, 0);
    for (at, c) in css.char_indices() {
        match (c, depth) {
            ('{', 0) => (depth, opening) = (1, at),
            ('{', _) => depth += 1,
            ('}', 1) => {
                blocks.push((css[start..opening].trim(), &css[opening + 1..at]));
                (depth, start) = (0, at + 1);
            }
            ('}' | ';', 0) => start = at + 1,
            ('}', _) => depth -= 1,
            _ => {}
        }
    }
    blocks
}

/// simplecss stops at the first declaration that it cannot read, and editors write many such.
fn declarations(block: &str) -> Vec<Declaration<'_>> {
    let mut closer = None;
    let ends_declaration = move |c: char| {
        closer = match (closer, c) {
            (None, '"' | '\'') => Some(c),
            (None, '(') => Some(')'),
            _ => closer.filter(|closer| *closer != c),
        };
        c == ';' && closer.is_none()
    };
    let pairs = block.split(ends_declaration).filter_map(|text| text.split_once(':'));
    let declarations = pairs.map(|(name, value)| {
        let important = value.trim().strip_suffix("!important");
        let value = important.unwrap_or(value).trim();
        Declaration { name: name.trim(), value, is_important: important.is_some() }
    });
    declarations.collect()
}

#[derive(Clone, Copy)]
struct Matched<'a, 'input> {
    node: Node<'a, 'input>,
    steps_left: &'a Cell<u32>,
}

impl Matched<'_, '_> {
    fn takes_step(&self) -> bool {
        self.steps_left.replace(self.steps_left.get().saturating_sub(1)) > 0
    }
}

impl simplecss::Element for Matched<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        let node = self.node.parent_element().filter(|_| self.takes_step())?;
        Some(Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        Some(Self { node: self.node.prev_sibling_element()?, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stronger_rule_comes_later() {
        let sheet = StyleSheet::parse(
            "#a {fill: 3} .b, g {fill: 2; fill: 5 !important} @media print { path {fill: 0} } path {fill: 1}",
        );
        let document = roxmltree::Document::parse("<path id='a' class='c b'/>").unwrap();
        let cascade = sheet.cascade(document.root_element(), "font: 'a;b'; fill: 4");
        let values: Vec<_> = cascade.iter().map(|declaration| declaration.value).collect();
        assert_eq!(values, ["1", "2", "3", "'a;b'", "4", "5"]);
    }
}
