//! The host's GL state neither changes the picture nor is changed.

use glow::HasContext;

use crate::host::{Host, SIDE, clay_floor, from_above, options};

/// Each is set to the opposite of its default.
const SWITCHES: [u32; 17] = [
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

const UNITS: u32 = 48;
const UNIFORM_BLOCKS: u32 = 36;

/// Leaves as little as it can at its default.
unsafe fn disturb(gl: &glow::Context) {
    unsafe {
        for switch in SWITCHES {
            if gl.is_enabled(switch) { gl.disable(switch) } else { gl.enable(switch) }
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
        for binding in 0..UNIFORM_BLOCKS {
            gl.bind_buffer_range(glow::UNIFORM_BUFFER, binding, gl.create_buffer().ok(), 256, 16);
        }
        for unit in 0..UNITS {
            gl.active_texture(glow::TEXTURE0 + unit);
            gl.bind_sampler(unit, gl.create_sampler().ok());
            for target in
                [glow::TEXTURE_2D, glow::TEXTURE_2D_ARRAY, glow::TEXTURE_3D, glow::TEXTURE_BUFFER]
            {
                gl.bind_texture(target, gl.create_texture().ok());
            }
        }
        assert_eq!(gl.get_error(), glow::NO_ERROR);
    }
}

/// Each name, its unit or binding if it has one, and its value.
unsafe fn snapshot(gl: &glow::Context) -> Vec<(String, [f32; 4])> {
    let read = |name: u32, index: u32| {
        let mut value = [0.0; 4];
        unsafe { gl.get_parameter_f32_slice(name, &mut value) };
        (format!("{name:#x} at {index}"), value)
    };
    let mut state = Vec::from_iter(SWITCHES.into_iter().chain(PARAMETERS).map(|it| read(it, 0)));
    unsafe {
        let active = gl.get_parameter_i32(glow::ACTIVE_TEXTURE) as u32;
        for unit in 0..UNITS {
            gl.active_texture(glow::TEXTURE0 + unit);
            let bindings = [
                glow::SAMPLER_BINDING,
                glow::TEXTURE_BINDING_2D,
                glow::TEXTURE_BINDING_2D_ARRAY,
                glow::TEXTURE_BINDING_3D,
                glow::TEXTURE_BINDING_BUFFER,
            ];
            state.extend(bindings.map(|name| read(name, unit)));
        }
        gl.active_texture(active);
        for binding in 0..UNIFORM_BLOCKS {
            let [buffer, start, size] = [
                glow::UNIFORM_BUFFER_BINDING,
                glow::UNIFORM_BUFFER_START,
                glow::UNIFORM_BUFFER_SIZE,
            ]
            .map(|name| gl.get_parameter_indexed_i32(name, binding) as f32);
            state.push((format!("uniform block {binding}"), [buffer, start, size, 0.0]));
        }
        assert_eq!(gl.get_error(), glow::NO_ERROR);
    }
    state
}

#[test]
fn any_state_gives_the_same_picture_and_is_put_back() {
    for pack in ["standard", "reference", "harmonic", "glescraft"] {
        let mut shot = from_above();
        shot.pitch = -20.0;
        let mut options = options(pack);
        options.samples = 4;
        let expected = {
            let (host, mut world) = (Host::new(), clay_floor());
            host.renderer(&world, &options).unwrap().draw(&mut world, &shot).unwrap();
            host.pixels()
        };

        let (host, mut world) = (Host::new(), clay_floor());
        unsafe { disturb(&host.gl) };
        host.provoke_with_first_vertex();
        let before = unsafe { snapshot(&host.gl) };
        let check = |step: &str| {
            for (before, after) in before.iter().zip(unsafe { snapshot(&host.gl) }) {
                assert_eq!(*before, after, "{pack}, after {step}");
            }
        };
        let mut renderer = host.renderer(&world, &options).unwrap();
        check("new");
        renderer.draw(&mut world, &shot).unwrap();
        check("draw");
        assert!(host.pixels() == expected, "{pack}");
        unsafe { host.gl.viewport(0, 0, i32::from(i16::MAX), 0) };
        renderer.draw(&mut world, &shot).unwrap();
        unsafe { host.gl.viewport(0, 0, SIDE, SIDE) };
        check("drawing nothing");
        drop(renderer);
        check("drop");
    }
}

#[test]
fn drawing_leaves_the_hosts_gl_errors_for_it_to_read() {
    let (host, mut world) = (Host::new(), clay_floor());
    let mut renderer = host.renderer(&world, &options("standard")).unwrap();
    unsafe { host.gl.enable(glow::TRIANGLES) };
    renderer.draw(&mut world, &from_above()).unwrap();
    assert_eq!(unsafe { host.gl.get_error() }, glow::INVALID_ENUM);
}
