//! Reads degrees as people write them, and finds the points that lie far from a sheet's others.

/// In our own export, it stands on the line of a place that has none.
pub const NO_COORDINATE: &str = "none";
const KM_IN_A_DEGREE: f64 = 111.2;
/// A town's own places are never questioned, however close together most of them are.
const NEAREST_FAR_KM: f64 = 100.0;
/// A point is far at this many times the distance within which three quarters of them lie.
const FAR_FACTOR: f64 = 10.0;

/// North and east.
pub type Point = [f64; 2];

/// Such as `52.37`, `52,37 N` or `N 52°22'12"`. `letters` are those for plus and minus, such as N and S.
pub fn degrees(cell: &str, letters: [char; 2], largest: f64) -> Option<f64> {
    let text = cell.trim().replace(',', ".").replace(['−', '–'], "-").to_uppercase();
    let letter = text
        .chars()
        .next_back()
        .into_iter()
        .chain(text.chars().next())
        .find(|it| letters.contains(it));
    let text = text.strip_suffix(letters).or(text.strip_prefix(letters)).unwrap_or(&text).trim();
    let is_mark = |c: char| c.is_whitespace() || "°º˚'′’\"″”".contains(c);
    let parts: Vec<_> = text.split(is_mark).filter(|part| !part.is_empty()).collect();
    let is_whole =
        |part: &str| part.trim_start_matches(['-', '+']).bytes().all(|it| it.is_ascii_digit());
    // Without a sign for degrees or a letter, "52 37" could as well be a decimal number with a typo.
    let is_sexagesimal = letter.is_some() || text.contains(['°', 'º', '˚']);
    let (first, smaller) = parts.split_first()?;
    let mut size = first.parse::<f64>().ok()?.abs();
    for (at, part) in smaller.iter().enumerate() {
        let number = part
            .parse::<f64>()
            .ok()
            .filter(|it| (0.0..60.0).contains(it) && !part.starts_with('-'))?;
        if at > 1 || !is_sexagesimal || !is_whole(parts[at]) {
            return None;
        }
        size += number / [60.0_f64, 3600.0][at];
    }
    if !smaller.is_empty() {
        // To about a centimetre, so that a page does not show fifteen decimals.
        size = (size * 1e7).round() / 1e7;
    }
    let is_negative = first.starts_with('-');
    let is_sound = size <= largest && !(is_negative && letter.is_some());
    is_sound.then_some(if is_negative || letter == Some(letters[1]) { -size } else { size })
}

/// The area that most of a sheet's points lie in.
pub struct Area {
    centre: Point,
    radius_km: f64,
}

impl Area {
    /// `None` if there are too few to tell which is the odd one.
    pub fn of(points: &[Point]) -> Option<Self> {
        let quantile = |mut all: Vec<f64>, quarters: usize| {
            all.sort_by(f64::total_cmp);
            all[(all.len() - 1) * quarters / 4]
        };
        (points.len() > 2).then(|| {
            let centre = [0, 1].map(|axis| quantile(points.iter().map(|it| it[axis]).collect(), 2));
            let usual = quantile(points.iter().map(|it| km_between(centre, *it)).collect(), 3);
            Self { centre, radius_km: NEAREST_FAR_KM.max(FAR_FACTOR * usual) }
        })
    }

    pub fn has(&self, point: Point) -> bool {
        km_between(self.centre, point) <= self.radius_km
    }
}

/// As on a flat map, which is exact enough to tell near from far.
fn km_between(from: Point, to: Point) -> f64 {
    let east = (from[1] - to[1] + 540.0).rem_euclid(360.0) - 180.0;
    KM_IN_A_DEGREE * (from[0] - to[0]).hypot(east * from[0].to_radians().cos())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_are_read_as_people_write_them() {
        let latitude = |cell| degrees(cell, ['N', 'S'], 90.0);
        for cell in ["52,37", "+52.37 N", "52°22'12\"N", "N 52° 22.2′", "52 22 12 n", "52º22’12’’"]
        {
            assert_eq!(latitude(cell), Some(52.37), "{cell}");
        }
        assert_eq!(
            ["−52.37", "52.37° s", "-0°30'"].map(latitude),
            [-52.37, -52.37, -0.5].map(Some)
        );
        for cell in [
            "523.7",
            "52.370.216",
            "-52 S",
            "NaN",
            "4.9 E",
            "52 37",
            "52°61'",
            "52.5°10'",
            "1°2'3\"4",
            "N",
        ] {
            assert_eq!(latitude(cell), None, "{cell}");
        }
    }

    #[test]
    fn far_is_measured_against_how_the_others_are_spread() {
        let town = [[52.36, 4.88], [52.37, 4.89], [52.38, 4.9], [4.89, 52.37], [52.3, 4.7]];
        let area = Area::of(&town).unwrap();
        assert_eq!(town.map(|point| area.has(point)), [true, true, true, false, true]);
        let country = [[45.4, -75.7], [43.7, -79.4], [45.5, -73.6], [49.3, -123.1], [44.6, -63.6]];
        let area = Area::of(&country).unwrap();
        assert!(country.iter().all(|point| area.has(*point)));
    }
}
