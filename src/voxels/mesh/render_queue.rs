//! The queues in which faces are drawn.

use crate::voxels::block::{Appearance, RenderType};

/// A face's queue decides which shader draws it, and when. Solid queues come before blended ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RenderQueue {
    Opaque,
    /// This queue holds the opaque faces whose texture has several frames.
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
            RenderType::Opaque if appearance.frames > 1 => RenderQueue::Animated,
            RenderType::Opaque => RenderQueue::Opaque,
            RenderType::Cutout => RenderQueue::Cutout,
            RenderType::Translucent => RenderQueue::Translucent,
            RenderType::Liquid => RenderQueue::Liquid,
            // These blocks have no faces, so their queue does not matter.
            RenderType::Model | RenderType::None => RenderQueue::Opaque,
        }
    }

    pub(super) fn is_blended(self) -> bool {
        self >= RenderQueue::Translucent
    }
}
