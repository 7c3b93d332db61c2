//! All but its light and its place that a face must share with another to merge with it.

use super::padded::boxed;
use super::{RenderQueue, Vertex};
use crate::voxels::block::{BlockRegistry, KindId};

/// High to low: `width:6 queue:3 id:8 stop_v:1 stop_u:1`, and then the low bits of a packed quad's
/// shape: `high_id:4 wet:1 ambient_occlusion:8`.
pub(super) type MergeKey = u32;

pub(super) const AMBIENT_OCCLUSION: MergeKey = 0xff;
pub(super) const WET: MergeKey = 1 << Vertex::WET_SHIFT;
pub(super) const HIGH_ID_SHIFT: u32 = Vertex::WET_SHIFT + 1;
pub(super) const SHAPE_BITS: MergeKey = STOP_U - 1;
/// The face does not merge along this axis.
pub(super) const STOP_U: MergeKey = 1 << 13;
pub(super) const STOP_V: MergeKey = 1 << 14;
const ID_SHIFT: u32 = 15;
const QUEUE_SHIFT: u32 = 23;
pub(super) const WIDTH_SHIFT: u32 = 26;

/// The low byte of `voxel_id`.
#[inline(always)]
pub(super) fn id(key: MergeKey) -> u32 {
    key >> ID_SHIFT & 0xff
}

/// The index of its [`RenderQueue`].
#[inline(always)]
pub(super) fn queue(key: MergeKey) -> u32 {
    key >> QUEUE_SHIFT & 7
}

#[inline(always)]
pub(super) fn is_blended(key: MergeKey) -> bool {
    queue(key) >= RenderQueue::SOLID.len() as u32
}

/// What each kind adds to a key, as the face's own block and as the one in front of it.
pub(super) struct KindKeys {
    pub own: Box<[MergeKey; KindId::LIMIT]>,
    pub in_front: Box<[MergeKey; KindId::LIMIT]>,
}

impl KindKeys {
    pub fn new(blocks: &BlockRegistry, merge: bool) -> Self {
        let mut keys = Self { own: boxed(0), in_front: boxed(0) };
        for kind in 0..=blocks.highest_kind().0.max(u8::MAX.into()) {
            let (appearance, index) = (blocks.appearance(KindId(kind)), usize::from(kind));
            let queue = RenderQueue::of(appearance);
            let voxel_id = if index < Vertex::ID_LIMIT { kind } else { appearance.fallback.0 };
            let [low, high] = voxel_id.to_le_bytes().map(u32::from);
            let stops = if merge || queue.is_blended() { 0 } else { STOP_U | STOP_V };
            keys.own[index] =
                (queue as u32) << QUEUE_SHIFT | low << ID_SHIFT | stops | high << HIGH_ID_SHIFT;
            keys.in_front[index] = if queue == RenderQueue::Liquid { WET } else { 0 };
        }
        keys
    }
}
