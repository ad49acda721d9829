//! What a workbook says of a cell beside its text.

use std::borrow::Cow;

#[derive(Clone, Default, PartialEq)]
pub struct Marks {
    /// They have been left out of its text.
    pub has_struck_words: bool,
    pub is_in_hidden_column: bool,
    /// It has a formula, and the file does not hold the result.
    pub lacks_result: bool,
    /// Its text is that of the cell above, with which it is merged.
    pub is_merged_from_above: bool,
    /// The number of columns to its right that it is merged over.
    pub merged_columns: usize,
    /// A number as it is stored, where its text may be rounded.
    pub number: Option<f64>,
    /// In the order of the text.
    pub links: Vec<Link>,
}

pub static NO_MARKS: Marks = Marks {
    has_struck_words: false,
    is_in_hidden_column: false,
    lacks_result: false,
    is_merged_from_above: false,
    merged_columns: 0,
    number: None,
    links: Vec::new(),
};

#[derive(Clone, PartialEq)]
pub struct Link {
    /// The words of the cell that it lies under.
    pub label: String,
    pub address: String,
}

impl Link {
    /// `None` for a link to a file or into the workbook, which means nothing to the public. Also `None`
    /// if the label is an address itself: a spreadsheet keeps the old link when such a cell is retyped.
    pub fn new(label: &str, address: &str) -> Option<Self> {
        let (label, url) = (label.trim(), url::Url::parse(address.trim()).ok()?);
        let is_address = !label.contains(char::is_whitespace)
            && (label.contains("://") || label.contains('@') || label.starts_with("www."));
        let is_public = matches!(url.scheme(), "http" | "https" | "mailto" | "tel");
        (is_public && !is_address && !label.is_empty())
            .then(|| Self { label: label.into(), address: url.into() })
    }
}

impl Marks {
    /// The cell's text with each link written as `[label](address)`, which is a link on a page.
    pub fn with_links<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.links.is_empty() {
            return text.into();
        }
        let (mut linked, mut rest) = (String::new(), text);
        for Link { label, address } in &self.links {
            let Some((before, after)) = rest.split_once(label) else { break };
            let address = address.replace('(', "%28").replace(')', "%29");
            linked += &if label.contains(['[', ']', '\n']) {
                format!("{before}{label} {address} ")
            } else {
                format!("{before}[{label}]({address})")
            };
            rest = after;
        }
        (linked + rest).trim_end().to_owned().into()
    }
}
