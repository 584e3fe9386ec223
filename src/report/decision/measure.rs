//! Value in the units that a reader knows, and each project's value for money.

use serde::Serialize;

use crate::decision::Decision;
use crate::decision::answer::Project;
use crate::problem::{Scale, Sense};
use crate::report::format::with_unit;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// There is one objective, and value is shown in its own units.
    Objective,
    /// Percent of all the benefit on offer.
    Share,
    /// The weighted sum as it is.
    Plain,
}

/// How values are shown.
#[derive(Serialize)]
pub struct Measure {
    pub kind: Kind,
    /// A value times this is what the reader sees. It is negative for a minimised objective.
    pub factor: f64,
    /// "value", or the only objective.
    pub name: String,
    /// The name with its unit.
    pub title: String,
}

impl Measure {
    pub fn of(decision: &Decision) -> Self {
        let basis = &decision.basis;
        if let [only] = &basis.problem.objectives[..] {
            let rate = basis.valuation.rates(&basis.question.weights)[0];
            // An objective that is 0 throughout has no rate, and every value is 0.
            let total = if rate == 0.0 { 1.0 } else { 1.0 / rate };
            return Self {
                kind: Kind::Objective,
                factor: if only.sense == Sense::Min {
                    -total
                } else {
                    total
                },
                name: only.name.clone(),
                title: with_unit(&basis.problem, &only.name),
            };
        }
        let (kind, factor, title) = match decision.scale {
            Scale::Share => (Kind::Share, 100.0, "value (% of all benefit on offer)"),
            Scale::None => (Kind::Plain, 1.0, "value"),
        };
        Self {
            kind,
            factor,
            name: "value".to_owned(),
            title: title.to_owned(),
        }
    }
}

/// The projects' own values over their own costs. Interactions belong to no single project.
#[derive(Serialize)]
pub struct ValueForMoney {
    /// The round amount of cost that the ratios refer to.
    pub per: f64,
    /// One for each project; none for one that costs nothing or saves money.
    pub ratios: Vec<Option<Ratio>>,
    /// The positions of the projects that have a ratio, the highest first.
    pub order: Vec<usize>,
}

/// In the units of the [`Measure`].
#[derive(Clone, Copy, Serialize)]
pub struct Ratio {
    /// Of the two midpoints.
    pub middle: f64,
    /// It has no bounds where the cost may be 0.
    pub range: Option<[f64; 2]>,
    /// From 1 for the highest. Equal ratios share a place.
    pub place: usize,
    /// How many funded projects have a higher one.
    funded_ahead: usize,
}

impl ValueForMoney {
    /// `None` where the ratios tell nothing: no project that costs something adds value.
    pub fn of(decision: &Decision, measure: &Measure) -> Option<Self> {
        let projects = &decision.projects;
        let per = round_cost(projects)?;
        let ratio = |project| Ratio::of(project, measure.factor * per);
        let mut ratios: Vec<Option<Ratio>> = projects.iter().map(ratio).collect();

        let mut ranked: Vec<(usize, &mut Ratio)> = ratios
            .iter_mut()
            .enumerate()
            .filter_map(|(position, ratio)| Some((position, ratio.as_mut()?)))
            .collect();
        ranked.sort_by(|(_, a), (_, b)| b.middle.total_cmp(&a.middle));
        if measure.factor < 0.0 || ranked.first()?.1.middle <= 0.0 {
            return None;
        }
        let mut order = Vec::new();
        let mut funded = 0;
        let mut above: Option<Ratio> = None;
        for (position, ratio) in ranked {
            order.push(position);
            let equal = above.filter(|above| is_same(above.middle, ratio.middle));
            ratio.place = equal.map_or(order.len(), |equal| equal.place);
            ratio.funded_ahead = equal.map_or(funded, |equal| equal.funded_ahead);
            funded += usize::from(projects[position].funded);
            above = Some(*ratio);
        }
        Some(Self { per, ratios, order })
    }
}

impl Ratio {
    fn of(project: &Project, factor: f64) -> Option<Self> {
        let cost = project.totals.cost.0;
        if cost.midpoint() <= 0.0 {
            return None;
        }
        let [cheapest, dearest] = [cost.lo().to_f64(), cost.hi().to_f64()];
        let [worst, best] = project.value.map(|value| value * factor);
        // A loss is at its worst over the lowest cost, and a gain over the highest.
        let range = [
            f64::min(worst / dearest, worst / cheapest),
            f64::max(best / dearest, best / cheapest),
        ];
        Some(Self {
            middle: project.value_midpoint * factor / cost.midpoint(),
            range: (cheapest > 0.0).then_some(range),
            place: 0,
            funded_ahead: 0,
        })
    }
}

/// The power of ten at or below the median of the positive costs.
fn round_cost(projects: &[Project]) -> Option<f64> {
    let costs = projects
        .iter()
        .map(|project| project.totals.cost.0.midpoint());
    let mut costs: Vec<f64> = costs.filter(|&cost| cost > 0.0).collect();
    costs.sort_by(f64::total_cmp);
    let median = costs.get(costs.len() / 2)?;
    Some(libm::exp10(libm::log10(*median).floor()))
}

/// Whether two values differ by no more than the rounding of their sums.
pub fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-13 * a.abs().max(b.abs())
}
