//! The register, through its routes and its commands.

mod access;
mod commands;
mod damage;
mod drafts;
mod durability;
mod facts;
mod feeds;
mod lists;
mod load;
mod merging;
mod pages;
mod reimport;
mod residents;
mod second_year;
mod sheets;
mod town;
mod untidy_sheets;
mod workbooks;
