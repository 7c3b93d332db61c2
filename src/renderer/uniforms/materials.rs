//! The *material* of each block id, which tells a shader where the block's tiles are and how they
//! move.
//!
//! Shaders can read materials in two forms. The buffer texture `u_materials` has every id. The
//! uniform block `Materials` has only the first 256.

use bytemuck::{Pod, Zeroable};

use crate::assets::BlockTextures;
use crate::renderer::gl::{Buffer, BufferTexture, Gl};
use crate::renderer::meshes::GLOWING_IDS;
use crate::renderer::shader::{TextureUnit, UniformBlock};
use crate::voxels::block::{AppearanceId, BlockRegistry};

const TINTED_FLAG: u32 = 1;
const EMISSIVE_FLAG: u32 = 2;

/// The two texels that `u_materials` has for each id.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct TableEntry {
    /// There is a byte for each face. It holds the face's first layer, counted from `first_layer`.
    face_layers: [u32; 2],
    first_layer: u32,
    flags: u32,
    motion: Motion,
}

/// One entry of the uniform block `Materials`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct UniformEntry {
    /// These are as in [`TableEntry`], but they count from `u_texture_map[voxel_id]`.
    face_layers: [u32; 2],
    tint: f32,
    emissive: f32,
    motion: Motion,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Motion {
    frames: f32,
    frame_rate: f32,
    /// The number of blocks that one tile is stretched across.
    span: f32,
    wind: f32,
}

/// One set of materials, uploaded in both forms.
pub struct Materials {
    block: Buffer,
    table: BufferTexture,
}

impl Materials {
    pub fn of_blocks(gl: &Gl, registry: &BlockRegistry, tiles: &BlockTextures) -> Self {
        let highest_defined = registry.appearances().next_back().map_or(0, |last| last.id.0);
        let highest = highest_defined.max(UniformBlock::MATERIAL_COUNT as u16 - 1);
        let entry_of = |id| TableEntry::of_block(AppearanceId(id), registry, tiles);
        let entries: Vec<_> = (0..=highest).map(entry_of).collect();
        let materials = Self::upload(gl, &entries);
        Self { block: materials.block.named("Materials"), ..materials }
    }

    /// Makes the materials for a sheet of swatches or masks. Each id is a plain, still tile in the
    /// layer that has its own number.
    pub fn of_sheets(gl: &Gl) -> Self {
        let entries: Vec<_> = (0..UniformBlock::MATERIAL_COUNT).map(TableEntry::of_sheet).collect();
        Self::upload(gl, &entries)
    }

    pub fn bind(&self) {
        self.table.bind(TextureUnit::Materials as u32);
        self.block.bind_as_uniform_block(UniformBlock::Materials as u32);
    }

    fn upload(gl: &Gl, entries: &[TableEntry]) -> Self {
        let first_entries = &entries[..UniformBlock::MATERIAL_COUNT];
        let uniform_entries: Vec<_> =
            first_entries.iter().map(TableEntry::for_uniform_block).collect();
        Self {
            block: Buffer::new(gl, &uniform_entries),
            table: BufferTexture::new(gl, "u_materials", entries),
        }
    }
}

impl TableEntry {
    fn of_block(id: AppearanceId, registry: &BlockRegistry, tiles: &BlockTextures) -> Self {
        let appearance = registry.appearance(id);
        let layout = tiles.layout(id);
        let [east, west, top, bottom, south, north] = layout.face_layers;
        let tinted = if appearance.tint { TINTED_FLAG } else { 0 };
        let emissive = if appearance.emissive { EMISSIVE_FLAG } else { 0 };
        Self {
            face_layers: [[east, west, top, bottom], [south, north, 0, 0]].map(u32::from_le_bytes),
            first_layer: tiles.first_layer(id),
            flags: tinted | emissive,
            motion: Motion {
                frames: layout.frames.into(),
                frame_rate: tiles.frame_rate(id).unwrap_or(appearance.frame_rate),
                span: layout.span.into(),
                wind: appearance.wind,
            },
        }
    }

    fn of_sheet(id: usize) -> Self {
        Self {
            face_layers: [0; 2],
            first_layer: id as u32,
            flags: if GLOWING_IDS.contains(&id) { EMISSIVE_FLAG } else { 0 },
            motion: Motion { frames: 1.0, frame_rate: 0.0, span: 1.0, wind: 0.0 },
        }
    }

    fn for_uniform_block(&self) -> UniformEntry {
        UniformEntry {
            face_layers: self.face_layers,
            tint: f32::from(self.flags & TINTED_FLAG != 0),
            emissive: f32::from(self.flags & EMISSIVE_FLAG != 0),
            motion: self.motion,
        }
    }
}
