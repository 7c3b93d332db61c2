//! Every program, and the attributes and uniforms that the engine feeds it.

use crate::renderer::gl::GlslType as T;

/// What one of a pack's programs draws. Its files are named after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Chunk,
    Item,
    Obj,
    Sky,
    Clouds,
    UiBlock,
    UiColor,
    UiText,
    Quad,
    VoxelMarker,
    ChunkAnimated,
    ChunkCutout,
    ChunkTranslucent,
    ChunkLiquid,
    /// Adds point lights to terrain that is already drawn.
    ChunkLights,
    Far,
    FarLiquid,
    /// Takes the place of `Clouds` while there is far terrain.
    FarClouds,
    /// The tutorial dialect's, in place of `ChunkLiquid`.
    Water,
    Shadow,
    ShadowCutout,
    /// Models and items.
    ShadowObj,
    ShadowFar,
    /// One of the pack's full-screen passes, by its place in the list.
    Pass(usize),
}

/// Of near terrain.
pub const MAX_CASCADES: usize = 4;

pub type Variables = &'static [(&'static str, T)];

/// For everything that is in the world. The second group is ours; Pyrite sets only the first.
const SCENE: Variables = &[
    ("m_proj", T::MAT4),
    ("m_view", T::MAT4),
    ("m_inv_proj", T::MAT4),
    ("m_inv_view", T::MAT4),
    ("u_sun_direction", T::VEC3),
    ("u_time", T::FLOAT),
    ("bg_color", T::VEC3),
    ("u_fog_density", T::FLOAT),
    ("u_fog_max_opacity", T::FLOAT),
    ("u_underwater_tint", T::BOOL),
    //
    ("u_eye", T::VEC3),
    ("u_pixel_angle", T::FLOAT),
    ("u_underwater", T::BOOL),
    ("u_fog_end", T::FLOAT),
    ("u_haze", T::FLOAT),
    ("u_sky_zenith", T::VEC3),
    ("u_sky_horizon", T::VEC3),
    ("u_sky_glow", T::VEC4),
    ("u_ambient_light", T::VEC3),
    ("u_direct_light", T::VEC3),
    ("u_light_direction", T::VEC3),
    ("u_sky_harmonics", T::VEC3),
    ("u_cave_harmonics", T::VEC3),
    ("u_noise", T::SAMPLER_2D),
];
/// Later than `SCENE`, so a pack's option of the same name comes first.
const PIPELINE: Variables = &[
    ("u_frame", T::INT),
    ("u_frame_seconds", T::FLOAT),
    ("u_texel_size", T::VEC2),
    ("m_previous_proj", T::MAT4),
    ("m_previous_view", T::MAT4),
    ("u_previous_eye", T::VEC3),
    ("m_inv_far_proj", T::MAT4),
    ("u_sun_axis", T::VEC3),
    ("u_sunlight_at_eye", T::FLOAT),
    ("m_shadow", T::MAT4),
    ("u_shadow_cascades", T::VEC2),
    ("u_shadow_texel_size", T::VEC2),
    ("m_far_shadow", T::MAT4),
    ("u_far_shadow", T::VEC2),
    ("water_line", T::FLOAT),
];
const MODEL: Variables = &[("m_model", T::MAT4)];
const BLOCK_TEXTURES: Variables = &[
    ("u_texture_array_0", T::SAMPLER_2D_ARRAY),
    ("u_texture_map", T::INT),
    ("u_materials", T::USAMPLER_BUFFER),
    ("u_surface_maps", T::SAMPLER_2D_ARRAY),
    ("u_emission_maps", T::SAMPLER_2D_ARRAY),
    ("u_atlas", T::SAMPLER_2D),
    ("u_atlas_tiles", T::INT),
];
const CHUNK: Variables =
    &[("u_chunk_tint", T::VEC3), ("u_blended", T::BOOL), ("u_shaped", T::BOOL)];
const WATER: Variables =
    &[("water_area", T::INT), ("player_pos", T::VEC3), ("u_texture_0", T::SAMPLER_2D)];
const LIGHTS: Variables = &[
    ("u_light_reach", T::SAMPLER_3D),
    ("u_light_reach_size", T::VEC3),
    ("u_light_list", T::INT),
    ("u_light_count", T::INT),
];
const ITEM: Variables = &[("voxel_id", T::INT), ("u_light", T::VEC2)];
const OBJ: Variables = &[
    ("u_texture_0", T::SAMPLER_2D),
    ("u_use_texture", T::BOOL),
    ("u_light", T::VEC2),
    ("u_obj_opacity", T::FLOAT),
    ("u_obj_emission", T::VEC4),
    ("u_obj_emission_map", T::SAMPLER_2D),
];
const CLOUDS: Variables = &[("center", T::INT), ("cloud_scale", T::FLOAT), ("player_pos", T::VEC3)];
const FAR: Variables = &[("u_far_start", T::VEC2), ("u_far_end", T::VEC2), ("u_far_haze", T::VEC2)];
const FAR_TILE: Variables = &[("u_far_dither", T::VEC2), ("u_far_level", T::INT)];
const CLOUD_LAYER: Variables = &[
    ("u_cloud_layer", T::INT),
    ("u_cloud_height", T::FLOAT),
    ("u_cloud_origin", T::VEC2),
    ("u_cloud_ring", T::VEC2),
];
const PLACEMENT: Variables = &[("u_offset", T::VEC2), ("u_scale", T::VEC2), ("u_clip", T::VEC4)];
const COLOR: Variables = &[("u_color", T::VEC4)];
const TEXT: Variables = &[("u_texture_0", T::SAMPLER_2D), ("u_alpha", T::FLOAT)];
const MARKER: Variables = &[
    ("mode_id", T::UINT),
    ("is_bbox", T::INT),
    ("u_texture_0", T::SAMPLER_2D),
    ("u_texture_breaking", T::SAMPLER_2D),
    ("mining_progress", T::FLOAT),
];

impl Role {
    /// The pairs that Pyrite ships. A pack that lacks one borrows it from `standard`.
    pub const CORE: [Role; 10] = [
        Role::Chunk,
        Role::Item,
        Role::Obj,
        Role::Sky,
        Role::Clouds,
        Role::UiBlock,
        Role::UiColor,
        Role::UiText,
        Role::Quad,
        Role::VoxelMarker,
    ];
    /// Optional pairs that go with a pack's `chunk`, and take from it any stage they lack.
    pub const CHUNK_VARIANTS: [Role; 5] = [
        Role::ChunkAnimated,
        Role::ChunkCutout,
        Role::ChunkTranslucent,
        Role::ChunkLiquid,
        Role::ChunkLights,
    ];

    /// Optional pairs for far terrain. A pack has none unless it has `far`, or borrows it.
    pub const FAR: [Role; 3] = [Role::Far, Role::FarLiquid, Role::FarClouds];

    /// They draw the shadow map. A pack with shadows borrows those that it lacks from `cinematic`.
    pub const CASTERS: [Role; 4] =
        [Role::Shadow, Role::ShadowCutout, Role::ShadowObj, Role::ShadowFar];

    /// Those that can be borrowed from `standard`.
    pub fn optional() -> impl Iterator<Item = Role> + Clone {
        Role::CHUNK_VARIANTS.into_iter().chain(Role::FAR)
    }

    /// All but passes.
    pub fn all() -> impl Iterator<Item = Role> {
        Role::CORE.into_iter().chain(Role::optional()).chain([Role::Water]).chain(Role::CASTERS)
    }

    pub fn named(name: &str) -> Option<Role> {
        Role::all().find(|role| role.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Role::Chunk => "chunk",
            Role::Item => "item",
            Role::Obj => "obj",
            Role::Sky => "sky",
            Role::Clouds => "clouds",
            Role::UiBlock => "ui_block",
            Role::UiColor => "ui_color",
            Role::UiText => "ui_text",
            Role::Quad => "quad",
            Role::VoxelMarker => "voxel_marker",
            Role::ChunkAnimated => "chunk_animated",
            Role::ChunkCutout => "chunk_cutout",
            Role::ChunkTranslucent => "chunk_translucent",
            Role::ChunkLiquid => "chunk_liquid",
            Role::ChunkLights => "chunk_lights",
            Role::Far => "far",
            Role::FarLiquid => "far_liquid",
            Role::FarClouds => "far_clouds",
            Role::Water => "water",
            Role::Shadow => "shadow",
            Role::ShadowCutout => "shadow_cutout",
            Role::ShadowObj => "shadow_obj",
            Role::ShadowFar => "shadow_far",
            Role::Pass(_) => "pass",
        }
    }

    /// Those that read the terrain's vertices.
    pub fn terrain() -> impl Iterator<Item = Role> {
        [Role::Chunk].into_iter().chain(Role::CHUNK_VARIANTS)
    }

    pub fn interface(self) -> Interface {
        Interface {
            name: self.name(),
            attributes: self.attributes(),
            shared: self.uniforms(),
            own: &[],
        }
    }

    fn attributes(self) -> Variables {
        match self {
            Role::Item => {
                &[("in_position", T::VEC3), ("in_tex_coord", T::VEC2), ("in_face_id", T::FLOAT)]
            }
            Role::Obj | Role::ShadowObj => &[
                ("in_position", T::VEC3),
                ("in_tex_coord", T::VEC2),
                ("in_normal", T::VEC3),
                ("in_color", T::VEC3),
                ("in_surface", T::VEC4),
            ],
            Role::Far | Role::FarLiquid | Role::ShadowFar => &[
                ("far_place", T::UINT),
                ("far_top", T::UINT),
                ("far_side", T::UINT),
                ("far_tint", T::UINT),
            ],
            Role::Sky | Role::UiColor | Role::Pass(_) => &[("in_position", T::VEC2)],
            Role::Water => &[("in_tex_coord", T::VEC2), ("in_position", T::VEC3)],
            Role::Clouds | Role::FarClouds => &[("in_position", T::VEC3)],
            Role::UiBlock | Role::UiText => &[("in_position", T::VEC2), ("in_tex_coord", T::VEC2)],
            Role::Quad => &[("in_position", T::VEC3), ("in_color", T::VEC3)],
            Role::VoxelMarker => &[("in_tex_coord_0", T::VEC2), ("in_position", T::VEC3)],
            _ => &[("packed_data", T::UINT), ("light_data", T::UINT), ("shape_data", T::UINT)],
        }
    }

    fn uniforms(self) -> &'static [Variables] {
        match self {
            Role::Item => &[SCENE, PIPELINE, MODEL, BLOCK_TEXTURES, ITEM, LIGHTS],
            Role::Obj => &[SCENE, PIPELINE, MODEL, OBJ, LIGHTS],
            Role::Sky | Role::Pass(_) => &[SCENE, PIPELINE],
            Role::Water => &[SCENE, PIPELINE, WATER],
            Role::ShadowObj => &[SCENE, PIPELINE, MODEL, OBJ],
            Role::Clouds => &[SCENE, PIPELINE, CLOUDS],
            Role::UiBlock => &[PLACEMENT, BLOCK_TEXTURES, &[("voxel_id", T::INT)]],
            Role::UiColor => &[PLACEMENT, COLOR],
            Role::UiText => &[PLACEMENT, COLOR, TEXT],
            Role::Quad => &[SCENE, PIPELINE, MODEL],
            Role::VoxelMarker => &[SCENE, PIPELINE, MODEL, MARKER],
            Role::ChunkLights => &[SCENE, PIPELINE, MODEL, BLOCK_TEXTURES, CHUNK, LIGHTS],
            Role::Far | Role::FarLiquid | Role::ShadowFar => {
                &[SCENE, PIPELINE, MODEL, FAR, FAR_TILE]
            }
            Role::FarClouds => &[SCENE, PIPELINE, FAR, CLOUD_LAYER],
            _ => &[SCENE, PIPELINE, MODEL, BLOCK_TEXTURES, CHUNK],
        }
    }
}

/// All that one program is fed. A pass with a program of its own starts from a role's, and adds to it.
#[derive(Clone, Copy, Debug)]
pub struct Interface {
    /// What its files are called.
    pub name: &'static str,
    /// By location, each with its usual name.
    pub attributes: Variables,
    pub shared: &'static [Variables],
    /// Uniforms that its pass sets. Each sampler here gets a texture unit of its own.
    pub own: Variables,
}

impl Interface {
    pub fn uniforms(self) -> impl Iterator<Item = (&'static str, T)> {
        self.shared.iter().copied().chain([self.own]).flatten().copied()
    }
}

/// Whether a pack's option may have this name, though the engine would otherwise set it.
pub fn yields_to_option(name: &str) -> bool {
    PIPELINE.iter().any(|(known, _)| *known == name)
}

/// How many elements the engine fills in a uniform; 1 unless it is an array.
pub fn uniform_length(name: &str) -> usize {
    match name {
        "u_texture_map" => 256,
        "u_light_list" => 32,
        "u_sky_harmonics" | "u_cave_harmonics" => 9,
        "u_chunk_tint" => 4,
        "m_shadow" | "u_shadow_cascades" => MAX_CASCADES,
        _ => 1,
    }
}

/// The unit that each sampler of the contract reads.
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
    /// A pack's inputs, or the samplers in an [`Interface`]'s `own`, take the units from here up.
    pub(super) const FIRST_OWN: usize = Self::SAMPLERS.len();
    pub(super) const OWN: usize = 8;
    /// The units from here up are left empty.
    pub const COUNT: usize = Self::FIRST_OWN + Self::OWN;

    pub(super) const SAMPLERS: [(&str, Self); 10] = [
        ("u_materials", Self::Materials),
        ("u_texture_array_0", Self::BlockArray),
        ("u_texture_0", Self::Texture0),
        ("u_texture_breaking", Self::Cracks),
        ("u_noise", Self::Noise),
        ("u_surface_maps", Self::SurfaceMaps),
        ("u_emission_maps", Self::EmissionMaps),
        ("u_atlas", Self::Atlas),
        ("u_light_reach", Self::LightReach),
        ("u_obj_emission_map", Self::ObjEmissionMap),
    ];
}

/// A `std140` uniform block; the discriminant is its binding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UniformBlock {
    Materials,
    PointLights,
}

impl UniformBlock {
    /// The ids that `Materials` has room for, and the bytes that each takes.
    pub const MATERIALS: usize = 256;
    pub(super) const MATERIAL_BYTES: usize = 32;

    pub const POINT_LIGHT_BYTES: usize = 32 * 48;

    /// Each block's name, and the bytes that the engine binds for it.
    pub const ALL: [(&str, Self, usize); 2] = [
        ("Materials", Self::Materials, Self::MATERIALS * Self::MATERIAL_BYTES),
        ("PointLights", Self::PointLights, Self::POINT_LIGHT_BYTES),
    ];
}
