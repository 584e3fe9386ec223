//! Columns that may be bounds of another although the header does not pair them: an untitled
//! neighbour, as a merged title leaves in a CSV file, or `cost_max` beside `cost`.

use super::Reader;
use super::columns::{Candidate, Column};
use crate::error::{Choice, Pick, Question, Result, message};
use crate::input::roles::Kind;
use crate::input::table::title::{Bound, Point, quantity_key};
use crate::input::table::{Field, Row};
use crate::spec::quoted_name;
use crate::spec::setting;
use crate::words::{list, quoted_if_needed};

impl Reader<'_> {
    pub(super) fn look_for_bounds(&mut self, cost: &Column) -> Result<()> {
        let candidates = self.candidates();
        let mut doubts = Vec::new();
        let mut choices = Vec::new();
        for (name, field) in self.single_quantities(cost, &candidates) {
            let is_cost = *cost == Column::Field(field.clone());
            let others = self.possible_bounds(&field, is_cost, &candidates);
            let mut columns: Vec<usize> = others.iter().flat_map(|own| own.columns()).collect();
            let titles = &self.table.header.titles;
            let named = list(
                columns
                    .iter()
                    .map(|&column| format!("`{}`", titles[column])),
            );
            columns.push(field.lo);
            let Some(points) = self.in_rising_order(columns) else {
                continue;
            };
            let points: Vec<String> = points.iter().map(|&at| quoted_name(&titles[at])).collect();
            let formula = format!("{}=range({})", quoted_if_needed(&name), points.join(", "));
            doubts.push(message![named, " may bound `", &field.title, "`"]);
            let ignore = |other: &&Field| setting::ignore.to(quoted_if_needed(&other.title));
            choices.push(Choice {
                refusal: others.iter().map(ignore).collect(),
                ..Choice::new(&formula, [setting::columns.to(&formula)]).guessed(true)
            });
        }
        if doubts.is_empty() {
            return Ok(());
        }
        if !self.may_ask {
            for doubt in doubts {
                self.caution(message![
                    doubt,
                    ", but is not used; `columns` can make it a range."
                ]);
            }
            return Ok(());
        }
        doubts.push(message![setting::ignore, " leaves a column out"]);
        let question = Question {
            prompt: "Which of these are intervals?",
            pick: Pick::Any,
            choices,
        };
        Err(self.ask("some columns may be bounds of others", &doubts, question))
    }

    /// The cost and the possible objectives that have one column, each under the user's name.
    fn single_quantities(&self, cost: &Column, candidates: &[Candidate]) -> Vec<(String, Field)> {
        let mut quantities = vec![(self.spec.cost_column().to_owned(), cost.clone())];
        if let Some(objectives) = &self.spec.objectives {
            let found = |name: &String| Some((name.clone(), self.column(name).ok()?));
            quantities.extend(objectives.0.keys().filter_map(found));
        } else {
            let may_count = |own: &&Candidate| matches!(own.kind, Kind::Benefit | Kind::Unknown);
            let benefits = candidates.iter().filter(may_count);
            quantities.extend(benefits.map(|own| (own.name.clone(), own.column.clone())));
        }
        let single = |(name, column)| match column {
            Column::Field(field) if !field.is_pair() => Some((name, field)),
            _ => None,
        };
        quantities.into_iter().filter_map(single).collect()
    }

    fn possible_bounds<'c>(
        &self,
        field: &Field,
        is_cost: bool,
        candidates: &'c [Candidate],
    ) -> Vec<&'c Field> {
        let bounds_cost = |bound: &Bound| {
            let key = quantity_key(&bound.stem);
            // `cost_p1` is more often a first phase.
            let is_end = ![Point::Likely, Point::Deviation].contains(&bound.point)
                && bound.percentile() != Some(1);
            is_end && (key.is_empty() || key == quantity_key(&field.title))
        };
        let mut found = Vec::new();
        let mut neighbour = field.lo + 1;
        for candidate in candidates
            .iter()
            .filter(|own| !self.is_named_objective(own))
        {
            let Some(other) = candidate.field() else {
                continue;
            };
            let title = &self.table.header.titles[other.lo];
            if candidate.kind == Kind::Untitled && other.lo == neighbour {
                neighbour += 1;
                found.push(other);
            } else if is_cost && Bound::readings(title).iter().any(bounds_cost) {
                found.push(other);
            }
        }
        found
    }

    /// Two or three columns from the lowest to the highest, if every row agrees on that order.
    fn in_rising_order(&self, mut columns: Vec<usize>) -> Option<Vec<usize>> {
        if !(2..=3).contains(&columns.len()) {
            return None;
        }
        let total = |column: usize| self.table.figures(column).sum::<f64>();
        columns.sort_by(|&a, &b| total(a).total_cmp(&total(b)));
        let figures = |row: &Row| -> Option<Vec<f64>> {
            let figure = |&column: &usize| self.table.rough(row.cell(column));
            columns.iter().map(figure).collect()
        };
        let complete: Vec<Vec<f64>> = self.table.rows.iter().filter_map(figures).collect();
        let rises = !complete.is_empty() && complete.iter().all(|row| row.is_sorted());
        rises.then_some(columns)
    }
}
