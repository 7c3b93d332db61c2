//! The textures that all programs share: noise, materials, and the block textures in each layout
//! that a program may ask for.

use std::cell::OnceCell;
use std::fmt::Display;

use anyhow::Result;

use super::materials::Materials;
use super::noise;
use crate::assets::{BlockTextures, LayerStack};
use crate::renderer::dialect::TileLayout;
use crate::renderer::gl::{Gl, Sampling, Texture, TextureShape, Value};
use crate::renderer::meshes::MaskSource;
use crate::renderer::scene::Filter;
use crate::renderer::shader::{Program, TEXTURE_MAP_LENGTH, TextureUnit};
use crate::voxels::block::BlockRegistry;

/// The texel of a surface map that is flat and has no gloss. A byte of 128 stands for no tilt.
const FLAT_SURFACE: [u8; 4] = [128, 128, 0, 255];
const NO_EMISSION: [u8; 4] = [0, 0, 0, 255];

/// Tiles that are uploaded on first use. The cell holds `None` if the driver refused them.
type LazyTiles = OnceCell<Option<UploadedTiles>>;

pub struct SharedTextures {
    gl: Gl,
    pub tiles: BlockTextures,
    sampling: Sampling,
    /// There is a `u_texture_array_0` for each [`TileLayout`].
    arrays: [LazyTiles; TileLayout::COUNT],
    surface_maps: LazyTiles,
    emission_maps: LazyTiles,
    atlas: LazyTiles,
    /// The tile that some programs expect alone in `u_texture_0`.
    single_tile: OnceCell<Option<Texture>>,
    noise: Texture,
    materials: Materials,
    sheet_materials: OnceCell<SheetMaterials>,
}

struct UploadedTiles {
    texture: Texture,
    /// The value of `u_texture_map`.
    first_layers: [i32; TEXTURE_MAP_LENGTH],
    tiles_across: i32,
}

#[derive(Clone, Copy, PartialEq)]
enum Packing {
    /// Each layer of the stack is a layer of an array texture.
    Array,
    /// The stack has one layer, which is a row of all the tiles.
    Atlas,
}

/// The things that replace the materials and the maps of tiles while a sheet of swatches or masks
/// is bound.
struct SheetMaterials {
    materials: Materials,
    surface_map: Option<Texture>,
    emission_map: Option<Texture>,
}

impl SharedTextures {
    pub fn new(
        gl: &Gl,
        registry: &BlockRegistry,
        tiles: BlockTextures,
        filter: Filter,
    ) -> Result<Self> {
        let sampling = match filter {
            Filter::Smooth => gl.pixel_art_sampling()?,
            Filter::Nearest => Sampling::Nearest,
        };
        let noise = Texture::new(
            gl,
            TextureShape::Flat,
            [noise::SIZE; 2],
            &noise::mips(),
            Sampling::Tiling,
        )?;
        Ok(Self {
            gl: gl.clone(),
            sampling,
            arrays: Default::default(),
            surface_maps: OnceCell::new(),
            emission_maps: OnceCell::new(),
            atlas: OnceCell::new(),
            single_tile: OnceCell::new(),
            noise: noise.named("u_noise"),
            materials: Materials::of_blocks(gl, registry, &tiles),
            sheet_materials: OnceCell::new(),
            tiles,
        })
    }

    /// Binds whichever of the shared textures the bound program samples.
    pub fn bind_for(&self, program: &Program) {
        if program.uses("u_surface_maps") {
            let upload = || self.upload("Surface", self.tiles.surface_layers(), Packing::Array);
            if let Some(maps) = self.surface_maps.get_or_init(upload) {
                maps.bind_for(program, TextureUnit::SurfaceMaps);
            }
        }
        if program.uses("u_emission_maps") {
            let upload = || self.upload("Emission", self.tiles.emission_layers(), Packing::Array);
            if let Some(maps) = self.emission_maps.get_or_init(upload) {
                maps.bind_for(program, TextureUnit::EmissionMaps);
            }
        }
        if program.uses("u_atlas") {
            let upload = || self.upload("Atlas", self.tiles.atlas_row(), Packing::Atlas);
            if let Some(atlas) = self.atlas.get_or_init(upload) {
                atlas.bind_for(program, TextureUnit::Atlas);
                program.set("u_atlas_tiles", Value::Int(atlas.tiles_across));
            }
        }
        // The array comes last, so that its `u_texture_map` is the one that stays.
        if program.uses("u_texture_array_0") {
            let layout = program.adapter().tile_layout();
            let upload = || self.upload(layout, layout.arrange(&self.tiles), Packing::Array);
            if let Some(array) = self.arrays[layout.index()].get_or_init(upload) {
                array.bind_for(program, TextureUnit::BlockArray);
            }
        }
        if let Some(tile) = program.adapter().single_tile(&self.tiles) {
            let upload = || Texture::from_image(&self.gl, tile, Sampling::Nearest).ok();
            if let Some(texture) = self.single_tile.get_or_init(upload) {
                texture.bind(TextureUnit::Texture0 as u32);
            }
        }
        self.noise.bind(TextureUnit::Noise as u32);
        self.materials.bind();
    }

    pub fn mask_source(&self) -> MaskSource<'_> {
        MaskSource { tiles: &self.tiles, sampling: self.sampling }
    }

    pub(super) fn gl(&self) -> &Gl {
        &self.gl
    }

    /// Binds the materials and maps that go with a sheet of swatches or masks.
    pub(super) fn bind_sheet_materials(&self) {
        self.sheet_materials.get_or_init(|| SheetMaterials::new(&self.gl)).bind();
    }

    /// Uploads a stack of tiles. If the driver refuses it, this logs the error and returns `None`.
    fn upload(
        &self,
        label: impl Display,
        stack: LayerStack,
        packing: Packing,
    ) -> Option<UploadedTiles> {
        let LayerStack { width, height, layers, mips, map } = stack;
        let shape = match packing {
            Packing::Array => TextureShape::Array { layers },
            Packing::Atlas => TextureShape::Flat,
        };
        // In an atlas, an anisotropic footprint would reach into the next tile.
        let sampling = match self.sampling {
            Sampling::Anisotropic if packing == Packing::Atlas => Sampling::Mipmapped,
            other => other,
        };
        // A mip level with less than one texel for each tile would mix tiles.
        let levels = mips.len().min(height.ilog2() as usize + 1);
        match Texture::new(&self.gl, shape, [width, height], &mips[..levels], sampling) {
            Ok(texture) => Some(UploadedTiles {
                texture: texture.named(&format!("block tiles: {label}")),
                first_layers: map,
                tiles_across: (width / height) as i32,
            }),
            Err(error) => {
                log::error!("block textures: {error:#}");
                None
            }
        }
    }
}

impl UploadedTiles {
    fn bind_for(&self, program: &Program, unit: TextureUnit) {
        self.texture.bind(unit as u32);
        program.set("u_texture_map", Value::Ints(&self.first_layers));
    }
}

impl SheetMaterials {
    fn new(gl: &Gl) -> Self {
        let one_texel_map = |texel: [u8; 4]| {
            let shape = TextureShape::Array { layers: 1 };
            Texture::new(gl, shape, [1, 1], &[texel], Sampling::Nearest).ok()
        };
        Self {
            materials: Materials::of_sheets(gl),
            surface_map: one_texel_map(FLAT_SURFACE),
            emission_map: one_texel_map(NO_EMISSION),
        }
    }

    fn bind(&self) {
        self.materials.bind();
        if let Some(map) = &self.surface_map {
            map.bind(TextureUnit::SurfaceMaps as u32);
        }
        if let Some(map) = &self.emission_map {
            map.bind(TextureUnit::EmissionMaps as u32);
        }
    }
}
