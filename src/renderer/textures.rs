//! Block textures in each layout that a program may ask for, uploaded on first use.

use std::cell::OnceCell;

use anyhow::Result;
use bytemuck::{Pod, Zeroable};

use super::{Filter, noise};
use crate::renderer::assets::{BlockTextures, LayerStack};
use crate::renderer::gl::{Buffer, Gl, Sampling, Texture, TextureShape, Value};
use crate::renderer::shader::{LayerLayout, Program, TextureUnit, UniformBlock};
use crate::voxels::block::{BlockId, Blocks};

/// One entry of the `Materials` uniform block.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Material {
    /// A byte for each face: its first layer, counted from `u_texture_map[voxel_id]`.
    face_layers: [u32; 2],
    tint: f32,
    emissive: f32,
    frames: f32,
    frame_rate: f32,
    span: f32,
    wind: f32,
}

struct Uploaded {
    texture: Texture,
    map: [i32; 256],
    tiles_across: i32,
}

#[derive(Clone, Copy)]
enum Kind {
    Square,
    Strip,
    Surface,
    Atlas,
}

pub struct Textures {
    gl: Gl,
    tiles: BlockTextures,
    sampling: Sampling,
    /// By [`Kind`].
    uploaded: [OnceCell<Option<Uploaded>>; 4],
    noise: Texture,
    materials: Buffer,
}

impl Textures {
    pub fn new(gl: &Gl, blocks: &Blocks, tiles: BlockTextures, filter: Filter) -> Result<Self> {
        let material = |id: BlockId| {
            let (block, layout) = (blocks.get(id), tiles.layout(id));
            let [a, b, c, d, e, f] = layout.face_layers;
            Material {
                face_layers: [[a, b, c, d], [e, f, 0, 0]].map(u32::from_le_bytes),
                tint: block.tint.into(),
                emissive: block.emissive.into(),
                frames: layout.frames.into(),
                frame_rate: block.frame_rate,
                span: layout.span.into(),
                wind: block.wind,
            }
        };
        let materials: Vec<_> = (0..BlockId::LIMIT as u8).map(BlockId).map(material).collect();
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
            )?,
            materials: Buffer::new(gl, &materials),
            tiles,
        })
    }

    /// Binds whichever of the shared textures the bound program samples.
    pub fn bind_for(&self, program: &Program) {
        let array = if program.dialect().layers == LayerLayout::Square {
            Kind::Square
        } else {
            Kind::Strip
        };
        for (sampler, kind, unit) in [
            ("u_surface_maps", Kind::Surface, TextureUnit::SurfaceMaps),
            ("u_atlas", Kind::Atlas, TextureUnit::Atlas),
            ("u_texture_array_0", array, TextureUnit::BlockArray),
        ] {
            if program.uses(sampler)
                && let Some(uploaded) = self.uploaded(kind)
            {
                uploaded.texture.bind(unit as u32);
                program.set("u_texture_map", Value::Ints(&uploaded.map));
                if matches!(kind, Kind::Atlas) {
                    program.set("u_atlas_tiles", Value::Int(uploaded.tiles_across));
                }
            }
        }
        self.noise.bind(TextureUnit::Noise as u32);
        self.materials.bind_as_uniform_block(UniformBlock::Materials as u32);
    }

    fn uploaded(&self, kind: Kind) -> Option<&Uploaded> {
        let upload =
            || self.upload(kind).inspect_err(|error| log::error!("block textures: {error:#}")).ok();
        self.uploaded[kind as usize].get_or_init(upload).as_ref()
    }

    fn upload(&self, kind: Kind) -> Result<Uploaded> {
        let LayerStack { width, height, layers, mips, map } = match kind {
            Kind::Square => self.tiles.square_layers(),
            Kind::Strip => self.tiles.strip_layers(),
            Kind::Surface => self.tiles.surface_layers(),
            Kind::Atlas => self.tiles.atlas_row(),
        };
        let (shape, sampling) = match (kind, self.sampling) {
            // An anisotropic footprint would reach into the next tile.
            (Kind::Atlas, Sampling::Anisotropic) => (TextureShape::Flat, Sampling::Mipmapped),
            (Kind::Atlas, sampling) => (TextureShape::Flat, sampling),
            (_, sampling) => (TextureShape::Array { layers }, sampling),
        };
        // Levels below one texel a tile would mix tiles.
        let levels = mips.len().min(height.ilog2() as usize + 1);
        let texture = Texture::new(&self.gl, shape, [width, height], &mips[..levels], sampling)?;
        Ok(Uploaded { texture, map, tiles_across: (width / height) as i32 })
    }
}
