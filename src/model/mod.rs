//! Plain types. The records' derived JSON Schemas are also their shape rules (see `json_check`).

mod content;
mod fault;
mod head;
mod id;
mod locale_match;
mod optional;
mod picture;
mod scalar;
mod successors;
mod suggest;
mod time;
mod translation_status;
mod version;

pub use content::*;
pub use fault::{Code, Fault, Result};
pub use head::Head;
pub use id::is_id;
pub use locale_match::{closest_locale, direction_of, language_of, resolve_locale};
pub use optional::{absent_not_null, null_not_absent};
pub use picture::{picture_address, picture_ratio};
pub use scalar::*;
pub use successors::{Basis, Successors};
pub use suggest::{did_you_mean, excerpt, listing, nearest};
pub use time::{now, utc_time};
pub use translation_status::{FlagFilter, TranslationReport, TranslationStatus};
pub use version::{VersionId, VersionRef};
