//! The distribution of a sum of amounts of one kind.

use super::law::Law;
use super::mixture::Mixture;
use super::sample::Sample;
use super::{Risk, integral, last_where, normal};
use crate::grey::{Amount, Estimate, Grey};

/// A normal sum has no chance worth counting beyond so many deviations.
const NORMAL_REACH: f64 = 8.5;

pub struct Total {
    /// The sum of the amounts' bounds. All else is measured from its lower end.
    bounds: Grey,
    is_bounded_below: bool,
    is_bounded_above: bool,
    mean: f64,
    form: Form,
}

enum Form {
    /// With this deviation, which is 0 where nothing is uncertain.
    Normal(f64),
    /// One amount keeps its law, whatever the correlation.
    Single(Law),
    Sample(Sample),
    Mixture(Mixture),
}

impl Total {
    pub fn new(amounts: &[Estimate], correlation: f64) -> Self {
        let mut laws = Vec::from_iter(amounts.iter().map(Law::of));
        laws.retain(|law| !law.is_certain());
        let deviations: Option<Vec<f64>> = laws.iter().map(Law::normal_deviation).collect();
        let form = match deviations {
            None if laws.len() == 1 => Form::Single(laws[0]),
            None if Sample::is_needed_for(&laws, correlation) => {
                Form::Sample(Sample::new(&laws, correlation))
            }
            None => Form::Mixture(Mixture::new(&laws, correlation)),
            Some(deviations) => {
                let together: f64 = deviations.iter().sum();
                let apart: f64 = deviations.iter().map(|own| own * own).sum();
                Form::Normal((correlation * together.powi(2) + (1.0 - correlation) * apart).sqrt())
            }
        };
        Self {
            bounds: amounts.iter().map(|amount| amount.bounds).sum(),
            is_bounded_below: laws.iter().all(Law::is_bounded_below),
            is_bounded_above: laws.iter().all(Law::is_bounded_above),
            mean: laws.iter().map(Law::mean).sum(),
            form,
        }
    }

    pub fn mean(&self) -> f64 {
        self.bounds.lo().to_f64() + self.mean
    }

    /// What it stays within with this chance. That is infinite for a sure chance without a bound.
    pub fn quantile(&self, chance: f64) -> f64 {
        if chance >= 1.0 {
            let highest = self.is_bounded_above.then(|| self.bounds.hi().to_f64());
            return highest.unwrap_or(f64::INFINITY);
        }
        let [least, most] = self.range();
        let at = |share: f64| least + share * (most - least);
        let above_the_bound = match self.form {
            Form::Normal(deviation) => self.mean + deviation * normal::score_of(chance),
            Form::Single(law) => law.at_score(normal::score_of(chance)),
            Form::Sample(_) | Form::Mixture(_) => {
                at(last_where(|share| self.below(at(share)) < chance))
            }
        };
        self.bounds.lo().to_f64() + above_the_bound
    }

    /// The chance that it is at most `bound`, which varies evenly and by itself.
    pub fn chance_within(&self, bound: Grey) -> f64 {
        if self.is_bounded_above && self.bounds.hi() <= bound.lo() {
            return 1.0;
        }
        if self.is_bounded_below && bound.hi() < self.bounds.lo() {
            return 0.0;
        }
        // Both outcomes can happen, so rounding must not make either a certainty.
        self.chance_between(self.ends_of(bound))
            .clamp(f64::EPSILON, 1.0 - f64::EPSILON)
    }

    fn chance_between(&self, [low, high]: [f64; 2]) -> f64 {
        if high <= low {
            return self.below(low);
        }
        let [from, to] = self.range().map(|end| end.clamp(low, high));
        (integral(from, to, |x| self.below(x)) + high - to) / (high - low)
    }

    /// By how much `bound` would have to rise, or could fall, to be kept with just this chance.
    pub fn shortfall(&self, bound: Grey, chance: f64) -> f64 {
        if bound.is_plain() || chance >= 1.0 {
            return self.quantile(chance) - bound.lo().to_f64();
        }
        let [low, high] = self.ends_of(bound);
        let [least, most] = self.range();
        let rise = |share: f64| least - high + share * (most - low - (least - high));
        let falls_short = |rise: f64| self.chance_between([low + rise, high + rise]) < chance;
        rise(last_where(|share| falls_short(rise(share))))
    }

    pub fn risk(&self, budget: Grey) -> Risk {
        let keep_chance = self.chance_within(budget);
        let [low, high] = self.ends_of(budget);
        let [least, most] = self.range();
        // The overrun is the length of the stretch that lies above the budget and below the sum.
        let is_past_the_budget = |x: f64| {
            if x >= high {
                1.0
            } else {
                (x - low) / (high - low)
            }
        };
        let overrun = |x: f64| is_past_the_budget(x) * (1.0 - self.below(x));
        let start = least.max(low);
        let surely = integral(low, start, is_past_the_budget);
        let perhaps = integral(start, most.max(start), overrun);
        Risk {
            keep_chance,
            expected_overrun: if keep_chance == 1.0 {
                0.0
            } else {
                surely + perhaps
            },
        }
    }

    fn ends_of(&self, bound: Grey) -> [f64; 2] {
        [bound.lo(), bound.hi()].map(|end: Amount| (end - self.bounds.lo()).to_f64())
    }

    fn below(&self, x: f64) -> f64 {
        match &self.form {
            Form::Normal(0.0) => f64::from(x >= self.mean),
            Form::Normal(deviation) => normal::below((x - self.mean) / deviation),
            Form::Single(law) => law.below(x),
            Form::Sample(sample) => sample.below(x),
            Form::Mixture(mixture) => mixture.below(x),
        }
    }

    fn range(&self) -> [f64; 2] {
        let [least, most] = match &self.form {
            Form::Normal(deviation) => {
                [-1.0, 1.0].map(|side| self.mean + side * NORMAL_REACH * deviation)
            }
            Form::Single(law) => [-NORMAL_REACH, NORMAL_REACH].map(|end| law.at_score(end)),
            Form::Sample(sample) => sample.range(),
            Form::Mixture(mixture) => mixture.range(),
        };
        let width = self.bounds.width().to_f64();
        [
            if self.is_bounded_below {
                least.max(0.0)
            } else {
                least
            },
            if self.is_bounded_above {
                most.min(width)
            } else {
                most
            },
        ]
    }
}
