//! The address of the server to mirror, and its password.

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use url::Url;

const ESCAPE_PASSWORD: &str = "in a password, write `/` as %2F, `?` as %3F and `#` as %23";

#[derive(Clone)]
pub struct Origin {
    /// Without `/api/v2`, and without any password.
    pub(super) root: String,
    pub(super) authorization: Option<String>,
}

impl std::str::FromStr for Origin {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // The rest of such a password would be taken for a path, and shown.
        let after_authority =
            text.split_once("//").and_then(|(_, rest)| rest.split_once(['/', '?', '#']));
        if let Some((authority, rest)) = after_authority
            && (rest.replace("/@", "").trim_start_matches('@').contains('@')
                && authority.contains(':'))
        {
            return Err(ESCAPE_PASSWORD);
        }
        let url = Url::parse(&escape_backslashes(text))
            .ok()
            .filter(|url| matches!(url.scheme(), "http" | "https"));
        let mut url = url.ok_or("give the server's address, such as https://dtpr.example.org")?;
        let authorization = take_credentials(&mut url);
        url.set_query(None);
        url.set_fragment(None);
        let address = url.as_str().trim_end_matches('/');
        let root = ["/api/v2", "/api/v2/schemas"].iter().find_map(|end| address.strip_suffix(end));
        Ok(Self { root: root.unwrap_or(address).into(), authorization })
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.root)
    }
}

/// A Windows user is often `DOMAIN\user`. The URL parser takes a backslash for a slash, and would so
/// send the request to a host called `DOMAIN`. curl does not, and so neither do we.
pub fn escape_backslashes(address: &str) -> String {
    match address.rsplit_once('@') {
        Some((credentials, host)) => format!("{}@{host}", credentials.replace('\\', "%5C")),
        None => address.into(),
    }
}

/// Takes the user and the password out of an address, as the value of an `Authorization` header.
pub fn take_credentials(url: &mut Url) -> Option<String> {
    let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    let _ = (url.set_username(""), url.set_password(None));
    let decoded: Vec<u8> = percent_decode_str(&pair).collect();
    (pair != ":").then(|| format!("Basic {}", BASE64_STANDARD.encode(decoded)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_decoded_and_never_part_of_the_address() {
        for typed in ["p%40s=s", "p@s=s"] {
            let origin: Origin =
                format!("https://me:{typed}@example.org/dtpr/api/v2/").parse().unwrap();
            assert_eq!(origin.to_string(), "https://example.org/dtpr");
            assert_eq!(
                origin.authorization.unwrap(),
                format!("Basic {}", BASE64_STANDARD.encode("me:p@s=s"))
            );
        }
        let origin: Origin = r"https://TOWN\me:a\b@example.org".parse().unwrap();
        assert_eq!(origin.to_string(), "https://example.org");
        assert!(origin.authorization.unwrap().ends_with(&BASE64_STANDARD.encode(r"TOWN\me:a\b")));
        assert_eq!("http://me:12/34@example.org".parse::<Origin>().err(), Some(ESCAPE_PASSWORD));
    }
}
