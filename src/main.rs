//! The `absorb` program.

#[global_allocator]
static ALLOCATOR: absorb::cli::Allocator = absorb::cli::Allocator;

fn main() {
    absorb::cli::main()
}
