//! Tests that use Marcasite from outside: through its command line, window and public API.

mod mesher_oracle;
mod world_commands;
