//! Issues the draw calls and queries that culling planned.
//!
//! The methods here take `begin` functions from the pass that calls them. Such a function sets the
//! GL state, binds a program and returns it. It is called only if there is something to draw.

use super::blend_order::{BlendOrder, BlendedRun, BlendedSource};
use super::culling::{DrawCommand, SolidCommands, Visibility};
use super::draw_list::{Batch, DrawList, FaceChoice};
use super::in_view::ChunkInView;
use super::shape_draw::{ShapeChoice, ShapePainter};
use crate::renderer::dialect::VertexFormat;
use crate::renderer::geometry::cube::{INDICES_PER_QUAD, VERTICES_PER_QUAD};
use crate::renderer::gl::Value;
use crate::renderer::meshes::ChunkStore;
use crate::renderer::shader::Program;
use crate::renderer::uniforms::{LightUniforms, SharedTextures, TextureSwitch};
use crate::voxels::math::Aabb;
use crate::voxels::mesh::{BLENDED_CLUSTER, RenderQueue};

/// The stored meshes as one view sees them. The visibility must have been updated since the meshes
/// last changed.
#[derive(Clone, Copy)]
pub struct VisibleTerrain<'a> {
    pub store: &'a ChunkStore,
    pub visibility: &'a Visibility,
    pub textures: &'a SharedTextures,
}

/// The choice of whether translucent shaped blocks are drawn in order with water and glass.
#[derive(Clone, Copy, PartialEq)]
pub enum BlendedShapes {
    Include,
    Skip,
}

/// The program that is drawing water or glass, and the things that it was bound for.
struct BoundForBlending<'a> {
    queue: RenderQueue,
    opacity: Option<u8>,
    program: &'a Program,
    textures: TextureSwitch<'a>,
}

impl VisibleTerrain<'_> {
    /// Draws what is known to be visible, tests boxes against it, and then draws what they reveal.
    /// `begin_masks` is for the shaped blocks of a queue whose own program does not read shapes.
    pub fn draw_solid<'p>(
        self,
        begin_queue: impl Fn(RenderQueue) -> &'p Program,
        begin_masks: impl Fn() -> &'p Program,
        begin_boxes: impl FnOnce() -> &'p Program,
    ) {
        self.draw_commands(&self.visibility.unconditional, &begin_queue, &begin_masks);
        if !self.visibility.test_boxes.is_empty() {
            self.draw_test_boxes(begin_boxes());
        }
        self.draw_commands(&self.visibility.conditional, &begin_queue, &begin_masks);
    }

    /// Draws the solid faces of a view that makes no queries.
    pub fn draw_untested<'p>(self, begin_queue: impl Fn(RenderQueue) -> &'p Program) {
        let begin_masks = || begin_queue(RenderQueue::Cutout);
        self.draw_commands(&self.visibility.unconditional, &begin_queue, &begin_masks);
    }

    /// Draws the same solid faces once more, with the bound program.
    pub fn redraw_solid(self, program: &Program) {
        for commands in [&self.visibility.unconditional, &self.visibility.conditional] {
            // The program is bound already, so both `begin` functions simply return it.
            self.draw_commands(commands, &|_| program, &|| program);
        }
    }

    /// Draws the solid faces near any of `lights` once more, with the bound program. Before each
    /// chunk, it tells the program which lights touch that chunk.
    pub fn redraw_near_lights(self, program: &Program, lights: &[Aabb], scratch: &mut DrawList) {
        scratch.clear();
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
            self.set_chunk_uniforms(program, in_view);
            LightUniforms::select(program, &touching);

            // Hidden clusters are drawn too. Some of them may just have been revealed, and the
            // depth test rejects the rest.
            let chunk = self.store.chunk(in_view.slot);
            let is_lit = |bounds| touching.iter().any(|&light| touches(bounds, light));
            let clusters =
                chunk.clusters_where(in_view.faces.clusters, |cluster| is_lit(cluster.bounds()));
            let choice = FaceChoice { clusters, culls_backfaces: true, ..in_view.faces };
            for batch in scratch.add_faces(chunk, &in_view.upload, choice).iter().flatten() {
                self.draw_batch(scratch, in_view, batch, format, &mut textures);
            }
            if let Some(shapes) = ShapeChoice::new(chunk, choice) {
                textures.bind_block_textures();
                self.shape_painter(program).draw(in_view, &shapes, &RenderQueue::SOLID);
            }
        }
    }

    /// Draws water and glass, from far to near. If `needs_opacity` holds for a queue, `begin` is
    /// also given the opacity of that queue's coloured faces, so that it can set the blending.
    pub fn draw_blended<'p>(
        self,
        shapes: BlendedShapes,
        needs_opacity: impl Fn(RenderQueue) -> bool,
        begin: impl Fn(RenderQueue, Option<u8>) -> &'p Program,
    ) {
        let mut bound: Option<BoundForBlending> = None;
        for in_view in self.visibility.in_view.chunks.iter().rev() {
            if in_view.drawn & BLENDED_CLUSTER == 0 && in_view.blended_test.is_none() {
                continue;
            }
            let Some(order) = &self.visibility.records[in_view.slot].blend_order else { continue };
            order.for_each_call(self.store.chunk(in_view.slot), &needs_opacity, |run| {
                let BlendedRun { queue, opacity, source, .. } = run;
                if source == BlendedSource::Shapes && shapes == BlendedShapes::Skip {
                    return;
                }
                // Dropping the old binding restores the block textures, which must happen before
                // a new program is bound.
                if bound.as_ref().is_some_and(|old| old.queue != queue || old.opacity != opacity) {
                    bound = None;
                }
                let current = bound.get_or_insert_with(|| {
                    let program = begin(queue, opacity);
                    let textures = TextureSwitch::new(self.textures, program);
                    BoundForBlending { queue, opacity, program, textures }
                });
                self.draw_blended_run(current, in_view, order, run);
            });
        }
    }

    /// Draws the translucent shaped blocks in no order, for a pack that can only cut them out.
    pub fn draw_translucent_shapes<'p>(self, begin: impl Fn() -> &'p Program) {
        let Visibility { unconditional, conditional, in_view, .. } = self.visibility;
        let has_translucent = |command: &&DrawCommand<ShapeChoice>| {
            let chunk = self.store.chunk(in_view.chunks[command.chunk].slot);
            !chunk.mesh.shapes.blended.is_empty()
        };
        let commands = unconditional.shapes.iter().chain(&conditional.shapes);
        self.draw_shapes(commands.filter(has_translucent), RenderQueue::Translucent, begin);
    }

    fn draw_blended_run(
        self,
        bound: &mut BoundForBlending,
        in_view: &ChunkInView,
        order: &BlendOrder,
        run: BlendedRun,
    ) {
        let program = bound.program;
        self.set_chunk_uniforms(program, in_view);
        let per_quad = INDICES_PER_QUAD as usize;
        let indices = per_quad * run.range.start..per_quad * run.range.end;
        let BlendedSource::Cubes(sheet) = run.source else {
            bound.textures.bind_block_textures();
            self.draw_if_passed(in_view.blended_test, || {
                self.shape_painter(program).draw_sorted(in_view, &order.indices, indices);
            });
            return;
        };
        bound.textures.bind_swatches(self.store.chunk(in_view.slot).swatches.sheet(sheet));
        let upload = &in_view.upload;
        let format = self.store.format_for(program);
        if let Some(faces) = upload.unindexed(format) {
            let quads = order.quads[run.range].iter().map(|quad| upload.first_blended + quad);
            self.draw_if_passed(in_view.blended_test, || {
                let extra_triangles = faces.draw(quads.map(|quad| quad..quad + 1));
                self.store.add_extra_triangles(extra_triangles);
            });
        } else if let Some(vertices) = upload.allocation.vertices(format) {
            let first_quad = upload.allocation.quads.start + upload.first_blended;
            self.draw_if_passed(in_view.blended_test, || {
                vertices.draw_indexed(&order.indices, indices, VERTICES_PER_QUAD * first_quad);
            });
        }
    }

    fn draw_commands<'p>(
        self,
        commands: &SolidCommands,
        begin_queue: &impl Fn(RenderQueue) -> &'p Program,
        begin_masks: &impl Fn() -> &'p Program,
    ) {
        for (cubes, queue) in commands.cubes.iter().zip(RenderQueue::SOLID) {
            if !cubes.is_empty() {
                self.draw_cubes(cubes, begin_queue(queue));
            }
        }
        for queue in RenderQueue::SOLID {
            let begin_shapes = || {
                let program = begin_queue(queue);
                if program.adapter().reads_shapes() { program } else { begin_masks() }
            };
            let in_queue = commands
                .shapes
                .iter()
                .filter(|command| command.batch.triangles[queue as usize] > 0);
            self.draw_shapes(in_queue, queue, begin_shapes);
        }
    }

    fn draw_cubes(self, commands: &[DrawCommand], program: &Program) {
        let format = self.store.format_for(program);
        let mut textures = TextureSwitch::new(self.textures, program);
        for command in commands {
            let in_view = &self.visibility.in_view.chunks[command.chunk];
            self.set_chunk_uniforms(program, in_view);
            self.draw_if_passed(command.test, || {
                self.draw_batch(
                    &self.visibility.list,
                    in_view,
                    &command.batch,
                    format,
                    &mut textures,
                );
            });
        }
    }

    /// Draws a batch of `list`, with one call for each sheet of swatches that it needs.
    fn draw_batch(
        self,
        list: &DrawList,
        in_view: &ChunkInView,
        batch: &Batch,
        format: VertexFormat,
        textures: &mut TextureSwitch,
    ) {
        let swatches = &self.store.chunk(in_view.slot).swatches;
        let bind_sheet = |sheet| textures.bind_swatches(swatches.sheet(sheet));
        list.draw_faces(self.store, &in_view.upload, format, batch, bind_sheet);
    }

    fn draw_shapes<'c, 'p>(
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
            self.draw_if_passed(command.test, || {
                self.shape_painter(program).draw(in_view, &command.batch, &[queue]);
            });
        }
    }

    fn shape_painter<'p>(&'p self, program: &'p Program) -> ShapePainter<'p> {
        ShapePainter { store: self.store, textures: self.textures, program }
    }

    fn draw_test_boxes(self, program: &Program) {
        let Visibility { test_boxes, in_view, occlusion, list, .. } = self.visibility;
        for commands in test_boxes.chunk_by(|a, b| a.chunk == b.chunk) {
            let in_view = &in_view.chunks[commands[0].chunk];
            self.set_chunk_uniforms(program, in_view);
            for command in commands {
                let Some(test) = command.test else { continue };
                let draw = || list.draw_boxes(self.store, &in_view.upload, &command.batch);
                occlusion.tests[test].query.watch(draw);
            }
        }
    }

    /// Calls `draw`. If there is a `test`, the GPU drops those draw calls unless the test passed.
    fn draw_if_passed(self, test: Option<usize>, draw: impl FnOnce()) {
        match test {
            Some(test) => self.visibility.occlusion.tests[test].query.if_any_passed(draw),
            None => draw(),
        }
    }

    fn set_chunk_uniforms(self, program: &Program, in_view: &ChunkInView) {
        program.place_at(in_view.offset);
        if program.uses("u_chunk_tint") {
            program.set("u_chunk_tint", Value::Vec3s(&self.store.chunk(in_view.slot).tint));
        }
    }
}
