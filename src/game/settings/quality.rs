//! The "Quality" row of the options screen. A quality is not saved as a setting of its own. It sets
//! the shader pack and that pack's options, and those are saved.

use super::table::Settings;
use crate::renderer::scene::{PackOption, Preset};

/// A shader pack with one preset of its options.
#[derive(Clone, Debug)]
pub struct Quality {
    pub pack: String,
    pub preset: Preset,
}

impl Quality {
    /// Returns whether this quality is selected, given the `options` of the pack in use.
    pub fn is_active(&self, settings: &Settings, options: &[PackOption]) -> bool {
        settings.shader_pack == self.pack && self.preset.is_active(options)
    }

    pub fn apply(&self, settings: &mut Settings) {
        settings.shader_pack.clone_from(&self.pack);
        for (name, value) in &self.preset.values {
            settings.set_pack_option(&self.pack, name, f64::from(*value));
        }
    }
}

impl Settings {
    /// Records the value of one option of one shader pack.
    pub fn set_pack_option(&mut self, pack: &str, option: &str, value: f64) {
        let options = self.pack_options.entry(pack.to_owned()).or_default();
        options.insert(option.to_owned(), value);
    }
}
