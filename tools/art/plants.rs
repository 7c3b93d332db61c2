//! Bark, rings, foliage and cactus.

use crate::canvas::{Canvas, Ramp, SIZE, Texel, margin, texel};
use crate::field::{cells, length, noise, random, roll, scatter, wave};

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

const LEAVES: [&[&str]; 5] = [
    &["332..", "3221.", "22211", "-1210", ".-100", "..---"],
    &["..332", ".3221", "32211", "2110-", "100-.", "---.."],
    &[".33.", "3321", "2221", "2110", "-10-", ".0-.", ".-.."],
    &[".332..", "332211", "-2110-", ".----."],
    &["32.", "221", "-10", ".--"],
];
const SPRIGS: [&[&str]; 3] = [
    &["...3...", "..323..", ".32132.", "3212121", "2-101-1", "-.-0-.-"],
    &["33....", "2233..", "312223", "-21312", ".1-1-0", ".-.-.-"],
    &["....33", "..3322", "322213", "21312-", "0-1-1.", "-.-.-."],
];

pub fn tiles() -> Vec<(&'static str, Canvas)> {
    vec![
        ("wood_side", bark()),
        ("wood_top", rings(HEARTWOOD, &bark())),
        ("birch_wood_side", birch_bark()),
        ("birch_wood_top", rings(BIRCH_HEART, &birch_bark())),
        ("leaves", foliage(200, &[LEAF], &LEAVES)),
        ("autumn_leaves", foliage(210, &[AMBER, RUSSET, AMBER], &LEAVES)),
        ("pine_leaves", foliage(220, &[NEEDLE], &SPRIGS)),
        ("cactus_side", cactus_side()),
        ("cactus_top", cactus_top()),
    ]
}

fn bark() -> Canvas {
    let (ridges, fibre, bend) =
        (cells(230, SIZE, 13, 0.24), noise(231, SIZE, 24, 6), noise(232, SIZE, 4, 5));
    let canvas = Canvas::new(SIZE, |x, y| {
        let ridge = ridges(x + bend(x, y).round() as i32, y);
        let height = ridge.inset.min(1.5);
        let tone = 0.9 + 1.4 * height + 0.7 * random(233, ridge.index, 0) + 0.6 * fibre(x, y);
        texel(BARK, tone, 1.2 * height)
    });
    canvas.embossed(1.3)
}

fn birch_bark() -> Canvas {
    const SCARS: [&[&str]; 4] =
        [&["..21112..", "210000012", "..-2112.."], &["2100012", ".-222.."], &["21112"], &["222"]];
    let (peel, streak) = (noise(240, SIZE, 4, 16), noise(241, SIZE, 10, 3));
    let mut canvas = Canvas::new(SIZE, |x, y| {
        texel(BIRCH, 4.8 + 0.9 * peel(x, y) + 0.4 * streak(x, y), 1.0 + 0.3 * peel(x, y))
    });
    for (index, x, y) in scatter(242, SIZE, 15) {
        let scar = [2, 5, 9].partition_point(|&first| first <= index);
        canvas.stamp(x - 3, y, SCARS[scar], texel(BIRCH, 0.0, 0.0));
    }
    canvas
}

fn from_centre(x: i32, y: i32) -> [f32; 2] {
    [x, y].map(|at| at as f32 - (SIZE - 1) as f32 / 2.0)
}

/// Growth rings, round at the heart and squarer towards the bark.
fn rings(wood: Ramp, bark: &Canvas) -> Canvas {
    let (wobble, grain) = (noise(250, SIZE, 5, 5), noise(251, SIZE, 16, 16));
    Canvas::new(SIZE, |x, y| {
        let [dx, dy] = from_centre(x, y);
        let (round, square) = (length(dx, dy), dx.abs().max(dy.abs()));
        let radius = round + (square - round) * (square / 17.0) + 0.5 * wobble(x, y);
        if margin(x, y) < 2 || radius > 14.6 {
            return Texel { height: 1.0, ..bark[(x, y)] };
        }
        let growth = (radius / 3.3 + 0.1).fract();
        let tone = if growth < 0.3 { 1.0 } else { 3.9 - 1.5 * growth };
        texel(wood, tone + 0.35 * grain(x, y), 0.15 * tone)
    })
}

/// Dark inner leaves until the gaps are few enough, then sunlit sprays over them.
fn foliage(seed: i32, ramps: &[Ramp], shapes: &[&[&str]]) -> Canvas {
    const CLEAR_SHARE: f32 = 0.24;
    let mut canvas = Canvas::new(SIZE, |_, _| Texel::default());
    let leaf = |canvas: &mut Canvas, index: i32, (x, y): (i32, i32), tone: f32| {
        let ramp = ramps[roll(seed, index, ramps.len() as i32) as usize];
        let shape = shapes[roll(seed + 1, index, shapes.len() as i32) as usize];
        canvas.stamp(x - 2, y - 2, shape, texel(ramp, tone, 0.4 * tone).glossy(0.15));
    };
    for (index, x, y) in scatter(seed + 2, SIZE, 160) {
        if canvas.clear_share() > CLEAR_SHARE {
            leaf(&mut canvas, index, (x, y), 0.6);
        }
    }
    for (index, x, y) in scatter(seed + 3, SIZE, 10) {
        leaf(&mut canvas, 200 + index, (x + 2, y + 2), 1.6);
        leaf(&mut canvas, 300 + index, (x - 2, y + 1), 2.0);
        leaf(&mut canvas, 400 + index, (x, y - 1), 2.3 + 0.8 * random(seed, index, 1));
    }
    canvas
}

fn cactus_side() -> Canvas {
    let skin = noise(260, SIZE, 16, 6);
    let canvas = Canvas::new(SIZE, |x, y| {
        let rib = [0.0, 1.0, 1.7, 2.0, 2.0, 1.7, 1.1, 0.3][x as usize % 8];
        texel(CACTUS, 0.9 + 1.25 * rib + 0.5 * skin(x, y), rib).glossy(0.2)
    });
    let mut canvas = canvas.embossed(1.6);
    for (rib, knot) in (0..4).flat_map(|rib| (0..4).map(move |knot| (rib, knot))) {
        let y = 8 * knot + 4 * (rib % 2) + roll(261, 4 * rib + knot, 2);
        canvas.stamp(8 * rib + 2, y, &["1.0", ".2.", ".--"], texel(SPINE, 0.0, 2.4));
    }
    canvas
}

fn cactus_top() -> Canvas {
    let skin = noise(270, SIZE, 12, 12);
    let canvas = Canvas::new(SIZE, |x, y| {
        let [dx, dy] = from_centre(x, y).map(f32::abs);
        // The ribs of the sides run in to the crown.
        let rib = -wave(2.0 * dx.min(dy) / dx.max(dy)) * (length(dx, dy) / 9.0).min(1.0);
        let dome = (margin(x, y) as f32).min(4.0) / 4.0;
        texel(CACTUS, 2.0 + dome + 1.1 * rib + 0.4 * skin(x, y), 0.6 * rib + dome).glossy(0.2)
    });
    let mut canvas = canvas.embossed(1.0);
    for (a, b) in [(12, 4), (18, 4), (12, 26), (18, 26), (7, 4), (23, 26)] {
        for (x, y) in [(a, b), (b, SIZE - 2 - a)] {
            canvas.stamp(x, y, &["2.", "0-"], texel(SPINE, 0.0, 1.8));
        }
    }
    canvas.stamp(14, 14, &[".10.", "1221", "0210", ".00-"], texel(SPINE, 0.0, 1.4));
    canvas
}
