//! Corrects the role of one column, and leaves the others as the page showed them.

use super::settings::{remove, subject};
use crate::error::{Error, Result, Setting};
use crate::input::table::Field;
use crate::input::{Purpose, Survey};
use crate::problem::{Label, Sense};
use crate::request::Request;
use crate::spec::{Entry, Form, Objectives, Spec, Weights, declaration, setting};

/// The setting that gives a column each purpose. The objectives share one.
const ROLES: [(Purpose, Setting); 12] = [
    (Purpose::Id, setting::id),
    (Purpose::Name, setting::name),
    (Purpose::Cost, setting::cost),
    (Purpose::Include, setting::include),
    (Purpose::Exclude, setting::exclude),
    (Purpose::Options, setting::options),
    (Purpose::LeastShare, setting::partial),
    (Purpose::OnePer, setting::one_per),
    (Purpose::Requires, setting::requires),
    (Purpose::RequiredBy, setting::required_by),
    (Purpose::Conflicts, setting::conflicts),
    (Purpose::Unused, setting::ignore),
];

pub fn assign(request: &mut Request, column: &str, purpose: Purpose) -> Result<()> {
    let Some(survey) = request.survey()? else {
        return Err(Error::input("the projects come from no table"));
    };
    let field = survey.table.header.field(column)?;
    set_role(&mut request.spec, &survey, &field, purpose)?;
    set_objectives(request, &survey, &field, purpose);
    check_outcome(request, &field, purpose)
}

fn set_role(spec: &mut Spec, survey: &Survey, field: &Field, purpose: Purpose) -> Result<()> {
    remove(spec, |edit| {
        let gives_purpose = ROLES.iter().any(|&(_, own)| own == edit.setting);
        gives_purpose && survey.is_called(field, &subject(edit))
    })?;
    let Some(&(_, setting)) = ROLES.iter().find(|(own, _)| *own == purpose) else {
        return Ok(());
    };
    let name = survey.table.header.plain_name(field);
    spec.apply(&match declaration(setting).form {
        Form::Names => setting.to(Label(name).write()),
        _ => setting.to(name),
    })
}

/// Guessed objectives are named too, since another guess might follow from the new role.
fn set_objectives(request: &mut Request, survey: &Survey, field: &Field, purpose: Purpose) {
    let mut objectives = survey.objectives.clone();
    let own = objectives.keys().find(|name| survey.is_called(field, name));
    let name = own.map_or_else(|| survey.table.header.plain_name(field), String::clone);
    match purpose {
        Purpose::Maximised => objectives.insert(name, Sense::Max),
        Purpose::Minimised => objectives.insert(name, Sense::Min),
        _ => objectives.shift_remove(&name),
    };

    let spec = &mut request.spec;
    if !objectives.keys().eq(survey.objectives.keys()) {
        spec.prefer.clear();
        // Only other weights can set aside those that a problem file gave the old objectives.
        let has_file = request.origin.is_problem_file() && !objectives.is_empty();
        let equal = objectives.keys().map(|name| (name.clone(), 1.0));
        spec.weights = has_file.then(|| Weights::exact(equal));
    }
    spec.minimize.clear();
    spec.objectives = (!objectives.is_empty()).then_some(Objectives(objectives));
}

/// A column called `cost` stays the cost until another is, and a problem file keeps its rules.
fn check_outcome(request: &Request, field: &Field, wanted: Purpose) -> Result<()> {
    let Some(survey) = request.survey()? else {
        return Ok(());
    };
    let found = survey.uses.iter().find(|own| own.field == *field);
    match found.map(|own| own.purpose) {
        // The reading may have stopped before it came to this column.
        None | Some(Purpose::Unused) => Ok(()),
        Some(purpose) if purpose == wanted => Ok(()),
        Some(_) => Err(
            Error::input(format!("`{}` is still needed as it is", field.title))
                .help("first give its role to another column, or remove the rule that reads it"),
        ),
    }
}
