//! The standard normal distribution. `libm` gives the same digits on every platform.

use std::f64::consts::{PI, SQRT_2};

/// Φ.
pub fn below(score: f64) -> f64 {
    libm::erfc(-score / SQRT_2) / 2.0
}

/// φ.
pub fn density(score: f64) -> f64 {
    libm::exp(-score * score / 2.0) / (2.0 * PI).sqrt()
}

/// The inverse of Φ, for a chance strictly between 0 and 1.
pub fn score_of(chance: f64) -> f64 {
    const STEPS: usize = 40;
    let tail = chance.min(1.0 - chance);
    // Newton's method on the logarithm of the tail, which is concave, so it cannot overshoot twice.
    let mut score: f64 = 0.0;
    for _ in 0..STEPS {
        let reached = below(score);
        score -= libm::log(reached / tail) * reached / density(score);
    }
    if chance < 0.5 { score } else { -score }
}

/// The mean of `max(0, score + Z)`.
pub fn positive_part(score: f64) -> f64 {
    score * below(score) + density(score)
}

/// Evenly spaced scores from `-reach` to `reach`.
pub fn scores(reach: f64, step: f64) -> impl Iterator<Item = f64> + Clone {
    let steps = (reach / step).round() as i32;
    (-steps..=steps).map(move |index| f64::from(index) * step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scores_agree_with_the_tables() {
        for (chance, score) in [
            (0.5, 0.0),
            (0.9, crate::grey::Z_OF_P90),
            (0.025, -1.959_963_984_540_054),
            (1e-9, -5.997_807_015_007_686),
        ] {
            assert!((score_of(chance) - score).abs() < 1e-12, "{chance}");
        }
    }
}
