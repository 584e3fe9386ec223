//! Tables about portfolios and projects.

use super::{header, keyed, objective_names};
use crate::problem::{Problem, join_ids};
use crate::study::analysis::{Analysis, CellResult, Coverage, InstanceResult, Member, Win};
use crate::study::store::table::{Table, Value, row};
use crate::words::fold;

/// The columns that describe a portfolio, in a study's `fronts.csv` and in a decision's.
#[derive(Clone)]
pub struct PortfolioColumns<'a> {
    objectives: Vec<&'a str>,
}

impl<'a> PortfolioColumns<'a> {
    pub fn new(mut objectives: Vec<&'a str>) -> Self {
        // The cost as an objective has its columns already.
        objectives.retain(|name| fold(name) != "cost");
        Self { objectives }
    }

    /// `extra` stands before the long list of projects.
    pub fn titles(&self, extra: &[&str]) -> Vec<String> {
        let mut titles = Vec::new();
        for name in ["cost"].iter().chain(&self.objectives) {
            titles.extend([format!("{name}_lo"), format!("{name}_hi")]);
        }
        let standing = ["cardinality", "support", "closeness", "paretian_degree"];
        titles.extend(
            [&standing, extra, &["projects"]]
                .concat()
                .into_iter()
                .map(str::to_owned),
        );
        titles
    }

    pub fn values(&self, problem: &Problem, member: &Member, extra: Vec<Value>) -> Vec<Value> {
        let portfolio = &member.evaluation.portfolio;
        let totals = problem.objective_values(&member.evaluation);
        let mut values = Value::bounds(member.evaluation.cost).to_vec();
        for name in &self.objectives {
            values.extend(
                match problem.objectives.iter().position(|own| own.name == *name) {
                    Some(position) => Value::bounds(totals[position]),
                    None => [Value::Empty, Value::Empty],
                },
            );
        }
        values.extend(row![
            portfolio.cardinality(),
            member.support,
            member.standing.closeness,
            member.standing.paretian_degree
        ]);
        values.extend(extra);
        values.push(join_ids(problem.tags_of(portfolio.funded())).into());
        values
    }
}

fn listed_cells<'a>(analysis: &'a Analysis) -> impl Iterator<Item = &'a CellResult<'a>> {
    analysis.listed().flat_map(|result| &result.cells)
}

pub fn fronts<'a>(analysis: &'a Analysis) -> Table<'a> {
    let columns = PortfolioColumns::new(objective_names(analysis));
    let titles = [header(&["portfolio"]), columns.titles(&[])].concat();
    let positions =
        |cell: &'a CellResult| (0..cell.front.len()).map(move |position| (cell, position));
    let row = move |(cell, position): (&CellResult, usize)| {
        let mut values = keyed(cell, row![position + 1]);
        values.extend(columns.values(cell.problem(), &cell.front[position], Vec::new()));
        values
    };
    Table::new(titles, listed_cells(analysis).flat_map(positions).map(row))
}

pub fn projects<'a>(analysis: &'a Analysis) -> Table<'a> {
    let rows_of = |cell: &'a CellResult| {
        let size = cell.front.len() as f64;
        let problem = cell.problem();
        let ids = problem.all_projects().map(|project| problem.id(project));
        let counts = ids.zip(cell.funding_counts());
        counts.map(move |(id, count)| keyed(cell, row![id, count as f64 / size]))
    };
    let cells = listed_cells(analysis).filter(|cell| !cell.front.is_empty());
    Table::new(header(&["id", "core_index"]), cells.flat_map(rows_of))
}

/// A coverage with the two cells that it names.
#[derive(Clone, Copy)]
struct Contest<'a> {
    cell: &'a CellResult<'a>,
    rival: &'a CellResult<'a>,
    coverage: &'a Coverage,
}

fn contests<'a>(analysis: &'a Analysis) -> impl Iterator<Item = Contest<'a>> {
    analysis.listed().flat_map(|result| {
        result.coverages.iter().map(|coverage| Contest {
            cell: &result.cells[coverage.cell],
            rival: &result.cells[coverage.rival],
            coverage,
        })
    })
}

pub fn dominance<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&[
        "portfolio",
        "rival",
        "rival_alpha",
        "dominated_by",
        "rival_points",
    ]);
    let rows_of = |Contest {
                       cell,
                       rival,
                       coverage,
                   }: Contest<'a>| {
        coverage
            .counts
            .iter()
            .enumerate()
            .map(move |(position, &count)| {
                let values = row![
                    position + 1,
                    rival.name(),
                    rival.cell.alpha,
                    count,
                    rival.front.len()
                ];
                keyed(cell, values)
            })
    };
    Table::new(titles, contests(analysis).flat_map(rows_of))
}

pub fn coverage<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&["rival", "rival_alpha", "points", "dominated"]);
    let row = |Contest {
                   cell,
                   rival,
                   coverage,
               }: Contest| {
        keyed(
            cell,
            row![
                rival.name(),
                rival.cell.alpha,
                cell.front.len(),
                coverage.dominated
            ],
        )
    };
    Table::new(titles, contests(analysis).map(row))
}

pub fn wins<'a>(analysis: &'a Analysis) -> Table<'a> {
    let titles = header(&[
        "rival",
        "rival_points",
        "rival_dominated",
        "gain",
        "from_money",
        "from_search",
    ]);
    let row = |win: Win| {
        let from_search = win.from_money.map(|money| win.gain - money);
        let values = row![
            win.worst.name(),
            win.worst.front.len(),
            win.dominated,
            win.gain,
            win.from_money,
            from_search
        ];
        keyed(win.own, values)
    };
    let wins = analysis.instances.iter().flat_map(InstanceResult::wins);
    Table::new(titles, wins.map(row))
}
