//! `serve --demo`: fills a register of its own with sample disclosures, and tells where to look.

use anyhow::Result;
use serde_json::json;

use super::console::note;
use crate::catalog::Catalog;
use crate::disclosure::Document;
use crate::formats::{Syntax, parse};
use crate::register::{Importing, Precondition, Register, Role};

/// Beside the catalog's file. The samples never go into a register that the user has named.
pub const REGISTER_FILE: &str = "demo-register.db";
const KEY_NAME: &str = "demo publisher";

/// The last one is not ready, and so stays a draft.
const SAMPLES: [&str; 4] = [
    include_str!("square-cameras.yaml"),
    include_str!("bin-sensors.yaml"),
    include_str!("library-assistant.yaml"),
    include_str!("river-gauge.yaml"),
];

/// `site` is the server's address, with a `/` at its end. What the user has done in the register stays.
pub fn prepare(register: &Register, catalog: &Catalog, site: &str) -> Result<()> {
    let keys = register.holders()?;
    if keys.is_empty() {
        fill(register, catalog, site)?;
    }
    // A key cannot be shown twice, so each start makes a new one.
    if keys.iter().any(|it| it.name == KEY_NAME) {
        register.remove_key(KEY_NAME, None)?;
    }
    let key = register.add_key(KEY_NAME, Role::Publisher, None)?;
    note(format_args!(
        "This is a demo. The sample vocabulary and the sample disclosures are made up.\n\
         Open these in a browser:\n  \
         What residents see:  {site}register/\n  \
         Sign in as staff:    {}\n  \
         The vocabulary:      {site}\n\
         Press Ctrl-C to stop the server.",
        sign_in_link(site, &key)
    ));
    Ok(())
}

/// Browsers send no fragment to a server, so the key gets into no access log.
pub fn sign_in_link(site: &str, key: &str) -> String {
    format!("{site}?view=register#key={key}")
}

fn fill(register: &Register, catalog: &Catalog, site: &str) -> Result<()> {
    let settings = json!({
        "name": [{"locale": "en", "value": "Sample Town (a made-up register)"}],
        "base_url": format!("{site}register/"),
    });
    register.set_settings(settings, &Precondition::None, None)?;
    for sample in SAMPLES {
        let json =
            parse(sample, Syntax::Yaml).map_err(|problem| anyhow::anyhow!(problem.message))?;
        let datachain = Document::try_from(json)?;
        let checked = catalog.read(|session| Ok(session.check_draft(&datachain, false)?))?;
        register.import(&[Importing { datachain: &datachain, checked: &checked }], true, false)?;
    }
    Ok(())
}
