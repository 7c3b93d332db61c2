//! One chunk's mesh, as it is kept whether or not anything draws it.

use std::array::from_fn;

use super::swatches::{SheetIndex, Swatches};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{Aabb, ChunkPos};
use crate::voxels::mesh::{
    BlockInstance, Cluster, ClusterSet, PackedMesh, Quad, QuadRange, each_cluster,
};

pub struct StoredChunk {
    pub pos: ChunkPos,
    /// The quads of each of its ranges are drawn with one sheet, or with none.
    pub mesh: PackedMesh,
    pub swatches: Swatches,
    pub tint: [[f32; 3]; 4],
    /// The clusters that have quads.
    pub occupied: ClusterSet,
    /// The lowest and highest coordinates of its instances' blocks, if it has any.
    pub instance_extent: Option<[[i32; 3]; 2]>,
}

impl StoredChunk {
    pub(super) fn new(
        pos: ChunkPos,
        mut mesh: PackedMesh,
        tint: [[f32; 3]; 4],
        blocks: &BlockRegistry,
    ) -> Self {
        let swatches = Swatches::of(&mesh, blocks);
        if !std::mem::take(&mut mesh.colors).is_empty() {
            for ranges in &mut mesh.ranges {
                let cut = |range: QuadRange| {
                    let parts = swatches.split(range.quads.clone());
                    parts.map(move |quads| QuadRange { quads, ..range.clone() })
                };
                *ranges = ranges.drain(..).flat_map(cut).collect();
            }
        }
        let clusters = mesh.clusters.iter().enumerate();
        let occupied = clusters.map(|(index, cluster)| u64::from(cluster.quads > 0) << index).sum();
        let places = mesh
            .instances
            .iter()
            .map(|BlockInstance { pos, .. }| [[pos.x, pos.y, pos.z].map(|at| at as i32); 2]);
        let instance_extent = places.reduce(|[min, max], [at, _]| {
            [from_fn(|axis| min[axis].min(at[axis])), from_fn(|axis| max[axis].max(at[axis]))]
        });
        Self { pos, mesh, swatches, tint, occupied, instance_extent }
    }

    /// Fills `out` with the quads from `first` on, as they are drawn.
    pub fn unpack(&self, first: usize, out: &mut [Quad]) {
        self.mesh.unpack(first, out);
        self.swatches.renumber(first, out);
    }

    pub fn sheet_of(&self, range: &QuadRange) -> SheetIndex {
        self.swatches.sheet_of(range.quads.start as usize)
    }

    /// Around all of its quads; `None` if it has only instances.
    pub fn bounds(&self) -> Option<Aabb> {
        let bounds = |cluster: usize| self.mesh.clusters[cluster].bounds();
        each_cluster(self.occupied).map(bounds).reduce(Aabb::union)
    }

    /// Those of `clusters` that pass `test`.
    pub fn clusters_where(
        &self,
        clusters: ClusterSet,
        test: impl Fn(&Cluster) -> bool,
    ) -> ClusterSet {
        let passes = |cluster: usize| u64::from(test(&self.mesh.clusters[cluster])) << cluster;
        each_cluster(clusters).map(passes).sum()
    }

    pub fn triangles_in(&self, clusters: ClusterSet) -> usize {
        each_cluster(clusters).map(|cluster| 2 * self.mesh.clusters[cluster].quads as usize).sum()
    }
}
