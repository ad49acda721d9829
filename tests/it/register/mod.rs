//! The register, through its routes and its commands.

mod access;
mod commands;
mod drafts;
mod durability;
mod lists;
mod pages;
mod sheets;
mod town;
