//! The binary. It installs the allocator, and leaves the rest to the library.

// Imports and requests are mostly small allocations, many of them freed on another thread.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    dtpr_catalog::run()
}
