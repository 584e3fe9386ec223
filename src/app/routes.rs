//! What each request does. `templates/app/server.js` is the other end.

use std::sync::Mutex;
use std::time::Duration;

use serde_json::json;

use super::guard::Guard;
use super::http::{Reply, Request, Response, Status};
use super::search::locked;
use super::session::{Session, Snapshot};
use super::settings::offered;
use super::step::Step;
use super::{assets, case, downloads, view};
use crate::capacity;
use crate::error::Error;
use crate::report::Live;

/// A search that ends this soon is answered in the same reply. A longer one shows its progress.
const PATIENCE: Duration = Duration::from_millis(250);

pub struct Routes {
    pub guard: Guard,
    pub session: Mutex<Session>,
}

impl Routes {
    pub fn respond(&self, request: &mut Request) -> Reply {
        self.guard.check_source(request)?;
        if request.method == "GET"
            && let Some(asset) = assets::find(&request.path)
        {
            return Ok(asset);
        }
        self.guard.check_secret(request)?;
        if let ("GET", Some(file)) = (&*request.method, request.path.strip_prefix("/download/")) {
            return downloads::find(file, self.snapshot().answer()?)?.ok_or_else(not_found);
        }
        match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/api/about") => Ok(about()),
            ("GET", "/api/state") => self.state(),
            ("GET", "/api/progress") => Ok(self.progress()),
            ("GET", "/api/table") => Ok(Response::json(&view::table(self.snapshot().step()?)?)),
            ("GET", "/api/reason") => self.reason(request),
            ("GET", "/api/comparison") => self.comparison(request),
            ("POST", "/api/action") => self.act(request),
            ("POST", "/api/upload") => self.upload(request),
            _ => Err(not_found()),
        }
    }

    fn act(&self, request: &mut Request) -> Reply {
        let body = request.body(&capacity::ACTION_BYTES)?;
        let action = serde_json::from_slice(&body).map_err(Error::input)?;
        locked(&self.session).act(action)?;
        self.state()
    }

    fn upload(&self, request: &mut Request) -> Reply {
        let bytes = request.body(&capacity::FILE_BYTES)?;
        let name = request.parameter("name").unwrap_or_default();
        locked(&self.session).open(case::upload(name, bytes.into()));
        self.state()
    }

    fn state(&self) -> Reply {
        Ok(Response::json(&view::state(&self.after_waiting())?))
    }

    /// Null once no search is running.
    fn progress(&self) -> Response {
        let now = self.after_waiting();
        let search = now.step.as_ref().and_then(Step::search);
        Response::json(&search.map(|search| search.headway()))
    }

    fn reason(&self, request: &Request) -> Reply {
        let now = self.snapshot();
        let id = request.parameter("id").unwrap_or_default();
        let reason = Live::new(&now.recommendation()?.decision).reason(id)?;
        Ok(Response::json(&reason))
    }

    /// A side that names no version is the present answer.
    fn comparison(&self, request: &Request) -> Reply {
        let now = self.snapshot();
        let side = |parameter: &str| match request.parameter(parameter) {
            Some(name) => now.version(name),
            None => now.recommendation(),
        };
        let names = ["from", "to"].map(|parameter| request.parameter(parameter));
        let blocks = view::comparison(side("from")?, side("to")?, names)?;
        Ok(Response::json(&blocks))
    }

    fn snapshot(&self) -> Snapshot {
        locked(&self.session).snapshot()
    }

    fn after_waiting(&self) -> Snapshot {
        if let Some(search) = self.snapshot().step.as_ref().and_then(Step::search) {
            search.wait(PATIENCE);
        }
        self.snapshot()
    }
}

fn about() -> Response {
    Response::json(&json!({
        "settings": offered(),
        "most_bytes": capacity::FILE_BYTES.most,
    }))
}

fn not_found() -> Response {
    Response::refusal(Status::NotFound, "the app has nothing at this address")
}
