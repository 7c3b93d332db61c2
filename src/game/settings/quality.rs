//! The "Quality" setting. It is not stored: it picks a shader pack and that pack's options, which are.

use super::Settings;
use crate::renderer::scene::{PackOption, Preset};

#[derive(Clone, Debug)]
pub struct Quality {
    pub pack: String,
    pub preset: Preset,
}

impl Quality {
    /// `options` are those of the pack in use.
    pub fn is_in_force(&self, settings: &Settings, options: &[PackOption]) -> bool {
        settings.shader_pack == self.pack && self.preset.is_in_force(options)
    }

    pub fn apply(&self, settings: &mut Settings) {
        settings.shader_pack.clone_from(&self.pack);
        for (name, value) in &self.preset.values {
            let options = settings.pack_options.entry(self.pack.clone()).or_default();
            options.insert(name.clone(), f64::from(*value));
        }
    }
}
