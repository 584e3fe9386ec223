//! Empirical attainment surfaces (Fonseca and Fleming, 1996) of runs with two objectives.

use std::cmp::Reverse;

use super::instance::UNIT;
use crate::pareto::{Points, extent};

/// The steps into which the range of the first gain is cut.
const LEVELS: u32 = 120;

/// For levels of the first gain, the second gain that the best, the median and the worst run reach.
pub fn attainment(fronts: &[&Points<i128>]) -> [Vec<[f64; 2]>; 3] {
    let first_gains = fronts.iter().flat_map(|front| front.column(0));
    let (least, most) = extent(first_gains.map(|gain| gain as f64));
    let mut surfaces: [Vec<[f64; 2]>; 3] = Default::default();
    if least > most {
        return surfaces;
    }
    let last = fronts.len() - 1;
    for step in 0..=LEVELS {
        let level = (least + (most - least) * f64::from(step) / f64::from(LEVELS)).min(most);
        let mut reached: Vec<Option<i128>> =
            fronts.iter().map(|front| reach(front, level)).collect();
        reached.sort_unstable_by_key(|&gain| Reverse(gain));
        for (surface, run) in surfaces.iter_mut().zip([0, last / 2, last]) {
            if let Some(second) = reached[run] {
                surface.push([level / UNIT, second as f64 / UNIT]);
            }
        }
    }
    surfaces
}

/// The best second gain among the points whose first is at least `level`.
fn reach(front: &Points<i128>, level: f64) -> Option<i128> {
    // The level may have been rounded up from the very point that should reach it.
    let level = level as i128 - (level.abs() * f64::EPSILON) as i128;
    let high_enough = front.iter().filter(|point| point[0] >= level);
    high_enough.map(|point| point[1]).max()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attainment_gives_what_one_half_and_all_of_the_runs_reach() {
        let front = |values: &[i128]| {
            Points::new(2, values.iter().map(|value| value * UNIT as i128).collect())
        };
        let [best, median, worst] =
            attainment(&[&front(&[0, 9, 6, 1]), &front(&[3, 5]), &front(&[1, 2])]);
        assert_eq!(
            [best[0], median[0], worst[0]],
            [[0.0, 9.0], [0.0, 5.0], [0.0, 2.0]]
        );
        assert_eq!(
            [best.last(), median.last(), worst.last()],
            [Some(&[6.0, 1.0]), Some(&[3.0, 1.0]), Some(&[1.0, 1.0])]
        );
    }
}
