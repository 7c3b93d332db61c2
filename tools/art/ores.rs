//! Coal, iron and marcasite in their stone. Each has a shape of its own, as well as a colour.

use crate::canvas::{Canvas, Ramp, Texel, texel};
use crate::rock::stone;

const COAL: Ramp = &[0x141318, 0x1f1e24, 0x2c2b33, 0x42424d, 0x6d7080];
const RUST: Ramp = &[0x63321f, 0x8f4b2b, 0xb56c42, 0xd49468, 0xeec3a0];
const BRASS: Ramp = &[0x403a2a, 0x7d7040, 0xb0a05c, 0xdacb86, 0xf5edbe, 0xffffff];

pub fn tiles() -> Vec<(&'static str, Canvas)> {
    vec![("coal_ore", coal()), ("iron_ore", iron()), ("marcasite_ore", marcasite())]
}

/// Each place is the left, the top and which of `shapes` is there.
fn ore(shapes: &[&[&str]], places: &[(i32, i32, usize)], ink: Texel) -> Canvas {
    let mut canvas = stone(1);
    for &(x, y, shape) in places {
        canvas.stamp(x, y, shapes[shape], ink);
    }
    canvas
}

/// Flat seams.
fn coal() -> Canvas {
    const SEAMS: [&[&str]; 3] = [
        &["...2332....", ".234221221.", "12211101210", "-1100-0100-", ".----.----."],
        &[".2432..", "2321121", "1110100", "-000---", ".---..."],
        &["231.", "1100", "----"],
    ];
    let places = [(2, 3, 0), (20, 6, 1), (9, 12, 1), (19, 17, 0), (2, 20, 1), (11, 25, 0)];
    let chips = [(16, 1, 2), (26, 13, 2), (2, 12, 2), (26, 26, 2), (3, 28, 2)];
    ore(&SEAMS, &[&places[..], &chips].concat(), texel(COAL, 0.0, 0.6).glossy(0.45))
}

/// Rusty nodules.
fn iron() -> Canvas {
    const NODULES: [&[&str]; 3] = [
        &["..332..", ".34432.", "2343221", "2322211", "1221110", "-11100-", ".-----."],
        &[".332.", "34321", "23211", "-110-", ".---."],
        &["32.", "210", "---"],
    ];
    let places = [(4, 3, 0), (21, 3, 1), (16, 11, 0), (4, 16, 1), (23, 22, 0), (10, 23, 1)];
    let chips = [(14, 4, 2), (26, 12, 2), (10, 13, 2), (3, 26, 2), (17, 27, 2), (17, 20, 2)];
    ore(&NODULES, &[&places[..], &chips].concat(), texel(RUST, 0.0, 1.0).glossy(0.35))
}

/// Sprays of pointed crystals.
fn marcasite() -> Canvas {
    const SPRAYS: [&[&str]; 3] = [
        &[
            ".....5.....",
            "....442....",
            "4...4320..4",
            "342.4320.42",
            "03424320421",
            ".033332431-",
            "..03321310-",
            "...021110-.",
            "....0000-..",
        ],
        &["..5...", ".442..", ".4320.", "443210", "033110", ".0210-", "..00-."],
        &[".4.", "452", "020", ".0."],
    ];
    let places = [(2, 2, 0), (18, 12, 0), (4, 21, 0), (21, 2, 1), (9, 12, 1), (23, 24, 1)];
    let chips = [(16, 5, 2), (2, 15, 2), (17, 25, 2), (28, 8, 2)];
    ore(&SPRAYS, &[&places[..], &chips].concat(), texel(BRASS, 0.0, 1.0).glossy(1.0))
}
