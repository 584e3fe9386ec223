//! A sum of a few amounts, by evenly spread outcomes.
//!
//! Where P50 lies next to P10 or P90, half of an amount's outcomes are a spike. A sum of a few such
//! amounts keeps a spike that is narrower than any grid. A sum of two keeps a sharp edge, which
//! moves with the shared factor. Counting outcomes blurs neither.

use std::sync::LazyLock;

use super::law::Law;
use super::normal;

const OUTCOMES: u32 = 1 << 17;
const OUTCOMES_OF_A_PAIR: u32 = 1 << 15;
/// A sum has a spike if the wide sides of its amounts are so many times wider than the narrow ones.
const SPIKY: f64 = 4.0;
const MOST_AMOUNTS: usize = 10;
/// Korobov's lattice: each amount steps round a circle this many times faster than the last. Of
/// 1,500 multipliers, this one spreads both counts of outcomes about the most evenly.
const MULTIPLIER: u32 = 79_465;
const SCORE_BITS: u32 = 15;

/// In rising order.
pub struct Sample(Vec<f64>);

impl Sample {
    pub fn is_needed_for(laws: &[Law], correlation: f64) -> bool {
        if laws.len() > MOST_AMOUNTS {
            return false;
        }
        let [mut narrow, mut wide] = [0.0; 2];
        for law in laws {
            let [below, above] = [-1.0, 1.0].map(|end| law.at_score(end) - law.at_score(0.0));
            narrow += above.min(-below).powi(2);
            wide += above.max(-below).powi(2);
        }
        let has_a_spike = wide > SPIKY * SPIKY * narrow;
        let has_a_moving_edge = laws.len() == 2 && correlation > 0.0 && correlation < 1.0;
        has_a_spike || has_a_moving_edge
    }

    pub fn size(laws: &[Law]) -> u32 {
        if laws.len() == 2 {
            OUTCOMES_OF_A_PAIR
        } else {
            OUTCOMES
        }
    }

    pub fn new(laws: &[Law], correlation: f64) -> Self {
        let [shared, apart] = [correlation.sqrt(), (1.0 - correlation).sqrt()];
        let count = Self::size(laws);
        let outcome = |index: u32| {
            let mut angle = index * (u32::MAX / count + 1);
            let factor = shared * score_at(angle);
            let amount = |law: &Law| {
                angle = angle.wrapping_mul(MULTIPLIER);
                law.at_score(factor + apart * score_at(angle))
            };
            laws.iter().map(amount).sum::<f64>()
        };
        let mut outcomes = Vec::from_iter((0..count).map(outcome));
        outcomes.sort_unstable_by(f64::total_cmp);
        Self(outcomes)
    }

    pub fn below(&self, x: f64) -> f64 {
        self.0.partition_point(|&outcome| outcome <= x) as f64 / self.0.len() as f64
    }

    pub fn range(&self) -> [f64; 2] {
        [self.0[0], self.0[self.0.len() - 1]]
    }
}

/// The score that lies at this share of a whole turn.
fn score_at(angle: u32) -> f64 {
    static SCORES: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let count = 1_u32 << SCORE_BITS;
        let score = |index| normal::score_of((f64::from(index) + 0.5) / f64::from(count));
        (0..count).map(score).collect()
    });
    SCORES[(angle >> (u32::BITS - SCORE_BITS)) as usize]
}
