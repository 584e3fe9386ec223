//! Limits in one line: `staff<=40`, `cost per area<=50%`, `count>=2 where area=north`.

use super::condition::{Comparison, Condition, before_sign};
use super::entry::Entry;
use crate::error::{Error, Result};
use crate::grey::Quantity;
use crate::problem::{Label, Limit, OneOrMore};
use crate::words::{find_unquoted, shorten, unquoted};

pub fn read_limit(text: &str) -> Result<Limit> {
    let malformed =
        |remedy: &str| Error::input(format!("`{}` is no limit", shorten(text, 60))).help(remedy);
    let usage = || malformed("write it like 'staff<=40' or 'cost per area<=50%', in quotes");
    let (rule, condition) = split_at_word(text, " where ");
    let (subject, comparison, bound) = Comparison::split(rule).ok_or_else(usage)?;
    let (sum, per) = split_at_word(subject, " per ");
    if sum.is_empty() || bound.is_empty() {
        return Err(usage());
    }
    let bound: Quantity = bound.parse()?;
    let mut limit = Limit {
        sum: Some(unquoted(sum)),
        per: per.map(unquoted),
        min: Some(bound),
        max: Some(bound),
        ..Limit::default()
    };
    match comparison {
        Comparison::AtMost => limit.min = None,
        Comparison::AtLeast => limit.max = None,
        Comparison::Equal => {}
        _ => return Err(malformed("a limit may be reached, so write <=, >= or =")),
    }
    if let Some(condition) = condition {
        let condition: Condition = condition.parse()?;
        if !condition.is_equality() {
            return Err(malformed("list the values, as in `where area=north,east`"));
        }
        let values = condition.values.into_iter().map(Label).collect();
        limit.filter.insert(condition.column, OneOrMore(values));
    }
    Ok(limit)
}

/// `None` where a line cannot say it all, as for a limit with its own α.
pub fn limit_line(limit: &Limit) -> Option<String> {
    let mut line = before_sign(limit.sum.as_ref()?);
    if let Some(group) = &limit.per {
        line += &format!(" per {}", before_sign(group));
    }
    line += match (limit.min, limit.max) {
        (None, _) => "<=",
        (_, None) => ">=",
        _ => "=",
    };
    line += &limit.max.or(limit.min)?.write();
    if let Some((column, values)) = limit.filter.first() {
        let values = values.0.iter().map(|value| value.0.clone()).collect();
        line += &format!(
            " where {}",
            Condition::among(column.clone(), values).write()
        );
    }
    (read_limit(&line).ok()? == *limit).then_some(line)
}

/// The text before the last `word` outside quotes, and the text after it.
fn split_at_word<'a>(text: &'a str, word: &str) -> (&'a str, Option<&'a str>) {
    match find_unquoted(text, |rest| rest.starts_with(word)).last() {
        Some(at) => (&text[..at], Some(&text[at + word.len()..])),
        None => (text, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_gives_the_limit_that_its_keys_would() {
        let cases = [
            ("staff <= 40", "{sum: staff, max: 40}"),
            ("jobs>=1.5k", "{sum: jobs, min: 1500}"),
            ("cost per area<=50%", "{sum: cost, per: area, max: 50%}"),
            (r#""t per year"=3"#, "{sum: t per year, min: 3, max: 3}"),
            ("n>=2 where a=x,y", "{sum: n, min: 2, where: {a: [x, y]}}"),
        ];
        for (line, keys) in cases {
            let expected: Limit = serde_yaml::from_str(keys).unwrap();
            assert_eq!(read_limit(line).unwrap(), expected);
        }
        for line in ["staff", "staff<40", "<=3", "staff<=many"] {
            assert!(read_limit(line).is_err(), "{line}");
        }
    }
}
