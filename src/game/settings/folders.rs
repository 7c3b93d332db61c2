//! Where the player's files live.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use directories::{ProjectDirs, UserDirs};

/// None of these need exist; whoever writes to one creates it.
#[derive(Clone, Debug)]
pub struct Folders {
    pub settings_file: PathBuf,
    /// The player's changes and additions to the built-in blocks.
    pub blocks_file: PathBuf,
    /// Each folder in it is a shader pack that the options screen offers.
    pub shaders: PathBuf,
    /// Each folder, zip and image in it is a texture pack that the options screen offers.
    pub textures: PathBuf,
    /// Each file in it replaces the sound of its name.
    pub sounds: PathBuf,
    pub worlds: PathBuf,
    pub screenshots: PathBuf,
    /// Each `.vox` file in it is a structure that creative mode offers.
    pub structures: PathBuf,
    /// Of the last run that panicked.
    pub crash_log: PathBuf,
}

impl Folders {
    /// The platform's folders, or the one that `MARCASITE_HOME` names.
    pub fn find() -> Result<Self> {
        if let Some(home) = std::env::var_os("MARCASITE_HOME").filter(|home| !home.is_empty()) {
            return Ok(Self::under(home.as_ref(), home.as_ref()));
        }
        let project = ProjectDirs::from("", "", "Marcasite")
            .context("there is no home folder to keep worlds in; set MARCASITE_HOME")?;
        let mut folders = Self::under(project.config_dir(), project.data_dir());
        if let Some(pictures) = UserDirs::new().as_ref().and_then(UserDirs::picture_dir) {
            folders.screenshots = pictures.join("Marcasite");
        }
        Ok(folders)
    }

    fn under(config: &Path, data: &Path) -> Self {
        Self {
            settings_file: config.join("settings.toml"),
            blocks_file: config.join("blocks.toml"),
            shaders: data.join("shaders"),
            textures: data.join("textures"),
            sounds: data.join("sounds"),
            worlds: data.join("worlds"),
            screenshots: data.join("screenshots"),
            structures: data.join("structures"),
            crash_log: data.join("crash.log"),
        }
    }
}
