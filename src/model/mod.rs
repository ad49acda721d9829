//! Plain types. The records' derived JSON Schemas are also their shape rules (see `json_check`).

mod content;
mod fault;
mod head;
mod id;
mod locale_match;
mod optional;
mod scalar;
mod suggest;
mod version;

pub use content::*;
pub use fault::{Code, Fault, Outcome};
pub use head::Head;
pub use id::is_id;
pub use locale_match::{closest_locale, direction_of, language_of};
pub use optional::{absent_not_null, null_not_absent};
pub use scalar::*;
pub use suggest::{did_you_mean, excerpt, listing, nearest, offer};
pub use version::{VersionId, VersionRef};
