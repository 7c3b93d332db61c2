//! Packs that declare passes, targets and includes, through the commands.

use std::fs;

use image::RgbaImage;

use crate::support::{Sandbox, colour_count, share_alike, skipped};

const SCENE: &str = "--scene showcase --size 160x90 --render-distance 1";
const PASS: &str = "[[passes]]\nname = \"negative\"\ninputs = { u_scene = \"color\" }\n";
const NEGATIVE: &str =
    "#version 330 core\nuniform sampler2D u_scene;\nin vec2 uv;\nout vec4 colour;
void main() { colour = vec4(1.0 - texture(u_scene, uv).rgb, 1.0); }\n";

fn with_pack(manifest: &str, shader: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mine/pack.toml", manifest);
    sandbox.write("mine/negative.frag", shader);
    sandbox
}

fn inverted(mut picture: RgbaImage) -> RgbaImage {
    image::imageops::invert(&mut picture);
    picture
}

fn including(line: &str) -> String {
    NEGATIVE.replace("in vec2 uv;", &format!("{line}\nin vec2 uv;"))
}

#[test]
fn the_smallest_pack_inverts_the_world_and_not_the_interface() {
    let sandbox = with_pack(PASS, NEGATIVE);
    let check = sandbox.run("shaders check mine", &[]).expect(0).says(&["ok       negative"]);
    assert_eq!(check.stderr, "");
    for flags in ["", "--samples 4", "--far-distance 800"] {
        let [plain, mine] = ["standard", "mine"]
            .map(|pack| sandbox.render(&format!("{SCENE} {flags} --shaders {pack}"), &[]));
        assert!(inverted(plain) == mine, "{flags}");
    }
    let [plain, mine] = ["standard", "mine"].map(|pack| {
        sandbox.render(
            &format!("--size 640x360 --render-distance 1 --layers hud --shaders {pack}"),
            &[],
        )
    });
    assert!((0.001..0.2).contains(&share_alike(&plain, &mine, 0)));
}

#[test]
fn a_pass_can_be_laid_over_pyrites_own_shaders() {
    let Some(pyrite) = std::env::var_os("PYRITE_SHADERS") else {
        return skipped("PYRITE_SHADERS is not set");
    };
    let sandbox = with_pack(PASS, NEGATIVE);
    for file in fs::read_dir(&pyrite).unwrap().map(Result::unwrap).filter(|it| it.path().is_file())
    {
        fs::copy(file.path(), sandbox.path("mine").join(file.file_name())).unwrap();
    }
    let plain = sandbox.render(&format!("{SCENE} --shaders"), &[pyrite.as_ref()]);
    assert!(inverted(plain) == sandbox.render(&format!("{SCENE} --shaders mine"), &[]));
}

#[test]
fn check_names_the_line_of_each_mistake_in_a_pipeline() {
    let target = "[[targets]]\nname = 'blur'\n";
    let writes = format!("{PASS}output = 'blur'\n");
    for (manifest, pieces) in [
        (
            PASS.replace("color", "colour"),
            &["line 3", "no target `colour`", "did you mean `color`"][..],
        ),
        (PASS.replace("color", "shadow"), &["line 3", "[shadows]"]),
        (
            format!("{target}{}", writes.replace("color", "blur")),
            &["line 5", "reads its own output"],
        ),
        (writes.replace("color", "blur"), &["line 4", "reads its own output"]),
        (format!("{target}{}", PASS.replace("color", "blur")), &["line 5", "no pass before"]),
        (format!("{target}{PASS}"), &["line 2", "no pass has `blur`"]),
        (
            format!("{target}size = [16384, 16384]\nformat = 'rgba16f'\n{writes}"),
            &["line 2", "limit is 1024 MiB"],
        ),
        ("[shadows]\nresolution = 8192\ncascades = 4".into(), &["limit is 1024 MiB"]),
        (format!("{target}scale = nan\n{writes}"), &["line 3", "above 0"]),
        (format!("{target}format = 'rgba16'\n{writes}"), &["line 3", "did you mean `rgba16f`"]),
        (format!("{PASS}when = 'u_on'"), &["line 4", "no option `u_on`"]),
        (format!("{PASS}{PASS}"), &["line 5", "declared twice"]),
        (format!("{PASS}shader = '../negative'"), &["line 4", "letters, digits"]),
        (PASS.replace("negative", "sky"), &["line 2", "world's pairs"]),
        (PASS.replace("negative", "other"), &["pass `other` needs", "other.frag"]),
        ("[inputs]\nu_depth = 'depth'".into(), &["line 2", "not ready"]),
        ("[[options]]\nconstant = 'N'\ndefault = 0.5".into(), &["option `N`", "whole `values`"]),
        ("[[presets]]\nname = 'a'\noptions = { b = 1 }".into(), &["line 3", "no option `b`"]),
    ] {
        let sandbox = with_pack(&manifest, NEGATIVE);
        sandbox.run("shaders check mine", &[]).expect(1).says(&["pack.toml"]).says(pieces);
    }
}

#[test]
fn a_sampler_with_no_input_fails_the_check_and_is_a_warning_when_drawn() {
    let sandbox = with_pack("[[passes]]\nname = 'negative'", NEGATIVE);
    let pieces = ["negative.frag:2", "`u_scene`", "missing from the pass's `inputs`"];
    sandbox.run("shaders check mine", &[]).expect(1).says(&pieces);
    sandbox.run(&format!("render {SCENE} --shaders mine --out a.png"), &[]).expect(0).says(&pieces);
    let sandbox =
        with_pack(PASS, &NEGATIVE.replace("sampler2D", "sampler3D").replace(", uv)", ", uv.xyy)"));
    sandbox.run("shaders check mine", &[]).expect(1).says(&["negative.frag:2", "is sampler3D"]);
}

#[test]
fn a_hint_is_given_only_where_it_is_likely_right() {
    let sandbox = Sandbox::new();
    for (declaration, hint) in [
        ("mat4 projection", Some("m_proj")),
        ("mat4 uViewMatrix", Some("m_view")),
        ("vec3 bg_colour", Some("bg_color")),
        ("vec3 u_tint", None),
        ("float u_tide", None),
        ("vec2 wobble", None),
    ] {
        let (kind, name) = declaration.split_once(' ').unwrap();
        let value = if kind == "mat4" { format!("{name}[0].x") } else { format!("length({name})") };
        sandbox.write("mine/sky.frag", format!("#version 330 core\nuniform {declaration};\nout vec4 c;\nvoid main() {{ c = vec4({value}); }}"));
        sandbox.write("mine/sky.vert", "#version 330 core\nin vec2 in_position;\nvoid main() { gl_Position = vec4(in_position, 0, 1); }");
        let outcome = sandbox
            .run("render --size 8x8 --render-distance 1 --shaders mine --out a.png", &[])
            .expect(0)
            .says(&["sky.frag:2", name]);
        let given = outcome
            .stderr
            .split_once("did you mean `")
            .and_then(|(_, rest)| rest.split('`').next());
        assert_eq!(given, hint, "{declaration}");
    }
}

#[test]
fn an_error_in_or_after_an_include_is_at_its_own_file_and_line() {
    let sandbox = with_pack(
        PASS,
        &including("#include \"lib/a.glsl\" // first").replace("1.0 - ", "late - "),
    );
    sandbox.write(
        "mine/lib/a.glsl",
        "/* one\r\n two */ #include \"b.glsl\"\r\n#include \"../lib/b.glsl\"\r\nfloat a = early;",
    );
    sandbox.write("mine/lib/b.glsl", "\u{feff}#pragma once\n\nfloat b = inner;");
    sandbox.run("shaders check mine", &[]).expect(1).says(&[
        "b.glsl:3: error: `inner'",
        "a.glsl:4: error: `early'",
        "negative.frag:6: error: `late'",
        "4 | float a = early;",
    ]);
}

#[test]
fn an_include_stays_in_the_pack_and_cannot_go_round_or_grow_for_ever() {
    let sandbox = with_pack(PASS, "");
    sandbox.write("outside.glsl", "");
    sandbox.write("mine/a.glsl", "#include \"b.glsl\"");
    sandbox.write("mine/b.glsl", "\n#include \"a.glsl\"");
    for level in 0..24 {
        sandbox.write(
            &format!("mine/{level}.inc"),
            format!("#include \"{}.inc\"\n", level + 1).repeat(2),
        );
    }
    sandbox.write("mine/24.inc", "");
    let mut cases = vec![
        ("\"a.glsl\"", &["b.glsl:2", "cycle: a.glsl includes b.glsl includes a.glsl"][..]),
        ("\"../outside.glsl\"", &["negative.frag:3", "outside the pack"]),
        ("\"C:\\outside.glsl\"", &["outside the pack"]),
        ("\"lost.glsl\"", &["negative.frag:3", "cannot include `lost.glsl`"]),
        ("lost.glsl", &["write it as"]),
        ("\"0.inc\"", &["may include 1024 files"]),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outside.glsl", sandbox.path("mine/link.glsl")).unwrap();
        cases.push(("\"link.glsl\"", &["link out of the pack"]));
    }
    for (argument, pieces) in cases {
        sandbox.write("mine/negative.frag", including(&format!("#include {argument}")));
        sandbox.run("shaders check mine", &[]).expect(1).says(pieces);
    }
    sandbox.write("mine/negative.frag", including("#if 0\n#include \"lost.glsl\"\n#endif"));
    sandbox.run("shaders check mine", &[]).expect(0);
}

#[test]
fn pragma_once_leaves_it_to_the_preprocessor_which_branch_had_the_file() {
    for condition in [0, 1] {
        let twice = format!(
            "#if {condition}\n#include \"a.glsl\"\n#endif\n#include \"a.glsl\"\n#include \"a.glsl\""
        );
        let sandbox = with_pack(PASS, &including(&twice).replace("1.0 - ", "one() - "));
        sandbox
            .write("mine/a.glsl", "#pragma once\n#include \"a.glsl\"\nfloat one() { return 1.0; }");
        sandbox.run("shaders check mine", &[]).expect(0);
    }
}

#[test]
fn what_has_no_effect_is_pointed_out() {
    let sandbox = with_pack(
        &format!("{PASS}[shadows]\n[inputs]\nu_shadwo = 'shadow'"),
        &including("#include \"dither.glsl\""),
    );
    sandbox.write("mine/dither.glsl", "// Not standard's.");
    sandbox.write("mine/wave.frag", "");
    let pieces =
        ["sampler `u_shadwo`", "dither.glsl: the borrowed far.frag", "wave.frag: no program"];
    assert!(
        !sandbox
            .run("shaders check mine", &[])
            .expect(0)
            .says(&pieces)
            .stderr
            .contains("far.frag`?")
    );
}

#[test]
fn a_copy_of_standard_that_counts_its_vertices_draws_as_it_did() {
    let sandbox = Sandbox::new();
    sandbox.run("shaders export standard mine", &[]).expect(0);
    let vertex = fs::read_to_string(sandbox.path("mine/chunk.vert")).unwrap();
    sandbox.write(
        "mine/chunk.vert",
        vertex.replace(
            "void main() {",
            "uniform float water_line;\nvoid main() { int n = gl_VertexID % 6;",
        ),
    );
    let [mine, usual] =
        ["mine", "standard"].map(|pack| sandbox.render(&format!("{SCENE} --shaders {pack}"), &[]));
    assert!(share_alike(&mine, &usual, 8) > 0.98);
}

#[test]
fn only_a_file_with_an_include_is_changed_on_its_way_to_the_driver() {
    let commented = including("// #include \"a.glsl\"\r\n/*\n#include \"a.glsl\"\r*/");
    let sandbox = with_pack(PASS, &commented);
    sandbox.run("shaders export --expanded mine out", &[]).expect(0);
    let read = |file: &str| fs::read_to_string(sandbox.path(file)).unwrap();
    assert_eq!(read("out/negative.frag"), commented);
    assert!(
        !read("out/chunk.frag").contains("#include")
            && read("out/chunk.frag").contains("vec4 fogged(")
    );
}

#[test]
fn a_constant_option_is_a_macro() {
    let manifest =
        format!("{PASS}[[options]]\nconstant = 'LEVEL'\ndefault = 2\nvalues = [1, 2, 4]");
    let sandbox = with_pack(
        &manifest,
        &including("#include <options>\n#if LEVEL == 4\n#error too fine\n#endif")
            .replace("1.0 - texture(u_scene, uv).rgb", "vec3(0.2 * LEVEL)"),
    );
    let flags = format!("{SCENE} --shaders mine");
    assert_eq!(
        ["", "--option LEVEL=1"]
            .map(|option| sandbox.render(&format!("{flags} {option}"), &[])[(0, 0)][0]),
        [102, 51]
    );
    sandbox
        .run(&format!("render {flags} --option LEVEL=3 --out a.png"), &[])
        .expect(1)
        .says(&["one of 1, 2, 4"]);
    sandbox
        .run(&format!("render {flags} --option LEVEL=4 --out a.png"), &[])
        .expect(1)
        .says(&["negative.frag:5", "too fine"]);
}

#[test]
fn an_export_of_cinematic_draws_the_same_and_so_does_every_run() {
    let sandbox = Sandbox::new();
    sandbox.run("shaders export cinematic mine", &[]).expect(0);
    assert!(!sandbox.run("shaders check mine", &[]).expect(0).stderr.contains("not used"));
    let flags = format!("{SCENE} --time 90 --far-distance 600");
    let expected = sandbox.render(&format!("{flags} --shaders cinematic"), &[]);
    for rest in ["cinematic", "mine", "cinematic --frames 3", "cinematic --cull none --pixel 1,1"] {
        assert!(sandbox.render(&format!("{flags} --shaders {rest}"), &[]) == expected, "{rest}");
    }
}

#[test]
fn buffer_writes_any_target_and_names_those_that_there_are() {
    let sandbox = Sandbox::new();
    let buffer = |rest: &str| sandbox.render(&format!("{SCENE} --shaders {rest}"), &[]);
    assert!(
        buffer("standard --buffer color --layers terrain,hud")
            == buffer("standard --layers terrain")
    );
    let depth = buffer("standard --buffer depth --samples 4");
    assert!(depth[(80, 0)][0] == 255 && depth[(80, 89)][0] < depth[(80, 60)][0]);
    for target in ["shadow", "world", "glow", "opaque_depth"] {
        assert!(colour_count(&buffer(&format!("cinematic --buffer {target}"))) > 5, "{target}");
    }
    for (rest, piece) in [
        ("standard --buffer shadow", "only color, world, depth"),
        ("cinematic --buffer shadow --option u_shadows=0", "`shadow`"),
        ("cinematic --buffer glo", "did you mean `glow`"),
    ] {
        sandbox
            .run(&format!("render {SCENE} --out none.png --shaders {rest}"), &[])
            .expect(1)
            .says(&[piece]);
    }
    assert!(!sandbox.path("none.png").exists());
}

#[test]
fn pixel_prints_json_that_agrees_with_the_picture() {
    let sandbox = Sandbox::new();
    let flags = format!("render {SCENE} --camera 10.5,70,20.5,0,-90 --out a.png --pixel");
    let report: serde_json::Value =
        serde_json::from_str(&sandbox.run(&format!("{flags} 80,45"), &[]).expect(0).stdout)
            .unwrap();
    assert_eq!(report["rgba"], serde_json::json!(sandbox.picture("a.png")[(80, 45)].0));
    assert_eq!([&report["position"][0], &report["position"][2], &report["sun"]], [10, 20, 15]);
    assert_eq!([&report["face"], &report["program"]], ["top", "chunk"]);
    assert!(report["block"].is_string() && report["ao"].is_u64() && report["block_light"].is_u64());
    let hud =
        "render --size 640x360 --render-distance 1 --layers sky,hud --out a.png --pixel 320,180";
    sandbox.run(hud, &[]).expect(0).says(&["\"pass\": \"interface\""]);
    sandbox.run(&format!("{flags} 160,0"), &[]).expect(1).says(&["outside the picture"]);
    sandbox.run(&format!("{flags} -1,0"), &[]).expect(2);
}

#[test]
fn diff_compares_targets_that_never_reach_the_picture() {
    let manifest = format!("[[targets]]\nname = 'kept'\nformat = 'rgba16f'\n{PASS}output = 'kept'");
    let sandbox = with_pack(&manifest, &NEGATIVE.replace("1.0 - ", "2.0 - "));
    sandbox.write("other/pack.toml", &manifest);
    sandbox.write("other/negative.frag", NEGATIVE.replace("1.0 - ", "3.0 - "));
    let outcome = sandbox
        .run(&format!("shaders diff mine other {SCENE} --camera 0,70,0,0,-20 --out report"), &[]);
    let row = outcome.stdout.lines().find(|line| line.contains(" kept ")).unwrap().to_owned();
    assert!(row.contains("100.00%") && row.contains(" 1.00"), "{row}");
    assert!(sandbox.path("report/targets/camera-kept-heat.png").exists());
}

#[test]
fn an_installed_pack_is_found_by_name_in_every_command() {
    let sandbox = Sandbox::new();
    sandbox.write("shaders/my pack/pack.toml", format!("description = 'Inside out'\n{PASS}"));
    sandbox.write("shaders/my pack/negative.frag", NEGATIVE);
    sandbox.run("shaders list", &[]).expect(0).says(&["my pack", "Inside out"]);
    sandbox.run("shaders check mypack", &[]).expect(1).says(&["`my pack` is installed"]);
    let name = ["my pack".as_ref()];
    sandbox.run("shaders check", &name).expect(0).says(&["ok       negative"]);
    sandbox
        .run(&format!("shaders diff {SCENE} --camera 0,70,0,0,0 --out d standard"), &name)
        .expect(1)
        .says(&["100.00%"]);
    assert!(
        sandbox.render(&format!("{SCENE} --shaders"), &name)
            == inverted(sandbox.render(SCENE, &[]))
    );
}

/// Each block of the page is a file that the paragraph before it names, or commands.
#[test]
fn the_tutorials_steps_end_in_an_outline() {
    let (page, sandbox) = (include_str!("../../docs/pack-tutorial.md"), Sandbox::new());
    for step in Vec::from_iter(page.split("```")).chunks_exact(2) {
        let (language, code) = step[1].split_once('\n').unwrap();
        if language != "sh" {
            sandbox.write(step[0].rsplit('`').nth(1).unwrap(), code);
            continue;
        }
        for line in code.lines() {
            match line.split_once(' ').unwrap() {
                ("mkdir", folder) => fs::create_dir(sandbox.path(folder)).unwrap(),
                (_, words) => {
                    let small = if words.starts_with("render") {
                        "--size 480x270 --render-distance 1"
                    } else {
                        ""
                    };
                    assert_eq!(
                        sandbox.run(&format!("{words} {small}"), &[]).expect(0).stderr,
                        "",
                        "{line}"
                    );
                }
            }
        }
    }
    let [grey, inked, plain] =
        ["grey", "inked", "plain"].map(|name| sandbox.picture(&format!("{name}.png")));
    assert!(grey.pixels().all(|pixel| pixel[0] == pixel[2]) && colour_count(&grey) > 50);
    assert!(inked.pixels().zip(plain.pixels()).all(|(inked, plain)| inked[1] <= plain[1]));
    assert!(
        (0.6..0.97).contains(&share_alike(&inked, &plain, 8)),
        "{}",
        share_alike(&inked, &plain, 8)
    );
}
