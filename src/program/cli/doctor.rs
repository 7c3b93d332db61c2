//! The `marcasite doctor` command, which describes this machine for a bug report.

use std::path::Path;

use anyhow::Result;

use super::output::say;
use crate::content::Blocks;
use crate::game::settings::{Folders, Settings};
use crate::game::sound::SoundLibrary;
use crate::program::context::headless_gl;
use crate::program::options::SceneOptions;
use crate::program::window::probe_sound;

struct Check {
    name: &'static str,
    outcome: Result<()>,
}

/// Prints all that it can find out, and then fails with the first thing that is wrong.
pub fn run() -> Result<()> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    row("Marcasite", env!("CARGO_PKG_VERSION"))?;
    row(
        "System",
        format!("{} on {}, {threads} threads", std::env::consts::OS, std::env::consts::ARCH),
    )?;
    for name in ["DISPLAY", "WAYLAND_DISPLAY", "MARCASITE_HOME"] {
        row(name, std::env::var_os(name).unwrap_or("(not set)".into()).display())?;
    }
    // The game plays on with no sound device, so lacking one is not a failure.
    row("Sound output", probe_sound().unwrap_or_else(|error| format!("none: {error:#}")))?;
    let blocks = SceneOptions::default().load_blocks();
    // The names of sound files are checked against the creatures' voices, which the blocks define.
    let usable_blocks = match &blocks {
        Ok(blocks) => blocks.clone(),
        Err(_) => Blocks::built_in(),
    };
    let checks = [
        Check { name: "OpenGL", outcome: describe_driver() },
        Check { name: "Settings", outcome: describe_folders_and_check_settings() },
        Check { name: "Blocks", outcome: blocks.map(drop) },
        Check { name: "Sounds", outcome: check_sounds(&usable_blocks) },
    ];
    for Check { name, outcome } in &checks {
        let verdict = match outcome {
            Ok(()) => "ok".to_owned(),
            Err(error) => format!("{error:#}"),
        };
        row(&format!("{name} check"), verdict)?;
    }
    checks.into_iter().try_for_each(|check| check.outcome)
}

fn check_sounds(blocks: &Blocks) -> Result<()> {
    SoundLibrary::check(&Folders::find()?.sounds, blocks)
}

fn describe_driver() -> Result<()> {
    let gl = headless_gl()?;
    let driver = gl.driver();
    row("GL vendor", &driver.vendor)?;
    row(
        "GL renderer",
        format!("{}{}", driver.renderer, if driver.is_software() { " (software)" } else { "" }),
    )?;
    row("GL version", &driver.version)?;
    row("GLSL version", &driver.glsl_version)?;
    row("Largest texture", driver.max_texture_size)?;
    row("Array layers", driver.max_array_layers)?;
    row("Largest picture", driver.max_target_size)?;
    row("Samples", driver.max_samples)?;
    row("Anisotropy", driver.max_anisotropy)
}

fn describe_folders_and_check_settings() -> Result<()> {
    let folders = Folders::find()?;
    path_row("Settings file", &folders.settings_file)?;
    path_row("Blocks file", &folders.blocks_file)?;
    path_row("Shader packs", &folders.shaders)?;
    path_row("Texture packs", &folders.textures)?;
    path_row("Sounds", &folders.sounds)?;
    path_row("Worlds", &folders.worlds)?;
    path_row("Structures", &folders.structures)?;
    path_row("Screenshots", &folders.screenshots)?;

    let about_crash_log = match folders.crash_log.metadata().and_then(|file| file.modified()) {
        Ok(written) => {
            let age = indicatif::HumanDuration(written.elapsed().unwrap_or_default());
            format!("written {age} ago; send it too")
        }
        Err(_) => "there is none".to_owned(),
    };
    row("Crash log", format!("{} ({about_crash_log})", folders.crash_log.display()))?;
    Settings::load(&folders.settings_file)?;
    Ok(())
}

fn path_row(name: &str, path: &Path) -> Result<()> {
    let note = if path.exists() { "" } else { " (not made yet)" };
    row(name, format!("{}{note}", path.display()))
}

fn row(name: &str, value: impl std::fmt::Display) -> Result<()> {
    Ok(say!("{name:<16} {value}")?)
}
