//! Decides what of the terrain a frame draws and tests.

use std::time::Instant;

use nalgebra_glm::{Mat4, Vec3};

use super::Terrain;
use super::chunk::{BLENDED_CELL, Cells};
use super::draw_list::{Batch, SLACK};
use crate::renderer::scene::{Scene, aspect};
use crate::renderer::{Cull, Layer, Stats};
use crate::voxels::math::{Aabb, BlockPos, Camera, Containment, Frustum, NEAR_PLANE};
use crate::voxels::mesh::TerrainPass;

/// Where culling is done from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    pub camera: Camera,
    pub size: [u32; 2],
}

impl Viewpoint {
    pub fn projection(&self) -> Mat4 {
        self.camera.projection(aspect(self.size))
    }

    /// How close a box can come before the near plane's corners could cut into it.
    fn clearance(&self) -> f32 {
        let projection = self.projection();
        2.0 * NEAR_PLANE * Vec3::new(1.0 / projection.m11, 1.0 / projection.m22, 1.0).norm()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CullResult {
    Drawn,
    Occluded,
}

/// A chunk in view.
pub struct Seen {
    pub index: usize,
    /// Its origin, as seen from the camera that draws.
    pub offset: Vec3,
    /// The viewpoint's eye, as seen from its origin.
    pub eye: Vec3,
    pub in_view: Cells,
    pub drawn: Cells,
    /// The test that decides whether its blended quads are drawn, if they were hidden.
    pub blended_guard: Option<usize>,
}

/// Indices into [`Plan::seen`] and into the occlusion tests.
pub struct Step {
    pub seen: usize,
    pub batch: Batch,
    pub test: Option<usize>,
}

#[derive(Default)]
pub struct Plan {
    /// Near to far.
    pub seen: Vec<Seen>,
    /// By solid pass.
    pub outright: [Vec<Step>; TerrainPass::SOLID.len()],
    pub boxes: Vec<Step>,
    /// By solid pass: what is drawn only if its test passes.
    pub guarded: [Vec<Step>; TerrainPass::SOLID.len()],
}

impl Terrain {
    /// With a `frozen` viewpoint, what was last drawn from there is drawn again, and nothing is tested.
    pub fn plan(&mut self, scene: &Scene, frozen: Option<&Viewpoint>) -> Stats {
        let viewpoint =
            frozen.copied().unwrap_or(Viewpoint { camera: *scene.camera(), size: scene.size });
        let look = scene.frame.look;
        let is_testing = look.cull == Cull::All && frozen.is_none();
        if is_testing {
            self.occlusion.collect(&mut self.chunks, |pos| self.index_of.get(&pos).copied());
        }
        let started = Instant::now();
        self.occlusion.begin_frame(viewpoint, look, scene.shaders.revision());
        self.list.clear();
        let Plan { outright, boxes, guarded, .. } = &mut self.plan;
        outright.iter_mut().chain([boxes]).chain(guarded).for_each(Vec::clear);
        self.find_chunks_in_view(scene, &viewpoint);

        let mut stats = Stats {
            chunks_culled: self.chunks.len() - self.plan.seen.len(),
            is_settled: true,
            ..Stats::default()
        };
        let near_margin = SLACK + viewpoint.clearance();
        for position in 0..self.plan.seen.len() {
            let Seen { index, eye, in_view, .. } = self.plan.seen[position];
            let (chunk, first_test) = (&mut self.chunks[index], self.occlusion.tests.len());
            if is_testing {
                let holds_eye = |bounds: Aabb| {
                    bounds.translated(-eye).grown(near_margin).nearest_to_origin() == Vec3::zeros()
                };
                let near = if self.bounds[index].1.is_some_and(holds_eye) {
                    chunk.cells_where(in_view, holds_eye)
                } else {
                    0
                };
                stats.is_settled &= self.occlusion.ask(chunk, in_view, near);
            }
            let drawn =
                if look.cull == Cull::All { in_view & !chunk.sight.hidden } else { in_view };
            self.plan.seen[position].drawn = drawn;
            *if drawn == 0 { &mut stats.chunks_occluded } else { &mut stats.chunks_drawn } += 1;
            stats.triangles += self.add_steps(scene, position, drawn, None);
            for test in first_test..self.occlusion.tests.len() {
                let cells = self.occlusion.tests[test].cells;
                let batch = self.list.add_boxes(&self.chunks[index], cells);
                self.plan.boxes.extend(batch.map(|batch| Step {
                    seen: position,
                    batch,
                    test: Some(test),
                }));
                if self.occlusion.tests[test].is_guard {
                    stats.conditional_triangles +=
                        self.add_steps(scene, position, cells, Some(test));
                }
            }
        }
        Stats { queries: self.plan.boxes.len(), planning: started.elapsed(), ..stats }
    }

    /// A box around each chunk in view, as seen from the camera, and what became of the chunk.
    pub fn fates(&self) -> impl Iterator<Item = (Aabb, CullResult)> {
        self.plan.seen.iter().filter_map(|seen| {
            let fate = if seen.drawn == 0 { CullResult::Occluded } else { CullResult::Drawn };
            Some((self.bounds[seen.index].1?.translated(seen.offset), fate))
        })
    }

    fn find_chunks_in_view(&mut self, scene: &Scene, viewpoint: &Viewpoint) {
        let cull = scene.frame.look.cull;
        let frustum = Frustum::new(&(viewpoint.projection() * viewpoint.camera.view()));
        let fade_end = scene.fade_end.unwrap_or(f32::INFINITY);
        let layer_cells = |layer: Layer, cells: Cells| if scene.shows(layer) { cells } else { 0 };
        let shown =
            layer_cells(Layer::Terrain, !BLENDED_CELL) | layer_cells(Layer::Water, BLENDED_CELL);
        self.plan.seen.clear();
        for (index, &(origin, bounds)) in self.bounds.iter().enumerate() {
            let eye = -viewpoint.camera.relative(origin.corner());
            let classify = |bounds: Aabb| match bounds.translated(-eye).grown(SLACK) {
                _ if cull == Cull::None => Containment::Inside,
                bounds if bounds.nearest_to_origin().xz().norm() > fade_end => Containment::Outside,
                bounds => frustum.classify(&bounds),
            };
            let in_view = match bounds.map_or(Containment::Outside, classify) {
                Containment::Outside => continue,
                Containment::Inside => self.chunks[index].occupied & shown,
                Containment::Partly => {
                    let chunk = &self.chunks[index];
                    chunk.cells_where(chunk.occupied & shown, |bounds| {
                        classify(bounds) != Containment::Outside
                    })
                }
            };
            if in_view != 0 {
                let offset = scene.camera().relative(origin.corner());
                self.plan.seen.push(Seen {
                    index,
                    offset,
                    eye,
                    in_view,
                    drawn: 0,
                    blended_guard: None,
                });
            }
        }
        // A ray only ever passes into chunks that are more steps from the eye, so this order is exact.
        let home = BlockPos::containing(scene.camera().eye).chunk();
        self.plan.seen.sort_by_cached_key(|seen| {
            let pos = self.chunks[seen.index].pos;
            (pos.x.abs_diff(home.x) + pos.y.abs_diff(home.y) + pos.z.abs_diff(home.z), pos)
        });
    }

    /// Plans the drawing of some cells of a chunk, and returns their triangles.
    fn add_steps(
        &mut self,
        scene: &Scene,
        position: usize,
        cells: Cells,
        test: Option<usize>,
    ) -> usize {
        let seen = &mut self.plan.seen[position];
        let chunk = &mut self.chunks[seen.index];
        let steps = if test.is_some() { &mut self.plan.guarded } else { &mut self.plan.outright };
        let mut triangles = 0;
        for pass in TerrainPass::SOLID {
            if let Some(batch) = self.list.add_faces(
                chunk,
                pass,
                cells,
                seen.eye,
                scene.frame.look.cull == Cull::All,
            ) {
                triangles += batch.triangles;
                steps[pass as usize].push(Step { seen: position, batch, test });
            }
        }
        if cells & BLENDED_CELL != 0 {
            chunk.blended.sort_for(&self.gl, -seen.offset);
            triangles += chunk.blended.triangles();
            seen.blended_guard = test;
        }
        triangles
    }
}
