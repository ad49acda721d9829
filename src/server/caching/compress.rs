//! Chooses a content encoding from `Accept-Encoding`, and compresses the reply.

use std::io::Write;

use actix_web::HttpRequest;
use actix_web::http::header;

/// Below this, the reply fits one packet anyway.
const SMALLEST: usize = 512;
const LARGEST_WORTH_EFFORT: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Encoding {
    Identity,
    Gzip,
    Brotli,
}

impl Encoding {
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Identity => None,
            Self::Gzip => Some("gzip"),
            Self::Brotli => Some("br"),
        }
    }

    /// The one that the client weighs highest, and brotli on a tie.
    pub fn wanted_by(request: &HttpRequest) -> Self {
        let Some(accepted) =
            request.headers().get(header::ACCEPT_ENCODING).and_then(|v| v.to_str().ok())
        else {
            return Self::Identity;
        };
        let weight_of = |wanted: &str| {
            accepted.split(',').find_map(|item| {
                let (name, weight) = item.split_once(';').unwrap_or((item, "q=1"));
                let weight = || {
                    weight
                        .split_once('=')
                        .and_then(|(_, q)| q.trim().parse().ok())
                        .unwrap_or(0.0_f32)
                };
                name.trim().eq_ignore_ascii_case(wanted).then(weight)
            })
        };
        let [brotli, gzip] =
            ["br", "gzip"].map(|name| weight_of(name).or_else(|| weight_of("*")).unwrap_or(0.0));
        match brotli.max(gzip) {
            best if best <= 0.0 || weight_of("identity").is_some_and(|plain| plain > best) => {
                Self::Identity
            }
            best if best == brotli => Self::Brotli,
            _ => Self::Gzip,
        }
    }

    /// `is_kept` says that the result will be cached, and so is worth more effort.
    pub fn compress(self, body: &[u8], is_kept: bool) -> Option<Vec<u8>> {
        let with_effort = is_kept && body.len() < LARGEST_WORTH_EFFORT;
        match self {
            _ if body.len() < SMALLEST => None,
            Self::Identity => None,
            Self::Gzip => {
                let level = flate2::Compression::new(if with_effort { 6 } else { 1 });
                let mut encoder = flate2::write::GzEncoder::new(Vec::new(), level);
                encoder.write_all(body).and_then(|()| encoder.finish()).ok()
            }
            Self::Brotli => {
                // From quality 4 on, the encoder's tables take megabytes.
                let quality = if with_effort { 3 } else { 2 };
                let mut encoder = brotli::CompressorWriter::new(Vec::new(), 4096, quality, 16);
                encoder.write_all(body).ok().map(|()| encoder.into_inner())
            }
        }
    }
}
