//! Formulas for derived columns, such as `npv(8%, -cost, y1, y2)` or `"cost per case" * cases`.
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = factor { (* | /) factor }
//! factor  = (+ | -) factor | number | name | name(sum, …) | (sum)
//! ```

mod operation;

use std::str::FromStr;

use indexmap::{IndexMap, IndexSet};
use serde::Deserializer;

use self::operation::Operation;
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
    steps: Vec<Step>,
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

impl Formula {
    /// `inputs` holds a value for each of [`Self::inputs`].
    pub fn evaluate(&self, inputs: &[Estimate]) -> Result<Estimate> {
        let mut stack = Vec::new();
        for &step in &self.steps {
            let value = match step {
                Step::Constant(value) => value,
                Step::Input(index) => inputs[index],
                Step::Apply {
                    operation,
                    operands,
                } => operation.apply(&stack.split_off(stack.len() - operands))?,
            };
            stack.push(value);
        }
        Ok(stack[0])
    }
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
                self.formula.steps.push(Step::Constant(number.value.into()));
            }
            Err(_) => self.input(word.to_owned()),
        }
        Ok(())
    }

    fn call(&mut self, function: &str) -> Result<()> {
        let (operation, counts, usage) = match function.to_lowercase().as_str() {
            "npv" => (
                Operation::NetPresentValue,
                2..=usize::MAX,
                "npv(8%, y0, y1, …)",
            ),
            "range" => (
                Operation::Range,
                2..=3,
                "range(lo, hi) or range(lo, likely, hi)",
            ),
            _ => {
                return Err(Error::input(format!("there is no function `{function}`"))
                    .help("there are npv and range; a name with brackets goes in double quotes"));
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
        self.apply(operation, operands);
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
        self.formula.steps.push(Step::Input(index));
    }

    fn apply(&mut self, operation: Operation, operands: usize) {
        self.formula.steps.push(Step::Apply {
            operation,
            operands,
        });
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
    use super::*;
    use crate::grey::Grey;

    /// Each name in the formula is read as the interval that it spells.
    fn evaluate(text: &str) -> Result<Estimate> {
        let formula: Formula = text.parse()?;
        let value = |name: &String| name.parse::<Grey>().map(Estimate::from);
        formula.evaluate(
            &formula
                .inputs
                .iter()
                .map(value)
                .collect::<Result<Vec<_>>>()?,
        )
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
        ];
        for text in malformed.iter().chain(&without_value) {
            assert!(evaluate(text).is_err(), "{text}");
        }
    }
}
