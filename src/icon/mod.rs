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
pub use symbol::{Symbol, SymbolFault};
