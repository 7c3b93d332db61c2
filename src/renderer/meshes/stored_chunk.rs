//! One chunk's mesh, as it is kept in main memory whether or not anything draws it.

use std::array::from_fn;

use super::swatches::{SheetIndex, Swatches};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{Aabb, ChunkPos};
use crate::voxels::mesh::{
    BlockInstance, Cluster, ClusterSet, PackedMesh, Quad, QuadRange, each_cluster,
};

pub struct StoredChunk {
    pub pos: ChunkPos,
    /// The mesh's ranges have been cut, so that all the quads of each use one sheet of swatches, or
    /// none.
    pub mesh: PackedMesh,
    pub swatches: Swatches,
    /// The value of `u_chunk_tint`, which is the colour of foliage at the chunk's four corners.
    pub tint: [[f32; 3]; 4],
    /// The clusters that have quads.
    pub occupied: ClusterSet,
    /// The box around the cells of the chunk's model blocks, if it has any.
    pub model_cells: Option<CellBox>,
}

/// A box of whole cells, relative to a chunk's origin. It runs from `min` to just before `max`.
#[derive(Clone, Copy)]
pub struct CellBox {
    pub min: [i32; 3],
    pub max: [i32; 3],
}

impl StoredChunk {
    pub(super) fn new(
        pos: ChunkPos,
        mut mesh: PackedMesh,
        tint: [[f32; 3]; 4],
        registry: &BlockRegistry,
    ) -> Self {
        let swatches = Swatches::of(&mesh, registry);
        if !mesh.colors.is_empty() {
            for ranges in &mut mesh.ranges {
                *ranges = split_by_sheet(ranges, &swatches);
            }
        }
        // The swatches hold the colours from here on.
        mesh.colors = Vec::new();
        let mut occupied = 0;
        for (index, cluster) in mesh.clusters.iter().enumerate() {
            // This sets the cluster's bit if the cluster has any quads.
            occupied |= ClusterSet::from(cluster.quads > 0) << index;
        }
        let model_cells = mesh.instances.iter().map(CellBox::around).reduce(CellBox::union);
        Self { pos, mesh, swatches, tint, occupied, model_cells }
    }

    /// Fills `out` with the quads from `first` on, as they are drawn.
    pub fn unpack(&self, first: usize, out: &mut [Quad]) {
        self.mesh.unpack(first, out);
        self.swatches.assign_ids(first, out);
    }

    pub fn sheet_of(&self, range: &QuadRange) -> SheetIndex {
        self.swatches.sheet_of(range.quads.start as usize)
    }

    /// Returns the box around all of the chunk's quads, or `None` if it has only models.
    pub fn bounds(&self) -> Option<Aabb> {
        let bounds_of = |cluster: usize| self.mesh.clusters[cluster].bounds();
        each_cluster(self.occupied).map(bounds_of).reduce(Aabb::union)
    }

    /// Returns those of `clusters` that pass `test`.
    pub fn clusters_where(
        &self,
        clusters: ClusterSet,
        test: impl Fn(&Cluster) -> bool,
    ) -> ClusterSet {
        let mut passed = 0;
        for index in each_cluster(clusters) {
            // This sets the cluster's bit if the cluster passes.
            passed |= ClusterSet::from(test(&self.mesh.clusters[index])) << index;
        }
        passed
    }

    pub fn triangles_in(&self, clusters: ClusterSet) -> usize {
        each_cluster(clusters).map(|cluster| 2 * self.mesh.clusters[cluster].quads as usize).sum()
    }
}

impl CellBox {
    fn around(instance: &BlockInstance) -> Self {
        let pos = instance.pos;
        let min = [pos.x, pos.y, pos.z].map(|coordinate| coordinate as i32);
        Self { min, max: min.map(|coordinate| coordinate + 1) }
    }

    fn union(self, other: Self) -> Self {
        Self {
            min: from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    /// Returns the box with `margin` more cells on every side.
    pub fn grown(self, margin: i32) -> Self {
        Self {
            min: self.min.map(|coordinate| coordinate - margin),
            max: self.max.map(|coordinate| coordinate + margin),
        }
    }

    pub fn to_aabb(self) -> Aabb {
        let to_point = |cell: [i32; 3]| cell.map(|coordinate| coordinate as f32).into();
        Aabb { min: to_point(self.min), max: to_point(self.max) }
    }
}

/// Cuts each range wherever its quads change from one sheet of swatches to another.
fn split_by_sheet(ranges: &[QuadRange], swatches: &Swatches) -> Vec<QuadRange> {
    let sheet_of = |quad: u32| swatches.sheet_of(quad as usize);
    let mut pieces = Vec::new();
    for range in ranges {
        let mut start = range.quads.start;
        for end in start + 1..=range.quads.end {
            if end == range.quads.end || sheet_of(end) != sheet_of(start) {
                pieces.push(QuadRange { quads: start..end, ..range.clone() });
                start = end;
            }
        }
    }
    pieces
}
