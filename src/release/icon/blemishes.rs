//! Warns of things in a symbol that are safe but will not be drawn right in every colour variant.

use super::canvas::Canvas;
use super::drawing::Drawing;
use super::ink::Inks;
use super::symbol::Symbol;
use crate::formats::problem::Problem;

pub fn blemishes(symbol: &Symbol<'_>) -> Vec<Problem> {
    let drawing = Drawing::of(symbol);
    let (root, inks) = (drawing.root(), Inks::of(&drawing));
    let root_styles = root.get("style").unwrap_or_default();
    let checks = [
        (inks.used.is_empty(), "The symbol draws nothing.", "Give its shapes a fill or a stroke."),
        (
            !inks.is_one_colour(),
            "The symbol has several colours, a gradient or a picture. They are kept, so parts of \
             it can vanish on a white, dark or coloured icon.",
            "Draw it in one colour, with holes in place of white parts.",
        ),
        (
            inks.has_text,
            "The symbol has text, which each reader sees in another font.",
            "Convert the text to paths.",
        ),
        (
            matches!(Canvas::of(root), Canvas::Unknown),
            "The symbol has no usable viewBox or size, so it is taken to be on the icon's 36 by 36 grid.",
            "Add the viewBox that it was drawn on.",
        ),
        (
            root.get("transform").is_some() || root_styles.contains("transform:"),
            "The transform of the symbol's root is not applied.",
            "Move it to a <g> inside the root.",
        ),
        (
            drawing.has_unapplied_styles,
            "Some rules of the symbol's style sheet are not applied.",
            "Save it with presentation attributes in place of a style sheet.",
        ),
    ];
    let found = checks.into_iter().filter(|(applies, ..)| *applies);
    found.map(|(_, message, hint)| Problem::new(message, hint)).collect()
}
