//! The projects in the orders in which a reader meets them.

use serde::Serialize;

use super::measure::ValueForMoney;
use crate::decision::answer::Project;

/// Each list holds positions in the table.
#[derive(Serialize)]
pub struct Calls {
    /// The best value for money first.
    funded: Vec<usize>,
    /// The funded projects and the others, the closest call first.
    pub won: Vec<usize>,
    pub lost: Vec<usize>,
    /// By core index. The borderline ones that are funded most often come first.
    always: Vec<usize>,
    never: Vec<usize>,
    borderline: Vec<usize>,
}

impl Calls {
    pub fn new(projects: &[Project], value_for_money: Option<&ValueForMoney>) -> Self {
        let mut by_ratio: Vec<usize> = (0..projects.len()).collect();
        if let Some(known) = value_for_money {
            by_ratio.sort_by_key(|&at| known.ratios[at].map_or(0, |ratio| ratio.place));
        }
        let (funded, mut lost): (Vec<usize>, Vec<usize>) =
            by_ratio.iter().partition(|&&at| projects[at].funded);
        let mut won: Vec<usize> = funded.iter().rev().copied().collect();
        for calls in [&mut won, &mut lost] {
            calls.sort_by(|&a, &b| margin(&projects[a]).total_cmp(&margin(&projects[b])));
        }

        let core_index = |at: usize| projects[at].core_index.unwrap_or(0.0);
        let with_index = |is_wanted: fn(f64) -> bool| -> Vec<usize> {
            let positions = 0..projects.len();
            positions.filter(|&at| is_wanted(core_index(at))).collect()
        };
        let mut borderline = with_index(|index| index > 0.0 && index < 1.0);
        borderline.sort_by(|&a, &b| core_index(b).total_cmp(&core_index(a)));
        Self {
            funded,
            won,
            lost,
            always: with_index(|index| index == 1.0),
            never: with_index(|index| index == 0.0),
            borderline,
        }
    }
}

/// What reversing a project loses. Those that cannot be reversed follow, and then the unexamined.
fn margin(project: &Project) -> f64 {
    match &project.reversal {
        Some(reversal) => reversal.loss.unwrap_or(f64::MAX),
        None => f64::INFINITY,
    }
}
