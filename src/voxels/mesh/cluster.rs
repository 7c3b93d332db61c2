//! Clusters: the groups in which a chunk's quads are culled.
//!
//! A chunk has 27 sections of 16³ blocks. The solid quads that start in a section make two clusters,
//! those in daylight and those in the dark, so that a cave is not drawn with the ground above it.
//! All of a chunk's blended quads are one more.

use crate::voxels::math::{Aabb, CHUNK_SIZE};

pub(super) const SECTION_SIZE: usize = 16;
pub(super) const SECTIONS_PER_EDGE: usize = CHUNK_SIZE / SECTION_SIZE;
pub(super) const SECTIONS: usize = SECTIONS_PER_EDGE.pow(3);
/// Those in daylight, then those in the dark. The blended cluster follows them.
pub const SOLID_CLUSTERS: usize = 2 * SECTIONS;
pub const CLUSTERS: usize = SOLID_CLUSTERS + 1;

/// A set of a chunk's clusters, a bit each.
pub type ClusterSet = u64;
pub const DAYLIT_CLUSTERS: ClusterSet = (1 << SECTIONS) - 1;
pub const DARK_CLUSTERS: ClusterSet = DAYLIT_CLUSTERS << SECTIONS;
pub const BLENDED_CLUSTER: ClusterSet = 1 << SOLID_CLUSTERS;

pub fn each_cluster(mut clusters: ClusterSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let cluster = (clusters != 0).then(|| clusters.trailing_zeros() as usize);
        clusters &= clusters.wrapping_sub(1);
        cluster
    })
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cluster {
    pub quads: u32,
    /// The corners of a tight box. A quad is never cut, so it can reach beyond its section.
    pub min: [u8; 3],
    pub max: [u8; 3],
}

impl Cluster {
    pub fn bounds(&self) -> Aabb {
        Aabb { min: self.min.map(f32::from).into(), max: self.max.map(f32::from).into() }
    }
}
