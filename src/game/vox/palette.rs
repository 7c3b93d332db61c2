//! Fits any number of colours into the 255 that a `.vox` file has.

use rustc_hash::FxHashMap;

use super::material::VoxMaterial;

pub const PALETTE_SIZE: usize = 255;

/// The distance between unlike materials, which is greater than that between any two colours.
const MATERIAL_DISTANCE: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PaletteEntry {
    pub color: [u8; 3],
    pub material: VoxMaterial,
}

pub struct VoxPalette {
    pub entries: Vec<PaletteEntry>,
    /// This map takes each entry that was asked for to the index of the nearest of `entries`.
    pub index_of: FxHashMap<PaletteEntry, u8>,
}

/// An entry that was asked for, and the nearest of the entries that have been chosen so far.
struct Candidate {
    entry: PaletteEntry,
    voxel_count: u64,
    nearest_distance: u64,
    nearest_index: u8,
}

impl VoxPalette {
    /// Chooses a palette, given the number of voxels that need each entry.
    ///
    /// While there is room, it adds the entry whose voxels have the greatest total error. Entries
    /// are never averaged, so every chosen colour is exact.
    pub fn choose(voxel_counts: &FxHashMap<PaletteEntry, u64>) -> Self {
        let mut candidates = Vec::new();
        for (&entry, &voxel_count) in voxel_counts {
            // Nothing is chosen yet, so each starts farther away than any real distance.
            let nearest_distance = u64::from(u32::MAX);
            candidates.push(Candidate { entry, voxel_count, nearest_distance, nearest_index: 0 });
        }
        let mut entries = Vec::new();
        while entries.len() < candidates.len().min(PALETTE_SIZE) {
            // The entry itself breaks ties, so the result does not depend on the map's order.
            let worst =
                candidates.iter().max_by_key(|candidate| (candidate.error(), candidate.entry));
            let Some(worst) = worst else { break };
            let chosen = worst.entry;
            for candidate in &mut candidates {
                let distance = squared_distance(candidate.entry, chosen);
                if distance < candidate.nearest_distance {
                    candidate.nearest_distance = distance;
                    candidate.nearest_index = entries.len() as u8;
                }
            }
            entries.push(chosen);
        }
        let mut index_of = FxHashMap::default();
        for candidate in candidates {
            index_of.insert(candidate.entry, candidate.nearest_index);
        }
        Self { entries, index_of }
    }
}

impl Candidate {
    /// Returns the total error of drawing all its voxels with the nearest chosen entry.
    fn error(&self) -> u64 {
        self.nearest_distance * self.voxel_count
    }
}

fn squared_distance(first: PaletteEntry, second: PaletteEntry) -> u64 {
    let mut distance = match (first.material, second.material) {
        (VoxMaterial::Glass { opacity }, VoxMaterial::Glass { opacity: other_opacity }) => {
            squared_difference(opacity, other_opacity)
        }
        _ if first.material == second.material => 0,
        _ => MATERIAL_DISTANCE,
    };
    for channel in 0..3 {
        distance += squared_difference(first.color[channel], second.color[channel]);
    }
    distance
}

fn squared_difference(first: u8, second: u8) -> u64 {
    u64::from(first.abs_diff(second)).pow(2)
}
