//! The world that a command draws or meshes. It is only ever read.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use crate::content::Blocks;
use crate::game::generator::{Generator, ModelSite, Scene};
use crate::game::record::{SavedColumns, SavedState};
use crate::game::rules::Game;
use crate::game::save::{StoredWorld, WorldLibrary};
use crate::game::settings::Folders;
use crate::game::world::World;
use crate::program::options::SceneOptions;
use crate::voxels::far::FarSource;
use crate::voxels::math::{Camera, ChunkPos, ColumnPos};
use crate::voxels::stream::{ColumnBuilder, MeshedChunk};
use crate::voxels::world::Column;

pub struct WorldSource {
    pub blocks: Arc<Blocks>,
    pub state: SavedState,
    pub scene: Scene,
    /// This is set if the world is an imported model in an empty sky.
    pub model: Option<ModelSite>,
    pub generator: Arc<Generator>,
    stored: Option<StoredWorld>,
}

impl WorldSource {
    pub fn open(options: &SceneOptions) -> Result<Self> {
        let blocks = options.load_blocks()?;
        let Some(world) = &options.world else {
            let spec = options.spec();
            let generator = Arc::new(Generator::new(&spec, &blocks)?);
            return Ok(Self {
                blocks,
                state: SavedState::default(),
                scene: spec.scene,
                model: spec.model,
                generator,
                stored: None,
            });
        };
        let stored = open_stored(world, &blocks)?;
        Ok(Self {
            blocks: stored.blocks(),
            state: stored.state().clone(),
            scene: stored.spec().scene,
            model: stored.spec().model,
            generator: stored.generator()?,
            stored: Some(stored),
        })
    }

    /// Returns a source that gives stored chunks where there are any, and generated ones elsewhere.
    pub fn column_source(&self) -> Result<Arc<dyn FarSource>> {
        match &self.stored {
            Some(stored) => stored.source(),
            None => Ok(self.generator.clone()),
        }
    }

    /// Returns the game as it was saved, or a new one that starts at `spawn`.
    pub fn game(&self, spawn: Camera) -> Game {
        let no_columns = SavedColumns::new();
        let columns = self.stored.as_ref().map_or(&no_columns, StoredWorld::column_records);
        Game::new(&self.state, columns, spawn, self.blocks.clone())
    }

    /// Returns the saved player's view. With no player, it is a view of the whole floating rock in
    /// that scene, and the view from the spawn in any other.
    pub fn camera(&self) -> Camera {
        match &self.state.player {
            Some(player) => Camera::from_degrees(
                player.eye.into(),
                player.yaw.to_degrees(),
                player.pitch.to_degrees(),
            ),
            None if self.scene == Scene::FloatingRock
                && let Some(view) =
                    self.generator.named_views().iter().find(|view| view.name == "whole") =>
            {
                view.camera
            }
            None => self.generator.spawn(),
        }
    }

    /// Lists the positions of the stored chunks, in ascending order.
    pub fn stored_chunks(&self) -> Vec<ChunkPos> {
        self.stored.as_ref().map_or(Vec::new(), StoredWorld::chunk_positions)
    }

    /// Returns only the stored chunks, with their stored light where they have any.
    pub fn stored_columns(&self) -> Result<Vec<(ColumnPos, Column)>> {
        self.stored.as_ref().map_or(Ok(Vec::new()), StoredWorld::stored_columns)
    }

    pub fn stored_world(&self) -> Result<World> {
        Ok(World::of_columns(self.blocks.clone(), self.stored_columns()?))
    }

    /// Meshes each stored chunk of `world`, in order of position. A model may have been shrunk
    /// since it was stored, so for a model it meshes every chunk that is not empty.
    pub fn stored_meshes(&self, world: &World, baked: bool) -> impl Iterator<Item = MeshedChunk> {
        let positions = if self.model.is_some() {
            let chunks = world.column_positions().flat_map(ColumnPos::chunks);
            chunks.filter(|&pos| world.chunk(pos).is_some_and(|grid| !grid.is_empty())).collect()
        } else {
            BTreeSet::from_iter(self.stored_chunks())
        };
        let mut builder = ColumnBuilder::new(self.blocks.registry().clone());
        builder.set_baked(baked);
        positions.into_iter().map(move |pos| builder.build_chunk(pos, world))
    }
}

fn open_stored(world: &Path, blocks: &Blocks) -> Result<StoredWorld> {
    // The world library is consulted only for a name, so that a path works with no home folder.
    let path = if world.is_file() {
        world.to_owned()
    } else {
        WorldLibrary::new(Folders::find()?.worlds).find(world)?
    };
    StoredWorld::open(&path, blocks)
}
