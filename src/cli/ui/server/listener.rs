//! The socket, and a task for each connection.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use graincut::Error;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpStream;

use super::calls::{Calls, STACK_BYTES};
use super::guard::{Guard, cannot_serve};
use super::routes::respond;
use crate::cli::ui::interface::Interface;

/// So many requests are worked on at once, and others wait.
const MOST_AT_ONCE: usize = 16;
/// The wait after a connection could not be taken, as when the process has no file handle left.
const PAUSE: Duration = Duration::from_millis(100);

pub struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
    calls: Arc<Calls>,
}

impl Server {
    /// Listens on loopback only. Port 0 is any free one.
    pub fn bind(port: u16, interface: Interface) -> Result<Self, Error> {
        let refused = |cause: io::Error| {
            cannot_serve(format!("port {port}: {cause}")).with_mend("give another --port, or leave it out")
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refused)?;
        let guard = Guard::new(listener.local_addr().map_err(refused)?.port())?;
        Ok(Self { listener, guard: Arc::new(guard), calls: Arc::new(Calls::new(interface)?) })
    }

    /// The page's address, with the token.
    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until the process ends.
    pub fn run(self) -> Result<(), Error> {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime = builder.enable_all().max_blocking_threads(MOST_AT_ONCE).thread_stack_size(STACK_BYTES).build();
        runtime.and_then(|runtime| runtime.block_on(self.accept())).map_err(|cause| cannot_serve(cause.to_string()))
    }

    async fn accept(self) -> io::Result<()> {
        self.listener.set_nonblocking(true)?;
        let listener = tokio::net::TcpListener::from_std(self.listener)?;
        loop {
            match listener.accept().await {
                Ok((stream, _)) => {
                    tokio::spawn(serve(stream, Arc::clone(&self.guard), Arc::clone(&self.calls)));
                }
                Err(cause) => {
                    log::warn!("page: a connection was lost: {cause}");
                    tokio::time::sleep(PAUSE).await;
                }
            }
        }
    }
}

async fn serve(stream: TcpStream, guard: Arc<Guard>, calls: Arc<Calls>) {
    // Otherwise a small reply waits some 40 ms for the acknowledgement of the one before.
    if let Err(cause) = stream.set_nodelay(true) {
        log::debug!("page: replies may be delayed: {cause}");
    }
    let service =
        service_fn(|request| async { Ok::<_, Infallible>(respond(request, &guard, Arc::clone(&calls)).await) });
    // With a timer, a connection that sends no request is closed after half a minute.
    let connection = http1::Builder::new().timer(TokioTimer::new()).serve_connection(TokioIo::new(stream), service);
    if let Err(cause) = connection.await {
        log::debug!("page: a connection ended: {cause}");
    }
}
