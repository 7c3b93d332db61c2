//! The settings in force, and keeping the file and the shaders in step with them.

use std::path::PathBuf;

use anyhow::Result;

use super::video_memory::Cutback;
use crate::game::settings::{Folders, Settings};
use crate::game::ui::Toasts;
use crate::program::options::SceneOptions;
use crate::renderer::gl::Gl;
use crate::renderer::shader::{PackSwitcher, ShaderPack};

pub struct Preferences {
    pub settings: Settings,
    /// What differs from this was changed in the menus, and is to be saved.
    baseline: Settings,
    file: PathBuf,
    /// The pack that the player chose, whichever is in use for the moment.
    chosen_pack: String,
    /// Whether the render distance is software's default, some of which goes to pay for far terrain.
    may_trade_distance: bool,
    /// What the options screen offers.
    pub packs: Vec<String>,
}

impl Preferences {
    /// The file's settings, or the defaults if it is broken, under the command line's.
    pub fn load(gl: &Gl, folders: &Folders, options: &SceneOptions, toasts: &mut Toasts) -> Self {
        let (file, is_software) = (&folders.settings_file, gl.driver().is_software());
        let (loaded, defaults) = if is_software {
            (Settings::load_for_software_drawing(file), Settings::for_software_drawing())
        } else {
            (Settings::load(file).map(|settings| (settings, true)), Settings::default())
        };
        let (mut settings, is_distance_chosen) = loaded.unwrap_or_else(|error| {
            toasts
                .warn(&error.context("Using the default settings, and leaving the file as it is"));
            (defaults, false)
        });
        let may_trade_distance =
            is_software && !is_distance_chosen && options.render_distance.is_none();
        settings.render_distance = options.render_distance.unwrap_or(settings.render_distance);
        settings.far_distance = options.far_distance.unwrap_or(settings.far_distance);
        settings.field_of_view = options.fov.unwrap_or(settings.field_of_view);
        settings.samples = options.samples.unwrap_or(settings.samples);
        settings.shader_pack = options.shaders.clone().unwrap_or(settings.shader_pack);

        let installed = folders.shaders.read_dir().into_iter().flatten().flatten();
        let installed = installed.filter(|entry| !is_litter(&entry.file_name().to_string_lossy()));
        let installed = installed.map(|entry| entry.path()).filter(|path| path.is_dir());
        let mut packs: Vec<_> =
            installed.filter_map(|path| path.to_str().map(String::from)).collect();
        packs.sort();
        packs.splice(..0, ShaderPack::BUILT_IN.map(String::from));
        if !packs.contains(&settings.shader_pack) {
            packs.push(settings.shader_pack.clone());
        }
        let (file, chosen_pack) = (folders.settings_file.clone(), settings.shader_pack.clone());
        Self { baseline: settings.clone(), settings, file, chosen_pack, may_trade_distance, packs }
    }

    /// A bad pack or option on the command line is an error; a bad one in the file, a warning.
    pub fn open_switcher(
        &mut self,
        gl: &Gl,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PackSwitcher> {
        if options.shaders.is_none() && self.chosen_pack == ShaderPack::STANDARD {
            self.settings.shader_pack = options.pack_for(options.scene.unwrap_or_default()).into();
        }
        let mut switcher = match PackSwitcher::new(gl, &self.settings.shader_pack, options.dialect)
        {
            Err(error) if options.shaders.is_none() => {
                toasts.warn(&error.context(format!("{}, key `shader_pack`", self.file.display())));
                self.chosen_pack = ShaderPack::STANDARD.into();
                PackSwitcher::new(gl, ShaderPack::STANDARD, None)
            }
            opened => opened,
        }?;
        for (name, value) in &options.pack_options {
            switcher.set_option(name, *value)?;
            let of_pack = self.settings.pack_options.entry(switcher.current().pack().name.clone());
            of_pack.or_default().insert(name.clone(), f64::from(*value));
        }
        if self.may_trade_distance
            && self.settings.far_distance > 0
            && switcher.current().far_obstacle().is_none()
        {
            self.settings.render_distance = Settings::SOFTWARE_DISTANCE_WITH_FAR_TERRAIN;
        }
        self.baseline = self.settings.clone();
        self.follow(&mut switcher, toasts);
        Ok(switcher)
    }

    /// Shows the switcher's pack in the options, without saving it, and sets the pack's options.
    pub fn follow(&mut self, switcher: &mut PackSwitcher, toasts: &mut Toasts) {
        let pack = switcher.current().pack().name.clone();
        if pack != self.settings.shader_pack {
            self.baseline.shader_pack.clone_from(&pack);
        }
        for (name, &value) in self.settings.pack_options.get(&pack).into_iter().flatten() {
            if let Err(error) = switcher.set_option(name, value as f32) {
                toasts.warn(&error.context(self.file.display().to_string()));
            }
        }
        self.settings.shader_pack = pack;
    }

    /// For this run only: next time the memory may be there.
    pub fn cut_back(&mut self, cutback: Cutback) {
        for settings in [&mut self.settings, &mut self.baseline] {
            match cutback {
                Cutback::Distance(chunks) => settings.render_distance = chunks,
                Cutback::Antialiasing => settings.samples = 1,
                Cutback::FarTerrain => settings.far_distance = 0,
            }
        }
    }

    pub fn save(&mut self, toasts: &mut Toasts) {
        if self.settings != self.baseline {
            if let Err(error) = self.settings.save_changes(&self.baseline, &self.file) {
                toasts.warn(&error.context("The settings were not saved"));
            }
            self.baseline = self.settings.clone();
        }
    }

    /// Acts on what a menu has changed of the shaders since `before`.
    pub fn apply_changes(
        &mut self,
        before: &Settings,
        switcher: &mut PackSwitcher,
        toasts: &mut Toasts,
    ) {
        let Self { settings, packs, chosen_pack, .. } = self;
        if settings.shader_pack != before.shader_pack {
            match switcher.select(&settings.shader_pack) {
                Ok(()) => chosen_pack.clone_from(&settings.shader_pack),
                Err(error) => {
                    toasts.warn(&error);
                    packs.retain(|pack| *pack != settings.shader_pack);
                    settings.shader_pack.clone_from(&before.shader_pack);
                }
            }
        }
        if settings.shader_pack != before.shader_pack
            || settings.pack_options != before.pack_options
        {
            self.follow(switcher, toasts);
        }
    }

    /// Switches to the pack that a scene is made for, unless the player has chosen another.
    pub fn suggest_pack(&mut self, name: &str, switcher: &mut PackSwitcher, toasts: &mut Toasts) {
        if self.chosen_pack == ShaderPack::STANDARD {
            if let Err(error) = switcher.select(name) {
                toasts.warn(&error);
            }
            self.follow(switcher, toasts);
        }
    }
}

/// Folders that systems, sync programs and unpacked archives leave beside the packs.
fn is_litter(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}
