//! Writes blocks as a `.vox` file.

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
use crate::voxels::world::Structure;

/// The greatest length of a model's side. A voxel's coordinates are bytes, so a larger structure
/// is cut into several models, along all three axes.
const MODEL_SIDE: i32 = 256;
/// The width of the widest scene that MagicaVoxel's editor shows.
const EDITOR_WIDTH: i32 = 2000;
/// The opacity given to water and glass that have no colour of their own.
const TRANSLUCENT_OPACITY: u8 = 110;
const FORMAT_VERSION: u32 = 150;
/// The root of the scene graph has this layer id, which means that it is in no layer.
const NO_LAYER: u32 = u32::MAX;

/// The result of an export, in any format.
pub struct ExportedFile {
    pub bytes: Vec<u8>,
    /// Each warning names a way in which the file differs from the blocks that were exported.
    pub warnings: Vec<String>,
}

/// The mapping from the blocks of a structure to the voxels of a `.vox` file.
#[derive(Default)]
struct Conversion<'a> {
    /// The palette entry that each block needs. A block that is left out has none.
    entry_of: FxHashMap<Block, PaletteEntry>,
    /// The number of voxels that need each entry.
    voxel_counts: FxHashMap<PaletteEntry, u64>,
    /// The names of the blocks that are neither cubes nor solid, which are left out.
    left_out: BTreeSet<&'a str>,
    /// The names of the solid blocks that are not cubes, which become one voxel each.
    simplified: BTreeSet<&'a str>,
}

/// The voxels of each model. A key is the model's position in the grid of models.
type VoxelsByModel = BTreeMap<[i32; 3], Vec<Voxel>>;

/// Encodes `structure`. `tile_color` gives the colour of a block that has no colour of its own.
pub fn export(
    structure: &Structure,
    blocks: &Blocks,
    tile_color: impl Fn(KindId) -> [u8; 3],
) -> Result<ExportedFile> {
    let conversion = Conversion::new(structure, blocks, tile_color);
    let voxel_count: u64 = conversion.voxel_counts.values().sum();
    ensure!(voxel_count > 0, "the box holds no cubes");
    ensure!(
        voxel_count <= MAX_VOXELS as u64,
        "the box holds {voxel_count} voxels, and the limit is {MAX_VOXELS}"
    );
    let palette = VoxPalette::choose(&conversion.voxel_counts);

    let bounds = structure.bounds;
    let mut voxels_by_model = VoxelsByModel::new();
    for (pos, block) in structure.blocks() {
        let Some(entry) = conversion.entry_of.get(&block) else { continue };
        // This position is along MagicaVoxel's axes, and is measured from the scene's corner.
        let position = [pos.x - bounds.min.x, bounds.max.z - pos.z, pos.y - bounds.min.y];
        let model_position = position.map(|coordinate| coordinate / MODEL_SIDE);
        let [x, y, z] = position.map(|coordinate| (coordinate % MODEL_SIDE) as u8);
        // `i` is the palette index, which dot_vox counts from 0.
        let voxel = Voxel { x, y, z, i: palette.index_of[entry] };
        voxels_by_model.entry(model_position).or_default().push(voxel);
    }
    let [width, height, depth] = bounds.size();
    let mut bytes = Vec::new();
    assemble(voxels_by_model, [width, depth, height], &palette.entries).write_vox(&mut bytes)?;

    let mut warnings = conversion.warnings();
    if width.max(depth) > EDITOR_WIDTH {
        warnings.push(format!("it is wider than the {EDITOR_WIDTH} voxels that MagicaVoxel shows"));
    }
    Ok(ExportedFile { bytes, warnings })
}

impl<'a> Conversion<'a> {
    fn new(
        structure: &Structure,
        blocks: &'a Blocks,
        tile_color: impl Fn(KindId) -> [u8; 3],
    ) -> Self {
        let mut block_counts = FxHashMap::<Block, u64>::default();
        for (_, block) in structure.blocks() {
            *block_counts.entry(block).or_default() += 1;
        }
        let mut conversion = Self::default();
        for (block, count) in block_counts {
            let kind = blocks.kind(block.kind);
            if matches!(kind.mesh_kind, MeshKind::Model | MeshKind::Boxes) {
                let name = blocks.appearance(block.kind).name.as_str();
                if !kind.solid {
                    conversion.left_out.insert(name);
                    continue;
                }
                conversion.simplified.insert(name);
            } else if kind.mesh_kind != MeshKind::Cube {
                // Any other block that is not a cube, such as air, is skipped without a warning.
                continue;
            }
            let entry = palette_entry(block, blocks, &tile_color);
            conversion.entry_of.insert(block, entry);
            *conversion.voxel_counts.entry(entry).or_default() += count;
        }
        conversion
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let colors = self.voxel_counts.len();
        if colors > PALETTE_SIZE {
            let lost = colors - PALETTE_SIZE;
            warnings.push(format!(
                "a palette has {PALETTE_SIZE} colours, so {lost} of {colors} give way to the nearest"
            ));
        }
        if !self.left_out.is_empty() {
            let names = comma_separated(&self.left_out);
            warnings.push(format!("these are no cubes, and are left out: {names}"));
        }
        if !self.simplified.is_empty() {
            let names = comma_separated(&self.simplified);
            warnings.push(format!("these are no cubes, and are one voxel each: {names}"));
        }
        warnings
    }
}

fn comma_separated(names: &BTreeSet<&str>) -> String {
    Vec::from_iter(names.iter().copied()).join(", ")
}

fn palette_entry(
    block: Block,
    blocks: &Blocks,
    tile_color: impl Fn(KindId) -> [u8; 3],
) -> PaletteEntry {
    let [red, green, blue, opacity] = block.color.rgba().unwrap_or_else(|| {
        let [red, green, blue] = tile_color(block.kind);
        [red, green, blue, TRANSLUCENT_OPACITY]
    });
    let appearance = blocks.appearance(block.kind);
    let material = if appearance.emissive {
        VoxMaterial::Emissive
    } else if matches!(appearance.render, RenderType::Translucent | RenderType::Liquid) {
        VoxMaterial::Glass { opacity }
    } else {
        VoxMaterial::Matt
    };
    PaletteEntry { color: [red, green, blue], material }
}

/// Builds the contents of the file, with the scene standing in the middle of the editor's floor.
///
/// Node 0 of the scene graph is the root, and node 1 is a group. Each model then adds two nodes:
/// a transform, which is a child of the group, and a shape under that transform.
fn assemble(
    voxels_by_model: VoxelsByModel,
    scene_size: [i32; 3],
    palette: &[PaletteEntry],
) -> DotVoxData {
    let group_id = 1;
    let transform_id = |model_index: u32| 2 + 2 * model_index;
    let children = (0..voxels_by_model.len() as u32).map(transform_id).collect();
    let mut nodes = vec![
        transform_node(group_id, NO_LAYER, Dict::default()),
        SceneNode::Group { attributes: Dict::default(), children },
    ];
    let mut models = Vec::new();
    for (model_position, voxels) in voxels_by_model {
        let corner = model_position.map(|coordinate| coordinate * MODEL_SIDE);
        let sides = [0, 1, 2].map(|axis| (scene_size[axis] - corner[axis]).min(MODEL_SIDE));

        // A transform says where the middle of its model is. Subtracting half of the scene's width
        // and depth centres the scene on the floor.
        let [x, y, z] = [0, 1, 2].map(|axis| corner[axis] + sides[axis] / 2);
        let translation = format!("{} {} {z}", x - scene_size[0] / 2, y - scene_size[1] / 2);
        // The attribute `_t` holds a frame's translation.
        let frame = Dict::from_iter([("_t".to_owned(), translation)]);
        let shape_id = nodes.len() as u32 + 1;
        let layer_id = 0;
        nodes.push(transform_node(shape_id, layer_id, frame));

        let shape = ShapeModel { model_id: models.len() as u32, attributes: Dict::default() };
        nodes.push(SceneNode::Shape { attributes: Dict::default(), models: vec![shape] });
        let [x, y, z] = sides.map(|side| side as u32);
        models.push(Model { size: Size { x, y, z }, voxels });
    }

    // The file always holds one more colour than a voxel can refer to. Unused colours are black.
    let mut colors = vec![Color { r: 0, g: 0, b: 0, a: u8::MAX }; PALETTE_SIZE + 1];
    let mut materials = Vec::new();
    for (index, entry) in palette.iter().enumerate() {
        let [r, g, b] = entry.color;
        colors[index] = Color { r, g, b, a: u8::MAX };
        // A material's id is its palette index, which counts from 1.
        materials.push(Material { id: index as u32 + 1, properties: entry.material.properties() });
    }
    DotVoxData {
        version: FORMAT_VERSION,
        index_map: Vec::new(),
        models,
        palette: colors,
        materials,
        scenes: nodes,
        layers: vec![Layer { attributes: Dict::default() }],
    }
}

fn transform_node(child: u32, layer_id: u32, frame: Dict) -> SceneNode {
    let frames = vec![Frame::new(frame)];
    SceneNode::Transform { attributes: Dict::default(), frames, child, layer_id }
}
