//! Runs requests on threads, sends their replies as they come, and ends the searches that are no longer wanted.

use std::convert::Infallible;
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll};

use graincut::Error;
use hyper::body::{Body, Bytes, Frame};
use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::guard::cannot_serve;
use crate::cli::ui::interface::{Caller, Interface, Lane, Reply, Request};

/// As much as a main thread has, on which the command reads its drawings.
pub const STACK_BYTES: usize = 8 << 20;
/// Threads for the requests that do not search. With two, a drag could wait behind the limits and a download.
const QUICK_THREADS: usize = 4;

pub struct Calls {
    interface: Interface,
    /// The stop flag of the newest search in each lane.
    searches: Mutex<Vec<(Lane, Arc<AtomicBool>)>>,
    /// A search keeps every thread of rayon's own pool busy, and a drag must not wait for one.
    quick: ThreadPool,
}

/// A response's body. It is dropped when the browser hangs up, and then ends its search.
pub struct Replies {
    lines: UnboundedReceiver<Bytes>,
    stop: Arc<AtomicBool>,
}

impl Calls {
    pub fn new(interface: Interface) -> Result<Self, Error> {
        let quick = ThreadPoolBuilder::new().num_threads(QUICK_THREADS).stack_size(STACK_BYTES).build();
        Ok(Self {
            interface,
            searches: Mutex::default(),
            quick: quick.map_err(|cause| cannot_serve(cause.to_string()))?,
        })
    }

    pub fn start(self: Arc<Self>, request: Request) -> Replies {
        let stop = self.take_lane(&request);
        let (sender, lines) = unbounded_channel();
        let tell = move |reply: Reply| {
            let mut line = serde_json::to_vec(&reply).unwrap_or_default();
            line.push(b'\n');
            // This fails only if nobody listens any more.
            sender.send(line.into()).ok();
        };
        let caller = Caller { tell: Arc::new(tell), stop: Arc::clone(&stop) };
        tokio::task::spawn_blocking(move || {
            let is_search = request.lane().is_some();
            let answer = || self.interface.answer(request, &caller);
            (caller.tell)(if is_search { answer() } else { self.quick.install(answer) });
        });
        Replies { lines, stop }
    }

    /// Ends the searches that a request replaces, and gives the flag that ends its own.
    fn take_lane(&self, request: &Request) -> Arc<AtomicBool> {
        let mut searches = self.searches.lock().unwrap_or_else(PoisonError::into_inner);
        for (_, stop) in searches.extract_if(.., |(lane, _)| request.ends(*lane)) {
            stop.store(true, Ordering::Relaxed);
        }
        let stop = Arc::new(AtomicBool::new(false));
        searches.extend(request.lane().map(|lane| (lane, Arc::clone(&stop))));
        stop
    }
}

impl Body for Replies {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        self.lines.poll_recv(context).map(|line| line.map(|line| Ok(Frame::data(line))))
    }
}

impl Drop for Replies {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}
