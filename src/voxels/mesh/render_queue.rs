//! The groups that faces are drawn in.

use crate::voxels::block::{Appearance, RenderType};

/// Which program draws a face, and when.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RenderQueue {
    Opaque,
    Animated,
    Cutout,
    Translucent,
    Liquid,
}

impl RenderQueue {
    /// The queues that write depth, and so can be drawn in any order.
    pub const SOLID: [RenderQueue; 3] =
        [RenderQueue::Opaque, RenderQueue::Animated, RenderQueue::Cutout];

    pub(super) fn of(appearance: &Appearance) -> Self {
        match appearance.render {
            RenderType::Cutout => RenderQueue::Cutout,
            RenderType::Translucent => RenderQueue::Translucent,
            RenderType::Liquid => RenderQueue::Liquid,
            RenderType::Opaque if appearance.frames > 1 => RenderQueue::Animated,
            // The last two have no faces.
            RenderType::Opaque | RenderType::Model | RenderType::None => RenderQueue::Opaque,
        }
    }

    pub(super) fn is_blended(self) -> bool {
        self >= RenderQueue::Translucent
    }
}
