//! The engine as another program embeds it. These need no feature, and CI also runs them with none.

#![expect(unsafe_code, reason = "the tests play the host, which makes its own GL calls")]
#![expect(clippy::undocumented_unsafe_blocks, reason = "each is a GL call on the test's context")]
// The host's context comes from EGL.
#![cfg(target_os = "linux")]

mod drawing;
mod gl_state;
mod host;
mod voxels;
