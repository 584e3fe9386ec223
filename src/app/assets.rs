//! The page's files. They are in the binary, and hold none of the user's data.

use super::http::Response;

macro_rules! embedded {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../templates/app/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "index.html",
    "app.css",
    "answer.js",
    "blocks.js",
    "controls.js",
    "dom.js",
    "downloads.js",
    "main.js",
    "opening.js",
    "projects.js",
    "rule-forms.js",
    "rules.js",
    "server.js",
    "session.js",
    "settings.js",
    "table.js",
    "trouble.js",
    "versions.js",
];

const REPORT_STYLE: &str = include_str!("../../templates/report.css");

pub const HTML: &str = "text/html; charset=utf-8";

pub fn find(path: &str) -> Option<Response> {
    let name = match path.strip_prefix('/')? {
        "" => "index.html",
        name => name,
    };
    let text = match name {
        "report.css" => REPORT_STYLE,
        _ => FILES.iter().find(|(known, _)| *known == name)?.1,
    };
    let media_type = match name.rsplit_once('.')?.1 {
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        _ => HTML,
    };
    Some(Response::new(media_type, text.as_bytes()))
}
