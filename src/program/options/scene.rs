//! The scene options: which world is shown, with which packs, and from where.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use super::parse::{parse_camera, parse_pack_option, parse_size, parse_time};
use super::setting_flags::SettingArg;
use crate::assets::SheetLayout;
use crate::content::Blocks;
use crate::game::generator::{GENERATOR_VERSION, GeneratorSpec, Scene};
use crate::game::settings::Folders;
use crate::program::installed_textures::path_or_installed;
use crate::renderer::RendererSetup;
use crate::renderer::scene::{Cull, Filter, RenderOptions, ViewMode};
use crate::renderer::shader::{DialectName, ShaderPack, Shaders};
use crate::voxels::math::Camera;

/// The seed of a generated world when the user gives none.
const DEFAULT_SEED: &str = "marcasite";

// The doc comments in this struct are the text of `--help`.
//
// A field that is marked `declared_in_settings()` is the flag of a setting, and takes its help and
// its parser from the table of settings. The window gets the flag of every setting in any case. A
// setting needs a field here only if commands such as `render` take its flag too.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// A world's name, or the path of a save (ours or Pyrite's) or of a .vox file
    #[arg(long, value_name = "W", conflicts_with_all = ["seed", "scene", "generator"])]
    pub world: Option<PathBuf>,
    /// Generate a world from this text
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub seed: Option<String>,
    /// Which generator a new world uses
    #[arg(long)]
    pub scene: Option<Scene>,
    /// That generator's version; 1 has no coal, iron, marcasite or towers [default: the newest]
    #[arg(long, value_name = "VERSION")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(GENERATOR_VERSION)))]
    pub generator: Option<u32>,
    #[arg(id = "shaders", declared_in_settings())]
    pub shaders: Option<String>,
    /// The pack's conventions, if they are not recognised
    #[arg(long)]
    pub dialect: Option<DialectName>,
    /// Set the pack's options as one of its presets has them, such as `low`; with no --shaders,
    /// cinematic's
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// Set one of the pack's options; may be repeated
    #[arg(long = "option", value_name = "UNIFORM=VALUE", value_parser = parse_pack_option)]
    pub pack_options: Vec<(String, f32)>,
    // This field has a parser of its own, so that it holds a path even if the user names a pack.
    #[arg(id = "textures", declared_in_settings())]
    #[arg(value_parser = PathBufValueParser::new().try_map(path_or_installed))]
    pub textures: Option<PathBuf>,
    /// How the tiles are arranged, if --textures is one image
    #[arg(long, value_name = "LAYOUT", requires = "textures")]
    pub texture_layout: Option<SheetLayout>,
    /// A blocks file to use instead of blocks.toml in the settings folder
    #[arg(long, value_name = "FILE")]
    pub blocks: Option<PathBuf>,
    /// How distant textures are sampled
    #[arg(long, value_enum, default_value_t)]
    pub filter: Filter,
    #[arg(id = "samples", declared_in_settings())]
    pub samples: Option<u32>,
    #[arg(id = "render-distance", declared_in_settings())]
    pub render_distance: Option<u32>,
    #[arg(id = "far-distance", declared_in_settings())]
    pub far_distance: Option<u32>,
    /// In pixels, such as 1280x720
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<[u32; 2]>,
    #[arg(id = "fov", declared_in_settings())]
    pub fov: Option<f64>,
    /// The eye, and its angles in degrees [default: the player's or spawn's view]
    #[arg(long, value_name = "X,Y,Z,YAW,PITCH", allow_hyphen_values = true)]
    #[arg(value_parser = parse_camera)]
    pub camera: Option<Camera>,
    /// Sets the sun: 0 is noon, 157 sunset, 314 midnight
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = parse_time)]
    pub time: Option<f64>,
    /// A debug view
    #[arg(long, value_enum, default_value_t)]
    pub view: ViewMode,
    /// How much hidden geometry is skipped; the picture is the same
    #[arg(long, value_enum, default_value_t)]
    pub cull: Cull,
}

impl SceneOptions {
    /// Loads the built-in blocks, with the user's changes if there are any.
    pub fn load_blocks(&self) -> Result<Arc<Blocks>> {
        match self.blocks.clone().or_else(installed_blocks_file) {
            Some(file) => Blocks::load(&file).map(Arc::new),
            None => Ok(Blocks::built_in()),
        }
    }

    /// Describes the new world that the options ask for.
    pub fn spec(&self) -> GeneratorSpec {
        let seed = self.seed.as_deref().unwrap_or(DEFAULT_SEED);
        let mut spec = GeneratorSpec::new(self.scene.unwrap_or_default(), seed);
        if let Some(version) = self.generator {
            spec.version = version;
        }
        spec
    }

    pub fn renderer_setup(&self) -> RendererSetup<'_> {
        RendererSetup {
            textures: self.textures.as_deref(),
            layout: self.texture_layout,
            tiles: None,
            filter: self.filter,
        }
    }

    pub fn render_options(&self) -> RenderOptions {
        RenderOptions { view: self.view, cull: self.cull, ..RenderOptions::default() }
    }

    /// Returns the values to set the options of `pack` to. Those of `--option` come after those of
    /// `--preset`, and so override them.
    pub fn values_for(&self, pack: &ShaderPack) -> Result<Vec<(String, f32)>> {
        let mut values = Vec::new();
        if let Some(name) = &self.preset {
            values.extend_from_slice(&pack.preset(name)?.values);
        }
        values.extend_from_slice(&self.pack_options);
        Ok(values)
    }

    /// Logs a warning if the user asked for far terrain, but `shaders` cannot draw it.
    pub fn warn_of_far_terrain(&self, shaders: &Shaders) {
        let is_requested = self.far_distance.is_some_and(|blocks| blocks > 0);
        if is_requested && let Some(obstacle) = shaders.why_no_far_terrain() {
            log::warn!("{} draws no far terrain: {obstacle}", shaders.pack().name);
        }
    }

    /// Returns the shader pack that the options ask for, or else the one that `scene` is made for.
    pub fn pack_for(&self, scene: Scene) -> &str {
        if let Some(name) = &self.shaders {
            name
        } else if self.preset.is_some() {
            ShaderPack::CINEMATIC
        } else if scene == Scene::FloatingRock {
            "harmonic"
        } else {
            ShaderPack::STANDARD
        }
    }
}

/// Returns the path of the blocks file in the settings folder, if there is such a file.
fn installed_blocks_file() -> Option<PathBuf> {
    let file = Folders::find().ok()?.blocks_file;
    file.exists().then_some(file)
}
