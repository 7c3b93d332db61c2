//! The jobs that a pack's programs can have. A *pair* is the shader stages of one program.

/// The thing that one of a pack's programs draws. The program's files are named after its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Chunk,
    /// This program draws a single block that is dropped or held.
    Item,
    /// This program draws models, such as plants, tools and creatures.
    Obj,
    Sky,
    Clouds,
    UiBlock,
    UiColor,
    UiText,
    /// This program draws plain coloured lines and ribbons in the world.
    Quad,
    VoxelMarker,
    ChunkAnimated,
    ChunkCutout,
    ChunkTranslucent,
    ChunkLiquid,
    /// This program adds point lights to terrain that is already drawn.
    ChunkLights,
    Far,
    FarLiquid,
    /// This program takes the place of `Clouds` while there is far terrain.
    FarClouds,
    /// This program takes the place of `ChunkLiquid`. Only packs in the tutorial's dialect have it.
    Water,
    Shadow,
    ShadowCutout,
    /// This program draws the shadows of models and items.
    ShadowObj,
    ShadowFar,
    /// One of the pack's full-screen passes, by its index in the pack's list.
    Pass(usize),
}

impl Role {
    /// The pairs that the Pyrite engine ships. A pack that lacks one borrows it from `standard`.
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

    /// The optional pairs that go with a pack's `chunk`. They take any stage that they lack from
    /// it.
    pub const CHUNK_VARIANTS: [Role; 5] = [
        Role::ChunkAnimated,
        Role::ChunkCutout,
        Role::ChunkTranslucent,
        Role::ChunkLiquid,
        Role::ChunkLights,
    ];

    /// The optional pairs for far terrain. A pack has none of them unless it has or borrows `far`.
    pub const FAR: [Role; 3] = [Role::Far, Role::FarLiquid, Role::FarClouds];

    /// The pairs that draw the shadow map. A pack with shadows borrows any that it lacks from
    /// `cinematic`.
    pub const CASTERS: [Role; 4] =
        [Role::Shadow, Role::ShadowCutout, Role::ShadowObj, Role::ShadowFar];

    /// Returns the roles that a manifest's `borrow` key may name.
    pub fn optional() -> impl Iterator<Item = Role> {
        Role::CHUNK_VARIANTS.into_iter().chain(Role::FAR)
    }

    /// Returns every role except passes.
    pub fn all() -> impl Iterator<Item = Role> {
        Role::CORE.into_iter().chain(Role::optional()).chain([Role::Water]).chain(Role::CASTERS)
    }

    /// Returns `Chunk` and its variants.
    pub fn terrain() -> impl Iterator<Item = Role> {
        [Role::Chunk].into_iter().chain(Role::CHUNK_VARIANTS)
    }

    pub fn named(name: &str) -> Option<Role> {
        Role::all().find(|role| role.name() == name)
    }

    pub fn is_pass(self) -> bool {
        matches!(self, Role::Pass(_))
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
}
