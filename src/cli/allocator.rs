//! Tunes mimalloc, the memory allocator that the binary uses.

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

/// `mi_option_purge_delay`, which the bindings do not name.
const PURGE_DELAY: mi_option_t = 15;

/// By default freed memory is held for a second, which doubles a busy server's footprint.
/// Call this before starting threads.
#[allow(unsafe_code)]
pub fn return_freed_memory_at_once() {
    // SAFETY: this stores one integer in mimalloc's table of options, and the index is in range.
    unsafe { mi_option_set_default(PURGE_DELAY, 0) }
}
