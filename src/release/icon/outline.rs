//! The four outlines, drawn from their geometry around (18, 18).

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use crate::model::Outline;

const CENTRE: f64 = 18.0;

pub fn path(outline: Outline) -> String {
    match outline {
        Outline::Circle => "M18 2A16 16 0 0 1 18 34A16 16 0 0 1 18 2Z".to_owned(),
        Outline::RoundedSquare => rounded_polygon(4, 30.0, 3.0, 0.5),
        Outline::Hexagon => rounded_polygon(6, 29.7, 2.0, 0.0),
        Outline::Octagon => rounded_polygon(8, 33.25, 2.0, 0.5),
    }
}

/// `turn` is in corners: 0 puts a point at the top, 0.5 a flat side.
fn rounded_polygon(sides: u32, across_flats: f64, radius: f64, turn: f64) -> String {
    let half_step = PI / f64::from(sides);
    let to_arc_centre = (across_flats / 2.0 - radius) / half_step.cos();
    let mut path = String::new();
    for corner in 0..sides {
        let angle = TAU * (f64::from(corner) + turn) / f64::from(sides);
        let arc_end = |normal: f64| {
            let x = CENTRE + to_arc_centre * angle.sin() + radius * normal.sin();
            let y = CENTRE - to_arc_centre * angle.cos() - radius * normal.cos();
            format!("{} {}", (x * 1e3).round() / 1e3, (y * 1e3).round() / 1e3)
        };
        let verb = if corner == 0 { 'M' } else { 'L' };
        let (from, to) = (arc_end(angle - half_step), arc_end(angle + half_step));
        let _ = write!(path, "{verb}{from}A{radius} {radius} 0 0 1 {to}");
    }
    path + "Z"
}
