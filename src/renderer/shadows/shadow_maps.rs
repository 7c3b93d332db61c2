//! The cascades of one view. Each frame draws the nearest cascade, and the others take turns.

use nalgebra_glm::{DVec3, Mat4, Vec3};

use super::cascade::{Cascade, CascadeSpec};
use super::layout::ShadowLayout;
use crate::renderer::gl::{Gl, Value};
use crate::renderer::meshes::{ChunkStore, ColorSource, FarStore};
use crate::renderer::scene::{Cull, Frame, Layer, RenderOptions};
use crate::renderer::shader::{MAX_CASCADES, Program};
use crate::renderer::uniforms::{DirectLight, FarRange};
use crate::renderer::visibility::{FarInputs, FarVisibility, FrameStats, ViewSpec, Visibility};
use crate::voxels::beam::{BeamTracer, TracedRange};
use crate::voxels::math::Viewpoint;

/// A cascade may wait for its turn until the light has moved by this many radians.
const LIGHT_TOLERANCE: f32 = 0.01;

/// The terrain that a cascade sees, which is what casts its shadows.
pub enum Casters {
    Near(Box<Visibility>),
    Far(FarVisibility),
}

/// The data that one frame's shadows are planned from.
#[derive(Clone, Copy)]
pub struct CasterInputs<'a> {
    pub gl: &'a Gl,
    pub frame: &'a Frame,
    pub camera: Viewpoint,
    pub store: &'a ChunkStore,
    pub far_store: &'a FarStore,
    pub colors: ColorSource<'a>,
    pub light: DirectLight,
    pub shader_revision: u64,
}

pub struct ShadowMap {
    pub cascade: Cascade,
    pub casters: Casters,
    /// This flag is set if the cascade must be drawn in this frame.
    pub is_due: bool,
}

#[derive(Default)]
pub struct ShadowMaps {
    pub maps: Vec<ShadowMap>,
    /// The size of the target that holds all the cascades.
    size: [u32; 2],
    eye: DVec3,
    /// The index of the cascade whose turn it is, besides the nearest.
    turn: usize,
    last_scene: Option<SceneKey>,
}

/// The things other than the camera that shadows depend on.
#[derive(Clone, Copy, PartialEq)]
struct SceneKey {
    time: f64,
    options: RenderOptions,
    store_revision: u64,
    shader_revision: u64,
}

impl ShadowMaps {
    /// Plans one frame, and uploads what it needs. `layout` is `None` if the frame has no shadows.
    pub fn update(&mut self, layout: Option<&ShadowLayout>, inputs: CasterInputs) -> FrameStats {
        let specs = layout.map(|layout| layout.cascades.as_slice()).unwrap_or_default();
        if !self.maps.iter().map(|map| &map.cascade.spec).eq(specs) {
            self.maps.clear();
        }
        self.size = layout.map_or([1, 1], |layout| layout.size);
        self.eye = inputs.frame.camera.eye;
        // The turn cycles through the indices from 1 up. Cascade 0 is drawn in every frame.
        let outer_count = specs.len().saturating_sub(1).max(1);
        self.turn = self.turn % outer_count + 1;

        // A still picture must not depend on earlier frames, so no cascade of it may be out of
        // date.
        let scene = Some(SceneKey::of(inputs));
        let redraws_all = inputs.frame.elapsed.is_none() && self.last_scene != scene;
        self.last_scene = scene;

        let mut stats = FrameStats::default();
        for (index, &spec) in specs.iter().enumerate() {
            let is_scheduled = redraws_all || index == 0 || index == self.turn;
            if !is_scheduled
                && let Some(map) = self.maps.get_mut(index)
                && map.is_still_valid(inputs)
            {
                map.is_due = false;
                continue;
            }
            // Faces in unlit caves are left out of shadow maps, so a low sun could shine through
            // the back wall of a deep hall. In the nearest cascade that would show. So back faces
            // are not culled there, and the faces on the far side of the ground stop the light.
            let cull = if index == 0 { Cull::Frustum } else { Cull::All };
            let found = self.refit(index, spec, inputs).find_casters(inputs, cull);
            stats.triangles += found.triangles;
            stats.shadow_triangles += found.triangles;
            stats.planning += found.planning;
        }
        stats
    }

    /// Returns the texture coordinates and the depth of a point, in the nearest cascade that serves
    /// it. The point is relative to the eye.
    pub fn position_in_map(&self, point: Vec3) -> Option<Vec3> {
        let map = self.maps.iter().find(|map| point.norm() < map.cascade.spec.radius)?;
        Some((map.cascade.matrix(self.eye, self.size) * point.push(1.0)).xyz())
    }

    /// Sets the uniforms for sampling shadows in the bound program. With no shadows, every radius
    /// is 0.
    pub fn set_uniforms(&self, program: &Program) {
        let cascades = self.maps.iter().map(|map| &map.cascade);
        let far = cascades.clone().find(|cascade| cascade.spec.is_far);
        let near_cascades = cascades.filter(|cascade| !cascade.spec.is_far);
        // Each entry is the cascade at that index. The last cascade is repeated to fill the array,
        // so that a shader may be written for more than there are.
        let near: [_; MAX_CASCADES] =
            std::array::from_fn(|index| near_cascades.clone().take(index + 1).last());

        let matrix_of = |cascade: Option<&Cascade>| match cascade {
            Some(cascade) => cascade.matrix(self.eye, self.size),
            None => Mat4::zeros(),
        };
        let radius_and_texel_of = |cascade: Option<&Cascade>| match cascade {
            Some(cascade) => [cascade.spec.radius, cascade.texel_size],
            None => [0.0; 2],
        };
        program.set("m_shadow", Value::Mat4s(&near.map(|cascade| matrix_of(cascade).into())));
        program.set("u_shadow_cascades", Value::Vec2s(&near.map(radius_and_texel_of)));
        program.set("u_shadow_texel_size", Value::Vec2(self.size.map(|side| 1.0 / side as f32)));
        program.set("m_far_shadow", Value::Mat4(&matrix_of(far)));
        program.set("u_far_shadow", Value::Vec2(radius_and_texel_of(far)));
    }

    /// Fits the cascade at `index` to this frame, and marks it as due. It is added if it is new.
    fn refit(&mut self, index: usize, spec: CascadeSpec, inputs: CasterInputs) -> &mut ShadowMap {
        // The grid of texels turns with the light, and moves least near its anchor. In play, the
        // anchor is the cascade's last centre. A still picture has it at the world's origin.
        let anchor = match self.maps.get(index) {
            Some(map) if inputs.frame.elapsed.is_some() => map.cascade.viewpoint.eye,
            _ => DVec3::zeros(),
        };
        let cascade = Cascade::new(spec, &inputs.camera, inputs.light, anchor);
        if index == self.maps.len() {
            let casters = if spec.is_far {
                Casters::Far(FarVisibility::default())
            } else {
                Casters::Near(Box::new(Visibility::new(inputs.gl)))
            };
            return self.maps.push_mut(ShadowMap { cascade, casters, is_due: true });
        }
        let map = &mut self.maps[index];
        map.cascade = cascade;
        map.is_due = true;
        map
    }
}

impl SceneKey {
    fn of(inputs: CasterInputs) -> Self {
        Self {
            time: inputs.frame.time,
            options: inputs.frame.options,
            store_revision: inputs.store.revision(),
            shader_revision: inputs.shader_revision,
        }
    }
}

impl ShadowMap {
    fn is_still_valid(&self, inputs: CasterInputs) -> bool {
        let light_moved = (self.cascade.light_direction - inputs.light.direction).norm();
        self.cascade.covers(&inputs.camera) && light_moved < LIGHT_TOLERANCE
    }

    /// Culls the terrain as the light sees it.
    fn find_casters(&mut self, inputs: CasterInputs, cull: Cull) -> FrameStats {
        let cascade = &self.cascade;
        // Only solid terrain casts shadows, and only while it is shown.
        let is_shown = |layer: &Layer| inputs.frame.options.layers.has(*layer);
        let layers = [Layer::Terrain].into_iter().filter(is_shown).collect();
        let spec = ViewSpec {
            viewpoint: cascade.viewpoint,
            frozen: None,
            area: cascade.spec.tile,
            options: RenderOptions { cull, layers, ..Default::default() },
            casters: Some(cascade.casters),
            shader_revision: inputs.shader_revision,
            occludes: false,
        };
        match &mut self.casters {
            Casters::Near(visibility) => {
                let unlimited = TracedRange { reach: f32::INFINITY, loaded: f32::INFINITY };
                visibility.update(inputs.store, spec, unlimited)
            }
            Casters::Far(visibility) => visibility.update(Some(FarInputs {
                store: inputs.far_store,
                colors: inputs.colors,
                spec: &spec,
                range: FarRange::whole(2.0 * cascade.spec.radius),
                beams: &BeamTracer::default(),
            })),
        }
    }
}
