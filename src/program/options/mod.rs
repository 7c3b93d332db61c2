//! The command-line options that the window and the drawing commands share.

mod parse;
mod scene;
mod setting_flags;

pub use parse::{parse_far_distance, parse_numbers, parse_render_distance, parse_size};
pub use scene::SceneOptions;
pub use setting_flags::SettingFlags;
