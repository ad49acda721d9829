//! Icons: a category's outline around an element's symbol, in a variant's colours.

mod blemishes;
mod canvas;
mod compose;
mod css;
mod drawing;
mod hazards;
mod ink;
mod inline;
mod outline;
mod palette;
mod symbol;

pub use blemishes::blemishes;
pub use compose::{bare_outline, compose};
pub use hazards::hazards;
pub use ink::paints_with;
pub use inline::{inline_icon, nested_icon};
pub use palette::{Palette, variants};
pub use symbol::Symbol;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Outline;
    use crate::util::fuzz::Fuzzer;

    const STYLE: &str = "/* a */ .a, g > path:first-child { fill: #123 !important; stroke: url(#g) } \
        @media print { #b { opacity: .5 } } rect[x] { fill: rgb(1, 2, 3); font-family: 'A;b' }";

    fn symbol(style: &str, drawing: &str) -> String {
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><style>{style}</style>{drawing}</svg>"#
        )
    }

    /// Whatever passes the import checks must give icons that pass them too.
    fn check(source: &str) {
        let Ok(symbol) = Symbol::parse(source) else { return };
        blemishes(&symbol);
        if !hazards(&symbol).is_empty() {
            return;
        }
        inline_icon(Outline::Hexagon, &Palette::DEFAULT, &symbol, "s");
        let icon = compose(Outline::Hexagon, &Palette::DEFAULT, &symbol);
        let parsed = Symbol::parse(&icon).map(|it| hazards(&it));
        assert!(parsed.as_ref().is_ok_and(Vec::is_empty), "{source:?} gave {icon:?}: {parsed:?}");
    }

    const DRAWING: &str = r##"<defs><linearGradient id="g"><stop offset="0" stop-color="red"/></linearGradient></defs>
        <g id="b" transform="rotate(9 1 2)" style="fill:#000;stroke-width:2"><path class="a" d="M1 2h9v3z"/>
        <rect x="1" width="5" height="5" fill="white"/><text>A &amp; b</text></g><use href="#b"/>"##;

    #[test]
    fn fuzz_symbols() {
        let samples = [symbol(STYLE, DRAWING), symbol("", DRAWING).replace("<style></style>", "")];
        Fuzzer::run(3000, |fuzzer| {
            let sample = &samples[fuzzer.rng.usize(..samples.len())];
            check(&fuzzer.mutate(sample));
        });
    }

    #[test]
    fn fuzz_style_sheets() {
        Fuzzer::run(1500, |fuzzer| check(&symbol(&fuzzer.mutate(STYLE), DRAWING)));
    }
}
