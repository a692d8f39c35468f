//! The page's interface as WebAssembly. `../static/worker.js` calls it, one request at a time.

#[expect(dead_code, unused_imports, reason = "lanes are the server's; here each search has a worker of its own")]
#[path = "../../../../src/cli/ui/interface/mod.rs"]
mod interface;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use interface::{Caller, Interface, Reply};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// Passes a reply on to the page, and tells whether the search is to stop.
    #[wasm_bindgen(js_name = tellPage)]
    fn tell_page(reply: &str) -> bool;
}

/// Answers requests.
#[wasm_bindgen]
pub struct Answerer(Interface);

#[wasm_bindgen]
impl Answerer {
    /// `catalogue` is the JSON of the settings that the page offers.
    #[wasm_bindgen(constructor)]
    pub fn new(catalogue: &str) -> Result<Self, JsError> {
        Ok(Self(Interface::new(serde_json::from_str(catalogue)?, None)))
    }

    /// Sends each reply to the page as it comes, and the answer last.
    pub fn answer(&self, request: &str) -> Result<(), JsError> {
        let stop = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&stop);
        let tell = move |reply: Reply| {
            let must_stop = tell_page(&serde_json::to_string(&reply).unwrap_or_default());
            flag.fetch_or(must_stop, Ordering::Relaxed);
        };
        let caller = Caller { tell: Arc::new(tell), stop };
        (caller.tell)(self.0.answer(serde_json::from_str(request)?, &caller));
        Ok(())
    }
}
