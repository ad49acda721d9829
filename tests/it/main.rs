//! The integration tests, in one binary. They run the real program on real SQLite files.

mod archives;
mod datachains;
mod diff;
mod discovery;
mod durability;
mod editions;
mod export;
mod files;
mod icons;
mod import_checks;
mod layers;
mod lists;
mod manual;
mod markdown;
mod mcp;
mod migrations;
mod mirror;
mod mirror_network;
mod model;
mod operation;
mod rest;
mod search;
mod signals;
mod support;
mod swapping;
mod translating;
