//! Macros embed these folders whole, so Cargo cannot see by itself that a file was added.

fn main() {
    println!("cargo::rerun-if-changed=migrations");
    println!("cargo::rerun-if-changed=seed");
    println!("cargo::rerun-if-changed=src/web/assets");
}
