//! Errors, as the Python half takes them.

use pyo3::exceptions::PyException;
use pyo3::{PyErr, create_exception};

use crate::error::{Error, ErrorKind};
use crate::spec::Terms;

create_exception!(
    harness._native,
    Failure,
    PyException,
    "Whether the input is at fault, the message, and the keywords of any best guess, as JSON."
);

pub fn failure(error: Error) -> PyErr {
    with_guess(error, None)
}

pub fn with_guess(error: Error, guess: Option<String>) -> PyErr {
    let is_input = error.kind() == ErrorKind::Input;
    Failure::new_err((is_input, Terms::Keywords.error(error).to_string(), guess))
}
