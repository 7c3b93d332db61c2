//! Holds the settings, and keeps the file, the shaders and the textures in step with them.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::graphics::Graphics;
use super::shader_choice::ShaderChoice;
use super::texture_choice::TextureChoice;
use super::video_memory::Downgrade;
use crate::game::session::PlaySession;
use crate::game::settings::{Folders, LoadedSettings, Settings};
use crate::game::ui::Toasts;
use crate::program::installed_packs::locate_pack;
use crate::program::options::{SceneOptions, SettingFlags};
use crate::renderer::gl::Gl;
use crate::renderer::shader::{PackSwitcher, ShaderPack};

/// The default render distance, in chunks, for a software renderer that also draws far terrain. It
/// gives the same frame rate as the usual software default does with no far terrain.
const SOFTWARE_DISTANCE_WITH_FAR_TERRAIN: u32 = 3;

pub struct Preferences {
    pub settings: Settings,
    pub shaders: ShaderChoice,
    pub textures: TextureChoice,
    /// Only the settings that differ from this copy are saved. A change that is meant for this run
    /// alone is made to both.
    baseline: Settings,
    file: PathBuf,
    /// This flag is set if the render distance is the default for drawing in software.
    has_software_distance: bool,
}

impl Preferences {
    /// Loads the settings file, or the defaults if it is broken, and applies the command line.
    pub fn load(
        gl: &Gl,
        folders: &Folders,
        options: &SceneOptions,
        setting_flags: &SettingFlags,
        toasts: &mut Toasts,
    ) -> Self {
        let file = folders.settings_file.clone();
        let mut loaded = LoadedSettings::from_file(&file).unwrap_or_else(|error| {
            let advice = "Using the default settings, and leaving the file as it is";
            toasts.warn(&error.context(advice));
            LoadedSettings::in_place_of_broken_file(&file)
        });
        setting_flags.apply(&mut loaded);
        let is_software = gl.driver().is_software();
        if is_software {
            loaded.use_software_defaults();
        }
        let has_software_distance = is_software && !loaded.is_chosen("render_distance");
        let shaders = ShaderChoice::new(folders, &mut loaded, is_software);
        let mut settings = loaded.settings;
        let textures = TextureChoice::new(&folders.textures, options, &mut settings);
        let baseline = settings.clone();
        Self { settings, shaders, textures, baseline, file, has_software_distance }
    }

    /// Writes the settings that the player has changed to the file.
    pub fn save(&mut self, toasts: &mut Toasts) {
        if self.settings == self.baseline {
            return;
        }
        if let Err(error) = self.settings.save_changes(&self.baseline, &self.file) {
            toasts.warn(&error.context("The settings were not saved"));
        }
        self.baseline = self.settings.clone();
    }

    /// Lowers a setting for this run only, because there may be enough video memory next time.
    pub fn downgrade(&mut self, downgrade: Downgrade) {
        downgrade.apply(&mut self.settings);
        downgrade.apply(&mut self.baseline);
    }

    /// Compiles the shader pack that the window starts with. A bad pack or option is an error if
    /// it comes from the command line, but only a warning if it comes from the file.
    pub fn compile_first_pack(
        &mut self,
        gl: &Gl,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PackSwitcher> {
        let scene_pack = options.pack_for(options.scene.unwrap_or_default());
        if let Some(name) = self.shaders.pack_for_scene(scene_pack) {
            self.settings.shader_pack = name.to_owned();
        }
        let mut packs = match PackSwitcher::new(gl, &self.settings.shader_pack, options.dialect) {
            Ok(packs) => packs,
            Err(error) if options.shaders.is_some() => return Err(error),
            Err(error) => {
                toasts.warn(&error.context(format!("{}, key `shader_pack`", self.file.display())));
                self.shaders.fall_back_to_standard();
                PackSwitcher::new(gl, ShaderPack::STANDARD, None)?
            }
        };

        let flag_values = options.values_for(packs.current().pack())?;
        packs.current_mut().set_all(&flag_values)?;
        let pack = &packs.current().pack().name;
        self.settings.shader_pack.clone_from(pack);
        for (name, value) in &flag_values {
            self.settings.set_pack_option(pack, name, f64::from(*value));
        }

        let draws_far_terrain =
            self.settings.far_distance > 0 && packs.current().why_no_far_terrain().is_none();
        if self.has_software_distance && draws_far_terrain {
            self.settings.render_distance = SOFTWARE_DISTANCE_WITH_FAR_TERRAIN;
        }
        self.baseline = self.settings.clone();
        self.sync_with_current_pack(&mut packs, toasts);
        Ok(packs)
    }

    /// Sets the options of the current shader pack from the settings, and makes the options screen
    /// show that pack. If it is not the pack that the settings named, the change is not saved.
    pub fn sync_with_current_pack(&mut self, packs: &mut PackSwitcher, toasts: &mut Toasts) {
        let pack = packs.current().pack().name.clone();
        if pack != self.settings.shader_pack {
            self.baseline.shader_pack.clone_from(&pack);
        }

        // Each source of values overrides the ones before it.
        let mut values = Vec::new();
        if pack == ShaderPack::CINEMATIC {
            // "Quality" moves between the standard and the cinematic pack, and options that they
            // share, such as brightness, should stay as they were.
            let offered = packs.current().options();
            for (name, value) in self.saved_options(ShaderPack::STANDARD) {
                if offered.iter().any(|option| option.name == name) {
                    values.push((name, value));
                }
            }
        }
        // The options screen saves options under an installed pack's path, but people who edit the
        // file write its name.
        if let Some(short_name) = Path::new(&pack).file_name().and_then(OsStr::to_str)
            && short_name != pack
            && locate_pack(short_name) == pack
        {
            values.extend(self.saved_options(short_name));
        }
        values.extend(self.saved_options(&pack));

        for error in packs.current_mut().set_options(values) {
            toasts.warn(&error.context(self.file.display().to_string()));
        }
        self.settings.shader_pack = pack;
    }

    /// Returns the map from option to value that the settings hold for one shader pack.
    fn saved_options(&self, pack: &str) -> BTreeMap<&str, f32> {
        let Some(options) = self.settings.pack_options.get(pack) else { return BTreeMap::new() };
        options.iter().map(|(name, &value)| (name.as_str(), value as f32)).collect()
    }

    /// Acts on any change that a menu has made since `before` to the shader pack or its options.
    pub fn apply_shader_changes(
        &mut self,
        before: &Settings,
        packs: &mut PackSwitcher,
        toasts: &mut Toasts,
    ) {
        let pack = &mut self.settings.shader_pack;
        if *pack != before.shader_pack {
            match packs.select(pack) {
                Ok(()) => self.shaders.pick(pack),
                Err(error) => {
                    toasts.warn(&error);
                    self.shaders.withdraw(pack);
                    pack.clone_from(&before.shader_pack);
                }
            }
        }
        if *pack != before.shader_pack || self.settings.pack_options != before.pack_options {
            self.sync_with_current_pack(packs, toasts);
        }
    }

    /// Switches to a folder of shaders, as if the player had picked it on the options screen.
    pub fn choose_shader_folder(
        &mut self,
        folder: &Path,
        packs: &mut PackSwitcher,
        toasts: &mut Toasts,
    ) {
        let before = self.settings.clone();
        let name = folder.to_string_lossy().into_owned();
        self.shaders.offer(&name);
        self.settings.shader_pack.clone_from(&name);
        self.apply_shader_changes(&before, packs, toasts);
        if self.settings.shader_pack == name {
            toasts.show("pack", format!("Shaders: {name}"));
        }
    }

    /// Switches to the pack that a scene is made for, unless the player has picked another.
    pub fn use_scene_pack(
        &mut self,
        scene_pack: &str,
        packs: &mut PackSwitcher,
        toasts: &mut Toasts,
    ) {
        let Some(name) = self.shaders.pack_for_scene(scene_pack) else { return };
        if let Err(error) = packs.select(name) {
            toasts.warn(&error);
        }
        self.sync_with_current_pack(packs, toasts);
    }

    /// Loads the texture pack that the settings name. If that fails, the settings go back to
    /// naming the pack in use.
    pub fn load_textures(
        &mut self,
        options: &mut SceneOptions,
        graphics: &mut Graphics,
        session: &mut PlaySession,
        toasts: &mut Toasts,
    ) {
        // The name matches the baseline unless the player has changed it since the last save.
        let is_from_file = self.settings.texture_pack == self.baseline.texture_pack;
        match self.textures.load(&self.settings.texture_pack, options, graphics, session) {
            Ok(summary) => toasts.show("textures", summary),
            Err(error) => {
                toasts.warn(&error.context("The textures stay as they were"));
                self.settings.texture_pack = self.textures.name_in_use().to_owned();
                // A pack that the file names stays in the file, since its drive may come back.
                if is_from_file {
                    self.baseline.texture_pack.clone_from(&self.settings.texture_pack);
                }
            }
        }
    }
}
