//! The `marcasite` command.

fn main() {}
