//! Where the recommendation stands among the portfolios that no other beats.

use super::canvas::{
    BLUE, Canvas, Font, GREY, INK, Key, MUTED, Marker, ORANGE, PALE_BLUE, PALE_GREY, WHOLE_LINE, at,
};
use super::frame::{Frame, HEIGHT};
use super::{Chart, Facts};
use crate::decision::Front;
use crate::pareto::extent;
use crate::report::figures::{Axis, Cut, Objective, thinned};
use crate::report::format::brief;

const MOST_DOTS: usize = 300;
const MOST_TICKS: usize = 80;
/// In pixels.
const LEGEND_HEIGHT: f64 = 24.0;
const ROW_HEIGHT: f64 = 60.0;

const NAME: &str = "trade-off";
const DESCRIPTION: &str = "The trade-off between the objectives";

/// Midpoints, each in its objective's own direction.
struct Midpoints {
    /// The recommendation comes first.
    front: Vec<Vec<f64>>,
    proposal: Option<Vec<f64>>,
}

pub fn draw(facts: &Facts) -> Option<Chart> {
    let basis = &facts.decision.basis;
    let front = basis.chosen().filter(|front| front.members.len() > 1)?;
    let objectives = Objective::all_of(&basis.problem);
    let midpoints = Midpoints::new(facts, front);
    match &objectives[..] {
        [_] => None,
        [across, up] => Some(scatter([across, up], &midpoints)),
        _ => Some(strips(&objectives, &midpoints)),
    }
}

impl Midpoints {
    fn new(facts: &Facts, front: &Front) -> Self {
        let problem = &facts.decision.basis.problem;
        let mut rows = Vec::new();
        for portfolio in front.evaluations() {
            rows.push(problem.objective_means(portfolio));
        }
        let proposal = facts.decision.basis.question.proposal.clone();
        let proposal = proposal.map(|own| problem.objective_means(&problem.evaluate(own)));
        Self {
            front: rows,
            proposal,
        }
    }

    fn of_objective(&self, objective: usize) -> impl Iterator<Item = f64> {
        let all = self.front.iter().chain(&self.proposal);
        all.map(move |row| row[objective])
    }
}

fn scatter(objectives: [&Objective; 2], midpoints: &Midpoints) -> Chart {
    let axis = |at: usize| Axis::linear(objectives[at].axis_title(), midpoints.of_objective(at));
    let frame = Frame {
        x: axis(0),
        y: axis(1),
    };
    let spot = |row: &[f64]| frame.spot([row[0], row[1]]);
    let mut along: Vec<&Vec<f64>> = midpoints.front.iter().collect();
    along.sort_by(|a, b| a[0].total_cmp(&b[0]));

    let mut canvas = frame.draw();
    let radius = if along.len() > MOST_TICKS { 2.0 } else { 3.5 };
    for row in thinned(&along, MOST_DOTS) {
        canvas.dot(spot(row), radius, GREY);
    }
    if let Some(proposal) = &midpoints.proposal {
        canvas.marker(spot(proposal), Marker::PROPOSAL);
    }
    canvas.marker(
        spot(&midpoints.front[0]),
        Marker::RECOMMENDED.leaning_right(),
    );
    Chart {
        panel: canvas.into_panel(NAME, DESCRIPTION, HEIGHT),
        cut: Cut::to(MOST_DOTS, along.len()),
    }
}

/// One line for each objective, from its worst on the left to its best on the right.
fn strips(objectives: &[Objective], midpoints: &Midpoints) -> Chart {
    let key = |symbol, colour, label| Key {
        symbol,
        colour,
        label,
    };
    let mut legend = vec![key('●', BLUE, "recommended"), key('|', GREY, "others")];
    if midpoints.proposal.is_some() {
        legend.push(key('●', ORANGE, "your proposal"));
    }
    let mut canvas = Canvas::default();
    canvas.legend(13.0, &legend);
    let mut top = LEGEND_HEIGHT;
    for (position, objective) in objectives.iter().enumerate() {
        draw_strip(&mut canvas, objective, position, midpoints, top);
        top += ROW_HEIGHT;
    }
    Chart {
        panel: canvas.into_panel(NAME, DESCRIPTION, top),
        cut: Cut::to(MOST_TICKS, midpoints.front.len()),
    }
}

fn draw_strip(
    canvas: &mut Canvas,
    objective: &Objective,
    position: usize,
    midpoints: &Midpoints,
    top: f64,
) {
    /// In percent: room for a dot at either end.
    const MARGIN: f64 = 2.5;
    let gain = |amount: f64| objective.sense.gain(amount);
    let (worst, best) = extent(midpoints.of_objective(position).map(gain));
    let across = |amount: f64| {
        let has_spread = best > worst;
        let share = if has_spread {
            (gain(amount) - worst) / (best - worst)
        } else {
            1.0
        };
        MARGIN + share * (100.0 - 2.0 * MARGIN)
    };

    let title = objective.axis_title();
    canvas.label(at(0.0, top + 14.0), Font::new(INK), &title, WHOLE_LINE);
    let y = top + 28.0;
    canvas.line(at(MARGIN, y), at(100.0 - MARGIN, y), PALE_GREY, 2.0);
    let mut amounts: Vec<f64> = midpoints.front.iter().map(|row| row[position]).collect();
    amounts.sort_by(f64::total_cmp);
    for &amount in thinned(&amounts, MOST_TICKS) {
        let x = across(amount);
        canvas.line(at(x, y - 5.0), at(x, y + 5.0), GREY, 1.0);
    }
    if let Some(proposal) = &midpoints.proposal {
        canvas.dot(at(across(proposal[position]), y), 6.0, ORANGE);
    }
    let recommended = at(across(midpoints.front[0][position]), y);
    canvas.dot(recommended, 7.5, PALE_BLUE);
    canvas.dot(recommended, 6.0, BLUE);

    let font = Font::new(MUTED);
    canvas.text(at(0.0, y + 21.0), font, &brief(gain(worst)));
    canvas.text(at(100.0, y + 21.0), font.flush_right(), &brief(gain(best)));
}
