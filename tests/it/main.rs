//! Tests that use Marcasite from outside: through its command line, window and public API.

mod architecture;
mod bench_command;
mod drivers;
mod mesher_oracle;
mod mixed_packs;
mod pack_pipelines;
mod reference_images;
mod released;
mod render_command;
mod shaders_command;
mod support;
mod tutorial_dialect;
mod valley;
mod voxel_art;
mod window;
mod world_commands;
