//! What a view is.

use crate::renderer::gl::PixelRect;
use crate::renderer::input::RenderOptions;
use crate::voxels::math::Viewpoint;
use crate::voxels::mesh::ClusterSet;

/// All that decides what a view sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewSpec {
    pub viewpoint: Viewpoint,
    /// If given, what was last drawn from here is drawn again, and nothing is tested.
    pub frozen: Option<Viewpoint>,
    /// The pixels that it covers.
    pub area: PixelRect,
    pub options: RenderOptions,
    /// Those that it can have any use for.
    pub clusters: ClusterSet,
    /// Changes whenever the programs that draw it do.
    pub shader_revision: u64,
    /// Whether those programs draw opaque faces whole, so that they hide what is behind.
    pub occludes: bool,
}

impl ViewSpec {
    pub fn culled_from(&self) -> Viewpoint {
        self.frozen.unwrap_or(self.viewpoint)
    }
}
