//! The places in a scenario or a problem file that hold text, however much it looks like a number.
//!
//! A place is the path of keys that leads to it, with a list's items counted from 0, such as
//! `["limits", "0", "sum"]`.

/// Whether the scalar at `place` is an id, a name or other text, to be kept as it was typed.
pub fn holds_text(place: &[&str]) -> bool {
    match place {
        ["title" | "description"] | ["report", "templates"] => true,
        ["instances", _] => true,
        ["instances", _, rest @ ..] => problem_holds_text(rest),
        ["algorithms", _, "command", ..] => true,
        ["published", "source" | "objectives" | "tables", ..] => true,
        ["published", "claims", _, "text" | "algorithm" | "rival"] => true,
        _ => problem_holds_text(place),
    }
}

fn problem_holds_text(place: &[&str]) -> bool {
    let is_label = |key: &str| ["sum", "per", "where", "projects"].contains(&key);
    match place {
        ["generate", "groups", _, key] => *key != "in_turn",
        ["generate", "logarithmic", ..] => true,
        ["projects"] | ["projects", "file" | "sheet" | "encoding"] => true,
        // One of these may stand bare, without its place in a list.
        [
            "limits" | "limit" | "interactions" | "interaction",
            rest @ ..,
        ] => rest
            .iter()
            .find(|key| key.parse::<usize>().is_err())
            .is_some_and(|key| is_label(key)),
        [key, ..] => crate::spec::holds_text(key),
        [] => false,
    }
}

/// Whether the mapping at `place` gives each project its prerequisites.
pub fn holds_prerequisites(place: &[&str]) -> bool {
    matches!(place, ["requires"] | ["instances", _, "requires"])
}
