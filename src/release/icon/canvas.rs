//! Works out a symbol's `viewBox`, and the transform that fits it into the icon.

use svgtypes::{Length, LengthUnit, ViewBox};

use super::drawing::Part;

const ICON_SIDE: f64 = 36.0;
/// The largest square that stays clear of every outline; the hexagon is the tightest.
const FITTED_SIDE: f64 = 20.0;

pub enum Canvas {
    /// The icon's own grid, on which the symbol's author has placed it.
    Icon,
    /// Neither a viewBox nor a size, so the icon's grid is assumed.
    Unknown,
    Other(ViewBox),
}

impl Canvas {
    pub fn of(root: &Part) -> Self {
        let from_size = || {
            let (width, height) = (pixels(root.get("width")?)?, pixels(root.get("height")?)?);
            Some(ViewBox::new(0.0, 0.0, width, height))
        };
        let area = root.get("viewBox").and_then(|text| text.parse().ok()).or_else(from_size);
        match area
            .filter(|area: &ViewBox| area.w > 0.0 && area.h > 0.0 && (area.w + area.h).is_finite())
        {
            None => Self::Unknown,
            Some(area) if area == ViewBox::new(0.0, 0.0, ICON_SIDE, ICON_SIDE) => Self::Icon,
            Some(area) => Self::Other(area),
        }
    }
}

/// The start tag of an `<svg>` that shows just `area`, centred within the outline.
pub fn fitting_tag(area: ViewBox) -> String {
    let longer_side = area.w.max(area.h);
    let rounded = |length: f64| (length * 1e3).round() / 1e3;
    let [width, height] = [area.w, area.h].map(|side| rounded(side / longer_side * FITTED_SIDE));
    let [x, y] = [width, height].map(|side| rounded((ICON_SIDE - side) / 2.0));
    format!(
        r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{} {} {} {}">"#,
        area.x, area.y, area.w, area.h
    )
}

fn pixels(length: &str) -> Option<f64> {
    let Length { number, unit } = length.parse().ok()?;
    let per_inch = match unit {
        LengthUnit::None | LengthUnit::Px => return Some(number),
        LengthUnit::In => 1.0,
        LengthUnit::Cm => 2.54,
        LengthUnit::Mm => 25.4,
        LengthUnit::Pt => 72.0,
        LengthUnit::Pc => 6.0,
        LengthUnit::Em | LengthUnit::Ex | LengthUnit::Percent => return None,
    };
    Some(number * 96.0 / per_inch)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_area_is_centred_and_keeps_its_proportions() {
        assert_eq!(
            fitting_tag(ViewBox::new(0.0, -480.0, 960.0, 480.0)),
            r#"<svg x="8" y="13" width="20" height="10" viewBox="0 -480 960 480">"#
        );
    }
}
