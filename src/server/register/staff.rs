//! The routes for the register's settings and its keys.

use actix_web::HttpResponse;
use actix_web::web::{Data, Path, ReqData};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::conditional::{if_match, quoted, success_with_etag};
use super::workers::RegisterWorkers;
use crate::disclosure::Settings;
use crate::model::Result;
use crate::register::{Holder, Precondition, Role};
use crate::server::endpoint::Endpoint;
use crate::server::extract::Body;
use crate::server::openapi::parameters::path;
use crate::server::openapi::schemas::Schemas;
use crate::server::reply::{Success, success, uncached_json};

pub fn endpoints() -> Vec<Endpoint> {
    let settings = json!({"name": [{"locale": "en", "value": "Exampleton"}], "base_url": "https://example.org/register/"});
    vec![
        Endpoint::new("GetOwnKey", "GET /api/register/me", own_key)
            .summary("Tell whose key this is")
            .role(Role::Editor)
            .json::<Success<Holder>>(),
        Endpoint::new("GetSettings", "GET /api/register/settings", read_settings)
            .summary("Get the settings")
            .role(Role::Editor)
            .json::<Success<StoredSettings>>(),
        Endpoint::new("SaveSettings", "PUT /api/register/settings", save_settings)
            .summary("Replace the settings")
            .details(
                "`logo` is a `data:` address of up to 200 kB. `review_months` is from 1 to 120, and \
                 absent means 12. `If-Match` is optional. A change of `locales` makes the search \
                 index anew, and other changes wait for that.",
            )
            .role(Role::Publisher)
            .parameters([if_match()])
            .body(Schemas::of::<Settings>, settings)
            .json::<Success<StoredSettings>>()
            .also_statuses(&[412]),
        Endpoint::new("ListKeys", "GET /api/register/keys", list_keys)
            .summary("List who has a key")
            .role(Role::Publisher)
            .json::<Success<Keys>>(),
        Endpoint::new("AddKey", "POST /api/register/keys", add_key)
            .summary("Make a key")
            .details(
                "A name that is taken is a 409.",
            )
            .role(Role::Publisher)
            .body(Schemas::of::<KeyRequest>, json!({"name": "front desk", "role": "editor"}))
            .json::<Success<NewKey>>()
            .also_statuses(&[409]),
        Endpoint::new("RemoveKey", "DELETE /api/register/keys/{holder}", remove_key)
            .summary("Remove a key")
            .details(
                "The last publisher's cannot be removed, which is a 409.",
            )
            .role(Role::Publisher)
            .parameters([path("holder", "The name that the key belongs to.", "front desk")])
            .json::<Success<()>>()
            .also_statuses(&[409]),
    ]
}

#[derive(Serialize, JsonSchema)]
struct StoredSettings {
    #[serde(flatten)]
    settings: Settings,
    /// The same as the header, which a proxy may change.
    etag: String,
}

#[derive(Serialize, JsonSchema)]
struct Keys {
    keys: Vec<Holder>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct KeyRequest {
    /// Of the person or program that gets it.
    name: String,
    role: Role,
}

#[derive(Serialize, JsonSchema)]
struct NewKey {
    #[serde(flatten)]
    holder: KeyRequest,
    /// It is shown only this once.
    key: String,
}

async fn own_key(holder: ReqData<Holder>) -> HttpResponse {
    uncached_json(&success(holder.into_inner()))
}

async fn read_settings(workers: Data<RegisterWorkers>) -> Result<HttpResponse> {
    workers.read(|register| register.settings()).await.map(settings_reply)
}

async fn save_settings(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    precondition: Precondition,
    body: Body,
) -> Result<HttpResponse> {
    let settings = body.json()?;
    let saving =
        workers.write(move |register| register.set_settings(settings, &precondition, Some(&by)));
    saving.await.map(settings_reply)
}

fn settings_reply((settings, etag): (Settings, String)) -> HttpResponse {
    success_with_etag(StoredSettings { settings, etag: quoted(&etag) }, quoted(&etag))
}

async fn list_keys(workers: Data<RegisterWorkers>) -> Result<HttpResponse> {
    Ok(uncached_json(&success(Keys { keys: workers.read(|register| register.holders()).await? })))
}

async fn add_key(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    body: Body,
) -> Result<HttpResponse> {
    let holder: KeyRequest = body.typed("Send JSON with `name` and `role`.")?;
    let adding = workers.write(move |register| {
        Ok(NewKey { key: register.add_key(&holder.name, holder.role, Some(&by))?, holder })
    });
    Ok(uncached_json(&success(adding.await?)))
}

async fn remove_key(
    workers: Data<RegisterWorkers>,
    by: ReqData<Holder>,
    name: Path<String>,
) -> Result<HttpResponse> {
    workers.write(move |register| register.remove_key(&name, Some(&by))).await?;
    Ok(uncached_json(&success(())))
}
