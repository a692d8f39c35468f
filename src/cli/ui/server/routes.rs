//! From an HTTP request to its response.

use std::sync::Arc;

use http_body_util::{BodyExt, Either, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{Method, StatusCode};

use super::assets::asset;
use super::calls::{Calls, Replies};
use super::guard::Guard;

/// The most bytes of a request: the largest file in base 64, and a plan beside it.
const MOST_BYTES: usize = 128_000_000;

/// The page runs only its own files, talks only to its own server, and lets no other site frame it or learn its address.
const SAFETY: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

type Content = Either<Full<Bytes>, Replies>;
type Response = hyper::Response<Content>;

pub async fn respond(request: hyper::Request<Incoming>, guard: &Guard, calls: Arc<Calls>) -> Response {
    let (head, body) = request.into_parts();
    match (guard.admit(&head), &head.method) {
        (Err(reason), _) => refusal(StatusCode::FORBIDDEN, reason.to_owned()),
        (Ok("api"), &Method::POST) => call(body, calls).await,
        (Ok(path), &Method::GET | &Method::HEAD) => match asset(path) {
            Some((kind, bytes)) => response(StatusCode::OK, kind, Either::Left(Full::from(bytes))),
            None => refusal(StatusCode::NOT_FOUND, "There is no such file.".to_owned()),
        },
        _ => refusal(StatusCode::METHOD_NOT_ALLOWED, "That method is not served here.".to_owned()),
    }
}

async fn call(body: Incoming, calls: Arc<Calls>) -> Response {
    let too_large = || refusal(StatusCode::PAYLOAD_TOO_LARGE, format!("A request has at most {MOST_BYTES} bytes."));
    if body.size_hint().lower() > MOST_BYTES as u64 {
        return too_large();
    }
    // The other cause of a failure is that the browser has hung up, and then no answer is read.
    let Ok(collected) = Limited::new(body, MOST_BYTES).collect().await else { return too_large() };
    match serde_json::from_slice(&collected.to_bytes()) {
        Ok(request) => response(StatusCode::OK, "application/x-ndjson", Either::Right(calls.start(request))),
        Err(cause) => refusal(StatusCode::BAD_REQUEST, format!("That is not a request: {cause}")),
    }
}

fn refusal(status: StatusCode, reason: String) -> Response {
    response(status, "text/plain; charset=utf-8", Either::Left(Full::from(reason)))
}

fn response(status: StatusCode, kind: &'static str, content: Content) -> Response {
    let mut response = Response::new(content);
    *response.status_mut() = status;
    for (name, value) in SAFETY.into_iter().chain([(header::CONTENT_TYPE, kind)]) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
