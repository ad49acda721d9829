//! A large body, handed to actix a piece at a time. actix copies all that it is given into the
//! connection's buffer, which then keeps that size for as long as the connection lasts.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use actix_web::body::{BodySize, BoxBody, MessageBody};
use actix_web::web::Bytes;

/// Up to this size, one write is worth more than a small buffer.
const LARGEST_WHOLE: usize = 128 << 10;
const PIECE: usize = 60 << 10;

struct Pieces(Bytes);

pub fn in_pieces(bytes: Bytes) -> BoxBody {
    if bytes.len() <= LARGEST_WHOLE { BoxBody::new(bytes) } else { BoxBody::new(Pieces(bytes)) }
}

impl MessageBody for Pieces {
    type Error = Infallible;

    fn size(&self) -> BodySize {
        BodySize::Sized(self.0.len() as u64)
    }

    fn poll_next(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
    ) -> Poll<Option<Result<Bytes, Infallible>>> {
        let length = self.0.len().min(PIECE);
        Poll::Ready((length > 0).then(|| Ok(self.0.split_to(length))))
    }
}
