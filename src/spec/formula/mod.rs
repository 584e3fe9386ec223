//! Formulas for derived columns, such as `npv(8%, -cost, y1, y2)` or `"cost per case" * cases`.
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = factor { (* | /) factor }
//! factor  = (+ | -) factor | number | name | name(sum, …) | (sum)
//! ```

mod distribution;
mod npv;
mod operation;

use std::str::FromStr;

use indexmap::{IndexMap, IndexSet};
use serde::Deserializer;

use self::distribution::{Outcome, calculate};
use self::operation::{Operation, Statement};
use super::entry::{Either, Entry, part};
use crate::capacity;
use crate::error::{Error, Result};
use crate::grey::notation::read_setting;
use crate::grey::{Estimate, from_yaml};
use crate::problem::Label;
use crate::words::{find_unquoted, quoted, quoted_if_needed, shorten, unquoted};

/// `name=formula`.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub name: String,
    pub formula: Formula,
}

impl Entry for Definition {
    type Shape = Either<String, IndexMap<String, Label>>;
    const IS_TEXT: bool = true;

    fn read(text: &str) -> Result<Self> {
        let sign = find_unquoted(text, |rest| rest.starts_with('=')).next();
        let Some(at) = sign.filter(|&at| !unquoted(&text[..at]).is_empty()) else {
            return Err(
                Error::input(format!("`{}` names no column", shorten(text, 60)))
                    .help("write it like 'gain=y1+y2+y3'"),
            );
        };
        Ok(Self {
            name: unquoted(&text[..at]),
            formula: text[at + 1..].parse()?,
        })
    }

    fn write(&self) -> String {
        format!("{}={}", quoted_if_needed(&self.name), self.formula.text)
    }

    fn from_mapping<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Self>, D::Error> {
        let define = |(name, Label(formula)): (String, Label)| {
            let formula = formula.parse()?;
            Ok(Self { name, formula })
        };
        from_yaml(input, |value| {
            let formulas: IndexMap<_, _> = part(value)?;
            formulas.into_iter().map(define).collect()
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Formula {
    pub text: String,
    /// The columns that it reads.
    pub inputs: IndexSet<String>,
    /// Its numbers as they were typed. One of them may have been meant as the column `2025`.
    pub numbers: Vec<String>,
    /// Each operation follows its operands, so a stack evaluates them.
    steps: Vec<Written>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Constant(Estimate),
    Input(usize),
    Apply {
        operation: Operation,
        operands: usize,
    },
}

/// A step as it is written.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Written {
    Step(Step),
    State {
        statement: Statement,
        operands: usize,
    },
}

impl Formula {
    /// `inputs` holds a value for each of [`Self::inputs`]. Those that are `overlapping` rest on a
    /// common column, so they may not be independent.
    pub fn evaluate(&self, inputs: &[Estimate], overlapping: &[bool]) -> Result<Outcome> {
        // Each estimate that the formula states becomes one more input, which leaves arithmetic.
        let mut inputs = inputs.to_vec();
        let mut steps = Vec::new();
        // Where the steps of each waiting operand begin.
        let mut starts = Vec::new();
        for &written in &self.steps {
            let stated = match written {
                Written::Step(Step::Constant(value)) if !value.bounds.is_plain() => value,
                Written::Step(step) => {
                    match step {
                        Step::Apply { operands, .. } => {
                            starts.truncate(starts.len() + 1 - operands)
                        }
                        _ => starts.push(steps.len()),
                    }
                    steps.push(step);
                    continue;
                }
                Written::State {
                    statement,
                    operands,
                } => {
                    let mut values = Vec::new();
                    for start in starts.split_off(starts.len() - operands).into_iter().rev() {
                        let operand = calculate(&steps.split_off(start), &inputs, overlapping)?;
                        values.insert(0, operand.estimate);
                    }
                    statement.estimate(&values)?
                }
            };
            starts.push(steps.len());
            steps.push(Step::Input(inputs.len()));
            inputs.push(stated);
        }
        calculate(&steps, &inputs, overlapping)
    }
}

/// Runs steps on a stack of any kind of value.
fn run<T>(
    steps: &[Step],
    constant: impl Fn(Estimate) -> T,
    input: impl Fn(usize) -> T,
    apply: impl Fn(Operation, &[T]) -> Result<T>,
) -> Result<T> {
    let mut stack = Vec::new();
    for &step in steps {
        let value = match step {
            Step::Constant(value) => constant(value),
            Step::Input(index) => input(index),
            Step::Apply {
                operation,
                operands,
            } => apply(operation, &stack.split_off(stack.len() - operands))?,
        };
        stack.push(value);
    }
    Ok(stack.swap_remove(0))
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        capacity::FORMULA_BYTES.check(text.len())?;
        let mut parser = Parser {
            rest: text,
            depth: 0,
            formula: Self {
                text: text.trim().to_owned(),
                inputs: IndexSet::new(),
                numbers: Vec::new(),
                steps: Vec::new(),
            },
        };
        parser.sum()?;
        if !parser.rest.trim().is_empty() {
            return Err(parser.expected("+, -, * or /"));
        }
        Ok(parser.formula)
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || "_.%$€£".contains(c)
}

/// A column's name as a formula has to spell it.
pub fn quoted_name(name: &str) -> String {
    if name.chars().all(is_in_word) && read_setting(name).is_err() {
        name.to_owned()
    } else {
        quoted(name)
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    formula: Formula,
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<()> {
        self.product()?;
        while let Some(operation) = self.sign([('+', Operation::Add), ('-', Operation::Subtract)]) {
            self.product()?;
            self.apply(operation, 2);
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        const SIGNS: [(char, Operation); 2] =
            [('*', Operation::Multiply), ('/', Operation::Divide)];
        self.factor()?;
        while let Some(operation) = self.sign(SIGNS) {
            self.factor()?;
            self.apply(operation, 2);
        }
        Ok(())
    }

    fn factor(&mut self) -> Result<()> {
        self.depth += 1;
        capacity::FORMULA_DEPTH.check(self.depth)?;
        if self.accept('+') {
            self.factor()?;
        } else if self.accept('-') {
            self.factor()?;
            self.apply(Operation::Negate, 1);
        } else if self.accept('(') {
            self.sum()?;
            self.close()?;
        } else if self.rest.starts_with('"') {
            let name = self.quoted_text()?;
            self.input(name);
        } else {
            self.number_name_or_call()?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn number_name_or_call(&mut self) -> Result<()> {
        let word = self.word()?;
        if self.accept('(') {
            return self.call(word);
        }
        match read_setting(word) {
            Ok(number) => {
                self.formula.numbers.push(word.to_owned());
                self.push(Step::Constant(number.value.into()));
            }
            Err(_) => self.input(word.to_owned()),
        }
        Ok(())
    }

    fn call(&mut self, function: &str) -> Result<()> {
        let (statement, counts, usage) = match function.to_lowercase().as_str() {
            "npv" => (None, 2..=usize::MAX, "npv(8%, y0, y1, …)"),
            "range" => (
                Some(Statement::Range),
                2..=3,
                "range(lo, hi) or range(lo, likely, hi)",
            ),
            "normal" => (Some(Statement::Normal), 2..=2, "normal(mean, sd)"),
            "percentiles" => (
                Some(Statement::Percentiles),
                2..=3,
                "percentiles(p10, p50, p90) or percentiles(p10, p90)",
            ),
            _ => {
                return Err(Error::input(format!("there is no function `{function}`")).help(
                    "there are npv, range, normal and percentiles; a name with brackets goes in \
                     double quotes",
                ));
            }
        };
        let mut operands = 0;
        while operands == 0 || self.accept(',') {
            self.sum()?;
            operands += 1;
        }
        self.close()?;
        if !counts.contains(&operands) {
            let message = format!("`{function}` cannot take {operands} values");
            return Err(Error::input(message).help(format!("write {usage}")));
        }
        match statement {
            Some(statement) => (self.formula.steps).push(Written::State {
                statement,
                operands,
            }),
            None => self.apply(Operation::NetPresentValue, operands),
        }
        Ok(())
    }

    fn word(&mut self) -> Result<&'a str> {
        let end_from = |start: usize| {
            let length = self.rest[start..].find(|c| !is_in_word(c));
            length.map_or(self.rest.len(), |length| start + length)
        };
        let mut end = end_from(0);
        // The sign in 1e-3 subtracts nothing.
        let mantissa = self.rest[..end].strip_suffix(['e', 'E']);
        if mantissa.is_some_and(|digits| digits.parse::<f64>().is_ok())
            && self.rest[end..].starts_with(['+', '-'])
        {
            end = end_from(end + 1);
        }
        if end == 0 {
            return Err(self.expected("a column or a number"));
        }
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok(word)
    }

    fn quoted_text(&mut self) -> Result<String> {
        let after = find_unquoted(self.rest, |rest| !rest.starts_with('"')).next();
        let (text, rest) = self.rest.split_at(after.unwrap_or(self.rest.len()));
        self.rest = rest;
        if text.matches('"').count() % 2 == 1 {
            return Err(self.expected("a closing quote"));
        }
        Ok(unquoted(text))
    }

    fn accept(&mut self, sign: char) -> bool {
        self.rest = self.rest.trim_start();
        let after = self.rest.strip_prefix(sign);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn sign(&mut self, signs: [(char, Operation); 2]) -> Option<Operation> {
        let (_, operation) = signs.into_iter().find(|&(sign, _)| self.accept(sign))?;
        Some(operation)
    }

    fn close(&mut self) -> Result<()> {
        if self.accept(')') {
            return Ok(());
        }
        Err(self.expected("a closing bracket"))
    }

    fn input(&mut self, name: String) {
        let (index, _) = self.formula.inputs.insert_full(name);
        self.push(Step::Input(index));
    }

    fn apply(&mut self, operation: Operation, operands: usize) {
        self.push(Step::Apply {
            operation,
            operands,
        });
    }

    fn push(&mut self, step: Step) {
        self.formula.steps.push(Written::Step(step));
    }

    fn expected(&self, what: &str) -> Error {
        let place = match self.rest.trim() {
            "" => "at its end".to_owned(),
            rest => format!("before `{}`", shorten(rest, 20)),
        };
        Error::input(format!("the formula needs {what} {place}"))
            .help("a name with spaces or signs goes in double quotes")
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use statrs::distribution::{ContinuousCDF, Normal};

    use super::distribution::Approximation;
    use super::*;
    use crate::grey::{Grey, Shape, Z_OF_P90};

    /// Each name in the formula is read as the interval or the formula that it spells.
    fn outcome(text: &str) -> Result<Outcome> {
        let formula: Formula = text.parse()?;
        let value = |name: &String| match name.parse::<Grey>() {
            Ok(interval) => Ok(interval.into()),
            Err(_) => evaluate(name),
        };
        let inputs = formula.inputs.iter().map(value);
        formula.evaluate(&inputs.collect::<Result<Vec<_>>>()?, &[])
    }

    fn evaluate(text: &str) -> Result<Estimate> {
        Ok(outcome(text)?.estimate)
    }

    #[test]
    fn a_distribution_survives_where_that_is_exact() {
        let cases = [
            ("10 - 2*percentiles(1, 2, 5)", "percentiles(0, 6, 8)"),
            ("-range(1, 2, 5)/2", "range(-2.5, -1, -0.5)"),
            ("percentiles(1, 3) + range(2, 2, 2)", "percentiles(3, 4, 5)"),
            ("normal(10, 3) - normal(4, 4)", "normal(6, 5)"),
            ("npv(25%, normal(1, 3), normal(5, 5))", "normal(5, 5)"),
            (r#""normal(8, 4)" - 25% * "normal(8, 4)""#, "normal(6, 3)"),
            ("normal(7, 0) * 1..2", "7..14"),
        ];
        for (text, same) in cases {
            let (found, same) = (outcome(text).unwrap(), evaluate(same).unwrap());
            let miss = found.estimate.bounds + -same.bounds;
            let wider = found.estimate.bounds.width() - same.bounds.width();
            assert!(
                miss.midpoint() == 0.0 && wider.to_f64().abs() < 1e-11,
                "{text}"
            );
            assert_eq!(
                (found.estimate.shape, found.approximation),
                (same.shape, None),
                "{text}"
            );
        }
        let inexact = [
            ("range(1, 2, 5) + range(1, 2, 5)", Approximation::Triangle),
            ("1 / range(1, 2, 5)", Approximation::Triangle),
            (
                "percentiles(1, 2, 5) + normal(3, 1)",
                Approximation::Percentiles,
            ),
            ("normal(9, 1) * normal(3, 1)", Approximation::Percentiles),
            ("normal(9, 1) + 1..2", Approximation::Percentiles),
        ];
        for (text, approximation) in inexact {
            assert_eq!(
                outcome(text).unwrap().approximation,
                Some(approximation),
                "{text}"
            );
        }
    }

    #[test]
    fn an_approximate_distribution_is_close_to_a_simulation() {
        const DRAWS: usize = 40_000;
        let mut rng = crate::seed::Seed(9).rng();
        let mut draw = || {
            let mut skewed = |p10: f64, p50: f64, p90: f64| {
                let z = Normal::standard().inverse_cdf(rng.random()) / Z_OF_P90;
                p50 + z * if z < 0.0 { p50 - p10 } else { p90 - p50 }
            };
            let sum = skewed(8.0, 10.0, 16.0) + skewed(18.0, 20.0, 27.0) + skewed(4.0, 5.0, 9.0);
            sum * rng.random_range(1.0..1.2)
        };
        let mut draws = Vec::from_iter((0..DRAWS).map(|_| draw()));
        draws.sort_by(f64::total_cmp);
        let text =
            "(percentiles(8, 10, 16) + percentiles(18, 20, 27) + percentiles(4, 5, 9)) * 1..1.2";
        let found = evaluate(text).unwrap();
        assert!(
            (found.around_mean().midpoint() - draws.iter().sum::<f64>() / DRAWS as f64).abs() < 0.1
        );
        let width = found.bounds.width().to_f64();
        let points = [found.bounds.lo(), found.centre(), found.bounds.hi()];
        for (point, tenths) in points.into_iter().zip([1, 5, 9]) {
            assert!((point.to_f64() - draws[DRAWS * tenths / 10]).abs() < 0.04 * width);
        }
    }

    #[test]
    fn one_rate_serves_every_year_and_keeps_its_likely_value() {
        let found = outcome("npv(range(0%, 25%, 50%), 0, 225)").unwrap();
        assert_eq!(found.estimate.bounds.to_string(), "[150, 225]");
        assert_eq!(found.estimate.shape, Shape::Triangular(180.into()));
        assert_eq!(found.approximation, Some(Approximation::Triangle));
        // 160·v − 100·v² is 60 at v = 1, peaks at v = 0.8, and is 60.9375 at v = 0.625.
        let peaked = evaluate("npv(range(0%, 60%), 0, 160, -100)")
            .unwrap()
            .bounds;
        assert_eq!(peaked.lo(), 60.into());
        assert!((peaked.hi().to_f64() - 64.0).abs() < 1e-9);
    }

    #[test]
    fn formulas_give_what_is_worked_out_on_paper() {
        let cases = [
            ("1 + 2*3 - 4/8", "6.5"),
            ("10-2-3", "5"),
            ("-(1+2)*-2", "6"),
            ("0.1+0.2", "0.3"),
            ("1.5k * 10% + 1e-3", "150.001"),
            (r#""2..3" * "-1..4""#, "[-3, 12]"),
            (r#""2..3" - "1..2""#, "[0, 2]"),
            (r#"6 / "2..3""#, "[2, 3]"),
            ("npv(10%, -100, 110, 121)", "100"),
            ("NPV(range(0%, 25%), 0, 100)", "[80, 100]"),
            ("range(1, 2, 5) * 2", "[2, 10]"),
        ];
        for (text, value) in cases {
            assert_eq!(evaluate(text).unwrap().bounds.to_string(), value, "{text}");
        }
        let scaled = evaluate("range(1, 2, 5) * 2 + 1").unwrap();
        assert_eq!(scaled.shape.centre(), Some(5.into()));
    }

    #[test]
    fn what_is_malformed_or_has_no_value_is_refused() {
        let deep = "(".repeat(5000);
        let malformed = ["", "1+", "(1", "1 2", "\"1", "sum(1)", "range(1)", &deep];
        let without_value = [
            "1/0",
            "npv(8, 1, 2)",
            "range(2, 1)",
            "range(1, 5, 2)",
            "1e18*10",
            "normal(5, -1)",
            "normal(1..2, 1)",
            "percentiles(1, 5, 2)",
            "percentiles(2, 1)",
            "1/normal(0.5, 1)",
        ];
        for text in malformed.iter().chain(&without_value) {
            assert!(evaluate(text).is_err(), "{text}");
        }
    }
}
