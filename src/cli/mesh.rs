//! `marcasite mesh`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::output::say;
use crate::headless::Subject;
use crate::math::ChunkPos;
use crate::options::SceneOptions;
use crate::stream::MeshedChunk;

#[derive(Args)]
pub struct Arguments {
    /// A world's name, or the path of a save (ours or Pyrite's)
    #[arg(long, value_name = "W")]
    world: PathBuf,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let subject =
        Subject::open(&SceneOptions { world: Some(arguments.world), ..SceneOptions::default() })?;
    let world = subject.stored_world()?;
    say!("x,y,z,unit_faces,quads")?;
    for MeshedChunk { pos: ChunkPos { x, y, z }, mesh, .. } in subject.stored_meshes(&world, false)
    {
        say!("{x},{y},{z},{},{}", mesh.unit_faces(), mesh.quads().len())?;
    }
    Ok(())
}
