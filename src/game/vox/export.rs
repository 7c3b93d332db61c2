//! Blocks as a `.vox` file.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use dot_vox::{
    Color, Dict, DotVoxData, Frame, Layer, Material, Model, SceneNode, ShapeModel, Size, Voxel,
};
use rustc_hash::FxHashMap;

use super::file::MAX_VOXELS;
use super::material::VoxMaterial;
use super::palette::{PALETTE_SIZE, PaletteEntry, VoxPalette};
use crate::content::Blocks;
use crate::voxels::block::{Block, KindId, MeshKind, RenderType};
use crate::voxels::math::BlockPos;
use crate::voxels::world::Structure;

/// The longest side of one model.
const MODEL_SIDE: i32 = 256;
/// How wide a scene MagicaVoxel's editor shows.
const EDITOR_WIDTH: i32 = 2000;
/// Of water and glass that have no colour of their own.
const BLENDED_OPACITY: u8 = 110;

/// The file, and how it differs from `structure`. `tile_color` is for a block with no colour of its own.
pub fn export(
    structure: &Structure,
    blocks: &Blocks,
    tile_color: impl Fn(KindId) -> [u8; 3],
) -> Result<(Vec<u8>, Vec<String>)> {
    let mut counts = FxHashMap::<Block, u64>::default();
    structure.blocks().for_each(|(_, block)| *counts.entry(block).or_default() += 1);
    let mut entry_of = FxHashMap::default();
    let mut wanted = FxHashMap::default();
    // The names of blocks that are no cubes: those that are left out, and the solid ones.
    let mut models = [BTreeSet::new(), BTreeSet::new()];
    for (block, count) in counts {
        let kind = blocks.kind(block.kind);
        let is_no_cube = matches!(kind.shape, MeshKind::Model | MeshKind::Boxes);
        if kind.shape == MeshKind::Cube || is_no_cube && kind.solid {
            let entry = entry_for(block, blocks, &tile_color);
            entry_of.insert(block, entry);
            *wanted.entry(entry).or_default() += count;
        }
        if is_no_cube {
            models[usize::from(kind.solid)].insert(blocks.appearance(block.kind).name.as_str());
        }
    }
    let count = wanted.values().sum::<u64>();
    let colors = wanted.len();
    ensure!(count > 0, "the box holds no cubes");
    ensure!(
        count <= MAX_VOXELS as u64,
        "the box holds {count} voxels, and the limit is {MAX_VOXELS}"
    );
    let palette = VoxPalette::choose(wanted);

    let bounds = structure.bounds;
    let [width, height, depth] = structure.bounds.size();
    let mut tiles = BTreeMap::<_, Vec<_>>::new();
    for (BlockPos { x, y, z }, block) in structure.blocks() {
        let Some(entry) = entry_of.get(&block) else { continue };
        let place = [x - bounds.min.x, bounds.max.z - z, y - bounds.min.y];
        let [x, y, z] = place.map(|at| (at % MODEL_SIDE) as u8);
        let voxel = Voxel { x, y, z, i: palette.index_of[entry] };
        tiles.entry(place.map(|at| at / MODEL_SIDE)).or_default().push(voxel);
    }
    let mut bytes = Vec::new();
    assemble(tiles, [width, depth, height], &palette.entries).write_vox(&mut bytes)?;

    let mut warnings = Vec::new();
    if colors > PALETTE_SIZE {
        let lost = colors - PALETTE_SIZE;
        warnings.push(format!(
            "a palette has {PALETTE_SIZE} colours, so {lost} of {colors} give way to the nearest"
        ));
    }
    for (names, fate) in models.into_iter().zip(["are left out", "are one voxel each"]) {
        if !names.is_empty() {
            let names = Vec::from_iter(names).join(", ");
            warnings.push(format!("these are no cubes, and {fate}: {names}"));
        }
    }
    if width.max(depth) > EDITOR_WIDTH {
        warnings.push(format!("it is wider than the {EDITOR_WIDTH} voxels that MagicaVoxel shows"));
    }
    Ok((bytes, warnings))
}

fn entry_for(
    block: Block,
    blocks: &Blocks,
    tile_color: impl Fn(KindId) -> [u8; 3],
) -> PaletteEntry {
    let (color, opacity) = match block.color.rgba() {
        Some([color @ .., opacity]) => (color, opacity),
        None => (tile_color(block.kind), BLENDED_OPACITY),
    };
    let appearance = blocks.appearance(block.kind);
    let material = match appearance.render {
        _ if appearance.emissive => VoxMaterial::Glowing,
        RenderType::Translucent | RenderType::Liquid => VoxMaterial::Glass { opacity },
        _ => VoxMaterial::Matt,
    };
    (color, material)
}

/// A model for each tile of a scene of `size`, which stands on the middle of the editor's floor.
fn assemble(
    tiles: BTreeMap<[i32; 3], Vec<Voxel>>,
    size: [i32; 3],
    palette: &[PaletteEntry],
) -> DotVoxData {
    let transform = |child: u32, layer_id: u32, attributes: Dict| SceneNode::Transform {
        attributes: Dict::default(),
        frames: vec![Frame::new(attributes)],
        child,
        layer_id,
    };
    let children = (0..tiles.len() as u32).map(|index| 2 + 2 * index).collect();
    let mut scenes = vec![
        transform(1, u32::MAX, Dict::default()),
        SceneNode::Group { attributes: Dict::default(), children },
    ];
    let mut models = Vec::new();
    for (tile, voxels) in tiles {
        let corner = tile.map(|at| at * MODEL_SIDE);
        let sides = [0, 1, 2].map(|axis| (size[axis] - corner[axis]).min(MODEL_SIDE));
        let [x, y, z] = [0, 1, 2].map(|axis| corner[axis] + sides[axis] / 2);
        let place = format!("{} {} {z}", x - size[0] / 2, y - size[1] / 2);
        scenes.push(transform(
            scenes.len() as u32 + 1,
            0,
            Dict::from_iter([("_t".to_owned(), place)]),
        ));
        let shape = ShapeModel { model_id: models.len() as u32, attributes: Dict::default() };
        scenes.push(SceneNode::Shape { attributes: Dict::default(), models: vec![shape] });
        let [x, y, z] = sides.map(|side| side as u32);
        models.push(Model { size: Size { x, y, z }, voxels });
    }
    let material = |(id, (_, material)): (u32, &PaletteEntry)| Material {
        id,
        properties: material
            .properties()
            .into_iter()
            .map(|(key, value)| (key.to_owned(), value))
            .collect(),
    };
    let color = |index: usize| {
        let [r, g, b] = palette.get(index).map_or([0; 3], |&(color, _)| color);
        Color { r, g, b, a: u8::MAX }
    };
    DotVoxData {
        version: 150,
        index_map: Vec::new(),
        models,
        palette: (0..=PALETTE_SIZE).map(color).collect(),
        materials: (1..).zip(palette).map(material).collect(),
        scenes,
        layers: vec![Layer { attributes: Dict::default() }],
    }
}
