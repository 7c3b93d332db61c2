//! What people make: boards, crates, glass and lamps.

use crate::canvas::{Canvas, Ramp, SIZE, Texel, margin, texel};
use crate::field::{length, noise, random};

pub const BOARD: Ramp = &[0x5c3f24, 0x7d5931, 0x966f3e, 0xa67e48, 0xb38b52, 0xc0995e, 0xcda96f];
pub const IRON: Ramp = &[0x25252b, 0x393940, 0x515057, 0x6f6e73, 0x989699];
const PAINT: Ramp = &[0x40291c, 0x52331f];
const GLASS: Ramp = &[0x7fa9b8, 0xa5c9d3, 0xc9e3e8, 0xeef9fa];
const RED: Ramp = &[0x7e1518, 0xac2020, 0xd63329, 0xf2553c, 0xff8560, 0xffbb98, 0xffe8d4];
const GREEN: Ramp = &[0x14602a, 0x1c8332, 0x2ba93c, 0x4ccb4c, 0x80e56c, 0xb9f59e, 0xeaffd8];
const BLUE: Ramp = &[0x1a2c86, 0x2141b0, 0x2c5fd8, 0x4384f2, 0x6eadff, 0xa6d3ff, 0xe0f3ff];
const UNKNOWN: Ramp = &[0x2a1633, 0x47205a, 0x8d36a0, 0xb04ec0, 0xfbeaff];

/// A mark that is enlarged to fill the middle of a tile.
type Stencil = [&'static str; 5];
const UP: Stencil = ["..#..", ".###.", "#####", "..#..", "..#.."];
const GOBLET: Stencil = ["#####", "#####", ".###.", "..#..", ".###."];
const GEM: Stencil = ["..#..", ".#.#.", "#.#.#", ".#.#.", "..#.."];
const QUESTION: Stencil = [".###.", "#...#", "..##.", ".....", "..#.."];

pub fn tiles() -> Vec<(&'static str, Canvas)> {
    let brace = |x: i32, y: i32| (x + y - (SIZE - 1)).abs() <= 3;
    vec![
        ("planks", planks()),
        ("crate_top", crate_face(300, |x, y| (x - y).abs() <= 2 || (x + y - 31).abs() <= 2, None)),
        ("crate_bottom", crate_face(310, |x, _| (14..18).contains(&x), None)),
        ("crate_east", crate_face(320, brace, None)),
        ("crate_west", crate_face(330, |_, _| false, Some(GOBLET))),
        ("crate_south", crate_face(340, |_, _| false, Some(UP))),
        ("crate_north", crate_face(350, |_, _| false, Some(GEM))),
        ("glass", glass()),
        ("red_lamp", lamp(RED)),
        ("green_lamp", lamp(GREEN)),
        ("blue_lamp", lamp(BLUE)),
        ("unknown", unknown()),
    ]
}

/// Four boards, each with a grain and a shade of its own.
pub fn boards(seed: i32) -> Canvas {
    Canvas::new(SIZE, |x, y| {
        let board = y / 8;
        let grain = noise(seed + board, SIZE, 3, 32)(x + 11 * board, y);
        let fleck = noise(seed + 4, SIZE, 9, 32)(x, y);
        let tone = 3.1 + 0.8 * random(seed, board, 9) + 0.85 * grain + 0.35 * fleck;
        match y % 8 {
            7 => texel(BOARD, 0.5 + 0.4 * fleck, 0.0),
            6 => texel(BOARD, tone - 0.8, 0.9),
            0 => texel(BOARD, tone + 1.2, 0.9),
            _ => texel(BOARD, tone, 1.1 + 0.12 * grain),
        }
        .glossy(0.1)
    })
}

pub fn planks() -> Canvas {
    let mut canvas = boards(360);
    for (board, joint) in (0..).zip([6, 22, 13, 28]) {
        canvas.stamp(joint, 8 * board, &["15"; 7], texel(BOARD, 0.0, 0.0));
        for (x, y) in [(-2, 2), (-2, 5), (3, 2), (3, 5)] {
            canvas[(joint + x, 8 * board + y)].tone = 1.4;
        }
    }
    canvas.stamp(19, 2, &[".222.", "21142", ".222."], texel(BOARD, 0.0, 0.6));
    canvas.stamp(8, 26, &[".22.", "2112", ".22."], texel(BOARD, 0.0, 0.6));
    canvas
}

fn is_stencilled(stencil: Stencil, x: i32, y: i32, scale: i32) -> bool {
    let [x, y] = [x, y].map(|at| (at - (SIZE - 5 * scale) / 2).div_euclid(scale) as usize);
    stencil.get(y).and_then(|row| row.as_bytes().get(x)) == Some(&b'#')
}

fn crate_face(seed: i32, is_brace: impl Fn(i32, i32) -> bool, mark: Option<Stencil>) -> Canvas {
    let slats = boards(seed);
    let (along, upright) = (noise(seed + 5, SIZE, 4, 32), noise(seed + 6, SIZE, 32, 4));
    let canvas = Canvas::new(SIZE, |x, y| {
        let grain = if (4..SIZE - 4).contains(&y) { upright(x, y) } else { along(x, y) };
        let slat = slats[(x, y + 4)];
        match margin(x, y) {
            0 => texel(BOARD, 1.6, 2.0),
            1..4 => texel(BOARD, 4.2 + 0.8 * grain, 2.6),
            4 => texel(BOARD, 0.8, 0.9),
            _ if is_brace(x, y) => texel(BOARD, 4.0 + 0.6 * grain, 2.2),
            _ if is_brace(x, y - 1) || is_brace(x - 1, y) => texel(BOARD, 0.8, 0.9),
            _ if mark.is_some_and(|mark| is_stencilled(mark, x, y, 3)) => {
                Texel { ramp: PAINT, tone: slat.tone - 2.5, ..slat }
            }
            _ => Texel { tone: slat.tone * 0.7 + 0.3, ..slat },
        }
    });
    let mut canvas = canvas.embossed(0.8);
    for (x, y) in [(0, 0), (27, 0), (0, 27), (27, 27)] {
        let plate = ["33332", "32221", "32421", "32101", "21111"];
        canvas.stamp(x, y, &plate, texel(IRON, 0.0, 2.4).glossy(0.6));
    }
    canvas
}

fn glass() -> Canvas {
    Canvas::new(SIZE, |x, y| {
        let glint = match x + y {
            12 => (4..=8).contains(&x),
            16 => (4..=12).contains(&x) && x != 10,
            51 => (24..=27).contains(&x),
            _ => false,
        };
        let is_corner = margin(x, x) == 1 && margin(y, y) == 1;
        let texel = match margin(x, y) {
            0 if x == 0 || y == 0 => texel(GLASS, 2.9 - (x + y) as f32 / 20.0, 0.6),
            0 => texel(GLASS, (x + y - 31) as f32 / 30.0, 0.6),
            _ if is_corner => texel(GLASS, 1.0, 0.3),
            _ if glint => texel(GLASS, 2.0 + (x + y < 20) as i32 as f32, 0.0),
            _ => Texel::default(),
        };
        texel.glossy(1.0)
    })
}

/// Coloured panes, brightest at the flame, in an iron frame with a leaded diamond.
fn lamp(glass: Ramp) -> Canvas {
    let frost = noise(370, SIZE, 12, 12);
    let canvas = Canvas::new(SIZE, |x, y| {
        let (dx, dy) = (x as f32 - 15.5, y as f32 - 15.5);
        let glow = 6.7 - 0.31 * length(dx, dy) + 0.35 * frost(x, y);
        let diamond = (dx.abs() + dy.abs()) as i32;
        match margin(x, y) {
            0 => texel(IRON, 1.0, 1.2).glossy(0.5),
            1 | 2 => texel(IRON, 2.0, 2.0).glossy(0.5),
            _ if diamond >= 23 => texel(IRON, 2.0, 2.0).glossy(0.5),
            3 => texel(glass, glow - 1.4, 0.8).glossy(0.8),
            _ if diamond == 12 => texel(glass, glow - 2.6, 1.2).glossy(0.8),
            _ => texel(glass, glow, 0.8).glossy(0.8),
        }
    });
    let mut canvas = canvas.embossed(0.9);
    for (x, y) in [(2, 2), (28, 2), (2, 28), (28, 28)] {
        canvas.stamp(x, y, &["43", "30"], texel(IRON, 0.0, 2.0).glossy(0.7));
    }
    canvas
}

fn unknown() -> Canvas {
    Canvas::new(SIZE, |x, y| {
        let tone = match margin(x, y) {
            0 => 0.0,
            _ if is_stencilled(QUESTION, x, y, 4) => 4.0,
            _ if is_stencilled(QUESTION, x - 1, y - 1, 4) => 0.0,
            _ => (1 + (x / 8 + y / 8) % 2) as f32,
        };
        texel(UNKNOWN, tone, 0.0)
    })
}
