//! Turns the value of a cell in one of Excel's formats into the text that it shows.

use calamine::{Data, ExcelDateTime};
use ssfmt::ast::Section;
use ssfmt::{FormatOptions, NumberFormat};

use super::worksheet::Cell;

/// Excel's own limit.
const LONGEST_FORMAT: usize = 255;
/// The day after the last of the year 9999.
const END_OF_DATES: f64 = 2_958_466.0;

/// A cell's number format, such as `000` or `mmm yyyy`.
#[derive(Default)]
pub struct Format {
    parsed: Option<NumberFormat>,
    /// How many characters of a date such as `2026-09-01` it shows, if it leaves out the day.
    date_length: Option<usize>,
    /// `;;;` is the usual way to hide a cell's value.
    shows_nothing: bool,
}

impl Format {
    pub fn new(code: &str) -> Self {
        // A colour or a language may stand before "General", as in `[$-407]General`.
        if code.len() > LONGEST_FORMAT || code == "@" || code.to_lowercase().ends_with("general") {
            return Self::default();
        }
        let outside_quotes =
            code.split(['"', '[', ']']).step_by(2).collect::<String>().to_lowercase();
        let date_length = match ['y', 'm', 'd'].map(|letter| outside_quotes.contains(letter)) {
            [true, false, false] => Some("2026".len()),
            [true, true, false] => Some("2026-09".len()),
            _ => None,
        };
        // ssfmt overflows on a time with many decimals of a second.
        let is_safe = |format: &NumberFormat| {
            !code.contains('0') || !format.sections().iter().any(Section::has_date_parts)
        };
        Self {
            parsed: NumberFormat::parse(code).ok().filter(is_safe),
            date_length,
            shows_nothing: code == ";;;",
        }
    }

    pub fn show(&self, value: Data) -> Cell {
        let text = match value {
            _ if self.shows_nothing => String::new(),
            Data::Int(number) => return self.number(number as f64),
            Data::Float(number) => return self.number(number),
            Data::DateTime(time) if time.is_duration() => return self.number(time.as_f64()),
            Data::DateTime(time) => self.date(time),
            Data::Empty => String::new(),
            Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text,
            Data::Bool(is_true) => if is_true { "TRUE" } else { "FALSE" }.into(),
            Data::Error(error) => error.to_string(),
        };
        Cell { text, ..Cell::default() }
    }

    fn number(&self, stored: f64) -> Cell {
        // A spreadsheet works with 15 digits. The later ones are noise, as in 0.30000000000000004.
        let number = format!("{stored:.14e}").parse().unwrap_or(stored);
        let format = self.parsed.as_ref().filter(|_| number.abs() < 1e15);
        let shown = format.and_then(|it| it.try_format(number, &FormatOptions::default()).ok());
        let mut cell = Cell::default();
        cell.marks.number = shown.as_ref().map(|_| number);
        cell.text = shown.unwrap_or_else(|| number.to_string());
        cell
    }

    /// The order of day and month on the author's screen depends on her computer, so this is ISO 8601.
    fn date(&self, time: ExcelDateTime) -> String {
        let days = time.as_f64();
        if !(0.0..END_OF_DATES).contains(&days) {
            return days.to_string();
        }
        let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
        let date = format!("{year:04}-{month:02}-{day:02}");
        let clock = format!("{hour:02}:{minute:02}:{second:02}");
        match self.date_length {
            Some(length) => date[..length].into(),
            None if days < 1.0 => clock,
            None if days.fract() == 0.0 => date,
            None => format!("{date} {clock}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use calamine::ExcelDateTimeType;

    use super::*;

    #[test]
    fn a_number_reads_as_it_is_shown() {
        for (number, code, shown) in [
            (0.1 + 0.2, "General", "0.3"),
            (123_456_789_012.0, "General", "123456789012"),
            (7.0, "000", "007"),
            (1_632_960_123.0, r"00000\ 000000", "01632 960123"),
            (6_175_550_100.0, r"[<=9999999]###\-####;\(###\)\ ###\-####", "(617) 555-0100"),
            (0.25, "0%", "25%"),
            (98_765.0, ";;;", ""),
            (12.0, r#""SYS-"0000"#, "SYS-0012"),
        ] {
            assert_eq!(Format::new(code).show(Data::Float(number)).text, shown, "{code}");
        }
    }

    #[test]
    fn a_date_is_no_more_exact_than_it_is_shown() {
        let day = Data::DateTime(ExcelDateTime::new(45_292.0, ExcelDateTimeType::DateTime, false));
        let shown = |code| Format::new(code).show(day.clone()).text;
        assert_eq!(
            ["dd/mm/yy", "[$-de-DE]mmm yyyy", "yyyy"].map(shown),
            ["2024-01-01", "2024-01", "2024"]
        );
    }

    #[test]
    fn no_format_makes_it_fail() {
        let pieces: Vec<_> =
            "0 # ? . , % E+ e- / \\ \" [ ] ; @ _ * h m s y d [h] [<1] é 000000000000 ?????????? 9 General"
                .split(' ')
                .collect();
        let mut rng = fastrand::Rng::with_seed(36);
        for _ in 0..20_000 {
            let code: String =
                (0..rng.usize(1..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let number = [0.0, -7.5, 1e-300, 0.333, 45_292.6, 9.9e14, 1e300][rng.usize(..7)];
            assert!(Format::new(&code).show(Data::Float(number)).text.len() < 1000, "{code}");
        }
    }
}
