//! Grids and overrides: edits to a scenario's YAML before it is given types.

use serde_yaml::{Mapping, Value};

use crate::capacity;
use crate::error::{Error, Message, Result, Setting, Under};
use crate::grey::scalar_text;
use crate::input::yaml;

/// Whether the list under these keys is an axis of the grid, and not one value.
type IsAxis<'a> = &'a dyn Fn(&[&str]) -> bool;

/// One point of a grid.
struct Combination<T = Value> {
    /// Names the choices that were made, such as `-uniform-population=50`.
    suffix: String,
    value: T,
}

/// Every combination of the axes in `value`, each after its name's suffix.
///
/// `{population: [10, 20]}` gives `-population=10` with `{population: 10}`, and likewise for 20.
pub fn expand(value: &Value, is_axis: IsAxis) -> Result<Vec<(String, Value)>> {
    let grid = combinations(value, &[], is_axis)?.into_iter();
    Ok(grid.map(|point| (point.suffix, point.value)).collect())
}

fn combinations(value: &Value, keys: &[&str], is_axis: IsAxis) -> Result<Vec<Combination>> {
    match value {
        Value::Sequence(items) if is_axis(keys) => alternatives(items, keys, is_axis),
        Value::Mapping(entries) => product(entries, keys, is_axis),
        _ => Ok(vec![Combination {
            suffix: String::new(),
            value: value.clone(),
        }]),
    }
}

/// The values along one axis. An item may hold axes of its own.
fn alternatives(items: &[Value], keys: &[&str], is_axis: IsAxis) -> Result<Vec<Combination>> {
    if items.is_empty() {
        return Err(Error::input("the list is empty").help("give at least one value"));
    }
    let key = keys.last().copied().unwrap_or_default();
    let mut all = Vec::new();
    for item in items {
        for Combination { value, .. } in combinations(item, keys, is_axis)? {
            let suffix = suffix(key, &value);
            all.push(Combination { suffix, value });
        }
        capacity::GRID.check(all.len())?;
    }
    Ok(all)
}

/// Every way to choose one value for each entry. The last entry changes fastest.
fn product(entries: &Mapping, keys: &[&str], is_axis: IsAxis) -> Result<Vec<Combination>> {
    let mut partials = vec![Combination {
        suffix: String::new(),
        value: Mapping::new(),
    }];
    for (key, entry) in entries {
        let name = key.as_str().unwrap_or_default();
        let choices = combinations(entry, &[keys, &[name]].concat(), is_axis).under(name)?;
        capacity::GRID.check(partials.len() * choices.len())?;

        let mut extended = Vec::new();
        for partial in &partials {
            for choice in &choices {
                let suffix = format!("{}{}", partial.suffix, choice.suffix);
                let mut value = partial.value.clone();
                value.insert(key.clone(), choice.value.clone());
                extended.push(Combination { suffix, value });
            }
        }
        partials = extended;
    }
    let complete = partials.into_iter().map(|partial| Combination {
        suffix: partial.suffix,
        value: Value::Mapping(partial.value),
    });
    Ok(complete.collect())
}

/// `-population=50` for a number; `-uniform` for a word, which speaks for itself.
fn suffix(key: &str, choice: &Value) -> String {
    match choice {
        Value::Mapping(entries) => entries
            .iter()
            .map(|(key, entry)| suffix(key.as_str().unwrap_or_default(), entry))
            .collect(),
        Value::Sequence(items) => {
            let texts: Vec<String> = items.iter().flat_map(scalar_text).collect();
            format!("-{key}={}", texts.join("+"))
        }
        Value::String(word) if word.starts_with(char::is_alphabetic) => format!("-{word}"),
        _ => format!("-{key}={}", scalar_text(choice).unwrap_or_default()),
    }
}

/// Applies `key.key=value`. The value is read as it would be in the file; `null` removes the key.
pub fn set(document: &mut Value, assignment: &str) -> Result<()> {
    assign(document, assignment).map_err(|error| error.at(place_of(assignment)))
}

/// For an error that an assignment is to blame for.
pub fn place_of(assignment: &str) -> Message {
    Message::either(format!("--set {assignment}"), Setting::SET.to(assignment))
}

fn assign(document: &mut Value, assignment: &str) -> Result<()> {
    let Some((path, text)) = assignment.split_once('=') else {
        return Err(Error::input("there is no `=`").help("write it like --set runs=5"));
    };
    let keys = split_keys(path.trim());
    let value = yaml::parse_under(&keys, text)?;

    let mut place = document;
    for (depth, key) in keys.iter().enumerate() {
        let is_last = depth + 1 == keys.len();
        if place.is_null() {
            *place = Value::Mapping(Mapping::new());
        }
        place = match place {
            Value::Mapping(entries) if is_last && value.is_null() => return remove(entries, key),
            Value::Mapping(entries) => entries.entry((*key).into()).or_insert(Value::Null),
            Value::Sequence(items) => item(items, key)?,
            _ => {
                let parent = keys[..depth].join(".");
                return Err(
                    Error::input(format!("`{parent}` has no keys")).help("set it as a whole")
                );
            }
        };
    }
    *place = value;
    Ok(())
}

/// The keys of `limits[0].max`. A key in brackets may hold dots, as in `requires[1.10]`.
fn split_keys(path: &str) -> Vec<&str> {
    let mut keys = Vec::new();
    for piece in path.split('[') {
        match piece.split_once(']') {
            Some((bracketed, rest)) => {
                keys.push(bracketed);
                keys.extend(rest.split('.').filter(|key| !key.is_empty()));
            }
            None => keys.extend(piece.split('.')),
        }
    }
    keys
}

fn remove(entries: &mut Mapping, key: &str) -> Result<()> {
    match entries.shift_remove(key) {
        Some(_) => Ok(()),
        None => {
            Err(Error::input(format!("there is no `{key}` to remove")).help("check the spelling"))
        }
    }
}

fn item<'a>(items: &'a mut [Value], key: &str) -> Result<&'a mut Value> {
    match key.parse::<usize>() {
        Ok(index) if index < items.len() => Ok(&mut items[index]),
        _ => Err(Error::input(format!("the list has no item `{key}`"))
            .help("count items from 0, or set the whole list")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Value {
        yaml::parse_under(&[], text).unwrap()
    }

    #[test]
    fn lists_multiply_into_named_combinations() {
        let value = parse(
            "crossover: {kind: [uniform, two-point]}\n\
             mutation: [{per_gene: [0.01, 0.05]}, {per_individual: 1}]",
        );
        let (names, values): (Vec<_>, Vec<_>) =
            expand(&value, &|_| true).unwrap().into_iter().unzip();
        assert_eq!(
            names[..4],
            [
                "-uniform-per_gene=0.01",
                "-uniform-per_gene=0.05",
                "-uniform-per_individual=1",
                "-two-point-per_gene=0.01"
            ]
        );
        assert_eq!(
            values[5],
            parse("{crossover: {kind: two-point}, mutation: {per_individual: 1}}")
        );
    }

    #[test]
    fn an_override_replaces_adds_or_removes() {
        let mut value = parse("{a: {b: 1, c: 2}, list: [1, 2]}");
        for assignment in ["a.b=[3, 4]", "a.c=null", "list[1]=x", "new.key=5"] {
            set(&mut value, assignment).unwrap();
        }
        let expected = parse("{a: {b: [3, 4]}, list: [1, x], new: {key: 5}}");
        assert_eq!(value, expected);
    }

    #[test]
    fn an_override_keeps_ids_as_they_were_typed() {
        let mut value = parse("{include: [a], requires: {7: a, 8: a}, limits: [{max: 1}]}");
        for assignment in [
            "include[0]=1.10",
            "exclude=[2.50, 1e3]",
            "requires.7=1.10",
            "requires.8=null",
            "requires[1.10]=[2.50]",
            "limits[0].projects=[1.10]",
        ] {
            set(&mut value, assignment).unwrap();
        }
        let expected = parse(
            "include: ['1.10']\n\
             exclude: ['2.50', '1e3']\n\
             requires: {'7': '1.10', '1.10': ['2.50']}\n\
             limits: [{max: 1, projects: ['1.10']}]",
        );
        assert_eq!(value, expected);
    }
}
