//! Pictures for the interface.

use image::{Rgba, RgbaImage};

use crate::canvas::{Canvas, Ramp, SIZE, Texel, stacked, texel};
use crate::field::{cells, length, noise, random};

const BRASS: Ramp =
    &[0x201a14, 0x55452a, 0x85703c, 0xab9550, 0xc9b569, 0xe0d28d, 0xf1e9b8, 0xfffce6];
const HEART: Ramp = &[0x2e0a10, 0x9c1526, 0xd42434, 0xf0504e, 0xffd0c4];
const MEAT: Ramp = &[0x2c150b, 0x83401c, 0xb4612a, 0xd98b42, 0xf5c384, 0xc9bda2, 0xf7f0dc];
const BUBBLE: Ramp = &[0x153a6b, 0x3f8bd6, 0x6cb4ee, 0xa9dbfa, 0xffffff];

pub fn all() -> [(&'static str, RgbaImage); 7] {
    [
        ("marker_frame", marker_frame()),
        ("cracks", cracks()),
        ("logo", logo()),
        ("icon", icon()),
        ("heart", drawn(HEART, HEART_ROWS)),
        ("food", drawn(MEAT, FOOD_ROWS)),
        ("bubble", drawn(BUBBLE, BUBBLE_ROWS)),
    ]
}

#[rustfmt::skip]
const HEART_ROWS: [&str; 12] = [
    "............",
    "..000..000..",
    ".0333003320.",
    "034433332220",
    "034332222210",
    "033222222210",
    "022222222110",
    ".0222222110.",
    "..02222110..",
    "...022110...",
    "....0110....",
    ".....00.....",
];

#[rustfmt::skip]
const FOOD_ROWS: [&str; 12] = [
    "......0000..",
    ".....034330.",
    "....03443220",
    "...033432220",
    "...033322210",
    "...032222110",
    "...02222110.",
    "...0611110..",
    ".00650000...",
    "06650.......",
    "00650.......",
    ".000........",
];

#[rustfmt::skip]
const BUBBLE_ROWS: [&str; 12] = [
    "....0000....",
    "..00333300..",
    ".0333222220.",
    ".0344222210.",
    "033442221120",
    "032222211120",
    "032222111120",
    "032221111320",
    ".0221111320.",
    ".0221133220.",
    "..00222200..",
    "....0000....",
];

fn drawn(ramp: Ramp, rows: [&str; 12]) -> RgbaImage {
    let mut canvas = Canvas::new(rows.len() as i32, |_, _| Texel::default());
    canvas.stamp(0, 0, &rows, texel(ramp, 0.0, 0.0));
    canvas.colors()
}

fn marker_frame() -> RgbaImage {
    const LAST: u32 = 63;
    RgbaImage::from_fn(LAST + 1, LAST + 1, |x, y| {
        Rgba([12, 12, 16, if x % LAST == 0 || y % LAST == 0 { 210 } else { 0 }])
    })
}

/// One web of cracks, which spreads from the middle over eight frames.
fn cracks() -> RgbaImage {
    let (shards, ragged) = (cells(402, SIZE, 17, 1.0), noise(401, SIZE, 8, 8));
    let frame = |stage: i32| {
        let is_cracked = |x: i32, y: i32| {
            let shard = shards(x, y).index;
            let reach = length(x as f32 - 15.5, y as f32 - 15.5) + 2.5 * ragged(x, y);
            let on_border = shard != shards(x + 1, y).index || shard != shards(x, y + 1).index;
            on_border && reach < 4.5 + 2.4 * stage as f32
        };
        RgbaImage::from_fn(SIZE as u32, SIZE as u32, |x, y| match (x as i32, y as i32) {
            (x, y) if is_cracked(x, y) => Rgba([18, 15, 14, 170 + 8 * stage as u8]),
            (x, y) if is_cracked(x, y - 1) => Rgba([235, 230, 220, 48]),
            _ => Rgba([18, 15, 14, 0]),
        })
    };
    stacked(&(0..8).map(frame).collect::<Vec<_>>())
}

/// The name in faceted, bevelled brass.
fn logo() -> RgbaImage {
    const LETTERS: [&str; 8] = [
        "##...##..####..#####...####...####...#####.####.######.#####",
        "###.###.##..##.##..##.##..##.##..##.##......##....##...##...",
        "#######.##..##.##..##.##.....##..##.##......##....##...##...",
        "##.#.##.##..##.##..##.##.....##..##..####...##....##...####.",
        "##...##.######.#####..##.....######.....##..##....##...##...",
        "##...##.##..##.##..##.##.....##..##.....##..##....##...##...",
        "##...##.##..##.##..##.##..##.##..##.....##..##....##...##...",
        "##...##.##..##.##..##..####..##..##.#####..####...##...#####",
    ];
    const SCALE: i32 = 4;
    const BORDER: i32 = 2;
    const DEPTH: i32 = 4;
    let is_letter = |x: i32, y: i32| {
        let [x, y] = [x, y].map(|at| (at - BORDER).div_euclid(SCALE) as usize);
        LETTERS.get(y).and_then(|row| row.as_bytes().get(x)) == Some(&b'#')
    };
    let is_solid = |x, y| (0..=DEPTH).any(|depth| is_letter(x, y - depth));
    let facets = cells(410, 64, 60, 1.0);
    let [width, height] = [LETTERS[0].len(), LETTERS.len()].map(|n| n as i32 * SCALE + 2 * BORDER);
    RgbaImage::from_fn(width as u32, (height + DEPTH) as u32, |x, y| {
        let (x, y) = (x as i32, y as i32);
        let around = || -BORDER..=BORDER;
        let tone = if !is_letter(x, y) {
            if !around().any(|dx| around().any(|dy| is_solid(x + dx, y + dy))) {
                return Rgba([0; 4]);
            }
            is_solid(x, y) as i32 as f32
        } else if !is_letter(x, y - 1) || !is_letter(x - 1, y) {
            7.2 - y as f32 / 22.0
        } else if !is_letter(x, y + 1) || !is_letter(x + 1, y) {
            2.0
        } else {
            4.8 - y as f32 / 16.0 + 1.6 * random(411, facets(x, y).index, 0)
        };
        texel(BRASS, tone, 0.0).color()
    })
}

/// A cube of the mineral, seen from a corner.
fn icon() -> RgbaImage {
    let facets = cells(420, 64, 44, 1.0);
    let canvas = Canvas::new(64, |x, y| {
        let (dx, dy) = (x as f32 - 31.5, y as f32 - 31.5);
        let inset = (28.0 - dx.abs()).min(31.5 - dy.abs() - dx.abs() / 2.0);
        let below_ridge = dy + 3.0 + dx.abs() / 2.0;
        let face = match (below_ridge < 0.0, dx < 0.0) {
            (true, _) => 4.8,
            (false, true) => 3.2,
            (false, false) => 1.6,
        };
        match inset {
            ..0.0 => Texel::default(),
            ..2.0 => texel(BRASS, 0.0, 0.0),
            _ if below_ridge.abs() < 1.0 => texel(BRASS, 7.0, 0.0),
            _ if below_ridge > 0.0 && dx.abs() < 1.0 => texel(BRASS, 5.0, 0.0),
            _ => texel(BRASS, face + 1.4 * random(421, facets(x, y).index, 0), 0.0),
        }
    });
    canvas.colors()
}
