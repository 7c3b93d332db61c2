//! Stores geometry and uploads it. All views share it, and `visibility` decides what each one sees.

mod blended_faces;
mod chunk_store;
mod far_store;
mod far_vertex;
mod instance_models;
mod mask_sheet;
mod model_buffer;
mod model_material;
mod per_chunk;
mod quad_indices;
mod quad_pages;
mod residency;
mod screen_quad;
mod shape_buffer;
mod stored_chunk;
mod swatches;
mod triangle_order;
mod upload;
mod water_line;

pub use blended_faces::BlendedFaces;
pub use chunk_store::ChunkStore;
pub use far_store::FarStore;
pub use far_vertex::ColorSource;
pub use instance_models::InstanceModels;
pub use mask_sheet::MaskSource;
pub use model_buffer::{ModelBuffer, ModelPart, ObjVertex, TWO_SIDED, normalised_light};
pub use model_material::blends_models;
pub use per_chunk::PerChunk;
pub use quad_indices::{push_quads, quad_indices};
pub use screen_quad::ScreenQuad;
pub use shape_buffer::ShapeBuffer;
pub use stored_chunk::{CellBox, StoredChunk};
pub use swatches::{GLOWING_IDS, SheetIndex, SwatchSheet, SwatchTexture};
pub use triangle_order::{BlendPhase, PhaseInputs};
pub use upload::{Parts, Upload};
pub use water_line::WaterLine;
