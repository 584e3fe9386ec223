//! The settings of a [`Spec`] as flags.

use std::marker::PhantomData;

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::error::{Edit, Error};
use crate::rank::METHODS;
use crate::spec::{Declaration, Form, SETTINGS, Section, Spec, setting};

/// Which settings a command takes.
pub trait Takes {
    fn takes(section: Section) -> bool;
}

/// The flags of the command `C`.
pub struct Flags<C>(pub Spec, PhantomData<C>);

fn taken<C: Takes>() -> impl Iterator<Item = &'static Declaration> {
    SETTINGS.iter().filter(|own| C::takes(own.section))
}

impl<C: Takes> Args for Flags<C> {
    fn augment_args(command: Command) -> Command {
        command.args(taken::<C>().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

fn flag(own: &'static Declaration) -> Arg {
    let heading = match own.section {
        Section::Question | Section::Money => None,
        Section::Table | Section::Projects => Some("Reading the table"),
        Section::Rules => Some("Rules"),
    };
    let flag = Arg::new(own.setting.key())
        .long(own.setting.flag)
        .help(own.help)
        .help_heading(heading);
    let action = match own.form {
        Form::Switch => return flag.action(ArgAction::SetTrue),
        Form::One => ArgAction::Set,
        Form::Series | Form::Line | Form::Names => ArgAction::Append,
    };
    // Checked here, a value is refused beside its flag.
    let checked = |text: &str| match Spec::from_edits([&own.setting.to(text)]) {
        Ok(_) => Ok(text.to_owned()),
        Err(error) => Err(error.brief()),
    };
    let flag = flag
        .action(action)
        .value_name(own.example)
        .value_delimiter((own.form == Form::Series).then_some(','))
        .value_parser(checked);
    match own.setting {
        setting::budget | setting::why => flag.allow_hyphen_values(true),
        setting::gamma => flag.allow_negative_numbers(true),
        setting::minimize => flag.alias("minimise"),
        setting::rank => {
            let names = METHODS.iter().map(|method| method.name());
            flag.value_parser(PossibleValuesParser::new(names))
        }
        _ => flag,
    }
}

fn given(own: &Declaration, matches: &ArgMatches) -> Vec<Edit> {
    let setting = own.setting;
    if own.form == Form::Switch {
        return Vec::from_iter(matches.get_flag(setting.key()).then(|| setting.on()));
    }
    let texts = matches.get_many::<String>(setting.key());
    let texts = Vec::from_iter(texts.into_iter().flatten().cloned());
    if own.form == Form::Series && !texts.is_empty() {
        return vec![setting.to(texts.join(","))];
    }
    texts.iter().map(|text| setting.to(text)).collect()
}

impl<C: Takes> FromArgMatches for Flags<C> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let edits = Vec::from_iter(taken::<C>().flat_map(|own| given(own, matches)));
        let refusal = |error: Error| clap::Error::raw(ErrorKind::ValueValidation, error.brief());
        Ok(Self(
            Spec::from_edits(&edits).map_err(refusal)?,
            PhantomData,
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.lay(&Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}
