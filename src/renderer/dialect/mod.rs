//! Everything that knows how other engines' shaders differ from our own *contract*, which is the
//! set of attributes and uniforms that this engine promises to a shader pack.
//!
//! Pyrite is another voxel engine, whose shaders this one can run. Its GLSL exists in three
//! dialects: the listings in its manual, the files that it ships, and the tutorial that it grew
//! from. Our own packs follow the manual. A dialect is a set of conventions, such as the order of
//! face ids or the meaning of `u_fog_density`.
//!
//! ```text
//! a pack loads       `Recogniser` reads each program's code, and gives it a `Dialect`
//! a program links    `Adapter::new` turns that dialect into the program's `Adapter`
//! a frame is drawn   passes and mesh storage ask the adapter for values and formats
//! ```
//!
//! The conventions are private to this module, so no other code can branch on one.

mod adapter;
mod clouds;
mod conventions;
mod fog;
mod id_bits;
mod item_format;
mod name;
mod older_exports;
mod overrides;
mod placement;
mod recognise;
mod signs;
mod tile_layout;
mod unindexed;
mod vertex_format;

// Only the code that loads and links packs, in `shader`, may use these. The command line also uses
// `DialectName`, for its `--dialect` flag.
pub(super) use conventions::Dialect;
pub(super) use id_bits::{IdBits, IdSigns};
pub use name::DialectName;
pub(super) use older_exports::{
    is_unedited_older_include, is_unedited_older_stage, stub_out_missing_inputs,
};
pub(super) use overrides::{ConventionOverrides, FaceOrderKey, FogKey, LayersKey};
pub(super) use recognise::Recogniser;

// Any part of the renderer may use the adapter, and the values that it takes and gives.
pub(super) use adapter::{Adapter, Geometry};
pub(super) use clouds::CloudSheet;
pub(super) use fog::FogConditions;
pub(super) use item_format::ItemFormat;
pub(super) use placement::Placement;
pub(super) use tile_layout::{MaskLayout, TileLayout};
pub(super) use unindexed::UnindexedFaces;
pub(super) use vertex_format::VertexFormat;
