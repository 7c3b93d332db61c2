//! Which world the window opens on.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::session::Session;
use crate::game::generator::{GeneratorSpec, Scene};
use crate::game::save::{self, GameMode, StoredWorld, WorldEntry, WorldLibrary};
use crate::game::ui::{Toasts, describe_scene};
use crate::program::options::{DEFAULT_SEED, SceneOptions};
use crate::voxels::block::Blocks;

/// The world that `--world` or `--seed` asks to play, imported or created if need be.
pub fn asked_for(
    options: &SceneOptions,
    library: &WorldLibrary,
    blocks: &Blocks,
    toasts: &mut Toasts,
) -> Result<Option<PathBuf>> {
    if let Some(seed) = &options.seed {
        return world_of_seed(
            &GeneratorSpec::new(options.scene.unwrap_or_default(), seed),
            library,
            blocks,
        )
        .map(Some);
    }
    let Some(world) = &options.world else { return Ok(None) };
    let path = library.find(world)?;
    if !save::is_pyrite(&path)? {
        return Ok(Some(path));
    }
    let (copy, news) = match library.copy_of(&path, blocks)? {
        Some(copy) => (copy, "Back in your copy of this Pyrite save"),
        None => (library.import(&path, None, blocks)?, "Copied into a new world"),
    };
    let news = format!("{news}, “{}”. The original stays as it is.", WorldLibrary::name_of(&copy));
    log::info!("{news}");
    toasts.tell("import", news);
    Ok(Some(copy))
}

fn world_of_seed(spec: &GeneratorSpec, library: &WorldLibrary, blocks: &Blocks) -> Result<PathBuf> {
    let kind = if spec.scene == Scene::Terrain { "Seed" } else { describe_scene(spec.scene)[0] };
    let name = format!("{kind} {:.40}", spec.seed.replace(char::is_control, " "));
    let is_ours = |entry: &WorldEntry| {
        let details = entry.details.as_ref();
        entry.name.starts_with(name.trim())
            && details.is_ok_and(|world| (world.scene, &world.seed) == (spec.scene, &spec.seed))
    };
    match library.list().into_iter().find(is_ours) {
        Some(entry) => Ok(entry.path),
        None => library.create(&name, spec, GameMode::Creative, blocks),
    }
}

/// What the title screen shows and offers: the world last played, or else a new one.
pub fn backdrop(
    options: &SceneOptions,
    library: &WorldLibrary,
    blocks: &Arc<Blocks>,
    toasts: &mut Toasts,
) -> Result<Session> {
    let last =
        library.list().into_iter().find(|entry| entry.details.is_ok() && options.scene.is_none());
    let view =
        |entry: WorldEntry| Session::view(&entry.path, &StoredWorld::open(&entry.path, blocks)?);
    match last.and_then(|entry| view(entry).map_err(|error| toasts.warn(&error)).ok()) {
        Some(session) => Ok(session),
        None => Session::preview(
            &GeneratorSpec::new(options.scene.unwrap_or_default(), DEFAULT_SEED),
            blocks,
        ),
    }
}
