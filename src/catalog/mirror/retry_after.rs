//! How long a `Retry-After` header asks to wait.

use std::time::{Duration, SystemTime};

/// `date` is the reply's `Date`. A time to wait for is on the origin's clock, which may be off.
pub fn parse(text: &str, date: Option<&str>) -> Option<Duration> {
    // Two proxies that each add the header leave a list.
    let seconds: Option<Vec<f64>> = text.split(',').map(|it| it.trim().parse().ok()).collect();
    if let Some(seconds) = seconds {
        let longest = seconds.into_iter().fold(0.0, f64::max);
        return Some(Duration::try_from_secs_f64(longest).unwrap_or(Duration::MAX));
    }
    let now = date.and_then(time_of).unwrap_or_else(SystemTime::now);
    Some(time_of(text)?.duration_since(now).unwrap_or_default())
}

fn time_of(text: &str) -> Option<SystemTime> {
    let as_mail = || jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok();
    httpdate::parse_http_date(text).ok().or_else(|| {
        let time: jiff::Timestamp = as_mail().or(text.parse().ok())?;
        Some(SystemTime::UNIX_EPOCH + Duration::from_secs(time.as_second().max(0) as u64))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_read_by_the_origins_clock() {
        for text in [
            "7",
            "7.0",
            "2, 7",
            "Sun, 06 Nov 1994 08:49:37 GMT",
            "Sunday, 06-Nov-94 08:49:37 GMT",
            "Sun Nov  6 08:49:37 1994",
            "Sun, 6 Nov 1994 09:49:37 +0100",
            "1994-11-06T08:49:37Z",
        ] {
            assert_eq!(
                parse(text, Some("Sun, 06 Nov 1994 08:49:30 GMT")),
                Some(Duration::from_secs(7)),
                "{text}"
            );
        }
        assert_eq!(parse(&"9".repeat(30), None), Some(Duration::MAX));
        assert_eq!(parse("soon", None), None);
    }
}
