//! The description of a view, for culling.

use crate::renderer::gl::PixelRect;
use crate::renderer::scene::{Cull, RenderOptions};
use crate::voxels::math::{Aabb, Containment, Frustum, Prism, Viewpoint};

/// The facts that decide what a view sees. If any changes, earlier occlusion queries are outdated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewSpec {
    pub viewpoint: Viewpoint,
    /// While culling is frozen, the view draws whatever was last drawn from here, and tests
    /// nothing.
    pub frozen: Option<Viewpoint>,
    /// The pixels that the view covers.
    pub area: PixelRect,
    pub options: RenderOptions,
    /// A light's view has this volume, which holds all that can cast a shadow on what the eye sees.
    /// It is relative to the light's own viewpoint.
    pub casters: Option<Prism>,
    /// This number changes whenever the programs that draw the view do.
    pub shader_revision: u64,
    /// This flag is set if those programs draw opaque faces whole, and so hide what is behind them.
    pub occludes: bool,
}

impl ViewSpec {
    pub fn culled_from(&self) -> Viewpoint {
        self.frozen.unwrap_or(self.viewpoint)
    }

    pub fn makes_queries(&self) -> bool {
        self.options.cull == Cull::All && self.frozen.is_none() && self.casters.is_none()
    }

    /// Tests a box against the view's own `frustum`, and against its volume of casters if it has
    /// one. The box is relative to [`Self::culled_from`].
    pub fn classify(&self, frustum: &Frustum, bounds: &Aabb) -> Containment {
        let containment = frustum.classify(bounds);
        let Some(casters) = &self.casters else { return containment };
        // A box is never called wholly inside, since it may reach out of the volume of casters.
        if containment != Containment::Outside && casters.touches(bounds) {
            Containment::Partly
        } else {
            Containment::Outside
        }
    }
}
