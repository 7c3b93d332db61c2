//! Saves and restores the GL state of the host, which is a program that embeds the renderer.

use std::num::NonZero;

use glow::HasContext;

use super::state::{ALWAYS_OFF, PIXEL_STORE, PixelStore};
use super::{Gl, PixelRect, Texture};

/// The capabilities that passes turn on and off.
const SWITCHED: [u32; 7] = [
    glow::DEPTH_TEST,
    glow::CULL_FACE,
    glow::BLEND,
    glow::SCISSOR_TEST,
    glow::MULTISAMPLE,
    glow::POLYGON_OFFSET_FILL,
    glow::POLYGON_OFFSET_LINE,
];

/// A place where an object can be bound.
#[derive(Clone, Copy)]
struct BindingPoint {
    target: u32,
    /// The parameter of `glGet` that returns the object that is bound there.
    query: u32,
}

/// The points where the renderer binds buffers.
const BUFFERS: [BindingPoint; 5] = [
    BindingPoint { target: glow::ARRAY_BUFFER, query: glow::ARRAY_BUFFER_BINDING },
    BindingPoint { target: glow::COPY_WRITE_BUFFER, query: glow::COPY_WRITE_BUFFER_BINDING },
    BindingPoint { target: glow::UNIFORM_BUFFER, query: glow::UNIFORM_BUFFER_BINDING },
    BindingPoint { target: glow::PIXEL_UNPACK_BUFFER, query: glow::PIXEL_UNPACK_BUFFER_BINDING },
    BindingPoint { target: glow::PIXEL_PACK_BUFFER, query: glow::PIXEL_PACK_BUFFER_BINDING },
];

/// The points of a texture unit where the renderer binds textures.
const TEXTURES: [BindingPoint; 4] = [
    BindingPoint { target: glow::TEXTURE_2D, query: glow::TEXTURE_BINDING_2D },
    BindingPoint { target: glow::TEXTURE_2D_ARRAY, query: glow::TEXTURE_BINDING_2D_ARRAY },
    BindingPoint { target: glow::TEXTURE_3D, query: glow::TEXTURE_BINDING_3D },
    BindingPoint { target: glow::TEXTURE_BUFFER, query: glow::TEXTURE_BINDING_BUFFER },
];

/// The host's saved state. While this exists the renderer may change GL's state, and dropping it
/// restores the host's.
pub struct HostState {
    gl: Gl,
    fixed: FixedFunction,
    objects: BoundObjects,
    units: Vec<BoundUnit>,
    active_texture: u32,
}

struct Capability {
    name: u32,
    is_on: bool,
}

/// The fixed-function state. Each array holds its values in the order in which GL takes them.
struct FixedFunction {
    capabilities: Vec<Capability>,
    pixel_store: [PixelStore; PIXEL_STORE.len()],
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
    /// This list is indexed by the uniform block's binding.
    uniform_blocks: Vec<BufferRange>,
}

struct BufferRange {
    buffer: u32,
    start: i32,
    /// This is 0 if the whole buffer is bound.
    size: i32,
}

struct BoundUnit {
    unit: u32,
    sampler: u32,
    textures: [u32; TEXTURES.len()],
}

impl HostState {
    /// Saves the host's state, and sets the renderer's. The renderer binds the first `units`
    /// texture units, and the first `uniform_blocks` uniform block bindings.
    pub fn enter(gl: &Gl, units: u32, uniform_blocks: u32) -> Self {
        let api = gl.api();
        let active_texture = get(api, glow::ACTIVE_TEXTURE);
        // Texture uploads use one further unit, whose bindings must be saved too.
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

    /// Binds the host's framebuffer and viewport for drawing.
    pub fn bind_framebuffer(&self) {
        let [x, y, width, height] = self.fixed.viewport;
        let framebuffer = NonZero::new(self.objects.draw_framebuffer).map(glow::NativeFramebuffer);
        // SAFETY: no pointers are passed.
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
        // SAFETY: no pointers are passed.
        unsafe { api.active_texture(self.active_texture) }
    }
}

impl FixedFunction {
    fn read(api: &glow::Context) -> Self {
        let read_capability = |name| {
            // SAFETY: no pointers are passed.
            let is_on = unsafe { api.is_enabled(name) };
            Capability { name, is_on }
        };
        let float = |name| floats::<1>(api, name)[0];
        Self {
            capabilities: ALWAYS_OFF.into_iter().chain(SWITCHED).map(read_capability).collect(),
            pixel_store: PIXEL_STORE.map(|PixelStore { parameter, .. }| PixelStore {
                parameter,
                value: get(api, parameter) as i32,
            }),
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
        for capability in &self.capabilities {
            gl.switch(capability.name, capability.is_on);
        }
        let api = gl.api();
        // SAFETY: no pointers are passed.
        unsafe {
            for PixelStore { parameter, value } in self.pixel_store {
                api.pixel_store_i32(parameter, value);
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
            let [near, far] = self.depth_range;
            api.depth_range_f64(near.into(), far.into());
            let [red, green, blue, alpha] = self.blend_color;
            api.blend_color(red, green, blue, alpha);
            let [source, target, source_alpha, target_alpha] = self.blend_func;
            api.blend_func_separate(source, target, source_alpha, target_alpha);
            let [color_equation, alpha_equation] = self.blend_equation;
            api.blend_equation_separate(color_equation, alpha_equation);
            let [front_mode, _back_mode] = self.polygon_mode;
            api.polygon_mode(glow::FRONT_AND_BACK, front_mode as u32);
            let [offset_factor, offset_units] = self.polygon_offset;
            api.polygon_offset(offset_factor, offset_units);
            api.front_face(self.front_face);
            api.cull_face(self.cull_face);
            (gl.extra_functions().provoking_vertex)(self.provoking_vertex);
        }
    }
}

impl BoundObjects {
    fn read(api: &glow::Context, uniform_blocks: u32) -> Self {
        let uniform_block = |binding| {
            // SAFETY: each parameter that is asked for is a single value.
            let read = |name| unsafe { api.get_parameter_indexed_i32(name, binding) };
            BufferRange {
                buffer: read(glow::UNIFORM_BUFFER_BINDING) as u32,
                start: read(glow::UNIFORM_BUFFER_START),
                size: read(glow::UNIFORM_BUFFER_SIZE),
            }
        };
        Self {
            program: get(api, glow::CURRENT_PROGRAM),
            vertex_array: get(api, glow::VERTEX_ARRAY_BINDING),
            draw_framebuffer: get(api, glow::DRAW_FRAMEBUFFER_BINDING),
            read_framebuffer: get(api, glow::READ_FRAMEBUFFER_BINDING),
            renderbuffer: get(api, glow::RENDERBUFFER_BINDING),
            buffers: BUFFERS.map(|point| get(api, point.query)),
            uniform_blocks: (0..uniform_blocks).map(uniform_block).collect(),
        }
    }

    fn restore(&self, api: &glow::Context) {
        let buffer_named = |name: u32| NonZero::new(name).map(glow::NativeBuffer);
        // SAFETY: no pointers are passed.
        unsafe {
            api.use_program(NonZero::new(self.program).map(glow::NativeProgram));
            api.bind_vertex_array(NonZero::new(self.vertex_array).map(glow::NativeVertexArray));
            let read = NonZero::new(self.read_framebuffer).map(glow::NativeFramebuffer);
            api.bind_framebuffer(glow::READ_FRAMEBUFFER, read);
            let renderbuffer = NonZero::new(self.renderbuffer).map(glow::NativeRenderbuffer);
            api.bind_renderbuffer(glow::RENDERBUFFER, renderbuffer);
            // Indexed bindings come first, since each also changes the plain `UNIFORM_BUFFER`
            // binding.
            for (binding, range) in (0..).zip(&self.uniform_blocks) {
                let target = glow::UNIFORM_BUFFER;
                let buffer = buffer_named(range.buffer);
                match range.size {
                    0 => api.bind_buffer_base(target, binding, buffer),
                    size => api.bind_buffer_range(target, binding, buffer, range.start, size),
                }
            }
            for (point, name) in BUFFERS.into_iter().zip(self.buffers) {
                api.bind_buffer(point.target, buffer_named(name));
            }
        }
    }
}

impl BoundUnit {
    /// Saves a texture unit's bindings. It also unbinds the unit's sampler object, which would
    /// overrule the filters of the renderer's textures.
    fn take(api: &glow::Context, unit: u32) -> Self {
        // SAFETY: no pointers are passed.
        unsafe {
            api.active_texture(glow::TEXTURE0 + unit);
            let sampler = get(api, glow::SAMPLER_BINDING);
            api.bind_sampler(unit, None);
            Self { unit, sampler, textures: TEXTURES.map(|point| get(api, point.query)) }
        }
    }

    fn restore(&self, api: &glow::Context) {
        // SAFETY: no pointers are passed.
        unsafe {
            api.active_texture(glow::TEXTURE0 + self.unit);
            api.bind_sampler(self.unit, NonZero::new(self.sampler).map(glow::NativeSampler));
            for (point, name) in TEXTURES.into_iter().zip(self.textures) {
                api.bind_texture(point.target, NonZero::new(name).map(glow::NativeTexture));
            }
        }
    }
}

/// Reads a GL parameter that is a single integer.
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
    // SAFETY: nothing asked for in this file has more than four values.
    unsafe { api.get_parameter_f32_slice(name, &mut values) };
    std::array::from_fn(|i| values[i])
}
