//! The engine's errors as Python's exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::{PyErr, PyResult};
use qualex_ms::Error;

/// The readers' advice names the command's options. These are keywords here.
const OPTIONS: [&str; 5] = ["input-format", "columns", "threshold", "weight-attribute", "default-weight"];

pub fn exception(error: Error) -> PyErr {
    let as_keyword = |text: String, name: &&str| text.replace(&format!("--{name}"), &name.replace('-', "_"));
    let message = OPTIONS.iter().fold(error.to_string(), as_keyword);
    match error {
        Error::Io { file, source, .. } => match source.raw_os_error() {
            // Python picks the subclass, such as FileNotFoundError, by the number.
            Some(number) => PyOSError::new_err((
                number,
                source.to_string().replace(&format!(" (os error {number})"), ""),
                file,
            )),
            None => PyOSError::new_err(message),
        },
        Error::Parse { .. } | Error::Invalid(_) => PyValueError::new_err(message),
        Error::TooLarge(_) => PyMemoryError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// Runs `work`, and turns its error or its panic into an exception.
pub fn guarded<T>(work: impl FnOnce() -> qualex_ms::Result<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| panicked())?.map_err(exception)
}

pub fn panicked() -> PyErr {
    PyRuntimeError::new_err("a bug in qualex-ms: it panicked")
}
