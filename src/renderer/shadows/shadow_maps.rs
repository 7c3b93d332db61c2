//! The cascades of one view. Each frame draws the nearest, and the others take turns.

use nalgebra_glm::{DVec3, Vec3};

use super::cascade::{Cascade, CascadeSpec};
use crate::renderer::gl::{Gl, PixelRect, Value};
use crate::renderer::meshes::{ChunkStore, ColorSource, FarStore};
use crate::renderer::scene::{Cull, Frame, Layer, RenderOptions};
use crate::renderer::shader::pack_pipeline::shadow_grid;
use crate::renderer::shader::{MAX_CASCADES, Program, Shaders};
use crate::renderer::uniforms::FarRange;
use crate::renderer::visibility::{FarInputs, FarVisibility, FrameStats, ViewSpec, Visibility};
use crate::voxels::beam::{BeamTracer, TracedRange};
use crate::voxels::math::Viewpoint;

/// Each cascade reaches this many times as far as the one before.
const GROWTH: f32 = 3.0;
/// In play, a cascade waits for its turn until the light has moved by this many radians.
const LIGHT_TOLERANCE: f32 = 0.01;

/// The cascades that a pack asks for in a frame, nearest first.
#[derive(Clone, Debug, PartialEq)]
pub struct ShadowLayout {
    specs: Vec<CascadeSpec>,
    /// Of the target that holds them all.
    pub size: [u32; 2],
}

/// What a cascade sees.
pub enum Casters {
    Near(Box<Visibility>),
    Far(FarVisibility),
}

#[derive(Clone, Copy)]
pub struct CasterInputs<'a> {
    pub gl: &'a Gl,
    pub frame: &'a Frame,
    pub eye: Viewpoint,
    pub store: &'a ChunkStore,
    pub far_store: &'a FarStore,
    pub colors: ColorSource<'a>,
    /// Towards the light, and the axis that it turns about.
    pub light: [Vec3; 2],
    pub shader_revision: u64,
}

pub struct ShadowMap {
    pub cascade: Cascade,
    pub casters: Casters,
    /// Whether this frame draws it.
    pub is_due: bool,
}

#[derive(Default)]
pub struct ShadowMaps {
    pub maps: Vec<ShadowMap>,
    size: [u32; 2],
    eye: DVec3,
    turn: usize,
    /// All that the last frame's maps depended on, but for the eye.
    last_scene: Option<(f64, RenderOptions, [u64; 2])>,
}

impl ShadowLayout {
    /// `None` if the frame has no shadows. `largest` is the driver's limit on a target's side.
    pub fn of(shaders: &Shaders, frame: &Frame, largest: u32) -> Option<Self> {
        let (shadows, options) = (shaders.pack().pipeline().shadows.as_ref()?, shaders.options());
        let far = shadows.far_distance.value(options).min(shaders.far_distance(frame) as f32);
        let tiles = shadows.cascades + usize::from(far > 0.0);
        let [columns, rows] = shadow_grid(tiles);
        let side = (shadows.resolution.value(options) as u32).min(largest / columns);
        let spec = |index: usize| {
            let [x, y] =
                [index as u32 % columns, index as u32 / columns].map(|at| (at * side) as i32);
            let (is_far, after) =
                (index == shadows.cascades, shadows.cascades as i32 - 1 - index as i32);
            let radius =
                if is_far { far } else { shadows.distance.value(options) / GROWTH.powi(after) };
            CascadeSpec { radius, tile: PixelRect { x, y, width: side, height: side }, is_far }
        };
        (frame.options.view.is_shaded() && shadows.when.holds(options)).then(|| Self {
            specs: (0..tiles).map(spec).collect(),
            size: [columns * side, rows * side],
        })
    }
}

impl ShadowMaps {
    /// Plans one frame, and uploads what it needs.
    pub fn update(&mut self, layout: Option<&ShadowLayout>, inputs: CasterInputs) -> FrameStats {
        let (frame, specs) = (inputs.frame, layout.map_or(&[][..], |layout| &layout.specs));
        if !self.maps.iter().map(|map| &map.cascade.spec).eq(specs) {
            self.maps.clear();
        }
        let scene =
            Some((frame.time, frame.options, [inputs.store.revision(), inputs.shader_revision]));
        let is_stale =
            std::mem::replace(&mut self.last_scene, scene) != scene && frame.elapsed.is_none();
        (self.size, self.eye) = (layout.map_or([1, 1], |layout| layout.size), frame.camera.eye);
        self.turn = self.turn % specs.len().saturating_sub(1).max(1) + 1;
        let mut stats = FrameStats::default();
        for (index, &spec) in specs.iter().enumerate() {
            let last = self.maps.get(index).map(|map| map.cascade);
            let serves = |last: Cascade| {
                last.covers(&inputs.eye) && (last.light - inputs.light[0]).norm() < LIGHT_TOLERANCE
            };
            if index != 0 && index != self.turn && !is_stale && last.is_some_and(serves) {
                self.maps[index].is_due = false;
                continue;
            }
            // The grid turns with the light, and does so least near its anchor.
            let anchor = last.filter(|_| frame.elapsed.is_some()).map(|last| last.viewpoint.eye);
            let cascade = Cascade::new(spec, &inputs.eye, inputs.light, anchor.unwrap_or_default());
            if last.is_none() {
                let casters = if spec.is_far {
                    Casters::Far(FarVisibility::default())
                } else {
                    Casters::Near(Visibility::new(inputs.gl).into())
                };
                self.maps.push(ShadowMap { cascade, casters, is_due: true });
            }
            let map = &mut self.maps[index];
            (map.cascade, map.is_due) = (cascade, true);
            let FrameStats { triangles, planning, .. } = map.find_casters(inputs, index == 0);
            stats.add(FrameStats {
                triangles,
                shadow_triangles: triangles,
                planning,
                ..Default::default()
            });
        }
        stats
    }

    /// Where a point, as seen from the eye, is in the nearest cascade that serves it.
    pub fn place_of(&self, point: Vec3) -> Option<Vec3> {
        let map = self.maps.iter().find(|map| point.norm() < map.cascade.spec.radius)?;
        Some((map.cascade.matrix(self.eye, self.size) * point.push(1.0)).xyz())
    }

    /// In the bound program. With no shadows, every radius is 0.
    pub fn set_in(&self, program: &Program) {
        let cascades = || self.maps.iter().map(|map| &map.cascade);
        let matrix = |cascade: Option<&Cascade>| {
            cascade.map(|cascade| cascade.matrix(self.eye, self.size)).unwrap_or_default()
        };
        let extent =
            |cascade: Option<&Cascade>| cascade.map_or([0.0; 2], |it| [it.spec.radius, it.texel]);
        // The last is repeated, so that a shader may be written for more than there are.
        let near: [_; MAX_CASCADES] = std::array::from_fn(|index| {
            cascades().filter(|it| !it.spec.is_far).take(index + 1).last()
        });
        let far = cascades().find(|cascade| cascade.spec.is_far);
        program.set("m_shadow", Value::Mat4s(&near.map(|cascade| matrix(cascade).into())));
        program.set("u_shadow_cascades", Value::Vec2s(&near.map(extent)));
        program.set("u_shadow_texel_size", Value::Vec2(self.size.map(|side| 1.0 / side as f32)));
        program.set("m_far_shadow", Value::Mat4(&matrix(far)));
        program.set("u_far_shadow", Value::Vec2(extent(far)));
    }
}

impl ShadowMap {
    fn find_casters(&mut self, inputs: CasterInputs, is_nearest: bool) -> FrameStats {
        let Cascade { spec: CascadeSpec { radius, tile, .. }, viewpoint, casters, .. } =
            self.cascade;
        let land = inputs.frame.options.layers.has(Layer::Terrain).then_some(Layer::Terrain);
        // Faces in the dark do not cast, so a low sun can pass through the back wall of a deep hall.
        // Close by, where that would show, it is stopped by the face that it comes out of.
        let cull = if is_nearest { Cull::Frustum } else { Cull::All };
        let spec = ViewSpec {
            viewpoint,
            frozen: None,
            area: tile,
            options: RenderOptions {
                cull,
                layers: land.into_iter().collect(),
                ..Default::default()
            },
            casters: Some(casters),
            shader_revision: inputs.shader_revision,
            occludes: false,
        };
        match &mut self.casters {
            Casters::Near(visibility) => {
                let range = TracedRange { reach: f32::INFINITY, loaded: f32::INFINITY };
                visibility.update(inputs.store, spec, range)
            }
            Casters::Far(visibility) => visibility.update(Some(FarInputs {
                store: inputs.far_store,
                colors: inputs.colors,
                spec: &spec,
                range: FarRange::whole(2.0 * radius),
                beams: &BeamTracer::default(),
            })),
        }
    }
}
