//! Soil and what covers it.

use crate::canvas::{Canvas, Ramp, SIZE, texel};
use crate::field::{cells, noise, random, roll, scatter, wave};

pub const GRASS: Ramp = &[0x416e39, 0x4c7a3c, 0x578640, 0x629145, 0x6e9c4b, 0x7ca853, 0x90b760];
const DIRT: Ramp = &[0x5f4631, 0x72553a, 0x836443, 0x92714b, 0xa07f56, 0xaf8f64];
const PEBBLE: Ramp = &[0x62615c, 0x75736d, 0x86847d, 0x98958d, 0xaba89e];
const SLATE: Ramp = &[0x5a5e63, 0x6c7074, 0x7e8285, 0x909496, 0xa5a8a8];
const FLINT: Ramp = &[0x686255, 0x7b7464, 0x8d8572, 0x9f9681, 0xb1a992];
const SAND: Ramp = &[0xc2ad80, 0xcdba8d, 0xd6c498, 0xddcda3, 0xe4d6af, 0xeee3c2];
const SNOW: Ramp = &[0xb9c8dd, 0xd0dcea, 0xe0e9f2, 0xeaf0f6, 0xf2f6f9, 0xfdfefe];
const WATER: Ramp = &[0x2b66a4, 0x2e6dab, 0x3274b1, 0x387db8, 0x4489c0, 0x5c9dcc];

const PEBBLES: [&[&str]; 4] = [
    &[".332.", "34322", "23221", "-111-", ".---."],
    &[".43.", "3322", "2211", "-11-", ".--."],
    &["432.", "3221", "-11-", ".--."],
    &["43.", "21-", "--."],
];

pub fn tiles() -> Vec<(&'static str, Canvas)> {
    vec![
        ("grass_top", grass()),
        ("grass_side", grass_side()),
        ("dirt", dirt()),
        ("sand", sand()),
        ("gravel", gravel()),
        ("snow", snow()),
        ("snowy_grass_side", snowy_side()),
        ("water", water()),
    ]
}

fn grass() -> Canvas {
    const TUFTS: [&[&str]; 6] = [
        &["...3...", "3..3..3", ".3.2.3.", ".22222.", "-.111.-", ".-----."],
        &[".3....", ".3..33", "3.2.2.", "22222.", "-111-.", ".---.."],
        &["....3", "33..3", "..2.2", "3.222", "-211-", ".---."],
        &["3...", "3..3", ".22.", "-11-", ".--."],
        &["...3", ".3.3", ".22.", "-11-", ".--."],
        &["..3..", "3.3..", "222.3", "-1122", ".----"],
    ];
    let fine = noise(2, SIZE, 21, 11);
    let mut canvas = Canvas::new(SIZE, |x, y| texel(GRASS, 2.5 + 0.7 * fine(x, y), 0.0));
    let mut tufts = scatter(7, SIZE, 44);
    tufts.sort_by_key(|&(_, _, y)| y);
    for (index, x, y) in tufts {
        let ink = texel(GRASS, 1.6 + 0.7 * random(4, index, 0), 0.0);
        canvas.stamp(x - 2, y - 2, TUFTS[roll(5, index, 6) as usize], ink);
    }
    canvas.levelled(7)
}

fn dirt() -> Canvas {
    let (clods, crumbs, gaps) =
        (cells(10, SIZE, 38, 1.3), noise(11, SIZE, 16, 16), noise(12, SIZE, 8, 8));
    let canvas = Canvas::new(SIZE, |x, y| {
        let clod = clods(x, y);
        let height = clod.inset.min(1.6) * (0.7 + 0.4 * gaps(x, y));
        let tone = 2.0 + 0.7 * random(13, clod.index, 0) + 0.7 * height + 0.45 * crumbs(x, y);
        texel(DIRT, tone, height)
    });
    let mut canvas = canvas.embossed(1.6).levelled(8);
    for (index, x, y) in scatter(16, SIZE, 5) {
        canvas.stamp(x, y, PEBBLES[2 + (index > 1) as usize], texel(FLINT, -0.6, 0.9));
    }
    canvas
}

/// Dirt under `cover`, which hangs down `depth(x)` texels and casts a shadow.
fn covered(cover: &Canvas, depth: impl Fn(i32) -> i32) -> Canvas {
    let dirt = dirt();
    Canvas::new(SIZE, |x, y| {
        let (mut texel, below) = (dirt[(x, y)], y - depth(x));
        if below < 0 {
            texel = cover[(x, y)];
            texel.height += 1.5;
        }
        texel.tone -= match below {
            0 => 2.2,
            -1 => 1.3,
            1 => 1.0,
            -2 => 0.6,
            _ if below > 1 && y < depth((x + SIZE - 1) % SIZE) => 1.2,
            _ => 0.0,
        };
        texel
    })
}

fn grass_side() -> Canvas {
    const FRINGE: [i32; SIZE as usize] = [
        8, 10, 12, 9, 7, 8, 10, 8, 7, 9, 11, 13, 10, 8, 9, 7, 6, 8, 11, 9, 8, 10, 12, 11, 8, 7, 9,
        8, 10, 11, 8, 7,
    ];
    let blades = noise(20, SIZE, 24, 9);
    let cover = Canvas::new(SIZE, |x, y| {
        let long = (FRINGE[x as usize] - 9) as f32;
        let tone = 4.3 - 0.09 * y as f32 + 1.4 * blades(x, y) + 0.035 * long * y as f32;
        texel(GRASS, tone, 0.4 * blades(x, y))
    });
    covered(&cover, |x| FRINGE[x as usize] + 3)
}

fn snowy_side() -> Canvas {
    let (drifts, drips) = (noise(22, SIZE, 5, 1), noise(23, SIZE, 12, 1));
    covered(&snow(), |x| (13.0 + 2.0 * drifts(x, 0) + 2.0 * drips(x, 0)) as i32)
}

/// Wind-blown ripples, `count` of them to a tile, that bend and fade.
fn ripples(seed: i32, count: f32) -> impl Fn(i32, i32) -> f32 {
    let (bend, fade) = (noise(seed, SIZE, 3, 3), noise(seed + 1, SIZE, 4, 5));
    move |x, y| {
        let phase = (count * y as f32 + x as f32) / SIZE as f32 + 0.55 * bend(x, y);
        wave(phase) * (0.65 + 0.45 * fade(x, y))
    }
}

fn sand() -> Canvas {
    let (ripples, grain) = (ripples(30, 4.0), noise(32, SIZE, 20, 24));
    let canvas =
        Canvas::new(SIZE, |x, y| texel(SAND, 2.7 + 0.7 * grain(x, y), 0.6 * ripples(x, y)));
    let mut canvas = canvas.embossed(1.8).levelled(7);
    for (index, x, y) in scatter(33, SIZE, 30) {
        let grain = &mut canvas[(x, y)];
        (grain.tone, grain.gloss) =
            if index % 2 == 0 { (5.0, 0.4) } else { (grain.tone - 1.4, 0.0) };
    }
    canvas
}

fn snow() -> Canvas {
    let (drifts, powder) = (noise(40, SIZE, 5, 8), noise(42, SIZE, 14, 18));
    let canvas = Canvas::new(SIZE, |x, y| {
        texel(SNOW, 3.0 + 0.6 * powder(x, y), 0.8 * drifts(x, y)).glossy(0.15)
    });
    let mut canvas = canvas.embossed(2.4).levelled(7);
    for (_, x, y) in scatter(43, SIZE, 14) {
        canvas[(x, y)] = texel(SNOW, 5.0, 0.4).glossy(0.9);
    }
    canvas
}

fn gravel() -> Canvas {
    let grit = noise(50, SIZE, 16, 16);
    let mut canvas = Canvas::new(SIZE, |x, y| texel(PEBBLE, 1.3 + grit(x, y), 0.0));
    for (index, x, y) in scatter(51, SIZE, 78).into_iter().rev() {
        let ramp = [PEBBLE, SLATE, PEBBLE, FLINT, SLATE][roll(52, index, 5) as usize];
        let ink = texel(ramp, -0.3 * roll(53, index, 3) as f32, 0.7).glossy(0.1);
        canvas.stamp(x - 2, y - 2, PEBBLES[(index / 20) as usize], ink);
    }
    canvas.levelled(7)
}

fn water() -> Canvas {
    let (pools, sway, fade) =
        (cells(60, SIZE, 12, 2.0), noise(61, SIZE, 6, 4), noise(62, SIZE, 5, 6));
    let canvas = Canvas::new(SIZE, |x, y| {
        let inset = pools(x, y + (1.4 * sway(x, y)).round() as i32).inset.min(2.4);
        let crest = if inset < 0.5 { 0.4 + 0.9 * fade(x, y) } else { 0.0 };
        texel(WATER, 2.8 - 0.5 * inset + crest, -0.25 * inset).glossy(0.9)
    });
    canvas.levelled(7)
}
