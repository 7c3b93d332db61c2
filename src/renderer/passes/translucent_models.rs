//! The translucent parts of model blocks and dropped items. It runs on both sides of water and
//! glass, and each triangle is drawn on the side where its middle is.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use anyhow::Result;
use nalgebra_glm::{self as glm, Vec3};

use super::block_models::{BlockModels, begin_batch};
use super::instances::{begin_instance, eye_in};
use crate::renderer::meshes::{
    BlendTurn, BlendedFaces, ModelBuffer, PerChunk, TWO_SIDED, blends_models,
};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::{Layer, ModelInstance};
use crate::renderer::shader::Role;
use crate::voxels::math::Aabb;
use crate::voxels::mesh::SOLID_CLUSTERS;

/// A program that cannot blend cannot fade a translucent part either, so that is dropped at this
/// share of the distance where land ends, before it turns dark.
const UNFADED_SHARE: f32 = 0.88;

pub struct TranslucentModelPass {
    turn: BlendTurn,
    models: Rc<RefCell<BlockModels>>,
    faces: PerChunk<OnceCell<BlendedFaces>>,
}

enum Translucent<'a> {
    /// With its chunk's origin.
    Batch(Rc<ModelBuffer>, Vec3),
    Instance(&'a ModelInstance, &'a ModelBuffer),
}

impl TranslucentModelPass {
    pub fn new(turn: BlendTurn, models: &Rc<RefCell<BlockModels>>) -> Self {
        Self { turn, models: models.clone(), faces: PerChunk::default() }
    }

    /// Each with a box around it as seen from the eye, from far to near.
    fn in_view<'a>(&self, context: &PassContext<'a>) -> Vec<(Aabb, Translucent<'a>)> {
        let mut found = Vec::new();
        if context.shows(Layer::Terrain) {
            self.models.borrow_mut().for_each_batch_in_view(context, |batch, offset, bounds| {
                if batch.is_translucent() {
                    found.push((bounds, Translucent::Batch(batch.clone(), offset)));
                }
            });
        }
        for instance in context.frame.scene.instances.iter().filter(|_| context.shows(Layer::Items))
        {
            let model = context.resources.models.model(instance.appearance);
            if let Some((_, buffer)) = model.filter(|(_, buffer)| buffer.is_translucent()) {
                let at = context.uniforms.viewpoint.relative(instance.position);
                found.push((Aabb { min: at, max: at }, Translucent::Instance(instance, buffer)));
            }
        }
        let distance = |bounds: &Aabb| (bounds.min + bounds.max).norm();
        found.sort_by(|(a, _), (b, _)| distance(b).total_cmp(&distance(a)));
        found
    }

    /// The water and glass that may lie between the eye and `bounds`, each with its chunk's origin.
    fn faces_before(&self, context: &PassContext, bounds: Aabb) -> Vec<(&BlendedFaces, Vec3)> {
        let between = bounds.union(Aabb::default());
        let chunks = context.terrain.store.chunks().filter(|(_, it)| !it.mesh.blended.is_empty());
        let faces = chunks.filter_map(|(slot, chunk)| {
            let origin = context.uniforms.viewpoint.relative(chunk.pos.origin().corner());
            let all = chunk.mesh.clusters[SOLID_CLUSTERS].bounds().translated(origin);
            let faces = || self.faces[slot].get_or_init(|| BlendedFaces::new(&chunk.mesh));
            all.intersects(&between).then(|| (faces(), origin))
        });
        faces.collect()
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
        self.faces.follow(store, |_| OnceCell::new());
        let in_view = self.in_view(context);
        if in_view.is_empty() {
            return Ok(());
        }
        let program = context.begin(Role::Obj);
        let is_cut_short = program.features().fades && !blends_models(program);
        let fade_end = context.uniforms.fade_end.filter(|_| is_cut_short);
        let end = fade_end.map_or(f32::INFINITY, |end| UNFADED_SHARE * end);
        let revision = [store.revision(), end.to_bits().into()];
        for (bounds, translucent) in &in_view {
            let faces = OnceCell::new();
            let turn_at = |point: Vec3| {
                let mut faces = faces.get_or_init(|| self.faces_before(context, *bounds)).iter();
                let is_behind = faces.any(|(faces, origin)| faces.divide(-origin, point - origin));
                let turn = if is_behind { BlendTurn::BehindWater } else { BlendTurn::BeforeWater };
                (point.xz().norm() < end).then_some(turn)
            };
            match translucent {
                Translucent::Batch(batch, offset) => {
                    begin_batch(context, program, *offset, *bounds);
                    batch.sort(context.gl, (-offset, revision), |point| turn_at(point + offset));
                    batch.draw_translucent(context.gl, program, TWO_SIDED, self.turn);
                }
                // It is small, and shares its order with others of its kind, so it takes one turn.
                Translucent::Instance(instance, buffer)
                    if turn_at(bounds.min) == Some(self.turn) =>
                {
                    let matrix =
                        begin_instance(context, program, instance, &glm::translation(&bounds.min));
                    buffer.draw_all_translucent(context.gl, program, TWO_SIDED, eye_in(&matrix));
                }
                Translucent::Instance(..) => {}
            }
        }
        Ok(())
    }
}
