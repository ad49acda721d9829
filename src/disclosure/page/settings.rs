//! What a register says about itself: whose it is, where it is published, and in which languages.

use jiff::Span;
use jiff::tz::Offset;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::disclosure::types::Action;
use crate::model::{Locale, Picture, Text, Url, absent_not_null};

const USUAL_REVIEW_MONTHS: u8 = 12;

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "RegisterSettings", transform = absent_not_null)]
pub struct Settings {
    /// The name of the city or organization that keeps the register.
    #[serde(default)]
    pub name: Text,
    /// The public address of the register's front page. The signs lead to addresses below it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base_url: Option<Url>,
    /// The languages of the public pages. With none, they are those of the disclosures' titles.
    #[serde(default)]
    pub locales: Vec<Locale>,
    /// Where a resident can ask or object, if a disclosure names no contact of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contact: Option<Action>,
    /// For the front page, and for the signs of the disclosures that have none of their own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub logo: Option<Picture>,
    /// A disclosure is due once it has been neither changed nor confirmed for this long. The default is 12.
    #[schemars(range(min = 1, max = 120))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub review_months: Option<u8>,
}

impl Settings {
    /// What was last checked before this time, in milliseconds, is due.
    pub fn due_before(&self) -> i64 {
        let months = Span::new().months(self.review_months.unwrap_or(USUAL_REVIEW_MONTHS));
        let then = Offset::UTC.to_datetime(jiff::Timestamp::now()).saturating_sub(months);
        Offset::UTC.to_timestamp(then).map_or(0, jiff::Timestamp::as_millisecond)
    }
}
