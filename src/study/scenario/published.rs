//! Loads the published tables and claims that a scenario brings.

use std::path::Path;

use indexmap::IndexMap;

use super::file::{PublishedFile, PublishedTableFile};
use crate::error::{Error, Result, Under};
use crate::input::table::Options;
use crate::input::{Alternatives, Notes};
use crate::rank::resolve_weights;
use crate::spec::Spec;
use crate::study::{Check, Claim, Published, PublishedTable, Variant};
use crate::words::suggest;

/// The columns of a printed table that are no objectives, besides its dominator counts.
const OTHER_COLUMNS: [&str; 4] = ["cost", "support", "closeness", "paretian_degree"];

type Tables = IndexMap<String, PublishedTable>;

/// Reads the tables, whose paths are relative to `folder`, and checks that all names resolve.
pub fn load(
    file: &PublishedFile,
    folder: &Path,
    weights: &IndexMap<String, f64>,
    variants: &[Variant],
) -> Result<Published> {
    let tables = load_tables(file, folder, weights).under("tables")?;
    for (index, claim) in file.claims.iter().enumerate() {
        check_claim(claim, variants).under(index).under("claims")?;
    }
    Ok(Published {
        source: file.source.clone(),
        budget: file.budget,
        tables,
        claims: file.claims.clone(),
    })
}

fn load_tables(
    file: &PublishedFile,
    folder: &Path,
    weights: &IndexMap<String, f64>,
) -> Result<Tables> {
    let mut tables = Tables::new();
    for (name, table) in &file.tables {
        let loaded = load_table(file, table, folder, weights).under(name)?;
        tables.insert(name.clone(), loaded);
    }
    for (name, table) in &tables {
        for (column, rival) in &table.against {
            check_dominator_column(table, column, rival, &tables)
                .under(column)
                .under("against")
                .under(name)?;
        }
    }
    Ok(tables)
}

fn load_table(
    file: &PublishedFile,
    table: &PublishedTableFile,
    folder: &Path,
    weights: &IndexMap<String, f64>,
) -> Result<PublishedTable> {
    let mut other_columns = OTHER_COLUMNS.to_vec();
    other_columns.extend(table.against.keys().map(String::as_str));
    let rows = Alternatives::read(
        &folder.join(&table.file),
        &Options::new(&Spec::default(), "id"),
        file.objectives.as_ref(),
        &other_columns,
        &mut Notes::default(),
    )?;
    let can_recompute_supports = file.budget.is_some() && rows.columns.contains_key("cost");
    if rows.columns.contains_key("support") && !can_recompute_supports {
        let message = "supports cannot be recomputed without costs and a budget";
        return Err(Error::input(message).help("add a `cost` column and `budget`"));
    }
    Ok(PublishedTable {
        caption: table.caption.clone(),
        weights: resolve_weights(weights, &rows.objective_names())?,
        rows,
        against: table.against.clone(),
        recommended: table.recommended.iter().map(|id| id.0.clone()).collect(),
    })
}

/// `column` of `table` is said to count each row's dominators in the table called `rival`.
fn check_dominator_column(
    table: &PublishedTable,
    column: &str,
    rival: &str,
    tables: &Tables,
) -> Result<()> {
    let Some(rival) = tables.get(rival) else {
        let remedy = suggest(rival, tables.keys());
        return Err(Error::input(format!("there is no table `{rival}`")).help(remedy));
    };
    if !table.rows.columns.contains_key(column) {
        return Err(Error::input(format!("there is no column `{column}`")).help("check the header"));
    }
    if !rival.rows.objectives.iter().eq(&table.rows.objectives) {
        return Err(Error::input("the two tables have different objectives")
            .help("name the shared ones in `objectives`"));
    }
    Ok(())
}

fn check_claim(claim: &Claim, variants: &[Variant]) -> Result<()> {
    let needs_rival = matches!(claim.check, Check::Dominates | Check::NotDominated);
    if needs_rival != claim.rival.is_some() {
        return Err(Error::input("the check and the rival do not go together")
            .help("`dominates` and `not-dominated` need a `rival`; the other checks take none"));
    }
    check_spelling(&claim.algorithm, variants)?;
    if let Some(rival) = &claim.rival {
        check_spelling(rival, variants)?;
    }
    Ok(())
}

/// A claim about a variant that was taken out is reported as untested. Only a typo is an error.
fn check_spelling(name: &str, variants: &[Variant]) -> Result<()> {
    if variants.iter().any(|variant| variant.name == name) {
        return Ok(());
    }
    let is_one_edit_away =
        |variant: &&Variant| strsim::damerau_levenshtein(&variant.name, name) == 1;
    match variants.iter().find(is_one_edit_away) {
        Some(near) => Err(Error::input(format!("there is no variant `{name}`"))
            .help(format!("did you mean `{}`?", near.name))),
        None => Ok(()),
    }
}
