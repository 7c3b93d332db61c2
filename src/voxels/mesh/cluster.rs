//! Clusters, which are the groups in which a chunk's quads are culled.
//!
//! A chunk is divided into 27 *sections* of 16³ blocks. The solid quads that start in a section
//! form two clusters: those that sunlight reaches, and those in the dark. A cave can then be culled
//! apart from the ground above it. All of a chunk's blended quads form one more cluster.

use crate::voxels::math::{Aabb, CHUNK_SIZE, set_bits};

const SECTION_SIZE: u32 = 16;
const SECTIONS_PER_EDGE: u32 = CHUNK_SIZE as u32 / SECTION_SIZE;
pub(super) const SECTIONS: usize = SECTIONS_PER_EDGE.pow(3) as usize;
/// The number of solid clusters. The daylit ones are numbered first, and then the dark ones. This
/// is also the index of the blended cluster, which comes last.
pub const SOLID_CLUSTERS: usize = 2 * SECTIONS;
pub const CLUSTERS: usize = SOLID_CLUSTERS + 1;

/// A set of a chunk's clusters, with one bit for each.
pub type ClusterSet = u64;
pub const DAYLIT_CLUSTERS: ClusterSet = (1 << SECTIONS) - 1;
pub const DARK_CLUSTERS: ClusterSet = DAYLIT_CLUSTERS << SECTIONS;
pub const BLENDED_CLUSTER: ClusterSet = 1 << SOLID_CLUSTERS;

/// Lists the indices of the clusters in a set, in ascending order.
pub fn each_cluster(clusters: ClusterSet) -> impl Iterator<Item = usize> {
    set_bits(clusters)
}

/// Returns the index of the section that holds a cell. It is also the index of that section's
/// daylit cluster, and [`SECTIONS`] less than the index of its dark one.
#[inline(always)]
pub(super) fn section_of([x, y, z]: [u32; 3]) -> u32 {
    // The sections are numbered with x varying fastest, then z, and then y.
    let row = (y / SECTION_SIZE) * SECTIONS_PER_EDGE + z / SECTION_SIZE;
    row * SECTIONS_PER_EDGE + x / SECTION_SIZE
}

/// The size and the bounds of one cluster.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cluster {
    /// The number of quads.
    pub quads: u32,
    /// The lowest corner of a box around the quads, in blocks from the chunk's corner.
    pub min: [u8; 3],
    /// The highest corner of that box. It can lie outside the section, since no quad is ever cut.
    pub max: [u8; 3],
}

impl Cluster {
    pub fn bounds(&self) -> Aabb {
        Aabb { min: self.min.map(f32::from).into(), max: self.max.map(f32::from).into() }
    }
}
