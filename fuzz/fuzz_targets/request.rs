//! A request of the page: an answer or a refusal, and never a panic.
//!
//! In the input, `$DRAWING`, `$PLAN` and `$KEPT` stand for the parts of a saved job, so that mutations go to the rest.
#![no_main]

#[expect(dead_code, unused_imports, reason = "lanes and the catalogue are the server's")]
#[path = "../../src/cli/ui/interface/mod.rs"]
mod interface;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

use interface::{Caller, Interface};
use serde_json::Value;

static SAVED: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../tests/fixtures/job-version-1.graincut")).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parts = [("$DRAWING", &SAVED["drawing"]), ("$PLAN", &SAVED["plan"]["text"]), ("$KEPT", &SAVED["plan"])];
    let mut text = text.to_owned();
    for (name, part) in parts {
        text = text.replace(&format!("\"{name}\""), &part.to_string());
    }
    let Ok(request) = serde_json::from_str(&text) else { return };
    let tell = |reply| drop(serde_json::to_vec(&reply).expect("a reply can be sent"));
    // Searches end with their first plan.
    let caller = Caller { tell: Arc::new(tell), stop: Arc::new(AtomicBool::new(true)) };
    tell(Interface::new(Vec::new(), None).answer(request, &caller));
});
