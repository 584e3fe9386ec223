//! `harness serve`: a page on this computer, for trying changes while people watch.
//!
//! ```text
//! page ─ http ─ guard ─ routes ─▶ session: change ─▶ case ─▶ step ─ search ─▶ answer ─▶ view
//! ```
//!
//! Every change edits a `Spec`, as the flags of `solve` do, so the page gives that command's answer.
//! The page itself is in `templates/app`.

mod assets;
mod case;
mod change;
mod downloads;
mod guard;
mod http;
mod roles;
mod routes;
mod search;
mod session;
mod settings;
mod step;
mod view;

use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Mutex;

use self::guard::Guard;
use self::routes::Routes;
use self::session::Session;
use crate::error::{Error, Result};
use crate::input::Origin;
use crate::spec::Spec;

pub struct App {
    listener: TcpListener,
    routes: Routes,
}

impl App {
    /// Listens on the loopback address only. Port 0 picks a free one.
    pub fn new(origin: Option<Origin>, settings: Spec, port: u16) -> Result<Self> {
        let listener = listen(port)?;
        let port = listener.local_addr().map_err(Error::failure)?.port();
        let routes = Routes {
            guard: Guard::new(port)?,
            session: Mutex::new(Session::new(origin, settings)?),
        };
        Ok(Self { listener, routes })
    }

    /// With the secret.
    pub fn address(&self) -> String {
        self.routes.guard.address()
    }

    pub fn run(self) -> ! {
        let Self { listener, routes } = self;
        http::serve(&listener, move |request| routes.respond(request))
    }
}

fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| {
        let message = match cause.kind() {
            ErrorKind::AddrInUse => format!("port {port} is in use by another program"),
            _ => format!("cannot listen on port {port}: {cause}"),
        };
        Error::failure(message).help("name another with --port, or leave that out for a free one")
    })
}
