//! The texture pack in use, and those that the options screen offers.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::graphics::Graphics;
use super::session::PlaySession;
use crate::game::settings::Settings;
use crate::game::ui::Toasts;
use crate::program::installed_textures::{installed_textures, locate_textures};
use crate::program::options::SceneOptions;

/// Packs are named as in the settings: by name if installed, else by path, and ours by none.
pub struct TextureChoice {
    folder: PathBuf,
    in_use: String,
    /// Those from elsewhere that have been used in this run.
    visitors: Vec<String>,
    pub offered: Vec<String>,
}

impl TextureChoice {
    /// What `--textures` names is in use from the start, and takes the place of the setting.
    pub fn new(folder: &Path, options: &SceneOptions, settings: &mut Settings) -> Self {
        let (in_use, visitors, offered) = Default::default();
        let mut choice = Self { folder: folder.to_owned(), in_use, visitors, offered };
        if let Some(path) = &options.textures {
            choice.in_use = choice.name_of(path);
            settings.texture_pack.clone_from(&choice.in_use);
        }
        choice.list();
        choice
    }

    pub fn name_of(&self, path: &Path) -> String {
        let name = path.file_name().filter(|_| path.parent() == Some(&self.folder));
        let whole = || std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        name.map_or_else(whole, PathBuf::from).to_string_lossy().into_owned()
    }

    /// Looks in the folder again.
    pub fn list(&mut self) {
        self.offered = vec![String::new()];
        self.offered.extend(installed_textures(&self.folder));
        self.visitors.retain(|name| !self.offered.contains(name));
        self.offered.extend(self.visitors.iter().cloned());
        if !self.offered.contains(&self.in_use) {
            self.visitors.push(self.in_use.clone());
            self.offered.push(self.in_use.clone());
        }
    }

    pub fn is_in_use(&self, name: &str) -> bool {
        self.in_use == name
    }

    /// Loads the pack that `settings` names. If that fails, they go back to the one in use.
    pub fn load(
        &mut self,
        settings: &mut Settings,
        options: &mut SceneOptions,
        (graphics, session): (&mut Graphics, &mut PlaySession),
        toasts: &mut Toasts,
    ) {
        let name = settings.texture_pack.clone();
        let mut load = || -> Result<_> {
            let path = (!name.is_empty()).then(|| locate_textures(name.as_ref(), &self.folder));
            // `--texture-layout` is about the pack that it came with.
            let texture_layout = options.texture_layout.filter(|_| self.is_in_use(&name));
            let next =
                SceneOptions { textures: path.transpose()?, texture_layout, ..options.clone() };
            graphics.change_textures(session, &next)?;
            Ok(next)
        };
        match load() {
            Ok(next) => {
                (*options, self.in_use) = (next, name);
                if !self.offered.contains(&self.in_use) {
                    self.list();
                }
                toasts.tell(
                    "textures",
                    news(options.textures.as_deref(), graphics.texture_warnings()),
                );
            }
            Err(error) => {
                toasts.warn(&error.context("The textures stay as they were"));
                // So that the options screen can step past it.
                self.offered.retain(|other| *other != name || *other == self.in_use);
                settings.texture_pack.clone_from(&self.in_use);
            }
        }
    }
}

/// The log has whole paths, for which a toast has no room.
fn news(pack: Option<&Path>, warnings: &[String]) -> String {
    let Some(pack) = pack else { return "Textures: built in".into() };
    let name = pack.file_name().unwrap_or_default().to_string_lossy();
    let warnings = warnings.iter().map(|it| it.replace(&*pack.to_string_lossy(), &name));
    Vec::from_iter([format!("Textures: {name}")].into_iter().chain(warnings)).join(". ")
}
