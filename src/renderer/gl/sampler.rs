//! The sampler object through which a `sampler2DShadow` reads a depth target.

use glow::HasContext;

use super::Gl;
use super::context::created;

/// It compares four texels, and blends the answers. The texture itself stays readable as plain depth.
pub struct ShadowSampler {
    gl: Gl,
    name: glow::Sampler,
}

impl ShadowSampler {
    pub fn new(gl: &Gl) -> Self {
        let api = gl.api();
        // SAFETY: no pointers.
        unsafe {
            let name = created(api.create_sampler(), glow::NativeSampler);
            for (parameter, value) in [
                (glow::TEXTURE_MIN_FILTER, glow::LINEAR),
                (glow::TEXTURE_MAG_FILTER, glow::LINEAR),
                (glow::TEXTURE_WRAP_S, glow::CLAMP_TO_EDGE),
                (glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE),
                (glow::TEXTURE_COMPARE_MODE, glow::COMPARE_REF_TO_TEXTURE),
                (glow::TEXTURE_COMPARE_FUNC, glow::LEQUAL),
            ] {
                api.sampler_parameter_i32(name, parameter, value as i32);
            }
            Self { gl: gl.clone(), name }
        }
    }
}

impl Gl {
    /// With `None`, the unit's texture is filtered as it says itself.
    pub fn bind_sampler(&self, unit: u32, sampler: Option<&ShadowSampler>) {
        // SAFETY: no pointers.
        unsafe { self.api().bind_sampler(unit, sampler.map(|sampler| sampler.name)) }
    }
}

impl Drop for ShadowSampler {
    fn drop(&mut self) {
        // SAFETY: the name is ours, and is not used again.
        unsafe { self.gl.api().delete_sampler(self.name) }
    }
}
