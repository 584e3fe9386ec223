//! The cost's S-curve against the budget, and the price of safety.

use super::canvas::{BLUE, GREY, Marker, ORANGE, WHITE};
use super::frame::{Frame, HEIGHT};
use super::{Chart, Facts, in_cost_unit};
use crate::report::figures::Axis;

const PERCENT: f64 = 100.0;

pub fn cost_curve(facts: &Facts) -> Option<Chart> {
    let curve = &facts.decision.risk.as_ref()?.cost_curve;
    let [least, most] = [curve.first()?[0], curve.last()?[0]];
    let budget = facts.decision.budget.0;
    // A budget far from the cost would flatten the curve.
    let is_near = |end: &f64| (2.0 * least - most..=2.0 * most - least).contains(end);
    let ends = Vec::from_iter(
        [budget.lo(), budget.hi()]
            .map(|end| end.to_f64())
            .into_iter()
            .filter(is_near),
    );
    let frame = Frame {
        x: Axis::linear(
            in_cost_unit(facts, "cost"),
            ends.iter().copied().chain([least, most]),
        ),
        y: Axis::linear("chance of staying within it (%)", [0.0, PERCENT]),
    };
    let mut canvas = frame.draw();
    for end in ends {
        canvas.dashes(frame.spot([end, 0.0]), frame.spot([end, PERCENT]), ORANGE);
    }
    let spot = |[cost, chance]: [f64; 2]| frame.spot([cost, PERCENT * chance]);
    for pair in curve.windows(2) {
        canvas.line(spot(pair[0]), spot(pair[1]), BLUE, 2.5);
    }
    Some(Chart {
        panel: canvas.into_panel("cost-curve", "The chance of each cost", HEIGHT),
        cut: None,
    })
}

pub fn price_of_safety(facts: &Facts) -> Option<Chart> {
    let decision = facts.decision;
    let factor = facts.measure.factor;
    let mut points = Vec::new();
    for point in &decision.safety {
        points.extend(
            point
                .value
                .map(|value| ([PERCENT * point.chance, factor * value], point.proven)),
        );
    }
    points.get(1)?;
    let wanted = [PERCENT * decision.wanted_chance, factor * decision.value?];
    let recommended = decision.chance_is_rule.then_some(wanted);
    let places = || points.iter().map(|&(place, _)| place).chain(recommended);
    let frame = Frame {
        x: Axis::linear("wanted chance (%)", places().map(|place| place[0])),
        y: Axis::linear(&facts.measure.title, places().map(|place| place[1])),
    };
    let mut canvas = frame.draw();
    for pair in points.windows(2) {
        canvas.line(frame.spot(pair[0].0), frame.spot(pair[1].0), GREY, 1.5);
    }
    for &(place, is_proven) in &points {
        canvas.dot(frame.spot(place), 4.0, GREY);
        if !is_proven {
            canvas.dot(frame.spot(place), 2.5, WHITE);
        }
    }
    if let Some(recommended) = recommended {
        canvas.marker(frame.spot(recommended), Marker::RECOMMENDED);
    }
    Some(Chart {
        panel: canvas.into_panel("price-of-safety", "What each chance leaves", HEIGHT),
        cut: None,
    })
}
