//! Runs `harness serve`, and talks to it as its page does.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Only so that a server which hangs fails its test.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

/// The server ends with this value.
pub struct App {
    server: Child,
    pub port: u16,
    pub secret: String,
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }
}

impl App {
    /// `arguments` are as [`Sandbox::command`] takes them.
    pub fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        let line = format!("serve --no-open --port 0 {arguments}");
        let mut command = sandbox.command(line.trim_end());
        command.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut app = Self {
            server: command.spawn().unwrap(),
            port: 0,
            secret: String::new(),
        };
        let stdout = BufReader::new(app.server.stdout.take().unwrap());
        let address = stdout.lines().next().unwrap().unwrap();
        let rest = address.strip_prefix("http://127.0.0.1:").unwrap();
        let (port, secret) = rest.split_once("/#").unwrap();
        app.port = port.parse().unwrap();
        app.secret = secret.to_owned();
        app
    }

    pub fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.set_read_timeout(Some(LONGEST_WAIT)).unwrap();
        stream
    }

    pub fn host(&self) -> String {
        format!("Host: 127.0.0.1:{}", self.port)
    }

    pub fn authorization(&self) -> String {
        format!("Authorization: Bearer {}", self.secret)
    }

    /// Sends exactly these headers. `target` is such as `GET /`.
    pub fn send(&self, target: &str, headers: &[&str], body: &[u8]) -> Reply {
        let mut stream = self.connect();
        let head = format!("{target} HTTP/1.1\r\n{}\r\n\r\n", headers.join("\r\n"));
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let end = bytes
            .windows(4)
            .position(|four| four == b"\r\n\r\n")
            .unwrap();
        let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
        Reply {
            status: head.split(' ').nth(1).unwrap().parse().unwrap(),
            head,
            body: bytes[end + 4..].to_vec(),
        }
    }

    pub fn get(&self, path: &str) -> Reply {
        let target = format!("GET {path}");
        self.send(&target, &[&self.host(), &self.authorization()], b"")
    }

    pub fn post(&self, path: &str, body: &[u8]) -> Reply {
        let length = format!("Content-Length: {}", body.len());
        let headers = [&*self.host(), &self.authorization(), &length];
        self.send(&format!("POST {path}"), &headers, body)
    }

    /// Does not wait for a long search.
    pub fn attempt(&self, action: &Value) -> Reply {
        self.post("/api/action", action.to_string().as_bytes())
    }

    /// The state, once no search is running.
    pub fn settled(&self) -> Value {
        let started = std::time::Instant::now();
        while !self.get("/api/progress").json().is_null() {
            assert!(started.elapsed() < LONGEST_WAIT, "the search does not end");
        }
        self.get("/api/state").json()
    }

    #[track_caller]
    pub fn act(&self, action: &Value) -> Value {
        self.attempt(action).json();
        self.settled()
    }

    #[track_caller]
    pub fn edit(&self, change: Value) -> Value {
        self.act(&edit(change))
    }

    #[track_caller]
    pub fn set(&self, name: &str, value: &str) -> Value {
        self.act(&set(name, value))
    }

    #[track_caller]
    pub fn upload(&self, name: &str, table: &str) -> Value {
        let path = format!("/api/upload?name={name}");
        self.post(&path, table.as_bytes()).json();
        self.settled()
    }

    /// The reason for which `action` is refused. It must change nothing.
    #[track_caller]
    pub fn refusal(&self, action: &Value) -> String {
        let before = self.settled();
        let reply = self.attempt(action);
        assert_eq!(reply.status, 400, "{action}");
        assert_eq!(self.settled(), before);
        reply.text()
    }

    pub fn decision(&self) -> Value {
        self.get("/download/decision.json").json()
    }
}

impl Drop for App {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub fn edit(change: Value) -> Value {
    json!({"action": "edit", "edit": change})
}

pub fn set(name: &str, value: &str) -> Value {
    edit(json!({"kind": "set", "name": name, "value": value}))
}

pub fn keys(keys: Value) -> Value {
    json!({"kind": "keys", "keys": keys})
}

pub fn mark(id: &str, mark: &str) -> Value {
    json!({"kind": "mark", "id": id, "mark": mark})
}

/// The sentences of a list of blocks, one to a line.
pub fn sentences(blocks: &Value) -> String {
    let mut lines = Vec::new();
    for block in blocks.as_array().unwrap() {
        lines.extend(block["text"].as_str().map(str::to_owned));
        for item in block["items"].as_array().into_iter().flatten() {
            let [lead, text] = ["lead", "text"].map(|key| item[key].as_str().unwrap());
            lines.push(format!("{lead} {text}"));
        }
    }
    lines.join("\n")
}

pub fn summary(state: &Value) -> String {
    sentences(&state["answer"]["summary"])
}
