//! The list engine: order, paging and search. `page` is where a request comes in.

pub mod listing;
pub mod order;
pub mod page;
pub mod paging;
pub mod search;
pub mod select;
