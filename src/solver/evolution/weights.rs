//! Weight vectors: NSGA-III's reference points and MOEA/D's subproblems.

use rand::RngExt;

use crate::model::Model;
use crate::pareto::Points;
use crate::seed::{Rng, Seed};

/// For each objective, the factor that makes it a share of all that is on offer. Weights then mean
/// the same in any units.
pub fn share_scales(model: &Model) -> Vec<f64> {
    let mut totals = vec![0.0_f64; model.objectives];
    for term in 0..model.terms() {
        for (total, gain) in totals.iter_mut().zip(model.gains(term)) {
            *total += gain.abs() as f64;
        }
    }
    totals.iter().map(|total| 1.0 / total.max(1.0)).collect()
}

/// Exactly `count` vectors that sum to 1, the same in every run.
///
/// They are the finest simplex lattice that fits (Das and Dennis 1998). If that has no interior
/// point, a second lattice of half the size lies inside it (Deb and Jain 2014). Uniform random
/// vectors make up the number.
pub fn spread_weights(objectives: usize, count: usize) -> Points<f64> {
    let mut weights = Points::new(objectives, Vec::new());
    if objectives > 1 {
        let outer = finest_divisions(objectives, count);
        add_lattice(&mut weights, outer, 1.0);
        if outer < objectives {
            let inner = finest_divisions(objectives, count - weights.len());
            add_lattice(&mut weights, inner, 0.5);
        }
    }
    let mut rng = Seed(0).rng();
    while weights.len() < count {
        weights.push(&uniform_weights(objectives, &mut rng));
    }
    weights
}

/// The most divisions `H` whose lattice, of `C(H + m − 1, H)` points, fits. 0 if none does.
fn finest_divisions(objectives: usize, most: usize) -> usize {
    let mut divisions = 0;
    let mut points = 1;
    loop {
        points = points * (divisions + objectives) / (divisions + 1);
        if points > most {
            return divisions;
        }
        divisions += 1;
    }
}

/// Adds every way to deal `divisions` equal parts among the objectives, shrunk to `size` about the
/// middle of the simplex.
fn add_lattice(weights: &mut Points<f64>, divisions: usize, size: f64) {
    if divisions == 0 {
        return;
    }
    let last = weights.dimension() - 1;
    let margin = (1.0 - size) / weights.dimension() as f64;
    let weight = |&parts: &usize| margin + size * parts as f64 / divisions as f64;
    let mut parts = vec![0; weights.dimension()];
    parts[0] = divisions;
    loop {
        weights.push(&parts.iter().map(weight).collect::<Vec<_>>());
        // The first objective that has any passes one on, and the rest back to the start.
        let Some(first) = parts[..last].iter().position(|&held| held > 0) else {
            return;
        };
        let held = std::mem::take(&mut parts[first]);
        parts[first + 1] += 1;
        parts[0] = held - 1;
    }
}

/// The gaps between sorted uniform cuts of the unit interval are uniform on the simplex.
fn uniform_weights(objectives: usize, rng: &mut Rng) -> Vec<f64> {
    let mut cuts: Vec<f64> = (1..objectives).map(|_| rng.random()).collect();
    cuts.extend([0.0, 1.0]);
    cuts.sort_by(f64::total_cmp);
    cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_weights_lie_on_the_simplex_and_differ() {
        for objectives in [1, 2, 3, 4, 9, 32] {
            for count in [2, 7, 100] {
                let weights = spread_weights(objectives, count);
                assert_eq!(weights.len(), count);
                for (index, vector) in weights.iter().enumerate() {
                    assert!(vector.iter().all(|&weight| weight >= 0.0));
                    assert!((vector.iter().sum::<f64>() - 1.0).abs() < 1e-12);
                    let is_new = weights.iter().take(index).all(|other| other != vector);
                    assert!(is_new || objectives == 1);
                }
            }
        }
    }

    /// The numbers of reference points that Deb and Jain use, with the divisions of each layer.
    #[test]
    fn the_published_numbers_are_whole_lattices() {
        for (objectives, count, outer, inner) in [
            (3, 91, 12, 0),
            (5, 210, 6, 0),
            (8, 156, 3, 2),
            (10, 275, 3, 2),
            (15, 135, 2, 1),
        ] {
            let mut layers = Points::new(objectives, Vec::new());
            add_lattice(&mut layers, outer, 1.0);
            add_lattice(&mut layers, inner, 0.5);
            assert_eq!(spread_weights(objectives, count), layers);
        }
    }
}
