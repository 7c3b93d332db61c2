//! Tells a program where the eye and each object are, in the space that the program works in.

use nalgebra_glm::{self as glm, Mat4, Vec3, vec3};

/// The tutorial's `water` shader shifts its square back by this share of `water_area`, along x and
/// z.
const WATER_SHIFT: f32 = 0.33;

/// The space that a program expects its matrices to be in.
#[derive(Clone, Copy)]
pub(super) enum Space {
    /// The eye is at the origin. The built-in packs work in this space.
    EyeRelative,
    /// Things are at their true heights, as the tutorial's terrain is.
    World,
    /// The tutorial's `water` has no `m_model`. It scales one square by `water_area`, shifts the
    /// square back, and raises it to `water_line`.
    WaterSquare,
}

/// The values of the uniforms that depend on a program's space.
pub struct ViewUniforms {
    pub view: Mat4,
    pub inverse_view: Mat4,
    pub water_line: f32,
    /// The value of `water_area`, for a program whose interface has that uniform.
    pub water_area: Option<i32>,
    /// The way to place objects while these values are set.
    pub placement: Placement,
}

/// Turns an object's offset from the eye into the matrix that a program expects.
#[derive(Clone, Copy, Default)]
pub struct Placement(Method);

#[derive(Clone, Copy, Default)]
enum Method {
    /// `m_model` holds the offset itself.
    #[default]
    ModelFromEye,
    /// `m_model` holds the object's position in a world that has the eye at `eye`.
    ModelInWorld { eye: Vec3 },
    /// `m_view` holds the offset. For an object at the eye, it is `view`.
    View { view: Mat4 },
}

impl Space {
    pub fn view_uniforms(self, view: Mat4, eye: Vec3, water_line: f32) -> ViewUniforms {
        let unchanged = ViewUniforms {
            view,
            // The view matrix only rotates, so its transpose is its inverse.
            inverse_view: view.transpose(),
            water_line,
            water_area: None,
            placement: Placement::default(),
        };
        match self {
            Self::EyeRelative => ViewUniforms { water_line: water_line - eye.y, ..unchanged },
            Self::World => ViewUniforms {
                view: glm::translate(&view, &-eye),
                inverse_view: glm::translation(&eye) * unchanged.inverse_view,
                placement: Placement(Method::ModelInWorld { eye }),
                ..unchanged
            },
            Self::WaterSquare => {
                // Our vertices are already where they belong, so the view matrix cancels the shift
                // and the rise that the shader adds.
                let undo = vec3(WATER_SHIFT, -water_line, WATER_SHIFT);
                let placement = Placement(Method::View { view: glm::translate(&view, &undo) });
                ViewUniforms { water_area: Some(1), placement, ..unchanged }
            }
        }
    }
}

impl Placement {
    /// Returns the name of the uniform that takes [`Self::matrix_at`].
    pub fn uniform(&self) -> &'static str {
        match self.0 {
            Method::ModelFromEye | Method::ModelInWorld { .. } => "m_model",
            Method::View { .. } => "m_view",
        }
    }

    /// Returns the matrix that puts an object at `offset` from the eye.
    pub fn matrix_at(&self, offset: Vec3) -> Mat4 {
        match &self.0 {
            Method::ModelFromEye => glm::translation(&offset),
            // The position is rounded to the chunk's corner, so that neighbours meet exactly.
            Method::ModelInWorld { eye } => glm::translation(&glm::round(&(eye + offset))),
            Method::View { view } => glm::translate(view, &offset),
        }
    }
}
