//! How one amount is distributed.

use super::normal;
use crate::grey::{Amount, Estimate, Shape, Z_OF_P90};

/// An amount less its lower bound, so that a narrow range of a large amount keeps its digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    Uniform {
        width: f64,
    },
    /// `peak` goes from 0 at the lower bound to 1 at the upper.
    Triangular {
        width: f64,
        peak: f64,
    },
    /// Two halves of normal distributions, each with its own deviation.
    SplitNormal {
        median: f64,
        below: f64,
        above: f64,
    },
}

/// A standard normal score with its Φ, which many laws can share.
#[derive(Clone, Copy)]
pub struct Level {
    pub score: f64,
    chance: f64,
}

impl Level {
    pub fn at(score: f64) -> Self {
        Self {
            score,
            chance: normal::below(score),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Moments {
    pub mean: f64,
    pub variance: f64,
    /// The third and the fourth cumulant.
    pub skew: f64,
    pub tails: f64,
}

impl Law {
    pub fn of(estimate: &Estimate) -> Self {
        let width = estimate.bounds.width().to_f64();
        let offset = |inside: Amount| (inside - estimate.bounds.lo()).to_f64();
        match estimate.shape {
            Shape::Triangular(likely) if width > 0.0 => Self::Triangular {
                width,
                peak: offset(likely) / width,
            },
            Shape::Percentiles(median) if width > 0.0 => Self::SplitNormal {
                median: offset(median),
                below: offset(median) / Z_OF_P90,
                above: (estimate.bounds.hi() - median).to_f64() / Z_OF_P90,
            },
            _ => Self::Uniform { width },
        }
    }

    pub fn is_certain(&self) -> bool {
        *self == Self::Uniform { width: 0.0 }
    }

    /// Its deviation, if it is a normal distribution.
    pub fn normal_deviation(&self) -> Option<f64> {
        /// The two halves may differ by the rounding of their percentiles.
        const ROUNDING: f64 = 1e-9;
        match *self {
            Self::SplitNormal { below, above, .. } if (above - below).abs() <= ROUNDING * above => {
                Some(f64::midpoint(below, above))
            }
            _ => self.is_certain().then_some(0.0),
        }
    }

    /// How many times wider one side of its kink is than the other. It is 1 without a kink.
    pub fn lopsidedness(&self) -> f64 {
        match *self {
            Self::SplitNormal { below, above, .. } if self.normal_deviation().is_none() => {
                below.max(above) / below.min(above)
            }
            _ => 1.0,
        }
    }

    pub fn is_bounded_above(&self) -> bool {
        !matches!(self, Self::SplitNormal { above, .. } if *above > 0.0)
    }

    pub fn is_bounded_below(&self) -> bool {
        !matches!(self, Self::SplitNormal { below, .. } if *below > 0.0)
    }

    #[inline]
    pub fn quantile(&self, Level { score, chance }: Level) -> f64 {
        match *self {
            Self::Uniform { width } => width * chance,
            Self::Triangular { width, peak } if chance < peak => width * (chance * peak).sqrt(),
            Self::Triangular { width, peak } => {
                width * (1.0 - ((1.0 - chance) * (1.0 - peak)).sqrt())
            }
            Self::SplitNormal { median, below, .. } if score < 0.0 => median + score * below,
            Self::SplitNormal { median, above, .. } => median + score * above,
        }
    }

    /// Its quantile at a score that no other law shares.
    #[inline]
    pub fn at_score(&self, score: f64) -> f64 {
        self.quantile(match self {
            // It has no use for Φ, which is slow.
            Self::SplitNormal { .. } => Level { score, chance: 0.0 },
            _ => Level::at(score),
        })
    }

    /// The chance that it is at most `x`.
    pub fn below(&self, x: f64) -> f64 {
        match *self {
            Self::Uniform { width } => (x / width).clamp(0.0, 1.0),
            Self::Triangular { width, peak } => match (x / width).clamp(0.0, 1.0) {
                1.0 => 1.0,
                at if at < peak => at * at / peak,
                at => 1.0 - (1.0 - at).powi(2) / (1.0 - peak),
            },
            Self::SplitNormal { median, below, .. } if x < median => {
                normal::below((x - median) / below)
            }
            Self::SplitNormal { above: 0.0, .. } => 1.0,
            Self::SplitNormal { median, above, .. } => normal::below((x - median) / above),
        }
    }

    pub fn mean(&self) -> f64 {
        match *self {
            Self::Uniform { width } => width / 2.0,
            Self::Triangular { width, peak } => width * (1.0 + peak) / 3.0,
            Self::SplitNormal {
                median,
                below,
                above,
            } => median + (above - below) * normal::density(0.0),
        }
    }

    pub fn variance(&self) -> f64 {
        match *self {
            Self::Uniform { width } => width * width / 12.0,
            Self::Triangular { width, peak } => width * width * (1.0 - peak + peak * peak) / 18.0,
            Self::SplitNormal {
                median,
                below,
                above,
            } => f64::midpoint(below * below, above * above) - (self.mean() - median).powi(2),
        }
    }
}

/// What is left of an amount's chance once the factor that it shares with others is known: it is
/// its quantile at `√R · factor + √(1 − R) · Z`.
pub struct Given {
    centre: f64,
    spread: f64,
    /// For the trapezoid rule, which is very exact under a bell.
    levels: Vec<(Level, f64)>,
}

impl Given {
    pub fn new(factor: f64, correlation: f64) -> Self {
        const REACH: f64 = 5.6;
        const STEP: f64 = 0.2;
        let centre = correlation.sqrt() * factor;
        let spread = (1.0 - correlation).sqrt();
        let total: f64 = normal::scores(REACH, STEP).map(normal::density).sum();
        let level = |own: f64| {
            (
                Level::at(centre + spread * own),
                normal::density(own) / total,
            )
        };
        Self {
            centre,
            spread,
            levels: normal::scores(REACH, STEP).map(level).collect(),
        }
    }

    /// Where an amount stands when its own score is `own`.
    pub fn level(&self, own: f64) -> Level {
        Level::at(self.centre + self.spread * own)
    }

    pub fn moments(&self, law: &Law) -> Moments {
        if let Some(deviation) = law.normal_deviation() {
            return Moments {
                mean: law.mean() + deviation * self.centre,
                variance: (deviation * self.spread).powi(2),
                ..Moments::default()
            };
        }
        let origin = law.quantile(self.levels[self.levels.len() / 2].0);
        let mut sums = [0.0; 4];
        for &(level, weight) in &self.levels {
            let away = law.quantile(level) - origin;
            let square = weight * away * away;
            sums = [
                sums[0] + weight * away,
                sums[1] + square,
                sums[2] + square * away,
                sums[3] + square * away * away,
            ];
        }
        let [first, second, third, fourth] = sums;
        let variance = (second - first * first).max(0.0);
        let skew = third - 3.0 * first * variance - first.powi(3);
        let central = fourth - 4.0 * first * skew - 6.0 * first * first * variance - first.powi(4);
        Moments {
            mean: self.mean_across_a_kink(law).unwrap_or(origin + first),
            variance,
            skew,
            tails: central - 3.0 * variance * variance,
        }
    }

    /// There the rule errs a little, and such errors add up over many amounts.
    fn mean_across_a_kink(&self, law: &Law) -> Option<f64> {
        let Law::SplitNormal {
            median,
            below,
            above,
        } = *law
        else {
            return None;
        };
        let rise = self.spread * normal::positive_part(self.centre / self.spread);
        (self.spread > 0.0).then_some(median + below * self.centre + (above - below) * rise)
    }
}
