//! Tests of loading and reloading packs, on a real GL context.

use std::fs;
use std::time::{Duration, Instant};

use anyhow::Result;
use tempfile::TempDir;

use super::origin::BUILT_IN_FILES;
use super::{PackSwitcher, Role, ShaderPack, Shaders};
use crate::program::context::headless_gl;
use crate::renderer::gl::Gl;

/// A fragment stage with Windows line endings, and with characters that are not ASCII.
const SKY: &str = "#version 330 core\r\n// 空 é\r\nuniform float u_level;\r\nout vec4 c;\r\nvoid main() { c = vec4(u_level); }\r\n";
const MANIFEST: &str = "[[options]]\nuniform = \"u_level\"\ndefault = 0.5\n";

/// A pack in a temporary folder.
struct PackFolder(TempDir);

impl PackFolder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), contents).unwrap();
        self
    }

    fn name(&self) -> &str {
        self.0.path().to_str().unwrap()
    }

    fn load(&self) -> Result<ShaderPack> {
        ShaderPack::load(self.name(), None)
    }

    fn open_switcher(&self, gl: &Gl) -> PackSwitcher {
        PackSwitcher::new(gl, self.name(), None).unwrap()
    }

    /// Saves a file, and waits until `switcher` has noticed that.
    fn save_and_reload(&self, switcher: &mut PackSwitcher, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
        let deadline = Instant::now() + Duration::from_secs(60);
        while !switcher.reload_changed() {
            assert!(Instant::now() < deadline, "the save was never noticed");
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

/// Returns the sources that the driver holds for the sky. A pack's own stage comes first.
fn sky_sources(shaders: &Shaders) -> Vec<Vec<u8>> {
    shaders.program(Role::Sky).linked.shaders.iter().map(|shader| shader.source()).collect()
}

#[test]
fn the_driver_gets_each_files_bytes_as_they_are() {
    let gl = headless_gl().unwrap();
    let assert_driver_gets = |file: &[u8], expected: &[u8]| {
        let folder = PackFolder::new().with("sky.frag", file);
        let shaders = Shaders::compile(&gl, folder.load().unwrap()).unwrap();
        let borrowed_stage = include_bytes!("../../../glsl/standard/sky.vert");
        assert_eq!(sky_sources(&shaders), [expected, borrowed_stage]);
    };
    let with_byte_order_mark = format!("\u{feff}{SKY}");
    let utf16 = with_byte_order_mark.encode_utf16();
    let little_endian: Vec<_> = utf16.clone().flat_map(u16::to_le_bytes).collect();
    let big_endian: Vec<_> = utf16.flat_map(u16::to_be_bytes).collect();
    for file in [SKY.as_bytes(), with_byte_order_mark.as_bytes(), &little_endian, &big_endian] {
        assert_driver_gets(file, SKY.as_bytes());
    }
    // The byte 0xe9 is "é" in Latin-1, and is not valid UTF-8.
    let latin1 = [SKY.as_bytes(), b"// caf\xe9"].concat();
    assert_driver_gets(&latin1, &latin1);
    gl.check().unwrap();
}

#[test]
fn a_broken_save_keeps_the_last_good_program_and_a_good_one_replaces_it() {
    let gl = headless_gl().unwrap();
    let folder = PackFolder::new().with("sky.frag", SKY).with("pack.toml", MANIFEST);
    let mut switcher = folder.open_switcher(&gl);
    switcher.current_mut().set_option("u_level", 0.25).unwrap();

    let broken = SKY.replace("vec4(u_level)", "oops");
    folder.save_and_reload(&mut switcher, "sky.frag", &broken);
    assert!(switcher.errors().unwrap().contains("sky.frag:5: "));
    assert_eq!(sky_sources(switcher.current())[0], SKY.as_bytes());

    let mended = SKY.replace("vec4(u_level)", "vec4(1.0 - u_level)");
    folder.save_and_reload(&mut switcher, "sky.frag", &mended);
    assert_eq!(switcher.errors(), None);
    assert_eq!(sky_sources(switcher.current())[0], mended.as_bytes());
    assert_eq!(switcher.current().options()[0].value, 0.25);

    folder.save_and_reload(&mut switcher, "pack.toml", "dialekt = 1");
    assert!(switcher.errors().unwrap().contains("did you mean `dialect`"));
    gl.check().unwrap();
}

#[test]
fn saving_an_included_file_or_a_pipeline_reloads_it() {
    let gl = headless_gl().unwrap();
    let sky = SKY.replace("uniform float u_level;", "#include \"lib/level.inc\"");
    let folder = PackFolder::new().with("sky.frag", sky).with("tint.frag", SKY);
    let mut switcher = folder.open_switcher(&gl);
    assert!(switcher.errors().unwrap().contains("sky.frag:3: error: cannot include"));

    fs::create_dir(folder.0.path().join("lib")).unwrap();
    for level in ["const float u_level = 0.5;", "const float u_level = 0.25;"] {
        folder.save_and_reload(&mut switcher, "lib/level.inc", level);
        assert!(String::from_utf8_lossy(&sky_sources(switcher.current())[0]).contains(level));
    }
    assert_eq!(switcher.errors(), None);
    assert!(!switcher.reload_changed());

    folder.save_and_reload(&mut switcher, "pack.toml", "[[passes]]\nname = 'tint'");
    assert_eq!(switcher.current().program(Role::Pass(0)).name(), "tint");
    let warnings = switcher.take_warnings();
    assert!(warnings[0].contains("tint.frag:3: the engine never sets uniform `u_level`"));

    folder.save_and_reload(&mut switcher, "pack.toml", "");
    assert!(switcher.current().own_program(Role::Pass(0)).is_none());
    gl.check().unwrap();
}

#[test]
fn a_pack_that_is_broken_from_the_start_opens_with_standards_programs() {
    let folder = PackFolder::new().with("chunk.vert", "nonsense").with("chunk.frag", "");
    let switcher = folder.open_switcher(&headless_gl().unwrap());
    assert!(switcher.errors().unwrap().contains("chunk.vert:1: "));
    assert!(switcher.current().own_program(Role::ChunkCutout).is_some());
}

#[test]
fn a_caster_that_is_broken_from_the_start_is_replaced_by_the_usual_one() {
    let folder =
        PackFolder::new().with("pack.toml", "[shadows]").with("shadow_obj.vert", "nonsense");
    let switcher = folder.open_switcher(&headless_gl().unwrap());
    assert!(switcher.errors().is_some());
    assert!(switcher.current().program(Role::ShadowObj).has_role(Role::ShadowObj));
}

#[test]
fn splitting_pins_the_current_pack_and_cycles_the_others() {
    fn shown_names(switcher: &PackSwitcher) -> Vec<&str> {
        switcher.shown().iter().map(|shaders| shaders.pack().name.as_str()).collect()
    }
    let mut switcher = PackSwitcher::new(&headless_gl().unwrap(), "harmonic", None).unwrap();
    switcher.toggle_split().unwrap();
    assert_eq!(shown_names(&switcher), ["harmonic", "glescraft"]);

    // Four of the five built-in packs are not pinned, so four steps go once round them.
    for _ in 0..4 {
        switcher.cycle().unwrap();
    }
    assert_eq!(shown_names(&switcher), ["harmonic", "glescraft"]);

    switcher.toggle_split().unwrap();
    assert_eq!(shown_names(&switcher), ["harmonic"]);
}

#[test]
fn an_oversized_shader_is_refused() {
    let size_limit = 1 << 20;
    let folder = PackFolder::new().with("sky.frag", " ".repeat(size_limit + 1));
    let error = format!("{:#}", folder.load().unwrap_err());
    assert!(error.contains("sky.frag"), "{error}");
}

#[test]
fn features_are_guessed_unless_the_manifest_declares_them() {
    let gl = headless_gl().unwrap();
    let reads_horizon =
        SKY.replace("float u_level", "vec3 u_sky_horizon").replace("u_level", "u_sky_horizon, 1");
    let has_horizon = |sky: &str, manifest: &str| {
        let folder = PackFolder::new().with("sky.frag", sky).with("pack.toml", manifest);
        let shaders = Shaders::compile(&gl, folder.load().unwrap()).unwrap();
        shaders.program(Role::Sky).features().has_horizon
    };
    assert!(has_horizon(&reads_horizon, ""));
    assert!(!has_horizon(SKY, ""));
    assert!(!has_horizon(&reads_horizon, "[features]\nhas_horizon = false"));
    assert!(has_horizon(SKY, "[features]\nhas_horizon = true"));

    let folder = PackFolder::new().with("pack.toml", "[features]\nid_bits = 9");
    let error = format!("{:#}", folder.load().unwrap_err());
    assert!(error.contains("pack.toml, line 2") && error.contains("7, 8 or 12"), "{error}");
}

/// GLSL 3.30 promises to accept only ASCII characters, even in comments.
#[test]
fn the_built_in_shaders_are_ascii() {
    let files: Vec<_> = BUILT_IN_FILES.dirs().flat_map(|pack| pack.files()).collect();
    assert!(files.len() > 50);
    for file in files.iter().filter(|file| file.path().extension().unwrap() != "toml") {
        assert!(file.contents().is_ascii(), "{}", file.path().display());
    }
}
