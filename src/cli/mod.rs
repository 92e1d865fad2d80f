//! The command line. It uses only the public API of the library.

mod commands;
mod flags;
mod outcome;
mod process;
mod session;

use std::ffi::OsString;

use clap::Parser;

pub use process::Allocator;

/// Runs the program and ends the process. The first of the `arguments` is the program's name.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ! {
    let commands::Arguments { command, flags } = commands::Arguments::parse_from(arguments);
    process::supervise(flags.watch(), move |monitor| command.run(&session::Session::new(flags, monitor)))
}
