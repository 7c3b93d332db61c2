//! A `.vox` file as blocks.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use nalgebra_glm::I64Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{MAGIC, MAX_VOXELS, VoxFile};
use super::material::VoxMaterial;
use super::scene::{PlacedModel, VoxScene};
use crate::assets::text;
use crate::content::Blocks;
use crate::voxels::block::{Block, BlockColor, RenderType};
use crate::voxels::math::{BlockBox, BlockPos, WORLD_HEIGHT};
use crate::voxels::world::{BlockGrid, Structure};

/// Room for the most voxels, and for what is said of them.
const MAX_FILE_BYTES: u64 = 4 * MAX_VOXELS as u64 + (16 << 20);
const MAX_CHUNKS: usize = 4096;
const MAX_WIDTH: i64 = 1 << 20;

pub struct ImportedModel {
    /// Its lowest corner is at 0, 0, 0.
    pub structure: Structure,
    /// How it differs from what MagicaVoxel shows. Each names the file.
    pub warnings: Vec<String>,
    /// A CRC-32 of the file.
    pub fingerprint: u32,
}

/// Whether the file is named as one, or starts as one does.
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
    let scene = VoxScene::of(&file)?;
    let count: usize = scene.models.iter().map(|placed| placed.model.voxels.len()).sum();
    ensure!(count <= MAX_VOXELS, "it has {count} voxels, and the limit is {MAX_VOXELS}");
    let voxels = || scene.models.iter().flat_map(PlacedModel::voxels);

    let mut is_used = [false; 256];
    let corners = voxels().map(|(place, index)| {
        is_used[usize::from(index)] = true;
        [place; 2]
    });
    let extent = corners.reduce(|[min, max], [place, _]| [min.inf(&place), max.sup(&place)]);
    let [min, max] = extent.context(if scene.has_hidden_parts {
        "all of its voxels are hidden"
    } else {
        "it has no voxels"
    })?;
    let size = (max - min).add_scalar(1);
    ensure!(
        size.max() <= MAX_WIDTH,
        "it is {} voxels across, and the limit is {MAX_WIDTH}",
        size.max()
    );
    let pos_of =
        |place: I64Vec3| BlockPos::from(<[i32; 3]>::from((place - min).map(|at| at as i32)));

    let mut touched = FxHashSet::default();
    for (place, _) in voxels() {
        touched.insert(pos_of(place).chunk());
        ensure!(
            touched.len() <= MAX_CHUNKS,
            "its voxels lie in more than the limit of {MAX_CHUNKS} chunks"
        );
    }

    let used = || (0..256).filter(|&index| is_used[index]);
    let mut palette = [Block::AIR; 256];
    for index in used() {
        palette[index] = block_of(file.palette[index], file.materials[index], blocks)?;
    }
    let mut grids = FxHashMap::default();
    for (place, index) in voxels() {
        let pos = pos_of(place);
        let grid = grids.entry(pos.chunk()).or_insert_with(|| BlockGrid::uniform(Block::AIR));
        grid.set(pos.local(), palette[usize::from(index)]);
    }

    let mut structure = Structure {
        bounds: BlockBox { min: pos_of(min), max: pos_of(max) },
        chunks: grids.into_iter().map(|(pos, grid)| (pos, Arc::new(grid))).collect(),
    };
    let height = size.y as i32;
    if height > WORLD_HEIGHT {
        structure = structure.shrunk(WORLD_HEIGHT, height);
    }

    let is_mixed = |index: usize| matches!(file.materials[index], VoxMaterial::Mixed { .. });
    let has = |material| used().any(|index| file.materials[index] == material);
    let shrunk =
        format!("it is {height} voxels high, and is made smaller to fit a world of {WORLD_HEIGHT}");
    let warnings = [
        (height > WORLD_HEIGHT, shrunk.as_str()),
        (file.is_animated, "it is an animation, and only its first frame is taken"),
        (
            file.nodes.is_empty() && scene.models.len() > 1,
            "its models have no places, and are put side by side",
        ),
        (scene.has_hidden_parts, "its hidden layers and objects are left out"),
        (has(VoxMaterial::Metal), "its metal is drawn matt"),
        (has(VoxMaterial::Cloud), "its clouds are drawn as glass"),
        (used().any(is_mixed), "its mixed materials keep only their colour and transparency"),
    ];
    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    Ok(ImportedModel {
        structure,
        warnings: warnings
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|&(_, text)| text.to_owned())
            .collect(),
        fingerprint: checksum.sum(),
    })
}

fn block_of(color: [u8; 3], material: VoxMaterial, blocks: &Blocks) -> Result<Block> {
    let (name, opacity) = material.block();
    let is_cube =
        |kind: &_| !matches!(blocks.appearance(*kind).render, RenderType::Model | RenderType::None);
    let kind = blocks.kind_id(name).filter(is_cube);
    let kind = kind.with_context(|| {
        format!("its voxels become `{name}`, which the blocks file has made no cube")
    })?;
    Ok(Block { color: BlockColor::new(color, opacity), ..Block::new(kind) })
}
