//! The positions of slots on the inventory screens, in a window of 800 × 600 pixels.

/// The distance between the centres of neighbouring slots.
const PITCH: u32 = 48;

/// The top left slot of the player's own crafting grid.
pub const CRAFTING_GRID: [u32; 2] = [44, 162];
pub const CRAFTING_PRODUCT: [u32; 2] = [188, 186];
/// The first of the player's slots that is not in the hotbar.
pub const FIRST_BACKPACK_SLOT: [u32; 2] = [44, 322];

/// Returns the position of a hotbar slot, from 0, on the player's own inventory screen.
pub const fn hotbar_slot(index: u32) -> [u32; 2] {
    [44 + PITCH * index, 476]
}

/// Returns the position of one of a chest's 27 slots, which are shown in rows of nine.
pub const fn chest_slot(index: u32) -> [u32; 2] {
    let column = index % 9;
    let row = index / 9;
    [208 + PITCH * column, 138 + PITCH * row]
}

/// Returns the position of a hotbar slot, from 0, on a chest's screen.
pub const fn hotbar_slot_below_chest(index: u32) -> [u32; 2] {
    [208 + PITCH * index, 500]
}
