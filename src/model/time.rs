//! The present time, and the reading of a time in the forms that people and YAML libraries write.

use jiff::civil::DateTime;
use jiff::tz::Offset;

use super::scalar::Timestamp;

/// With milliseconds, so that things done within one second keep their order.
pub fn now() -> String {
    format!("{:.3}", jiff::Timestamp::now())
}

/// The same moment in the standard's one form, such as `2026-09-01T08:00:00Z` for
/// `2026-09-01 10:00 +02:00`. As in YAML's own rule, a time with no zone is UTC, and a date alone is
/// its midnight.
pub fn utc_time(text: &str) -> Option<String> {
    if (Timestamp::FORM.accepts)(text) {
        return Some(text.into());
    }
    let (date, rest) = text.trim().split_at_checked("2026-09-01".len())?;
    let rest = if rest.is_empty() { "00:00" } else { rest.strip_prefix(['T', 't', ' '])?.trim() };
    let is_of_clock = |c: char| c.is_ascii_digit() || ":.".contains(c);
    let (clock, zone) = rest.split_at(rest.find(|c| !is_of_clock(c)).unwrap_or(rest.len()));
    let (hour, minutes) = clock.split_once(':')?;
    let local: DateTime = format!("{date}T{hour:0>2}:{minutes}").parse().ok()?;
    let utc = offset(zone.trim())?.to_timestamp(local).ok()?.to_string();
    (Timestamp::FORM.accepts)(&utc).then_some(utc)
}

/// Names other than UTC's are not read, as they are ambiguous: CST is in America and in China.
fn offset(zone: &str) -> Option<Offset> {
    if ["", "Z", "UTC", "GMT"].iter().any(|name| zone.eq_ignore_ascii_case(name)) {
        return Some(Offset::UTC);
    }
    let digits = zone.strip_prefix(['+', '-'])?;
    let (hours, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() == 4 => digits.split_at_checked(2)?,
        None => (digits, "0"),
    };
    let below = |part: &str, limit| part.parse::<u8>().ok().filter(|it| *it < limit).map(i32::from);
    let seconds = below(hours, 24)? * 3600 + below(minutes, 60)? * 60;
    Offset::from_seconds(if zone.starts_with('-') { -seconds } else { seconds }).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_forms_become_utc() {
        for text in [
            "2026-09-01 08:00:00",
            "2026-09-01 8:00",
            "2026-09-01t08:00:00z",
            "2026-09-01 08:00:00+00:00",
            "2026-09-01T10:00:00+02:00",
            "2026-09-01 13:30:00 +0530",
            "2026-08-31 23:00:00 -9",
            "2026-09-01 08:00:00 UTC",
        ] {
            assert_eq!(utc_time(text).as_deref(), Some("2026-09-01T08:00:00Z"), "{text}");
        }
        assert_eq!(utc_time("2026-09-01").as_deref(), Some("2026-09-01T00:00:00Z"));
        for text in ["01/09/2026", "2026-02-30", "2026-09-01 8:00 PM", "2026-09-01 08:00 CST"] {
            assert_eq!(utc_time(text), None, "{text}");
        }
    }
}
