//! The scene options, which the window and every drawing command share.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use super::installed_textures::path_or_installed;
use crate::assets::SheetLayout;
use crate::content::Blocks;
use crate::game::generator::{GENERATOR_VERSION, GeneratorSpec, Scene};
use crate::game::settings::Folders;
use crate::renderer::RendererSetup;
use crate::renderer::scene::limits::{
    checked_camera, checked_far_distance, checked_fov, checked_render_distance, checked_size,
    checked_time,
};
use crate::renderer::scene::{Cull, Filter, RenderOptions, ViewMode};
use crate::renderer::shader::{DialectName, ShaderPack, Shaders};
use crate::voxels::math::Camera;

/// For a generated world when no seed is given.
pub const DEFAULT_SEED: &str = "marcasite";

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
    #[arg(long, value_name = "VERSION", value_parser = clap::value_parser!(u32).range(1..=i64::from(GENERATOR_VERSION)))]
    pub generator: Option<u32>,
    /// A built-in or installed shader pack (see `shaders list`), or a folder of shaders
    #[arg(long, value_name = "PACK")]
    pub shaders: Option<String>,
    /// The pack's conventions, if they are not recognised
    #[arg(long)]
    pub dialect: Option<DialectName>,
    /// Set the pack's options as one of its presets has them, such as `low`; with no --shaders, cinematic's
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// Set one of the pack's options; may be repeated
    #[arg(long = "option", value_name = "UNIFORM=VALUE", value_parser = parse_option)]
    pub pack_options: Vec<(String, f32)>,
    /// An installed texture pack, or a zip, a folder or an image: Minecraft's, Luanti's, Pyrite's or your own
    #[arg(long, value_name = "PACK", value_parser = PathBufValueParser::new().try_map(path_or_installed))]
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
    /// Samples for each pixel; above 1 smooths edges
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=16))]
    pub samples: Option<u32>,
    /// In chunks of 48 blocks
    #[arg(long, value_name = "N", value_parser = parse_render_distance)]
    pub render_distance: Option<u32>,
    /// How far coarse terrain goes on beyond that, such as 12288; 0 is none
    #[arg(long, value_name = "BLOCKS", allow_hyphen_values = true, value_parser = parse_far_distance)]
    pub far_distance: Option<u32>,
    /// In pixels, such as 1280x720
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<[u32; 2]>,
    /// Vertical field of view
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = |text: &str| checked_fov(parse_number(text)?))]
    pub fov: Option<f64>,
    /// The eye, and its angles in degrees [default: the player's or spawn's view]
    #[arg(long, value_name = "X,Y,Z,YAW,PITCH", allow_hyphen_values = true, value_parser = parse_camera)]
    pub camera: Option<Camera>,
    /// Sets the sun: 0 is noon, 157 sunset, 314 midnight
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = |text: &str| checked_time(parse_number(text)?))]
    pub time: Option<f64>,
    /// A debug view
    #[arg(long, value_enum, default_value_t)]
    pub view: ViewMode,
    /// How much hidden geometry is skipped; the picture is the same
    #[arg(long, value_enum, default_value_t)]
    pub cull: Cull,
}

impl SceneOptions {
    /// The built-in blocks, with the user's changes if there are any.
    pub fn load_blocks(&self) -> Result<Arc<Blocks>> {
        let usual =
            || Folders::find().ok().map(|folders| folders.blocks_file).filter(|file| file.exists());
        match self.blocks.clone().or_else(usual) {
            Some(file) => Blocks::load(&file).map(Arc::new),
            None => Ok(Blocks::built_in()),
        }
    }

    /// The new world that the options describe.
    pub fn spec(&self) -> GeneratorSpec {
        let spec = GeneratorSpec::new(
            self.scene.unwrap_or_default(),
            self.seed.as_deref().unwrap_or(DEFAULT_SEED),
        );
        GeneratorSpec { version: self.generator.unwrap_or(spec.version), ..spec }
    }

    pub fn renderer_setup(&self) -> RendererSetup<'_> {
        let (textures, layout) = (self.textures.as_deref(), self.texture_layout);
        RendererSetup { textures, layout, tiles: None, filter: self.filter }
    }

    pub fn render_options(&self) -> RenderOptions {
        RenderOptions { view: self.view, cull: self.cull, ..RenderOptions::default() }
    }

    /// What `--preset` and `--option` ask of `pack`, in order.
    pub fn values_for(&self, pack: &ShaderPack) -> Result<Vec<(String, f32)>> {
        let preset = self.preset.as_deref().map(|name| pack.preset(name)).transpose()?;
        Ok(preset
            .into_iter()
            .flat_map(|it| &it.values)
            .chain(&self.pack_options)
            .cloned()
            .collect())
    }

    /// Says so if far terrain was asked for, and `shaders` will draw none.
    pub fn warn_of_far_terrain(&self, shaders: &Shaders) {
        if let (Some(1..), Some(obstacle)) = (self.far_distance, shaders.far_obstacle()) {
            log::warn!("{} draws no far terrain: {obstacle}", shaders.pack().name);
        }
    }

    /// The pack asked for, or the one that `scene` is made for.
    pub fn pack_for(&self, scene: Scene) -> &str {
        self.shaders.as_deref().unwrap_or(if self.preset.is_some() {
            ShaderPack::CINEMATIC
        } else if scene == Scene::FloatingRock {
            "harmonic"
        } else {
            ShaderPack::STANDARD
        })
    }
}

fn parse_number(text: &str) -> Result<f64> {
    text.trim().parse().with_context(|| format!("`{text}` is not a number"))
}

fn parse_count(text: &str) -> Result<u32> {
    let count: u64 =
        text.trim().parse().with_context(|| format!("`{text}` is not a whole number"))?;
    Ok(count.try_into().unwrap_or(u32::MAX))
}

pub fn parse_render_distance(text: &str) -> Result<u32> {
    checked_render_distance(parse_count(text)?)
}

pub fn parse_far_distance(text: &str) -> Result<u32> {
    checked_far_distance(parse_count(text)?)
}

pub fn parse_size(text: &str) -> Result<[u32; 2]> {
    let (width, height) =
        text.split_once(['x', 'X', '×']).context("write it as WIDTHxHEIGHT, such as 1280x720")?;
    checked_size([parse_count(width)?, parse_count(height)?])
}

fn parse_camera(text: &str) -> Result<Camera> {
    checked_camera(parse_numbers(text, "give five numbers: X,Y,Z,YAW,PITCH")?)
}

/// `N` numbers with commas between them. `advice` is the error for any other count.
pub fn parse_numbers<const N: usize>(text: &str, advice: &'static str) -> Result<[f64; N]> {
    let numbers: Vec<f64> = text.split(',').map(parse_number).collect::<Result<_>>()?;
    numbers.try_into().ok().context(advice)
}

fn parse_option(text: &str) -> Result<(String, f32)> {
    let (name, value) =
        text.split_once('=').context("write it as UNIFORM=VALUE, such as u_wind=0")?;
    let value = match value.trim() {
        "true" | "on" => 1.0,
        "false" | "off" => 0.0,
        number => parse_number(number)? as f32,
    };
    Ok((name.trim().to_owned(), value))
}
