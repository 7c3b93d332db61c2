//! The GL state of a program that embeds the renderer: noted on the way in, and put back after.

use std::num::NonZero;

use glow::HasContext;

use super::state::{ALWAYS_OFF, PIXEL_STORE};
use super::{Gl, PixelRect, Texture};

/// What passes turn on and off.
const SWITCHED: [u32; 7] = [
    glow::DEPTH_TEST,
    glow::CULL_FACE,
    glow::BLEND,
    glow::SCISSOR_TEST,
    glow::MULTISAMPLE,
    glow::POLYGON_OFFSET_FILL,
    glow::POLYGON_OFFSET_LINE,
];

/// Each kind of buffer that we bind, and the name to ask for its binding by.
const BUFFERS: [(u32, u32); 5] = [
    (glow::ARRAY_BUFFER, glow::ARRAY_BUFFER_BINDING),
    (glow::COPY_WRITE_BUFFER, glow::COPY_WRITE_BUFFER_BINDING),
    (glow::UNIFORM_BUFFER, glow::UNIFORM_BUFFER_BINDING),
    (glow::PIXEL_UNPACK_BUFFER, glow::PIXEL_UNPACK_BUFFER_BINDING),
    (glow::PIXEL_PACK_BUFFER, glow::PIXEL_PACK_BUFFER_BINDING),
];

/// The same for textures.
const TEXTURES: [(u32, u32); 4] = [
    (glow::TEXTURE_2D, glow::TEXTURE_BINDING_2D),
    (glow::TEXTURE_2D_ARRAY, glow::TEXTURE_BINDING_2D_ARRAY),
    (glow::TEXTURE_3D, glow::TEXTURE_BINDING_3D),
    (glow::TEXTURE_BUFFER, glow::TEXTURE_BINDING_BUFFER),
];

/// While it lives the state is ours. Dropping it gives the host's back.
pub struct HostState {
    gl: Gl,
    fixed: FixedFunction,
    objects: BoundObjects,
    units: Vec<BoundUnit>,
    active_texture: u32,
}

struct FixedFunction {
    switches: Vec<(u32, bool)>,
    pixel_store: [(u32, i32); PIXEL_STORE.len()],
    viewport: [i32; 4],
    scissor: [i32; 4],
    color_mask: [i32; 4],
    clear_color: [f32; 4],
    clear_depth: f32,
    depth_func: u32,
    depth_mask: bool,
    depth_range: [f32; 2],
    blend_color: [f32; 4],
    blend_func: [u32; 4],
    blend_equation: [u32; 2],
    polygon_mode: [i32; 2],
    polygon_offset: [f32; 2],
    front_face: u32,
    cull_face: u32,
    provoking_vertex: u32,
}

struct BoundObjects {
    program: u32,
    vertex_array: u32,
    draw_framebuffer: u32,
    read_framebuffer: u32,
    renderbuffer: u32,
    buffers: [u32; BUFFERS.len()],
    /// The buffer, start and size at each binding of a uniform block.
    uniform_blocks: Vec<[i32; 3]>,
}

struct BoundUnit {
    unit: u32,
    sampler: u32,
    textures: [u32; TEXTURES.len()],
}

impl HostState {
    /// `units` and `uniform_blocks` are how many of each, from 0, the renderer binds.
    pub fn enter(gl: &Gl, units: u32, uniform_blocks: u32) -> Self {
        let api = gl.api();
        let active_texture = get(api, glow::ACTIVE_TEXTURE);
        let units = (0..units).chain([Texture::UPLOAD_UNIT]);
        let host = Self {
            gl: gl.clone(),
            fixed: FixedFunction::read(api),
            objects: BoundObjects::read(api, uniform_blocks),
            units: units.map(|unit| BoundUnit::take(api, unit)).collect(),
            active_texture,
        };
        gl.reset_state();
        host
    }

    pub fn viewport(&self) -> PixelRect {
        let [x, y, width, height] = self.fixed.viewport;
        PixelRect { x, y, width: width as u32, height: height as u32 }
    }

    /// Sends drawing where the host had it going.
    pub fn bind_framebuffer(&self) {
        let [x, y, width, height] = self.fixed.viewport;
        let framebuffer = NonZero::new(self.objects.draw_framebuffer).map(glow::NativeFramebuffer);
        // SAFETY: no pointers.
        unsafe {
            self.gl.api().bind_framebuffer(glow::DRAW_FRAMEBUFFER, framebuffer);
            self.gl.api().viewport(x, y, width, height);
        }
    }
}

impl Drop for HostState {
    fn drop(&mut self) {
        let api = self.gl.api();
        self.bind_framebuffer();
        self.fixed.restore(&self.gl);
        self.objects.restore(api);
        for unit in &self.units {
            unit.restore(api);
        }
        // SAFETY: no pointers.
        unsafe { api.active_texture(self.active_texture) }
    }
}

impl FixedFunction {
    fn read(api: &glow::Context) -> Self {
        // SAFETY: no pointers.
        let is_on = |capability| (capability, unsafe { api.is_enabled(capability) });
        let float = |name| floats::<1>(api, name)[0];
        Self {
            switches: ALWAYS_OFF.into_iter().chain(SWITCHED).map(is_on).collect(),
            pixel_store: PIXEL_STORE.map(|(name, _)| (name, get(api, name) as i32)),
            viewport: integers(api, glow::VIEWPORT),
            scissor: integers(api, glow::SCISSOR_BOX),
            color_mask: integers(api, glow::COLOR_WRITEMASK),
            clear_color: floats(api, glow::COLOR_CLEAR_VALUE),
            clear_depth: float(glow::DEPTH_CLEAR_VALUE),
            depth_func: get(api, glow::DEPTH_FUNC),
            depth_mask: get(api, glow::DEPTH_WRITEMASK) != 0,
            depth_range: floats(api, glow::DEPTH_RANGE),
            blend_color: floats(api, glow::BLEND_COLOR),
            blend_func: [
                glow::BLEND_SRC_RGB,
                glow::BLEND_DST_RGB,
                glow::BLEND_SRC_ALPHA,
                glow::BLEND_DST_ALPHA,
            ]
            .map(|name| get(api, name)),
            blend_equation: [glow::BLEND_EQUATION_RGB, glow::BLEND_EQUATION_ALPHA]
                .map(|name| get(api, name)),
            polygon_mode: integers(api, glow::POLYGON_MODE),
            polygon_offset: [glow::POLYGON_OFFSET_FACTOR, glow::POLYGON_OFFSET_UNITS].map(float),
            front_face: get(api, glow::FRONT_FACE),
            cull_face: get(api, glow::CULL_FACE_MODE),
            provoking_vertex: get(api, glow::PROVOKING_VERTEX),
        }
    }

    fn restore(&self, gl: &Gl) {
        for &(capability, is_on) in &self.switches {
            gl.switch(capability, is_on);
        }
        let api = gl.api();
        // SAFETY: no pointers.
        unsafe {
            for (name, value) in self.pixel_store {
                api.pixel_store_i32(name, value);
            }
            let [x, y, width, height] = self.scissor;
            api.scissor(x, y, width, height);
            let [red, green, blue, alpha] = self.color_mask.map(|channel| channel != 0);
            api.color_mask(red, green, blue, alpha);
            let [red, green, blue, alpha] = self.clear_color;
            api.clear_color(red, green, blue, alpha);
            api.clear_depth_f64(self.clear_depth.into());
            api.depth_func(self.depth_func);
            api.depth_mask(self.depth_mask);
            api.depth_range_f64(self.depth_range[0].into(), self.depth_range[1].into());
            let [red, green, blue, alpha] = self.blend_color;
            api.blend_color(red, green, blue, alpha);
            let [source, target, source_alpha, target_alpha] = self.blend_func;
            api.blend_func_separate(source, target, source_alpha, target_alpha);
            api.blend_equation_separate(self.blend_equation[0], self.blend_equation[1]);
            api.polygon_mode(glow::FRONT_AND_BACK, self.polygon_mode[0] as u32);
            api.polygon_offset(self.polygon_offset[0], self.polygon_offset[1]);
            api.front_face(self.front_face);
            api.cull_face(self.cull_face);
            (gl.more().provoking_vertex)(self.provoking_vertex);
        }
    }
}

impl BoundObjects {
    fn read(api: &glow::Context, uniform_blocks: u32) -> Self {
        let uniform_block = |binding| {
            [glow::UNIFORM_BUFFER_BINDING, glow::UNIFORM_BUFFER_START, glow::UNIFORM_BUFFER_SIZE]
                // SAFETY: each is a single value.
                .map(|name| unsafe { api.get_parameter_indexed_i32(name, binding) })
        };
        Self {
            program: get(api, glow::CURRENT_PROGRAM),
            vertex_array: get(api, glow::VERTEX_ARRAY_BINDING),
            draw_framebuffer: get(api, glow::DRAW_FRAMEBUFFER_BINDING),
            read_framebuffer: get(api, glow::READ_FRAMEBUFFER_BINDING),
            renderbuffer: get(api, glow::RENDERBUFFER_BINDING),
            buffers: BUFFERS.map(|(_, binding)| get(api, binding)),
            uniform_blocks: (0..uniform_blocks).map(uniform_block).collect(),
        }
    }

    fn restore(&self, api: &glow::Context) {
        let buffer = |name: u32| NonZero::new(name).map(glow::NativeBuffer);
        // SAFETY: no pointers.
        unsafe {
            api.use_program(NonZero::new(self.program).map(glow::NativeProgram));
            api.bind_vertex_array(NonZero::new(self.vertex_array).map(glow::NativeVertexArray));
            let read = NonZero::new(self.read_framebuffer).map(glow::NativeFramebuffer);
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, read);
            let renderbuffer = NonZero::new(self.renderbuffer).map(glow::NativeRenderbuffer);
            api.bind_renderbuffer(glow::RENDERBUFFER, renderbuffer);
            // These come first, since each also changes the plain binding.
            for (binding, &[name, start, size]) in (0..).zip(&self.uniform_blocks) {
                let target = glow::UNIFORM_BUFFER;
                let buffer = buffer(name as u32);
                match size {
                    0 => api.bind_buffer_base(target, binding, buffer),
                    _ => api.bind_buffer_range(target, binding, buffer, start, size),
                }
            }
            for ((target, _), name) in BUFFERS.into_iter().zip(self.buffers) {
                api.bind_buffer(target, buffer(name));
            }
        }
    }
}

impl BoundUnit {
    /// Also unbinds the unit's sampler object, which would overrule our textures' filters.
    fn take(api: &glow::Context, unit: u32) -> Self {
        // SAFETY: no pointers.
        unsafe {
            api.active_texture(glow::TEXTURE0 + unit);
            let sampler = get(api, glow::SAMPLER_BINDING);
            api.bind_sampler(unit, None);
            Self { unit, sampler, textures: TEXTURES.map(|(_, binding)| get(api, binding)) }
        }
    }

    fn restore(&self, api: &glow::Context) {
        // SAFETY: no pointers.
        unsafe {
            api.active_texture(glow::TEXTURE0 + self.unit);
            api.bind_sampler(self.unit, NonZero::new(self.sampler).map(glow::NativeSampler));
            for ((target, _), name) in TEXTURES.into_iter().zip(self.textures) {
                api.bind_texture(target, NonZero::new(name).map(glow::NativeTexture));
            }
        }
    }
}

fn get(api: &glow::Context, name: u32) -> u32 {
    integers::<1>(api, name)[0] as u32
}

fn integers<const N: usize>(api: &glow::Context, name: u32) -> [i32; N] {
    let mut values = [0; 4];
    // SAFETY: nothing asked for in this file has more than four values.
    unsafe { api.get_parameter_i32_slice(name, &mut values) };
    std::array::from_fn(|i| values[i])
}

fn floats<const N: usize>(api: &glow::Context, name: u32) -> [f32; N] {
    let mut values = [0.0; 4];
    // SAFETY: as above.
    unsafe { api.get_parameter_f32_slice(name, &mut values) };
    std::array::from_fn(|i| values[i])
}
