//! Who may talk to the server: this computer's browser, on the page that was opened with the token.

use graincut::{Error, ErrorKind};
use hyper::header::{HOST, ORIGIN};
use hyper::http::request::Parts;

pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self, Error> {
        let mut secret = [0_u8; 16];
        getrandom::fill(&mut secret).map_err(|cause| cannot_serve(format!("there is no randomness: {cause}")))?;
        Ok(Self { port, token: secret.map(|byte| format!("{byte:02x}")).concat() })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The path after the token, or why the request is refused.
    pub fn admit<'a>(&self, request: &'a Parts) -> Result<&'a str, &'static str> {
        // A site can point a name of its own at this computer, and the browser then sends that name.
        let host = request.headers.get(HOST).and_then(|host| host.to_str().ok());
        let host = host.filter(|host| self.is_own(host)).ok_or("This host is not served.")?;
        if request.headers.get_all(ORIGIN).iter().any(|origin| *origin != format!("http://{host}")) {
            return Err("Requests from other sites are refused.");
        }
        let parted = request.uri.path().strip_prefix('/').and_then(|path| path.split_once('/'));
        let admitted = parted.filter(|(token, _)| self.is_token(token));
        admitted.map(|(_, path)| path).ok_or("Open the whole address that graincut ui printed.")
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port.parse() == Ok(self.port)
    }

    /// Takes the same time however much of the token is right.
    fn is_token(&self, given: &str) -> bool {
        let differences = given.bytes().zip(self.token.bytes()).fold(0, |sum, (first, second)| sum | (first ^ second));
        given.len() == self.token.len() && differences == 0
    }
}

pub fn cannot_serve(cause: String) -> Error {
    Error::new(ErrorKind::Output, "cannot-serve", format!("cannot serve the page: {cause}"))
}
