//! Problems whose costs and staff have distributions, under a wanted chance.

use rand::RngExt;

use super::{Draft, whole};
use crate::grey::{Amount, Grey, Quantity, Shape};
use crate::problem::{Limit, Problem, Sense, Wanted};

pub fn with_chances(seed: u64) -> Problem {
    let mut draft = Draft::of_random_size(seed, 9);
    let correlation = draft.one_of(&[0.0, 0.0, 0.0, 0.3, 0.8, 1.0]);
    if correlation > 0.0 && correlation < 1.0 {
        // Each test of such a chance takes milliseconds.
        draft = Draft::new(draft.rng, draft.size.min(6));
    }
    for objective in 0..draft.one_of(&[1, 1, 2]) {
        let name = format!("o{objective}");
        let column = (0..draft.size).map(|_| whole(draft.rng.random_range(1..30)));
        draft
            .projects
            .amounts
            .insert(name.clone(), column.collect());
        draft.rules.objectives.insert(name, Sense::Max);
    }
    let [budget, staff] = ["cost", "staff"].map(|name| add_column(&mut draft, name));
    draft.rules.budget = budget;
    let staff = Some(Quantity::Absolute(staff));
    let of_staff = Limit {
        sum: Some("staff".into()),
        ..Limit::default()
    };
    match draft.rng.random_range(0..5) {
        0 => draft.rules.limits.push(Limit {
            max: staff,
            ..of_staff
        }),
        1 => draft.rules.limits.push(Limit {
            min: Some(Quantity::Absolute(whole(20))),
            ..of_staff
        }),
        _ => {}
    }
    let chance = draft.one_of(&[0.3, 0.5, 0.7, 0.9, 0.9, 0.95, 0.99, 1.0]);
    draft.finish().0.at_chance(Wanted {
        chance,
        correlation,
    })
}

/// Returns a bound that some of the column fills.
fn add_column(draft: &mut Draft, name: &str) -> Grey {
    let kind = draft.rng.random_range(0..5);
    let are_alike = draft.rng.random_bool(0.15);
    let mut bounds = Vec::new();
    let mut shapes = Vec::new();
    for _ in 0..draft.size {
        let lo: i64 = draft.rng.random_range(5..30);
        let half = draft.one_of(&[0, 1, 2, 3, 6, 20]);
        let centre = Amount::from(lo + draft.rng.random_range(0..=2 * half));
        shapes.push(
            match if kind < 4 {
                kind
            } else {
                draft.rng.random_range(0..4)
            } {
                0 => Shape::Uniform,
                1 => Shape::Triangular(centre),
                2 => Shape::Percentiles(centre),
                _ => Shape::Percentiles((lo + half).into()),
            },
        );
        bounds.push(Grey::between(lo.into(), (lo + 2 * half).into()));
    }
    if are_alike {
        bounds = vec![bounds[0]; draft.size];
        shapes = vec![shapes[0]; draft.size];
    }
    let total: Grey = bounds.iter().copied().sum();
    draft.projects.amounts.insert(name.into(), bounds);
    draft.projects.set_shapes(name, shapes);
    let lo = total.midpoint() as i64 * draft.rng.random_range(35..80) / 100;
    Grey::between(lo.into(), (lo + draft.one_of(&[0, 0, 0, 15])).into())
}
