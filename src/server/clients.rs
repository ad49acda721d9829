//! Finds the client's address behind trusted proxies, applies the rate limit, and gives each
//! request an id.

use std::hash::{BuildHasher, RandomState};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::http::header::{self, HeaderValue};
use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota};
use ipnet::IpNet;

use super::reply::header_value;

const LONGEST_ID: usize = 128;
const FORGET_IDLE_EVERY: u64 = 4096;

pub struct Clients {
    limiter: Option<DefaultKeyedRateLimiter<IpAddr>>,
    trusted_proxies: Vec<IpNet>,
    admitted: AtomicU64,
    /// Starts at random, so that the ids of two servers do not meet.
    next_id: AtomicU64,
}

impl Clients {
    pub fn new(per_minute: Option<NonZeroU32>, trusted_proxies: Vec<IpNet>) -> Self {
        Self {
            limiter: per_minute
                .map(|limit| DefaultKeyedRateLimiter::keyed(Quota::per_minute(limit))),
            trusted_proxies,
            admitted: AtomicU64::new(0),
            next_id: RandomState::new().hash_one(std::process::id()).into(),
        }
    }

    /// Keeps an incoming id that is safe to log and to send back.
    pub fn request_id(&self, incoming: Option<&HeaderValue>) -> HeaderValue {
        let is_sane = |id: &&HeaderValue| {
            (1..=LONGEST_ID).contains(&id.len())
                && id
                    .as_bytes()
                    .iter()
                    .all(|b| b.is_ascii_alphanumeric() || b"-_.:=/+@".contains(b))
        };
        let fresh =
            || header_value(format!("{:016x}", self.next_id.fetch_add(1, Ordering::Relaxed)));
        incoming.filter(is_sane).cloned().unwrap_or_else(fresh)
    }

    /// The nearest hop that is not a trusted proxy. What lies beyond it, anyone can have written.
    pub fn address(&self, request: &HttpRequest) -> IpAddr {
        let is_trusted =
            |address: &IpAddr| self.trusted_proxies.iter().any(|net| net.contains(address));
        let mut address = request
            .peer_addr()
            .map_or(Ipv4Addr::UNSPECIFIED.into(), |peer| peer.ip().to_canonical());
        if is_trusted(&address) {
            for hop in forwarded_hops(request).into_iter().rev().map_while(parse_hop) {
                address = hop;
                if !is_trusted(&address) {
                    break;
                }
            }
        }
        address
    }

    /// The error is how long the client must wait.
    pub fn admit(&self, request: &HttpRequest) -> Result<(), Duration> {
        let Some(limiter) = &self.limiter else { return Ok(()) };
        if self.admitted.fetch_add(1, Ordering::Relaxed).is_multiple_of(FORGET_IDLE_EVERY) {
            limiter.retain_recent();
        }
        let client = match self.address(request) {
            // One subscriber has a whole /64.
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            address => address,
        };
        limiter.check_key(&client).map_err(|refusal| refusal.wait_time_from(limiter.clock().now()))
    }
}

/// From `X-Forwarded-For`, or without that from `Forwarded`.
fn forwarded_hops(request: &HttpRequest) -> Vec<&str> {
    let items = |name| {
        let lists =
            request.headers().get_all(name).flat_map(|list| list.as_bytes().split(|&b| b == b','));
        lists.map(|item| std::str::from_utf8(item).unwrap_or_default())
    };
    if request.headers().contains_key(header::X_FORWARDED_FOR) {
        return items(header::X_FORWARDED_FOR).collect();
    }
    let hops = items(header::FORWARDED).map(|item| {
        let mut pairs = item.split(';').filter_map(|pair| pair.trim().split_once('='));
        pairs.find(|(name, _)| name.eq_ignore_ascii_case("for")).map_or("", |(_, hop)| hop)
    });
    hops.collect()
}

fn parse_hop(hop: &str) -> Option<IpAddr> {
    let hop = hop.trim().trim_matches('"');
    let with_port = || hop.parse::<SocketAddr>().ok().map(|address| address.ip());
    hop.trim_matches(['[', ']'])
        .parse()
        .ok()
        .or_else(with_port)
        .map(|address: IpAddr| address.to_canonical())
}
