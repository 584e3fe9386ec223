//! The net present value of flows that may be intervals, at a rate that may be one too.

use super::operation::{add, combine, held};
use crate::error::{Error, Result};
use crate::grey::{Amount, Estimate, Grey};

/// The first flow is not discounted. One rate serves every year.
pub fn net_present_value(rate: Estimate, flows: &[Estimate]) -> Result<Estimate> {
    let rates = rate.bounds;
    if rates.magnitude() >= Amount::ONE {
        return Err(Error::input(format!("{rates} is no discount rate"))
            .help("npv takes the rate first, with its sign, such as 8%"));
    }
    let central = at_rate(rate.centre(), flows)?;
    if rates.is_plain() {
        return Ok(central);
    }
    let losses = Vec::from_iter(flows.iter().map(|flow| -flow.bounds.lo().to_f64()));
    let gains = Vec::from_iter(flows.iter().map(|flow| flow.bounds.hi().to_f64()));
    let lo = at_rate(best_rate(rates, &losses), flows)?.bounds.lo();
    let hi = at_rate(best_rate(rates, &gains), flows)?.bounds.hi();
    let bounds = Grey::between(lo, hi);
    let has_likely = rate.shape.centre().or(central.shape.centre()).is_some();
    let likely = has_likely.then(|| central.centre().clamp(bounds.lo(), bounds.hi()));
    Estimate::new(bounds.lo(), likely, bounds.hi()).map(Estimate::simplified)
}

fn discounted(flow: f64, rate: f64, year: u32) -> f64 {
    flow / libm::pow(1.0 + rate, f64::from(year))
}

fn at_rate(rate: Amount, flows: &[Estimate]) -> Result<Estimate> {
    let mut total = Estimate::default();
    for (&flow, year) in flows.iter().zip(0..) {
        let discount =
            |flow: Amount, rate: Amount| held(discounted(flow.to_f64(), rate.to_f64(), year));
        total = combine(
            total,
            combine(flow, Grey::plain(rate).into(), discount)?,
            add,
        )?;
    }
    Ok(total)
}

/// The rate at which `flows` are worth the most. Where they change sign, it may lie between the
/// bounds, so ever finer grids close in on it.
fn best_rate(rates: Grey, flows: &[f64]) -> Amount {
    const GRID: i128 = 32;
    const REFINEMENTS: usize = 6;
    if flows[1..].iter().all(|&flow| flow >= 0.0) {
        return rates.lo();
    }
    if flows[1..].iter().all(|&flow| flow <= 0.0) {
        return rates.hi();
    }
    let worth = |rate: Amount| -> f64 {
        let years = flows.iter().zip(0..);
        years
            .map(|(&flow, year)| discounted(flow, rate.to_f64(), year))
            .sum()
    };
    let mut best = rates.lo();
    let mut window = rates;
    for _ in 0..REFINEMENTS {
        let part = |steps: i128| Amount::from_units(window.width().units() * steps / GRID);
        let grid = (0..=GRID).map(|steps| window.lo() + part(steps));
        let valued = grid.map(|rate| (worth(rate), rate));
        best = valued
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(best, |own| own.1);
        window = Grey::between(
            (best - part(1)).max(rates.lo()),
            (best + part(1)).min(rates.hi()),
        );
    }
    best
}
