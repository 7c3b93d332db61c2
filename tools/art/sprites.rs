//! The pictures of the interface.

use image::{Rgba, RgbaImage};

use crate::canvas::{Canvas, Ramp, SIZE, Stamp, Texel, from_centre, has_mark, stack_frames, texel};
use crate::pattern::{Noise, Voronoi, random};

const BRASS: Ramp =
    &[0x201a14, 0x55452a, 0x85703c, 0xab9550, 0xc9b569, 0xe0d28d, 0xf1e9b8, 0xfffce6];
const HEART: Ramp = &[0x2e0a10, 0x9c1526, 0xd42434, 0xf0504e, 0xffd0c4];
const MEAT: Ramp = &[0x2c150b, 0x83401c, 0xb4612a, 0xd98b42, 0xf5c384, 0xc9bda2, 0xf7f0dc];
const BUBBLE: Ramp = &[0x153a6b, 0x3f8bd6, 0x6cb4ee, 0xa9dbfa, 0xffffff];

pub struct Sprite {
    pub name: &'static str,
    pub image: RgbaImage,
}

pub fn all() -> Vec<Sprite> {
    vec![
        Sprite { name: "marker_frame", image: marker_frame() },
        Sprite { name: "cracks", image: cracks() },
        Sprite { name: "logo", image: logo() },
        Sprite { name: "icon", image: icon() },
        Sprite { name: "heart", image: from_rows(HEART, HEART_ROWS) },
        Sprite { name: "food", image: from_rows(MEAT, FOOD_ROWS) },
        Sprite { name: "bubble", image: from_rows(BUBBLE, BUBBLE_ROWS) },
    ]
}

#[rustfmt::skip]
const HEART_ROWS: Stamp = &[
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
const FOOD_ROWS: Stamp = &[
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
const BUBBLE_ROWS: Stamp = &[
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

/// Draws a square picture, in which each digit picks a colour of `ramp`.
fn from_rows(ramp: Ramp, rows: Stamp) -> RgbaImage {
    let mut canvas = Canvas::new(rows.len() as i32, |_, _| Texel::CLEAR);
    canvas.stamp(0, 0, rows, texel(ramp, 0.0, 0.0));
    canvas.colors()
}

/// Draws the thin, dark outline of the block that the player aims at.
fn marker_frame() -> RgbaImage {
    const WIDTH: u32 = 64;
    RgbaImage::from_fn(WIDTH, WIDTH, |x, y| {
        let is_edge = x == 0 || y == 0 || x == WIDTH - 1 || y == WIDTH - 1;
        let alpha = if is_edge { 210 } else { 0 };
        Rgba([12, 12, 16, alpha])
    })
}

/// Draws a web of cracks that spreads from the middle of a block over eight stages.
fn cracks() -> RgbaImage {
    let stages: Vec<_> = (0..8).map(crack_stage).collect();
    stack_frames(&stages)
}

fn crack_stage(stage: u8) -> RgbaImage {
    let shards = Voronoi::new(402, SIZE, 17, 1.0);
    let raggedness = Noise::new(401, SIZE, 8, 8);
    let cracked_radius = 4.5 + 2.4 * f32::from(stage);
    let is_cracked = |x: i32, y: i32| {
        let shard = shards.at(x, y).index;
        let is_border = shard != shards.at(x + 1, y).index || shard != shards.at(x, y + 1).index;
        let radius = from_centre(x, y).length() + 2.5 * raggedness.at(x, y);
        is_border && radius < cracked_radius
    };
    RgbaImage::from_fn(SIZE as u32, SIZE as u32, |x, y| {
        let (x, y) = (x as i32, y as i32);
        if is_cracked(x, y) {
            // The cracks grow more opaque with each stage.
            Rgba([18, 15, 14, 170 + 8 * stage])
        } else if is_cracked(x, y - 1) {
            // The lower lip of a crack catches the light.
            Rgba([235, 230, 220, 48])
        } else {
            Rgba([18, 15, 14, 0])
        }
    })
}

const LOGO_LETTERS: [&str; 8] = [
    "##...##..####..#####...####...####...#####.####.######.#####",
    "###.###.##..##.##..##.##..##.##..##.##......##....##...##...",
    "#######.##..##.##..##.##.....##..##.##......##....##...##...",
    "##.#.##.##..##.##..##.##.....##..##..####...##....##...####.",
    "##...##.######.#####..##.....######.....##..##....##...##...",
    "##...##.##..##.##..##.##.....##..##.....##..##....##...##...",
    "##...##.##..##.##..##.##..##.##..##.....##..##....##...##...",
    "##...##.##..##.##..##..####..##..##.#####..####...##...#####",
];
/// The width in pixels of one character of [`LOGO_LETTERS`].
const LOGO_SCALE: i32 = 4;
/// The width in pixels of the dark outline around the letters.
const LOGO_OUTLINE: i32 = 2;
/// The number of pixels by which the letters are extruded downwards.
const LOGO_DEPTH: i32 = 4;

fn is_letter_front(x: i32, y: i32) -> bool {
    let column = (x - LOGO_OUTLINE).div_euclid(LOGO_SCALE);
    let row = (y - LOGO_OUTLINE).div_euclid(LOGO_SCALE);
    has_mark(&LOGO_LETTERS, column, row)
}

fn is_extruded_letter(x: i32, y: i32) -> bool {
    (0..=LOGO_DEPTH).any(|depth| is_letter_front(x, y - depth))
}

fn is_within_outline(x: i32, y: i32) -> bool {
    for dx in -LOGO_OUTLINE..=LOGO_OUTLINE {
        for dy in -LOGO_OUTLINE..=LOGO_OUTLINE {
            if is_extruded_letter(x + dx, y + dy) {
                return true;
            }
        }
    }
    false
}

/// Draws the game's name in faceted, bevelled brass.
fn logo() -> RgbaImage {
    let facets = Voronoi::new(410, 64, 60, 1.0);
    let width = LOGO_LETTERS[0].len() as i32 * LOGO_SCALE + 2 * LOGO_OUTLINE;
    let height = LOGO_LETTERS.len() as i32 * LOGO_SCALE + 2 * LOGO_OUTLINE + LOGO_DEPTH;
    RgbaImage::from_fn(width as u32, height as u32, |x, y| {
        let (x, y) = (x as i32, y as i32);
        if !is_within_outline(x, y) {
            return Texel::CLEAR.color();
        }
        let is_lit_bevel = !is_letter_front(x, y - 1) || !is_letter_front(x - 1, y);
        let is_shaded_bevel = !is_letter_front(x, y + 1) || !is_letter_front(x + 1, y);
        // The cases are the outline, the extruded side, the two bevels and the front.
        let tone = if !is_extruded_letter(x, y) {
            0.0
        } else if !is_letter_front(x, y) {
            1.0
        } else if is_lit_bevel {
            7.2 - y as f32 / 22.0
        } else if is_shaded_bevel {
            2.0
        } else {
            4.8 - y as f32 / 16.0 + 1.6 * random(411, facets.at(x, y).index, 0)
        };
        texel(BRASS, tone, 0.0).color()
    })
}

/// Draws a cube of marcasite, seen from one corner.
fn icon() -> RgbaImage {
    const WIDTH: i32 = 64;
    const MIDDLE: f32 = 31.5;
    let facets = Voronoi::new(420, WIDTH, 44, 1.0);
    let canvas = Canvas::new(WIDTH, |x, y| {
        let dx = x as f32 - MIDDLE;
        let dy = y as f32 - MIDDLE;
        // This distance is positive inside the hexagon that is the cube's outline.
        let inset = (28.0 - dx.abs()).min(MIDDLE - dy.abs() - dx.abs() / 2.0);
        // The ridge is the V-shaped pair of edges between the top and the two sides.
        let below_ridge = dy + 3.0 + dx.abs() / 2.0;
        let is_front_edge = below_ridge > 0.0 && dx.abs() < 1.0;
        // The top is brightest, then the left side, and then the right side.
        let face_tone = if below_ridge < 0.0 {
            4.8
        } else if dx < 0.0 {
            3.2
        } else {
            1.6
        };

        if inset < 0.0 {
            Texel::CLEAR
        } else if inset < 2.0 {
            texel(BRASS, 0.0, 0.0)
        } else if below_ridge.abs() < 1.0 {
            texel(BRASS, 7.0, 0.0)
        } else if is_front_edge {
            texel(BRASS, 5.0, 0.0)
        } else {
            texel(BRASS, face_tone + 1.4 * random(421, facets.at(x, y).index, 0), 0.0)
        }
    });
    canvas.colors()
}
