//! The tiles of soil, and of the grass, snow and water that cover it.

use crate::canvas::{Canvas, Ramp, SIZE, Stamp, Tile, texel};
use crate::pattern::{Noise, Voronoi, random, random_below, random_choice, scatter, wave};

pub const GRASS: Ramp = &[0x416e39, 0x4c7a3c, 0x578640, 0x629145, 0x6e9c4b, 0x7ca853, 0x90b760];
const DIRT: Ramp = &[0x5f4631, 0x72553a, 0x836443, 0x92714b, 0xa07f56, 0xaf8f64];
const PEBBLE: Ramp = &[0x62615c, 0x75736d, 0x86847d, 0x98958d, 0xaba89e];
const SLATE: Ramp = &[0x5a5e63, 0x6c7074, 0x7e8285, 0x909496, 0xa5a8a8];
const FLINT: Ramp = &[0x686255, 0x7b7464, 0x8d8572, 0x9f9681, 0xb1a992];
const SAND: Ramp = &[0xc2ad80, 0xcdba8d, 0xd6c498, 0xddcda3, 0xe4d6af, 0xeee3c2];
const SNOW: Ramp = &[0xb9c8dd, 0xd0dcea, 0xe0e9f2, 0xeaf0f6, 0xf2f6f9, 0xfdfefe];
const WATER: Ramp = &[0x2b66a4, 0x2e6dab, 0x3274b1, 0x387db8, 0x4489c0, 0x5c9dcc];

const LARGE_PEBBLE: Stamp = &[".332.", "34322", "23221", "-111-", ".---."];
const MEDIUM_PEBBLE: Stamp = &[".43.", "3322", "2211", "-11-", ".--."];
const SMALL_PEBBLE: Stamp = &["432.", "3221", "-11-", ".--."];
const TINY_PEBBLE: Stamp = &["43.", "21-", "--."];

pub fn tiles() -> Vec<Tile> {
    vec![
        Tile::still("grass_top", grass()),
        Tile::still("grass_side", grass_side()),
        Tile::still("dirt", dirt()),
        Tile::still("sand", sand()),
        Tile::still("gravel", gravel()),
        Tile::still("snow", snow()),
        Tile::still("snowy_grass_side", snowy_side()),
        Tile::still("water", water()),
    ]
}

fn grass() -> Canvas {
    const TUFTS: [Stamp; 6] = [
        &["...3...", "3..3..3", ".3.2.3.", ".22222.", "-.111.-", ".-----."],
        &[".3....", ".3..33", "3.2.2.", "22222.", "-111-.", ".---.."],
        &["....3", "33..3", "..2.2", "3.222", "-211-", ".---."],
        &["3...", "3..3", ".22.", "-11-", ".--."],
        &["...3", ".3.3", ".22.", "-11-", ".--."],
        &["..3..", "3.3..", "222.3", "-1122", ".----"],
    ];
    let grain = Noise::new(2, SIZE, 21, 11);
    let mut canvas = Canvas::new(SIZE, |x, y| texel(GRASS, 2.5 + 0.7 * grain.at(x, y), 0.0));

    // Lower tufts are drawn later, so that they stand in front of higher ones.
    let mut spots = scatter(7, SIZE, 44);
    spots.sort_by_key(|spot| spot.y);
    for spot in spots {
        let ink = texel(GRASS, 1.6 + 0.7 * random(4, spot.index, 0), 0.0);
        canvas.stamp(spot.x - 2, spot.y - 2, random_choice(5, spot.index, &TUFTS), ink);
    }
    canvas.evened_out(7)
}

fn dirt() -> Canvas {
    let clods = Voronoi::new(10, SIZE, 38, 1.3);
    let crumbs = Noise::new(11, SIZE, 16, 16);
    let lumpiness = Noise::new(12, SIZE, 8, 8);
    let canvas = Canvas::new(SIZE, |x, y| {
        let clod = clods.at(x, y);
        // A clod rises from its border, and levels off 1.6 texels further in.
        let height = clod.inset.min(1.6) * (0.7 + 0.4 * lumpiness.at(x, y));
        let tone = 2.0 + 0.7 * random(13, clod.index, 0) + 0.7 * height + 0.45 * crumbs.at(x, y);
        texel(DIRT, tone, height)
    });
    let mut canvas = canvas.embossed(1.6).evened_out(8);
    for spot in scatter(16, SIZE, 5) {
        let pebble = if spot.index < 2 { SMALL_PEBBLE } else { TINY_PEBBLE };
        canvas.stamp(spot.x, spot.y, pebble, texel(FLINT, -0.6, 0.9));
    }
    canvas
}

/// Draws dirt under `cover`, which hangs down `depth(x)` texels and casts a shadow.
fn covered_dirt(cover: &Canvas, depth: impl Fn(i32) -> i32) -> Canvas {
    let dirt = dirt();
    Canvas::new(SIZE, |x, y| {
        let rows_below_cover = y - depth(x);
        let mut texel = dirt[[x, y]];
        if rows_below_cover < 0 {
            texel = cover[[x, y]];
            texel.height += 1.5;
        }
        // The cover's last two rows are shaded, and so are the first two rows of dirt. Light comes
        // from the left, so a longer strand of cover there shades the dirt too.
        // Adding SIZE - 1 gives the column to the left, wrapping round at the tile's edge.
        let is_beside_cover = y < depth((x + SIZE - 1) % SIZE);
        let shadow = match rows_below_cover {
            -2 => 0.6,
            -1 => 1.3,
            0 => 2.2,
            1 => 1.0,
            2.. if is_beside_cover => 1.2,
            _ => 0.0,
        };
        texel.tone -= shadow;
        texel
    })
}

fn grass_side() -> Canvas {
    /// The length of the blade of grass that hangs in each column.
    const BLADE_LENGTHS: [i32; SIZE as usize] = [
        8, 10, 12, 9, 7, 8, 10, 8, 7, 9, 11, 13, 10, 8, 9, 7, 6, 8, 11, 9, 8, 10, 12, 11, 8, 7, 9,
        8, 10, 11, 8, 7,
    ];
    const MEAN_LENGTH: i32 = 9;
    let streaks = Noise::new(20, SIZE, 24, 9);
    let cover = Canvas::new(SIZE, |x, y| {
        // Blades darken towards their tips, but long ones do so more slowly.
        let extra_length = (BLADE_LENGTHS[x as usize] - MEAN_LENGTH) as f32;
        let streak = streaks.at(x, y);
        let tone = 4.3 - 0.09 * y as f32 + 1.4 * streak + 0.035 * extra_length * y as f32;
        texel(GRASS, tone, 0.4 * streak)
    });
    covered_dirt(&cover, |x| BLADE_LENGTHS[x as usize] + 3)
}

fn snowy_side() -> Canvas {
    let drifts = Noise::new(22, SIZE, 5, 1);
    let drips = Noise::new(23, SIZE, 12, 1);
    covered_dirt(&snow(), |x| (13.0 + 2.0 * drifts.at(x, 0) + 2.0 * drips.at(x, 0)) as i32)
}

/// Draws sand with wind-blown ripples that bend and fade.
fn sand() -> Canvas {
    const RIPPLES_PER_TILE: f32 = 4.0;
    let bend = Noise::new(30, SIZE, 3, 3);
    let fade = Noise::new(31, SIZE, 4, 5);
    let grain = Noise::new(32, SIZE, 20, 24);
    let canvas = Canvas::new(SIZE, |x, y| {
        // Adding x makes the ripples slant, by one ripple across the tile.
        let phase = (RIPPLES_PER_TILE * y as f32 + x as f32) / SIZE as f32 + 0.55 * bend.at(x, y);
        let ripple = wave(phase) * (0.65 + 0.45 * fade.at(x, y));
        texel(SAND, 2.7 + 0.7 * grain.at(x, y), 0.6 * ripple)
    });
    let mut canvas = canvas.embossed(1.8).evened_out(7);

    // Half of these specks sparkle, and the other half are dark.
    for spot in scatter(33, SIZE, 30) {
        let speck = &mut canvas[[spot.x, spot.y]];
        if spot.index % 2 == 0 {
            speck.tone = 5.0;
            speck.gloss = 0.4;
        } else {
            speck.tone -= 1.4;
            speck.gloss = 0.0;
        }
    }
    canvas
}

fn snow() -> Canvas {
    let drifts = Noise::new(40, SIZE, 5, 8);
    let powder = Noise::new(42, SIZE, 14, 18);
    let canvas = Canvas::new(SIZE, |x, y| {
        texel(SNOW, 3.0 + 0.6 * powder.at(x, y), 0.8 * drifts.at(x, y)).glossy(0.15)
    });
    let mut canvas = canvas.embossed(2.4).evened_out(7);
    let sparkle = texel(SNOW, 5.0, 0.4).glossy(0.9);
    for spot in scatter(43, SIZE, 14) {
        canvas[[spot.x, spot.y]] = sparkle;
    }
    canvas
}

fn gravel() -> Canvas {
    const SHAPES: [Stamp; 4] = [LARGE_PEBBLE, MEDIUM_PEBBLE, SMALL_PEBBLE, TINY_PEBBLE];
    const PEBBLES_PER_SHAPE: i32 = 20;
    let grit = Noise::new(50, SIZE, 16, 16);
    let mut canvas = Canvas::new(SIZE, |x, y| texel(PEBBLE, 1.3 + grit.at(x, y), 0.0));

    // The first spots get the largest pebbles. They are drawn last, so that they lie on top.
    for spot in scatter(51, SIZE, 78).into_iter().rev() {
        let shape = SHAPES[(spot.index / PEBBLES_PER_SHAPE) as usize];
        let ramp = random_choice(52, spot.index, &[PEBBLE, SLATE, PEBBLE, FLINT, SLATE]);
        let tone = -0.3 * random_below(53, spot.index, 3) as f32;
        canvas.stamp(spot.x - 2, spot.y - 2, shape, texel(ramp, tone, 0.7).glossy(0.1));
    }
    canvas.evened_out(7)
}

/// Draws a net of pale crests around darker troughs.
fn water() -> Canvas {
    let troughs = Voronoi::new(60, SIZE, 12, 2.0);
    let sway = Noise::new(61, SIZE, 6, 4);
    let fade = Noise::new(62, SIZE, 5, 6);
    let canvas = Canvas::new(SIZE, |x, y| {
        let swayed_y = y + (1.4 * sway.at(x, y)).round() as i32;
        let depth = troughs.at(x, swayed_y).inset.min(2.4);
        let crest = if depth < 0.5 { 0.4 + 0.9 * fade.at(x, y) } else { 0.0 };
        texel(WATER, 2.8 - 0.5 * depth + crest, -0.25 * depth).glossy(0.9)
    });
    canvas.evened_out(7)
}
