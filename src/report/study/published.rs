//! Published claims tested and tables recomputed: the data of `study-published.words.j2`.

use std::collections::HashSet;

use indexmap::IndexSet;
use serde::Serialize;

use crate::grey::{Alpha, Grey};
use crate::report::document::Rows;
use crate::study::Check;
use crate::study::analysis::{Analysis, Recomputed, Verdict};

#[derive(Serialize)]
pub struct PublishedReport<'a> {
    source: &'a str,
    claims: Vec<TestedClaim<'a>>,
    /// How many printed values were recomputed.
    values: usize,
    errata: Vec<Erratum<'a>>,
    /// The columns that have errata.
    places: IndexSet<Place<'a>>,
    tables: Vec<Reprint<'a>>,
}

#[derive(Serialize)]
struct TestedClaim<'a> {
    text: &'a str,
    /// The text without its full stop.
    quotation: &'a str,
    check: Check,
    variant: &'a str,
    rival: &'a str,
    /// Empty for all of the variant's.
    alphas: &'a [Alpha],
    outcome: Outcome,
    held: usize,
    cases: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Outcome {
    Holds,
    HoldsInPart,
    Fails,
    Untested,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
struct Place<'a> {
    table: &'a str,
    column: &'a str,
}

#[derive(Serialize)]
struct Erratum<'a> {
    place: Place<'a>,
    id: &'a str,
    is_recommended: bool,
    printed: f64,
    computed: f64,
}

/// A published table with the computed values beside the printed ones.
#[derive(Serialize)]
struct Reprint<'a> {
    name: &'a str,
    caption: &'a str,
    errata: usize,
    /// The names of the columns that are taken as printed, and of those that are recomputed.
    given: Vec<&'a str>,
    checked: Vec<&'a str>,
    rows: Rows<ReprintedRow<'a>>,
}

#[derive(Serialize)]
struct ReprintedRow<'a> {
    id: &'a str,
    given: Vec<Grey>,
    checked: Vec<CheckedValue>,
}

#[derive(Serialize)]
struct CheckedValue {
    printed: f64,
    computed: f64,
    decimals: usize,
    is_wrong: bool,
}

impl<'a> PublishedReport<'a> {
    pub fn new(analysis: &'a Analysis) -> Option<Self> {
        let published = analysis.study.published.as_ref()?;
        let tables = &analysis.recomputed;
        let columns = tables.iter().flat_map(|table| &table.columns);
        let errata: Vec<Erratum> = tables.iter().flat_map(errata).collect();
        Some(Self {
            source: published.source.trim(),
            claims: analysis.verdicts.iter().map(TestedClaim::of).collect(),
            values: columns.map(|column| column.printed.len()).sum(),
            places: errata.iter().map(|erratum| erratum.place).collect(),
            errata,
            tables: tables.iter().map(Reprint::of).collect(),
        })
    }
}

impl<'a> TestedClaim<'a> {
    fn of(verdict: &Verdict<'a>) -> Self {
        let claim = verdict.claim;
        let outcome = match verdict.held {
            _ if verdict.cases == 0 => Outcome::Untested,
            0 => Outcome::Fails,
            held if held == verdict.cases => Outcome::Holds,
            _ => Outcome::HoldsInPart,
        };
        Self {
            text: &claim.text,
            quotation: claim.text.trim_end_matches('.'),
            check: claim.check,
            variant: &claim.algorithm,
            rival: claim.rival.as_deref().unwrap_or_default(),
            alphas: &claim.alpha,
            outcome,
            held: verdict.held,
            cases: verdict.cases,
        }
    }
}

fn errata<'a>(recomputed: &Recomputed<'a>) -> Vec<Erratum<'a>> {
    let mut errata = Vec::new();
    for column in &recomputed.columns {
        for row in column.errata() {
            let id = &recomputed.table.rows.ids[row];
            errata.push(Erratum {
                place: Place {
                    table: recomputed.name,
                    column: column.name,
                },
                id,
                is_recommended: recomputed.table.recommended.contains(id),
                printed: column.printed[row].to_f64(),
                computed: column.computed[row],
            });
        }
    }
    errata
}

impl<'a> Reprint<'a> {
    fn of(recomputed: &Recomputed<'a>) -> Self {
        let table = recomputed.table;
        let columns = &recomputed.columns;
        let checked: Vec<&str> = columns.iter().map(|column| column.name).collect();
        let mut given: Vec<&str> = table.rows.columns.keys().map(String::as_str).collect();
        given.retain(|name| !checked.contains(name));
        let wrong_rows: Vec<HashSet<usize>> =
            columns.iter().map(|one| one.errata().collect()).collect();

        let mut rows = Rows::default();
        for (row, id) in table.rows.ids.iter().enumerate() {
            let given = given.iter().map(|&name| table.rows.columns[name][row]);
            let checked = columns.iter().zip(&wrong_rows);
            let checked = checked.map(|(column, wrong_rows)| CheckedValue {
                printed: column.printed[row].to_f64(),
                computed: column.computed[row],
                decimals: column.decimals,
                is_wrong: wrong_rows.contains(&row),
            });
            rows.push(ReprintedRow {
                id,
                given: given.collect(),
                checked: checked.collect(),
            });
        }
        Self {
            name: recomputed.name,
            caption: table.caption.as_deref().unwrap_or(recomputed.name),
            errata: wrong_rows.iter().map(HashSet::len).sum(),
            given,
            checked,
            rows,
        }
    }
}
