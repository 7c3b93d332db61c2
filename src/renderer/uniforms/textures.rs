//! Noise, materials, and block textures in each layout that a program may ask for.

use std::cell::OnceCell;

use anyhow::Result;
use bytemuck::{Pod, Zeroable};

use super::noise;
use crate::assets::{BlockTextures, LayerStack};
use crate::renderer::gl::{Buffer, BufferTexture, Gl, Sampling, Texture, TextureShape, Value};
use crate::renderer::meshes::GLOWING_IDS;
use crate::renderer::scene::Filter;
use crate::renderer::shader::{LayerLayout, Program, Role, TextureUnit, UniformBlock};
use crate::voxels::block::{AppearanceId, BlockId, BlockRegistry, KindId};

/// One entry of the `Materials` uniform block, which has room for the first 256 ids.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct UniformEntry {
    /// A byte for each face: its first layer, counted from `u_texture_map[voxel_id]`.
    face_layers: [u32; 2],
    tint: f32,
    emissive: f32,
    motion: Motion,
}

/// The two texels that `u_materials` has for every id.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct TableEntry {
    face_layers: [u32; 2],
    first_layer: u32,
    /// Bit 0 for tinted, and bit 1 for emissive.
    flags: u32,
    motion: Motion,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Motion {
    frames: f32,
    frame_rate: f32,
    span: f32,
    wind: f32,
}

impl TableEntry {
    fn new(id: AppearanceId, blocks: &BlockRegistry, tiles: &BlockTextures) -> Self {
        let (appearance, layout) = (blocks.appearance(id), tiles.layout(id));
        let [east, west, top, bottom, south, north] = layout.face_layers;
        Self {
            face_layers: [[east, west, top, bottom], [south, north, 0, 0]].map(u32::from_le_bytes),
            first_layer: tiles.first_layer(id),
            flags: u32::from(appearance.tint) | u32::from(appearance.emissive) << 1,
            motion: Motion {
                frames: layout.frames.into(),
                frame_rate: tiles.frame_rate(id).unwrap_or(appearance.frame_rate),
                span: layout.span.into(),
                wind: appearance.wind,
            },
        }
    }

    fn of_swatch(id: usize) -> Self {
        Self {
            face_layers: [0; 2],
            first_layer: id as u32,
            flags: u32::from(GLOWING_IDS.contains(&id)) << 1,
            motion: Motion { frames: 1.0, frame_rate: 0.0, span: 1.0, wind: 0.0 },
        }
    }

    fn for_uniform_block(&self) -> UniformEntry {
        let (tint, emissive) = ((self.flags & 1) as f32, (self.flags >> 1) as f32);
        UniformEntry { face_layers: self.face_layers, tint, emissive, motion: self.motion }
    }
}

/// What takes the place of the materials and the tiles' maps while swatches are drawn.
struct SwatchMaterials {
    block: Buffer,
    table: BufferTexture,
    /// With the unit of each.
    maps: Vec<(u32, Texture)>,
}

impl SwatchMaterials {
    fn new(gl: &Gl) -> Self {
        let table = Vec::from_iter((0..UniformBlock::MATERIALS).map(TableEntry::of_swatch));
        let block = Vec::from_iter(table.iter().map(TableEntry::for_uniform_block));
        let plain = [
            (TextureUnit::SurfaceMaps, [128, 128, 0, 255]),
            (TextureUnit::EmissionMaps, [0, 0, 0, 255]),
        ];
        let upload = |(unit, texel): (TextureUnit, [u8; 4])| {
            let shape = TextureShape::Array { layers: 1 };
            Some((unit as u32, Texture::new(gl, shape, [1, 1], &[texel], Sampling::Nearest).ok()?))
        };
        Self {
            block: Buffer::new(gl, &block),
            table: BufferTexture::new(gl, "u_materials", &table),
            maps: plain.into_iter().filter_map(upload).collect(),
        }
    }
}

struct Uploaded {
    texture: Texture,
    map: [i32; 256],
    tiles_across: i32,
}

#[derive(Clone, Copy, Debug)]
enum Layout {
    Square,
    Strip,
    Surface,
    Emission,
    Atlas,
}

pub struct SharedTextures {
    gl: Gl,
    pub tiles: BlockTextures,
    pub sampling: Sampling,
    /// By [`Layout`]. Each is uploaded on first use.
    uploaded: [OnceCell<Option<Uploaded>>; 5],
    noise: Texture,
    material_block: Buffer,
    material_table: BufferTexture,
    swatch_materials: OnceCell<SwatchMaterials>,
    /// The water's tile on its own, for the `water` pair.
    water: OnceCell<Option<Texture>>,
}

impl SharedTextures {
    pub fn new(
        gl: &Gl,
        blocks: &BlockRegistry,
        tiles: BlockTextures,
        filter: Filter,
    ) -> Result<Self> {
        let defined = blocks.appearances().next_back().map_or(0, |last| last.id.0);
        let ids = (0..=defined.max(UniformBlock::MATERIALS as u16 - 1)).map(AppearanceId);
        let table: Vec<_> = ids.map(|id| TableEntry::new(id, blocks, &tiles)).collect();
        let block: Vec<_> =
            table[..UniformBlock::MATERIALS].iter().map(TableEntry::for_uniform_block).collect();
        Ok(Self {
            gl: gl.clone(),
            sampling: if filter == Filter::Smooth {
                gl.pixel_art_sampling()?
            } else {
                Sampling::Nearest
            },
            uploaded: Default::default(),
            noise: Texture::new(
                gl,
                TextureShape::Flat,
                [noise::SIZE; 2],
                &noise::mips(),
                Sampling::Tiling,
            )?
            .named("u_noise"),
            water: OnceCell::new(),
            swatch_materials: OnceCell::new(),
            material_block: Buffer::new(gl, &block).named("Materials"),
            material_table: BufferTexture::new(gl, "u_materials", &table),
            tiles,
        })
    }

    /// Binds whichever of the shared textures the bound program samples.
    pub fn bind_for(&self, program: &Program) {
        let array = if program.dialect().layers == LayerLayout::Square {
            Layout::Square
        } else {
            Layout::Strip
        };
        for (sampler, layout, unit) in [
            ("u_surface_maps", Layout::Surface, TextureUnit::SurfaceMaps),
            ("u_emission_maps", Layout::Emission, TextureUnit::EmissionMaps),
            ("u_atlas", Layout::Atlas, TextureUnit::Atlas),
            ("u_texture_array_0", array, TextureUnit::BlockArray),
        ] {
            if program.uses(sampler)
                && let Some(uploaded) = self.uploaded(layout)
            {
                uploaded.texture.bind(unit as u32);
                program.set("u_texture_map", Value::Ints(&uploaded.map));
                if matches!(layout, Layout::Atlas) {
                    program.set("u_atlas_tiles", Value::Int(uploaded.tiles_across));
                }
            }
        }
        if program.has_role(Role::Water) {
            let tile = || self.tiles.top_tile(KindId::from(BlockId::WATER).into());
            let upload = || Texture::from_image(&self.gl, tile(), Sampling::Nearest).ok();
            if let Some(water) = self.water.get_or_init(upload) {
                water.bind(TextureUnit::Texture0 as u32);
            }
        }
        self.noise.bind(TextureUnit::Noise as u32);
        self.material_table.bind(TextureUnit::Materials as u32);
        self.material_block.bind_as_uniform_block(UniformBlock::Materials as u32);
    }

    pub(super) fn gl(&self) -> &Gl {
        &self.gl
    }

    /// Makes each id a plain, flat tile in the layer of its own number.
    pub(super) fn bind_swatch_materials(&self) {
        let SwatchMaterials { block, table, maps } =
            self.swatch_materials.get_or_init(|| SwatchMaterials::new(&self.gl));
        block.bind_as_uniform_block(UniformBlock::Materials as u32);
        table.bind(TextureUnit::Materials as u32);
        maps.iter().for_each(|(unit, map)| map.bind(*unit));
    }

    fn uploaded(&self, layout: Layout) -> Option<&Uploaded> {
        let upload = || {
            self.upload(layout).inspect_err(|error| log::error!("block textures: {error:#}")).ok()
        };
        self.uploaded[layout as usize].get_or_init(upload).as_ref()
    }

    fn upload(&self, layout: Layout) -> Result<Uploaded> {
        let LayerStack { width, height, layers, mips, map } = match layout {
            Layout::Square => self.tiles.square_layers(),
            Layout::Strip => self.tiles.strip_layers(),
            Layout::Surface => self.tiles.surface_layers(),
            Layout::Emission => self.tiles.emission_layers(),
            Layout::Atlas => self.tiles.atlas_row(),
        };
        let (shape, sampling) = match (layout, self.sampling) {
            // An anisotropic footprint would reach into the next tile.
            (Layout::Atlas, Sampling::Anisotropic) => (TextureShape::Flat, Sampling::Mipmapped),
            (Layout::Atlas, sampling) => (TextureShape::Flat, sampling),
            (_, sampling) => (TextureShape::Array { layers }, sampling),
        };
        // Levels below one texel a tile would mix tiles.
        let levels = mips.len().min(height.ilog2() as usize + 1);
        let texture = Texture::new(&self.gl, shape, [width, height], &mips[..levels], sampling)?
            .named(&format!("block tiles: {layout:?}"));
        Ok(Uploaded { texture, map, tiles_across: (width / height) as i32 })
    }
}
