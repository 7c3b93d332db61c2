//! Tests that use Marcasite from outside: through its command line, window and public API.

mod mesher_oracle;
#[cfg(target_os = "linux")]
mod window;
mod world_commands;
