//! The filters of the templates. Those that show a number show none as a dash.

use std::collections::HashSet;

use minijinja::{Environment, Error, Value};

use super::misuse;
use crate::grey::{Amount, Grey};
use crate::report::format;
use crate::words;

pub fn register(environment: &mut Environment) {
    add_number_filter(environment, "brief", format::brief);
    add_number_filter(environment, "p_value", format::p_value);
    add_number_filter(environment, "percent", format::percent);
    add_number_filter(environment, "points", format::points);
    add_number_filter(environment, "rough", format::rough);
    add_number_filter(environment, "score", format::score);
    add_number_filter(environment, "signed", format::signed);
    add_number_filter(environment, "thousands", words::thousands);
    environment.add_filter("decimals", |value: &Value, decimals: u8| {
        let decimals = usize::from(decimals);
        or_dash(value, |value| Ok(format!("{:.decimals$}", number(value)?)))
    });
    environment.add_filter("amount", |value: &Value| {
        or_dash(value, |value| amount(value).map(format::amount))
    });
    environment.add_filter("grey", |value: &Value| {
        or_dash(value, |value| grey(value).map(format::grey))
    });
    environment.add_filter("span", |value: &Value| {
        or_dash(value, |value| grey(value).map(format::span))
    });
    environment.add_filter("counted", words::count);
    environment.add_filter("without_switches", without_switches);
}

/// Of the ways that a difference adds or drops, those whose project enters or leaves.
fn without_switches(mut tags: Vec<String>, difference: &Value) -> Result<Vec<String>, Error> {
    let mut switched = HashSet::new();
    for switch in difference.get_attr("switches")?.try_iter()? {
        for end in ["from", "to"] {
            switched.insert(switch.get_attr(end)?.to_string());
        }
    }
    tags.retain(|tag| !switched.contains(tag));
    Ok(tags)
}

fn add_number_filter(environment: &mut Environment, name: &'static str, show: fn(f64) -> String) {
    environment.add_filter(name, move |value: &Value| {
        or_dash(value, |value| number(value).map(show))
    });
}

fn or_dash(value: &Value, show: impl Fn(&Value) -> Result<String, Error>) -> Result<String, Error> {
    if value.is_none() {
        Ok(format::NONE.to_owned())
    } else {
        show(value)
    }
}

fn number(value: &Value) -> Result<f64, Error> {
    f64::try_from(value.clone())
}

/// An amount is a number, or text where no float is exact.
fn amount(value: &Value) -> Result<Amount, Error> {
    let text = value.to_string();
    text.parse()
        .map_err(|_| misuse(format!("`{text}` is not an amount")))
}

/// A grey amount is one amount, or a pair of them.
fn grey(value: &Value) -> Result<Grey, Error> {
    if value.as_object().is_none() {
        return amount(value).map(Grey::plain);
    }
    let bounds: Vec<Value> = value.try_iter()?.collect();
    let [lo, hi] = &bounds[..] else {
        return Err(misuse(format!("`{value}` is not a pair of bounds")));
    };
    Ok(Grey::between(amount(lo)?, amount(hi)?))
}
