//! The texture pack in use, and the packs that the options screen offers.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::graphics::Graphics;
use crate::game::session::PlaySession;
use crate::game::settings::Settings;
use crate::program::installed_textures::{installed_textures, locate_textures};
use crate::program::options::SceneOptions;

/// Packs are named here as in the settings. An installed pack goes by its name, any other pack by
/// its path, and the built-in textures by the empty string.
pub struct TextureChoice {
    /// The folder of installed packs.
    folder: PathBuf,
    in_use: String,
    /// The packs from outside that folder that have been used in this run.
    external: Vec<String>,
    pub offered: Vec<String>,
}

impl TextureChoice {
    /// A pack that `--textures` names is in use from the start, and replaces the one in `settings`.
    pub fn new(folder: &Path, options: &SceneOptions, settings: &mut Settings) -> Self {
        let mut choice = Self {
            folder: folder.to_owned(),
            in_use: String::new(),
            external: Vec::new(),
            offered: Vec::new(),
        };
        if let Some(path) = &options.textures {
            choice.in_use = choice.name_of(path);
            settings.texture_pack.clone_from(&choice.in_use);
        }
        choice.refresh_offered();
        choice
    }

    /// Returns the name that the settings use for the pack at `path`.
    pub fn name_of(&self, path: &Path) -> String {
        if path.parent() == Some(&self.folder)
            && let Some(name) = path.file_name()
        {
            return name.to_string_lossy().into_owned();
        }
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        absolute.to_string_lossy().into_owned()
    }

    /// Looks in the folder again, and offers the built-in, installed and external packs.
    pub fn refresh_offered(&mut self) {
        // The empty name, which comes first, stands for the built-in textures.
        self.offered = vec![String::new()];
        self.offered.extend(installed_textures(&self.folder));
        self.external.retain(|name| !self.offered.contains(name));
        self.offered.extend_from_slice(&self.external);
        if !self.offered.contains(&self.in_use) {
            self.external.push(self.in_use.clone());
            self.offered.push(self.in_use.clone());
        }
    }

    pub fn name_in_use(&self) -> &str {
        &self.in_use
    }

    pub fn is_in_use(&self, name: &str) -> bool {
        self.in_use == name
    }

    /// Loads the pack called `name`, records it in `options`, and returns a summary for the player.
    pub fn load(
        &mut self,
        name: &str,
        options: &mut SceneOptions,
        graphics: &mut Graphics,
        session: &mut PlaySession,
    ) -> Result<String> {
        if let Err(error) = self.switch_to(name, options, graphics, session) {
            // The pack is no longer offered, so that the options screen can step past it.
            if !self.is_in_use(name) {
                self.offered.retain(|offered| offered != name);
            }
            return Err(error);
        }
        self.in_use = name.to_owned();
        if !self.offered.contains(&self.in_use) {
            self.refresh_offered();
        }
        Ok(summary(options.textures.as_deref(), graphics.texture_warnings()))
    }

    /// Hands the pack to the renderer, and changes `options` only if that works.
    fn switch_to(
        &self,
        name: &str,
        options: &mut SceneOptions,
        graphics: &mut Graphics,
        session: &mut PlaySession,
    ) -> Result<()> {
        let textures = if name.is_empty() {
            None
        } else {
            Some(locate_textures(name.as_ref(), &self.folder)?)
        };
        // `--texture-layout` describes only the pack that it was given with.
        let texture_layout = if self.is_in_use(name) { options.texture_layout } else { None };
        let new_options = SceneOptions { textures, texture_layout, ..options.clone() };
        graphics.change_textures(session, &new_options)?;
        *options = new_options;
        Ok(())
    }
}

/// Names the pack and lists its warnings. Paths are shortened, because a toast has little room.
fn summary(pack: Option<&Path>, warnings: &[String]) -> String {
    let Some(pack) = pack else { return "Textures: built in".to_owned() };
    let full_path = pack.to_string_lossy();
    let name = pack.file_name().unwrap_or_default().to_string_lossy();
    let mut sentences = vec![format!("Textures: {name}")];
    for warning in warnings {
        sentences.push(warning.replace(&*full_path, &name));
    }
    sentences.join(". ")
}
