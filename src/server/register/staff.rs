//! The routes for the register's settings and its keys.

use actix_web::dev::Payload;
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::conditional::{precondition_of, quoted, success_with_etag};
use super::server::RegisterServer;
use super::table::Staff;
use crate::disclosure::Settings;
use crate::formats::json_check::check_typed;
use crate::formats::{Syntax, decode, parse};
use crate::model::{Fault, Result};
use crate::register::{Holder, Role};
use crate::server::reply::uncached_json;
use crate::server::request_body::{self, refusal};
use crate::server::styles::v2::success;

#[derive(Serialize, JsonSchema)]
pub struct StoredSettings {
    #[serde(flatten)]
    settings: Settings,
    /// The same as the header, which a proxy may change.
    etag: String,
}

#[derive(Serialize, JsonSchema)]
pub struct Keys {
    keys: Vec<Holder>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct KeyRequest {
    /// Of the person or program that gets it.
    name: String,
    role: Role,
}

#[derive(Serialize, JsonSchema)]
pub struct NewKey {
    #[serde(flatten)]
    holder: KeyRequest,
    /// It is shown only this once.
    key: String,
}

/// `name` is the path's parameter.
pub async fn respond(
    request: &HttpRequest,
    body: Payload,
    server: &RegisterServer,
    route: Staff,
    holder: Holder,
    name: String,
) -> Result<HttpResponse> {
    Ok(match route {
        Staff::GetOwnKey => uncached_json(&success(holder)),
        Staff::GetSettings => settings_reply(server.read(|it| it.settings()).await?),
        Staff::SaveSettings => {
            let (document, precondition) =
                (json_body(&request_body::read(request, body).await?)?, precondition_of(request));
            settings_reply(
                server
                    .write(move |it| it.set_settings(document, &precondition, Some(&holder)))
                    .await?,
            )
        }
        Staff::ListKeys => {
            uncached_json(&success(Keys { keys: server.read(|it| it.holders()).await? }))
        }
        Staff::AddKey => {
            let wanted: KeyRequest = typed_body(&request_body::read(request, body).await?)?;
            let adding = server.write(move |it| {
                Ok(NewKey {
                    key: it.add_key(&wanted.name, wanted.role, Some(&holder))?,
                    holder: wanted,
                })
            });
            uncached_json(&success(adding.await?))
        }
        Staff::RemoveKey => {
            server.write(move |it| it.remove_key(&name, Some(&holder))).await?;
            uncached_json(&success(()))
        }
    })
}

fn settings_reply((settings, etag): (Settings, String)) -> HttpResponse {
    success_with_etag(StoredSettings { settings, etag: quoted(&etag) }, quoted(&etag))
}

fn json_body(body: &[u8]) -> Result<Value> {
    parse(&decode(body).map_err(refusal)?, Syntax::Json).map_err(refusal)
}

pub fn typed_body<T: JsonSchema + DeserializeOwned + 'static>(body: &[u8]) -> Result<T> {
    let typed = check_typed(json_body(body)?).map(|(typed, _)| typed);
    typed.map_err(|flaws| {
        Fault::bad_request(&flaws[0].message).hint(&flaws[0].hint).at(flaws[0].path.dotted())
    })
}
