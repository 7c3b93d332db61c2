//! Switches on a pack's code for the *extras* of a texture pack, such as normal maps or animation,
//! and finds the extras that a pack cannot draw.
//!
//! The switches are macros, since a software rasteriser pays even for a branch that is not taken.

use super::pair::Pair;
use super::program::Program;
use crate::assets::TileExtra;
use crate::renderer::glsl::{Source, split_lines};

/// The programs of one pack that draw the kinds of block which can have extras.
pub struct TilePrograms<'a> {
    pub chunk: &'a Program,
    pub glass: &'a Program,
    pub liquid: &'a Program,
}

fn switch_of(extra: TileExtra) -> Option<&'static str> {
    match extra {
        TileExtra::NormalMaps => Some("u_has_normal_maps"),
        TileExtra::GlossMaps => Some("u_has_gloss_maps"),
        TileExtra::HeightMaps => Some("u_has_height_maps"),
        TileExtra::EmissionMaps => Some("u_has_emission_maps"),
        TileExtra::GlassRelief
        | TileExtra::LiquidMaps
        | TileExtra::Animation
        | TileExtra::Water => None,
    }
}

/// Returns those of the switches for `extras` that `chunk` defines. The other pairs get the same
/// switches, so that their texels line up with `chunk`'s.
pub fn switches_for(extras: &[TileExtra], chunk: &Pair) -> Vec<&'static str> {
    let switches = extras.iter().filter_map(|&extra| switch_of(extra));
    switches.filter(|name| chunk.code().contains(&format!("define {name}"))).collect()
}

/// Defines each of `switches` as 1 wherever the source defines it as 0.
pub fn switch_on(source: &mut Source, switches: &[&str]) {
    for name in switches {
        let off = format!("#define {name} 0");
        let on = format!("#define {name} 1");
        let mut bytes = Vec::new();
        for line in split_lines(&source.bytes) {
            if let Some(rest) = line.trim_ascii_start().strip_prefix(off.as_bytes()) {
                bytes.extend_from_slice(on.as_bytes());
                bytes.extend_from_slice(rest);
            } else {
                bytes.extend_from_slice(line);
            }
        }
        source.bytes = bytes;
    }
}

impl TilePrograms<'_> {
    /// Returns whether these programs show `extra`.
    pub fn can_show(&self, extra: TileExtra) -> bool {
        let Self { chunk, glass, liquid } = self;
        match extra {
            TileExtra::NormalMaps | TileExtra::GlossMaps => chunk.uses("u_surface_maps"),
            TileExtra::HeightMaps => !switches_for(&[extra], &chunk.pair).is_empty(),
            TileExtra::EmissionMaps => chunk.uses("u_emission_maps"),
            TileExtra::GlassRelief => glass.uses("u_surface_maps"),
            TileExtra::LiquidMaps => {
                liquid.uses("u_surface_maps") || liquid.uses("u_emission_maps")
            }
            TileExtra::Animation => {
                chunk.uses("u_time") && chunk.adapter().receives_animation_frames()
            }
            TileExtra::Water => {
                let tile_samplers = ["u_texture_array_0", "u_atlas", "u_texture_0"];
                tile_samplers.iter().any(|sampler| liquid.uses(sampler))
            }
        }
    }
}
