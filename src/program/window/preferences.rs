//! The settings in force, and keeping the file and the shaders in step with them.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::graphics::Graphics;
use super::session::PlaySession;
use super::texture_choice::TextureChoice;
use super::video_memory::Cutback;
use crate::game::settings::{Folders, Quality, Settings};
use crate::game::ui::Toasts;
use crate::program::installed_packs::{installed_packs, locate_pack};
use crate::program::options::SceneOptions;
use crate::renderer::gl::Gl;
use crate::renderer::scene::Preset;
use crate::renderer::shader::{PackSwitcher, ShaderPack, Shaders};

pub struct Preferences {
    pub settings: Settings,
    /// What differs from this was changed in the menus, and is to be saved.
    baseline: Settings,
    file: PathBuf,
    /// The pack that the player chose, whichever is in use for the moment.
    chosen_pack: String,
    /// What a scene that is made for no other pack gets, while the player's choice is this.
    usual_pack: &'static str,
    /// The built-in ones.
    qualities: Vec<Quality>,
    /// Whether the render distance is software's default, some of which goes to pay for far terrain.
    may_trade_distance: bool,
    /// What the options screen offers.
    pub packs: Vec<String>,
    pub textures: TextureChoice,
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
        let is_chosen = options.shaders.is_some() || Settings::is_pack_chosen(file);
        let usual_pack =
            if is_software || is_chosen { ShaderPack::STANDARD } else { ShaderPack::CINEMATIC };
        let chosen = is_chosen
            .then(|| locate_pack(options.shaders.as_ref().unwrap_or(&settings.shader_pack)));
        settings.shader_pack = chosen.unwrap_or(usual_pack.into());

        let installed = installed_packs(folders);
        let mut packs =
            Vec::from_iter(installed.iter().filter_map(|it| it.to_str().map(String::from)));
        packs.splice(..0, ShaderPack::BUILT_IN.map(String::from));
        if !packs.contains(&settings.shader_pack) {
            packs.push(settings.shader_pack.clone());
        }
        let (file, chosen_pack) = (folders.settings_file.clone(), settings.shader_pack.clone());
        let fast = Preset { name: "Fast".into(), values: Vec::new() };
        let mut qualities = qualities_of(ShaderPack::STANDARD, &[fast]);
        qualities.extend(qualities_of(
            ShaderPack::CINEMATIC,
            &ShaderPack::presets_of(ShaderPack::CINEMATIC),
        ));
        let textures = TextureChoice::new(&folders.textures, options, &mut settings);
        Self {
            textures,
            baseline: settings.clone(),
            settings,
            file,
            chosen_pack,
            usual_pack,
            qualities,
            may_trade_distance,
            packs,
        }
    }

    /// What the "Quality" setting offers: the presets of a player's own pack, if it has any.
    pub fn qualities(&self, shaders: &Shaders) -> Vec<Quality> {
        let pack = shaders.pack();
        let is_own = pack.folder().is_some() && !pack.presets().is_empty();
        if is_own { qualities_of(&pack.name, pack.presets()) } else { self.qualities.clone() }
    }

    /// The pack for a scene that is made for `name`, unless the player has chosen another.
    fn suggestion<'a>(&self, name: &'a str) -> Option<&'a str> {
        let name = if name == ShaderPack::STANDARD { self.usual_pack } else { name };
        (self.chosen_pack == self.usual_pack).then_some(name)
    }

    /// A bad pack or option on the command line is an error; a bad one in the file, a warning.
    pub fn open_switcher(
        &mut self,
        gl: &Gl,
        options: &SceneOptions,
        toasts: &mut Toasts,
    ) -> Result<PackSwitcher> {
        if let Some(name) = self.suggestion(options.pack_for(options.scene.unwrap_or_default())) {
            self.settings.shader_pack = name.into();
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
        let values = options.values_for(switcher.current().pack())?;
        switcher.current_mut().set_all(&values)?;
        let (pack, name) = (switcher.current().pack().name.clone(), String::new());
        Quality { pack, preset: Preset { name, values } }.apply(&mut self.settings);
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
        let saved = |key: Option<&str>| {
            let values =
                key.and_then(|key| self.settings.pack_options.get(key)).into_iter().flatten();
            values.map(|(name, &value)| (name.as_str(), value as f32))
        };
        // "Quality" passes between these two, and brightness and the like should stay as they were.
        let shared = saved((pack == ShaderPack::CINEMATIC).then_some(ShaderPack::STANDARD));
        let offered = switcher.current().options();
        let shared =
            Vec::from_iter(shared.filter(|(name, _)| offered.iter().any(|it| it.name == *name)));
        // The options screen writes an installed pack's path, and people write its name.
        let name = Path::new(&pack).file_name().and_then(|name| name.to_str());
        let by_name = saved(name.filter(|name| *name != pack && locate_pack(name) == pack));
        let values = shared.into_iter().chain(by_name).chain(saved(Some(&pack)));
        for error in switcher.current_mut().set_options(values) {
            toasts.warn(&error.context(self.file.display().to_string()));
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
        let Self { settings, packs, chosen_pack, usual_pack, .. } = self;
        if settings.shader_pack != before.shader_pack {
            match switcher.select(&settings.shader_pack) {
                Ok(()) => {
                    (*chosen_pack, *usual_pack) =
                        (settings.shader_pack.clone(), ShaderPack::STANDARD)
                }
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

    /// Switches to a folder of shaders, as if the options screen had offered it.
    pub fn choose_shaders(&mut self, folder: &Path, packs: &mut PackSwitcher, toasts: &mut Toasts) {
        let (before, name) = (self.settings.clone(), folder.to_string_lossy().into_owned());
        if !self.packs.contains(&name) {
            self.packs.push(name.clone());
        }
        self.settings.shader_pack.clone_from(&name);
        self.apply_changes(&before, packs, toasts);
        if self.settings.shader_pack == name {
            toasts.tell("pack", format!("Shaders: {name}"));
        }
    }

    /// Loads the texture pack at `path`, even if it is in use, or else the settings' if that is not.
    pub fn follow_textures(
        &mut self,
        path: Option<&Path>,
        options: &mut SceneOptions,
        shown: (&mut Graphics, &mut PlaySession),
        toasts: &mut Toasts,
    ) {
        let Self { settings, baseline, textures, .. } = self;
        match path {
            Some(path) => settings.texture_pack = textures.name_of(path),
            None if textures.is_in_use(&settings.texture_pack) => return,
            None => {}
        }
        let is_from_file = settings.texture_pack == baseline.texture_pack;
        textures.load(settings, options, shown, toasts);
        // One that fails stays in the file, since its drive may be back next time.
        if is_from_file {
            baseline.texture_pack.clone_from(&settings.texture_pack);
        }
    }

    /// Switches to the pack that a scene is made for, unless the player has chosen another.
    pub fn suggest_pack(&mut self, name: &str, switcher: &mut PackSwitcher, toasts: &mut Toasts) {
        if let Some(name) = self.suggestion(name) {
            if let Err(error) = switcher.select(name) {
                toasts.warn(&error);
            }
            self.follow(switcher, toasts);
        }
    }
}

fn qualities_of(pack: &str, presets: &[Preset]) -> Vec<Quality> {
    presets.iter().map(|preset| Quality { pack: pack.to_owned(), preset: preset.clone() }).collect()
}
