//! The browser app: its files, compiled into the binary, and the policy that they run under.

use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use include_dir::{Dir, include_dir};
use sha2::{Digest, Sha256};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/web/assets");

pub struct Asset {
    pub content: &'static [u8],
    pub media_type: &'static str,
}

pub fn asset(name: &str) -> Option<Asset> {
    let media_type = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("svg") => "image/svg+xml; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("json") => "application/json",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Asset { content: FILES.get_file(name)?.contents(), media_type })
}

/// `index.html` of a server that has a register.
pub fn home_with_register() -> &'static [u8] {
    const LINK: &str =
        r#"<a href="register/" data-label="See the public register">See the public register</a>"#;
    static PAGE: LazyLock<String> =
        LazyLock::new(|| include_str!("assets/index.html").replace("<!-- register -->", LINK));
    PAGE.as_bytes()
}

/// A rendered disclosure is shown in a frame that inherits this policy, so the one style sheet
/// that it carries is allowed by its hash.
pub fn content_security_policy() -> String {
    let disclosure = BASE64_STANDARD.encode(Sha256::digest(crate::disclosure::STYLE));
    format!(
        "default-src 'none'; script-src 'self'; style-src 'self' 'sha256-{disclosure}'; img-src 'self' data:; \
         connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    )
}
