//! What a pack's own passes are given.

use super::*;
use crate::renderer::Timers;
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::ShaderPack;

fn fragment(uniforms: &str, value: &str) -> String {
    format!(
        "#version 330 core\n{uniforms}\nin vec2 uv;\nout vec4 c;\nvoid main() {{ c = {value}; }}\n"
    )
}

/// Its one pass writes `value` into the target `probe`, which has these keys.
fn probe_pack(keys: &str, inputs: &str, uniforms: &str, value: &str) -> TempDir {
    let manifest = format!(
        "[[targets]]\nname = 'probe'\nformat = 'rgba32f'\n{keys}\n\
         [[passes]]\nname = 'probe'\noutput = 'probe'\ninputs = {{ {inputs} }}"
    );
    pack_with(&[("pack.toml", &manifest), ("probe.frag", &fragment(uniforms, value))])
}

fn rig_for(pack: &TempDir) -> Rig {
    Rig::built(&options(pack.path().to_str().unwrap()), on_a_plain(|_| None))
}

impl Rig {
    /// The texel that is `share` of the way through the target, from its bottom left.
    fn probed(&self, share: f32) -> [f32; 4] {
        let target = self.session.renderer.output.target("probe").unwrap();
        let values = target.read_values(target.spec().area());
        values.as_chunks().0[(values.len() as f32 / 4.0 * share) as usize]
    }
}

#[test]
fn a_kept_target_holds_the_last_frame_until_the_renderer_rewinds() {
    let uniforms = "uniform sampler2D u_last; uniform int u_frame; uniform vec2 u_texel_size;";
    let pack = probe_pack(
        "keep = true\nscale = 0.25",
        "u_last = 'probe'",
        uniforms,
        "vec4(texture(u_last, uv).r + 1000.5, u_frame, 1.0 / u_texel_size)",
    );
    let mut rig = rig_for(&pack);
    for frame in 0..3 {
        rig.look_from([0.5, 14.0, 0.5], 0.0, 0.0);
        assert_eq!(rig.probed(0.5), [1000.5 * (frame + 1) as f32, frame as f32, 80.0, 45.0]);
    }
    rig.session.renderer.output.rewind();
    rig.picture();
    assert_eq!(rig.probed(0.5)[..2], [1000.5, 0.0]);
}

#[test]
fn the_previous_matrices_find_where_a_point_was() {
    let uniforms = "uniform sampler2D u_depth; uniform vec3 u_previous_eye;
        uniform mat4 m_inv_proj, m_inv_view, m_previous_proj, m_previous_view;
        vec3 divided(vec4 point) { return point.xyz / point.w; }
        vec3 seen(vec2 uv) { return mat3(m_inv_view) * divided(m_inv_proj * vec4(2.0 * vec3(uv, texture(u_depth, uv).r) - 1.0, 1)); }";
    let value = "vec4(0.5 + 0.5 * divided(m_previous_proj * m_previous_view * vec4(seen(uv) - u_previous_eye, 1)).xy, seen(uv).xz)";
    let pack = probe_pack("size = [1, 1]", "u_depth = 'depth'", uniforms, value);
    let mut rig = rig_for(&pack);
    // Far out, where the eye itself does not fit in a float.
    let before = Camera::from_degrees(DVec3::new(3e8 + 0.5, 14.0, 0.5), 0.0, -40.0);
    let eye = before.eye + DVec3::new(0.7, 0.2, -0.4);
    rig.view(before);
    rig.view(Camera::from_degrees(eye, 12.0, -45.0));
    let [u, v, x, z] = rig.probed(0.0);
    rig.session.frame.camera = before;
    let (column, row) = rig.pixel_of([eye.x + f64::from(x), 10.0, eye.z + f64::from(z)]);
    assert!(
        (u * 320.0 - column as f32).abs() < 2.0 && ((1.0 - v) * 180.0 - row as f32).abs() < 2.0
    );
    assert!(column.abs_diff(160) > 10);
}

#[test]
fn a_pack_of_passes_alone_gets_far_terrain_and_its_depth() {
    let uniforms = "uniform sampler2D u_far; uniform mat4 m_inv_far_proj;
        float away(vec4 point) { return -point.z / point.w; }";
    let value = "vec4(away(m_inv_far_proj * vec4(0, 0, 2.0 * texture(u_far, uv).r - 1.0, 1)), texture(u_far, uv).rrr)";
    let pack = probe_pack("size = [1, 1]", "u_far = 'far_depth'", uniforms, value);
    let mut rig = Rig::new(&SceneOptions {
        far_distance: Some(3000),
        samples: Some(4),
        ..options(pack.path().to_str().unwrap())
    });
    rig.look_from([0.0, 300.0, 0.0], 20.0, -20.0);
    // The land is between 0 and 240 high, and the ray falls by a third.
    assert!((175.0..880.0).contains(&rig.probed(0.0)[0]), "{:?}", rig.probed(0.0));
    rig.session.frame.far_distance = 0;
    rig.picture();
    assert_eq!(rig.probed(0.0)[1], 1.0);
}

#[test]
fn the_hand_is_in_front_in_the_depth_that_passes_read() {
    let pack = probe_pack(
        "size = [1, 1]",
        "u_depth = 'depth'",
        "uniform sampler2D u_depth;",
        "texture(u_depth, uv)",
    );
    let mut rig = rig_for(&pack).showing(&[Layer::Terrain, Layer::Items]);
    rig.look_from([0.5, 10.3, 0.5], 0.0, -80.0);
    assert!(rig.probed(0.0)[0] > 0.5);
    rig.session.frame.scene.held = Some(instance("sand", [0.0, 0.0, -1.0], 0.3));
    let picture = rig.picture();
    assert!(rig.probed(0.0)[0] < 0.05);
    rig.shaders = rig.session.compile(&options("standard")).unwrap();
    assert_eq!(changed(&picture, &rig.picture(), 1), []);
}

#[test]
fn passes_run_in_order_and_color_keeps_values_past_one_if_it_is_float() {
    let pass = |name: &str| format!("[[passes]]\nname = '{name}'\ninputs = {{ u_in = 'color' }}\n");
    let passes =
        ["up", "up_more", "down"].map(pass).concat().replace("'up_more'", "'again'\nshader = 'up'");
    let [up, down] = ["* 4.0", "/ 16.0"]
        .map(|change| fragment("uniform sampler2D u_in;", &format!("texture(u_in, uv) {change}")));
    let picture = |targets: &str| {
        let pack = pack_with(&[
            ("pack.toml", &format!("{targets}\n{passes}")),
            ("up.frag", &up),
            ("down.frag", &down),
        ]);
        rig_for(&pack).look_from([0.5, 14.0, 0.5], 0.0, -60.0)
    };
    let plain = Rig::built(&options("standard"), on_a_plain(|_| None)).look_from(
        [0.5, 14.0, 0.5],
        0.0,
        -60.0,
    );
    assert_eq!(changed(&picture("[[targets]]\nname = 'color'\nformat = 'rgba16f'"), &plain, 1), []);
    assert!(picture("").pixels().all(|pixel| pixel[1] == 16));
}

#[test]
fn each_half_of_a_split_screen_is_what_its_pack_draws_alone() {
    for samples in [1, 4] {
        let showcase = SceneOptions {
            scene: Some(crate::game::generator::Scene::Showcase),
            samples: Some(samples),
            ..options("cinematic")
        };
        let mut rig = Rig::new(&showcase);
        let left = rig.look_from([-12.0, 65.0, 16.0], -140.0, -25.0);
        let standard =
            Shaders::compile(rig.session.gl(), ShaderPack::load("standard", None).unwrap())
                .unwrap();
        let right = rig.session.picture(&standard).unwrap();
        for (packs, halves) in [
            ([&rig.shaders, &standard], [&left, &right]),
            ([&standard, &rig.shaders], [&right, &left]),
        ] {
            rig.session.draw_world(&packs, &mut Timers::default()).unwrap();
            let expected = RgbaImage::from_fn(320, 180, |x, y| halves[x as usize / 160][(x, y)]);
            let mut changed = changed(&rig.session.screenshot().unwrap(), &expected, 1);
            // llvmpipe's scissor cuts through a pixel's samples. The window draws a line over the seam.
            changed.retain(|(x, _)| ![159, 160].contains(x));
            assert!(changed.len() < 10, "{samples} samples: {changed:?}");
        }
    }
}

#[test]
fn the_nan_view_marks_what_any_program_or_target_holds() {
    let value = "vec4(uv.x < 0.25 ? sqrt(uv.y - 2.0) : uv.x < 0.5 ? 1.0 / floor(uv.y) : 0.5)";
    let in_target = probe_pack("scale = 0.5", "", "", value);
    let sky =
        fragment("", &value.replace("uv", "(gl_FragCoord.xy / 320.0)")).replace("in vec2 uv;", "");
    let in_sky = pack_with(&[("sky.frag", &sky)]);
    for pack in [in_target, in_sky] {
        let mut rig = rig_for(&pack).showing(&[Layer::Sky]);
        rig.session.frame.options.view = ViewMode::Nan;
        let picture = rig.look_from([0.5, 14.0, 0.5], 0.0, 60.0);
        let [nan, infinite, finite] = [40, 120, 240].map(|x| picture[(x, 90)].0);
        assert_eq!([nan, infinite], [[255, 0, 255, 255], [0, 255, 255, 255]]);
        assert!(finite[0] == finite[1] && finite[1] == finite[2]);
    }
}

#[test]
fn cinematic_makes_no_nan_by_day_by_night_or_under_water() {
    let showcase = SceneOptions {
        scene: Some(crate::game::generator::Scene::Showcase),
        view: ViewMode::Nan,
        far_distance: Some(1000),
        samples: Some(4),
        ..options("cinematic")
    };
    let mut rig = Rig::new(&showcase);
    for (eye, time) in [
        ([-12.0, 65.0, 16.0], 0.0),
        ([-12.0, 62.0, 16.0], 157.0),
        ([-18.5, 56.5, 13.5], 30.0),
        ([0.0, 63.0, 22.0], MIDNIGHT),
    ] {
        rig.session.frame.time = time;
        let picture = rig.look_from(eye, -135.0, -5.0);
        assert_eq!(picture.pixels().filter(|pixel| pixel[0] != pixel[1]).count(), 0, "at {time}");
    }
}

#[test]
fn timers_for_play_name_every_pass_that_ran() {
    let mut rig = Rig::built(&options("cinematic"), on_a_plain(|_| None));
    rig.look_from([0.5, 14.0, 0.5], 0.0, -60.0);
    let mut timers = Timers::for_play(rig.session.gl());
    rig.session.draw_world(&[&rig.shaders], &mut timers).unwrap();
    rig.session.gl().finish();
    let names = Vec::from_iter(timers.times().unwrap().into_iter().map(|(name, _)| name));
    assert_eq!([&names[0], &names[2], names.last().unwrap()], ["shadows", "terrain", "antialias"]);
}
