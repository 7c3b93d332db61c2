//! The device that plays the samples. Each platform has its own type, with the same methods.

#[cfg(any(windows, target_os = "macos"))]
mod native;
#[cfg(not(any(windows, target_os = "macos")))]
mod pulse;

#[cfg(any(windows, target_os = "macos"))]
pub use native::CpalDevice as SoundDevice;
#[cfg(not(any(windows, target_os = "macos")))]
pub use pulse::PulseDevice as SoundDevice;
