//! A block as light, meshing and drawing know it: its id, state, shape and appearance.
//!
//! The `content` part defines the blocks, and puts them in a [`BlockRegistry`].

mod appearance;
mod color;
mod cuboid;
mod ids;
mod light_properties;
mod mesh_kind;
mod registry;
mod shape;
mod shape_kind;
mod state;
mod tile_frame;

pub use appearance::{Appearance, PointLight, RenderType};
pub use color::BlockColor;
pub use cuboid::{Cuboid, Cuboids};
pub use ids::{AppearanceId, Block, BlockId, KindId};
pub use light_properties::LightProperties;
pub use mesh_kind::MeshKind;
pub use registry::BlockRegistry;
pub use shape::BlockShape;
pub use shape_kind::ShapeKind;
pub use state::{BlockState, SIDES};
pub use tile_frame::TileFrame;
