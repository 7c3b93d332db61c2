//! The `marcasite world export` command.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use super::output::{say, write_file};
use crate::assets::{BlockTextures, SheetLayout, TextureLimits};
use crate::game::{glb, vox};
use crate::program::installed_textures::path_or_installed;
use crate::program::offscreen::WorldSource;
use crate::program::options::{SceneOptions, parse_numbers};
use crate::renderer::scene::limits::checked_coordinate;
use crate::voxels::block::KindId;
use crate::voxels::math::{BlockBox, BlockPos, ChunkPos, Face, WORLD_HEIGHT};
use crate::voxels::world::{ColumnSource, Structure};

/// An export may cover as many chunks as an imported `.vox` file may fill.
const MAX_CHUNKS: u64 = 4096;

#[derive(Args)]
pub struct ExportArguments {
    /// A world's name, or the path of a save (ours or Pyrite's) or of a .vox file
    #[arg(value_name = "W")]
    world: PathBuf,
    /// The file to write: MagicaVoxel's, or binary glTF
    #[arg(long, value_name = "F.vox|F.glb", value_parser = parse_out)]
    out: OutputFile,
    /// Two opposite corners, both included [default: all stored chunks]
    #[arg(long = "box", value_name = "X,Y,Z,X,Y,Z", allow_hyphen_values = true, value_parser = parse_box)]
    bounds: Option<BlockBox>,
    /// A texture pack to take the tiles from
    #[arg(long, value_name = "PACK", value_parser = PathBufValueParser::new().try_map(path_or_installed))]
    textures: Option<PathBuf>,
    /// How the tiles are arranged, if --textures is one image
    #[arg(long, value_name = "LAYOUT", requires = "textures")]
    texture_layout: Option<SheetLayout>,
    /// A blocks file to use instead of blocks.toml in the settings folder
    #[arg(long, value_name = "FILE")]
    blocks: Option<PathBuf>,
}

#[derive(Clone)]
struct OutputFile {
    path: PathBuf,
    format: ExportFormat,
}

#[derive(Clone, Copy)]
enum ExportFormat {
    Vox,
    Glb,
}

pub fn run(arguments: ExportArguments) -> Result<()> {
    let ExportArguments { world, out, bounds, textures, texture_layout, blocks } = arguments;
    let OutputFile { path: out, format } = out;
    if let Ok(real_world) = world.canonicalize()
        && let Ok(real_out) = out.canonicalize()
    {
        ensure!(
            real_out != real_world,
            "{}: is what is being exported, and is not overwritten",
            out.display()
        );
    }
    let failure = format!("cannot export {}", world.display());
    let opened =
        WorldSource::open(&SceneOptions { world: Some(world), blocks, ..SceneOptions::default() })?;
    let source = opened.column_source()?;
    let blocks = &opened.blocks;
    // The tiles are never uploaded to a GPU, so there is no limit on their number.
    let limits = TextureLimits { layers: u32::MAX, driver: "any driver" };
    let tiles =
        BlockTextures::load(blocks.art(), textures.as_deref(), texture_layout, None, limits)?;
    let structure =
        read_structure(&*source, bounds, opened.stored_chunks()).context(failure.clone())?;
    let tile_color = |kind: KindId| tiles.mean_colors(kind.into())[Face::Top as usize];
    let exported = match format {
        ExportFormat::Vox => vox::export(&structure, blocks, tile_color),
        ExportFormat::Glb => glb::export(&structure, &*source, blocks, &tiles),
    };
    let vox::ExportedFile { bytes, warnings } = exported.context(failure)?;
    write_file(&out, bytes)?;
    for warning in warnings {
        log::warn!("{}: {warning}", out.display());
    }
    let [x, y, z] = structure.bounds.size();
    Ok(say!("Exported {}, which is {x} × {y} × {z}: {}", structure.bounds, out.display())?)
}

/// Reads the blocks in `bounds`. With no bounds, it reads the `stored` chunks, and takes the
/// smallest box that holds all their blocks.
fn read_structure(
    source: &dyn ColumnSource,
    bounds: Option<BlockBox>,
    stored: Vec<ChunkPos>,
) -> Result<Structure> {
    let count = bounds.map_or(stored.len() as u64, BlockBox::chunk_count);
    ensure!(
        count <= MAX_CHUNKS,
        "that is {count} chunks, and the limit is {MAX_CHUNKS}; give a smaller --box"
    );
    let mut chunks = bounds.map_or(stored, |bounds| bounds.chunks().collect());
    // Sorting groups the chunks by column, so that each column is read or generated only once.
    chunks.sort_unstable_by_key(|pos| pos.column());
    let all_chunks = chunks.iter().map(|&pos| BlockBox::of_chunk(pos)).reduce(BlockBox::union);
    let all_chunks = all_chunks
        .context("it has no stored chunks, since nothing in it has been changed; give a --box")?;
    let mut structure =
        Structure { bounds: bounds.unwrap_or(all_chunks), chunks: Default::default() };
    for chunks_of_column in chunks.chunk_by(|a, b| a.column() == b.column()) {
        let column = source.column(chunks_of_column[0].column())?;
        for &pos in chunks_of_column {
            // A level is a chunk's index in its column. A chunk above or below the world has none.
            if let Some(level) = pos.level() {
                structure.chunks.insert(pos, column[level].clone());
            }
        }
    }
    if bounds.is_none() {
        structure.bounds = structure.occupied().context("its stored chunks hold only air")?;
    }
    Ok(structure)
}

fn parse_out(text: &str) -> Result<OutputFile> {
    let path = PathBuf::from(text);
    let format = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("vox") => ExportFormat::Vox,
        Some("glb") => ExportFormat::Glb,
        _ => bail!("its name must end in .vox or .glb"),
    };
    Ok(OutputFile { path, format })
}

fn parse_box(text: &str) -> Result<BlockBox> {
    let numbers: [f64; 6] = parse_numbers(text, "give six numbers: X,Y,Z,X,Y,Z")?;
    for number in numbers {
        ensure!(checked_coordinate(number)?.fract() == 0.0, "give whole numbers");
    }
    let [x1, y1, z1, x2, y2, z2] = numbers.map(|number| number as i32);
    let bounds =
        BlockBox::between(BlockPos::new(x1, y1, z1), BlockPos::new(x2, y2, z2)).within_height();
    bounds.with_context(|| {
        format!("it is outside the world, whose heights are 0 to {}", WORLD_HEIGHT - 1)
    })
}
