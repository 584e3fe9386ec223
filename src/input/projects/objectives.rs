//! Which columns are objectives, where the user did not say.

use indexmap::IndexMap;

use super::Reader;
use super::columns::{Candidate, having};
use super::extract::Selection;
use crate::capacity;
use crate::error::{Result, Under};
use crate::input::roles::vocabulary::{PROFIT, SAVED_OR_CAUSED};
use crate::input::roles::{Kind, Role, Series};
use crate::input::table::title::{COST, Words};
use crate::problem::Sense;
use crate::words::{fold, list, some_of};

/// More columns than this, not all with the names of benefits, are data rather than criteria.
const MOST_UNASKED: usize = 6;

impl Reader<'_> {
    pub(super) fn select_objectives(&mut self, selection: &mut Selection) -> Result<()> {
        let mut objectives = match (&self.spec.objectives, self.table.election) {
            (Some(named), _) => named.0.clone(),
            (None, Some(election)) => {
                let support = election.support.to_owned();
                self.note_guess(std::slice::from_ref(&support), &[]);
                IndexMap::from([(support, Sense::Max)])
            }
            (None, None) => self.guess_objectives(selection)?,
        };
        for name in self.spec.minimised() {
            let column = self.amount(name, selection).under("minimize")?;
            let is_same =
                |own: &&String| self.amount(own, selection).is_ok_and(|own| own == column);
            let name = objectives.keys().find(is_same).unwrap_or(name);
            objectives.insert(name.clone(), Sense::Min);
        }
        capacity::OBJECTIVES
            .check(objectives.len())
            .under("objectives")?;
        selection.rules.objectives.clear();
        for (mut name, sense) in objectives {
            let column = self.amount(&name, selection).under("objectives")?;
            if column == selection.cost && fold(&name) == "cost" && !self.has(&name) {
                name.clone_from(&selection.rules.cost);
            }
            let role = match sense {
                Sense::Max => Role::Benefit,
                Sense::Min => Role::Burden,
            };
            self.claim(&column, role);
            selection.amounts.insert(name.clone(), column);
            selection.rules.objectives.insert(name, sense);
        }
        Ok(())
    }

    pub(super) fn is_among<'n>(
        &self,
        own: &Candidate,
        names: impl IntoIterator<Item = &'n String>,
    ) -> bool {
        let is_own = |name: &String| self.column(name).is_ok_and(|found| found == own.column);
        names.into_iter().any(is_own)
    }

    pub(super) fn is_named_objective(&self, candidate: &Candidate) -> bool {
        let named = self.spec.objectives.iter().flat_map(|own| own.0.keys());
        self.is_among(candidate, named.chain(self.spec.minimised()))
    }

    fn guess_objectives(&mut self, selection: &Selection) -> Result<IndexMap<String, Sense>> {
        let candidates = self.objective_candidates(selection)?;
        let chosen = if self.may_ask {
            self.clear_benefits(&candidates, selection)?
        } else {
            self.likeliest_benefits(&candidates, selection)?
        };
        let is_chosen = |own: &Candidate| chosen.iter().any(|other| other.column == own.column);
        let is_number =
            |own: &Candidate| own.field().is_some_and(|own| self.table.is_numeric(own.lo));
        let mut left_out = candidates.clone();
        left_out.retain(|own| is_number(own) && !is_chosen(own));

        let maximised = chosen.iter().filter(|own| !self.is_named_objective(own));
        self.note_guess(
            &Vec::from_iter(maximised.map(|own| own.name.clone())),
            &left_out,
        );
        self.warn_of_lost_benefits(&candidates, &chosen, selection);
        let names = chosen.into_iter().map(|own| (own.name, Sense::Max));
        Ok(names.collect())
    }

    /// The free columns, each judged in the light of the others and of what the user has said.
    fn objective_candidates(&mut self, selection: &Selection) -> Result<Vec<Candidate>> {
        let mut candidates = self.candidates();
        candidates.retain(|own| !selection.amounts.values().any(|used| *used == own.column));
        let flows: Vec<_> = series_among(&candidates)
            .into_iter()
            .flat_map(|series| series.fields)
            .collect();
        for (field, kind) in self.table.header.fields.iter().zip(&mut self.kinds) {
            if flows.contains(field) {
                *kind = Kind::Flow;
            }
        }
        let added_to = self.spec.interactions.iter().flat_map(|own| own.add.keys());
        for candidate in &mut candidates {
            if candidate.field().is_some_and(|own| flows.contains(own)) {
                candidate.kind = Kind::Flow;
            }
            // A weight makes a column an objective, but does not say which way a burden counts.
            let is_weighted = self.is_among(candidate, self.spec.weighted());
            let has_sense = candidate.kind.role() != Role::Burden || !self.may_ask;
            if (is_weighted && has_sense)
                || self.is_named_objective(candidate)
                || self.is_among(candidate, added_to.clone())
            {
                candidate.kind = Kind::Benefit;
            }
            if let Some(field) = candidate.field().filter(|_| is_amount(candidate)) {
                self.table.header.check_whole(field)?;
            }
        }
        Ok(candidates)
    }

    /// The benefits, where no other reading is likely. Else it asks.
    fn clear_benefits(&self, all: &[Candidate], selection: &Selection) -> Result<Vec<Candidate>> {
        let amounts = having(all, is_amount);
        let benefits = having(all, |own| own.kind == Kind::Benefit);
        let is_weighted = |own: &Candidate| self.is_among(own, self.spec.weighted());
        let weighted = having(&amounts, is_weighted);
        if !weighted.is_empty() && weighted.iter().all(|own| own.kind == Kind::Benefit) {
            return Ok(benefits);
        }
        let is_clear = match &amounts[..] {
            [] if !self.spec.minimize.is_empty() => true,
            [] => return self.limited_benefits(all, selection),
            _ if amounts.iter().any(|own| own.kind.is_doubtful()) => false,
            _ => amounts.len() == benefits.len() || trusts_unknown_names(all),
        };
        if is_clear {
            Ok(amounts)
        } else {
            Err(self.which_objectives(&amounts, selection))
        }
    }

    /// Where nobody can be asked: all that may be a benefit, with a caution for each doubt.
    fn likeliest_benefits(
        &mut self,
        all: &[Candidate],
        selection: &Selection,
    ) -> Result<Vec<Candidate>> {
        let is_unlikely = |own: &Candidate| {
            matches!(
                own.kind,
                Kind::Cost | Kind::Burden | Kind::Rank | Kind::Untitled
            )
        };
        let mut chosen = having(all, |own| is_amount(own) && !is_unlikely(own));
        if chosen.is_empty() {
            let is_number =
                |own: &Candidate| own.field().is_some_and(|own| self.table.is_numeric(own.lo));
            chosen = having(all, |own| is_number(own) && own.kind != Kind::Untitled);
        }
        if chosen.is_empty() && self.spec.minimize.is_empty() {
            return self.limited_benefits(all, selection);
        }
        for own in all {
            let is_chosen = chosen.iter().any(|other| other.column == own.column);
            let is_sure = matches!(own.kind, Kind::Benefit | Kind::Unknown | Kind::Measure);
            let fate = match is_chosen {
                true if !is_sure => "is maximised, although it is",
                false if is_unlikely(own) => "is no objective, since it is",
                _ => continue,
            };
            let reason = own.kind.reason();
            self.caution(format!(
                "`{}` {fate} {reason}; `objectives` settles it.",
                own.title
            ));
        }
        Ok(chosen)
    }

    /// With no other benefit, those that a limit adds up are the objectives.
    fn limited_benefits(&self, all: &[Candidate], selection: &Selection) -> Result<Vec<Candidate>> {
        let mut benefits = Vec::new();
        for column in selection
            .amounts
            .values()
            .filter(|own| **own != selection.cost)
        {
            let title = self.title_of(column);
            if Kind::of_title(&title) == Kind::Benefit {
                benefits.push(Candidate {
                    column: column.clone(),
                    name: self.name_of(column),
                    title,
                    kind: Kind::Benefit,
                });
            }
        }
        if benefits.is_empty() {
            return Err(self.which_objectives(&having(all, is_amount), selection));
        }
        Ok(benefits)
    }

    fn note_guess(&mut self, maximised: &[String], left_out: &[Candidate]) {
        if !maximised.is_empty() {
            let names = list(maximised.iter().map(|name| format!("`{name}`")));
            let verb = if maximised.len() == 1 { "is" } else { "are" };
            let sentence = format!("No objectives were named, so {names} {verb} maximised.");
            self.notes.assume(sentence);
        }
        for name in maximised {
            if Kind::of_title(name) == Kind::Unknown && Words::of(name).has(SAVED_OR_CAUSED) {
                self.notes.assume(format!(
                    "`{name}` is taken as saved or provided; if projects cause it, minimise it."
                ));
            }
        }
        if !left_out.is_empty() {
            let with_reason = |own: &Candidate| format!("`{}` ({})", own.title, own.kind.reason());
            let names = some_of(left_out.iter().map(with_reason), 6);
            self.notes.assume(format!("Left out: {names}."));
        }
    }

    /// Warns of columns that the user may expect among the objectives.
    fn warn_of_lost_benefits(&mut self, all: &[Candidate], chosen: &[Candidate], own: &Selection) {
        let mut lost = Vec::new();
        for candidate in all
            .iter()
            .filter(|own| matches!(own.kind, Kind::Text | Kind::EMPTY))
        {
            if Kind::of_title(&candidate.title) == Kind::Benefit {
                lost.push((&candidate.name, "its cells are not mostly numbers"));
            }
        }
        for (name, column) in own
            .amounts
            .iter()
            .filter(|(_, column)| **column != own.cost)
        {
            let is_benefit = matches!(Kind::of_title(name), Kind::Benefit | Kind::Unknown);
            if is_benefit && !chosen.iter().any(|other| other.column == *column) {
                lost.push((name, "a limit adds it up"));
            }
        }
        for (name, reason) in lost {
            self.notes.warn(format!(
                "`{name}` is no objective, since {reason}; name the objectives if it should be one"
            ));
        }
    }
}

/// Whether it holds amounts that could be an objective.
fn is_amount(candidate: &Candidate) -> bool {
    !matches!(candidate.kind, Kind::Mark | Kind::Text | Kind::Other(_))
}

/// Series of what may be benefits. Staff or costs by year stay burdens.
fn series_among(candidates: &[Candidate]) -> Vec<Series> {
    let is_member = |own: &&Candidate| {
        let is_flat = own.kind == Kind::CONSTANT || own.kind == Kind::Mark;
        (is_amount(own) || is_flat) && own.kind.role() != Role::Burden
    };
    let mut series = Series::among(
        candidates
            .iter()
            .filter(is_member)
            .filter_map(Candidate::field),
    );
    series.retain(|own| !own.words.has(COST));
    series
}

/// Names that say nothing are benefits in a short table of criteria, but not in an export that
/// also has codes and places, nor beside a profit.
fn trusts_unknown_names(all: &[Candidate]) -> bool {
    let amounts = having(all, is_amount);
    let is_description = |own: &Candidate| {
        matches!(own.kind, Kind::Other(_)) && ![Kind::EMPTY, Kind::ROW_NUMBER].contains(&own.kind)
    };
    let stem = |own: &Candidate| own.name.trim_end_matches(char::is_numeric).to_owned();
    let are_numbered =
        amounts.len() > 1 && amounts.iter().all(|own| stem(own) == stem(&amounts[0]));
    let has_profit = amounts.iter().any(|own| Words::of(&own.title).has(PROFIT));
    are_numbered
        || (amounts.len() <= MOST_UNASKED && !has_profit && !all.iter().any(is_description))
}
