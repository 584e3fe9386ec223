//! Whether a table writes 1,234.5 or 1.234,5.

use super::{Cell, Row, Table};
use crate::error::{Choice, Error, Message, Pick, Question, Result, message};
use crate::grey::notation::{self, Decimal};
use crate::problem::Notes;
use crate::spec::setting;

fn settle_it() -> Message {
    let [point, comma] = ["point", "comma"].map(|mark| setting::decimal.to(mark));
    let in_file = " (in a problem file: `projects: {file: …, decimal: comma}`)";
    message![
        "say which it is with ",
        point,
        " or ",
        comma,
        Message::either(in_file, "")
    ]
}

#[derive(Clone, Copy)]
struct Witness<'a> {
    row: &'a Row,
    column: usize,
}

/// The first cell of each kind.
#[derive(Default)]
struct Evidence<'a> {
    needs_point: Option<Witness<'a>>,
    needs_comma: Option<Witness<'a>>,
    /// Such as `1,234`.
    fits_both: Option<Witness<'a>>,
}

impl Table {
    /// The `used` columns decide where they can; else the other numeric columns do.
    pub fn decimal_mark(&self, used: &[usize], notes: &mut Notes) -> Result<Decimal> {
        let decimal = match self.decimal {
            Some(decimal) => decimal,
            None => self.infer_mark(used).map_err(|error| self.blame(error))?,
        };
        let note = "the decimal mark is the comma".to_owned();
        if decimal == Decimal::Comma && !notes.reading.contains(&note) {
            notes.reading.push(note);
        }
        Ok(decimal)
    }

    /// The mark that the file's kind makes likelier. Semicolons are what part the columns where
    /// commas are decimal marks.
    pub(super) fn likelier_mark(&self) -> Decimal {
        let has_semicolons = self.delimiter == Some(b';') && self.election.is_none();
        let usual = if has_semicolons {
            Decimal::Comma
        } else {
            Decimal::Point
        };
        self.decimal.unwrap_or(usual)
    }

    fn infer_mark(&self, used: &[usize]) -> Result<Decimal> {
        let mut evidence = self.evidence(used);
        let unclear = evidence.fits_both;
        if unclear.is_some() && evidence.needs_point.or(evidence.needs_comma).is_none() {
            let is_other =
                |&column: &usize| Some(column) != self.id_column && self.is_numeric(column);
            let others: Vec<usize> = (0..self.header.titles.len()).filter(is_other).collect();
            evidence = self.evidence(&others);
        }
        // Where commas part the columns, `1.234` and "1,234" are what every program means by them.
        let is_conventional = self.delimiter == Some(b',') || self.election.is_some();
        match (evidence.needs_point, evidence.needs_comma, unclear) {
            (Some(point), Some(comma), _) => {
                let message = format!(
                    "{} has a decimal point, but {} has a decimal comma",
                    self.quote(point),
                    self.quote(comma)
                );
                let remedy = message!["make the table consistent, or ", settle_it()];
                Err(Error::input(message).help(remedy))
            }
            (None, Some(_), _) => Ok(Decimal::Comma),
            (None, None, Some(unclear)) if !is_conventional => Err(self.which_mark(unclear)),
            _ => Ok(Decimal::Point),
        }
    }

    fn evidence(&self, columns: &[usize]) -> Evidence<'_> {
        let mut evidence = Evidence::default();
        for row in &self.rows {
            for &column in columns {
                let text = match row.cell(column) {
                    Cell::Text(text) if text.contains(['.', ',']) => text,
                    _ => continue,
                };
                let with_point = notation::value(text, Decimal::Point);
                let with_comma = notation::value(text, Decimal::Comma);
                let first = match (with_point, with_comma) {
                    (Some(_), None) => &mut evidence.needs_point,
                    (None, Some(_)) => &mut evidence.needs_comma,
                    _ if with_point != with_comma => &mut evidence.fits_both,
                    _ => continue,
                };
                first.get_or_insert(Witness { row, column });
            }
        }
        evidence
    }

    fn quote(&self, Witness { row, column }: Witness) -> String {
        let place = self.place(row, &self.header.titles[column]);
        format!("`{}` ({place})", row.cell(column).text())
    }

    fn which_mark(&self, unclear: Witness) -> Error {
        let text = unclear.row.cell(unclear.column).text();
        let choice = |decimal: Decimal, word: &str| {
            let value = notation::value(&text, decimal).unwrap_or_default();
            Choice::new(format!("{text} is {value}"), [setting::decimal.to(word)])
                .guessed(decimal == self.likelier_mark())
        };
        let message = format!(
            "{} is ambiguous: no cell shows whether its mark sets off thousands or decimals",
            self.quote(unclear)
        );
        Error::input(message).help(settle_it()).asking(Question {
            prompt: "How are the numbers written?",
            pick: Pick::One,
            choices: vec![
                choice(Decimal::Point, "point"),
                choice(Decimal::Comma, "comma"),
            ],
        })
    }
}
