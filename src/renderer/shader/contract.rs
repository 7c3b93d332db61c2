//! The contract: the attributes and uniforms that the engine feeds to each program.

use super::role::Role;
use crate::renderer::gl::GlslType;
use crate::voxels::point_light::MAX_LIGHTS;

/// The most shadow cascades that near terrain can have.
pub const MAX_CASCADES: usize = 4;
/// The number of entries in `u_texture_map`, which gives the first layer of each block id.
pub const TEXTURE_MAP_LENGTH: usize = 256;
/// The spherical harmonics of the first three bands have this many coefficients.
const HARMONIC_COUNT: usize = 9;
/// `u_chunk_tint` has a colour for each corner of a chunk's footprint.
const CHUNK_CORNER_COUNT: usize = 4;

/// An attribute or a uniform.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable {
    pub name: &'static str,
    pub kind: GlslType,
}

impl Variable {
    pub const fn new(name: &'static str, kind: GlslType) -> Self {
        Self { name, kind }
    }
}

pub type Variables = &'static [Variable];

/// The uniforms of every program that draws in the world.
const SCENE: Variables = &[
    // Pyrite, the engine whose shaders this one can run, sets these too.
    Variable::new("m_proj", GlslType::MAT4),
    Variable::new("m_view", GlslType::MAT4),
    Variable::new("m_inv_proj", GlslType::MAT4),
    Variable::new("m_inv_view", GlslType::MAT4),
    Variable::new("u_sun_direction", GlslType::VEC3),
    Variable::new("u_time", GlslType::FLOAT),
    Variable::new("bg_color", GlslType::VEC3),
    Variable::new("u_fog_density", GlslType::FLOAT),
    Variable::new("u_fog_max_opacity", GlslType::FLOAT),
    Variable::new("u_underwater_tint", GlslType::BOOL),
    // Only this engine sets these.
    Variable::new("u_eye", GlslType::VEC3),
    Variable::new("u_pixel_angle", GlslType::FLOAT),
    Variable::new("u_underwater", GlslType::BOOL),
    Variable::new("u_fog_end", GlslType::FLOAT),
    Variable::new("u_haze", GlslType::FLOAT),
    Variable::new("u_sky_zenith", GlslType::VEC3),
    Variable::new("u_sky_horizon", GlslType::VEC3),
    Variable::new("u_sky_glow", GlslType::VEC4),
    Variable::new("u_ambient_light", GlslType::VEC3),
    Variable::new("u_direct_light", GlslType::VEC3),
    Variable::new("u_light_direction", GlslType::VEC3),
    Variable::new("u_sky_harmonics", GlslType::VEC3),
    Variable::new("u_cave_harmonics", GlslType::VEC3),
    Variable::new("u_noise", GlslType::SAMPLER_2D),
];

/// More uniforms of every program that draws in the world. A pack may have an option with one of
/// these names, and the engine then leaves that uniform to the option.
const PIPELINE: Variables = &[
    Variable::new("u_frame", GlslType::INT),
    Variable::new("u_frame_seconds", GlslType::FLOAT),
    Variable::new("u_texel_size", GlslType::VEC2),
    Variable::new("m_previous_proj", GlslType::MAT4),
    Variable::new("m_previous_view", GlslType::MAT4),
    Variable::new("u_previous_eye", GlslType::VEC3),
    Variable::new("m_inv_far_proj", GlslType::MAT4),
    Variable::new("u_sun_axis", GlslType::VEC3),
    Variable::new("u_sunlight_at_eye", GlslType::FLOAT),
    Variable::new("m_shadow", GlslType::MAT4),
    Variable::new("u_shadow_cascades", GlslType::VEC2),
    Variable::new("u_shadow_texel_size", GlslType::VEC2),
    Variable::new("m_far_shadow", GlslType::MAT4),
    Variable::new("u_far_shadow", GlslType::VEC2),
    Variable::new("water_line", GlslType::FLOAT),
];

const MODEL: Variables = &[Variable::new("m_model", GlslType::MAT4)];

const BLOCK_TEXTURES: Variables = &[
    Variable::new("u_texture_array_0", GlslType::SAMPLER_2D_ARRAY),
    Variable::new("u_texture_map", GlslType::INT),
    Variable::new("u_materials", GlslType::USAMPLER_BUFFER),
    Variable::new("u_surface_maps", GlslType::SAMPLER_2D_ARRAY),
    Variable::new("u_emission_maps", GlslType::SAMPLER_2D_ARRAY),
    Variable::new("u_atlas", GlslType::SAMPLER_2D),
    Variable::new("u_atlas_tiles", GlslType::INT),
];

const CHUNK: Variables = &[
    Variable::new("u_chunk_tint", GlslType::VEC3),
    Variable::new("u_blended", GlslType::BOOL),
    Variable::new("u_shaped", GlslType::BOOL),
];

const WATER: Variables = &[
    Variable::new("water_area", GlslType::INT),
    Variable::new("player_pos", GlslType::VEC3),
    Variable::new("u_texture_0", GlslType::SAMPLER_2D),
];

const LIGHTS: Variables = &[
    Variable::new("u_light_reach", GlslType::SAMPLER_3D),
    Variable::new("u_light_reach_size", GlslType::VEC3),
    Variable::new("u_light_list", GlslType::INT),
    Variable::new("u_light_count", GlslType::INT),
];

const ITEM: Variables =
    &[Variable::new("voxel_id", GlslType::INT), Variable::new("u_light", GlslType::VEC2)];

const OBJ: Variables = &[
    Variable::new("u_texture_0", GlslType::SAMPLER_2D),
    Variable::new("u_use_texture", GlslType::BOOL),
    Variable::new("u_light", GlslType::VEC2),
    Variable::new("u_obj_opacity", GlslType::FLOAT),
    Variable::new("u_obj_emission", GlslType::VEC4),
    Variable::new("u_obj_emission_map", GlslType::SAMPLER_2D),
];

const CLOUDS: Variables = &[
    Variable::new("center", GlslType::INT),
    Variable::new("cloud_scale", GlslType::FLOAT),
    Variable::new("player_pos", GlslType::VEC3),
];

const FAR: Variables = &[
    Variable::new("u_far_start", GlslType::VEC2),
    Variable::new("u_far_end", GlslType::VEC2),
    Variable::new("u_far_haze", GlslType::VEC2),
];

const FAR_TILE: Variables =
    &[Variable::new("u_far_dither", GlslType::VEC2), Variable::new("u_far_level", GlslType::INT)];

const CLOUD_LAYER: Variables = &[
    Variable::new("u_cloud_layer", GlslType::INT),
    Variable::new("u_cloud_height", GlslType::FLOAT),
    Variable::new("u_cloud_origin", GlslType::VEC2),
    Variable::new("u_cloud_ring", GlslType::VEC2),
];

const UI_PLACEMENT: Variables = &[
    Variable::new("u_offset", GlslType::VEC2),
    Variable::new("u_scale", GlslType::VEC2),
    Variable::new("u_clip", GlslType::VEC4),
];

const UI_COLOR: Variables = &[Variable::new("u_color", GlslType::VEC4)];

const UI_TEXT: Variables = &[
    Variable::new("u_texture_0", GlslType::SAMPLER_2D),
    Variable::new("u_alpha", GlslType::FLOAT),
];

const MARKER: Variables = &[
    Variable::new("mode_id", GlslType::UINT),
    Variable::new("is_bbox", GlslType::INT),
    Variable::new("u_texture_0", GlslType::SAMPLER_2D),
    Variable::new("u_texture_breaking", GlslType::SAMPLER_2D),
    Variable::new("mining_progress", GlslType::FLOAT),
];

const UI_BLOCK: Variables = &[Variable::new("voxel_id", GlslType::INT)];

// The lists from here on are of attributes. The first is for the programs that draw terrain.

const PACKED_VERTEX: Variables = &[
    Variable::new("packed_data", GlslType::UINT),
    Variable::new("light_data", GlslType::UINT),
    Variable::new("shape_data", GlslType::UINT),
];

const ITEM_VERTEX: Variables = &[
    Variable::new("in_position", GlslType::VEC3),
    Variable::new("in_tex_coord", GlslType::VEC2),
    Variable::new("in_face_id", GlslType::FLOAT),
];

const OBJ_VERTEX: Variables = &[
    Variable::new("in_position", GlslType::VEC3),
    Variable::new("in_tex_coord", GlslType::VEC2),
    Variable::new("in_normal", GlslType::VEC3),
    Variable::new("in_color", GlslType::VEC3),
    Variable::new("in_surface", GlslType::VEC4),
];

const FAR_VERTEX: Variables = &[
    Variable::new("far_place", GlslType::UINT),
    Variable::new("far_top", GlslType::UINT),
    Variable::new("far_side", GlslType::UINT),
    Variable::new("far_tint", GlslType::UINT),
];

const SCREEN_VERTEX: Variables = &[Variable::new("in_position", GlslType::VEC2)];

const WATER_VERTEX: Variables =
    &[Variable::new("in_tex_coord", GlslType::VEC2), Variable::new("in_position", GlslType::VEC3)];

const CLOUD_VERTEX: Variables = &[Variable::new("in_position", GlslType::VEC3)];

const TEXTURED_UI_VERTEX: Variables =
    &[Variable::new("in_position", GlslType::VEC2), Variable::new("in_tex_coord", GlslType::VEC2)];

const LINE_VERTEX: Variables =
    &[Variable::new("in_position", GlslType::VEC3), Variable::new("in_color", GlslType::VEC3)];

const MARKER_VERTEX: Variables = &[
    Variable::new("in_tex_coord_0", GlslType::VEC2),
    Variable::new("in_position", GlslType::VEC3),
];

impl Role {
    pub fn interface(self) -> Interface {
        Interface {
            name: self.name(),
            attributes: self.attributes(),
            shared_uniforms: self.uniform_groups(),
            extra_uniforms: &[],
        }
    }

    fn attributes(self) -> Variables {
        match self {
            Role::Item => ITEM_VERTEX,
            Role::Obj | Role::ShadowObj => OBJ_VERTEX,
            Role::Far | Role::FarLiquid | Role::ShadowFar => FAR_VERTEX,
            Role::Sky | Role::UiColor | Role::Pass(_) => SCREEN_VERTEX,
            Role::Water => WATER_VERTEX,
            Role::Clouds | Role::FarClouds => CLOUD_VERTEX,
            Role::UiBlock | Role::UiText => TEXTURED_UI_VERTEX,
            Role::Quad => LINE_VERTEX,
            Role::VoxelMarker => MARKER_VERTEX,
            Role::Chunk
            | Role::ChunkAnimated
            | Role::ChunkCutout
            | Role::ChunkTranslucent
            | Role::ChunkLiquid
            | Role::ChunkLights
            | Role::Shadow
            | Role::ShadowCutout => PACKED_VERTEX,
        }
    }

    fn uniform_groups(self) -> &'static [Variables] {
        match self {
            Role::Item => &[SCENE, PIPELINE, MODEL, BLOCK_TEXTURES, ITEM, LIGHTS],
            Role::Obj => &[SCENE, PIPELINE, MODEL, OBJ, LIGHTS],
            Role::Sky | Role::Pass(_) => &[SCENE, PIPELINE],
            Role::Water => &[SCENE, PIPELINE, WATER],
            Role::ShadowObj => &[SCENE, PIPELINE, MODEL, OBJ],
            Role::Clouds => &[SCENE, PIPELINE, CLOUDS],
            Role::UiBlock => &[UI_PLACEMENT, BLOCK_TEXTURES, UI_BLOCK],
            Role::UiColor => &[UI_PLACEMENT, UI_COLOR],
            Role::UiText => &[UI_PLACEMENT, UI_COLOR, UI_TEXT],
            Role::Quad => &[SCENE, PIPELINE, MODEL],
            Role::VoxelMarker => &[SCENE, PIPELINE, MODEL, MARKER],
            Role::ChunkLights => &[SCENE, PIPELINE, MODEL, BLOCK_TEXTURES, CHUNK, LIGHTS],
            Role::Far | Role::FarLiquid | Role::ShadowFar => {
                &[SCENE, PIPELINE, MODEL, FAR, FAR_TILE]
            }
            Role::FarClouds => &[SCENE, PIPELINE, FAR, CLOUD_LAYER],
            Role::Chunk
            | Role::ChunkAnimated
            | Role::ChunkCutout
            | Role::ChunkTranslucent
            | Role::ChunkLiquid
            | Role::Shadow
            | Role::ShadowCutout => &[SCENE, PIPELINE, MODEL, BLOCK_TEXTURES, CHUNK],
        }
    }
}

/// The attributes and uniforms that one program is fed. A pass that has an engine program of its
/// own starts from a role's interface, and adds to it.
#[derive(Clone, Copy, Debug)]
pub struct Interface {
    /// The name of the program's files, without their extensions.
    pub name: &'static str,
    /// The attributes are in the order of their locations. Each has its usual name.
    pub attributes: Variables,
    pub shared_uniforms: &'static [Variables],
    /// The uniforms that only this program's pass sets. Each sampler among them gets a texture unit
    /// of its own.
    pub extra_uniforms: Variables,
}

impl Interface {
    /// Returns the interface of an engine program that covers the screen, and reads only
    /// `uniforms`.
    pub fn full_screen(name: &'static str, uniforms: Variables) -> Self {
        Self {
            name,
            attributes: Role::Sky.attributes(),
            shared_uniforms: &[],
            extra_uniforms: uniforms,
        }
    }

    pub fn uniforms(self) -> impl Iterator<Item = &'static Variable> {
        self.shared_uniforms.iter().copied().flatten().chain(self.extra_uniforms)
    }

    pub fn uniform(self, name: &str) -> Option<&'static Variable> {
        self.uniforms().find(|uniform| uniform.name == name)
    }

    pub fn has_packed_vertices(self) -> bool {
        self.attributes == PACKED_VERTEX
    }

    /// Returns the texture unit of a sampler among [`Self::extra_uniforms`].
    pub(super) fn unit_of_extra_sampler(self, name: &str) -> Option<usize> {
        let samplers = self.extra_uniforms.iter().filter(|uniform| uniform.kind.is_sampler());
        let index = samplers.take(TextureUnit::EXTRA_COUNT).position(|known| known.name == name)?;
        Some(TextureUnit::FIRST_EXTRA + index)
    }
}

/// Returns whether a pack's option may take over this uniform, which the engine would otherwise
/// set.
pub fn is_overridable(name: &str) -> bool {
    PIPELINE.iter().any(|uniform| uniform.name == name)
}

/// Returns how many elements of a uniform the engine fills. That is 1 unless it is an array.
pub fn uniform_length(name: &str) -> usize {
    match name {
        "u_texture_map" => TEXTURE_MAP_LENGTH,
        "u_light_list" => MAX_LIGHTS,
        "u_sky_harmonics" | "u_cave_harmonics" => HARMONIC_COUNT,
        "u_chunk_tint" => CHUNK_CORNER_COUNT,
        "m_shadow" | "u_shadow_cascades" => MAX_CASCADES,
        _ => 1,
    }
}

/// The texture unit that each sampler of the contract reads.
#[derive(Clone, Copy)]
pub enum TextureUnit {
    BlockArray,
    Texture0,
    Cracks,
    Noise,
    SurfaceMaps,
    Atlas,
    LightReach,
    Materials,
    ObjEmissionMap,
    EmissionMaps,
}

impl TextureUnit {
    /// The units from this one up are for a pack's inputs, or for an engine program's extra
    /// samplers.
    pub(super) const FIRST_EXTRA: usize = Self::EmissionMaps as usize + 1;
    pub(super) const EXTRA_COUNT: usize = 8;
    /// The units from this one up are left empty.
    pub const COUNT: usize = Self::FIRST_EXTRA + Self::EXTRA_COUNT;

    pub(super) fn of_sampler(name: &str) -> Option<Self> {
        match name {
            "u_texture_array_0" => Some(Self::BlockArray),
            "u_texture_0" => Some(Self::Texture0),
            "u_texture_breaking" => Some(Self::Cracks),
            "u_noise" => Some(Self::Noise),
            "u_surface_maps" => Some(Self::SurfaceMaps),
            "u_atlas" => Some(Self::Atlas),
            "u_light_reach" => Some(Self::LightReach),
            "u_materials" => Some(Self::Materials),
            "u_obj_emission_map" => Some(Self::ObjEmissionMap),
            "u_emission_maps" => Some(Self::EmissionMaps),
            _ => None,
        }
    }
}

/// A `std140` uniform block. Its discriminant is its binding point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UniformBlock {
    Materials,
    PointLights,
}

impl UniformBlock {
    pub const ALL: [Self; 2] = [Self::Materials, Self::PointLights];

    /// The number of block ids that `Materials` has room for.
    pub const MATERIAL_COUNT: usize = 256;
    pub(super) const BYTES_PER_MATERIAL: usize = 32;
    const BYTES_PER_LIGHT: usize = 48;

    /// Returns the block's name in GLSL.
    pub fn name(self) -> &'static str {
        match self {
            Self::Materials => "Materials",
            Self::PointLights => "PointLights",
        }
    }

    /// Returns the size of the buffer that the engine binds to the block.
    pub const fn bytes(self) -> usize {
        match self {
            Self::Materials => Self::MATERIAL_COUNT * Self::BYTES_PER_MATERIAL,
            Self::PointLights => MAX_LIGHTS * Self::BYTES_PER_LIGHT,
        }
    }
}
