//! The tiles of planks, crates, glass and lamps, and the tile for an unknown block.

use crate::canvas::{
    Canvas, Ramp, SIZE, Stamp, Texel, Tile, from_centre, from_edge, from_side, has_mark, texel,
};
use crate::pattern::{Noise, random};

pub const BOARD: Ramp = &[0x5c3f24, 0x7d5931, 0x966f3e, 0xa67e48, 0xb38b52, 0xc0995e, 0xcda96f];
pub const IRON: Ramp = &[0x25252b, 0x393940, 0x515057, 0x6f6e73, 0x989699];
const PAINT: Ramp = &[0x40291c, 0x52331f];
const GLASS: Ramp = &[0x7fa9b8, 0xa5c9d3, 0xc9e3e8, 0xeef9fa];
const RED: Ramp = &[0x7e1518, 0xac2020, 0xd63329, 0xf2553c, 0xff8560, 0xffbb98, 0xffe8d4];
const GREEN: Ramp = &[0x14602a, 0x1c8332, 0x2ba93c, 0x4ccb4c, 0x80e56c, 0xb9f59e, 0xeaffd8];
const BLUE: Ramp = &[0x1a2c86, 0x2141b0, 0x2c5fd8, 0x4384f2, 0x6eadff, 0xa6d3ff, 0xe0f3ff];
const UNKNOWN: Ramp = &[0x2a1633, 0x47205a, 0x8d36a0, 0xb04ec0, 0xfbeaff];

/// The height of one board in texels, including the gap under it.
const BOARD_HEIGHT: i32 = 8;

/// A square symbol, which is enlarged to fill the middle of a tile.
type Stencil = [&'static str; 5];
const UP_ARROW: Stencil = ["..#..", ".###.", "#####", "..#..", "..#.."];
const GOBLET: Stencil = ["#####", "#####", ".###.", "..#..", ".###."];
const GEM: Stencil = ["..#..", ".#.#.", "#.#.#", ".#.#.", "..#.."];
const QUESTION_MARK: Stencil = [".###.", "#...#", "..##.", ".....", "..#.."];

/// The decoration inside the frame of a crate's face. Each of the six faces has a different one.
#[derive(Clone, Copy)]
enum Decoration {
    CrossedBraces,
    UprightBrace,
    DiagonalBrace,
    Painted(Stencil),
}

impl Decoration {
    fn has_brace_at(self, x: i32, y: i32) -> bool {
        let from_falling_diagonal = (x - y).abs();
        let from_rising_diagonal = (x + y - (SIZE - 1)).abs();
        match self {
            Self::CrossedBraces => from_falling_diagonal <= 2 || from_rising_diagonal <= 2,
            Self::UprightBrace => (14..18).contains(&x),
            Self::DiagonalBrace => from_rising_diagonal <= 3,
            Self::Painted(_) => false,
        }
    }

    fn has_paint_at(self, x: i32, y: i32) -> bool {
        match self {
            Self::Painted(stencil) => is_stencilled(stencil, x, y, 3),
            _ => false,
        }
    }
}

pub fn tiles() -> Vec<Tile> {
    vec![
        Tile::still("planks", planks()),
        Tile::still("crate_top", crate_face(300, Decoration::CrossedBraces)),
        Tile::still("crate_bottom", crate_face(310, Decoration::UprightBrace)),
        Tile::still("crate_east", crate_face(320, Decoration::DiagonalBrace)),
        Tile::still("crate_west", crate_face(330, Decoration::Painted(GOBLET))),
        Tile::still("crate_south", crate_face(340, Decoration::Painted(UP_ARROW))),
        Tile::still("crate_north", crate_face(350, Decoration::Painted(GEM))),
        Tile::still("glass", glass()),
        Tile::still("red_lamp", lamp(RED)),
        Tile::still("green_lamp", lamp(GREEN)),
        Tile::still("blue_lamp", lamp(BLUE)),
        Tile::still("unknown", unknown()),
    ]
}

/// Draws four level boards, each with a grain and a shade of its own.
pub fn boards(seed: i32) -> Canvas {
    let flecks = Noise::new(seed + 4, SIZE, 9, 32);
    Canvas::new(SIZE, |x, y| {
        let board = y / BOARD_HEIGHT;
        // Each board has its own seed and its own shift, so the grains of two boards never line up.
        let grain = Noise::new(seed + board, SIZE, 3, 32).at(x + 11 * board, y);
        let fleck = flecks.at(x, y);
        let tone = 3.1 + 0.8 * random(seed, board, 9) + 0.85 * grain + 0.35 * fleck;

        // A board has a lit top edge and a shaded bottom edge, and then a dark gap.
        let wood = match y % BOARD_HEIGHT {
            0 => texel(BOARD, tone + 1.2, 0.9),
            1..6 => texel(BOARD, tone, 1.1 + 0.12 * grain),
            6 => texel(BOARD, tone - 0.8, 0.9),
            _ => texel(BOARD, 0.5 + 0.4 * fleck, 0.0),
        };
        wood.glossy(0.1)
    })
}

/// Draws boards with nailed joints and two knots.
fn planks() -> Canvas {
    // Each board has one joint, in its own column. The nails are placed relative to the joint's
    // top.
    const JOINT_COLUMNS: [i32; 4] = [6, 22, 13, 28];
    // A joint is a dark column beside a lit one. Each digit is a texel's tone: 1 is dark, and 5 is lit.
    const JOINT: Stamp = &["15"; 7];
    const NAIL_OFFSETS: [[i32; 2]; 4] = [[-2, 2], [-2, 5], [3, 2], [3, 5]];
    let mut canvas = boards(360);
    for (board, joint_x) in (0..).zip(JOINT_COLUMNS) {
        let top = BOARD_HEIGHT * board;
        canvas.stamp(joint_x, top, JOINT, texel(BOARD, 0.0, 0.0));
        for [dx, dy] in NAIL_OFFSETS {
            canvas[[joint_x + dx, top + dy]].tone = 1.4;
        }
    }
    let knot = texel(BOARD, 0.0, 0.6);
    canvas.stamp(19, 2, &[".222.", "21142", ".222."], knot);
    canvas.stamp(8, 26, &[".22.", "2112", ".22."], knot);
    canvas
}

/// Returns whether a texel is inside a stencil that is centred, and enlarged `scale` times.
fn is_stencilled(stencil: Stencil, x: i32, y: i32, scale: i32) -> bool {
    let margin = (SIZE - stencil.len() as i32 * scale) / 2;
    let column = (x - margin).div_euclid(scale);
    let row = (y - margin).div_euclid(scale);
    has_mark(&stencil, column, row)
}

/// Draws slats in a frame that has an iron plate on each corner.
fn crate_face(seed: i32, decoration: Decoration) -> Canvas {
    const FRAME_WIDTH: i32 = 4;
    const CORNER_PLATE: Stamp = &["33332", "32221", "32421", "32101", "21111"];
    let slats = boards(seed);
    let level_grain = Noise::new(seed + 5, SIZE, 4, 32);
    let upright_grain = Noise::new(seed + 6, SIZE, 32, 4);
    let shadow = texel(BOARD, 0.8, 0.9);

    let canvas = Canvas::new(SIZE, |x, y| {
        let is_top_or_bottom = from_side(y) < FRAME_WIDTH;
        let grain = if is_top_or_bottom { level_grain.at(x, y) } else { upright_grain.at(x, y) };
        // The slats are shifted by half a board, so that no gap hides under the frame.
        let slat = slats[[x, y + 4]];
        let is_in_brace_shadow =
            decoration.has_brace_at(x, y - 1) || decoration.has_brace_at(x - 1, y);
        // From the edge inwards come a dark outline, the frame, its shadow, and the middle.
        match from_edge(x, y) {
            0 => texel(BOARD, 1.6, 2.0),
            1..FRAME_WIDTH => texel(BOARD, 4.2 + 0.8 * grain, 2.6),
            FRAME_WIDTH => shadow,
            _ if decoration.has_brace_at(x, y) => texel(BOARD, 4.0 + 0.6 * grain, 2.2),
            _ if is_in_brace_shadow => shadow,
            _ if decoration.has_paint_at(x, y) => {
                Texel { ramp: PAINT, tone: slat.tone - 2.5, ..slat }
            }
            _ => Texel { tone: slat.tone * 0.7 + 0.3, ..slat },
        }
    });
    let mut canvas = canvas.embossed(0.8);
    // A plate is 5 texels wide, so these places put one flush with each corner.
    for [x, y] in [[0, 0], [27, 0], [0, 27], [27, 27]] {
        canvas.stamp(x, y, CORNER_PLATE, texel(IRON, 0.0, 2.4).glossy(0.6));
    }
    canvas
}

/// Draws a clear pane with a thin rim and three diagonal glints.
fn glass() -> Canvas {
    Canvas::new(SIZE, |x, y| {
        // This sum is constant along each rising diagonal, and is smallest at the top left.
        let diagonal = x + y;
        let is_glint = match diagonal {
            12 => (4..=8).contains(&x),
            16 => (4..=12).contains(&x) && x != 10,
            51 => (24..=27).contains(&x),
            _ => false,
        };
        let is_inside_corner = from_side(x) == 1 && from_side(y) == 1;

        // The top and left rims are lit, and dim away from the top left. The other two are shaded.
        let pane = if x == 0 || y == 0 {
            texel(GLASS, 2.9 - diagonal as f32 / 20.0, 0.6)
        } else if from_edge(x, y) == 0 {
            texel(GLASS, (diagonal - (SIZE - 1)) as f32 / 30.0, 0.6)
        } else if is_inside_corner {
            texel(GLASS, 1.0, 0.3)
        } else if is_glint {
            texel(GLASS, if diagonal < 20 { 3.0 } else { 2.0 }, 0.0)
        } else {
            Texel::CLEAR
        };
        pane.glossy(1.0)
    })
}

/// Draws frosted glass, brightest at the flame, in an iron frame with a leaded diamond.
fn lamp(glass: Ramp) -> Canvas {
    const RIVET: Stamp = &["43", "30"];
    let frost = Noise::new(370, SIZE, 12, 12);
    let canvas = Canvas::new(SIZE, |x, y| {
        let offset = from_centre(x, y);
        let glow = 6.7 - 0.31 * offset.length() + 0.35 * frost.at(x, y);
        // This distance is the same all along the outline of a diamond around the centre.
        let diamond_radius = (offset.x.abs() + offset.y.abs()) as i32;
        let is_corner = diamond_radius >= 23;
        let is_leading = diamond_radius == 12;
        // From the edge inwards come the frame's outline, the frame, its shadow, and the glass.
        match from_edge(x, y) {
            0 => texel(IRON, 1.0, 1.2).glossy(0.5),
            1 | 2 => texel(IRON, 2.0, 2.0).glossy(0.5),
            _ if is_corner => texel(IRON, 2.0, 2.0).glossy(0.5),
            3 => texel(glass, glow - 1.4, 0.8).glossy(0.8),
            _ if is_leading => texel(glass, glow - 2.6, 1.2).glossy(0.8),
            _ => texel(glass, glow, 0.8).glossy(0.8),
        }
    });
    let mut canvas = canvas.embossed(0.9);
    for [x, y] in [[2, 2], [28, 2], [2, 28], [28, 28]] {
        canvas.stamp(x, y, RIVET, texel(IRON, 0.0, 2.0).glossy(0.7));
    }
    canvas
}

/// Draws a question mark with a shadow, on purple checks.
fn unknown() -> Canvas {
    let is_mark = |x, y| is_stencilled(QUESTION_MARK, x, y, 4);
    Canvas::new(SIZE, |x, y| {
        let is_dark_check = (x / 8 + y / 8) % 2 == 0;
        let tone = if from_edge(x, y) == 0 {
            0.0
        } else if is_mark(x, y) {
            4.0
        } else if is_mark(x - 1, y - 1) {
            0.0
        } else if is_dark_check {
            1.0
        } else {
            2.0
        };
        texel(UNKNOWN, tone, 0.0)
    })
}
