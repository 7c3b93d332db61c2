//! Textures. Images are uploaded as RGBA8 texels, top row first.

use anyhow::{Result, ensure};
use bytemuck::Pod;
use glow::{HasContext, PixelUnpackData};

use super::context::name_or_invalid;
use super::target_spec::FormatNames;
use super::{Buffer, Gl, TargetSpec};

/// The strongest anisotropic filtering that is asked for, even if the driver offers more.
const MAX_ANISOTROPY: f32 = 8.0;
/// The mipmap level that holds a texture at its full size.
const BASE_LEVEL: i32 = 0;
/// GL's upload calls take the width of a border, which must be 0.
const NO_BORDER: i32 = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextureShape {
    Flat,
    Array { layers: u32 },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sampling {
    /// Texels are sharp at any distance, and the texture repeats.
    Nearest,
    /// Texels are sharp at any distance, and the texture is clamped at its edges.
    NearestClamped,
    /// Texels are sharp close up and mipmapped far away, and the texture repeats.
    Mipmapped,
    /// This is `Mipmapped` with anisotropic filtering. Some drivers then blur texels close up: see
    /// [`Gl::pixel_art_sampling`].
    Anisotropic,
    /// Filtering is bilinear, and the texture repeats.
    Tiling,
    /// Filtering is bilinear, and the texture is clamped at its edges.
    Clamped,
}

impl Sampling {
    fn minifying_filter(self) -> u32 {
        match self {
            Self::Nearest | Self::NearestClamped => glow::NEAREST,
            Self::Mipmapped | Self::Anisotropic => glow::NEAREST_MIPMAP_LINEAR,
            Self::Tiling => glow::LINEAR_MIPMAP_NEAREST,
            Self::Clamped => glow::LINEAR,
        }
    }

    fn magnifying_filter(self) -> u32 {
        match self {
            Self::Nearest | Self::NearestClamped | Self::Mipmapped | Self::Anisotropic => {
                glow::NEAREST
            }
            Self::Tiling | Self::Clamped => glow::LINEAR,
        }
    }

    fn wrap_mode(self) -> u32 {
        match self {
            Self::NearestClamped | Self::Clamped => glow::CLAMP_TO_EDGE,
            Self::Nearest | Self::Mipmapped | Self::Anisotropic | Self::Tiling => glow::REPEAT,
        }
    }

    fn uses_mipmaps(self) -> bool {
        matches!(self, Self::Mipmapped | Self::Anisotropic | Self::Tiling)
    }
}

pub struct Texture {
    gl: Gl,
    pub(super) name: glow::Texture,
    target: u32,
}

impl Texture {
    /// Uploads a texture. `mips` holds level 0 and any number of the levels after it.
    pub fn new(
        gl: &Gl,
        shape: TextureShape,
        [width, height]: [u32; 2],
        mips: &[impl AsRef<[u8]>],
        sampling: Sampling,
    ) -> Result<Self> {
        let api = gl.api();
        let driver = gl.driver();
        let (target, layers) = match shape {
            TextureShape::Flat => (glow::TEXTURE_2D, 1),
            TextureShape::Array { layers } => (glow::TEXTURE_2D_ARRAY, layers),
        };
        ensure!(
            width.max(height) <= driver.max_texture_size && layers <= driver.max_array_layers,
            "a texture of {width}×{height}×{layers} is larger than {} takes",
            driver.renderer
        );
        let mips = if sampling.uses_mipmaps() { mips } else { &mips[..1] };

        let texture = Self::unallocated(gl, target);
        for (level, texels) in (0..).zip(mips.iter().map(AsRef::as_ref)) {
            // Each level is half as large as the level before, down to one texel.
            let [width, height] = [width, height].map(|side| (side >> level).max(1) as i32);
            // An RGBA8 texel takes four bytes.
            assert_eq!(texels.len(), width as usize * height as usize * layers as usize * 4);
            let format = glow::RGBA8 as i32;
            let texels = PixelUnpackData::Slice(Some(texels));
            // SAFETY: the slice has just been checked to hold the whole level.
            unsafe {
                if shape == TextureShape::Flat {
                    api.tex_image_2d(
                        target,
                        level,
                        format,
                        width,
                        height,
                        NO_BORDER,
                        glow::RGBA,
                        glow::UNSIGNED_BYTE,
                        texels,
                    );
                } else {
                    api.tex_image_3d(
                        target,
                        level,
                        format,
                        width,
                        height,
                        layers as i32,
                        NO_BORDER,
                        glow::RGBA,
                        glow::UNSIGNED_BYTE,
                        texels,
                    );
                }
            }
        }
        texture.set_parameter(glow::TEXTURE_MIN_FILTER, sampling.minifying_filter());
        texture.set_parameter(glow::TEXTURE_MAG_FILTER, sampling.magnifying_filter());
        texture.set_parameter(glow::TEXTURE_WRAP_S, sampling.wrap_mode());
        texture.set_parameter(glow::TEXTURE_WRAP_T, sampling.wrap_mode());
        texture.set_parameter(glow::TEXTURE_MAX_LEVEL, mips.len() as u32 - 1);
        if sampling == Sampling::Anisotropic && driver.max_anisotropy > 1.0 {
            let anisotropy = driver.max_anisotropy.min(MAX_ANISOTROPY);
            // SAFETY: no pointers are passed.
            unsafe { api.tex_parameter_f32(target, glow::TEXTURE_MAX_ANISOTROPY, anisotropy) }
        }
        Ok(texture)
    }

    /// The last texture unit that GL 3.3 promises. It is kept for uploads, so that an upload
    /// unbinds nothing that is in use.
    pub const UPLOAD_UNIT: u32 = 47;

    /// Creates a texture with no storage yet, and binds it to the upload unit.
    fn unallocated(gl: &Gl, target: u32) -> Self {
        // SAFETY: no pointers are passed.
        let name = name_or_invalid(unsafe { gl.api().create_texture() }, glow::NativeTexture);
        let texture = Self { gl: gl.clone(), name, target };
        texture.bind(Self::UPLOAD_UNIT);
        texture
    }

    /// Sets a parameter of this texture, which must be the one that was bound last.
    fn set_parameter(&self, parameter: u32, value: u32) {
        // SAFETY: no pointers are passed.
        unsafe { self.gl.api().tex_parameter_i32(self.target, parameter, value as i32) }
    }

    /// Labels the texture for tools that capture frames.
    pub fn named(self, name: &str) -> Self {
        self.gl.label(glow::TEXTURE, self.name.0, name);
        self
    }

    /// Creates a texture of one level with undefined contents, to be drawn into.
    pub(super) fn blank(gl: &Gl, spec: &TargetSpec) -> Self {
        let api = gl.api();
        let target = glow::TEXTURE_2D;
        let [width, height] = spec.size.map(|side| side as i32);
        let FormatNames { internal: format, channels, .. } = spec.format.names();
        let filter = if spec.is_smooth { glow::LINEAR } else { glow::NEAREST };
        let texture = Self::unallocated(gl, target);
        let nothing = PixelUnpackData::Slice(None);
        // SAFETY: no texels are passed.
        unsafe {
            api.tex_image_2d(
                target,
                BASE_LEVEL,
                format as i32,
                width,
                height,
                NO_BORDER,
                channels,
                glow::UNSIGNED_BYTE,
                nothing,
            );
        }
        texture.set_parameter(glow::TEXTURE_MIN_FILTER, filter);
        texture.set_parameter(glow::TEXTURE_MAG_FILTER, filter);
        texture.set_parameter(glow::TEXTURE_WRAP_S, glow::CLAMP_TO_EDGE);
        texture.set_parameter(glow::TEXTURE_WRAP_T, glow::CLAMP_TO_EDGE);
        texture.named(&spec.name)
    }

    pub fn from_image(gl: &Gl, image: &image::RgbaImage, sampling: Sampling) -> Result<Self> {
        Self::new(gl, TextureShape::Flat, image.dimensions().into(), &[image.as_raw()], sampling)
    }

    pub fn bind(&self, unit: u32) {
        // SAFETY: no pointers are passed.
        unsafe {
            self.gl.api().active_texture(glow::TEXTURE0 + unit);
            self.gl.api().bind_texture(self.target, Some(self.name));
        }
    }
}

/// A table that shaders read as a `usamplerBuffer`, four 32-bit words to a texel.
pub struct BufferTexture {
    texture: Texture,
    _buffer: Buffer,
}

impl BufferTexture {
    pub fn new<T: Pod>(gl: &Gl, name: &str, contents: &[T]) -> Self {
        let buffer = Buffer::new(gl, contents);
        let texture = Texture::unallocated(gl, glow::TEXTURE_BUFFER).named(name);
        // SAFETY: no pointers are passed.
        unsafe { gl.api().tex_buffer(glow::TEXTURE_BUFFER, glow::RGBA32UI, Some(buffer.name)) };
        Self { texture, _buffer: buffer }
    }

    pub fn bind(&self, unit: u32) {
        self.texture.bind(unit);
    }
}

/// A 3D texture of single bytes, filtered linearly.
pub struct Volume(Texture);

impl Volume {
    pub fn new(gl: &Gl, name: &str, size: [usize; 3]) -> Self {
        let api = gl.api();
        let target = glow::TEXTURE_3D;
        let zeros = vec![0; size.iter().product()];
        let [width, height, depth] = size.map(|side| side as i32);
        // SAFETY: the slice has a byte for each texel.
        unsafe {
            let texture = Texture::unallocated(gl, target);
            let texels = PixelUnpackData::Slice(Some(&zeros));
            api.tex_image_3d(
                target,
                BASE_LEVEL,
                glow::R8 as i32,
                width,
                height,
                depth,
                NO_BORDER,
                glow::RED,
                glow::UNSIGNED_BYTE,
                texels,
            );
            texture.set_parameter(glow::TEXTURE_MIN_FILTER, glow::LINEAR);
            Self(texture.named(name))
        }
    }

    /// Replaces the cube of texels that starts at `corner`, and is `side` texels each way.
    pub fn write_cube(&self, corner: [usize; 3], side: usize, texels: &[u8]) {
        assert_eq!(texels.len(), side.pow(3));
        let [x, y, z] = corner.map(|coordinate| coordinate as i32);
        let side = side as i32;
        let api = self.0.gl.api();
        let texels = PixelUnpackData::Slice(Some(texels));
        self.bind(Texture::UPLOAD_UNIT);
        // SAFETY: the slice has just been checked to hold the whole cube.
        unsafe {
            api.tex_sub_image_3d(
                self.0.target,
                BASE_LEVEL,
                x,
                y,
                z,
                side,
                side,
                side,
                glow::RED,
                glow::UNSIGNED_BYTE,
                texels,
            )
        }
    }

    pub fn bind(&self, unit: u32) {
        self.0.bind(unit);
    }
}

impl Drop for Texture {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_texture(self.name) }
    }
}
