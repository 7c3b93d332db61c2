//! The `marcasite mesh` command, which counts the faces and quads of each stored chunk.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::output::say;
use crate::program::offscreen::WorldSource;
use crate::program::options::SceneOptions;
use crate::voxels::math::ChunkPos;
use crate::voxels::stream::MeshedChunk;

#[derive(Args)]
pub struct MeshArguments {
    /// A world's name, or the path of a save (ours or Pyrite's) or of a .vox file
    #[arg(long, value_name = "W")]
    world: PathBuf,
}

pub fn run(arguments: MeshArguments) -> Result<()> {
    let source = WorldSource::open(&SceneOptions {
        world: Some(arguments.world),
        ..SceneOptions::default()
    })?;
    let world = source.stored_world()?;
    say!("x,y,z,unit_faces,quads")?;
    let with_baked_light = false;
    for MeshedChunk { pos, mesh, .. } in source.stored_meshes(&world, with_baked_light) {
        let ChunkPos { x, y, z } = pos;
        say!("{x},{y},{z},{},{}", mesh.unit_faces, mesh.quads.len())?;
    }
    Ok(())
}
