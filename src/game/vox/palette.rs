//! Fits any number of colours into the 255 that a `.vox` file has.

use rustc_hash::FxHashMap;

use super::material::VoxMaterial;

pub const PALETTE_SIZE: usize = 255;

pub type PaletteEntry = ([u8; 3], VoxMaterial);

pub struct VoxPalette {
    pub entries: Vec<PaletteEntry>,
    /// For each that was wanted, itself or the nearest.
    pub index_of: FxHashMap<PaletteEntry, u8>,
}

impl VoxPalette {
    /// `wanted` has the number of voxels of each. While there is room it takes the one whose voxels
    /// together are worst served, so those that it takes stay exact.
    pub fn choose(wanted: FxHashMap<PaletteEntry, u64>) -> Self {
        let mut wanted = Vec::from_iter(wanted);
        wanted.sort_unstable();
        // For each: how far it is from the nearest that is taken, and which that is.
        let mut nearest = vec![(u64::from(u32::MAX), 0); wanted.len()];
        let mut entries = Vec::new();
        while entries.len() < wanted.len().min(PALETTE_SIZE) {
            let errors =
                wanted.iter().zip(&nearest).map(|((entry, count), (gap, _))| (gap * count, *entry));
            let Some((_, worst)) = errors.max() else { break };
            for ((entry, _), nearest) in wanted.iter().zip(&mut nearest) {
                *nearest = (distance(*entry, worst), entries.len() as u8).min(*nearest);
            }
            entries.push(worst);
        }
        let index_of = wanted.iter().zip(nearest).map(|((entry, _), (_, index))| (*entry, index));
        Self { entries, index_of: index_of.collect() }
    }
}

/// Squared. Another kind of material is farther than any colour.
fn distance((color, material): PaletteEntry, (other_color, other): PaletteEntry) -> u64 {
    let square = |a: u8, b: u8| u64::from(a.abs_diff(b)).pow(2);
    let unlikeness = match (material, other) {
        (VoxMaterial::Glass { opacity: a }, VoxMaterial::Glass { opacity: b }) => square(a, b),
        _ => u64::from(material != other) << 20,
    };
    unlikeness + (0..3).map(|channel| square(color[channel], other_color[channel])).sum::<u64>()
}
