//! Uploads the material of a model's part: its textures, opacity and emission.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::{Arc, Once};

use anyhow::Result;
use image::RgbaImage;
use rustc_hash::FxHashMap;

use crate::assets::{ModelMaterial, ModelTexture};
use crate::renderer::gl::{Blend, Gl, Sampling, State, Texture, Value};
use crate::renderer::shader::{Program, Role, TextureUnit};

const ALPHA: usize = 3;
/// A texel is made clear if the most opaque one has more than this many times its alpha. Otherwise
/// it would be drawn at the mean opacity, and show as a halo.
const FAINT_RATIO: u64 = 8;
/// A texel looks wrong at the mean opacity if its own alpha differs from that by more than this.
const NOTICEABLE_ALPHA_ERROR: u64 = 24;

/// The textures of one model that have been uploaded already. Its parts may share them.
#[derive(Default)]
pub struct TextureCache(FxHashMap<TextureKey, Rc<Texture>>);

#[derive(PartialEq, Eq, Hash)]
struct TextureKey {
    image: *const RgbaImage,
    is_clamped: bool,
}

pub struct UploadedMaterial {
    material: ModelMaterial,
    texture: Option<Rc<Texture>>,
    emission_map: Option<Rc<Texture>>,
    /// The texture for a program that cannot blend. It is made on first use.
    cutout: OnceCell<Option<CutoutTexture>>,
}

/// A copy of a translucent texture in which each texel is either solid or clear.
struct CutoutTexture {
    texture: Texture,
    /// The mean opacity that the solid texels had in the original, from 0 to 1.
    mean_opacity: f32,
}

/// Returns whether an `obj` program gives each fragment its own opacity.
pub fn blends_models(program: &Program) -> bool {
    program.uses("u_obj_opacity")
}

impl TextureCache {
    fn upload(&mut self, gl: &Gl, texture: &Option<ModelTexture>) -> Result<Option<Rc<Texture>>> {
        let Some(texture) = texture else { return Ok(None) };
        let key = TextureKey { image: Arc::as_ptr(&texture.image), is_clamped: texture.is_clamped };
        if let Some(uploaded) = self.0.get(&key) {
            return Ok(Some(uploaded.clone()));
        }
        let uploaded = Rc::new(Texture::from_image(gl, &texture.image, sampling_of(texture))?);
        self.0.insert(key, uploaded.clone());
        Ok(Some(uploaded))
    }
}

impl UploadedMaterial {
    pub fn new(gl: &Gl, material: &ModelMaterial, textures: &mut TextureCache) -> Result<Self> {
        Ok(Self {
            material: material.clone(),
            texture: textures.upload(gl, &material.texture)?,
            emission_map: textures.upload(gl, &material.emission_map)?,
            cutout: OnceCell::new(),
        })
    }

    pub fn is_plain(&self) -> bool {
        self.material == ModelMaterial::PLAIN
    }

    pub fn is_translucent(&self) -> bool {
        self.material.is_translucent
    }

    /// Binds the material's textures, and sets its uniforms in the bound `obj` program.
    pub fn apply(&self, program: &Program) {
        let [red, green, blue] = self.material.emission;
        let has_emission_map = f32::from(self.emission_map.is_some());
        program.set("u_use_texture", Value::Int(self.texture.is_some().into()));
        program.set("u_obj_opacity", Value::Float(self.material.opacity));
        program.set("u_obj_emission", Value::Vec4([red, green, blue, has_emission_map]));
        if let Some(texture) = &self.texture {
            texture.bind(TextureUnit::Texture0 as u32);
        }
        if let Some(map) = &self.emission_map {
            map.bind(TextureUnit::ObjEmissionMap as u32);
        }
        let emits = red + green + blue > 0.0;
        if emits && program.has_role(Role::Obj) && !program.uses("u_obj_emission") {
            static WARNING: Once = Once::new();
            WARNING.call_once(|| {
                log::warn!("this pack's `obj` does not read `u_obj_emission`, so models are drawn without `Ke` and `map_Ke`");
            });
        }
    }

    /// Applies a translucent material. It also sets `state`, with the blending that suits the
    /// program.
    pub fn apply_blended(&self, gl: &Gl, program: &Program, state: State) {
        self.apply(program);
        let blend = if blends_models(program) {
            Blend::Premultiplied
        } else if let Some(cutout) = self.cutout(gl) {
            // The program may discard any texel that is not solid, so it is given only solid ones,
            // and GL blends them all by one constant.
            cutout.texture.bind(TextureUnit::Texture0 as u32);
            Blend::Constant(self.material.opacity * cutout.mean_opacity)
        } else {
            Blend::Constant(self.material.opacity)
        };
        gl.set_state(&State { blend, write_depth: false, ..state });
    }

    fn cutout(&self, gl: &Gl) -> Option<&CutoutTexture> {
        self.cutout.get_or_init(|| CutoutTexture::new(gl, self.material.texture.as_ref()?)).as_ref()
    }
}

impl CutoutTexture {
    /// Returns `None` if the image is empty, or if the driver refuses it.
    fn new(gl: &Gl, original: &ModelTexture) -> Option<Self> {
        let alphas = || original.image.pixels().map(|texel| u64::from(texel[ALPHA]));
        let threshold = alphas().max()?.div_ceil(FAINT_RATIO);
        let solid_alphas = || alphas().filter(|&alpha| alpha >= threshold);
        let solid_count = solid_alphas().count();
        let mean_alpha = solid_alphas().sum::<u64>() / solid_count as u64;

        let looks_wrong = |alpha: &u64| alpha.abs_diff(mean_alpha) > NOTICEABLE_ALPHA_ERROR;
        let wrong_count = solid_alphas().filter(looks_wrong).count();
        let is_over_a_tenth_wrong = 10 * wrong_count > solid_count;
        if is_over_a_tenth_wrong {
            static WARNING: Once = Once::new();
            WARNING.call_once(|| {
                log::warn!("this pack's `obj` does not read `u_obj_opacity`, so a model's translucent texels all get their mean opacity");
            });
        }

        let mut image = RgbaImage::clone(&original.image);
        for texel in image.pixels_mut() {
            texel[ALPHA] = if u64::from(texel[ALPHA]) >= threshold { u8::MAX } else { 0 };
        }
        let texture = Texture::from_image(gl, &image, sampling_of(original)).ok()?;
        Some(Self { texture, mean_opacity: mean_alpha as f32 / 255.0 })
    }
}

fn sampling_of(texture: &ModelTexture) -> Sampling {
    if texture.is_clamped { Sampling::NearestClamped } else { Sampling::Nearest }
}
