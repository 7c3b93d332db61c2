//! Issues the draw calls and queries that culling planned.

use super::blend_order::BlendedSource;
use super::culling::{DrawCommand, SolidCommands};
use super::draw_list::FaceChoice;
use super::in_view::ChunkInView;
use super::shape_draw::{ShapeChoice, ShapePainter};
use super::{DrawList, Visibility};
use crate::renderer::gl::Value;
use crate::renderer::meshes::{ChunkStore, StoredChunk};
use crate::renderer::shader::Program;
use crate::renderer::uniforms::{SharedTextures, TextureSwitch};
use crate::voxels::math::Aabb;
use crate::voxels::mesh::{BLENDED_CLUSTER, RenderQueue};

/// The stored meshes as one view sees them. `visibility` has been updated since they last changed.
#[derive(Clone, Copy)]
pub struct VisibleTerrain<'a> {
    pub store: &'a ChunkStore,
    pub visibility: &'a Visibility,
    pub textures: &'a SharedTextures,
}

impl VisibleTerrain<'_> {
    /// Draws what is known to be visible, tests boxes against it, then draws what they reveal.
    /// `begin` sets the state and binds the program for a queue, and `begin_boxes` for the tests.
    /// `begin_masks` does so for the shapes that such a program does not read.
    pub fn draw_solid<'p>(
        self,
        begin: impl Fn(RenderQueue) -> &'p Program,
        begin_masks: impl Fn() -> &'p Program,
        begin_boxes: impl FnOnce() -> &'p Program,
    ) {
        self.run(&self.visibility.outright, &begin, &begin_masks);
        if !self.visibility.boxes.is_empty() {
            self.test_boxes(begin_boxes());
        }
        self.run(&self.visibility.guarded, &begin, &begin_masks);
    }

    /// For a view that makes no queries.
    pub fn draw_untested<'p>(self, begin: impl Fn(RenderQueue) -> &'p Program) {
        self.run(&self.visibility.outright, &begin, &|| begin(RenderQueue::Cutout));
    }

    /// Draws the same solid faces once more, with the bound program.
    pub fn redraw_solid(self, program: &Program) {
        self.run(&self.visibility.outright, &|_| program, &|| program);
        self.run(&self.visibility.guarded, &|_| program, &|| program);
    }

    /// Draws the solid faces near any of `lights` once more, with the bound program. Before each
    /// chunk, `select` is given the indices of the lights that touch it. `list` is scratch memory.
    pub fn redraw_near(
        self,
        program: &Program,
        lights: &[Aabb],
        list: &mut DrawList,
        select: impl Fn(&[i32]),
    ) {
        list.clear();
        let mut textures = TextureSwitch::new(self.textures, program);
        let format = self.store.format_for(program);
        for in_view in &self.visibility.in_view.chunks {
            let touches = |bounds: Aabb, light: i32| {
                bounds.translated(in_view.offset).intersects(&lights[light as usize])
            };
            let touching: Vec<i32> =
                (0..lights.len() as i32).filter(|&light| touches(in_view.bounds, light)).collect();
            if touching.is_empty() {
                continue;
            }
            // Hidden clusters too: some may just have been revealed, and depth rejects the rest.
            let chunk = self.set_chunk_uniforms(program, in_view);
            let is_lit = |bounds| touching.iter().any(|&light| touches(bounds, light));
            let clusters =
                chunk.clusters_where(in_view.faces.clusters, |cluster| is_lit(cluster.bounds()));
            select(&touching);
            let choice = FaceChoice { clusters, culls_backfaces: true, ..in_view.faces };
            for batch in list.add_faces((chunk, &in_view.upload), choice).iter().flatten() {
                list.draw(self.store, &in_view.upload, Some(format), batch, |sheet| {
                    textures.to(chunk.swatches.sheet(sheet))
                });
            }
            if let Some(shapes) = ShapeChoice::new(chunk, choice) {
                textures.to(None);
                self.painter(program).draw(in_view, &shapes, &RenderQueue::SOLID);
            }
        }
    }

    /// Water and glass, far to near. For a queue that `needs_opacity`, `begin` is also given that of
    /// faces that have a colour. Shapes are left out unless `with_shapes`.
    pub fn draw_blended<'p>(
        self,
        with_shapes: bool,
        needs_opacity: impl Fn(RenderQueue) -> bool,
        begin: impl Fn(RenderQueue, Option<u8>) -> &'p Program,
    ) {
        let mut bound: Option<(_, &Program, TextureSwitch)> = None;
        for in_view in self.visibility.in_view.chunks.iter().rev() {
            if in_view.drawn & BLENDED_CLUSTER == 0 && in_view.blended_guard.is_none() {
                continue;
            }
            let Some(order) = &self.visibility.records[in_view.slot].blend_order else { continue };
            let chunk = self.store.chunk(in_view.slot);
            let batches = order.batches(chunk, &needs_opacity);
            let is_drawn = |source| with_shapes || source != BlendedSource::Shapes;
            for (queue, source, opacity, places) in batches.filter(|batch| is_drawn(batch.1)) {
                bound.take_if(|(current, ..)| *current != (queue, opacity));
                let (_, program, textures) = bound.get_or_insert_with(|| {
                    let program = begin(queue, opacity);
                    ((queue, opacity), program, TextureSwitch::new(self.textures, program))
                });
                self.set_chunk_uniforms(program, in_view);
                let indices = 6 * places.start..6 * places.end;
                let BlendedSource::Cubes(sheet) = source else {
                    textures.to(None);
                    self.if_passed(in_view.blended_guard, || {
                        self.painter(program).draw_in_order(in_view, &order.indices, indices);
                    });
                    continue;
                };
                textures.to(chunk.swatches.sheet(sheet));
                let (upload, format) = (&in_view.upload, self.store.format_for(program));
                let first = upload.first_blended_vertex();
                if let Some(faces) = upload.unindexed(format) {
                    let first = first / 4 - upload.allocation.quads.start;
                    let quads = order.quads[places].iter();
                    self.if_passed(in_view.blended_guard, || {
                        let added = faces.draw(quads.map(|quad| first + quad..first + quad + 1));
                        self.store.unmerged_triangles.update(|count| count + added);
                    });
                } else if let Some(vertices) = upload.allocation.vertices(format) {
                    self.if_passed(in_view.blended_guard, || {
                        vertices.draw_indexed(&order.indices, indices, first);
                    });
                }
            }
        }
    }

    /// The translucent shapes in no order, for a pack that can only cut them out. `begin` binds its program.
    pub fn draw_translucent_shapes<'p>(self, begin: impl Fn() -> &'p Program) {
        let commands =
            self.visibility.outright.shapes.iter().chain(&self.visibility.guarded.shapes);
        let chunks = &self.visibility.in_view.chunks;
        let has_any = |slot| !self.store.chunk(slot).mesh.shapes.blended.is_empty();
        let commands = commands.filter(|command| has_any(chunks[command.chunk].slot));
        self.run_shapes(commands, RenderQueue::Translucent, begin);
    }

    fn run<'p>(
        self,
        commands: &SolidCommands,
        begin: &impl Fn(RenderQueue) -> &'p Program,
        begin_masks: &impl Fn() -> &'p Program,
    ) {
        self.run_cubes(commands, begin);
        for queue in RenderQueue::SOLID {
            let commands =
                commands.shapes.iter().filter(|it| it.batch.triangles[queue as usize] > 0);
            self.run_shapes(commands, queue, || match begin(queue) {
                program if program.reads_shapes() => program,
                _ => begin_masks(),
            });
        }
    }

    fn run_shapes<'c, 'p>(
        self,
        commands: impl Iterator<Item = &'c DrawCommand<ShapeChoice>>,
        queue: RenderQueue,
        begin: impl Fn() -> &'p Program,
    ) {
        let mut bound = None;
        for command in commands {
            let program = *bound.get_or_insert_with(&begin);
            let in_view = &self.visibility.in_view.chunks[command.chunk];
            self.set_chunk_uniforms(program, in_view);
            let draw = || self.painter(program).draw(in_view, &command.batch, &[queue]);
            self.if_passed(command.test, draw);
        }
    }

    fn painter<'p>(&'p self, program: &'p Program) -> ShapePainter<'p> {
        ShapePainter::new(self.store, self.textures, program)
    }

    fn run_cubes<'p>(self, commands: &SolidCommands, begin: &impl Fn(RenderQueue) -> &'p Program) {
        for (commands, queue) in commands.cubes.iter().zip(RenderQueue::SOLID) {
            if commands.is_empty() {
                continue;
            }
            let program = begin(queue);
            let format = self.store.format_for(program);
            let mut textures = TextureSwitch::new(self.textures, program);
            for command in commands {
                let in_view = &self.visibility.in_view.chunks[command.chunk];
                let chunk = self.set_chunk_uniforms(program, in_view);
                self.if_passed(command.test, || {
                    self.visibility.list.draw(
                        self.store,
                        &in_view.upload,
                        Some(format),
                        &command.batch,
                        |sheet| textures.to(chunk.swatches.sheet(sheet)),
                    );
                });
            }
        }
    }

    fn test_boxes(self, program: &Program) {
        let Visibility { boxes, in_view, occlusion, list, .. } = self.visibility;
        for commands in boxes.chunk_by(|a, b| a.chunk == b.chunk) {
            let in_view = &in_view.chunks[commands[0].chunk];
            self.set_chunk_uniforms(program, in_view);
            for command in commands {
                let Some(test) = command.test else { continue };
                let draw = || list.draw(self.store, &in_view.upload, None, &command.batch, |_| ());
                occlusion.tests[test].query.watch(draw);
            }
        }
    }

    fn if_passed(self, test: Option<usize>, draw: impl FnOnce()) {
        match test {
            Some(test) => self.visibility.occlusion.tests[test].query.if_any_passed(draw),
            None => draw(),
        }
    }

    fn set_chunk_uniforms(&self, program: &Program, in_view: &ChunkInView) -> &StoredChunk {
        let chunk = self.store.chunk(in_view.slot);
        program.place_at(in_view.offset);
        if program.uses("u_chunk_tint") {
            program.set("u_chunk_tint", Value::Vec3s(&chunk.tint));
        }
        chunk
    }
}
