//! Checks the key of a request to an endpoint that has a role, before its handler runs. The handler
//! can then take the key's holder as `ReqData<Holder>`.

use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header;
use actix_web::middleware::Next;
use actix_web::web::Data;
use actix_web::{HttpMessage, HttpRequest};

use super::workers::RegisterWorkers;
use crate::model::{Code, Fault, Result};
use crate::register::{Holder, Role, unauthorized};

pub fn key_in(request: &HttpRequest) -> Option<&str> {
    let (scheme, key) =
        request.headers().get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| key.trim())
}

pub async fn require_role(
    needed: Role,
    mut request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let workers = request.extract::<Data<RegisterWorkers>>().await?;
    match authorize(&workers, key_in(request.request()), needed).await {
        Ok(holder) => {
            request.extensions_mut().insert(holder);
            next.call(request).await
        }
        Err(fault) => Ok(request.error_response(fault)),
    }
}

/// The key is looked up for every request, so removing one takes effect at once.
async fn authorize(workers: &RegisterWorkers, key: Option<&str>, needed: Role) -> Result<Holder> {
    let key = key.ok_or_else(|| unauthorized("This route needs a key."))?;
    let holder = workers.holder_of(key.into()).await?;
    if holder.role < needed {
        let message = "This needs a publisher's key, and yours is an editor's.";
        return Err(Fault::new(Code::Forbidden, message).hint("Ask a publisher to do it."));
    }
    Ok(holder)
}
