//! The distribution of a formula's result, and whether it is exact.
//!
//! Bounds go through interval arithmetic. Percentiles cannot: two amounts seldom both reach their
//! P90. There each input swings alone, and the swings add up as independent deviations do.

use super::operation::Operation;
use super::{Step, run};
use crate::error::Result;
use crate::grey::{Amount, Estimate, Grey, Shape, Z_OF_P90, beside};

#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub estimate: Estimate,
    /// `None` where the shape is exact, or the result is a mere interval.
    pub approximation: Option<Approximation>,
}

/// What stands in for a distribution that no shape gives exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Approximation {
    Triangle,
    Percentiles,
}

impl Approximation {
    pub fn sentence(self, column: &str) -> String {
        match self {
            Self::Triangle => format!(
                "`{column}` is taken as triangular between the extremes of its formula, with its \
                 peak where each part has its likely value."
            ),
            Self::Percentiles => format!(
                "The percentiles of `{column}` are approximate: the parts of its formula are taken \
                 to vary independently, and their effects to add up."
            ),
        }
    }
}

/// How a value depends on the inputs that vary.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dependence {
    None,
    Linear,
    Curved,
}

pub(super) fn calculate(
    steps: &[Step],
    inputs: &[Estimate],
    overlapping: &[bool],
) -> Result<Outcome> {
    // This also refuses what has no value, such as a divisor that reaches 0.
    let interval = on_intervals(steps, inputs)?;
    let varying = |step: &Step| match *step {
        Step::Input(index) if !inputs[index].bounds.is_plain() => Some(index),
        _ => None,
    };
    let mut used = Vec::from_iter(steps.iter().filter_map(varying));
    let is_linear = dependence(steps, inputs)? <= Dependence::Linear;
    if !used
        .iter()
        .any(|&index| inputs[index].shape.is_percentiles())
    {
        let is_exact = interval.shape == Shape::Uniform || (is_linear && used.len() == 1);
        return Ok(Outcome {
            estimate: interval,
            approximation: (!is_exact).then_some(Approximation::Triangle),
        });
    }

    used.sort_unstable();
    used.dedup();
    let swings = swings(steps, inputs, &used)?;
    let is_normal = is_linear && used.iter().all(|&index| inputs[index].is_normal());
    let estimate = match swings[..] {
        // Rounding must not make a normal uneven.
        [only] if !is_normal || only.is_normal() => only,
        _ => together(&swings, is_normal)?,
    };
    let overlaps = |index: &&usize| overlapping.get(**index) == Some(&true);
    let are_independent = used.iter().filter(overlaps).count() < 2;
    let is_exact = (is_linear && used.len() == 1) || (is_normal && are_independent);
    Ok(Outcome {
        estimate: estimate.simplified(),
        approximation: (!is_exact).then_some(Approximation::Percentiles),
    })
}

fn on_intervals(steps: &[Step], inputs: &[Estimate]) -> Result<Estimate> {
    run(
        steps,
        |value| value,
        |index| inputs[index],
        Operation::apply,
    )
}

fn dependence(steps: &[Step], inputs: &[Estimate]) -> Result<Dependence> {
    let of_input = |index: usize| match inputs[index].bounds.is_plain() {
        true => Dependence::None,
        false => Dependence::Linear,
    };
    let of_result = |operation: Operation, operands: &[Dependence]| {
        let varies = |operand: usize| operands[operand] != Dependence::None;
        let curves = match operation {
            Operation::Add | Operation::Subtract | Operation::Negate => false,
            Operation::Multiply => varies(0) && varies(1),
            Operation::Divide => varies(1),
            Operation::NetPresentValue => varies(0),
        };
        let own = if curves {
            Dependence::Curved
        } else {
            Dependence::None
        };
        Ok(operands.iter().copied().fold(own, Dependence::max))
    };
    run(steps, |_| Dependence::None, of_input, of_result)
}

/// The result's percentiles as each of the `used` inputs varies, while the others stay at P50.
fn swings(steps: &[Step], inputs: &[Estimate], used: &[usize]) -> Result<Vec<Estimate>> {
    let plain = |value: Amount| Estimate::from(Grey::plain(value));
    let mut point = inputs.to_vec();
    let mut ranges = Vec::new();
    for &index in used {
        let input = as_percentiles(inputs[index])?;
        point[index] = plain(input.centre());
        ranges.push(input.bounds);
    }
    let centre = on_intervals(steps, &point)?.centre();
    let mut swings = Vec::new();
    for (&index, range) in used.iter().zip(ranges) {
        let at_rest = point[index];
        let [mut lo, mut hi] = [centre; 2];
        for end in [range.lo(), range.hi()] {
            point[index] = plain(end);
            let value = on_intervals(steps, &point)?.centre();
            [lo, hi] = [lo.min(value), hi.max(value)];
        }
        point[index] = at_rest;
        swings.push(Estimate::percentiles(lo, Some(centre), hi)?);
    }
    Ok(swings)
}

/// A uniform or a triangle becomes the normal with its mean and variance.
fn as_percentiles(input: Estimate) -> Result<Estimate> {
    let width = input.bounds.width().to_f64();
    let variance = match input.shape {
        Shape::Percentiles(_) => return Ok(input),
        Shape::Uniform => width * width / 12.0,
        Shape::Triangular(likely) => {
            let rise = (likely - input.bounds.lo()).to_f64();
            (width * width - rise * (width - rise)) / 18.0
        }
    };
    Estimate::normal(
        Estimate::from(input.around_mean()).centre(),
        variance.sqrt(),
    )
}

/// The percentiles with the mean, the variance and the skewness of the swings' sum.
fn together(swings: &[Estimate], is_normal: bool) -> Result<Estimate> {
    let centre = swings[0].centre();
    let deviation = |bound: Amount| (bound - centre).abs().to_f64() / Z_OF_P90;
    let mut sum = Cumulants::default();
    for swing in swings {
        let own = Cumulants::of(deviation(swing.bounds.lo()), deviation(swing.bounds.hi()));
        sum.mean += own.mean;
        sum.variance += own.variance;
        sum.third += own.third;
    }
    if is_normal || sum.variance == 0.0 {
        return Estimate::normal(centre, sum.variance.sqrt());
    }
    // Skewness rises with the upper side's share of both deviations, so bisection finds that.
    let [mut upper, mut at_most] = [0.0, 1.0];
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = f64::midpoint(upper, at_most);
        if Cumulants::of(1.0 - middle, middle).skewness() < sum.skewness() {
            upper = middle;
        } else {
            at_most = middle;
        }
    }
    let unit = Cumulants::of(1.0 - upper, upper);
    let scale = (sum.variance / unit.variance).sqrt();
    let median = beside(centre, sum.mean - scale * unit.mean)?;
    let p10 = beside(median, -Z_OF_P90 * scale * (1.0 - upper))?;
    let p90 = beside(median, Z_OF_P90 * scale * upper)?;
    Estimate::percentiles(p10, Some(median), p90)
}

/// These add up over independent amounts.
#[derive(Default)]
struct Cumulants {
    mean: f64,
    variance: f64,
    third: f64,
}

impl Cumulants {
    /// Of two halves of normals that meet at 0, by their standard deviations.
    fn of(below: f64, above: f64) -> Self {
        let root = std::f64::consts::TAU.sqrt();
        let cube = |value: f64| value * value * value;
        let mean = (above - below) / root;
        let mean_square = (above * above + below * below) / 2.0;
        let mean_cube = 2.0 * (cube(above) - cube(below)) / root;
        Self {
            mean,
            variance: mean_square - mean * mean,
            third: mean_cube - 3.0 * mean * mean_square + 2.0 * cube(mean),
        }
    }

    fn skewness(&self) -> f64 {
        self.third / (self.variance * self.variance.sqrt())
    }
}
