//! Draws the translucent parts of model blocks and of dropped items.
//!
//! The pass runs twice: once before water and glass are drawn, and once after. Each triangle is
//! drawn in the first [`BlendPhase`] if it lies behind water or glass, and otherwise in the second.

use std::cell::{LazyCell, OnceCell, RefCell};
use std::rc::Rc;

use anyhow::Result;
use nalgebra_glm::{self as glm, Vec3};

use super::instances::{eye_in_model_space, place_with_lights};
use super::model_batches::{ModelBatches, VisibleBatch};
use crate::renderer::meshes::{
    BlendPhase, BlendedFaces, ModelBuffer, PerChunk, PhaseInputs, TWO_SIDED, blends_models,
};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::{Layer, ModelInstance};
use crate::renderer::shader::{Program, Role};
use crate::voxels::math::Aabb;
use crate::voxels::mesh::SOLID_CLUSTERS;

/// A program that cannot blend cannot fade a translucent part either, so that part would turn dark.
/// The part is dropped before that, at this fraction of the distance where terrain has faded out.
const CUTOFF_FRACTION: f32 = 0.88;

pub struct TranslucentModelPass {
    phase: BlendPhase,
    batches: Rc<RefCell<ModelBatches>>,
    /// The water and glass of each chunk, which are found on first use.
    blended_faces: PerChunk<OnceCell<BlendedFaces>>,
}

/// Something that has translucent parts. Its positions are relative to the eye.
enum Translucent<'a> {
    Batch(VisibleBatch),
    Instance { instance: &'a ModelInstance, buffer: &'a ModelBuffer, position: Vec3 },
}

/// The water and glass of one chunk.
struct ChunkFaces<'a> {
    faces: &'a BlendedFaces,
    /// The chunk's origin, relative to the eye.
    origin: Vec3,
}

impl Translucent<'_> {
    fn bounds(&self) -> Aabb {
        match self {
            Self::Batch(batch) => batch.bounds,
            Self::Instance { position, .. } => Aabb { min: *position, max: *position },
        }
    }

    /// Returns twice the distance from the eye to the centre, which is enough for sorting.
    fn sort_distance(&self) -> f32 {
        let bounds = self.bounds();
        (bounds.min + bounds.max).norm()
    }
}

impl ChunkFaces<'_> {
    /// Returns whether any of the faces lies between the eye and `point`, which is relative to the
    /// eye.
    fn hide(&self, point: Vec3) -> bool {
        self.faces.lie_between(-self.origin, point - self.origin)
    }
}

impl TranslucentModelPass {
    pub fn new(phase: BlendPhase, batches: Rc<RefCell<ModelBatches>>) -> Self {
        Self { phase, batches, blended_faces: PerChunk::default() }
    }

    /// Returns all that is in view and has translucent parts, from far to near.
    fn translucent_in_view<'a>(&self, context: &PassContext<'a>) -> Vec<Translucent<'a>> {
        let mut found = Vec::new();
        if context.shows(Layer::Terrain) {
            self.batches.borrow_mut().for_each_in_view(context, |batch| {
                if batch.buffer.is_translucent() {
                    found.push(Translucent::Batch(batch));
                }
            });
        }
        if context.shows(Layer::Items) {
            for instance in &context.frame.scene.instances {
                if let Some(loaded) = context.resources.models.model(instance.appearance)
                    && loaded.buffer.is_translucent()
                {
                    let position = context.uniforms.viewpoint.relative(instance.position);
                    found.push(Translucent::Instance { instance, buffer: loaded.buffer, position });
                }
            }
        }
        found.sort_by(|a, b| b.sort_distance().total_cmp(&a.sort_distance()));
        found
    }

    /// Returns the water and glass that may lie between the eye and `bounds`.
    fn faces_in_front_of(&self, context: &PassContext, bounds: Aabb) -> Vec<ChunkFaces<'_>> {
        // The default box is the single point at the origin, where the eye is.
        let eye = Aabb::default();
        let from_eye_to_bounds = bounds.union(eye);
        let mut found = Vec::new();
        for (slot, chunk) in context.terrain.store.chunks() {
            if chunk.mesh.blended.is_empty() {
                continue;
            }
            let origin = context.uniforms.viewpoint.relative(chunk.pos.origin().corner());
            // The blended cluster follows the solid ones.
            let blended_bounds = chunk.mesh.clusters[SOLID_CLUSTERS].bounds().translated(origin);
            if blended_bounds.intersects(&from_eye_to_bounds) {
                let faces = self.blended_faces[slot].get_or_init(|| BlendedFaces::new(&chunk.mesh));
                found.push(ChunkFaces { faces, origin });
            }
        }
        found
    }

    /// Draws those triangles of one thing that belong in this pass's phase.
    fn draw_one(
        &self,
        context: &PassContext,
        program: &Program,
        translucent: &Translucent,
        inputs: PhaseInputs,
    ) {
        let faces = LazyCell::new(|| self.faces_in_front_of(context, translucent.bounds()));
        let phase_at = |point: Vec3| {
            let is_behind = faces.iter().any(|faces| faces.hide(point));
            let phase =
                if is_behind { BlendPhase::BehindWater } else { BlendPhase::InFrontOfWater };
            (point.xz().norm() < inputs.cutoff).then_some(phase)
        };
        match translucent {
            Translucent::Batch(batch) => {
                batch.set_uniforms(context, program);
                let eye = -batch.offset;
                batch.buffer.sort(context.gl, eye, inputs, |point| phase_at(point + batch.offset));
                batch.buffer.draw_translucent(context.gl, program, TWO_SIDED, self.phase);
            }
            // An instance is small, and shares its buffer with all others of its kind. So the whole
            // of it goes in one phase.
            Translucent::Instance { instance, buffer, position } => {
                if phase_at(*position) == Some(self.phase) {
                    let placement = glm::translation(position);
                    let model_matrix = place_with_lights(context, program, instance, &placement);
                    let eye = eye_in_model_space(&model_matrix);
                    buffer.draw_all_translucent(context.gl, program, TWO_SIDED, eye);
                }
            }
        }
    }
}

impl Pass for TranslucentModelPass {
    fn name(&self) -> &'static str {
        "translucent props"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.resources.models.has_translucent()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let store = context.terrain.store;
        self.blended_faces.sync_with(store, |_| OnceCell::new());
        let in_view = self.translucent_in_view(context);
        if in_view.is_empty() {
            return Ok(());
        }
        let program = context.begin(Role::Obj);
        let would_turn_dark = program.features().fades && !blends_models(program);
        let cutoff = match context.uniforms.fade_end {
            Some(fade_end) if would_turn_dark => CUTOFF_FRACTION * fade_end,
            _ => f32::INFINITY,
        };
        let inputs = PhaseInputs { store_revision: store.revision(), cutoff };
        for translucent in &in_view {
            self.draw_one(context, program, translucent, inputs);
        }
        Ok(())
    }
}
