//! Why a request could not be answered, and the one table of error codes.

use schemars::JsonSchema;
use serde::Serialize;

use super::optional::absent_not_null;

pub type Result<T, E = Fault> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "ErrorCode")]
pub enum Code {
    BadRequest,
    Forbidden,
    NotFound,
    MethodNotAllowed,
    RequestTimeout,
    PayloadTooLarge,
    RateLimited,
    InternalError,
    Unavailable,
    Timeout,
    // Only a register gives these.
    Unauthorized,
    Conflict,
    PreconditionFailed,
    NotReady,
    PreconditionRequired,
    InsufficientStorage,
    // Only MCP tools give the rest.
    InvalidArguments,
    ElementNotFound,
    ElementIdsTooMany,
    UnknownVariant,
}

impl Code {
    pub fn status(self) -> u16 {
        match self {
            Self::BadRequest | Self::InvalidArguments | Self::ElementIdsTooMany => 400,
            Self::Unauthorized => 401,
            Self::Forbidden => 403,
            Self::NotFound | Self::ElementNotFound | Self::UnknownVariant => 404,
            Self::MethodNotAllowed => 405,
            Self::RequestTimeout => 408,
            Self::Conflict => 409,
            Self::PreconditionFailed => 412,
            Self::PayloadTooLarge => 413,
            Self::NotReady => 422,
            Self::PreconditionRequired => 428,
            Self::RateLimited => 429,
            Self::InternalError => 500,
            Self::Unavailable => 503,
            Self::Timeout => 504,
            Self::InsufficientStorage => 507,
        }
    }
}

/// An error: what went wrong, where, and what to do.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "Error")]
#[schemars(transform = absent_not_null)]
pub struct Fault {
    pub code: Code,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fix_hint: Option<String>,
    /// For the log and the command line, never for a client.
    #[serde(skip)]
    pub cause: Option<String>,
    /// The database file itself is at fault.
    #[serde(skip)]
    pub is_damage: bool,
    /// Starting the list again would help.
    #[serde(skip)]
    pub is_invalid_cursor: bool,
}

impl Fault {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            path: None,
            fix_hint: None,
            cause: None,
            is_damage: false,
            is_invalid_cursor: false,
        }
    }

    pub fn bad_request(message: impl Into<String>) -> Self {
        Self::new(Code::BadRequest, message)
    }

    pub fn not_found(message: impl Into<String>) -> Self {
        Self::new(Code::NotFound, message)
    }

    pub fn internal(cause: impl std::fmt::Display) -> Self {
        let fault = Self::new(Code::InternalError, "The server could not answer.")
            .hint("Give the X-Request-Id to the operator, whose log has the cause.");
        Self { cause: Some(cause.to_string()), ..fault }
    }

    /// What is stored is not what was written. This makes `/healthz` fail.
    pub fn damaged(cause: impl std::fmt::Display) -> Self {
        Self { is_damage: true, ..Self::internal(format!("{cause}; run `dtpr-catalog verify`")) }
    }

    pub fn unreadable(cause: impl std::fmt::Display) -> Self {
        let fault = Self::new(Code::Unavailable, "The server cannot read its database.").hint(
            "Try again in a second. If this lasts, tell the operator, whose log has the cause.",
        );
        Self { cause: Some(cause.to_string()), ..fault }
    }

    pub fn timeout() -> Self {
        Self::new(Code::Timeout, "The request passed the limit of two seconds of database time.")
            .hint("Narrow the search or the filters, or try again when the server is less busy.")
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { fix_hint: Some(hint.into()), ..self }
    }

    pub fn at(self, path: impl Into<String>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    pub fn coded(self, code: Code) -> Self {
        Self { code, ..self }
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (&self.cause, &self.fix_hint) {
            (Some(cause), _) => formatter.write_str(cause),
            (None, Some(hint)) => write!(formatter, "{} {hint}", self.message),
            (None, None) => formatter.write_str(&self.message),
        }
    }
}

impl std::error::Error for Fault {}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        Self::damaged(format!("stored JSON is damaged ({error})"))
    }
}
