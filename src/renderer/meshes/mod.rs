//! Geometry, and its upload. It is the same for every view: what one sees is in `visibility`.

mod blended_faces;
mod chunk_store;
pub mod cube;
mod far_store;
mod far_vertex;
mod model_finish;
mod models;
mod per_chunk;
mod quad_pages;
mod residency;
mod screen_quad;
mod stored_chunk;
mod swatches;
mod triangle_order;
mod unindexed;
mod upload;
mod vertex_format;
mod water_line;

pub use blended_faces::BlendedFaces;
pub use chunk_store::ChunkStore;
pub use far_store::FarStore;
pub use far_vertex::ColorSource;
pub use model_finish::blends_models;
pub use models::{InstanceModels, ModelBuffer, ObjVertex, Part, TWO_SIDED, unit_light};
pub use per_chunk::PerChunk;
pub use quad_pages::{MAX_QUADS_PER_RANGE, quad_indices};
pub use screen_quad::ScreenQuad;
pub use stored_chunk::StoredChunk;
pub use swatches::{GLOWING_IDS, SheetIndex, SwatchSheet};
pub use triangle_order::BlendTurn;
pub use upload::{Parts, Upload};
pub use vertex_format::VertexFormat;
pub use water_line::WaterLine;
