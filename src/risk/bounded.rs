//! Closed forms for uniform and triangular amounts that are independent, or move together.

use std::f64::consts::PI;

use super::{Risk, integral, last_where};
use crate::grey::{Amount, Estimate, Grey};

impl Risk {
    /// Every cost and the budget vary independently.
    pub(super) fn independent_of(costs: &[Estimate], budget: Grey) -> Self {
        let mut terms: Vec<Spread> = costs.iter().map(Spread::of).collect();
        terms.retain(|term| term.radius > 0.0);
        if terms.len() == 1 && terms[0].peak.is_some() {
            return Self::together_of(costs, budget);
        }
        let excess = total(costs) + -budget;
        if excess.hi() <= Amount::ZERO {
            return Self {
                keep_chance: 1.0,
                expected_overrun: 0.0,
            };
        }
        if excess.lo() >= Amount::ZERO {
            let skew: f64 = terms.iter().map(Spread::mean).sum();
            return Self {
                keep_chance: 0.0,
                expected_overrun: excess.midpoint() + skew,
            };
        }
        if !budget.is_plain() {
            terms.push(Spread::of(&budget.into()));
        }

        // Work on a scale where the centred sum spans −1 to 1.
        let radius = excess.width().to_f64() / 2.0;
        terms.iter_mut().for_each(|term| term.radius /= radius);
        let room = -excess.midpoint() / radius;
        let all_uniform = terms.iter().all(|term| term.peak.is_none());
        let scaled = match terms[..] {
            [only] if all_uniform => trapezoid(only.radius, 0.0, room),
            [a, b] if all_uniform => {
                trapezoid(a.radius.max(b.radius), a.radius.min(b.radius), room)
            }
            _ => fourier(&terms, room),
        };
        Self {
            // Both outcomes can happen, so rounding must not make either a certainty.
            keep_chance: scaled.keep_chance.clamp(f64::EPSILON, 1.0 - f64::EPSILON),
            expected_overrun: scaled.expected_overrun.max(0.0) * radius,
        }
    }

    /// All costs sit at the same quantile; only the budget varies apart.
    pub(super) fn together_of(costs: &[Estimate], budget: Grey) -> Self {
        let total = total(costs);
        let terms: Vec<Spread> = costs.iter().map(Spread::of).collect();
        if terms.iter().all(|term| term.peak.is_none()) || total.hi() <= budget.lo() {
            // The total of uniform costs at one quantile is uniform.
            return Self::independent_of(&[total.into()], budget);
        }
        // How far the total cost lies above the lowest budget, at each quantile.
        let centre = (total + -Grey::plain(budget.lo())).midpoint();
        let excess = |u: f64| centre + terms.iter().map(|term| term.quantile(u)).sum::<f64>();
        let width = budget.width().to_f64();
        let always_fits = last_where(|u| excess(u) <= 0.0);
        let may_fit = last_where(|u| excess(u) <= width);

        let mut keep_chance = always_fits;
        let mut expected_overrun = integral(may_fit, 1.0, |u| excess(u) - width / 2.0);
        if width > 0.0 {
            keep_chance += integral(always_fits, may_fit, |u| 1.0 - excess(u) / width);
            expected_overrun +=
                integral(always_fits, may_fit, |u| excess(u).powi(2) / (2.0 * width));
        }
        Self {
            keep_chance: keep_chance.clamp(0.0, 1.0),
            expected_overrun: expected_overrun.max(0.0),
        }
    }
}

fn total(costs: &[Estimate]) -> Grey {
    costs.iter().map(|cost| cost.bounds).sum()
}

/// How a term varies around the midpoint of its bounds.
#[derive(Clone, Copy)]
struct Spread {
    radius: f64,
    /// Where a triangular term peaks, from 0 at its lower bound to 1 at its upper.
    peak: Option<f64>,
}

impl Spread {
    fn of(&Estimate { bounds, shape }: &Estimate) -> Self {
        let width = bounds.width().to_f64();
        let likely = shape.centre().filter(|_| !bounds.is_plain());
        Self {
            radius: width / 2.0,
            peak: likely.map(|likely| (likely - bounds.lo()).to_f64() / width),
        }
    }

    fn mean(&self) -> f64 {
        self.peak
            .map_or(0.0, |peak| self.radius * (2.0 * peak - 1.0) / 3.0)
    }

    fn quantile(&self, u: f64) -> f64 {
        let position = match self.peak {
            None => u,
            Some(peak) if u < peak => (u * peak).sqrt(),
            Some(peak) => 1.0 - ((1.0 - u) * (1.0 - peak)).sqrt(),
        };
        self.radius * (2.0 * position - 1.0)
    }
}

/// The risk that the sum of two centred uniforms passes `x`. Their radii add up to 1.
fn trapezoid(wide: f64, narrow: f64, x: f64) -> Risk {
    let to_end = 1.0 - x.abs();
    // The chance of lying further out than x, and the mean distance beyond it.
    let (tail, beyond);
    if to_end < 2.0 * narrow {
        tail = to_end * to_end / (8.0 * wide * narrow);
        beyond = tail * to_end / 3.0;
    } else {
        let flat = wide - x.abs();
        tail = flat / (2.0 * wide);
        beyond = (flat * flat + narrow * narrow / 3.0) / (4.0 * wide);
    }
    Risk {
        keep_chance: if x >= 0.0 { 1.0 - tail } else { tail },
        expected_overrun: beyond - x.min(0.0),
    }
}

/// The same for any terms, from the Fourier series of their sum's density on [−1, 1]. Its
/// coefficients are the products of the terms' characteristic functions at πk.
fn fourier(terms: &[Spread], x: f64) -> Risk {
    const MOST_HARMONICS: u32 = 20_000;
    const NEGLIGIBLE: f64 = 1e-10;
    // Turning a unit vector by a fixed angle gives each next sine without calling `sin`.
    let turn_of = |term: &Spread| Complex::at_angle(PI * term.radius);
    let turns: Vec<Complex> = terms.iter().map(turn_of).collect();
    let mut angles = turns.clone();
    let mut keep_chance = (1.0 + x) / 2.0;
    let mut expected_overrun = (1.0 - x) * (1.0 - x) / 4.0;
    for k in 1..=MOST_HARMONICS {
        let frequency = PI * f64::from(k);
        let mut coefficient = Complex { re: 1.0, im: 0.0 };
        // Bounds the size of this coefficient and of all later ones.
        let mut envelope = 1.0;
        for ((term, angle), turn) in terms.iter().zip(&mut angles).zip(&turns) {
            let phase = frequency * term.radius;
            if let Some(peak) = term.peak {
                coefficient = coefficient.times(triangle(peak, phase, *angle));
                envelope *= triangle_envelope(phase);
            } else {
                let sinc = angle.im / phase;
                coefficient = coefficient.scaled(sinc);
                envelope *= if phase < PI / 2.0 { sinc } else { 1.0 / phase };
            }
            *angle = angle.times(*turn);
        }
        let (sine, cosine) = libm::sincos(frequency * x);
        let at_end = if k % 2 == 0 { 1.0 } else { -1.0 };
        let Complex { re: even, im: odd } = coefficient;
        keep_chance += (even * sine + odd * (at_end - cosine)) / frequency;
        expected_overrun += (even * (at_end - cosine) - odd * sine) / (frequency * frequency);
        expected_overrun -= odd * at_end * (1.0 - x) / frequency;
        if envelope < NEGLIGIBLE {
            break;
        }
    }
    Risk {
        keep_chance,
        expected_overrun,
    }
}

/// The characteristic function of a triangle on [−1, 1]: a ramp up from one end, and a ramp up from
/// the other. `angle` is the unit vector at `phase`.
fn triangle(peak: f64, phase: f64, angle: Complex) -> Complex {
    let rising = angle.conjugate().times(ramp(2.0 * peak * phase));
    let falling = angle.times(ramp(-2.0 * (1.0 - peak) * phase));
    Complex {
        re: peak * rising.re + (1.0 - peak) * falling.re,
        im: peak * rising.im + (1.0 - peak) * falling.im,
    }
}

/// The characteristic function of the density `2u` on [0, 1].
fn ramp(t: f64) -> Complex {
    // Near 0 the closed form cancels, and its Taylor series does not.
    if t.abs() < 0.01 {
        return Complex {
            re: 1.0 - t * t / 4.0 + t.powi(4) / 72.0,
            im: 2.0 * t / 3.0 - t.powi(3) / 15.0,
        };
    }
    let (sine, cosine) = libm::sincos(t);
    Complex {
        re: 2.0 * (cosine + t * sine - 1.0) / (t * t),
        im: 2.0 * (sine - t * cosine) / (t * t),
    }
}

/// At first the function falls like a bell, since a triangle's variance is at least 1/6. Later its
/// density's total variation, 2, bounds it.
fn triangle_envelope(phase: f64) -> f64 {
    if phase < 3.0 {
        libm::exp(-phase * phase / 14.0)
    } else {
        (2.0 / phase).min(0.5)
    }
}

#[derive(Clone, Copy)]
struct Complex {
    re: f64,
    im: f64,
}

impl Complex {
    fn at_angle(angle: f64) -> Self {
        let (im, re) = libm::sincos(angle);
        Self { re, im }
    }

    fn conjugate(self) -> Self {
        Self {
            re: self.re,
            im: -self.im,
        }
    }

    fn scaled(self, factor: f64) -> Self {
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }

    fn times(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.im * other.re + self.re * other.im,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    const DRAWS: usize = 40_000;

    fn grey(lo: i64, hi: i64) -> Grey {
        Grey::between(lo.into(), hi.into())
    }

    /// A blend of the lesser and the greater of two uniforms is triangular. It needs no quantiles.
    fn draw(&Estimate { bounds, shape }: &Estimate, rng: &mut impl RngExt) -> f64 {
        let [u, v]: [f64; 2] = [rng.random(), rng.random()];
        let lo = bounds.lo().to_f64();
        match shape.centre().map(Amount::to_f64) {
            None => lo + u * bounds.width().to_f64(),
            Some(peak) => lo + (bounds.hi().to_f64() - peak) * u.min(v) + (peak - lo) * u.max(v),
        }
    }

    #[track_caller]
    fn assert_matches(risk: Risk, draws: &[Vec<f64>], budgets: &[f64]) {
        let cost = |index: usize| draws.iter().map(|term| term[index]).sum::<f64>();
        let excesses: Vec<f64> = (0..DRAWS).map(|at| cost(at) - budgets[at]).collect();
        let kept = excesses.iter().filter(|&&excess| excess <= 0.0).count();
        let overrun: f64 = excesses.iter().map(|excess| excess.max(0.0)).sum();
        assert!((risk.keep_chance - kept as f64 / DRAWS as f64).abs() < 0.01);
        assert!((risk.expected_overrun - overrun / DRAWS as f64).abs() < 0.3);
    }

    #[test]
    fn three_unit_uniforms_follow_irwin_and_hall() {
        let risk = Risk::independent_of(&[grey(0, 1).into(); 3], grey(2, 2));
        assert!((risk.keep_chance - 5.0 / 6.0).abs() < 1e-9);
        assert!((risk.expected_overrun - 1.0 / 24.0).abs() < 1e-9);
    }

    #[test]
    fn a_remote_overrun_is_no_certainty() {
        let costs = [grey(0, 100).into(); 40];
        let chance = |budget| Risk::independent_of(&costs, grey(budget, budget)).keep_chance;
        assert!(chance(3999) < 1.0 && chance(1) > 0.0);
        assert_eq!([chance(0), chance(4000)], [0.0, 1.0]);
    }

    #[test]
    fn an_even_triangle_is_the_sum_of_two_uniforms() {
        let costs = [
            Estimate::new(0.into(), Some(1.into()), 2.into()).unwrap(),
            grey(0, 1).into(),
        ];
        let risk = Risk::independent_of(&costs, grey(2, 2));
        assert!((risk.keep_chance - 5.0 / 6.0).abs() < 1e-9);
        assert!((risk.expected_overrun - 1.0 / 24.0).abs() < 1e-9);
    }

    #[test]
    fn both_risks_match_a_simulation() {
        let mut rng = crate::seed::Seed(3).rng();
        for case in 0..60 {
            let mut costs: Vec<Estimate> = Vec::new();
            for _ in 0..[1, 2, 3, 12][case % 4] {
                let hi = rng.random_range(10..40);
                let likely = [10, hi, rng.random_range(10..=hi)][rng.random_range(0..3)];
                let has_likely = case % 5 > 0 && rng.random_bool(0.8);
                let likely = has_likely.then(|| likely.into());
                costs.push(Estimate::new(10.into(), likely, hi.into()).unwrap());
            }
            let centre = total(&costs).midpoint() as i64 + rng.random_range(-12..12);
            let budget = grey(centre, centre + [0, 3, 40][case % 3]);

            let mut sample = |term: &Estimate| -> Vec<f64> {
                (0..DRAWS).map(|_| draw(term, &mut rng)).collect()
            };
            let budgets = sample(&budget.into());
            let mut draws: Vec<Vec<f64>> = costs.iter().map(sample).collect();
            assert_matches(Risk::independent_of(&costs, budget), &draws, &budgets);
            // Sorted draws stand at the same quantile.
            for term in &mut draws {
                term.sort_by(f64::total_cmp);
            }
            assert_matches(Risk::together_of(&costs, budget), &draws, &budgets);
        }
    }
}
