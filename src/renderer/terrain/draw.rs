//! Issues the draw calls and queries of a plan.

use super::Terrain;
use super::chunk::{BLENDED_CELL, Chunk};
use super::plan::{Seen, Step};
use crate::renderer::gl::{DepthTest, State, Value};
use crate::renderer::scene::{Scene, place_at};
use crate::renderer::shader::{Program, Role};
use crate::voxels::math::Aabb;
use crate::voxels::mesh::TerrainPass;

impl Terrain {
    /// Draws what is known to be visible, tests boxes against it, then draws what they reveal.
    /// `begin` sets the state and binds the program for a pass.
    pub fn draw_solid<'a>(
        &self,
        scene: &Scene,
        query_box: &Program,
        begin: impl Fn(TerrainPass) -> &'a Program,
    ) {
        self.draw_passes(&self.plan.outright, &begin);
        if !self.plan.boxes.is_empty() {
            self.test_boxes(scene, query_box);
        }
        self.draw_passes(&self.plan.guarded, &begin);
    }

    /// Draws the same solid faces once more, with the bound program.
    pub fn redraw_solid(&self, program: &Program) {
        self.draw_passes(&self.plan.outright, &|_| program);
        self.draw_passes(&self.plan.guarded, &|_| program);
    }

    /// Draws the solid faces near any of `lights` once more, with the bound program. Before each
    /// chunk, `select` is given the indices of the lights that touch it.
    pub fn redraw_near(&mut self, program: &Program, lights: &[Aabb], select: impl Fn(&[i32])) {
        for seen in &self.plan.seen {
            let chunk = &self.chunks[seen.index];
            let touches =
                |bounds: Aabb, light: &Aabb| bounds.translated(seen.offset).intersects(light);
            let Some(whole) = self.bounds[seen.index].1 else { continue };
            let touching: Vec<i32> = (0..)
                .zip(lights)
                .filter(|(_, light)| touches(whole, light))
                .map(|(i, _)| i)
                .collect();
            if touching.is_empty() {
                continue;
            }
            // Hidden cells too: some may just have been revealed, and depth rejects the rest.
            let cells = chunk.cells_where(seen.in_view, |bounds| {
                touching.iter().any(|&i| touches(bounds, &lights[i as usize]))
            });
            select(&touching);
            place(program, chunk, seen);
            for pass in TerrainPass::SOLID {
                if let Some(batch) = self.list.add_faces(chunk, pass, cells, seen.eye, true) {
                    self.list.draw(&self.store, chunk, &batch, program.dialect().face_order);
                }
            }
        }
    }

    /// Water and glass, far to near.
    pub fn draw_blended<'a>(&self, begin: impl Fn(TerrainPass) -> &'a Program) {
        let mut bound: Option<(TerrainPass, &Program)> = None;
        for seen in self
            .plan
            .seen
            .iter()
            .rev()
            .filter(|seen| seen.drawn & BLENDED_CELL != 0 || seen.blended_guard.is_some())
        {
            let chunk = &self.chunks[seen.index];
            let Some(order) = &chunk.blended.order else { continue };
            for (pass, indices) in &order.runs {
                bound.take_if(|(current, _)| current != pass);
                let (_, program) = *bound.get_or_insert_with(|| (*pass, begin(*pass)));
                let Some(vertices) =
                    self.store.vertices(&chunk.allocation, program.dialect().face_order)
                else {
                    continue;
                };
                place(program, chunk, seen);
                self.if_passed(seen.blended_guard, || {
                    vertices.draw_indexed(
                        &order.indices,
                        indices.clone(),
                        4 * chunk.allocation.quads.start,
                    );
                });
            }
        }
    }

    fn draw_passes<'a>(&self, passes: &[Vec<Step>], begin: &impl Fn(TerrainPass) -> &'a Program) {
        for (steps, pass) in
            passes.iter().zip(TerrainPass::SOLID).filter(|(steps, _)| !steps.is_empty())
        {
            let program = begin(pass);
            for step in steps {
                let seen = &self.plan.seen[step.seen];
                let chunk = &self.chunks[seen.index];
                place(program, chunk, seen);
                self.if_passed(step.test, || {
                    self.list.draw(&self.store, chunk, &step.batch, program.dialect().face_order)
                });
            }
        }
    }

    fn test_boxes(&self, scene: &Scene, query_box: &Program) {
        scene.gl.set_state(&State {
            depth_test: DepthTest::Nudged,
            write_depth: false,
            write_color: false,
            ..State::SOLID
        });
        scene.feed(query_box, Role::QueryBox);
        for steps in self.plan.boxes.chunk_by(|a, b| a.seen == b.seen) {
            let seen = &self.plan.seen[steps[0].seen];
            place_at(query_box, seen.offset);
            for (step, test) in
                steps.iter().filter_map(|step| Some((step, &self.occlusion.tests[step.test?])))
            {
                test.query.watch(|| {
                    self.list.draw(
                        &self.store,
                        &self.chunks[seen.index],
                        &step.batch,
                        self.store.any_format(),
                    )
                });
            }
        }
    }

    fn if_passed(&self, test: Option<usize>, draw: impl FnOnce()) {
        match test {
            Some(test) => self.occlusion.tests[test].query.if_any_passed(draw),
            None => draw(),
        }
    }
}

fn place(program: &Program, chunk: &Chunk, seen: &Seen) {
    place_at(program, seen.offset);
    program.set("u_chunk_tint", Value::Vec3s(&chunk.tint));
}
