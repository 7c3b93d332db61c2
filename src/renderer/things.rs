//! Dropped items, the thing in the player's hand, and a model on display.

use anyhow::Result;
use nalgebra_glm::{self as glm, Mat4, Vec3};
use rustc_hash::FxHashMap;

use super::cube;
use super::models::{ModelBuffer, unit_light};
use super::scene::{Scene, aspect};
use crate::game::rules::ModelInstance;
use crate::renderer::assets::{Model, Models};
use crate::renderer::gl::{Attribute, Gl, Primitive, State, Value, VertexArray};
use crate::renderer::shader::{FaceOrder, Program, Role};
use crate::voxels::block::{BlockId, Blocks};
use crate::voxels::math::Camera;

/// The hand has a field of view of its own, so it stays put when the player's changes.
const HAND_FOV_DEGREES: f32 = 70.0;

/// Thin parts of models are single triangles.
pub const TWO_SIDED: State = State { cull_back_faces: false, ..State::SOLID };

pub struct Things {
    /// The cube in each [`FaceOrder`].
    cubes: [VertexArray; 2],
    /// Each with the point that it turns about.
    models: FxHashMap<BlockId, (ModelBuffer, Vec3)>,
    exhibit: Option<ModelBuffer>,
}

impl Things {
    pub fn new(gl: &Gl, blocks: &Blocks, models: &Models) -> Result<Self> {
        let cubes = FaceOrder::ALL.map(|order| {
            let vertex = |(face, [x, y, z], [u, v]): (_, [f32; 3], [f32; 2])| {
                [x, y, z, u, v, order.face_id(face) as f32]
            };
            VertexArray::new(
                gl,
                &cube::vertices().map(vertex).collect::<Vec<_>>(),
                &[3, 2, 1].map(Attribute::Floats),
            )
        });
        let mut buffers = FxHashMap::default();
        for (block, model) in blocks.iter().filter_map(|block| Some((block, models.get(block.id)?)))
        {
            let centre = (model.bounds.min + model.bounds.max) / 2.0;
            buffers.insert(block.id, (ModelBuffer::of_model(gl, model, block.emissive)?, centre));
        }
        Ok(Self { cubes, models: buffers, exhibit: None })
    }

    pub fn model(&self, id: BlockId) -> Option<&ModelBuffer> {
        self.models.get(&id).map(|(buffer, _)| buffer)
    }

    pub fn set_exhibit(&mut self, gl: &Gl, model: &Model) -> Result<()> {
        // Fitted here, in double precision, since a model may be of any size and anywhere.
        let (min, max) = (model.bounds.min.cast::<f64>(), model.bounds.max.cast::<f64>());
        let (centre, radius) = ((min + max) / 2.0, (max - min).norm() / 2.0);
        let mut fitted = model.clone();
        for vertex in &mut fitted.vertices {
            vertex.position =
                ((Vec3::from(vertex.position).cast() - centre) / radius).cast::<f32>().into();
        }
        self.exhibit = Some(ModelBuffer::of_model(gl, &fitted, false)?);
        Ok(())
    }

    pub fn draw_loose(&self, scene: &Scene) {
        let things = &scene.frame.scenery.things;
        scene.gl.set_state(&TWO_SIDED);
        for role in [Role::Item, Role::Obj] {
            let mut own = things.iter().filter(|thing| self.role_of(thing) == role).peekable();
            if own.peek().is_some() {
                let program = scene.begin(role);
                own.for_each(|thing| {
                    self.draw(
                        program,
                        thing,
                        &glm::translation(&scene.camera().relative(thing.position)),
                    )
                });
            }
        }
    }

    /// Clears depth, so that the hand never sinks into a wall.
    pub fn draw_held(&self, scene: &Scene, thing: &ModelInstance) {
        scene.gl.clear(None);
        scene.gl.set_state(&TWO_SIDED);
        let program = scene.begin(self.role_of(thing));
        let lens = Camera { fov: HAND_FOV_DEGREES.to_radians(), ..*scene.camera() };
        program.set("m_proj", Value::Mat4(&lens.projection(aspect(scene.size))));
        self.draw(
            program,
            thing,
            &(scene.view.transpose() * glm::translation(&thing.position.cast())),
        );
    }

    /// Draws the model on display, if there is one, in front of everything and turned to show three sides.
    pub fn draw_exhibit(&self, scene: &Scene) {
        let Some(exhibit) = &self.exhibit else { return };
        scene.gl.clear(None);
        scene.gl.set_state(&TWO_SIDED);
        let program = scene.begin(Role::Obj);
        let lens = Camera { fov: Camera::REFERENCE_FOV_DEGREES.to_radians(), ..*scene.camera() };
        let projection = lens.projection(aspect(scene.size));
        program.set("m_proj", Value::Mat4(&projection));
        let narrowest = (1.0 / projection.m11.max(projection.m22)).atan();
        let ahead = glm::translation(&(-Vec3::z() * 1.05 / narrowest.sin()));
        let turned = glm::rotate_y(&glm::rotate_x(&ahead, 0.4), -0.6);
        program.set("m_model", Value::Mat4(&(scene.view.transpose() * turned)));
        program.set("u_light", Value::Vec2([1.0, 0.0]));
        exhibit.draw(program);
    }

    fn role_of(&self, thing: &ModelInstance) -> Role {
        if self.models.contains_key(&thing.id) { Role::Obj } else { Role::Item }
    }

    fn draw(&self, program: &Program, thing: &ModelInstance, placement: &Mat4) {
        let centred_on = |centre: Vec3| glm::translate(&(placement * thing.transform), &-centre);
        program.set("u_light", Value::Vec2(unit_light(thing.light)));
        if let Some((model, centre)) = self.models.get(&thing.id) {
            program.set("m_model", Value::Mat4(&centred_on(*centre)));
            model.draw(program);
        } else {
            let dialect = program.dialect();
            program.set(
                "m_model",
                Value::Mat4(&centred_on(Vec3::repeat(0.5 - dialect.item_centring))),
            );
            program.set("voxel_id", Value::Int(thing.id.0.into()));
            self.cubes[dialect.face_order as usize]
                .draw(Primitive::Triangles, 0..cube::VERTEX_COUNT);
        }
    }
}
