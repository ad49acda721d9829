//! Finds the colours that a symbol uses. If there is only one, it is replaced with the variant's
//! colour.

use std::collections::{BTreeSet, HashMap};

use svgtypes::{Color, Paint};

use super::drawing::{Drawing, Part};
use super::symbol::Symbol;

/// Bounds the following of `<use>`, which can repeat a part exponentially often.
const MOST_VISITS: u32 = 200_000;
const DEEPEST: u32 = 100;
const DRAWN_IN_PLACE: [&str; 5] = ["svg", "g", "a", "switch", "text"];
const SHAPES: [&str; 9] =
    ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text", "tspan"];
/// Icon sets mark their bounds with a square this faint.
const INVISIBLE_UP_TO: f64 = 0.02;
/// Print tools write black as `#231F20` and the like.
const BLACK_UP_TO: u8 = 0x33;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ink {
    /// `currentColor`, which the variant sets.
    Variant,
    Rgb {
        red: u8,
        green: u8,
        blue: u8,
    },
    /// A gradient, a pattern, a picture, or a colour that is not understood.
    Other,
}

const BLACK: Ink = Ink::Rgb { red: 0, green: 0, blue: 0 };

/// What a drawing shows. Masks and clips only shape other parts, so their colours do not count.
#[derive(Default)]
pub struct Inks {
    pub used: BTreeSet<Ink>,
    pub has_text: bool,
    /// The part and the attribute that each fixed colour comes from.
    fixed_by: BTreeSet<(usize, &'static str)>,
}

impl Inks {
    pub fn of(drawing: &Drawing) -> Self {
        let parts = drawing.parts.iter().enumerate().rev();
        let ids = parts.filter_map(|(place, part)| Some((part.get("id")?, place))).collect();
        let mut walk = Walk { drawing, ids, visits_left: MOST_VISITS, inks: Self::default() };
        let initial = |value| Setting { value, part: Drawing::ROOT };
        let inherited = Inherited {
            fill: initial("black"),
            stroke: initial("none"),
            color: None,
            fill_opacity: None,
            stroke_opacity: None,
            depth: 0,
        };
        walk.visit(Drawing::ROOT, inherited);
        walk.inks
    }

    /// Whether all of it has one colour. `currentColor` is black unless a variant says otherwise.
    pub fn is_one_colour(&self) -> bool {
        let seen = self.used.iter().map(|ink| if *ink == Ink::Variant { BLACK } else { *ink });
        !self.used.contains(&Ink::Other) && seen.collect::<BTreeSet<_>>().len() <= 1
    }

    /// Gives a one-colour drawing the variant's colour, and tells whether that changed it.
    pub fn recolour(&self, drawing: &mut Drawing) -> bool {
        if !self.is_one_colour() || self.fixed_by.is_empty() {
            return false;
        }
        keep_masks_colours(drawing, Drawing::ROOT, ["black", "none", "black"].map(String::from));
        for (part, attribute) in &self.fixed_by {
            drawing.parts[*part].set(attribute, "currentColor");
        }
        true
    }
}

/// Whether some visible part of a picture has this colour, such as `#FFDD00`.
pub fn paints_with(picture: &Symbol<'_>, color: &str) -> bool {
    ink_of(color).is_some_and(|ink| Inks::of(&Drawing::of(picture)).used.contains(&ink))
}

/// A mask's colours say what shows through it, so it must not inherit the variant's.
fn keep_masks_colours(drawing: &mut Drawing, place: usize, mut inherited: [String; 3]) {
    let part = &mut drawing.parts[place];
    for (name, value) in ["fill", "stroke", "color"].into_iter().zip(&mut inherited) {
        // A longer value is no colour, and copying it to each part would be slow.
        if let Some(own) = part.get(name).filter(|own| own.len() < 100) {
            *value = own.into();
        }
        if part.name == "mask" {
            part.set(name, value);
        }
    }
    for child in part.child_parts().collect::<Vec<_>>() {
        keep_masks_colours(drawing, child, inherited.clone());
    }
}

/// A property's value, and the part that set it.
#[derive(Clone, Copy)]
struct Setting<'a> {
    value: &'a str,
    part: usize,
}

#[derive(Clone, Copy)]
struct Inherited<'a> {
    fill: Setting<'a>,
    stroke: Setting<'a>,
    color: Option<Setting<'a>>,
    fill_opacity: Option<&'a str>,
    stroke_opacity: Option<&'a str>,
    depth: u32,
}

impl<'a> Inherited<'a> {
    fn within(self, part: &'a Part, place: usize) -> Self {
        let own = |name| {
            let value = part.get(name).filter(|value| !matches!(*value, "" | "inherit"))?;
            Some(Setting { value, part: place })
        };
        Self {
            fill: own("fill").unwrap_or(self.fill),
            stroke: own("stroke").unwrap_or(self.stroke),
            color: own("color").filter(|it| ink_of(it.value) != Some(Ink::Variant)).or(self.color),
            fill_opacity: part.get("fill-opacity").or(self.fill_opacity),
            stroke_opacity: part.get("stroke-opacity").or(self.stroke_opacity),
            depth: self.depth + 1,
        }
    }
}

struct Walk<'a> {
    drawing: &'a Drawing,
    ids: HashMap<&'a str, usize>,
    visits_left: u32,
    inks: Inks,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, place: usize, inherited: Inherited<'a>) {
        let part = &self.drawing.parts[place];
        if self.visits_left == 0 || inherited.depth > DEEPEST {
            self.inks.used.insert(Ink::Other);
            return;
        }
        self.visits_left -= 1;
        let is_hidden = place != Drawing::ROOT && part.get("display") == Some("none");
        if is_hidden || is_invisible(part.get("opacity")) {
            return;
        }
        let (name, style) = (part.name.as_str(), inherited.within(part, place));
        self.inks.has_text |= name == "text";
        if SHAPES.contains(&name) {
            if name != "line" && !is_invisible(style.fill_opacity) {
                self.paint("fill", style.fill, style.color);
            }
            if !is_invisible(style.stroke_opacity) && part.get("stroke-width") != Some("0") {
                self.paint("stroke", style.stroke, style.color);
            }
        }
        match name {
            "image" => drop(self.inks.used.insert(Ink::Other)),
            "use" => self.visit_used(part, style),
            _ if DRAWN_IN_PLACE.contains(&name) => self.visit_children(part, style),
            _ => {}
        }
    }

    fn visit_children(&mut self, part: &Part, style: Inherited<'a>) {
        for child in part.child_parts() {
            self.visit(child, style);
            if self.visits_left == 0 {
                self.inks.used.insert(Ink::Other);
                return;
            }
        }
    }

    fn visit_used(&mut self, user: &Part, style: Inherited<'a>) {
        let id = user.get("href").and_then(|reference| reference.strip_prefix('#'));
        let Some(&place) = id.and_then(|id| self.ids.get(id)) else { return };
        match &self.drawing.parts[place] {
            part if part.name == "symbol" => self.visit_children(part, style.within(part, place)),
            _ => self.visit(place, style),
        }
    }

    fn paint(&mut self, attribute: &'static str, paint: Setting<'_>, color: Option<Setting<'_>>) {
        let (attribute, setting) = match (ink_of(paint.value), color) {
            (Some(Ink::Variant), Some(color)) => ("color", color),
            _ => (attribute, paint),
        };
        let Some(ink) = ink_of(setting.value) else { return };
        self.inks.used.insert(ink);
        if ink != Ink::Variant {
            self.inks.fixed_by.insert((setting.part, attribute));
        }
    }
}

fn is_invisible(opacity: Option<&str>) -> bool {
    opacity.and_then(|text| text.parse::<f64>().ok()).is_some_and(|level| level <= INVISIBLE_UP_TO)
}

/// `None` paints nothing.
fn ink_of(paint: &str) -> Option<Ink> {
    if paint.len() > 100 {
        return Some(Ink::Other);
    }
    // Nothing sets an icon's variables, so `var(--name, white)` is white.
    let fallback = paint.strip_prefix("var(").and_then(|it| it.strip_suffix(')')?.split_once(','));
    let paint = fallback.map_or(paint, |(_, fallback)| fallback.trim());
    if paint.eq_ignore_ascii_case("currentcolor") {
        return Some(Ink::Variant);
    }
    match Paint::from_str(&paint.to_ascii_lowercase()) {
        Ok(Paint::None | Paint::Color(Color { alpha: 0, .. })) => None,
        Ok(Paint::Color(Color { red, green, blue, alpha: 200.. })) => {
            let is_black = red.max(green).max(blue) <= BLACK_UP_TO;
            Some(if is_black { BLACK } else { Ink::Rgb { red, green, blue } })
        }
        _ => Some(Ink::Other),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_is_known_however_it_is_written() {
        for black in ["black", "#000", "#231F20", "RGB(0, 0, 0)", "var(--ink, black)"] {
            assert_eq!(ink_of(black), Some(BLACK), "{black}");
        }
        assert_eq!(ink_of("transparent"), None);
        assert_eq!(ink_of("currentcolor"), Some(Ink::Variant));
        assert_eq!(ink_of("url(#gradient)"), Some(Ink::Other));
    }
}
