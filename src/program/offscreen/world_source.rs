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
    /// Of a world that is a model in an empty sky.
    pub model: Option<ModelSite>,
    pub generator: Arc<Generator>,
    stored: Option<StoredWorld>,
}

impl WorldSource {
    pub fn open(options: &SceneOptions) -> Result<Self> {
        let blocks = options.load_blocks()?;
        let stored =
            options.world.as_deref().map(|world| open_stored(world, &blocks)).transpose()?;
        let (blocks, state, spec) = match &stored {
            Some(stored) => (stored.blocks(), stored.state().clone(), stored.spec().clone()),
            None => (blocks, SavedState::default(), options.spec()),
        };
        let generator = match &stored {
            Some(stored) => stored.generator()?,
            None => Arc::new(Generator::new(&spec, &blocks)?),
        };
        Ok(Self { blocks, state, scene: spec.scene, model: spec.model, generator, stored })
    }

    /// Stored chunks over generated ones.
    pub fn column_source(&self) -> Result<Arc<dyn FarSource>> {
        self.stored.as_ref().map_or(Ok(self.generator.clone()), StoredWorld::source)
    }

    /// As it was saved, or a new one that starts at `spawn`.
    pub fn game(&self, spawn: Camera) -> Game {
        let none = SavedColumns::new();
        let columns = self.stored.as_ref().map_or(&none, StoredWorld::column_records);
        Game::new(&self.state, columns, spawn, self.blocks.clone())
    }

    /// The player's view; or else the whole of the floating rock, or the spawn's.
    pub fn camera(&self) -> Camera {
        match &self.state.player {
            Some(player) => Camera::from_degrees(
                player.eye.into(),
                player.yaw.to_degrees(),
                player.pitch.to_degrees(),
            ),
            None => {
                let whole =
                    self.generator.viewpoints().into_iter().find(|(name, _)| *name == "whole");
                let whole = whole.filter(|_| self.scene == Scene::FloatingRock);
                whole.map_or_else(|| self.generator.spawn(), |(_, camera)| camera)
            }
        }
    }

    /// Sorted.
    pub fn stored_chunks(&self) -> Vec<ChunkPos> {
        self.stored.as_ref().map_or(Vec::new(), StoredWorld::chunk_positions)
    }

    /// Only the stored chunks, with their stored light where they have any.
    pub fn stored_columns(&self) -> Result<Vec<(ColumnPos, Column)>> {
        self.stored.as_ref().map_or(Ok(Vec::new()), StoredWorld::stored_columns)
    }

    pub fn stored_world(&self) -> Result<World> {
        Ok(World::of_columns(self.blocks.clone(), self.stored_columns()?))
    }

    /// Meshes each stored chunk of [`Self::stored_world`], in order of position. For a model, which
    /// may have been made smaller since, it is each chunk that holds anything.
    pub fn stored_meshes(&self, world: &World, baked: bool) -> impl Iterator<Item = MeshedChunk> {
        let positions = if self.model.is_some() {
            let chunks = world.column_positions().flat_map(ColumnPos::chunks);
            chunks.filter(|&pos| world.chunk(pos).is_some_and(|grid| !grid.is_empty())).collect()
        } else {
            BTreeSet::from_iter(self.stored_chunks())
        };
        let mut builder = ColumnBuilder::new(self.blocks.registry().clone());
        builder.set_baked(baked);
        positions.into_iter().map(move |pos| builder.finished_chunk(pos, world))
    }
}

fn open_stored(world: &Path, blocks: &Blocks) -> Result<StoredWorld> {
    // A path needs no home folder.
    let path = if world.is_file() {
        world.to_owned()
    } else {
        WorldLibrary::new(Folders::find()?.worlds).find(world)?
    };
    StoredWorld::open(&path, blocks)
}
