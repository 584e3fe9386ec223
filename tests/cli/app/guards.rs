//! It is safe to leave running.

use std::io::{Read, Write};
use std::net::Shutdown;

use super::client::{App, keys, set};
use super::{TABLE, fund, small_app};
use crate::support::{Sandbox, assert_holds, files_below};

const TARGETS: [&str; 13] = [
    "GET /api/about",
    "GET /api/state",
    "GET /api/progress",
    "GET /api/table",
    "GET /api/reason?id=A",
    "GET /api/comparison",
    "GET /download/report.html",
    "GET /download/decision.xlsx",
    "GET /download/decision.json",
    "GET /download/problem.zip",
    "GET /download/command.sh",
    "POST /api/action",
    "POST /api/upload",
];

/// The status of each of [`TARGETS`].
fn statuses(app: &App, headers: &[&str]) -> [u16; 13] {
    let body = br#"{"action": "stop"}"#;
    let length = format!("Content-Length: {}", body.len());
    let headers = [headers, &[&length]].concat();
    TARGETS.map(|target| app.send(target, &headers, body).status)
}

#[test]
fn all_data_needs_the_secret() {
    let app = small_app();
    let host = app.host();
    let right = app.authorization();
    let of_another = small_app().authorization();
    assert_eq!(app.secret.len(), 32);

    let longer = format!("{right}0");
    let shorter = &right[..right.len() - 1];
    let as_cookie = format!("Cookie: secret={}", app.secret);
    for wrong in [
        &of_another,
        &longer,
        shorter,
        &as_cookie,
        "Authorization: Bearer ",
    ] {
        assert_eq!(statuses(&app, &[&host, wrong]), [403; 13], "{wrong}");
    }
    assert_eq!(fund(&app.settled()), ["A", "B"]);
    assert_eq!(statuses(&app, &[&host, &right]), [200; 13]);
}

#[test]
fn other_hosts_and_origins_are_refused_even_with_the_secret() {
    let app = small_app();
    let port = app.port;
    let secret = app.authorization();
    let hosts = [
        format!("Host: site.example:{port}"),
        format!("Host: localhost.site.example:{port}"),
        format!("Host: 127.0.0.1:{}", port - 1),
        "Host: 127.0.0.1".to_owned(),
        "Accept: */*".to_owned(),
        format!("{}\r\nHost: site.example", app.host()),
    ];
    let origins = [
        "null".to_owned(),
        "http://site.example".to_owned(),
        format!("https://127.0.0.1:{port}"),
        format!("http://127.0.0.1:{}", port - 1),
    ];
    let with_origin = |origin: String| format!("{}\r\nOrigin: {origin}", app.host());
    for source in hosts.into_iter().chain(origins.map(with_origin)) {
        assert_eq!(statuses(&app, &[&source, &secret]), [403; 13], "{source}");
        assert_eq!(app.send("GET /", &[&source], b"").status, 403);
    }
    let by_name = format!("Host: localhost:{port}\r\nOrigin: http://localhost:{port}");
    assert_eq!(statuses(&app, &[&by_name, &secret]), [200; 13]);
}

#[test]
fn the_page_holds_no_data_and_runs_only_its_own_scripts() {
    let app = small_app();
    let page = app.send("GET /", &[&app.host()], b"");
    assert_eq!(page.status, 200);
    assert!(!page.text().contains(&app.secret) && !page.text().contains("Archive"));
    let headers = [
        "default-src 'none'; script-src 'self';",
        "frame-ancestors 'none'",
        "Referrer-Policy: no-referrer",
        "Cache-Control: no-store",
        "nosniff",
    ];
    assert_holds(&page.head, &headers);
    assert!(!page.head.contains("Access-Control") && !page.head.contains("unsafe"));
}

#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_the_loopback_address_only() {
    const LISTENING: &str = "0A";
    let app = small_app();
    let sockets = std::fs::read_to_string("/proc/net/tcp").unwrap();
    let mut addresses = Vec::new();
    for line in sockets.lines() {
        let fields = Vec::from_iter(line.split_whitespace());
        if fields[3] == LISTENING {
            addresses.extend(fields[1].strip_suffix(&format!(":{:04X}", app.port)));
        }
    }
    addresses.dedup();
    let loopback = format!("{:08X}", u32::from_ne_bytes([127, 0, 0, 1]));
    assert_eq!(addresses, [loopback]);
}

#[test]
fn no_request_reads_or_writes_a_path() {
    let private = "id,cost,benefit\nconfidential,1,1\n";
    let sandbox = Sandbox::with(&[("private.csv", private)]);
    let app = App::start(&sandbox, "--budget 10");
    app.upload("t.csv", TABLE);
    for path in [
        "/private.csv",
        "/../private.csv",
        "/download/../private.csv",
    ] {
        assert_eq!(app.get(path).status, 404);
    }

    let problem = "projects: private.csv\nbudget: 5\n";
    let whole_path = sandbox.path("private.csv").display().to_string();
    let uploads = [
        ("p.yaml", problem),
        ("p.JSON", r#"{"projects": "private.csv"}"#),
        ("p.csv", problem),
        ("private.csv", ""),
        (&whole_path, ""),
    ];
    for (name, contents) in uploads {
        let state = app.upload(name, contents);
        assert!(state["trouble"].is_object(), "{name}");
        let shown = state.to_string() + &app.get("/api/table").text();
        assert!(!shown.contains("confidential"), "{name}");
    }

    assert_eq!(app.upload("sub/t.csv", TABLE)["file"]["name"], "t.csv");
    for flag in ["out", "templates", "allow-commands", "help", ""] {
        assert_holds(&app.refusal(&set(flag, "x")), &["there is no setting"]);
    }
    let before = app.settled();
    assert_eq!(
        app.edit(keys(serde_json::json!({"projects": whole_path}))),
        before
    );
    // A value that looks like a flag stays a value.
    assert_holds(&app.refusal(&set("why", "--out=x")), &["`--out=x`"]);
    assert_eq!(files_below(&sandbox.path("")).len(), 1);
}

#[test]
fn an_oversized_body_is_refused_before_it_is_sent() {
    let app = small_app();
    let status = |target: &str, length: &str| {
        let headers = [&*app.host(), &app.authorization(), length];
        app.send(target, &headers, b"").status
    };
    let upload = "POST /api/upload";
    assert_eq!(status(upload, "Content-Length: 67108865"), 413);
    assert_eq!(status(upload, "Content-Length: 999999999999999"), 413);
    assert_eq!(status("POST /api/action", "Content-Length: 1048577"), 413);
    assert_eq!(status(upload, "Content-Length: -1"), 411);
    assert_eq!(status(upload, "Transfer-Encoding: chunked"), 411);
    assert_eq!(status(upload, &format!("X: {}", "x".repeat(70_000))), 400);
    assert_eq!(fund(&app.settled()), ["A", "B"]);
}

#[test]
fn silent_and_broken_clients_hold_up_nobody() {
    let app = small_app();
    let _silent = Vec::from_iter((0..8).map(|_| app.connect()));
    let mut stalled = app.connect();
    let head = format!(
        "POST /api/upload HTTP/1.1\r\n{}\r\n{}\r\nContent-Length: 999\r\n\r\n",
        app.host(),
        app.authorization()
    );
    stalled.write_all((head + TABLE).as_bytes()).unwrap();
    assert_eq!(fund(&app.set("budget", "4")), ["B"]);

    // Half a table must not be taken for a whole one.
    stalled.shutdown(Shutdown::Write).unwrap();
    let mut reply = String::new();
    stalled.read_to_string(&mut reply).unwrap();
    assert_holds(&reply, &["400", "ended early"]);
    assert_eq!(app.send("no request", &["at all"], b"").status, 400);
    assert_eq!(fund(&app.settled()), ["B"]);
}
