//! What the workbook's sheets hold. `docs/results.md` describes their columns.

use super::facts::Facts;
use super::tables;
use super::workbook::Sheet;
use crate::decision::Decision;
use crate::decision::answer::{LimitUse, Project, Recommendation, Totals};
use crate::problem::{Choice, join_ids};
use crate::report::bidi::with_marks;
use crate::report::document::{Block, Document};
use crate::study::store::table::{Table, Value, row};

/// Over all α. `fronts.csv` has the rest.
const MOST_PORTFOLIOS: usize = 1_000;
const MOST_IDS: usize = 200_000;

/// `words` gives the findings as its bullets, and the projects' reasons as its table.
pub fn all<'a>(name: &'a str, facts: &'a Facts, words: &'a Document) -> Vec<Sheet<'a>> {
    let decision = facts.decision;
    let basis = &decision.basis;
    let mut sheets = vec![Sheet::of_sentences("Recommendation", findings(words))];
    if let Some(chosen) = &decision.recommendation {
        let portfolios = MOST_PORTFOLIOS.min(MOST_IDS / basis.problem.project_count());
        let per_front = (portfolios / basis.fronts.len()).max(1);
        if basis.problem.has_ways() {
            sheets.push(Sheet::new("Plan", plan(decision)));
        }
        sheets.push(Sheet::new("Projects", projects(decision)));
        if basis.problem.roster.has_options() {
            sheets.push(Sheet::new("Options", options(decision)));
        }
        sheets.extend([
            Sheet::new("Limits", limits(&chosen.limits)),
            Sheet::new("Safety", tables::recommendations(name, basis)),
            Sheet::new("Best portfolios", tables::fronts(name, basis, per_front)),
        ]);
        sheets.extend(reasons(words).map(|table| Sheet::of_sentences("Reasons", table)));
        if !chosen.alternatives.is_empty() {
            sheets.push(Sheet::new("Alternatives", alternatives(chosen)));
        }
    }
    if !facts.budgets.is_empty() {
        sheets.push(Sheet::new("Budgets", budgets(facts)));
    }
    sheets
}

fn findings(words: &Document) -> Table<'_> {
    let items = words.items().into_iter();
    let rows = items.map(|item| row![&with_marks(&item.lead), &with_marks(&item.text)]);
    Table::new(["finding", "detail"], rows)
}

fn reasons(words: &Document) -> Option<Table<'_>> {
    let table = words.blocks.iter().find_map(|block| match block {
        Block::Table(table) => Some(table),
        _ => None,
    })?;
    let titles = table.columns.iter().map(|column| column.title.as_str());
    let as_text = |cell: &String| Value::Text(with_marks(cell));
    let rows = table
        .rows
        .iter()
        .map(move |row| row.iter().map(as_text).collect());
    Some(Table::new(titles, rows))
}

/// Each funded row, with its amounts at its share.
fn plan(decision: &Decision) -> Table<'_> {
    let problem = &decision.basis.problem;
    let mut titles = owned(&["project", "id", "name", "share"]);
    titles.extend(total_titles(decision));
    let chosen = decision.basis.chosen().into_iter();
    let ways = chosen.flat_map(|front| front.at(0).portfolio.funded());
    let row = move |position: usize| {
        let way = problem.ways[position];
        let mut values = row![
            problem.id(Choice::Project(way.project)),
            &problem.project_ids()[way.row],
            problem.title(Choice::Option(way.row)),
            way.share.to_f64()
        ];
        values.extend(total_values(&Totals::of_way(problem, position)));
        values
    };
    Table::new(titles, Vec::from_iter(ways.map(row)).into_iter())
}

fn options(decision: &Decision) -> Table<'_> {
    let mut titles = owned(&["project", "id", "name", "funded", "core_index"]);
    titles.extend(total_titles(decision));
    titles.push("own_value".to_owned());
    let mut rows = Vec::new();
    for project in &decision.projects {
        for option in &project.options {
            let name = option.name.as_ref().unwrap_or(&option.id);
            let funded = usize::from(option.funded);
            let mut values = row![&project.id, &option.id, name, funded, option.core_index];
            values.extend(total_values(&option.totals));
            values.push(option.value_midpoint.into());
            rows.push(values);
        }
    }
    Table::new(titles, rows.into_iter())
}

fn projects(decision: &Decision) -> Table<'_> {
    let mut titles = owned(&["id", "name", "funded", "core_index"]);
    titles.extend(total_titles(decision));
    titles.extend(owned(&[
        "own_value",
        "reversal_loss",
        "reversal_adds",
        "reversal_drops",
        "reversal_proven",
    ]));
    let row = move |(position, project): (usize, &Project)| {
        let title = decision.basis.problem.title(Choice::Project(position));
        let mut values = row![
            &project.id,
            title,
            usize::from(project.funded),
            project.core_index
        ];
        values.extend(total_values(&project.totals));
        values.push(project.value_midpoint.into());
        if let Some(reversal) = &project.reversal {
            values.extend(row![
                reversal.loss,
                ids(&reversal.difference.adds),
                ids(&reversal.difference.drops),
                reversal.proven
            ]);
        }
        values
    };
    Table::new(titles, decision.projects.iter().enumerate().map(row))
}

fn limits(uses: &[LimitUse]) -> Table<'_> {
    let row = |limit: &LimitUse| {
        let mut values = row![&limit.rule, &limit.on, limit.side];
        values.extend(Value::bounds(limit.limit.0));
        values.extend(Value::bounds(limit.used.0));
        if let Some(price) = &limit.price {
            values.extend(row![
                price.gain,
                ids(&price.difference.adds),
                ids(&price.difference.drops),
                price.proven
            ]);
        }
        values
    };
    let titles = [
        "rule",
        "on",
        "side",
        "limit_lo",
        "limit_hi",
        "used_lo",
        "used_hi",
        "gain_without",
        "adds",
        "drops",
        "proven",
    ];
    Table::new(titles, uses.iter().map(row))
}

fn alternatives(chosen: &Recommendation) -> Table<'_> {
    let swaps = chosen.alternatives.iter();
    let rows = swaps.map(|swap| {
        row![
            swap.loss,
            swap.change.cost,
            ids(&swap.difference.adds),
            ids(&swap.difference.drops)
        ]
    });
    Table::new(["loss", "cost_change", "adds", "drops"], rows)
}

fn budgets<'a>(facts: &'a Facts) -> Table<'a> {
    let mut titles = owned(&[
        "budget_lo",
        "budget_hi",
        "value",
        "proven",
        "enters",
        "leaves",
        "projects",
    ]);
    titles.extend(total_titles(facts.decision));
    titles.push("chance".to_owned());
    let mut rows = Vec::new();
    for point in facts.budgets.iter().map(|budget| budget.point) {
        let mut values = Value::bounds(point.budget.0).to_vec();
        values.extend(row![point.value, point.proven]);
        values.extend([&point.enters, &point.leaves, &point.funding.tags()].map(|list| ids(list)));
        values.extend(point.totals.iter().flat_map(total_values));
        values.extend(point.chance.map(Value::from));
        rows.push(values);
    }
    Table::new(titles, rows.into_iter())
}

fn total_titles(decision: &Decision) -> Vec<String> {
    let mut titles = Vec::new();
    for name in ["cost"]
        .into_iter()
        .chain(decision.basis.problem.objective_names())
    {
        titles.extend([format!("{name}_lo"), format!("{name}_hi")]);
    }
    titles
}

fn total_values(totals: &Totals) -> Vec<Value> {
    let all = [&totals.cost].into_iter().chain(totals.objectives.values());
    all.flat_map(|total| Value::bounds(total.0)).collect()
}

fn ids(list: &[String]) -> Value {
    Value::Text(join_ids(list))
}

fn owned(titles: &[&str]) -> Vec<String> {
    titles.iter().map(|&title| title.to_owned()).collect()
}
