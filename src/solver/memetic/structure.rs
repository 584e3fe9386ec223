//! How the search treats each rule.
//!
//! A *shared* row, such as the budget or a district's share, spans many projects. It has a price,
//! and a move may break it if another move makes up for that. A *local* row, such as a prerequisite
//! or a set of alternatives, has no price: each move mends the local rows that it breaks.

use crate::model::{Model, Row};

/// Every move records its change to each shared row, so there must be few.
const MOST_SHARED: usize = 64;

/// A shared row spans at least one project in so many.
const SHARED_SPAN: usize = 32;

/// The projects of a longer rule or interaction are too loosely tied to follow one another.
const MOST_PARTNERS_IN_A_RULE: usize = 16;

pub struct Structure {
    /// The shared rows, in order.
    pub shared: Vec<usize>,
    pub is_shared: Vec<bool>,
    /// For each shared row, whether some portfolio falls below it.
    pub has_lower_limit: Vec<bool>,
    /// For each project, the local rows that its flip can change.
    pub local_rows: Vec<Vec<usize>>,
    /// For each project, those that share a short local row or a small interaction with it.
    pub partners: Vec<Vec<usize>>,
    /// Whether there is any local row or interaction.
    pub has_local_rules: bool,
    /// For each objective, 1 over the sum of its terms' magnitudes.
    pub scales: Vec<f64>,
    /// The projects that are worth flipping: the free ones, less those that change nothing.
    pub movable: Vec<usize>,
    /// The projects, interactions and non-zeros together: the cost of a pass over the model.
    pub size: usize,
}

impl Structure {
    pub fn new(model: &Model) -> Self {
        let shared = shared_rows(model);
        let mut is_shared = vec![false; model.rows.len()];
        for &row in &shared {
            is_shared[row] = true;
        }
        let mut local_rows = vec![Vec::new(); model.variables];
        let mut partners = vec![Vec::new(); model.variables];
        for row in (0..model.rows.len()).filter(|&row| !is_shared[row]) {
            let projects = projects_in(model, &model.rows[row]);
            for &project in &projects {
                local_rows[project].push(row);
            }
            introduce(&projects, &mut partners);
        }
        for trigger in &model.triggers {
            introduce(&trigger.members, &mut partners);
        }
        for own in &mut partners {
            own.sort_unstable();
            own.dedup();
        }
        let non_zeros: usize = model.rows.iter().map(|row| row.terms.len()).sum();
        let memberships: usize = model
            .triggers
            .iter()
            .map(|trigger| trigger.members.len())
            .sum();
        let movable = model
            .free
            .funded()
            .filter(|&project| matters(model, project));
        let has_lower_limit = shared.iter().map(|&row| can_fall_short(&model.rows[row]));
        Self {
            has_lower_limit: has_lower_limit.collect(),
            has_local_rules: shared.len() < model.rows.len() || !model.triggers.is_empty(),
            scales: objective_scales(model),
            shared,
            is_shared,
            local_rows,
            partners,
            movable: movable.collect(),
            size: model.terms() + non_zeros + memberships,
        }
    }

    /// How far apart two points of the objectives are, on their scales.
    #[inline]
    pub fn distance(&self, a: &[i64], b: &[i64]) -> f64 {
        let steps = a.iter().zip(b).map(|(a, b)| (a - b).abs() as f64);
        steps
            .zip(&self.scales)
            .map(|(step, scale)| step * scale)
            .sum()
    }
}

fn objective_scales(model: &Model) -> Vec<f64> {
    let mut totals = vec![0; model.objectives];
    for term in 0..model.terms() {
        for (total, gain) in totals.iter_mut().zip(model.gains(term)) {
            *total += gain.abs();
        }
    }
    totals
        .iter()
        .map(|&total| 1.0 / total.max(1) as f64)
        .collect()
}

/// The longest of the rows that span many projects and are no logical rule.
pub fn shared_rows(model: &Model) -> Vec<usize> {
    let length = |row: usize| model.rows[row].terms.len();
    let mut shared: Vec<usize> = (0..model.rows.len())
        .filter(|&row| {
            SHARED_SPAN * length(row) >= model.variables && !is_logical(&model.rows[row])
        })
        .collect();
    shared.sort_by_key(|&row| std::cmp::Reverse(length(row)));
    shared.truncate(MOST_SHARED);
    shared.sort_unstable();
    shared
}

/// Whether a row ties two projects, forbids an interaction, or allows at most one of a set.
fn is_logical(row: &Row) -> bool {
    let is_count = row.terms.iter().all(|&(_, coefficient)| coefficient == 1);
    row.terms.len() <= 2 || (is_count && row.most <= 1)
}

fn can_fall_short(row: &Row) -> bool {
    let lowest: i64 = row
        .terms
        .iter()
        .map(|&(_, coefficient)| coefficient.min(0))
        .sum();
    lowest < row.least
}

/// The projects whose flip can change a row, by themselves or through an interaction.
fn projects_in(model: &Model, row: &Row) -> Vec<usize> {
    let mut projects = Vec::new();
    for &(term, _) in &row.terms {
        match term.checked_sub(model.variables) {
            None => projects.push(term),
            Some(interaction) => projects.extend(&model.triggers[interaction].members),
        }
    }
    projects
}

/// Makes the projects of one rule partners of each other.
fn introduce(projects: &[usize], partners: &mut [Vec<usize>]) {
    if projects.len() <= MOST_PARTNERS_IN_A_RULE {
        for &project in projects {
            partners[project].extend(projects.iter().filter(|&&other| other != project));
        }
    }
}

fn matters(model: &Model, project: usize) -> bool {
    model.gains(project).iter().any(|&gain| gain != 0)
        || !model.entries(project).is_empty()
        || !model.interactions_of(project).is_empty()
}
