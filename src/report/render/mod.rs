//! From data to pages, through two kinds of template.
//!
//! ```text
//! data ── wording (*.words.j2) ──▶ Document ── layout (report.html.j2, …) ──▶ files
//! ```
//!
//! Wording says what a report says, in no format. Layout knows one format, and escapes for it.

mod blocks;
mod builtin;
mod filters;
mod layout;
mod mentions;
mod prose;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value};
use serde::Serialize;

pub use self::builtin::TEMPLATES;
pub use self::mentions::Reader;
use super::document::{Block, Document};
use super::{HTML, MARKDOWN};
use crate::error::{Error, Result};
use crate::study::store::File;
use crate::words::suggest;

/// How the name of a wording template ends.
const WORDING: &str = ".words.j2";

pub struct Renderer<'a> {
    wording: Environment<'a>,
    layout: Environment<'a>,
}

/// What the layout of a page gets.
#[derive(Serialize)]
struct Page<'a, Extra> {
    #[serde(flatten)]
    document: &'a Document,
    #[serde(flatten)]
    extra: &'a Extra,
}

impl<'a> Renderer<'a> {
    /// Fails on a user's template that is misnamed or does not parse. The built-in ones are
    /// compiled when they are first used.
    pub fn new(own: &'a IndexMap<String, String>) -> Result<Self> {
        check_names(own)?;
        let mut wording = wording_environment();
        let mut layout = layout::environment().map_err(faulty)?;
        for (name, source) in own {
            let added = if name.ends_with(WORDING) {
                wording.add_template_owned(name, prose::mark_line_ends(source))
            } else {
                layout::add(&mut layout, name, source)
            };
            added.map_err(faulty)?;
        }
        Ok(Self { wording, layout })
    }

    /// What a wording template says about `data`, whose fields are its variables.
    /// The document's title is the variable `title`, which the template may set.
    pub fn document(&self, template: &str, data: &impl Serialize) -> Result<Document> {
        let template = self.wording.get_template(template).map_err(faulty)?;
        blocks::build(&template, Value::from(Serde(data))).map_err(faulty)
    }

    /// The document as Markdown and HTML, with its figures and LaTeX tables. Beside `title` and
    /// `blocks`, the two pages' layouts get the fields of `extra`; `&()` has none.
    pub fn pages(&self, document: &Document, extra: &impl Serialize) -> Result<Vec<File>> {
        let page = Value::from(Serde(Page { document, extra }));
        let mut files = vec![
            (MARKDOWN.to_owned(), self.lay_out("report.md.j2", &page)?),
            (HTML.to_owned(), self.lay_out("report.html.j2", &page)?),
        ];
        for block in document.all_blocks() {
            if let Block::Figure { panels, .. } = block {
                for panel in panels {
                    files.push((panel.file.clone(), panel.svg.clone().into_bytes()));
                }
            }
            if let Block::Table(table) = block
                && let Some(name) = &table.export
            {
                let latex = self.lay_out("table.tex.j2", &Value::from(Serde(table)))?;
                files.push((format!("tables/{name}.tex"), latex));
            }
        }
        Ok(files)
    }

    /// Only the HTML of [`pages`](Self::pages).
    pub fn html(&self, document: &Document, extra: &impl Serialize) -> Result<Vec<u8>> {
        let page = Value::from(Serde(Page { document, extra }));
        self.lay_out("report.html.j2", &page)
    }

    fn lay_out(&self, template: &str, content: &Value) -> Result<Vec<u8>> {
        let template = self.layout.get_template(template).map_err(faulty)?;
        let text = template.render(content.clone()).map_err(faulty)?;
        Ok(text.into_bytes())
    }
}

/// A folder may hold templates for others to include, but one that replaces nothing is a mistake.
fn check_names(own: &IndexMap<String, String>) -> Result<()> {
    let Some(first) = own.keys().next() else {
        return Ok(());
    };
    if own.keys().any(|name| builtin::source(name).is_some()) {
        return Ok(());
    }
    let message = format!("no template, such as `{first}`, replaces a built-in one");
    let known = TEMPLATES.iter().map(|(name, _)| name);
    Err(Error::input(message).help(suggest(first, known)))
}

/// What both kinds of template start from.
fn base_environment<'a>() -> Environment<'a> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    filters::register(&mut environment);
    environment
}

fn wording_environment<'a>() -> Environment<'a> {
    let mut environment = base_environment();
    environment.set_loader(|name| Ok(builtin::wording(name).map(prose::mark_line_ends)));
    prose::register(&mut environment);
    mentions::register(&mut environment);
    blocks::register(&mut environment);
    environment
}

/// A mistake that a template made in using our functions or filters.
fn misuse(message: impl Into<String>) -> minijinja::Error {
    minijinja::Error::new(minijinja::ErrorKind::InvalidOperation, message.into())
}

fn faulty(cause: minijinja::Error) -> Error {
    let mut message = format!("a template fails: {cause}");
    // Of a fault in an included template, the outer error tells only where it was included.
    let mut inner = std::error::Error::source(&cause);
    while let Some(cause) = inner {
        message += &format!(": {cause}");
        inner = cause.source();
    }
    Error::input(message).help("mend it; `harness init --templates` writes the built-in ones")
}
