//! The searches against enumeration, with the true test on every portfolio.

use super::*;
use crate::grey::{Alpha, Grey};
use crate::pareto::covers;
use crate::problem::sample;
use crate::seed::Seed;
use crate::solver::Solver;

#[test]
fn the_best_and_the_front_equal_those_of_enumeration() {
    let mut binding = 0;
    for seed in 0..sample::cases(40) {
        let problem = sample::with_chances(seed);
        let alpha = Alpha::ONE;
        let question = Formulation::new(&problem, alpha);
        let expected = sample::front_by_enumeration(&problem, alpha);

        let exact =
            |linear: &Formulation, stop| Exact::default().search(&linear.model(), Seed(1), stop);
        let all = all_best(&question, Stop::default(), exact);
        assert!(all.proven, "seed {seed}");
        assert!(
            all.front.iter().all(|own| problem.is_feasible(own, alpha)),
            "seed {seed}"
        );
        let points = Vec::from_iter(all.front.iter().map(|own| sample::midpoints(&problem, own)));
        assert!(
            expected
                .iter()
                .all(|point| points.iter().any(|own| covers(own, point))),
            "seed {seed}"
        );

        let first = question.with_objective(problem.objectives[0].gains.iter().copied());
        let total =
            |outcome: &Outcome| Some(sample::midpoints(&problem, outcome.front.first()?)[0]);
        let optimum = expected.first().map(|point| point[0]);
        let found = best(&first, &[], Stop::default());
        assert!(
            found.proven && found.front.iter().all(|own| first.admits(own)),
            "seed {seed}"
        );
        assert_eq!(total(&found), optimum, "seed {seed}");

        // Cut short, it claims no more than is so.
        let hasty = best(&first, &[], Stop::after(1));
        assert!(
            hasty.front.iter().all(|own| first.admits(own)),
            "seed {seed}"
        );
        match (total(&hasty), hasty.gap) {
            (reached, _) if hasty.proven => assert_eq!(reached, optimum, "seed {seed}"),
            (Some(reached @ 1..), Some(gap)) => {
                assert!(
                    reached as f64 * (1.0 + gap + 1e-12) >= optimum.unwrap() as f64,
                    "seed {seed}"
                );
            }
            _ => {}
        }
        let on_offer: Grey = problem.objectives[0].gains.iter().copied().sum();
        binding +=
            usize::from(optimum.is_some_and(|own| own > 0 && own < on_offer.twice_midpoint()));
    }
    assert!(binding > 14, "{binding}");
}
