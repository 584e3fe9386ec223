//! Problems whose projects have options and shares, under rules about both.

use rand::RngExt;

use super::{Draft, absolute, counting, whole};
use crate::grey::{Alpha, Grey};
use crate::problem::{Interaction, Label, Limit, OneOrMore, Partial, Problem, Sense, either};
use crate::seed::Seed;

/// Up to five projects in up to seven rows: few enough to enumerate.
pub fn with_ways(seed: u64) -> (Problem, Alpha) {
    let mut rng = Seed(seed).rng();
    let rows = rng.random_range(3..=7);
    let mut draft = Draft::new(rng, rows);
    add_columns(&mut draft);
    let labels = add_options(&mut draft);
    add_shares(&mut draft);
    add_limits(&mut draft);
    add_choices(&mut draft, &labels);
    draft.finish()
}

fn sometimes(draft: &mut Draft) -> bool {
    draft.rng.random_bool(0.3)
}

/// Small numbers, so that ties are common.
fn add_columns(draft: &mut Draft) {
    for objective in 0..draft.one_of(&[1, 1, 2, 2, 3]) {
        let sense = draft.one_of(&[Sense::Max, Sense::Max, Sense::Max, Sense::Min]);
        (draft.rules.objectives).insert(format!("o{objective}"), sense);
    }
    let objectives = Vec::from_iter(draft.rules.objectives.keys().cloned());
    for name in objectives
        .into_iter()
        .chain(["cost".into(), "staff".into()])
    {
        let widest = draft.one_of(&[0, 0, 4]);
        let largest = draft.one_of(&[3, 12]);
        let amount = |_| {
            let lo: i64 = draft.rng.random_range(0..=largest);
            Grey::between(lo.into(), (lo + draft.rng.random_range(0..=widest)).into())
        };
        let column = (0..draft.size).map(amount).collect();
        draft.projects.amounts.insert(name, column);
    }
    let classes = (0..draft.size).map(|_| draft.rng.random_range(0..3).to_string());
    (draft.projects.groups).insert("class".into(), classes.collect());
    let total: Grey = draft.projects.amounts["cost"].iter().copied().sum();
    draft.rules.budget = whole(total.midpoint() as i64 * draft.rng.random_range(15..60) / 100);
}

/// Returns, for each project, the labels that name it and its options.
fn add_options(draft: &mut Draft) -> Vec<Vec<Label>> {
    let mut labels: Vec<Vec<Label>> = Vec::new();
    let mut column = Vec::new();
    for row in 0..draft.size {
        // The first two rows stand apart, and later ones join any project or begin another.
        let project = match row {
            0 | 1 => row,
            _ => draft.rng.random_range(0..=labels.len()).min(4),
        };
        let name = format!("G{project}");
        if project == labels.len() {
            labels.push(vec![Label(name.clone())]);
        }
        labels[project].push(Label(draft.projects.ids[row].clone()));
        column.push(name);
    }
    draft.projects.groups.insert("project".into(), column);
    draft.rules.options = Some("project".into());
    labels
}

fn add_shares(draft: &mut Draft) {
    if sometimes(draft) {
        draft.rules.partial = "50%".parse().ok();
        draft.rules.step = draft.one_of(&["50%", "40%"]).parse().ok();
    } else if sometimes(draft) {
        let rows = 0..draft.size;
        let least = |_| draft.one_of(&["1", "1", "0.6", "0.3"]).parse().unwrap();
        let column = rows.map(least).collect();
        draft.projects.amounts.insert("least".into(), column);
        draft.rules.partial = Some(Partial::Column("least".into()));
        draft.rules.step = "35%".parse().ok();
    }
}

fn add_limits(draft: &mut Draft) {
    let limits = [
        Limit {
            sum: Some("staff".into()),
            max: absolute(draft.rng.random_range(3..15)),
            alpha: "0.5".parse().ok(),
            ..Limit::default()
        },
        Limit {
            per: Some("class".into()),
            max: "60%".parse().ok(),
            ..Limit::default()
        },
        Limit {
            min: absolute(2),
            max: absolute(3),
            ..counting()
        },
    ];
    draft.rules.limits = limits.into_iter().filter(|_| sometimes(draft)).collect();
}

fn add_choices(draft: &mut Draft, labels: &[Vec<Label>]) {
    // A label for each project, in a random rotation.
    let draw = |draft: &mut Draft| {
        let pick = |own: &Vec<Label>| own[draft.rng.random_range(0..own.len())].clone();
        let mut picks = Vec::from_iter(labels.iter().map(pick));
        picks.rotate_left(draft.rng.random_range(0..labels.len()));
        picks
    };
    if sometimes(draft) {
        draft.rules.include = draw(draft)[..1].to_vec();
    }
    if sometimes(draft) {
        draft.rules.exclude = draw(draft)[..1].to_vec();
    }
    if draft.rng.random_bool(0.15) {
        draft.rules.one_per.push("class".into());
    }
    for _ in 0..draft.rng.random_range(0..3) {
        let picks = draw(draft);
        let need = either(&picks[1..picks.len().min(draft.one_of(&[2, 3, 3]))]);
        let needs = draft.rules.requires.entry(picks[0].clone()).or_default();
        needs.push(need);
    }
    while sometimes(draft) {
        let projects = draw(draft)[..draft.one_of(&[2, labels.len()])].to_vec();
        let funded = draft.one_of(&[None, None, Some([1, 1]), Some([1, 9]), Some([0, 1])]);
        let extra = |name: &str| (name.to_owned(), whole(draft.rng.random_range(-3..6)));
        let add = ["cost", "o0"].map(extra).into();
        draft.rules.interactions.push(Interaction {
            projects,
            funded: funded.map(|range| OneOrMore(range.to_vec())),
            add,
            forbid: draft.rng.random_bool(0.15),
        });
    }
}
