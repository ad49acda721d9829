//! The address on a sign, as a QR code and in the letters that a person would type.

use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use qrcode::{Color, QrCode};
use unicode_width::UnicodeWidthChar;
use url::{Position, Url};

use crate::model::{Fault, Result, excerpt};

/// In millimetres, with its quiet zone, whose corners almost touch the hexagon.
pub const QR_SIZE: f64 = 50.0;
/// In modules.
const QUIET_ZONE: usize = 4;
/// A longer address makes a code too fine to scan from a pole.
const LONGEST_URL: usize = 300;

/// Where a sign leads.
pub struct SignAddress {
    url: Url,
    code: QrCode,
}

impl SignAddress {
    pub fn parse(text: &str) -> Result<Self> {
        let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.ok_or_else(|| {
            Fault::bad_request(format!("`{}` is not a web address.", excerpt(text))).hint(
                "Give as the url where the disclosure will be published, starting with https://.",
            )
        })?;
        let code =
            (url.as_str().len() <= LONGEST_URL).then(|| QrCode::new(url.as_str()).ok()).flatten();
        let code = code.ok_or_else(|| {
            Fault::bad_request(format!(
                "The address is over {LONGEST_URL} characters, too long to scan."
            ))
            .hint("Use a shorter one.")
        })?;
        Ok(Self { url, code })
    }

    /// Such as `grünau.example/zähler`, where the code has punycode and percent escapes.
    pub(super) fn readable(&self) -> String {
        let url = &self.url;
        let (host, _) = idna::domain_to_unicode(url.host_str().unwrap_or_default());
        let before = url[..Position::BeforeHost].trim_start_matches("https://");
        let (port, rest) =
            (&url[Position::AfterHost..Position::BeforePath], &url[Position::BeforePath..]);
        let rest = if rest == "/" { String::new() } else { with_letters(rest) };
        format!("{before}{host}{port}{rest}")
    }

    pub(super) fn draw(&self, left: f64, top: f64) -> Markup {
        let modules = self.code.width();
        let colors = self.code.to_colors();
        let dark = (0..colors.len()).filter(|&at| colors[at] == Color::Dark);
        let square = |at: usize| {
            format!("M{} {}h1v1h-1z", at % modules + QUIET_ZONE, at / modules + QUIET_ZONE)
        };
        let squares: String = dark.map(square).collect();
        let scale = QR_SIZE / (modules + 2 * QUIET_ZONE) as f64;
        html! { path transform=(format!("translate({left:.2} {top:.2}) scale({scale:.4})")) d=(squares) {} }
    }
}

/// Undoes the escapes of letters outside ASCII. Those of a space, a slash or an invisible character
/// stay, because typing the character itself would lead elsewhere.
fn with_letters(escaped: &str) -> String {
    let decoded = percent_decode_str(escaped).decode_utf8().unwrap_or_default();
    let is_letter = |c: &char| {
        let is_mark = c.width() == Some(0)
            && !matches!(c, '\u{ad}' | '\u{61c}' | '\u{2000}'..='\u{206f}' | '\u{fe00}'..);
        !c.is_ascii() && (c.is_alphanumeric() || is_mark)
    };
    decoded.chars().filter(is_letter).fold(escaped.into(), |text: String, letter| {
        let letter = letter.to_string();
        let escape = utf8_percent_encode(&letter, NON_ALPHANUMERIC).to_string();
        text.replace(&escape, &letter).replace(&escape.to_lowercase(), &letter)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_address_reads_as_it_is_typed() {
        for (url, readable) in [
            ("https://grünau.example/zähler?q=a%2Fb c", "grünau.example/zähler?q=a%2Fb%20c"),
            ("https://example.org/", "example.org"),
            ("http://example.org:81/ខ្មែរ/", "http://example.org:81/ខ្មែរ/"),
            ("https://example.org/a\u{202e}b", "example.org/a%E2%80%AEb"),
        ] {
            assert_eq!(super::SignAddress::parse(url).ok().unwrap().readable(), readable);
        }
    }
}
