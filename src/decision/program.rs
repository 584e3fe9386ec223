//! The program whose optimum is a decision's best value, as a file for other solvers.

use super::{Preferences, Question};
use crate::error::Result;
use crate::formulate::{Formulation, lp_file};
use crate::grey::{Alpha, Grey};
use crate::problem::Problem;

/// In CPLEX LP format. Imprecise weights count by their centre, as they do for value.
pub fn best_value_program(problem: &Problem, question: &Question, alpha: Alpha) -> Result<String> {
    let Preferences {
        valuation, weights, ..
    } = Preferences::new(problem, question)?;
    let value = |term: usize| {
        let gains = problem.objectives.iter().map(|own| own.gains[term]);
        valuation.value(&Vec::<Grey>::from_iter(gains), &weights)
    };
    let values = Vec::from_iter((0..problem.cost.len()).map(value));

    let mut remarks = vec![
        format!("The best value at alpha = {alpha}. A variable is 1 where its row is funded."),
        "Value is the sum of these, each at the midpoint of its interval:".to_owned(),
    ];
    for (objective, rate) in problem.objectives.iter().zip(valuation.rates(&weights)) {
        remarks.push(format!(
            "  {:?} * {}",
            objective.sense.gain(rate),
            objective.name
        ));
    }
    Ok(lp_file(
        &Formulation::new(problem, alpha),
        &values,
        &remarks,
    ))
}
