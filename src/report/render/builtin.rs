//! The list of built-in templates.

macro_rules! embedded {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../../templates/", $name)))),*]
    };
}

/// Each file of `templates/` by its name. A user's file of the same name replaces it.
pub const TEMPLATES: &[(&str, &str)] = embedded![
    // Layout
    "report.md.j2",
    "report.html.j2",
    "table.tex.j2",
    "report.css",
    "explorer.js",
    "finder.js",
    // Wording
    "decision.words.j2",
    "decision-answer.words.j2",
    "decision-findings.words.j2",
    "decision-phrases.words.j2",
    "decision-projects.words.j2",
    "decision-risk.words.j2",
    "decision-specialists.words.j2",
    "decision-terminal.words.j2",
    "decision-what-if.words.j2",
    "decision-workbook.words.j2",
    "figures.words.j2",
    "files.words.j2",
    "study.words.j2",
    "study-caveats.words.j2",
    "study-findings.words.j2",
    "study-findings-across.words.j2",
    "study-instance.words.j2",
    "study-overview.words.j2",
    "study-phrases.words.j2",
    "study-published.words.j2",
];

/// The app's wording. It takes no templates of the user's.
const APP: &[(&str, &str)] = embedded![
    "app/change.words.j2",
    "app/charts.words.j2",
    "app/comparison.words.j2",
    "app/reason.words.j2",
    "app/summary.words.j2",
];

/// A report's or the app's.
pub fn wording(name: &str) -> Option<&'static str> {
    let (_, source) = TEMPLATES.iter().chain(APP).find(|own| own.0 == name)?;
    Some(source)
}

pub fn source(name: &str) -> Option<&'static str> {
    let (_, source) = TEMPLATES.iter().find(|(known, _)| *known == name)?;
    Some(source)
}
