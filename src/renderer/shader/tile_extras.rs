//! Switches on a pack's code for the maps that the textures have, and names what it cannot draw.
//!
//! The switches are macros, since a software rasteriser pays for a branch that is not taken.

use super::assemble::{Pair, code};
use super::source::{Source, lines};
use super::{LayerLayout, Program};
use crate::assets::TileExtra;

fn macro_of(extra: TileExtra) -> Option<&'static str> {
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

/// The macros for `extras` that `chunk` has. Other pairs follow it, so that their texels line up.
pub fn macros_for(extras: &[TileExtra], chunk: &Pair) -> Vec<&'static str> {
    let macros = extras.iter().filter_map(|&extra| macro_of(extra));
    macros.filter(|name| code(&chunk.sources).has(&format!("define {name}"))).collect()
}

/// Defines each of `macros` as 1 where the source defines it as 0.
pub fn switch_on(source: &mut Source, macros: &[&str]) {
    for name in macros {
        let off = format!("#define {name} 0");
        let switched = lines(&source.bytes).flat_map(|line| {
            match line.trim_ascii_start().strip_prefix(off.as_bytes()) {
                Some(rest) => [format!("#define {name} 1").as_bytes(), rest].concat(),
                None => line.to_vec(),
            }
        });
        source.bytes = switched.collect();
    }
}

/// Whether a pack whose terrain, glass and water these programs draw shows `extra`.
pub fn is_drawn(extra: TileExtra, [chunk, glass, liquid]: [&Program; 3]) -> bool {
    match extra {
        TileExtra::NormalMaps | TileExtra::GlossMaps => chunk.uses("u_surface_maps"),
        TileExtra::HeightMaps => !macros_for(&[extra], &chunk.pair).is_empty(),
        TileExtra::EmissionMaps => chunk.uses("u_emission_maps"),
        TileExtra::GlassRelief => glass.uses("u_surface_maps"),
        TileExtra::LiquidMaps => liquid.uses("u_surface_maps") || liquid.uses("u_emission_maps"),
        TileExtra::Animation => {
            chunk.uses("u_time")
                && (chunk.dialect().layers == LayerLayout::Square || chunk.uses("u_atlas"))
        }
        TileExtra::Water => {
            ["u_texture_array_0", "u_atlas", "u_texture_0"].iter().any(|it| liquid.uses(it))
        }
    }
}
