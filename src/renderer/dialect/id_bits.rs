//! Works out how many bits of a block's id a program can hold.
//!
//! Pyrite's shipped shaders hold seven, and its manual's eight. A block with a higher id is drawn
//! as its fallback.

use serde::Deserialize;

use crate::renderer::glsl::Code;

/// Code that has one of these patterns is taken to mask off bit 7 of an id, or to give that bit
/// another meaning. The shift `<<` is two tokens, so its pattern is `< <`.
const SIGNS_OF_SEVEN_BITS: [&str; 3] = ["127", "128", "< < 7"];

/// The number of bits of `voxel_id` that a program holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "i64")]
pub struct IdBits(u8);

/// The facts about a linked program that show how wide its ids are.
pub struct IdSigns<'a> {
    /// The width that the pack's manifest declares.
    pub declared: Option<IdBits>,
    pub code: &'a Code,
    /// The number of entries in the shortest of the tables that the program indexes by id.
    pub shortest_table: Option<usize>,
    /// This flag is set if the program reads `u_materials`, which has an entry for every id.
    pub reads_material_table: bool,
}

impl IdBits {
    const SEVEN: Self = Self(7);
    const EIGHT: Self = Self(8);
    /// A vertex has no more bits of id than this. A program of this width also takes any id as a
    /// uniform.
    pub(super) const TWELVE: Self = Self(12);

    /// Returns the lowest id that the program cannot hold.
    pub(super) fn limit(self) -> usize {
        if self == Self::TWELVE { usize::MAX } else { 1 << self.0 }
    }
}

impl TryFrom<i64> for IdBits {
    type Error = String;

    fn try_from(bits: i64) -> Result<Self, String> {
        match bits {
            7 => Ok(Self::SEVEN),
            8 => Ok(Self::EIGHT),
            12 => Ok(Self::TWELVE),
            _ => Err(format!("must be 7, 8 or 12, not {bits}")),
        }
    }
}

impl IdSigns<'_> {
    /// Returns the declared or guessed width. Whatever a pack declares, no id may run past the end
    /// of a table, or into the water bit, which is bit 7 in the shipped dialect.
    pub(super) fn id_bits(&self, has_water_bit: bool) -> IdBits {
        let widest_safe = match self.shortest_table {
            _ if has_water_bit => IdBits::SEVEN,
            None => IdBits::TWELVE,
            Some(entries) if entries >= IdBits::EIGHT.limit() => IdBits::EIGHT,
            Some(_) => IdBits::SEVEN,
        };
        self.declared.unwrap_or_else(|| self.guess()).min(widest_safe)
    }

    /// Guesses narrow when in doubt. Too narrow a guess draws fallbacks and warns of them, whereas
    /// too wide a guess draws the wrong blocks in silence.
    fn guess(&self) -> IdBits {
        if self.reads_material_table {
            IdBits::TWELVE
        } else if self.code.contains_any(&SIGNS_OF_SEVEN_BITS) {
            IdBits::SEVEN
        } else if self.shortest_table.is_some() || self.code.contains("255") {
            // The number 255 is taken to be the mask of an id of eight bits.
            IdBits::EIGHT
        } else {
            IdBits::SEVEN
        }
    }
}
