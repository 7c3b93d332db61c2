//! Tests of what a pack's own passes are given.

use super::*;
use crate::renderer::Timers;
use crate::renderer::shader::Shaders;

/// A position four blocks above the plain.
const ABOVE_PLAIN: [f64; 3] = [0.5, 14.0, 0.5];

/// Returns a fragment shader that writes the GLSL expression `value`.
fn fragment_shader(declarations: &str, value: &str) -> String {
    format!(
        "#version 330 core
        {declarations}
        in vec2 uv;
        out vec4 result;
        void main() {{ result = {value}; }}\n"
    )
}

/// A pack with one pass, which writes floats into a target called `probe`.
struct Probe<'a> {
    /// Further keys for the target, in TOML.
    target_keys: &'a str,
    /// The pass's inputs, in TOML.
    inputs: &'a str,
    /// The GLSL uniforms and functions that `value` uses.
    declarations: &'a str,
    /// The GLSL expression that the pass writes.
    value: &'a str,
}

impl Probe<'_> {
    fn write_pack(&self) -> TempDir {
        let Self { target_keys, inputs, declarations, value } = self;
        let manifest = format!(
            "[[targets]]\nname = 'probe'\nformat = 'rgba32f'\n{target_keys}\n\
             [[passes]]\nname = 'probe'\noutput = 'probe'\ninputs = {{ {inputs} }}"
        );
        folder_with(&[
            ("pack.toml", &manifest),
            ("probe.frag", &fragment_shader(declarations, value)),
        ])
    }
}

fn plain_under(pack: &TempDir) -> Rig {
    Rig::with_blocks(&options_for(path_of(pack)), empty_plain)
}

impl Rig {
    /// Returns the middle texel of the target `probe`.
    fn probed(&self) -> [f32; 4] {
        let target = self.session.renderer.frame_renderer.target("probe").unwrap();
        let values = target.read_values(target.spec().area());
        let (texels, _) = values.as_chunks();
        texels[texels.len() / 2]
    }
}

#[test]
fn a_kept_target_holds_the_last_frame_until_the_renderer_rewinds() {
    // The pass adds to its own last result, and also writes the frame's number and its own size.
    let probe = Probe {
        target_keys: "keep = true\nscale = 0.25",
        inputs: "u_last = 'probe'",
        declarations: "uniform sampler2D u_last; uniform int u_frame; uniform vec2 u_texel_size;",
        value: "vec4(texture(u_last, uv).r + 1000.5, u_frame, 1.0 / u_texel_size)",
    };
    let pack = probe.write_pack();
    let mut rig = plain_under(&pack);
    for frame in 0..3 {
        rig.look_from(ABOVE_PLAIN, 0.0, 0.0);
        let [total, frame_number, width, height] = rig.probed();
        assert_eq!(total, 1000.5 * (frame + 1) as f32);
        assert_eq!(frame_number, frame as f32);
        // The target is a quarter as wide and as high as the picture.
        assert_eq!([width, height], [80.0, 45.0]);
    }
    rig.session.renderer.frame_renderer.reset_history();
    rig.picture();
    let [total, frame_number, ..] = rig.probed();
    assert_eq!(total, 1000.5);
    assert_eq!(frame_number, 0.0);
}

#[test]
fn the_previous_matrices_find_where_a_point_was() {
    // For the point in the middle of the picture, the pass writes where the point was in the
    // previous picture, and then its x and z offsets from the eye.
    let declarations = "
        uniform sampler2D u_depth;
        uniform vec3 u_previous_eye;
        uniform mat4 m_inv_proj, m_inv_view, m_previous_proj, m_previous_view;
        vec3 divide_by_w(vec4 point) { return point.xyz / point.w; }
        vec3 from_eye(vec2 uv) {
            vec3 device = 2.0 * vec3(uv, texture(u_depth, uv).r) - 1.0;
            return mat3(m_inv_view) * divide_by_w(m_inv_proj * vec4(device, 1));
        }
        vec2 previous_uv(vec2 uv) {
            vec4 from_previous_eye = vec4(from_eye(uv) - u_previous_eye, 1);
            return 0.5 + 0.5 * divide_by_w(m_previous_proj * m_previous_view * from_previous_eye).xy;
        }";
    let probe = Probe {
        target_keys: "size = [1, 1]",
        inputs: "u_depth = 'depth'",
        declarations,
        value: "vec4(previous_uv(uv), from_eye(uv).xz)",
    };
    let pack = probe.write_pack();
    let mut rig = plain_under(&pack);
    // The eye is so far out that its position does not fit in an f32.
    let previous_camera = camera_at([3e8 + 0.5, 14.0, 0.5], 0.0, -40.0);
    let eye = previous_camera.eye + DVec3::new(0.7, 0.2, -0.4);
    rig.look_through(previous_camera);
    rig.look_through(Camera::from_degrees(eye, 12.0, -45.0));
    let [u, v, offset_x, offset_z] = rig.probed();

    rig.session.frame.camera = previous_camera;
    let (x, y) = rig.pixel_of([eye.x + f64::from(offset_x), 10.0, eye.z + f64::from(offset_z)]);
    assert!((u * WIDTH as f32 - x as f32).abs() < 2.0);
    assert!(((1.0 - v) * HEIGHT as f32 - y as f32).abs() < 2.0);
    assert!(x.abs_diff(WIDTH / 2) > 10, "the point should have moved across the picture");
}

#[test]
fn a_pack_of_passes_alone_gets_far_terrain_and_its_depth() {
    // The pass writes the distance to the far terrain in the middle of the picture, and its depth.
    let declarations = "
        uniform sampler2D u_far;
        uniform mat4 m_inv_far_proj;
        float distance_at(float depth) {
            vec4 point = m_inv_far_proj * vec4(0, 0, 2.0 * depth - 1.0, 1);
            return -point.z / point.w;
        }";
    let probe = Probe {
        target_keys: "size = [1, 1]",
        inputs: "u_far = 'far_depth'",
        declarations,
        value: "vec4(distance_at(texture(u_far, uv).r), texture(u_far, uv).rrr)",
    };
    let pack = probe.write_pack();
    let options =
        SceneOptions { far_distance: Some(3000), samples: Some(4), ..options_for(path_of(&pack)) };
    let mut rig = Rig::new(&options);
    rig.look_from([0.0, 300.0, 0.0], 20.0, -20.0);
    // Generated land is between 0 and 240 high, and the ray falls by about a third of its length.
    let [distance, ..] = rig.probed();
    assert!((175.0..880.0).contains(&distance), "{distance}");

    rig.session.frame.far_distance = 0;
    rig.picture();
    let [_, depth, ..] = rig.probed();
    assert_eq!(depth, 1.0);
}

#[test]
fn the_hand_is_in_front_in_the_depth_that_passes_read() {
    let probe = Probe {
        target_keys: "size = [1, 1]",
        inputs: "u_depth = 'depth'",
        declarations: "uniform sampler2D u_depth;",
        value: "texture(u_depth, uv)",
    };
    let pack = probe.write_pack();
    let mut rig = plain_under(&pack).showing(&[Layer::Terrain, Layer::Items]);
    // The ground is nearer to the eye than the held item will be.
    rig.look_from([0.5, 10.3, 0.5], 0.0, -80.0);
    let [ground_depth, ..] = rig.probed();
    assert!(ground_depth > 0.5);

    rig.session.frame.scene.held = Some(item_model("sand", [0.0, 0.0, -1.0], 0.3));
    let picture = rig.picture();
    let [hand_depth, ..] = rig.probed();
    assert!(hand_depth < 0.05);

    rig.shaders = rig.session.compile(&options_for("standard")).unwrap();
    assert_eq!(changed_pixels(&picture, &rig.picture(), 1), []);
}

#[test]
fn passes_run_in_order_and_color_keeps_values_past_one_if_it_is_float() {
    // The passes multiply the picture by 4, multiply it by 4 again, and divide it by 16.
    let passes = "
        [[passes]]
        name = 'up'
        inputs = { u_in = 'color' }
        [[passes]]
        name = 'again'
        shader = 'up'
        inputs = { u_in = 'color' }
        [[passes]]
        name = 'down'
        inputs = { u_in = 'color' }";
    let up = fragment_shader("uniform sampler2D u_in;", "texture(u_in, uv) * 4.0");
    let down = fragment_shader("uniform sampler2D u_in;", "texture(u_in, uv) / 16.0");
    let camera = camera_at(ABOVE_PLAIN, 0.0, -60.0);
    let picture_with_targets = |targets: &str| {
        let manifest = format!("{targets}\n{passes}");
        let pack = folder_with(&[("pack.toml", &manifest), ("up.frag", &up), ("down.frag", &down)]);
        plain_under(&pack).look_through(camera)
    };
    let without_passes =
        Rig::with_blocks(&options_for("standard"), empty_plain).look_through(camera);
    let in_floats = picture_with_targets("[[targets]]\nname = 'color'\nformat = 'rgba16f'");
    assert_eq!(changed_pixels(&in_floats, &without_passes, 1), []);
    // A target of bytes clips at 255, and a sixteenth of that is 16.
    let in_bytes = picture_with_targets("");
    assert!(in_bytes.pixels().all(|pixel| pixel[GREEN] == 16));
}

#[test]
fn each_half_of_a_split_screen_is_what_its_pack_draws_alone() {
    /// A pack, and the picture that it draws alone.
    struct Side<'a> {
        shaders: &'a Shaders,
        alone: RgbaImage,
    }
    for samples in [1, 4] {
        let showcase = SceneOptions {
            scene: Some(Scene::Showcase),
            samples: Some(samples),
            ..options_for("cinematic")
        };
        let mut rig = Rig::new(&showcase);
        let cinematic_alone = rig.look_from([-12.0, 65.0, 16.0], -140.0, -25.0);
        let standard_shaders = rig.compile("standard");
        let standard_alone = rig.session.picture(&standard_shaders).unwrap();
        let cinematic = Side { shaders: &rig.shaders, alone: cinematic_alone };
        let standard = Side { shaders: &standard_shaders, alone: standard_alone };

        let seam = WIDTH / 2;
        for [left, right] in [[&cinematic, &standard], [&standard, &cinematic]] {
            rig.session.draw_world(&[left.shaders, right.shaders], &mut Timers::default()).unwrap();
            let expected = RgbaImage::from_fn(WIDTH, HEIGHT, |x, y| {
                if x < seam { left.alone[(x, y)] } else { right.alone[(x, y)] }
            });
            let mut changed = changed_pixels(&rig.session.screenshot().unwrap(), &expected, 1);
            // The seam is ignored, because the scissor test of llvmpipe, Mesa's software renderer,
            // cuts through a pixel's samples. In the window, a line is drawn over the seam.
            changed.retain(|&(x, _)| x != seam - 1 && x != seam);
            assert!(changed.len() < 10, "{samples} samples: {changed:?}");
        }
    }
}

#[test]
fn the_nan_view_marks_what_any_program_or_target_holds() {
    // The first quarter of the picture is NaN, the second is infinite, and the rest is grey.
    // The square root of a negative number gives NaN, and dividing by zero gives infinity.
    let value = "vec4(uv.x < 0.25 ? sqrt(uv.y - 2.0) : uv.x < 0.5 ? 1.0 / floor(uv.y) : 0.5)";
    let in_target =
        Probe { target_keys: "scale = 0.5", inputs: "", declarations: "", value }.write_pack();
    let sky_shader = format!(
        "#version 330 core
        out vec4 result;
        void main() {{
            vec2 uv = gl_FragCoord.xy / 320.0;
            result = {value};
        }}\n"
    );
    let in_sky = folder_with(&[("sky.frag", &sky_shader)]);
    for pack in [in_target, in_sky] {
        let mut rig = plain_under(&pack).showing(&[Layer::Sky]);
        rig.session.frame.options.view = ViewMode::Nan;
        let picture = rig.look_from(ABOVE_PLAIN, 0.0, 60.0);
        let color_at = |x| picture[(x, HEIGHT / 2)];
        assert_eq!(color_at(40), Rgba([255, 0, 255, 255]), "NaN should be magenta");
        assert_eq!(color_at(120), Rgba([0, 255, 255, 255]), "infinity should be cyan");
        let finite = color_at(240);
        assert_eq!(rgb(finite), [finite[RED]; 3], "a finite value should be grey");
    }
}

#[test]
fn cinematic_makes_no_nan_by_day_by_night_or_under_water() {
    let showcase = SceneOptions {
        scene: Some(Scene::Showcase),
        view: ViewMode::Nan,
        far_distance: Some(1000),
        samples: Some(4),
        ..options_for("cinematic")
    };
    let mut rig = Rig::new(&showcase);
    let mut assert_no_nan = |eye: [f64; 3], time: f64| {
        rig.session.frame.time = time;
        let picture = rig.look_from(eye, -135.0, -5.0);
        // The view shows every finite value as grey.
        assert_eq!(count_pixels(&picture, |pixel| pixel[RED] != pixel[GREEN]), 0, "at {time}");
    };
    let sunset = 157.0;
    let under_water = [-18.5, 56.5, 13.5];
    assert_no_nan([-12.0, 65.0, 16.0], 0.0);
    assert_no_nan([-12.0, 62.0, 16.0], sunset);
    assert_no_nan(under_water, 30.0);
    assert_no_nan([0.0, 63.0, 22.0], MIDNIGHT);
}

#[test]
fn timers_for_play_name_every_pass_that_ran() {
    let mut rig = Rig::with_blocks(&options_for("cinematic"), empty_plain);
    rig.look_from(ABOVE_PLAIN, 0.0, -60.0);
    let mut timers = Timers::for_play(rig.session.gl());
    rig.session.draw_world(&[&rig.shaders], &mut timers).unwrap();
    rig.session.gl().finish();
    let names = Vec::from_iter(timers.pass_times().unwrap().into_iter().map(|time| time.name));
    assert_eq!(names[0], "shadows");
    assert_eq!(names[2], "terrain");
    assert_eq!(names.last().unwrap(), "antialias");
}
