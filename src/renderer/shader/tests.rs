//! Loading and reloading, on a real context.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::*;

const SKY: &str = "#version 330 core\r\n// 空 é\r\nuniform float u_level;\r\nout vec4 c;\r\nvoid main() { c = vec4(u_level); }\r\n";
const MANIFEST: &str = "[[options]]\nuniform = \"u_level\"\ndefault = 0.5\n";

fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

fn name_of(folder: &TempDir) -> &str {
    folder.path().to_str().unwrap()
}

fn sky_sources(shaders: &Shaders) -> Vec<Vec<u8>> {
    shaders.program(Role::Sky).linked.shaders.iter().map(|shader| shader.source()).collect()
}

fn save_and_reload(bench: &mut PackSwitcher, path: &Path, text: &str) {
    fs::write(path, text).unwrap();
    let patience = Instant::now() + Duration::from_secs(60);
    while !bench.reload_changed() {
        assert!(Instant::now() < patience, "the save was never noticed");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn the_driver_gets_each_files_bytes_as_they_are() {
    let gl = crate::program::context::headless_gl().unwrap();
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{SKY}").encode_utf16().flat_map(to_bytes).collect()
    };
    let latin1 = [SKY.as_bytes(), b"// caf\xe9"].concat();
    for (file, expected) in [
        (SKY.into(), SKY.as_bytes()),
        (format!("\u{feff}{SKY}").into_bytes(), SKY.as_bytes()),
        (utf16(u16::to_le_bytes), SKY.as_bytes()),
        (utf16(u16::to_be_bytes), SKY.as_bytes()),
        (latin1.clone(), &latin1),
    ] {
        let folder = folder_with(&[("sky.frag", &file)]);
        let shaders =
            Shaders::compile(&gl, ShaderPack::load(name_of(&folder), None).unwrap()).unwrap();
        assert_eq!(
            sky_sources(&shaders),
            [expected, include_bytes!("../../../glsl/standard/sky.vert")]
        );
    }
    gl.check().unwrap();
}

#[test]
fn a_broken_save_keeps_the_last_good_program_and_a_good_one_replaces_it() {
    let gl = crate::program::context::headless_gl().unwrap();
    let folder = folder_with(&[("sky.frag", SKY.as_bytes()), ("pack.toml", MANIFEST.as_bytes())]);
    let mut bench = PackSwitcher::new(&gl, name_of(&folder), None).unwrap();
    bench.current_mut().set_option("u_level", 0.25).unwrap();

    save_and_reload(
        &mut bench,
        &folder.path().join("sky.frag"),
        &SKY.replace("vec4(u_level)", "oops"),
    );
    assert!(bench.errors().unwrap().contains("sky.frag:5: "));
    assert_eq!(sky_sources(bench.current())[0], SKY.as_bytes());

    let mended = SKY.replace("vec4(u_level)", "vec4(1.0 - u_level)");
    save_and_reload(&mut bench, &folder.path().join("sky.frag"), &mended);
    assert_eq!(bench.errors(), None);
    assert_eq!(sky_sources(bench.current())[0], mended.as_bytes());
    assert_eq!(bench.current().options()[0].value, 0.25);

    save_and_reload(&mut bench, &folder.path().join("pack.toml"), "dialekt = 1");
    assert!(bench.errors().unwrap().contains("did you mean `dialect`"));
    gl.check().unwrap();
}

#[test]
fn saving_an_included_file_or_a_pipeline_reloads_it() {
    let gl = crate::program::context::headless_gl().unwrap();
    let sky = SKY.replace("uniform float u_level;", "#include \"lib/level.inc\"");
    let folder = folder_with(&[("sky.frag", sky.as_bytes()), ("tint.frag", SKY.as_bytes())]);
    let mut bench = PackSwitcher::new(&gl, name_of(&folder), None).unwrap();
    assert!(bench.errors().unwrap().contains("sky.frag:3: error: cannot include"));

    fs::create_dir(folder.path().join("lib")).unwrap();
    for level in ["const float u_level = 0.5;", "const float u_level = 0.25;"] {
        save_and_reload(&mut bench, &folder.path().join("lib/level.inc"), level);
        assert!(String::from_utf8_lossy(&sky_sources(bench.current())[0]).contains(level));
    }
    assert!(bench.errors().is_none() && !bench.reload_changed());

    save_and_reload(&mut bench, &folder.path().join("pack.toml"), "[[passes]]\nname = 'tint'");
    assert_eq!(bench.current().program(Role::Pass(0)).name(), "tint");
    assert!(
        bench.take_warnings()[0].contains("tint.frag:3: the engine never sets uniform `u_level`")
    );
    save_and_reload(&mut bench, &folder.path().join("pack.toml"), "");
    assert!(bench.current().own_program(Role::Pass(0)).is_none());
    gl.check().unwrap();
}

#[test]
fn a_pack_that_is_broken_from_the_start_opens_with_standards_programs() {
    let folder = folder_with(&[("chunk.vert", b"nonsense"), ("chunk.frag", b"")]);
    let bench =
        PackSwitcher::new(&crate::program::context::headless_gl().unwrap(), name_of(&folder), None)
            .unwrap();
    assert!(bench.errors().unwrap().contains("chunk.vert:1: "));
    assert!(bench.current().own_program(Role::ChunkCutout).is_some());
}

#[test]
fn a_caster_that_is_broken_from_the_start_is_replaced_by_the_usual_one() {
    let folder = folder_with(&[("pack.toml", b"[shadows]"), ("shadow_obj.vert", b"nonsense")]);
    let gl = crate::program::context::headless_gl().unwrap();
    let bench = PackSwitcher::new(&gl, name_of(&folder), None).unwrap();
    assert!(
        bench.errors().is_some()
            && bench.current().program(Role::ShadowObj).has_role(Role::ShadowObj)
    );
}

#[test]
fn splitting_pins_the_current_pack_and_cycles_the_others() {
    let mut bench =
        PackSwitcher::new(&crate::program::context::headless_gl().unwrap(), "harmonic", None)
            .unwrap();
    let shown = |bench: &PackSwitcher| {
        (bench.pinned().map(|left| left.pack().name.clone()), bench.current().pack().name.clone())
    };
    bench.toggle_split().unwrap();
    assert_eq!(shown(&bench), (Some("harmonic".into()), "glescraft".into()));
    (0..4).for_each(|_| bench.cycle().unwrap());
    assert_eq!(shown(&bench).1, "glescraft");
    bench.toggle_split().unwrap();
    assert_eq!(shown(&bench), (None, "harmonic".into()));
}

#[test]
fn the_manifest_and_the_flag_overrule_what_is_recognised() {
    let folder = folder_with(&[
        ("sky.frag", SKY.as_bytes()),
        ("pack.toml", b"dialect = 'shipped'\nfog = 'start'"),
    ]);
    let dialect =
        |flag| ShaderPack::load(name_of(&folder), flag).unwrap().pairs[&Role::Sky].dialect;
    assert_eq!(dialect(None), Dialect { fog: FogModel::Start, ..DialectName::Shipped.dialect() });
    assert_eq!(dialect(Some(DialectName::Manual)), DialectName::Manual.dialect());
}

#[test]
fn an_oversized_shader_is_refused() {
    let folder = folder_with(&[("sky.frag", &vec![b' '; (1 << 20) + 1])]);
    assert!(
        format!("{:#}", ShaderPack::load(name_of(&folder), None).unwrap_err()).contains("sky.frag")
    );
}

#[test]
fn features_are_guessed_unless_the_manifest_declares_them() {
    let gl = crate::program::context::headless_gl().unwrap();
    let horizon =
        SKY.replace("float u_level", "vec3 u_sky_horizon").replace("u_level", "u_sky_horizon, 1");
    let has_horizon = |sky: &str, manifest: &str| {
        let files = [("sky.frag", sky.as_bytes()), ("pack.toml", manifest.as_bytes())];
        let pack = ShaderPack::load(name_of(&folder_with(&files)), None).unwrap();
        Shaders::compile(&gl, pack).unwrap().program(Role::Sky).features().has_horizon
    };
    assert!(has_horizon(&horizon, "") && !has_horizon(SKY, ""));
    assert!(!has_horizon(&horizon, "[features]\nhas_horizon = false"));
    assert!(has_horizon(SKY, "[features]\nhas_horizon = true"));

    let folder = folder_with(&[("pack.toml", b"[features]\nid_bits = 9")]);
    let error = format!("{:#}", ShaderPack::load(name_of(&folder), None).err().unwrap());
    assert!(error.contains("pack.toml, line 2") && error.contains("7, 8 or 12"), "{error}");
}

/// GLSL 3.30 promises no other characters, even in comments.
#[test]
fn the_built_in_shaders_are_ascii() {
    let files: Vec<_> = origin::GLSL.dirs().flat_map(|pack| pack.files()).collect();
    assert!(files.len() > 50);
    for file in files.iter().filter(|file| file.path().extension().unwrap() != "toml") {
        assert!(file.contents().is_ascii(), "{}", file.path().display());
    }
}
