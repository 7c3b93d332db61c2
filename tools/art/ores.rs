//! The tiles of ores in their stone. Each ore has shapes of its own, as well as a colour.

use crate::canvas::{Canvas, Ramp, Stamp, Texel, Tile, texel};
use crate::rock::{GOLD, stone};

const COAL: Ramp = &[0x141318, 0x1f1e24, 0x2c2b33, 0x42424d, 0x6d7080];
const RUST: Ramp = &[0x63321f, 0x8f4b2b, 0xb56c42, 0xd49468, 0xeec3a0];
const BRASS: Ramp = &[0x403a2a, 0x7d7040, 0xb0a05c, 0xdacb86, 0xf5edbe, 0xffffff];

pub fn tiles() -> Vec<Tile> {
    vec![
        Tile::still("coal_ore", coal()),
        Tile::still("iron_ore", iron()),
        Tile::still("gold_ore", gold()),
        Tile::still("marcasite_ore", marcasite()),
    ]
}

/// One piece of ore, with the position of its top left corner.
struct Piece {
    shape: Stamp,
    left: i32,
    top: i32,
}

fn piece(shape: Stamp, left: i32, top: i32) -> Piece {
    Piece { shape, left, top }
}

/// Stamps pieces of ore onto a block of stone, in order.
fn ore(pieces: &[Piece], ink: Texel) -> Canvas {
    let mut canvas = stone(1);
    for piece in pieces {
        canvas.stamp(piece.left, piece.top, piece.shape, ink);
    }
    canvas
}

/// Draws flat seams of coal.
fn coal() -> Canvas {
    const LARGE: Stamp =
        &["...2332....", ".234221221.", "12211101210", "-1100-0100-", ".----.----."];
    const SMALL: Stamp = &[".2432..", "2321121", "1110100", "-000---", ".---..."];
    const CHIP: Stamp = &["231.", "1100", "----"];
    let pieces = [
        piece(LARGE, 2, 3),
        piece(SMALL, 20, 6),
        piece(SMALL, 9, 12),
        piece(LARGE, 19, 17),
        piece(SMALL, 2, 20),
        piece(LARGE, 11, 25),
        piece(CHIP, 16, 1),
        piece(CHIP, 26, 13),
        piece(CHIP, 2, 12),
        piece(CHIP, 26, 26),
        piece(CHIP, 3, 28),
    ];
    ore(&pieces, texel(COAL, 0.0, 0.6).glossy(0.45))
}

/// Draws rusty nodules of iron.
fn iron() -> Canvas {
    const LARGE: Stamp =
        &["..332..", ".34432.", "2343221", "2322211", "1221110", "-11100-", ".-----."];
    const SMALL: Stamp = &[".332.", "34321", "23211", "-110-", ".---."];
    const CHIP: Stamp = &["32.", "210", "---"];
    let pieces = [
        piece(LARGE, 4, 3),
        piece(SMALL, 21, 3),
        piece(LARGE, 16, 11),
        piece(SMALL, 4, 16),
        piece(LARGE, 23, 22),
        piece(SMALL, 10, 23),
        piece(CHIP, 14, 4),
        piece(CHIP, 26, 12),
        piece(CHIP, 10, 13),
        piece(CHIP, 3, 26),
        piece(CHIP, 17, 27),
        piece(CHIP, 17, 20),
    ];
    ore(&pieces, texel(RUST, 0.0, 1.0).glossy(0.35))
}

/// Draws nuggets of gold.
fn gold() -> Canvas {
    const LARGE: Stamp = &["..343..", ".344321", "3433221", "2322110", "-1110--", ".----.."];
    const SMALL: Stamp = &[".43...", "3432..", "232143", "-10-21", ".--.--"];
    const CHIP: Stamp = &["43.", "321", "10-", "--."];
    let pieces = [
        piece(LARGE, 3, 4),
        piece(SMALL, 19, 2),
        piece(SMALL, 13, 12),
        piece(LARGE, 23, 17),
        piece(SMALL, 3, 18),
        piece(LARGE, 11, 24),
        piece(CHIP, 26, 10),
        piece(CHIP, 24, 27),
        piece(CHIP, 3, 27),
    ];
    ore(&pieces, texel(GOLD, 0.0, 1.0).glossy(1.0))
}

/// Draws sprays of pointed marcasite crystals.
fn marcasite() -> Canvas {
    const LARGE: Stamp = &[
        ".....5.....",
        "....442....",
        "4...4320..4",
        "342.4320.42",
        "03424320421",
        ".033332431-",
        "..03321310-",
        "...021110-.",
        "....0000-..",
    ];
    const SMALL: Stamp = &["..5...", ".442..", ".4320.", "443210", "033110", ".0210-", "..00-."];
    const CHIP: Stamp = &[".4.", "452", "020", ".0."];
    let pieces = [
        piece(LARGE, 2, 2),
        piece(LARGE, 18, 12),
        piece(LARGE, 4, 21),
        piece(SMALL, 21, 2),
        piece(SMALL, 9, 12),
        piece(SMALL, 23, 24),
        piece(CHIP, 16, 5),
        piece(CHIP, 2, 15),
        piece(CHIP, 17, 25),
        piece(CHIP, 28, 8),
    ];
    ore(&pieces, texel(BRASS, 0.0, 1.0).glossy(1.0))
}
