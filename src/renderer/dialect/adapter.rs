//! The adapter between the engine and one linked program.

use image::RgbaImage;
use nalgebra_glm::{Mat4, Vec3};

use super::clouds::{CloudConventions, CloudSheet, CloudUniforms};
use super::conventions::{Dialect, LayerLayout};
use super::fog::FogConditions;
use super::id_bits::{IdBits, IdSigns};
use super::item_format::ItemFormat;
use super::name::DialectName;
use super::placement::{Space, ViewUniforms};
use super::tile_layout::{MaskLayout, TileLayout};
use super::vertex_format::{FaceLayout, VertexFormat};
use crate::assets::BlockTextures;
use crate::renderer::gl::{LinkedProgram, State};
use crate::voxels::block::{BlockId, KindId};

/// The kind of geometry that a program draws, as far as that matters to a dialect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Geometry {
    /// The program reads the packed vertices of chunks.
    Terrain,
    /// The program is a `water` pair, which draws the liquid faces of chunks from floats.
    Water,
    /// The program is a `clouds` pair.
    Clouds,
    Other,
}

/// Translates the engine's data into what one program expects. It is made when the program links.
///
/// Its methods return values to set, or opaque formats that do their own encoding. So the code that
/// draws is the same for every dialect.
pub struct Adapter {
    dialect: Dialect,
    geometry: Geometry,
    id_bits: IdBits,
    space: Space,
    clouds: CloudConventions,
    mask_layout: MaskLayout,
    reads_shapes: bool,
    receives_animation_frames: bool,
}

impl Adapter {
    pub fn new(dialect: Dialect, geometry: Geometry, linked: &LinkedProgram, ids: IdSigns) -> Self {
        let uses = |uniform| linked.uniform(uniform).is_some();
        let has_water_bit = geometry == Geometry::Terrain && dialect.face_order.has_water_bit();
        let space = match geometry {
            Geometry::Water => Space::WaterSquare,
            Geometry::Terrain if dialect.world_space => Space::World,
            _ => Space::EyeRelative,
        };
        let clouds = CloudConventions {
            scales_everything: dialect.clouds_scale_everything,
            ignores_player_pos: dialect.name == DialectName::Tutorial && !uses("player_pos"),
        };
        // A program that reads only the atlas finds its masks there, and not in the texture array.
        let mask_layout = if uses("u_atlas") && !uses("u_texture_array_0") {
            MaskLayout::ATLAS
        } else {
            MaskLayout::for_array(dialect.layers)
        };
        Self {
            dialect,
            geometry,
            id_bits: ids.id_bits(has_water_bit),
            space,
            clouds,
            mask_layout,
            reads_shapes: uses("u_shaped") && !dialect.unit_faces,
            receives_animation_frames: dialect.layers == LayerLayout::Square || uses("u_atlas"),
        }
    }

    /// Makes the program receive every id unchanged, however narrow its code suggests that ids are.
    pub fn keep_all_ids(&mut self) {
        self.id_bits = IdBits::TWELVE;
    }

    /// Returns the lowest block id that the program cannot hold. A block with such an id must be
    /// drawn as its fallback.
    pub fn id_limit(&self) -> usize {
        self.id_bits.limit()
    }

    /// Returns whether the program draws the stored meshes of chunks, in some [`VertexFormat`].
    pub fn draws_chunks(&self) -> bool {
        matches!(self.geometry, Geometry::Terrain | Geometry::Water)
    }

    /// Returns the format in which the program reads chunks that have no id above `highest_kind`.
    /// While ids are low, programs of any width share one format, and so one copy of the vertices.
    pub fn vertex_format(&self, highest_kind: KindId) -> VertexFormat {
        if self.geometry == Geometry::Water {
            return VertexFormat { layout: FaceLayout::WaterSheets, ..VertexFormat::NATIVE };
        }
        let needs_fallbacks = usize::from(highest_kind.0) >= self.id_limit();
        VertexFormat {
            layout: if self.dialect.unit_faces { FaceLayout::UnitFaces } else { FaceLayout::Quads },
            face_order: self.dialect.face_order,
            id_limit: needs_fallbacks.then_some(self.id_limit()),
        }
    }

    /// Returns whether the program places the corners of shaped blocks itself, from `shape_data`.
    /// Any other program draws them as whole faces with masks, in its [`Self::mask_layout`].
    pub fn reads_shapes(&self) -> bool {
        self.reads_shapes
    }

    pub fn mask_layout(&self) -> MaskLayout {
        self.mask_layout
    }

    pub fn tile_layout(&self) -> TileLayout {
        TileLayout(self.dialect.layers)
    }

    /// Returns whether the block textures that the program samples hold every frame of an
    /// animation.
    pub fn receives_animation_frames(&self) -> bool {
        self.receives_animation_frames
    }

    /// Returns the tile that the program expects alone in `u_texture_0`, if it expects one. Every
    /// program that does gets the same tile, which is the water's.
    pub fn single_tile<'a>(&self, tiles: &'a BlockTextures) -> Option<&'a RgbaImage> {
        let water = KindId::from(BlockId::WATER);
        (self.geometry == Geometry::Water).then(|| tiles.top_tile(water.into()))
    }

    /// Returns the GL state in which the program expects to draw liquids.
    pub fn liquid_state(&self) -> State {
        State { cull_back_faces: !self.dialect.water_from_below, ..State::BLENDED }
    }

    pub fn item_format(&self) -> ItemFormat {
        ItemFormat(self.dialect.face_order)
    }

    /// Returns where the centre of a block is once the program's vertex stage has moved it, before
    /// `m_model` applies.
    pub fn item_centre(&self) -> Vec3 {
        Vec3::repeat(if self.dialect.item_is_centred { 0.0 } else { 0.5 })
    }

    /// Returns the value of `u_fog_density`.
    pub fn fog_density(&self, conditions: &FogConditions) -> f32 {
        let is_for_clouds = self.geometry == Geometry::Clouds;
        conditions.density(self.dialect.fog, is_for_clouds)
    }

    /// Converts a view to the program's space. `view` only rotates, `eye` is the value of `u_eye`,
    /// and `water_line` is the height of the sea in the world.
    pub fn view_uniforms(&self, view: Mat4, eye: Vec3, water_line: f32) -> ViewUniforms {
        self.space.view_uniforms(view, eye, water_line)
    }

    pub fn cloud_uniforms(&self, sheet: &CloudSheet) -> CloudUniforms {
        self.clouds.uniforms(sheet)
    }
}
