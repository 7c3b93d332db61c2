//! The tiles of logs, leaves and cactus.

use crate::canvas::{Canvas, Ramp, SIZE, Stamp, Texel, Tile, from_centre, from_edge, texel};
use crate::pattern::{Noise, Spot, Voronoi, random, random_below, random_choice, scatter, wave};

const BARK: Ramp = &[0x433020, 0x574029, 0x6b4f32, 0x7d5f3c, 0x8f6f47, 0xa28255];
const HEARTWOOD: Ramp = &[0x83602f, 0x98733f, 0xaa854d, 0xb9955b, 0xc6a46a];
const BIRCH: Ramp = &[0x38342f, 0x5d574f, 0x9c968a, 0xc4bfb2, 0xd6d2c6, 0xe3e0d5, 0xefede4];
const BIRCH_HEART: Ramp = &[0xa58a58, 0xbba06b, 0xcbb27c, 0xd7c08c, 0xe1cd9d];
const LEAF: Ramp = &[0x2b5329, 0x37642d, 0x457733, 0x548839, 0x659a41, 0x7aab4b, 0x94be5a];
const NEEDLE: Ramp = &[0x1f402c, 0x284e32, 0x325d39, 0x3e6c40, 0x4c7b47, 0x5e8c50, 0x75a05d];
const AMBER: Ramp = &[0x6b3417, 0x87431a, 0xa5571d, 0xbf6e22, 0xd4872a, 0xe3a138, 0xeebb4f];
const RUSSET: Ramp = &[0x5e2617, 0x782f19, 0x933b1b, 0xac4b1f, 0xc15f25, 0xd2772f, 0xdf913e];
const CACTUS: Ramp = &[0x28522f, 0x326335, 0x3e753b, 0x4c8742, 0x5e994b, 0x75ab58];
const SPINE: Ramp = &[0xa9a870, 0xd6d098, 0xf0ebc2];

const BROAD_LEAVES: [Stamp; 5] = [
    &["332..", "3221.", "22211", "-1210", ".-100", "..---"],
    &["..332", ".3221", "32211", "2110-", "100-.", "---.."],
    &[".33.", "3321", "2221", "2110", "-10-", ".0-.", ".-.."],
    &[".332..", "332211", "-2110-", ".----."],
    &["32.", "221", "-10", ".--"],
];
const PINE_SPRIGS: [Stamp; 3] = [
    &["...3...", "..323..", ".32132.", "3212121", "2-101-1", "-.-0-.-"],
    &["33....", "2233..", "312223", "-21312", ".1-1-0", ".-.-.-"],
    &["....33", "..3322", "322213", "21312-", "0-1-1.", "-.-.-."],
];

pub fn tiles() -> Vec<Tile> {
    vec![
        Tile::still("wood_side", bark()),
        Tile::still("wood_top", log_end(HEARTWOOD, &bark())),
        Tile::still("birch_wood_side", birch_bark()),
        Tile::still("birch_wood_top", log_end(BIRCH_HEART, &birch_bark())),
        Tile::still("leaves", foliage(200, &[LEAF], &BROAD_LEAVES)),
        Tile::still("autumn_leaves", foliage(210, &[AMBER, RUSSET, AMBER], &BROAD_LEAVES)),
        Tile::still("pine_leaves", foliage(220, &[NEEDLE], &PINE_SPRIGS)),
        Tile::still("cactus_side", cactus_side()),
        Tile::still("cactus_top", cactus_top()),
    ]
}

fn bark() -> Canvas {
    let ridges = Voronoi::new(230, SIZE, 13, 0.24);
    let fibres = Noise::new(231, SIZE, 24, 6);
    let bend = Noise::new(232, SIZE, 4, 5);
    let canvas = Canvas::new(SIZE, |x, y| {
        // Noise shifts each lookup sideways, so that the ridges are not straight.
        let ridge = ridges.at(x + bend.at(x, y).round() as i32, y);
        let height = ridge.inset.min(1.5);
        let tone = 0.9 + 1.4 * height + 0.7 * random(233, ridge.index, 0) + 0.6 * fibres.at(x, y);
        texel(BARK, tone, 1.2 * height)
    });
    canvas.embossed(1.3)
}

/// Draws pale bark with dark scars, most of which are small.
fn birch_bark() -> Canvas {
    let peeling = Noise::new(240, SIZE, 4, 16);
    let streaks = Noise::new(241, SIZE, 10, 3);
    let mut canvas = Canvas::new(SIZE, |x, y| {
        let peel = peeling.at(x, y);
        texel(BIRCH, 4.8 + 0.9 * peel + 0.4 * streaks.at(x, y), 1.0 + 0.3 * peel)
    });
    // The first spots get the largest scars.
    for spot in scatter(242, SIZE, 15) {
        let scar: Stamp = match spot.index {
            0..2 => &["..21112..", "210000012", "..-2112.."],
            2..5 => &["2100012", ".-222.."],
            5..9 => &["21112"],
            _ => &["222"],
        };
        canvas.stamp(spot.x - 3, spot.y, scar, texel(BIRCH, 0.0, 0.0));
    }
    canvas
}

/// Draws growth rings inside a rim of bark. They are round at the heart, and squarer further out.
fn log_end(wood: Ramp, bark: &Canvas) -> Canvas {
    const RING_WIDTH: f32 = 3.3;
    let wobble = Noise::new(250, SIZE, 5, 5);
    let grain = Noise::new(251, SIZE, 16, 16);
    Canvas::new(SIZE, |x, y| {
        let offset = from_centre(x, y);
        let round_radius = offset.length();
        let square_radius = offset.x.abs().max(offset.y.abs());
        let squareness = square_radius / 17.0;
        let radius =
            round_radius + (square_radius - round_radius) * squareness + 0.5 * wobble.at(x, y);
        if from_edge(x, y) < 2 || radius > 14.6 {
            return Texel { height: 1.0, ..bark[[x, y]] };
        }
        // Each ring starts with a dark line.
        let within_ring = (radius / RING_WIDTH + 0.1).fract();
        let tone = if within_ring < 0.3 { 1.0 } else { 3.9 - 1.5 * within_ring };
        texel(wood, tone + 0.35 * grain.at(x, y), 0.15 * tone)
    })
}

/// Draws dark inner leaves until few enough gaps are left, and then sunlit clusters over them.
fn foliage(seed: i32, ramps: &[Ramp], shapes: &[Stamp]) -> Canvas {
    const WANTED_CLEAR_SHARE: f32 = 0.24;
    // The spot's index picks the leaf's colour and shape.
    let draw_leaf = |canvas: &mut Canvas, spot: Spot, tone: f32| {
        let ramp = random_choice(seed, spot.index, ramps);
        let shape = random_choice(seed + 1, spot.index, shapes);
        canvas.stamp(spot.x - 2, spot.y - 2, shape, texel(ramp, tone, 0.4 * tone).glossy(0.15));
    };

    let mut canvas = Canvas::new(SIZE, |_, _| Texel::CLEAR);
    for spot in scatter(seed + 2, SIZE, 160) {
        if canvas.clear_share() > WANTED_CLEAR_SHARE {
            draw_leaf(&mut canvas, spot, 0.6);
        }
    }
    // Each cluster has three leaves. Adding to the index gives each its own colour and shape.
    for Spot { index, x, y } in scatter(seed + 3, SIZE, 10) {
        let top_tone = 2.3 + 0.8 * random(seed, index, 1);
        draw_leaf(&mut canvas, Spot { index: 200 + index, x: x + 2, y: y + 2 }, 1.6);
        draw_leaf(&mut canvas, Spot { index: 300 + index, x: x - 2, y: y + 1 }, 2.0);
        draw_leaf(&mut canvas, Spot { index: 400 + index, x, y: y - 1 }, top_tone);
    }
    canvas
}

/// Draws four upright ribs, with four tufts of spines on each.
fn cactus_side() -> Canvas {
    /// The height of each column of one rib.
    const RIB_PROFILE: [f32; 8] = [0.0, 1.0, 1.7, 2.0, 2.0, 1.7, 1.1, 0.3];
    const SPINES: Stamp = &["1.0", ".2.", ".--"];
    let skin = Noise::new(260, SIZE, 16, 6);
    let canvas = Canvas::new(SIZE, |x, y| {
        let height = RIB_PROFILE[x as usize % RIB_PROFILE.len()];
        texel(CACTUS, 0.9 + 1.25 * height + 0.5 * skin.at(x, y), height).glossy(0.2)
    });
    let mut canvas = canvas.embossed(1.6);
    for rib in 0..4 {
        for tuft in 0..4 {
            // The tufts on every other rib are lower by half of their spacing of 8 texels.
            let stagger = 4 * (rib % 2);
            let jitter = random_below(261, 4 * rib + tuft, 2);
            canvas.stamp(8 * rib + 2, 8 * tuft + stagger + jitter, SPINES, texel(SPINE, 0.0, 2.4));
        }
    }
    canvas
}

/// Draws a dome, on which the ribs of the sides run in to a crown of spines.
fn cactus_top() -> Canvas {
    const SPINES: Stamp = &["2.", "0-"];
    const CROWN: Stamp = &[".10.", "1221", "0210", ".00-"];
    let skin = Noise::new(270, SIZE, 12, 12);
    let canvas = Canvas::new(SIZE, |x, y| {
        let offset = from_centre(x, y);
        let larger = offset.x.abs().max(offset.y.abs());
        let smaller = offset.x.abs().min(offset.y.abs());
        // The ratio of these two depends only on the direction, so the ribs radiate from the
        // centre. They flatten out near it.
        let rib = -wave(2.0 * smaller / larger) * (offset.length() / 9.0).min(1.0);
        let dome = (from_edge(x, y) as f32).min(4.0) / 4.0;
        texel(CACTUS, 2.0 + dome + 1.1 * rib + 0.4 * skin.at(x, y), 0.6 * rib + dome).glossy(0.2)
    });
    let mut canvas = canvas.embossed(1.0);

    // Each tuft near the top or bottom edge has a twin that is a quarter turn away.
    let spine = texel(SPINE, 0.0, 1.8);
    for [x, y] in [[12, 4], [18, 4], [12, 26], [18, 26], [7, 4], [23, 26]] {
        canvas.stamp(x, y, SPINES, spine);
        canvas.stamp(y, SIZE - 2 - x, SPINES, spine);
    }
    canvas.stamp(14, 14, CROWN, texel(SPINE, 0.0, 1.4));
    canvas
}
