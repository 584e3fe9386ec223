//! Short tables: every portfolio between the best so far and the bound is tested, the best first.
//! That costs far less than one search for each near miss.

use super::relaxation::Relaxation;
use crate::formulate::Formulation;
use crate::problem::Portfolio;

const MOST_WAYS: usize = 20;
/// Work, as the searches count it, to check a listed portfolio against the linear rows.
const WORK_PER_CHECK: u64 = 40;

pub enum Verdict {
    Best(Portfolio),
    NoneIsFeasible,
    /// The effort ran out at this total.
    Unsettled(i128),
}

/// An interaction's gain does not follow from one flip, so there must be none.
pub fn is_affordable(question: &Formulation, relaxation: &Relaxation, gains: &[i128]) -> bool {
    let ways = question.problem.size();
    ways <= MOST_WAYS && gains.len() == ways && relaxation.stop.left() > 1 << ways
}

/// Looks at the portfolios whose total `is_in_doubt`.
pub fn settle(
    relaxation: &mut Relaxation,
    gains: &[i128],
    is_in_doubt: impl Fn(i128) -> bool,
) -> Verdict {
    let count = 1_u32 << gains.len();
    relaxation.stop.spend(count.into());
    let mut listed = Vec::from_iter(is_in_doubt(0).then_some((0, 0)));
    let (mut total, mut ways) = (0, 0_u32);
    // Gray's code reaches each portfolio by one flip.
    for way in (1..count).map(u32::trailing_zeros) {
        ways ^= 1 << way;
        let gain = gains[way as usize];
        total += if ways >> way & 1 == 1 { gain } else { -gain };
        if is_in_doubt(total) {
            listed.push((total, ways));
        }
    }
    listed.sort_unstable();

    let linear = relaxation.within(&relaxation.everywhere());
    for (total, ways) in listed.into_iter().rev() {
        if relaxation.stop.is_reached() {
            return Verdict::Unsettled(total);
        }
        relaxation.stop.spend(WORK_PER_CHECK);
        let funded = (0..gains.len()).filter(|way| ways >> way & 1 == 1);
        let portfolio = Portfolio::of(gains.len(), funded);
        if linear.admits(&portfolio) && relaxation.miss(&portfolio).is_none() {
            return Verdict::Best(portfolio);
        }
    }
    Verdict::NoneIsFeasible
}
