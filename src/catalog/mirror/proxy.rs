//! Which proxy an address is reached through, by curl's rules for the usual variables.

use std::net::IpAddr;

use anyhow::{Context, Result};
use ipnet::IpNet;
use url::{Host, Url};

use super::origin::escape_backslashes;

const DEFAULT_PORT: u16 = 1080;

/// `variable` reads the environment.
pub fn proxy_for(target: &Url, variable: impl Fn(&str) -> Option<String>) -> Result<Option<Url>> {
    let first_of =
        |names: &[&'static str]| names.iter().find_map(|name| Some((*name, variable(name)?)));
    if first_of(&["no_proxy", "NO_PROXY"]).is_some_and(|(_, list)| is_exempt(target, &list)) {
        return Ok(None);
    }
    // Web servers set HTTP_PROXY from a request's header, so only the lower case counts.
    let chosen = match target.scheme() {
        "https" => first_of(&["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"]),
        _ => first_of(&["http_proxy", "all_proxy", "ALL_PROXY"]),
    };
    let Some((name, address)) = chosen else { return Ok(None) };
    let proxy = parse(&escape_backslashes(address.trim()));
    proxy.map(Some).with_context(|| {
        format!("{name} is not a proxy's address. Write one such as http://proxy.example.org:3128. In a password, write `/` as %2F, `?` as %3F and `#` as %23.")
    })
}

fn parse(address: &str) -> Option<Url> {
    let (scheme, rest) = address.split_once("://").unwrap_or(("http", address));
    // After an unescaped `/`, `?` or `#` in a password, the parser would take the user for the host.
    if rest.rsplit_once('@').is_some_and(|(credentials, _)| credentials.contains(['/', '?', '#'])) {
        return None;
    }
    // Under a scheme that it does not know, the parser keeps a port of 80 or 443.
    let port = Url::parse(&format!("proxy://{rest}")).ok()?.port();
    let mut proxy = Url::parse(&format!("{scheme}://{rest}")).ok()?;
    if port.is_none() && proxy.scheme() != "https" {
        proxy.set_port(Some(DEFAULT_PORT)).ok()?;
    }
    ureq::Proxy::new(proxy.as_str()).is_ok().then_some(proxy)
}

fn is_exempt(target: &Url, list: &str) -> bool {
    let mut entries = list.split([',', ' ', '\t']).filter(|entry| !entry.is_empty());
    let address: IpAddr = match target.host() {
        _ if list.trim() == "*" => return true,
        Some(Host::Ipv4(address)) => address.into(),
        Some(Host::Ipv6(address)) => address.into(),
        _ => {
            let host = format!(".{}", target.host_str().unwrap_or_default().trim_end_matches('.'));
            return entries.any(|it| {
                host.ends_with(&format!(".{}", it.trim_matches('.').to_ascii_lowercase()))
            });
        }
    };
    entries.any(|it| {
        it.parse() == Ok(address) || it.parse::<IpNet>().is_ok_and(|net| net.contains(&address))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(target: &str, variables: &[(&str, &str)]) -> String {
        let variable = |name: &str| variables.iter().find(|it| it.0 == name).map(|it| it.1.into());
        proxy_for(&target.parse().unwrap(), variable).unwrap().map_or("direct".into(), String::from)
    }

    #[test]
    fn the_scheme_chooses_the_variable() {
        let variables = [("HTTP_PROXY", "a"), ("HTTPS_PROXY", "b:80"), ("all_proxy", "c")];
        assert_eq!(chosen("https://example.org", &variables), "http://b/");
        assert_eq!(chosen("http://example.org", &variables), "http://c:1080/");
        assert_eq!(chosen("http://example.org", &variables[..2]), "direct");
    }

    #[test]
    fn nothing_in_a_password_becomes_the_host() {
        let variables = [("all_proxy", r"http://TOWN\me:a\b@p:1")];
        assert_eq!(chosen("http://example.org", &variables), "http://TOWN%5Cme:a%5Cb@p:1/");
        assert!(
            ["me:12/34@p", "me:12#34@p", "me:12?34@p"].into_iter().all(|it| parse(it).is_none())
        );
    }

    #[test]
    fn no_proxy_takes_domains_addresses_and_ranges() {
        let variables =
            [("all_proxy", "p"), ("NO_PROXY", "localhost, .Example.org 10.0.0.0/8,::1")];
        for host in ["localhost:81", "example.org", "a.example.org.", "10.1.2.3", "[::1]"] {
            assert_eq!(chosen(&format!("http://{host}"), &variables), "direct", "{host}");
        }
        assert_ne!(chosen("http://notexample.org", &variables), "direct");
    }
}
