//! The places where the player's files are kept.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use directories::{ProjectDirs, UserDirs};

/// The paths of the player's files and folders. They need not exist yet, so code that writes to
/// one must create it.
#[derive(Clone, Debug)]
pub struct Folders {
    pub settings_file: PathBuf,
    /// The file of the player's changes and additions to the built-in blocks.
    pub blocks_file: PathBuf,
    /// The options screen offers each folder in this one as a shader pack.
    pub shaders: PathBuf,
    /// The options screen offers each folder, zip and image in this folder as a texture pack.
    pub textures: PathBuf,
    /// Each file in this folder replaces the built-in sound of the same name.
    pub sounds: PathBuf,
    pub worlds: PathBuf,
    pub screenshots: PathBuf,
    /// Creative mode offers each `.vox` file in this folder as a structure to paste.
    pub structures: PathBuf,
    /// The log of the last run that panicked.
    pub crash_log: PathBuf,
}

impl Folders {
    /// Returns paths in the folder that `MARCASITE_HOME` names, or else in the platform's folders.
    pub fn find() -> Result<Self> {
        if let Some(home) = std::env::var_os("MARCASITE_HOME")
            && !home.is_empty()
        {
            let home = Path::new(&home);
            return Ok(Self::under(home, home));
        }
        // The two empty strings are the qualifier and the organisation, which this program lacks.
        let project = ProjectDirs::from("", "", "Marcasite")
            .context("there is no home folder to keep worlds in; set MARCASITE_HOME")?;
        let mut folders = Self::under(project.config_dir(), project.data_dir());
        if let Some(user) = UserDirs::new()
            && let Some(pictures) = user.picture_dir()
        {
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
