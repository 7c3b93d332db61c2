//! Tests that the host's GL state does not affect the picture, and that the renderer restores it.

use std::collections::BTreeMap;

use glow::HasContext;

use crate::host::{FRAMEBUFFER_SIZE, Host};
use crate::sample_world::{PACKS, clay_floor, from_above, renderer_options};

/// The state that `glEnable` and `glDisable` switch.
const CAPABILITIES: [u32; 17] = [
    glow::BLEND,
    glow::CLIP_DISTANCE0,
    glow::COLOR_LOGIC_OP,
    glow::CULL_FACE,
    glow::DEPTH_CLAMP,
    glow::DEPTH_TEST,
    glow::DITHER,
    glow::FRAMEBUFFER_SRGB,
    glow::MULTISAMPLE,
    glow::POLYGON_OFFSET_FILL,
    glow::POLYGON_SMOOTH,
    glow::PRIMITIVE_RESTART,
    glow::RASTERIZER_DISCARD,
    glow::SAMPLE_ALPHA_TO_COVERAGE,
    glow::SAMPLE_COVERAGE,
    glow::SCISSOR_TEST,
    glow::STENCIL_TEST,
];

/// The other state that the tests read back with `glGetFloatv`.
const PARAMETERS: [u32; 34] = [
    glow::ACTIVE_TEXTURE,
    glow::ARRAY_BUFFER_BINDING,
    glow::BLEND_DST_ALPHA,
    glow::BLEND_DST_RGB,
    glow::BLEND_EQUATION_ALPHA,
    glow::BLEND_EQUATION_RGB,
    glow::BLEND_SRC_ALPHA,
    glow::BLEND_SRC_RGB,
    glow::COLOR_CLEAR_VALUE,
    glow::COLOR_WRITEMASK,
    glow::COPY_READ_BUFFER_BINDING,
    glow::COPY_WRITE_BUFFER_BINDING,
    glow::CULL_FACE_MODE,
    glow::CURRENT_PROGRAM,
    glow::DEPTH_CLEAR_VALUE,
    glow::DEPTH_FUNC,
    glow::DEPTH_RANGE,
    glow::DEPTH_WRITEMASK,
    glow::DRAW_FRAMEBUFFER_BINDING,
    glow::ELEMENT_ARRAY_BUFFER_BINDING,
    glow::FRONT_FACE,
    glow::PIXEL_UNPACK_BUFFER_BINDING,
    glow::POLYGON_MODE,
    glow::POLYGON_OFFSET_FACTOR,
    glow::PROVOKING_VERTEX,
    glow::READ_FRAMEBUFFER_BINDING,
    glow::RENDERBUFFER_BINDING,
    glow::SCISSOR_BOX,
    glow::TEXTURE_BUFFER,
    glow::UNIFORM_BUFFER_BINDING,
    glow::UNPACK_ALIGNMENT,
    glow::UNPACK_ROW_LENGTH,
    glow::VERTEX_ARRAY_BINDING,
    glow::VIEWPORT,
];

/// GL 3.3 guarantees at least this many texture units.
const TEXTURE_UNITS: u32 = 48;
/// GL 3.3 guarantees at least this many binding points for uniform blocks.
const UNIFORM_BLOCK_BINDINGS: u32 = 36;

/// Moves as much state as possible away from its default.
fn scramble_state(host: &Host) {
    scramble_fixed_function_state(&host.gl);
    scramble_bindings(&host.gl);
    assert_eq!(unsafe { host.gl.get_error() }, glow::NO_ERROR);
    host.make_first_vertex_provoking();
}

fn scramble_fixed_function_state(gl: &glow::Context) {
    unsafe {
        for capability in CAPABILITIES {
            if gl.is_enabled(capability) {
                gl.disable(capability);
            } else {
                gl.enable(capability);
            }
        }
        gl.blend_func_separate(glow::DST_COLOR, glow::ONE, glow::ZERO, glow::SRC_ALPHA);
        gl.blend_equation_separate(glow::MIN, glow::FUNC_SUBTRACT);
        gl.clear_color(0.1, 0.2, 0.3, 0.4);
        gl.clear_depth_f64(0.25);
        gl.color_mask(false, true, false, false);
        gl.cull_face(glow::FRONT_AND_BACK);
        gl.depth_func(glow::NEVER);
        gl.depth_mask(false);
        gl.depth_range_f64(0.75, 0.5);
        gl.front_face(glow::CW);
        gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 8);
        gl.pixel_store_i32(glow::UNPACK_ROW_LENGTH, 77);
        gl.polygon_mode(glow::FRONT_AND_BACK, glow::POINT);
        gl.polygon_offset(3.0, 5.0);
        gl.scissor(1, 2, 3, 4);
        gl.stencil_func(glow::NEVER, 0, 0);
    }
}

/// Binds a new, empty object to every binding point.
fn scramble_bindings(gl: &glow::Context) {
    unsafe {
        gl.bind_vertex_array(gl.create_vertex_array().ok());
        for target in [
            glow::ARRAY_BUFFER,
            glow::COPY_READ_BUFFER,
            glow::COPY_WRITE_BUFFER,
            glow::ELEMENT_ARRAY_BUFFER,
            glow::PIXEL_UNPACK_BUFFER,
            glow::TEXTURE_BUFFER,
        ] {
            gl.bind_buffer(target, gl.create_buffer().ok());
        }
        for binding in 0..UNIFORM_BLOCK_BINDINGS {
            let buffer = gl.create_buffer().ok();
            let offset = 256;
            let size = 16;
            gl.bind_buffer_range(glow::UNIFORM_BUFFER, binding, buffer, offset, size);
        }
        for unit in 0..TEXTURE_UNITS {
            gl.active_texture(glow::TEXTURE0 + unit);
            gl.bind_sampler(unit, gl.create_sampler().ok());
            for target in
                [glow::TEXTURE_2D, glow::TEXTURE_2D_ARRAY, glow::TEXTURE_3D, glow::TEXTURE_BUFFER]
            {
                gl.bind_texture(target, gl.create_texture().ok());
            }
        }
    }
}

/// Reads one piece of state. The longest has four components, and any unused ones stay zero.
fn read_parameter(gl: &glow::Context, parameter: u32) -> [f32; 4] {
    let mut components = [0.0; 4];
    unsafe { gl.get_parameter_f32_slice(parameter, &mut components) };
    components
}

/// Reads all the state that the renderer must restore. Each key describes one piece of state.
fn snapshot(gl: &glow::Context) -> BTreeMap<String, [f32; 4]> {
    let mut state = BTreeMap::new();
    for parameter in CAPABILITIES.into_iter().chain(PARAMETERS) {
        state.insert(format!("{parameter:#x}"), read_parameter(gl, parameter));
    }

    let active_unit = unsafe { gl.get_parameter_i32(glow::ACTIVE_TEXTURE) } as u32;
    for unit in 0..TEXTURE_UNITS {
        unsafe { gl.active_texture(glow::TEXTURE0 + unit) };
        for parameter in [
            glow::SAMPLER_BINDING,
            glow::TEXTURE_BINDING_2D,
            glow::TEXTURE_BINDING_2D_ARRAY,
            glow::TEXTURE_BINDING_3D,
            glow::TEXTURE_BINDING_BUFFER,
        ] {
            let description = format!("{parameter:#x} of texture unit {unit}");
            state.insert(description, read_parameter(gl, parameter));
        }
    }
    unsafe { gl.active_texture(active_unit) };

    for binding in 0..UNIFORM_BLOCK_BINDINGS {
        for parameter in
            [glow::UNIFORM_BUFFER_BINDING, glow::UNIFORM_BUFFER_START, glow::UNIFORM_BUFFER_SIZE]
        {
            let value = unsafe { gl.get_parameter_indexed_i32(parameter, binding) };
            let description = format!("{parameter:#x} of uniform block {binding}");
            state.insert(description, [value as f32, 0.0, 0.0, 0.0]);
        }
    }
    assert_eq!(unsafe { gl.get_error() }, glow::NO_ERROR);
    state
}

#[test]
fn any_state_gives_the_same_picture_and_is_put_back() {
    for pack in PACKS {
        let mut shot = from_above();
        shot.pitch = -20.0;
        let mut options = renderer_options(pack);
        options.samples = 4;
        let with_default_state = {
            let host = Host::new();
            let mut world = clay_floor();
            host.renderer(&world, &options).unwrap().draw(&mut world, &shot).unwrap();
            host.pixels()
        };

        let host = Host::new();
        let mut world = clay_floor();
        scramble_state(&host);
        let before = snapshot(&host.gl);
        let assert_restored_after = |step: &str| {
            for (description, value) in snapshot(&host.gl) {
                assert_eq!(value, before[&description], "{pack}, after {step}: {description}");
            }
        };

        let mut renderer = host.renderer(&world, &options).unwrap();
        assert_restored_after("new");
        renderer.draw(&mut world, &shot).unwrap();
        assert_restored_after("draw");
        assert!(host.pixels() == with_default_state, "{pack}");

        // This viewport is very wide but has no height, so there is nothing to draw.
        unsafe { host.gl.viewport(0, 0, i32::from(i16::MAX), 0) };
        renderer.draw(&mut world, &shot).unwrap();
        unsafe { host.gl.viewport(0, 0, FRAMEBUFFER_SIZE, FRAMEBUFFER_SIZE) };
        assert_restored_after("drawing nothing");
        drop(renderer);
        assert_restored_after("drop");
    }
}

#[test]
fn drawing_leaves_the_hosts_gl_errors_for_it_to_read() {
    let host = Host::new();
    let mut world = clay_floor();
    let mut renderer = host.renderer(&world, &renderer_options("standard")).unwrap();
    // `TRIANGLES` is not a capability, so this call is an error.
    unsafe { host.gl.enable(glow::TRIANGLES) };
    renderer.draw(&mut world, &from_above()).unwrap();
    assert_eq!(unsafe { host.gl.get_error() }, glow::INVALID_ENUM);
}
