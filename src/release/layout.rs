//! The two layouts of a release's folder: source (YAML, one file for each record) and built (JSON
//! arrays).

use crate::formats::syntax::Syntax;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Source,
    Built,
}

impl Layout {
    pub const SYMBOLS: &str = "symbols";
    /// An export records the digest of its content in this file.
    pub const DIGEST: &str = "digest.txt";

    pub fn manifest(self) -> &'static str {
        self.names()[0]
    }

    pub fn datachain_type(self) -> &'static str {
        self.names()[1]
    }

    pub fn categories(self) -> &'static str {
        self.names()[2]
    }

    pub fn elements(self) -> &'static str {
        self.names()[3]
    }

    /// The one file that a release may lack.
    pub fn translation_status(self) -> &'static str {
        match self {
            Self::Source => "translations.yaml",
            Self::Built => "translations.json",
        }
    }

    pub(super) fn names(self) -> [&'static str; 4] {
        match self {
            Self::Source => ["meta.yaml", "datachain-type.yaml", "categories", "elements"],
            Self::Built => {
                ["manifest.json", "datachain-type.json", "categories.json", "elements.json"]
            }
        }
    }

    pub(super) fn syntax(self) -> Syntax {
        match self {
            Self::Source => Syntax::Yaml,
            Self::Built => Syntax::Json,
        }
    }
}
