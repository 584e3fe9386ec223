//! The table as the reader saw it: each column's role, and the bad cells where they are.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use crate::app::step::Step;
use crate::error::{BadCell, Result};
use crate::input::table::Row;
use crate::input::{Purpose, Survey};
use crate::spec::Terms;
use crate::words::shorten;

/// Of the rows with bad cells, and of the others. A wide table shows fewer.
const MOST_ROWS: usize = 100;
const MOST_CELLS: usize = 10_000;
/// In characters.
const LONGEST_CELL: usize = 80;

#[derive(Default, Serialize)]
pub struct TableView {
    quantities: Vec<Quantity>,
    rows: Vec<RowView>,
    all_rows: usize,
    bad_rows: usize,
    /// How the input was understood.
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// One column, or the two or three that make an interval.
#[derive(Serialize)]
struct Quantity {
    /// As settings spell it.
    name: String,
    title: String,
    columns: Vec<String>,
    purpose: Purpose,
    /// Why it is not used.
    reason: Option<String>,
    is_numeric: bool,
}

#[derive(Serialize)]
struct RowView {
    /// As a spreadsheet shows it.
    number: usize,
    cells: Vec<CellView>,
    /// What is wrong in columns that are derived, and so have no cell.
    faults: Vec<String>,
}

#[derive(Serialize)]
struct CellView {
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<String>,
}

/// A file that holds no table gives an empty view. The step's trouble says why.
pub fn table(step: &Step) -> Result<TableView> {
    let survey = step.case.request.survey().ok().flatten();
    let mut view = survey.as_ref().map(TableView::new).unwrap_or_default();
    if let Some(problem) = step.problem() {
        view.notes.clone_from(&problem.notes.reading);
    }
    view.warnings =
        Terms::Controls.messages(&survey.map(|own| own.notes.warnings).unwrap_or_default());
    Ok(view)
}

impl TableView {
    fn new(survey: &Survey) -> Self {
        let mut faults: HashMap<usize, Vec<&BadCell>> = HashMap::new();
        for cell in survey.doubt.iter().flat_map(|doubt| doubt.cells()) {
            faults.entry(cell.row).or_default().push(cell);
        }
        let mut rows = Vec::new();
        for row in shown_rows(survey, |row| faults.contains_key(&row.number)) {
            let own = faults.get(&row.number).map_or(&[][..], Vec::as_slice);
            rows.push(RowView::new(survey, row, own));
        }
        Self {
            quantities: quantities(survey),
            rows,
            all_rows: survey.table.rows.len(),
            bad_rows: faults.len(),
            ..Self::default()
        }
    }
}

fn quantities(survey: &Survey) -> Vec<Quantity> {
    let header = &survey.table.header;
    let mut quantities = Vec::new();
    for own in &survey.uses {
        let columns = own.field.columns();
        quantities.push(Quantity {
            name: header.plain_name(&own.field),
            title: own.field.title.clone(),
            columns: Vec::from_iter(columns.map(|column| header.titles[column].clone())),
            purpose: own.purpose,
            reason: own.reason.as_ref().map(|own| Terms::Controls.message(own)),
            is_numeric: survey.table.is_numeric(own.field.lo),
        });
    }
    quantities
}

/// The first rows and the first bad ones, in the table's order.
fn shown_rows(survey: &Survey, is_bad: impl Fn(&Row) -> bool) -> Vec<&Row> {
    let all = &survey.table.rows;
    let most = MOST_ROWS.min(MOST_CELLS / survey.table.header.titles.len().max(1));
    let bad = all.iter().filter(|row| is_bad(row)).take(most);
    let wanted = all.iter().take(most).chain(bad);
    let numbers: HashSet<usize> = wanted.map(|row| row.number).collect();
    Vec::from_iter(all.iter().filter(|row| numbers.contains(&row.number)))
}

impl RowView {
    fn new(survey: &Survey, row: &Row, faults: &[&BadCell]) -> Self {
        let titles = &survey.table.header.titles;
        let mut cells = Vec::new();
        for column in survey.uses.iter().flat_map(|own| own.field.columns()) {
            let fault = faults.iter().find(|cell| cell.column == titles[column]);
            cells.push(CellView {
                text: shorten(&row.cell(column).text(), LONGEST_CELL),
                fault: fault.map(|cell| explanation(cell)),
            });
        }
        let derived = faults.iter().filter(|cell| !titles.contains(&cell.column));
        let named = |cell: &&BadCell| format!("`{}`: {}", cell.column, explanation(cell));
        Self {
            number: row.number,
            cells,
            faults: derived.map(named).collect(),
        }
    }
}

fn explanation(cell: &BadCell) -> String {
    let text = cell.explanation.as_deref();
    text.unwrap_or("it cannot be read").to_owned()
}
