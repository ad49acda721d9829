//! Icon variants and their colours.

use crate::model::Context;

/// Above this luminance black has more contrast than white.
const LIGHT_FROM: f64 = 0.179;

pub struct Palette<'a> {
    pub fill: &'a str,
    pub stroke: &'a str,
    pub color: &'a str,
}

pub fn variants(context: Option<&Context>) -> Vec<String> {
    let values = context.iter().flat_map(|context| &context.values);
    let named = values.flat_map(|value| [value.id.0.clone(), format!("{}.dark", value.id.0)]);
    ["default".to_owned(), "dark".to_owned()].into_iter().chain(named).collect()
}

impl<'a> Palette<'a> {
    pub const DEFAULT: Self = Self { fill: "none", stroke: "#000", color: "#000" };
    const DARK: Self = Self { fill: "#000", stroke: "#000", color: "#FFF" };

    pub fn of_variant(variant: &str, context: Option<&'a Context>) -> Option<Self> {
        let (id, plain) = match variant {
            "default" => return Some(Self::DEFAULT),
            "dark" => return Some(Self::DARK),
            "default.dark" if context.and_then(|it| it.value("default")).is_none() => {
                return Some(Self::DARK);
            }
            _ => variant
                .strip_suffix(".dark")
                .map_or((variant, Self::DEFAULT), |id| (id, Self::DARK)),
        };
        Some(context?.value(id)?.color.as_deref().map_or(plain, |fill| {
            let color = if luminance(fill) >= LIGHT_FROM { "#000" } else { "#FFF" };
            Self { fill, stroke: fill, color }
        }))
    }
}

/// WCAG relative luminance of `#RRGGBB`.
fn luminance(color: &str) -> f64 {
    let channel = |at: usize| {
        let byte = color.get(at..at + 2).and_then(|hex| u8::from_str_radix(hex, 16).ok());
        let level = f64::from(byte.unwrap_or(0)) / 255.0;
        if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) }
    };
    0.2126 * channel(1) + 0.7152 * channel(3) + 0.0722 * channel(5)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn yellow_is_light_and_navy_is_not() {
        assert!(luminance("#FFDD00") >= LIGHT_FROM && luminance("#24568F") < LIGHT_FROM);
    }
}
