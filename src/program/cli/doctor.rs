//! `marcasite doctor`

use anyhow::Result;

use super::output::say;
use crate::content::Blocks;
use crate::game::settings::{Folders, Settings};
use crate::game::sound::SoundLibrary;
use crate::program::context::headless_gl;
use crate::program::options::SceneOptions;
use crate::program::window::probe_sound;

/// Prints all it can find out, and then fails with the first thing that is wrong.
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
    // The game plays on with no device, so that is no failure.
    row("Sound output", probe_sound().unwrap_or_else(|error| format!("none: {error:#}")))?;
    let blocks = SceneOptions::default().load_blocks();
    let with_voices = blocks.as_ref().map_or_else(|_| Blocks::built_in(), Clone::clone);
    let checks = [
        ("OpenGL", driver()),
        ("Settings", folders()),
        ("Blocks", blocks.map(drop)),
        (
            "Sounds",
            Folders::find().and_then(|folders| SoundLibrary::check(&folders.sounds, &with_voices)),
        ),
    ];
    for (name, outcome) in &checks {
        row(
            &format!("{name} check"),
            outcome.as_ref().map_or_else(|error| format!("{error:#}"), |()| "ok".to_owned()),
        )?;
    }
    checks.into_iter().try_for_each(|(_, outcome)| outcome)
}

fn driver() -> Result<()> {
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

fn folders() -> Result<()> {
    let Folders {
        settings_file,
        blocks_file,
        shaders,
        textures,
        sounds,
        worlds,
        screenshots,
        structures,
        crash_log,
    } = Folders::find()?;
    for (name, path) in [
        ("Settings file", &settings_file),
        ("Blocks file", &blocks_file),
        ("Shader packs", &shaders),
        ("Texture packs", &textures),
        ("Sounds", &sounds),
        ("Worlds", &worlds),
        ("Structures", &structures),
        ("Screenshots", &screenshots),
    ] {
        row(
            name,
            format!("{}{}", path.display(), if path.exists() { "" } else { " (not made yet)" }),
        )?;
    }
    let age = crash_log
        .metadata()
        .and_then(|file| file.modified())
        .ok()
        .map(|written| indicatif::HumanDuration(written.elapsed().unwrap_or_default()));
    let about = age.map_or("there is none".into(), |age| format!("written {age} ago; send it too"));
    row("Crash log", format!("{} ({about})", crash_log.display()))?;
    Settings::load(&settings_file).map(drop)
}

fn row(name: &str, value: impl std::fmt::Display) -> Result<()> {
    Ok(say!("{name:<16} {value}")?)
}
