//! Opening, locking and following the catalog's file. These are the rules, and the reasons for them.
//!
//! The database is in SQLite's WAL mode. While it is in use it has two side files: the log (`-wal`)
//! and the log's index (`-shm`). They go by the database's name and belong to whoever made them, and
//! both facts cause trouble. A file that is renamed into place inherits them, and a user who may only
//! read could make a pair that the owner cannot write.
//!
//! `sqlite::file_state::FileState` names what a path can hold:
//!
//! | state | meaning | a reader |
//! |---|---|---|
//! | `Missing`, `Folder` | There is no database. | Refuses. |
//! | `AtRest` | There is no log, or an empty one, so the file alone is the database. | Takes no lock and makes no side file. After each read it checks that the file's fingerprint is the same, and reads again if it is not. |
//! | `Logged` | A write is under way, or was cut short. | Reads through the log, under SQLite's locks. |
//!
//! 1. A reader never changes the file. If the tables or the indexes are those of another version of
//!    the program, it upgrades a private copy (`open_database`).
//! 2. A writer always goes through SQLite's locks, and waits for other writers (`writer`). It commits
//!    only while its file still has the name, and it ends by emptying the log.
//! 3. Side files are removed, and the database is replaced, only under SQLite's exclusive lock, which
//!    shows that nobody uses them (`side_files`). Without that lock the program waits, or refuses and
//!    says what to do.
//! 4. A file that changed behind SQLite's back is verified in full before anything is read from it
//!    (`follow`).
//! 5. Only SQLite opens these files. Closing any descriptor of a file drops every POSIX lock that the
//!    process holds on it, so all else here works on paths.

pub mod follow;
pub mod format;
pub mod open_database;
pub mod upgrade;
pub mod writer;
