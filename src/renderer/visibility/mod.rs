//! Decides what one view sees of the stored meshes, and draws that.
//!
//! Each view has a [`Visibility`] of its own, with its own occlusion queries and its own order for
//! water. The eye is a view, and so is each half of a split screen and each shadow cascade.
//!
//! Near terrain is culled by *clusters*, which are the groups of nearby quads within a chunk.
//! *Beams* are bundles of rays that are traced from the eye on the CPU, until opaque blocks stop
//! them. A cluster that no beam reaches is hidden.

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

pub use culling::{CullResult, CulledBox, Visibility};
pub use draw::{BlendedShapes, VisibleTerrain};
pub use draw_list::DrawList;
pub use far_culling::{FarInputs, FarQueue};
pub use far_draw::FarVisibility;
pub use stats::{FrameStats, SkippedTriangles};
pub use view_spec::ViewSpec;
