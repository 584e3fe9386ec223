//! The report of an experiment: findings first, then an overview, then each instance.
//!
//! These modules choose and compute what it says. `templates/study*.words.j2` say it.

mod caveats;
mod duels;
mod effort;
mod findings;
mod instance;
mod overview;
mod published;
mod quality;
mod settings;
mod standings;
mod worst_case;

use indexmap::IndexSet;
use serde::Serialize;

use self::caveats::{Caveats, Scope};
use self::findings::Finding;
use self::instance::InstanceReport;
use self::overview::Overview;
use self::published::PublishedReport;
use self::standings::Standings;
use super::Renderer;
use super::document::{Document, Rows};
use crate::error::Result;
use crate::grey::Alpha;
use crate::indicator::REFERENCE_POINT;
use crate::study::analysis::{Analysis, CellResult, InstanceResult};
use crate::study::{Study, Variant};

/// More tables of one kind would bury the rest.
const MOST_OF_A_KIND: usize = 6;

/// The exact variants that proved a front. The others are measured against them, and compete only
/// with each other.
type Yardsticks<'a> = IndexSet<&'a str>;

/// The variables of `study.words.j2`.
#[derive(Serialize)]
struct Report<'a> {
    title: &'a str,
    description: Option<&'a str>,
    scope: Scope,
    findings: Vec<Finding<'a>>,
    caveats: Caveats<'a>,
    published: Option<PublishedReport<'a>>,
    failures: Rows<Failure<'a>>,
    /// `None` for a study of one instance.
    overview: Option<Overview<'a>>,
    instances: Vec<InstanceReport<'a>>,
    /// How many more instances only the CSV files cover.
    other_instances: usize,
    is_compact: bool,
    variants: Rows<VariantRow<'a>>,
    seed: u64,
    reference_point: f64,
}

#[derive(Serialize)]
struct Failure<'a> {
    run: String,
    cause: &'a str,
}

#[derive(Serialize)]
struct VariantRow<'a> {
    name: &'a str,
    settings: String,
    alphas: &'a [Alpha],
    runs: usize,
}

pub fn document(analysis: &Analysis, renderer: &Renderer) -> Result<Document> {
    let study = analysis.study;
    let is_single = analysis.instances.len() == 1;
    let instances: Vec<InstanceReport> = analysis
        .instances
        .iter()
        .filter(|result| is_single || result.is_detailed)
        .map(|result| InstanceReport::new(study, result))
        .collect();
    let failures = analysis.failures().map(|(run, cause)| Failure {
        run: run.to_string(),
        cause,
    });
    let variants = study.variants.iter();
    let proofs = analysis
        .cells()
        .filter(|cell| cell.proven && cell.is_deterministic());
    let yardsticks: Yardsticks = proofs.map(CellResult::name).collect();
    let standings = Standings::new(analysis, &yardsticks).filter(|_| !is_single);
    let report = Report {
        title: study.title.as_ref().unwrap_or(&study.name),
        description: study.description.as_deref().map(str::trim),
        scope: Scope::of(study),
        findings: findings::select(analysis, &yardsticks, standings.as_ref()),
        caveats: Caveats::new(analysis, &yardsticks),
        published: PublishedReport::new(analysis),
        failures: failures.collect(),
        overview: (!is_single).then(|| Overview::new(analysis, standings)),
        other_instances: analysis.instances.len() - instances.len(),
        is_compact: study.style.compact,
        instances,
        variants: variants.map(|one| VariantRow::new(study, one)).collect(),
        seed: study.seed.0,
        reference_point: REFERENCE_POINT,
    };
    renderer.document("study.words.j2", &report)
}

impl<'a> VariantRow<'a> {
    fn new(study: &Study, variant: &'a Variant) -> Self {
        Self {
            name: &variant.name,
            settings: variant.algorithm.describe(),
            alphas: &variant.alphas,
            runs: study.runs_of(variant),
        }
    }
}

/// The cells of the [`InstanceResult::lead`], by rising α.
fn leading_cells<'r, 'a>(result: &'r InstanceResult<'a>) -> Vec<&'r CellResult<'a>> {
    cells_of(result, result.lead())
}

/// By rising α.
fn cells_of<'r, 'a>(result: &'r InstanceResult<'a>, variant: &str) -> Vec<&'r CellResult<'a>> {
    let mut cells: Vec<&CellResult> = result.cells.iter().collect();
    cells.retain(|cell| cell.name() == variant);
    cells.sort_by_key(|cell| cell.cell.alpha);
    cells
}

/// A name that the data and the wording spell differently fails only where it is reached, so these
/// scenarios reach the rarer sentences. What they expect does not depend on a search's luck.
#[cfg(test)]
mod tests {
    /// With a budget of 2, the front is the three pairs of x, y and z. Nothing can afford w.
    const TABLE: &str = "id,cost,a,b,c\nx,1,4,1,1\ny,1,2,2,1\nz,1,1,4,1\nw,9,1,1,1\n";
    const SMALL: &str = "{projects: t.csv, objectives: [a, b], budget: 2}";
    /// Large enough to find all of that front in every run.
    const SEARCH: &str = "kind: grey-nsga2, generations: 5";

    fn assert_reports(scenario: &str, expected: &[&str]) {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        std::fs::write(path("t.csv"), TABLE).unwrap();
        std::fs::write(path("s.yaml"), scenario).unwrap();
        crate::run_scenario(path("s.yaml"), path("out")).unwrap();
        let report = std::fs::read_to_string(path("out/report.md")).unwrap();
        for phrase in expected {
            assert!(report.contains(phrase), "no `{phrase}` in:\n{report}");
        }
        assert!(!report.contains("  "), "a doubled space in:\n{report}");
    }

    #[test]
    fn equal_variants_are_not_parted_and_claims_get_their_verdicts() {
        let scenario = format!(
            "{{runs: 5, alpha: [0.5, 1], report: {{timings: true}}, instances: {{i: {SMALL}}},
              algorithms: {{g: {{{SEARCH}}}, h: {{{SEARCH}}}, x: {{kind: exact}},
                            w: {{kind: worst-case-nsga2, generations: 5}}}},
              published: {{source: S., claims: [
                {{text: Best., check: optimal, algorithm: g, alpha: [1]}},
                {{text: Ahead., check: dominates, algorithm: g, rival: w}}]}}}}"
        );
        let expected = [
            "27 runs of 4 algorithm variants on one instance of 4 projects and 2 objectives.",
            "**1 of 2 published claims holds on these runs.** “Ahead” fails: 0 of 6",
            "| Best. | holds | 3 of 3 portfolios of g at α = 1 lie on the proven front |",
            "**g finds 6 of the 6 Pareto-optimal portfolios.**",
            "**Nothing shows g to be better than h.**",
            "against 100% for h (no test: all values are equal).",
            "**g gains no more than the worst case.**",
            "| Found, pooled | Seconds |",
        ];
        assert_reports(&scenario, &expected);
    }

    #[test]
    fn an_empty_front_says_whether_that_is_proven() {
        let scenario = format!(
            "{{runs: 1, alpha: 0.5, algorithms: {{g: {{{SEARCH}}}, x: {{kind: exact}}}},
              instances: {{i: {{projects: t.csv, objectives: [a], budget: 2, include: [w]}}}}}}"
        );
        let proven = "**No front:** x at α = 0.5 (no portfolio is feasible).";
        assert_reports(&scenario, &[proven, "There is no front to report on."]);
        let unproven = "**No front:** g at α = 0.5 (no feasible portfolio was found).";
        assert_reports(&scenario.replace(", x: {kind: exact}", ""), &[unproven]);
    }

    #[test]
    fn instances_without_details_and_a_shared_first_place_are_named() {
        let scenario = format!(
            "{{runs: 2, alpha: 0.5, report: {{details: 1}},
              instances: {{i: {{projects: t.csv, objectives: [a, b, c], budget: 2}}, j: {SMALL}}},
              algorithms: {{g: {{{SEARCH}}}, h: {{{SEARCH}}}}}}}"
        );
        let expected = [
            "**g and h share first place by hypervolume.**",
            "**No variant ranks first alone at every number of objectives.**",
            "| j | 1.000 (3) | 1.000 (3) |",
            "| g | h | – | 50% | no test: too few instances |",
            "Each line joins one portfolio's midpoints",
            "The CSV files also cover the other 1 instance.",
        ];
        assert_reports(&scenario, &expected);
    }

    #[test]
    fn a_study_without_rivals_tells_what_it_found() {
        let one = format!(
            "{{alpha: 0.5, instances: {{i: {SMALL}}}, algorithms: {{x: {{kind: exact}}}}}}"
        );
        assert_reports(
            &one,
            &["**x finds a front of 3 portfolios.** It is proven to be"],
        );
        let two_alphas = one.replace("0.5", "[0.5, 1]");
        assert_reports(
            &two_alphas,
            &["**These runs show no cost of keeping the budget"],
        );
        let unproven = one.replace("kind: exact", SEARCH);
        assert_reports(&unproven, &["It is not proven to be complete."]);
        let two = |scenario: &str| scenario.replace("i: ", &format!("j: {SMALL}, i: "));
        assert_reports(
            &two(&one),
            &["**x finds 2 fronts of 3 portfolios.** All are proven"],
        );
        let proof_first = one.replace("exact}", &format!("exact}}, g: {{{SEARCH}}}"));
        assert_reports(&proof_first, &["**g finds 3 of the 3 Pareto-optimal"]);
        let measured = two(&one).replace("x: ", &format!("g: {{{SEARCH}}}, x: "));
        assert_reports(
            &measured,
            &["**g reaches 100% of the best front's hypervolume.**"],
        );
    }

    #[test]
    fn what_has_no_room_is_admitted() {
        let scenario = format!(
            "{{runs: 2, alpha: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], instances: {{i: {SMALL}}},
              algorithms: {{g: {{kind: grey-nsga2, population: [30, 32, 34],
                                 generations: [1, 2, 3]}}}}}}"
        );
        // Nine variants make 36 pairs at each of seven α, of which 120 are shown.
        let expected = [
            "Only the best 8 variants are drawn. Only 6 of the 7 values of α are drawn.",
            "Only the first 40 of 63 rows are drawn.",
            "132 more rows are not shown; see [tests.csv](tests.csv).",
        ];
        assert_reports(&scenario, &expected);
    }
}
