//! Comparing names as people mean them, and putting values into sentences.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The form in which headers and group values are compared: no case, accents or stray spaces.
pub fn fold(name: &str) -> String {
    // Marks outside the Latin range tell letters apart (か, が), so they stay.
    let is_accent = |c: char| is_combining_mark(c) && c < '\u{370}';
    let plain: String = name
        .nfkd()
        .filter(|&c| !is_accent(c))
        .flat_map(char::to_lowercase)
        .collect();
    plain
        .split(|c: char| c.is_whitespace() || c == '_')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// "Bridge, wide" starts with the name "bridge", and "A2" with "A", but "Annex" does not.
pub fn starts_with_name(text: &str, name: &str) -> bool {
    let folded = fold(text);
    let rest = folded.strip_prefix(&fold(name));
    rest.is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
}

/// The remedy for an unknown name: the nearest known one, or else the choices.
pub fn suggest<S: AsRef<str>>(unknown: &str, known: impl IntoIterator<Item = S>) -> String {
    let known: Vec<String> = known
        .into_iter()
        .map(|name| name.as_ref().to_owned())
        .collect();
    let unknown = fold(&shorten(unknown, 60));
    let likeness =
        |name: &String| strsim::normalized_damerau_levenshtein(&unknown, &fold(&shorten(name, 60)));
    match known
        .iter()
        .rev()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
    {
        Some(nearest) if likeness(nearest) >= 0.6 => format!("did you mean `{nearest}`?"),
        Some(_) => format!(
            "choose from {}",
            some_of(known.iter().map(|name| format!("`{name}`")), 16)
        ),
        None => "there is nothing to choose from; remove it".to_owned(),
    }
}

/// "a, b and c".
pub fn list<S: ToString>(items: impl IntoIterator<Item = S>) -> String {
    some_of(items, usize::MAX)
}

/// "a, b and 7 more", naming at most `most`.
pub fn some_of<S: ToString>(items: impl IntoIterator<Item = S>, most: usize) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > most {
        let rest = items.len() - most;
        items.truncate(most);
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        None => "none".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

/// "1 run", "1,200 runs".
pub fn count(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        thousands(number),
        if number == 1 { "" } else { "s" }
    )
}

/// A number with commas between its thousands.
pub fn thousands(number: impl ToString) -> String {
    let text = number.to_string();
    let start = usize::from(text.starts_with('-'));
    let mut position = text.find('.').unwrap_or(text.len());
    let mut grouped = text;
    while position > start + 3 {
        position -= 3;
        grouped.insert(position, ',');
    }
    grouped
}

/// At most `most` characters of a text, with an ellipsis where it was cut.
pub fn shorten(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

/// The places outside double quotes at which the rest of `text` passes `test`.
pub fn find_unquoted(text: &str, test: impl Fn(&str) -> bool) -> impl Iterator<Item = usize> {
    let mut is_quoted = false;
    text.char_indices().filter_map(move |(at, c)| {
        is_quoted ^= c == '"';
        (!is_quoted && test(&text[at..])).then_some(at)
    })
}

/// The entries of `a, "b, c"`, still with their quotes.
pub fn split_list(text: &str) -> Vec<&str> {
    let mut entries = Vec::new();
    let mut start = 0;
    for comma in find_unquoted(text, |rest| rest.starts_with(',')) {
        entries.push(text[start..comma].trim());
        start = comma + 1;
    }
    entries.push(text[start..].trim());
    entries
}

/// What [`split_list`] and [`unquoted`] read back.
pub fn join_list(entries: &[String]) -> String {
    Vec::from_iter(entries.iter().map(|entry| quoted_if_needed(entry))).join(",")
}

/// In double quotes, with its own doubled, as in CSV.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// A name as it must stand in a flag's list or condition.
pub fn quoted_if_needed(name: &str) -> String {
    if name.contains([',', '"', '=', '<', '>', ':']) {
        quoted(name)
    } else {
        name.to_owned()
    }
}

pub fn unquoted(text: &str) -> String {
    let text = text.trim();
    let inner = text.strip_prefix('"').and_then(|own| own.strip_suffix('"'));
    inner.map_or(text.to_owned(), |inner| inner.replace("\"\"", "\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_ignores_case_accents_and_spacing() {
        assert_eq!(
            fold("  Éducation\u{a0} Nord "),
            fold("e\u{301}ducation_nord")
        );
        assert_ne!(fold("か"), fold("が"));
    }

    #[test]
    fn a_near_miss_is_suggested_and_a_far_one_lists_the_choices() {
        assert_eq!(
            suggest("budgte", ["limits", "budget"]),
            "did you mean `budget`?"
        );
        assert_eq!(suggest("zzz", ["a", "b"]), "choose from `a` and `b`");
    }

    #[test]
    fn thousands_leave_the_sign_and_the_fraction_alone() {
        assert_eq!(thousands("-123456.78901"), "-123,456.78901");
        assert_eq!(thousands(-999), "-999");
    }
}
