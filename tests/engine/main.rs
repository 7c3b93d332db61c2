//! Tests of the engine as another program, the host, embeds it.
//!
//! They need no Cargo feature, and CI also runs them with none.

#![expect(unsafe_code, reason = "the tests play the host, which makes its own GL calls")]
#![expect(clippy::undocumented_unsafe_blocks, reason = "each is a GL call on the test's context")]
// The host gets its context from an EGL device, which only Linux offers.
#![cfg(target_os = "linux")]

mod drawing;
mod gl_state;
mod host;
mod released;
mod released_signatures;
mod sample_world;
mod voxels;
