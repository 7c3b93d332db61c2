//! Turns a `.vox` file into blocks.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use nalgebra_glm::I64Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{MAGIC, MAX_VOXELS, VoxFile};
use super::material::VoxMaterial;
use super::scene::VoxScene;
use crate::assets::text;
use crate::content::Blocks;
use crate::voxels::block::{Block, BlockColor, RenderType};
use crate::voxels::math::{BlockBox, BlockPos, WORLD_HEIGHT};
use crate::voxels::world::{BlockGrid, Structure};

/// The largest file that is read. It has room for the most voxels, at four bytes each, and 16 MiB
/// for everything else.
const MAX_FILE_BYTES: u64 = 4 * MAX_VOXELS as u64 + (16 << 20);
/// The most chunks of the world that a scene's voxels may lie in.
const MAX_CHUNKS: usize = 4096;
/// The greatest extent of a scene along any axis, in voxels.
const MAX_WIDTH: i64 = 1 << 20;

pub struct ImportedModel {
    /// The blocks, with their lowest corner at the origin.
    pub structure: Structure,
    /// Each warning names the file, and a way in which the blocks differ from what MagicaVoxel
    /// shows.
    pub warnings: Vec<String>,
    /// A CRC-32 of the file.
    pub fingerprint: u32,
}

/// The smallest box that holds all the voxels of a scene. Both corners are inside the box.
struct Extent {
    min: I64Vec3,
    max: I64Vec3,
}

/// Returns whether the file has the name or the signature of a `.vox` file.
pub fn is_vox(path: &Path) -> bool {
    text::has_ending(path, &["vox"]) || text::has_signature(path, MAGIC)
}

pub fn import(path: &Path, blocks: &Blocks) -> Result<ImportedModel> {
    let bytes = text::read_bytes(path, MAX_FILE_BYTES)?;
    let mut model =
        decode(&bytes, blocks).with_context(|| format!("cannot read {}", path.display()))?;
    for warning in &mut model.warnings {
        *warning = format!("{}: {warning}", path.display());
    }
    Ok(model)
}

pub(super) fn decode(bytes: &[u8], blocks: &Blocks) -> Result<ImportedModel> {
    let file = VoxFile::parse(bytes)?;
    let scene = VoxScene::first_frame(&file)?;
    let count: usize = scene.models.iter().map(|placed| placed.model.voxels.len()).sum();
    ensure!(count <= MAX_VOXELS, "it has {count} voxels, and the limit is {MAX_VOXELS}");
    let extent = Extent::of(&scene)?;
    check_chunk_count(&scene, &extent)?;

    let mut palette = [Block::AIR; 256];
    let mut used_materials = Vec::new();
    for index in used_palette_indices(&scene) {
        palette[index] = block_for(file.palette[index], file.materials[index], blocks)?;
        used_materials.push(file.materials[index]);
    }
    let mut structure = build_structure(&scene, &extent, &palette);

    let mut warnings = Vec::new();
    let height = extent.size().y as i32;
    if height > WORLD_HEIGHT {
        structure = structure.shrunk(WORLD_HEIGHT, height);
        warnings.push(format!(
            "it is {height} voxels high, and is made smaller to fit a world of {WORLD_HEIGHT}"
        ));
    }
    warn_of_lost_features(&file, &scene, &used_materials, &mut warnings);

    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    Ok(ImportedModel { structure, warnings, fingerprint: checksum.sum() })
}

impl Extent {
    /// Measures the scene. Fails if the scene is empty or too wide.
    fn of(scene: &VoxScene) -> Result<Self> {
        let mut voxels = scene.voxels();
        let Some(first) = voxels.next() else {
            if scene.has_hidden_parts {
                bail!("all of its voxels are hidden");
            }
            bail!("it has no voxels");
        };
        let mut extent = Self { min: first.position, max: first.position };
        for voxel in voxels {
            // `inf` and `sup` take the minimum and the maximum of each component.
            extent.min = extent.min.inf(&voxel.position);
            extent.max = extent.max.sup(&voxel.position);
        }
        let width = extent.size().max();
        ensure!(width <= MAX_WIDTH, "it is {width} voxels across, and the limit is {MAX_WIDTH}");
        Ok(extent)
    }

    fn size(&self) -> I64Vec3 {
        (self.max - self.min).add_scalar(1)
    }

    /// Returns where a voxel of the scene goes, when the lowest corner is moved to the origin.
    fn block_pos(&self, position: I64Vec3) -> BlockPos {
        let offset = position - self.min;
        BlockPos::new(offset.x as i32, offset.y as i32, offset.z as i32)
    }
}

/// Fails if the voxels lie in too many chunks. This check runs before any chunk is allocated.
fn check_chunk_count(scene: &VoxScene, extent: &Extent) -> Result<()> {
    let mut chunks = FxHashSet::default();
    for voxel in scene.voxels() {
        chunks.insert(extent.block_pos(voxel.position).chunk());
        ensure!(
            chunks.len() <= MAX_CHUNKS,
            "its voxels lie in more than the limit of {MAX_CHUNKS} chunks"
        );
    }
    Ok(())
}

fn used_palette_indices(scene: &VoxScene) -> Vec<usize> {
    let mut is_used = [false; 256];
    for placed in &scene.models {
        for &[_, _, _, palette_index] in placed.model.voxels {
            is_used[usize::from(palette_index)] = true;
        }
    }
    // Index 0 stands for an empty voxel.
    (1..is_used.len()).filter(|&index| is_used[index]).collect()
}

fn build_structure(scene: &VoxScene, extent: &Extent, palette: &[Block; 256]) -> Structure {
    let mut grids = FxHashMap::default();
    for voxel in scene.voxels() {
        let pos = extent.block_pos(voxel.position);
        let grid = grids.entry(pos.chunk()).or_insert_with(|| BlockGrid::uniform(Block::AIR));
        grid.set(pos.local(), palette[usize::from(voxel.palette_index)]);
    }
    Structure {
        bounds: BlockBox { min: extent.block_pos(extent.min), max: extent.block_pos(extent.max) },
        chunks: grids.into_iter().map(|(pos, grid)| (pos, Arc::new(grid))).collect(),
    }
}

/// Adds a warning for each feature of the file that blocks cannot show.
fn warn_of_lost_features(
    file: &VoxFile,
    scene: &VoxScene,
    used_materials: &[VoxMaterial],
    warnings: &mut Vec<String>,
) {
    let mut warn = |text: &str| warnings.push(text.to_owned());
    if file.is_animated {
        warn("it is an animation, and only its first frame is taken");
    }
    if file.nodes.is_empty() && scene.models.len() > 1 {
        warn("its models have no places, and are put side by side");
    }
    if scene.has_hidden_parts {
        warn("its hidden layers and objects are left out");
    }
    if used_materials.contains(&VoxMaterial::Metal) {
        warn("its metal is drawn matt");
    }
    if used_materials.contains(&VoxMaterial::Cloud) {
        warn("its clouds are drawn as glass");
    }
    if used_materials.iter().any(|material| matches!(material, VoxMaterial::Mixed { .. })) {
        warn("its mixed materials keep only their colour and transparency");
    }
}

/// Returns the block that a voxel of this colour and material becomes.
fn block_for(color: [u8; 3], material: VoxMaterial, blocks: &Blocks) -> Result<Block> {
    let name = material.block_name();
    if let Some(kind) = blocks.kind_id(name)
        && !matches!(blocks.appearance(kind).render, RenderType::Model | RenderType::None)
    {
        return Ok(Block { color: BlockColor::new(color, material.opacity()), ..Block::new(kind) });
    }
    bail!("its voxels become `{name}`, which the blocks file has made no cube")
}
