//! The sampler object through which a `sampler2DShadow` reads a depth target.

use glow::HasContext;

use super::Gl;
use super::context::name_or_invalid;

/// A sampler that compares four texels with the reference depth, and blends the results. The
/// texture itself stays readable as plain depth.
pub struct ShadowSampler {
    gl: Gl,
    name: glow::Sampler,
}

impl ShadowSampler {
    pub fn new(gl: &Gl) -> Self {
        let api = gl.api();
        // SAFETY: no pointers are passed.
        unsafe {
            let name = name_or_invalid(api.create_sampler(), glow::NativeSampler);
            let set =
                |parameter, value: u32| api.sampler_parameter_i32(name, parameter, value as i32);
            set(glow::TEXTURE_MIN_FILTER, glow::LINEAR);
            set(glow::TEXTURE_MAG_FILTER, glow::LINEAR);
            set(glow::TEXTURE_WRAP_S, glow::CLAMP_TO_EDGE);
            set(glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE);
            set(glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE);
            set(glow::TEXTURE_COMPARE_FUNC, glow::LEQUAL);
            Self { gl: gl.clone(), name }
        }
    }
}

impl Gl {
    /// Binds `sampler` to a texture unit. With `None`, the unit's texture uses its own filters.
    pub fn bind_sampler(&self, unit: u32, sampler: Option<&ShadowSampler>) {
        // SAFETY: no pointers are passed.
        unsafe { self.api().bind_sampler(unit, sampler.map(|sampler| sampler.name)) }
    }
}

impl Drop for ShadowSampler {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_sampler(self.name) }
    }
}
