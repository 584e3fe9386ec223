//! A formulation in the CPLEX LP format, so that another solver can check a proof.

mod names;

use std::fmt::Write;

use self::names::Names;
use super::{Formulation, Origin, Row};
use crate::grey::{Alpha, Amount};
use crate::model::Trigger;
use crate::problem::Side;
use crate::words::shorten;

/// Some readers take no more than 255 characters in a line.
const LINE_WIDTH: usize = 100;
/// The decimal places of an amount that is blended with α.
const PLACES: u32 = Amount::DECIMALS + Alpha::BLENDED_UNIT.ilog10();
/// Solvers refuse huge coefficients and overlook tiny ones. So a row is moved by a power of ten
/// until the leading digit of its largest lies within these places.
const LEADING_PLACES: [i32; 2] = [-3, 11];

/// Maximises the sum of `values`, which has one for each term. `remarks` open the file.
pub fn lp_file(formulation: &Formulation, values: &[f64], remarks: &[String]) -> String {
    let mut file = File {
        names: Names::new(formulation.problem),
        text: String::new(),
        helpers: Vec::new(),
    };
    remarks.iter().for_each(|remark| file.remark(remark));
    for remark in file.names.explanations(formulation.problem) {
        file.remark(&remark);
    }

    file.text += "Maximize\n";
    let term = |(term, value): (usize, &f64)| product(&format!("{value:?}"), file.names.of(term));
    let objective = Vec::from_iter(values.iter().enumerate().map(term));
    file.line("value:", objective);

    file.text += "Subject To\n";
    for (number, row) in formulation.rows.iter().enumerate() {
        file.row(formulation, number, row);
    }
    for (interaction, trigger) in formulation.triggers().iter().enumerate() {
        file.trigger(
            interaction,
            formulation.problem.size() + interaction,
            trigger,
        );
    }

    file.text += "Binary\n";
    let terms = (0..values.len()).map(|term| file.names.of(term).to_owned());
    let variables = Vec::from_iter(terms.chain(file.helpers.iter().cloned()));
    file.line("", variables);
    file.text + "End\n"
}

struct File {
    names: Names,
    text: String,
    /// The variables beside the terms.
    helpers: Vec<String>,
}

impl File {
    /// A user's text cannot end the comment, since it gets no line break.
    fn remark(&mut self, remark: &str) {
        let one_line = remark.replace(|c: char| c.is_control() || c.is_whitespace(), " ");
        let _ = writeln!(self.text, "\\ {}", shorten(&one_line, LINE_WIDTH));
    }

    fn line(&mut self, label: &str, words: impl IntoIterator<Item = String>) {
        let mut line = format!(" {label}").trim_end().to_owned();
        for word in words {
            if line.len() + word.len() >= LINE_WIDTH && !line.trim().is_empty() {
                let _ = writeln!(self.text, "{line}");
                line = " ".to_owned();
            }
            line += &format!(" {word}");
        }
        let _ = writeln!(self.text, "{line}");
    }

    fn row(&mut self, formulation: &Formulation, number: usize, row: &Row) {
        let (sign, relation) = match row.side {
            Side::AtMost => (1, "<="),
            Side::AtLeast => (-1, ">="),
        };
        let mut terms = Vec::from_iter(row.coefficients().filter(|&(_, value)| value != 0));
        let shift = shift_for(terms.iter().map(|(_, value)| value.abs()).max());
        if terms.is_empty() {
            terms.push((0, 0));
        }
        match (formulation.rule_of(row.origin), row.origin) {
            (Some(rule), _) => self.remark(&rule.to_string()),
            (_, Origin::Interaction(at)) => self.remark(&format!("interactions[{at}] needs each")),
            _ => {}
        }
        if shift != 0 {
            self.remark(&format!("This row is multiplied by 1e{shift}."));
        }
        let number_of = |blended: i128| decimal(sign * blended, shift);
        let term = |&(term, value): &(usize, i128)| product(&number_of(value), self.names.of(term));
        let mut words = Vec::from_iter(terms.iter().map(term));
        words.push(format!("{relation} {}", number_of(row.upper_limit())));
        let label = match formulation.is_budget(row.origin) {
            true => "budget:".to_owned(),
            false => format!("rule_{number}:"),
        };
        self.line(&label, words);
    }

    /// The count of funded members lies below the range, within it or above it. Each of those
    /// cases has a variable, and the term's own is the second.
    fn trigger(&mut self, interaction: usize, term: usize, trigger: &Trigger) {
        let (least, most) = (*trigger.funded.start(), *trigger.funded.end());
        let size = trigger.members.len();
        let own = self.names.of(term).to_owned();
        let mut cases = vec![(own.clone(), least, most)];
        if least > 0 {
            cases.push((self.helper(&own, "below"), 0, least - 1));
        }
        if most < size {
            cases.push((self.helper(&own, "above"), most + 1, size));
        }
        let count = trigger
            .members
            .iter()
            .map(|&way| product("1", self.names.of(way)));
        let count = Vec::from_iter(count);
        let less = |(name, amount): (&String, usize)| product(&format!("-{amount}"), name);
        let lowest = cases.iter().map(|case| less((&case.0, case.1)));
        let highest = cases.iter().map(|case| less((&case.0, case.2)));
        let one = cases.iter().map(|case| product("1", &case.0));

        self.remark(&format!(
            "interactions[{interaction}] applies just when {own} is 1"
        ));
        let rows = [
            ("case", Vec::from_iter(one), "= 1"),
            ("least", [count.clone(), lowest.collect()].concat(), ">= 0"),
            ("most", [count, highest.collect()].concat(), "<= 0"),
        ];
        for (part, mut words, bound) in rows {
            words.push(bound.to_owned());
            self.line(&format!("{part}_{interaction}:"), words);
        }
    }

    fn helper(&mut self, term: &str, case: &str) -> String {
        let name = self.names.claim(format!("{term}_{case}"));
        self.helpers.push(name.clone());
        name
    }
}

/// "+ 3 x" or "- 3 x".
fn product(coefficient: &str, variable: &str) -> String {
    match coefficient.strip_prefix('-') {
        Some(magnitude) => format!("- {magnitude} {variable}"),
        None => format!("+ {coefficient} {variable}"),
    }
}

/// The power of ten that brings a row's largest coefficient within [`LEADING_PLACES`].
fn shift_for(largest: Option<i128>) -> i32 {
    let Some(largest) = largest else { return 0 };
    let leading = largest.ilog10() as i32 - PLACES as i32;
    leading.clamp(LEADING_PLACES[0], LEADING_PLACES[1]) - leading
}

/// A blended amount times `10^shift`, exactly.
fn decimal(blended: i128, shift: i32) -> String {
    let places = (PLACES as i32 - shift) as usize;
    let digits = format!("{:0width$}", blended.unsigned_abs(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if blended < 0 { "-" } else { "" };
    let written = format!("{sign}{whole}.{fraction}");
    written
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

#[cfg(test)]
mod tests;
