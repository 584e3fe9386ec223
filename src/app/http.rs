//! As much of HTTP/1.1 as the page needs: one request on each connection, with a stated length.
//!
//! The small server crates read a refused body to its end, and some wait for it without limit.
//! Here a body is read only when it is asked for, and every read has a deadline.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use serde::Serialize;

use crate::capacity::Capacity;
use crate::error::{Error, ErrorKind};
use crate::spec::Terms;

/// A browser opens six at once.
const MOST_CONNECTIONS: usize = 64;
/// Other programs on this computer may have set long cookies, which a browser sends to every port.
const MOST_HEAD_BYTES: u64 = 64 * 1024;
const MOST_HEADERS: usize = 100;
const TIME_FOR_HEAD: Duration = Duration::from_secs(10);
const TIME_FOR_BODY: Duration = Duration::from_secs(120);
const TIME_TO_CLOSE: Duration = Duration::from_secs(1);
const PAUSE_AFTER_FAULT: Duration = Duration::from_millis(50);

/// Only the app's own scripts and styles run, in no frame, and nothing is kept or passed on.
const SAFETY_HEADERS: &str = "\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; \
    connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'\r\n\
    Cross-Origin-Opener-Policy: same-origin\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Referrer-Policy: no-referrer\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n";

#[derive(Clone, Copy)]
pub enum Status {
    Ok,
    BadRequest,
    Forbidden,
    NotFound,
    LengthRequired,
    TooLarge,
    Failure,
}

impl Status {
    fn line(self) -> &'static str {
        match self {
            Self::Ok => "200 OK",
            Self::BadRequest => "400 Bad Request",
            Self::Forbidden => "403 Forbidden",
            Self::NotFound => "404 Not Found",
            Self::LengthRequired => "411 Length Required",
            Self::TooLarge => "413 Content Too Large",
            Self::Failure => "500 Internal Server Error",
        }
    }
}

pub struct Response {
    status: Status,
    media_type: &'static str,
    body: Cow<'static, [u8]>,
}

/// The error is a refusal.
pub type Reply<T = Response> = Result<T, Response>;

impl Response {
    pub fn new(media_type: &'static str, body: impl Into<Cow<'static, [u8]>>) -> Self {
        Self {
            status: Status::Ok,
            media_type,
            body: body.into(),
        }
    }

    pub fn json(value: &impl Serialize) -> Self {
        let body = serde_json::to_vec(value).expect("the app's data has text keys only");
        Self::new("application/json", body)
    }

    pub fn refusal(status: Status, message: &str) -> Self {
        Self {
            status,
            ..Self::json(&serde_json::json!({ "error": message }))
        }
    }

    fn write_to(&self, mut stream: &TcpStream) -> io::Result<()> {
        let head = format!(
            "HTTP/1.1 {}\r\nContent-Type: {}\r\nContent-Length: {}\r\n\
             Connection: close\r\n{SAFETY_HEADERS}\r\n",
            self.status.line(),
            self.media_type,
            self.body.len()
        );
        stream.write_all(head.as_bytes())?;
        stream.write_all(&self.body)
    }
}

impl From<Error> for Response {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Failure => Status::Failure,
            _ => Status::BadRequest,
        };
        Self::refusal(status, &Terms::Controls.error(error).brief())
    }
}

/// Reads until a deadline, however slowly the bytes come.
struct Timed<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl<'a> Timed<'a> {
    fn new(stream: &'a TcpStream, allowed: Duration) -> Self {
        let deadline = Instant::now() + allowed;
        Self { stream, deadline }
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        if left.is_zero() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.stream.set_read_timeout(Some(left))?;
        self.stream.read(buffer)
    }
}

pub struct Request<'a> {
    pub method: String,
    pub path: String,
    query: HashMap<String, String>,
    /// By their names in lower case. The values of a repeated one are joined by commas.
    headers: HashMap<String, String>,
    rest: BufReader<Timed<'a>>,
}

impl<'a> Request<'a> {
    /// `None` if it is malformed, too long or too slow.
    fn read_head(stream: &'a TcpStream) -> Option<Self> {
        let mut rest = BufReader::new(Timed::new(stream, TIME_FOR_HEAD));
        let head = up_to_blank_line(rest.by_ref().take(MOST_HEAD_BYTES))?;
        let mut slots = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut parsed = httparse::Request::new(&mut slots);
        if parsed.parse(&head).ok()?.is_partial() {
            return None;
        }

        let mut headers = HashMap::<String, String>::new();
        for header in parsed.headers.iter() {
            let value = String::from_utf8_lossy(header.value);
            headers
                .entry(header.name.to_ascii_lowercase())
                .and_modify(|earlier| *earlier += &format!(", {value}"))
                .or_insert_with(|| value.to_string());
        }
        let target = parsed.path?;
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        let query = form_urlencoded::parse(query.as_bytes());
        Some(Self {
            method: parsed.method?.to_owned(),
            path: path.to_owned(),
            query: query.into_owned().collect(),
            headers,
            rest,
        })
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(String::as_str)
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.query.get(name).map(String::as_str)
    }

    /// A body past the limit is refused by its stated length, before any of it is read.
    pub fn body(&mut self, limit: &Capacity) -> Reply<Vec<u8>> {
        let stated = self.header("content-length");
        let stated = stated.filter(|_| self.header("transfer-encoding").is_none());
        let Some(length) = stated.and_then(|length| length.parse().ok()) else {
            let message = "the request must state its Content-Length";
            return Err(Response::refusal(Status::LengthRequired, message));
        };
        if let Err(error) = limit.check(length) {
            return Err(Response::refusal(Status::TooLarge, &error.brief()));
        }
        self.rest.get_mut().deadline = Instant::now() + TIME_FOR_BODY;
        let mut body = vec![0; length];
        match self.rest.read_exact(&mut body) {
            Ok(()) => Ok(body),
            Err(_) => Err(Response::refusal(
                Status::BadRequest,
                "the request ended early; try again",
            )),
        }
    }
}

fn up_to_blank_line(mut input: impl BufRead) -> Option<Vec<u8>> {
    let mut head = Vec::new();
    while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
        if input.read_until(b'\n', &mut head).ok()? == 0 {
            return None;
        }
    }
    Some(head)
}

/// Gives each connection a thread, so that a slow one holds up no other.
pub fn serve(
    listener: &TcpListener,
    respond: impl Fn(&mut Request) -> Reply + Send + Sync + 'static,
) -> ! {
    let respond = Arc::new(respond);
    loop {
        let Ok((stream, _)) = listener.accept() else {
            thread::sleep(PAUSE_AFTER_FAULT);
            continue;
        };
        // Each open connection holds one reference.
        if Arc::strong_count(&respond) > MOST_CONNECTIONS {
            continue;
        }
        let respond = respond.clone();
        // Without a thread the connection closes, and the page says so.
        let _ = thread::Builder::new().spawn(move || converse(&stream, &*respond));
    }
}

fn converse(stream: &TcpStream, respond: &impl Fn(&mut Request) -> Reply) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(TIME_FOR_HEAD))?;
    let response = match Request::read_head(stream) {
        Some(mut request) => respond(&mut request).unwrap_or_else(|refusal| refusal),
        None => Response::refusal(Status::BadRequest, "this is no whole HTTP request"),
    };
    response.write_to(stream)?;
    // Closing with unread bytes would reset the connection, and the client might lose the refusal.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut Timed::new(stream, TIME_TO_CLOSE), &mut io::sink())?;
    Ok(())
}
