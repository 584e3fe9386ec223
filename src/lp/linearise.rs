//! Writes the model as linear rows over its projects and *thresholds*.
//!
//! A threshold is a variable that is 1 when at least k of a set are funded. An interaction
//! (Eqs. 12 and 15) that applies from a to b funded projects is threshold a less threshold b + 1.

use indexmap::IndexMap;

use super::{Entry, Row};
use crate::model::Model;
use crate::work::Device;

pub struct Linear {
    pub variables: usize,
    /// The objectives, then the constraints.
    pub rows: Vec<Row>,
}

#[derive(PartialEq, Eq, Hash)]
struct Threshold<'a> {
    members: &'a [usize],
    count: usize,
}

/// The variables that switch an interaction on and off. Without the first, it is on at first.
pub struct Switches {
    pub on: Option<usize>,
    pub off: Option<usize>,
}

/// For each interaction, as [ids](super::Program::ids).
pub fn switches(model: &Model) -> Vec<Switches> {
    thresholds(model).1
}

/// Each threshold with its variable. Interactions over the same members share them.
fn thresholds(model: &Model) -> (IndexMap<Threshold<'_>, usize>, Vec<Switches>) {
    let mut thresholds: IndexMap<Threshold, usize> = IndexMap::new();
    let mut switches = Vec::new();
    for trigger in &model.triggers {
        let members = &trigger.members[..];
        let mut variable_for = |count: usize| {
            let next = model.variables + thresholds.len();
            let threshold = Threshold { members, count };
            let can_change = (1..=members.len()).contains(&count);
            can_change.then(|| *thresholds.entry(threshold).or_insert(next))
        };
        switches.push(Switches {
            on: variable_for(*trigger.funded.start()),
            off: variable_for(trigger.funded.end() + 1),
        });
    }
    (thresholds, switches)
}

/// In a trusted program a threshold that only helps may stay 0 although it is reached, and one
/// that only harms may be 1 although it is not. No best choice does that, and it saves rows.
pub fn linearise(model: &Model, is_trusted: bool) -> Linear {
    let (thresholds, switches) = thresholds(model);
    let variables = model.variables + thresholds.len();

    let mut rows = Vec::new();
    for objective in 0..model.objectives {
        let gains = (0..model.terms()).map(|term| (term, model.gains(term)[objective]));
        rows.push(over_variables(model, &switches, 0, gains));
    }
    for row in &model.rows {
        let terms = row.terms.iter().copied();
        let negated = terms.clone().map(|(term, value)| (term, -value));
        let at_most = over_variables(model, &switches, row.most, negated);
        let at_least = over_variables(model, &switches, -row.least, terms);
        rows.extend([at_most, at_least].into_iter().filter(can_be_broken));
    }

    if Device::Charging.is_on() {
        charge_mandatory_projects(model, &mut rows[model.objectives..]);
    }

    let mut helps = vec![!is_trusted; variables];
    let mut harms = vec![!is_trusted; variables];
    for entry in rows.iter().flat_map(|row| &row.entries) {
        helps[entry.index] |= entry.value > 0;
        harms[entry.index] |= entry.value < 0;
    }
    for (threshold, &variable) in &thresholds {
        if helps[variable] {
            rows.extend(threshold.only_if_reached(variable));
        }
        if harms[variable] {
            rows.extend(threshold.whenever_reached(variable));
        }
    }
    Linear { variables, rows }
}

/// A mandatory project uses at least as much of a limit as its thriftiest way does. Once that is
/// taken from the limit and from each way, rounding and propagation leave enough for it.
fn charge_mandatory_projects(model: &Model, constraints: &mut [Row]) {
    let mandatory = model.ways.iter().filter(|ways| model.is_mandatory(ways));
    let mut ways_of: Vec<Option<&[usize]>> = vec![None; model.variables];
    for ways in mandatory {
        ways.iter().for_each(|&way| ways_of[way] = Some(ways));
    }
    for row in constraints {
        let length = row.entries.len();
        let project = |entry: &Entry<i64>| ways_of.get(entry.index).copied().flatten();
        let first_way = |entry: &Entry<i64>| project(entry).map(|ways| ways[0]);
        for own in row
            .entries
            .chunk_by_mut(|a, b| first_way(a) == first_way(b))
        {
            let is_whole = project(&own[0]).is_some_and(|ways| ways.len() == own.len());
            let least_use = own.iter().map(|entry| -entry.value).min().unwrap_or(0);
            // A row about this project alone may be the one that allows only one way.
            if is_whole && own.len() < length && least_use > 0 {
                row.constant -= least_use;
                own.iter_mut().for_each(|entry| entry.value += least_use);
            }
        }
    }
}

fn can_be_broken(row: &Row) -> bool {
    let losses = row.entries.iter().map(|entry| entry.value.min(0));
    row.constant + losses.sum::<i64>() < 0
}

/// `constant + Σ value · term`, with each interaction replaced by its switches.
fn over_variables(
    model: &Model,
    switches: &[Switches],
    mut constant: i64,
    terms: impl Iterator<Item = (usize, i64)>,
) -> Row {
    let mut entries = Vec::new();
    let mut of_thresholds: IndexMap<usize, i64> = IndexMap::new();
    for (index, value) in terms {
        let Some(interaction) = index.checked_sub(model.variables) else {
            entries.push(Entry { index, value });
            continue;
        };
        match switches[interaction].on {
            Some(on) => *of_thresholds.entry(on).or_default() += value,
            None => constant += value,
        }
        if let Some(off) = switches[interaction].off {
            *of_thresholds.entry(off).or_default() -= value;
        }
    }
    let entry = |(index, value)| Entry { index, value };
    entries.extend(of_thresholds.into_iter().map(entry));
    Row { constant, entries }
}

impl Threshold<'_> {
    /// For "all of them", a row for each member gives a tighter relaxation than their sum does.
    fn only_if_reached(&self, variable: usize) -> Vec<Row> {
        if self.count == self.members.len() {
            let needs = |member: &[usize]| row(0, member, 1, variable, -1);
            return self.members.chunks(1).map(needs).collect();
        }
        vec![row(0, self.members, 1, variable, -(self.count as i64))]
    }

    /// Likewise for "any of them".
    fn whenever_reached(&self, variable: usize) -> Vec<Row> {
        if self.count == 1 {
            let follows = |member: &[usize]| row(0, member, -1, variable, 1);
            return self.members.chunks(1).map(follows).collect();
        }
        let below = self.count as i64 - 1;
        let beyond = self.members.len() as i64 - below;
        vec![row(below, self.members, -1, variable, beyond)]
    }
}

/// `constant + each · Σ members + own · variable`.
fn row(constant: i64, members: &[usize], each: i64, variable: usize, own: i64) -> Row {
    let entry = |index, value| Entry { index, value };
    let mut entries: Vec<_> = members.iter().map(|&member| entry(member, each)).collect();
    entries.push(entry(variable, own));
    Row { constant, entries }
}
