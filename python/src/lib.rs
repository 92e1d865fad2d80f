//! `absorb._native`: the library's calls as jobs that Python can wait for. `_native.pyi` has their types.
//!
//! The Python modules beside it hold the API, its documentation, the time limits and the progress display.

#![cfg(feature = "extension")]

#[cfg(panic = "abort")]
compile_error!("a panic has to unwind to become an exception; build with `--profile python`");

mod errors;
mod job;
mod loader;
mod monitor;
mod ontology;
mod planning;
mod reason;
mod reasoner;
mod report;
mod settings;
mod values;

use pyo3::prelude::*;

/// Rust cannot survive a failed allocation. This ends the process with a message instead of a crash.
#[global_allocator]
static ALLOCATOR: absorb::cli::Allocator = absorb::cli::Allocator;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        job::{Job, panic},
        loader::Loader,
        monitor::Monitor,
        ontology::Ontology,
        planning::{Plan, compare, plan, profile},
        reason::ReasonOptions,
        reasoner::{Reasoner, prepare},
        report::{Report, format_of},
        settings::Settings,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `absorb` program, which installs its own panic hook and ends the process.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) {
        py.detach(|| absorb::cli::main(arguments))
    }
}
