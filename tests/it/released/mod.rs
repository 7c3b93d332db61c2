//! Tests of what each release promised: its users' files still open, and their programs and scripts
//! still work.
//!
//! Each release has a module here, which is named after its commit, and a folder of files in
//! `tests/fixtures/released/`. A release's tests cover only what it added to the one before. The
//! tests that need a window are in `window/released/`, and those that need a host's GL context are
//! in `tests/engine/released.rs`.

pub mod a0f372d;
mod bench;
pub mod d2bdee1;
mod mesh_digest;
mod release;
mod scripts;

pub use release::{A0F372D, D2BDEE1};
