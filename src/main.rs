//! The `absorb` program: a client of the `absorb` library that parses arguments and prints reports.

mod cli;

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() {
    ALLOCATOR.reserve_ahead();
    cli::main(std::env::args_os())
}
