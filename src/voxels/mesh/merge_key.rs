//! Merge keys. Two adjacent faces can merge only if their keys and their light are equal.

use super::padded::boxed_array;
use super::shade::CornerShading;
use super::{RenderQueue, Vertex};
use crate::voxels::block::{BlockRegistry, KindId};

/// Everything about a face except its position and its light. The fields, from the highest bit to
/// the lowest, are as follows, each with its number of bits:
///
/// ```text
/// width:6 queue:3 low_id:8 stop_v:1 stop_u:1 high_id:4 wet:1 ambient_occlusion:8
/// ```
///
/// The width is 0 until the face has been merged into a run.
pub(super) type MergeKey = u32;

/// This mask covers the `ambient_occlusion` field, which has two bits for each corner.
pub(super) const AMBIENT_OCCLUSION: MergeKey = 0xff;
/// This flag is set if the cell in front of the face holds a liquid.
pub(super) const WET: MergeKey = 1 << Vertex::WET_SHIFT;
pub(super) const HIGH_ID_SHIFT: u32 = Vertex::WET_SHIFT + 1;
/// This mask covers `high_id`, `wet` and `ambient_occlusion`, which a packed quad stores unchanged.
pub(super) const DETAIL_BITS: MergeKey = STOP_U - 1;
/// This flag is set if the face must not merge along `u`.
pub(super) const STOP_U: MergeKey = 1 << 13;
/// This flag is set if the face must not merge along `v`.
pub(super) const STOP_V: MergeKey = 1 << 14;
const LOW_ID_SHIFT: u32 = 15;
const QUEUE_SHIFT: u32 = 23;
pub(super) const WIDTH_SHIFT: u32 = 26;

/// Returns the low byte of the `voxel_id`.
#[inline(always)]
pub(super) fn low_id(key: MergeKey) -> u32 {
    (key >> LOW_ID_SHIFT) & 0xff
}

/// Returns the discriminant of the [`RenderQueue`].
#[inline(always)]
pub(super) fn queue(key: MergeKey) -> u32 {
    (key >> QUEUE_SHIFT) & 0b111
}

#[inline(always)]
pub(super) fn width(key: MergeKey) -> u32 {
    key >> WIDTH_SHIFT
}

#[inline(always)]
pub(super) fn is_blended(key: MergeKey) -> bool {
    queue(key) >= RenderQueue::SOLID.len() as u32
}

/// Returns whether a face belongs in a dark cluster. A wet face never does, because the bed of a
/// deep sea gets no sunlight and yet is in plain view.
#[inline(always)]
pub(super) fn is_dark(key: MergeKey, shading: CornerShading) -> bool {
    shading.is_sunless() & (key & WET == 0)
}

/// Returns the bits that a face's shading adds to its key. A face must not merge along an axis on
/// which its shading changes, because that would stretch the gradient.
#[inline(always)]
pub(super) fn shading_bits(shading: CornerShading) -> MergeKey {
    let stop_u = u32::from(shading.changes_along_u()) * STOP_U;
    let stop_v = u32::from(shading.changes_along_v()) * STOP_V;
    stop_u | stop_v | shading.ambient_occlusion
}

/// The bits that each kind of block adds to a key.
pub(super) struct KindKeys {
    /// The bits that a kind adds to the keys of its own faces.
    pub own: Box<[MergeKey; KindId::LIMIT]>,
    /// The bits that a kind adds to the key of a face that it is in front of.
    pub in_front: Box<[MergeKey; KindId::LIMIT]>,
}

impl KindKeys {
    /// Builds the tables. Unless `merge_faces` is set, the keys stop solid faces from merging.
    pub fn new(registry: &BlockRegistry, merge_faces: bool) -> Self {
        let mut keys = Self { own: boxed_array(0), in_front: boxed_array(0) };
        // The tables cover at least the first 256 ids, whether or not those are defined.
        let last_id = registry.highest_kind().0.max(u8::MAX.into());
        for id in 0..=last_id {
            let index = usize::from(id);
            let appearance = registry.appearance(KindId(id));
            let queue = RenderQueue::of(appearance);
            let voxel_id = if index < Vertex::ID_LIMIT { id } else { appearance.fallback.0 };
            let [low_id, high_id] = voxel_id.to_le_bytes().map(u32::from);
            let stops = if merge_faces || queue.is_blended() { 0 } else { STOP_U | STOP_V };
            keys.own[index] = ((queue as u32) << QUEUE_SHIFT)
                | (low_id << LOW_ID_SHIFT)
                | stops
                | (high_id << HIGH_ID_SHIFT);
            keys.in_front[index] = if queue == RenderQueue::Liquid { WET } else { 0 };
        }
        keys
    }
}
