//! What one view sees of the stored meshes. The eye, each half of a split screen and any other
//! view has a [`Visibility`] of its own, with its own occlusion queries and its own order for water.

mod blend_order;
mod culling;
mod draw;
mod draw_list;
mod far_culling;
mod far_draw;
mod in_view;
mod occlusion;
mod shape_draw;
mod stats;
mod view_spec;

pub use culling::{CullResult, Visibility};
pub use draw::VisibleTerrain;
pub use draw_list::DrawList;
pub use far_culling::{FarInputs, FarQueue};
pub use far_draw::FarVisibility;
pub use stats::{FrameStats, SkippedTriangles};
pub use view_spec::ViewSpec;
