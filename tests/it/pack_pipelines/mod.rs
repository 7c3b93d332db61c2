//! Tests of shader packs that declare passes, targets and includes, run through the commands.

mod includes;
mod mistakes;
mod passes;
mod sample_pack;
mod tutorial;
mod workbench;
