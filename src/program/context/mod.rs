//! Makes OpenGL 3.3 contexts, either in a window or with none.

#![expect(unsafe_code, reason = "creating a context hands raw handles to the driver")]

mod config;
mod core_profile;
mod headless;
#[cfg(any(windows, target_os = "linux"))]
mod hidden_window;
mod window;

pub use core_profile::is_debugging_gl;
pub use headless::headless_gl;
pub use window::GlWindow;
