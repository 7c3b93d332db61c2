//! A model's finish, uploaded: its textures, and the uniforms and blending that go with them.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::{Arc, Once};

use anyhow::Result;
use image::RgbaImage;
use rustc_hash::FxHashMap;

use crate::assets::{Finish, ModelTexture};
use crate::renderer::gl::{Blend, Gl, Sampling, State, Texture, Value};
use crate::renderer::shader::{Program, Role, TextureUnit};

/// The textures of one model that are uploaded already, since its parts may share them.
pub type UploadedTextures = FxHashMap<(*const RgbaImage, bool), Rc<Texture>>;

pub struct UploadedFinish {
    pub finish: Finish,
    texture: Option<Rc<Texture>>,
    emission_map: Option<Rc<Texture>>,
    /// For a program that cannot blend: the texture with each texel solid or clear, and its mean alpha.
    evened: OnceCell<Option<(Texture, f32)>>,
}

/// Whether an `obj` program gives each fragment its own opacity.
pub fn blends_models(program: &Program) -> bool {
    program.uses("u_obj_opacity")
}

impl UploadedFinish {
    pub fn new(gl: &Gl, finish: &Finish, uploaded: &mut UploadedTextures) -> Result<Self> {
        let mut shared = |texture: &ModelTexture| -> Result<_> {
            let key = (Arc::as_ptr(&texture.image), texture.is_clamped);
            if let Some(known) = uploaded.get(&key) {
                return Ok(known.clone());
            }
            let new = Rc::new(Texture::from_image(gl, &texture.image, sampling(texture))?);
            uploaded.insert(key, new.clone());
            Ok(new)
        };
        Ok(Self {
            finish: finish.clone(),
            texture: finish.texture.as_ref().map(&mut shared).transpose()?,
            emission_map: finish.emission_map.as_ref().map(&mut shared).transpose()?,
            evened: OnceCell::new(),
        })
    }

    pub fn is_plain(&self) -> bool {
        self.finish == Finish::PLAIN
    }

    /// `program` is the bound `obj` program.
    pub fn set_in(&self, program: &Program) {
        let Finish { opacity, emission: [red, green, blue], .. } = self.finish;
        program.set("u_use_texture", Value::Int(self.texture.is_some().into()));
        program.set("u_obj_opacity", Value::Float(opacity));
        program.set(
            "u_obj_emission",
            Value::Vec4([red, green, blue, self.emission_map.is_some().into()]),
        );
        if let Some(texture) = &self.texture {
            texture.bind(TextureUnit::Texture0 as u32);
        }
        if let Some(map) = &self.emission_map {
            map.bind(TextureUnit::ObjEmissionMap as u32);
        }
        if red + green + blue > 0.0
            && program.has_role(Role::Obj)
            && !program.uses("u_obj_emission")
        {
            static WARNING: Once = Once::new();
            WARNING.call_once(|| {
                log::warn!("this pack's `obj` does not read `u_obj_emission`, so models are drawn without `Ke` and `map_Ke`");
            });
        }
    }

    /// The same for a translucent finish, and it sets `state` with the blending that suits the program.
    pub fn set_blended(&self, gl: &Gl, program: &Program, state: State) {
        self.set_in(program);
        let blend = if blends_models(program) {
            Blend::Premultiplied
        } else {
            // It may drop any texel that is not solid, so the blending is all done after it.
            let evened = self.evened.get_or_init(|| evened(gl, self.finish.texture.as_ref()?));
            evened.iter().for_each(|(texture, _)| texture.bind(TextureUnit::Texture0 as u32));
            Blend::Constant(self.finish.opacity * evened.as_ref().map_or(1.0, |&(_, alpha)| alpha))
        };
        gl.set_state(&State { blend, write_depth: false, ..state });
    }
}

fn sampling(texture: &ModelTexture) -> Sampling {
    if texture.is_clamped { Sampling::NearestClamped } else { Sampling::Nearest }
}

fn evened(gl: &Gl, texture: &ModelTexture) -> Option<(Texture, f32)> {
    let alphas = || texture.image.pixels().map(|texel| u64::from(texel[3]));
    // Texels far fainter than the rest would show as a halo.
    let least = alphas().max()?.div_ceil(8);
    let kept = || alphas().filter(|&alpha| alpha >= least);
    let mean = kept().sum::<u64>() / kept().count() as u64;
    if 10 * kept().filter(|alpha| alpha.abs_diff(mean) > 24).count() > kept().count() {
        static WARNING: Once = Once::new();
        WARNING.call_once(|| {
            log::warn!("this pack's `obj` does not read `u_obj_opacity`, so a model's translucent texels all get their mean opacity");
        });
    }
    let mut image = RgbaImage::clone(&texture.image);
    image.pixels_mut().for_each(|it| it[3] = if u64::from(it[3]) >= least { u8::MAX } else { 0 });
    Some((Texture::from_image(gl, &image, sampling(texture)).ok()?, mean as f32 / 255.0))
}
