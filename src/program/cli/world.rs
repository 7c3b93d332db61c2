//! The `marcasite world` commands.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Subcommand;

use super::export::{self, ExportArguments};
use super::output::say;
use crate::game::record::GameMode;
use crate::game::save::{self, WorldDetails, WorldLibrary};
use crate::game::settings::Folders;
use crate::program::options::SceneOptions;

#[derive(Subcommand)]
pub enum WorldCommand {
    /// List your worlds, the last played first
    List,
    /// Read all of a save and report any damage; it is never changed
    Check {
        /// A world's name, or the path of a save (ours or Pyrite's) or of a .vox file
        #[arg(value_name = "W")]
        world: PathBuf,
    },
    /// Copy a Pyrite save or a MagicaVoxel model into a new world; the original is never changed
    Import {
        /// Pyrite's save, or the model
        #[arg(value_name = "F.db|F.vox")]
        file: PathBuf,
        /// The new world's name [default: the one in the save, or the model's]
        #[arg(long)]
        name: Option<String>,
    },
    /// Write a box of a world as a MagicaVoxel model or as glTF
    Export(ExportArguments),
}

pub fn run(command: WorldCommand) -> Result<()> {
    match command {
        WorldCommand::List => list(),
        WorldCommand::Check { world } => check(world),
        WorldCommand::Import { file, name } => import(&file, name.as_deref()),
        WorldCommand::Export(arguments) => export::run(arguments),
    }
}

fn library() -> Result<WorldLibrary> {
    Ok(WorldLibrary::new(Folders::find()?.worlds))
}

/// Prints a line for each world, with tabs between its name, its description and its file.
fn list() -> Result<()> {
    let entries = library()?.list()?;
    if entries.is_empty() {
        log::info!("There are no worlds yet in {}", Folders::find()?.worlds.display());
    }
    for entry in entries {
        let trouble = if entry.is_locked { "locked" } else { "unreadable" };
        let about = entry.status().map_or_else(|cause| format!("{trouble}: {cause}"), describe);
        say!("{}\t{about}\t{}", entry.name, entry.path.display())?;
    }
    Ok(())
}

fn describe(details: &WorldDetails) -> String {
    let mode = match details.mode {
        GameMode::Creative => "creative",
        GameMode::Survival => "survival",
    };
    let age = indicatif::HumanDuration(details.last_played.elapsed().unwrap_or(Duration::ZERO));
    let generated = format!("{}, seed {:?}", details.scene.name(), details.seed);
    format!("{mode}, {}, played {age} ago", if details.is_model { "model" } else { &generated })
}

fn check(world: PathBuf) -> Result<()> {
    // The world library is consulted only for a name, so that a path works with no home folder.
    let path = if world.is_file() { world } else { library()?.find(world)? };
    let report = save::check(&path)?;
    for damage in report.damage.iter().chain(&report.damaged_records) {
        say!("{damage}")?;
    }
    let path = path.display();
    let chunks = report.chunks;
    let damaged = report.damage.len();
    ensure!(damaged == 0, "{path}: found damage in {damaged} of {chunks} stored chunks");
    let records = report.damaged_records.len();
    ensure!(records == 0, "{path}: found damage in {records} of its records of columns");
    Ok(say!("{path}: no damage; stored chunks: {chunks}")?)
}

fn import(file: &Path, name: Option<&str>) -> Result<()> {
    let library = library()?;
    let blocks = SceneOptions::default().load_blocks()?;
    let path = library.import(file, name, &blocks)?;
    // The name is read back from the file, because a name that was taken has been given a number.
    Ok(say!("Imported as `{}`: {}", WorldLibrary::name_of(&path), path.display())?)
}
