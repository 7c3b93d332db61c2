//! What a view is.

use crate::renderer::gl::PixelRect;
use crate::renderer::scene::{Cull, RenderOptions};
use crate::voxels::math::{Aabb, Containment, Frustum, Prism, Viewpoint};

/// All that decides what a view sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewSpec {
    pub viewpoint: Viewpoint,
    /// If given, what was last drawn from here is drawn again, and nothing is tested.
    pub frozen: Option<Viewpoint>,
    /// The pixels that it covers.
    pub area: PixelRect,
    pub options: RenderOptions,
    /// For a light's view, as seen from its own eye: all that can cast on what the eye sees.
    pub casters: Option<Prism>,
    /// Changes whenever the programs that draw it do.
    pub shader_revision: u64,
    /// Whether those programs draw opaque faces whole, so that they hide what is behind.
    pub occludes: bool,
}

impl ViewSpec {
    pub fn culled_from(&self) -> Viewpoint {
        self.frozen.unwrap_or(self.viewpoint)
    }

    pub fn makes_queries(&self) -> bool {
        self.options.cull == Cull::All && self.frozen.is_none() && self.casters.is_none()
    }

    /// `frustum` is its own, and `bounds` as seen from where it is culled.
    pub fn classify(&self, frustum: &Frustum, bounds: &Aabb) -> Containment {
        match (frustum.classify(bounds), &self.casters) {
            (containment, None) | (containment @ Containment::Outside, _) => containment,
            (_, Some(casters)) if casters.touches(bounds) => Containment::Partly,
            _ => Containment::Outside,
        }
    }
}
