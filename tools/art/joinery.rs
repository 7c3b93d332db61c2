//! The tiles of wooden furniture and fittings.

use crate::canvas::{Canvas, Ramp, SIZE, Stamp, Texel, Tile, from_edge, from_side, texel};
use crate::crafted::{BOARD, IRON, boards};
use crate::pattern::{Noise, wave};
use crate::rock::GOLD;

const OAK: Ramp = &[0x38220f, 0x513118, 0x6a4220, 0x7d5028, 0x8e5e30, 0xa06e3a, 0xb38148];
const STEEL: Ramp = &[0x393940, 0x6f6e73, 0x9a9da6, 0xc3c8d0, 0xe8eef4];
const QUILT: Ramp = &[0x1c3f4e, 0x255466, 0x2f697c, 0x3b7f91, 0x5199a6, 0x74b5ba];
const LINEN: Ramp = &[0x9c9380, 0xbdb5a0, 0xd8d1be, 0xebe6d6, 0xf8f5ea];

/// The row of a chest's side where its lid shuts.
const LID_ROW: i32 = 11;

pub fn tiles() -> Vec<Tile> {
    vec![
        Tile::still("crafting_table_top", table_top()),
        Tile::still("crafting_table_side", table_side()),
        Tile::still("chest_top", chest_face(410, None)),
        Tile::still("chest_side", chest_face(420, Some(LID_ROW))),
        Tile::still("chest_front", chest_front()),
        Tile::still("bed_head", bed_head()),
        Tile::still("bed_foot", bed_foot()),
        Tile::still("bed_side", bed_side()),
        Tile::still("door_upper", door_half(0)),
        Tile::still("door_lower", door_half(SIZE)),
        Tile::still("ladder", ladder()),
    ]
}

/// Wood whose grain can run across the tile, or up and down it.
struct Timber {
    ramp: Ramp,
    level_grain: Noise,
    upright_grain: Noise,
}

impl Timber {
    fn new(seed: i32, ramp: Ramp) -> Self {
        Self {
            ramp,
            level_grain: Noise::new(seed, SIZE, 4, 32),
            upright_grain: Noise::new(seed + 1, SIZE, 32, 4),
        }
    }

    /// Returns a texel of a piece whose grain runs across the tile.
    fn level(&self, x: i32, y: i32, tone: f32, height: f32) -> Texel {
        self.with_grain(self.level_grain.at(x, y), tone, height)
    }

    /// Returns a texel of a piece whose grain runs up and down.
    fn upright(&self, x: i32, y: i32, tone: f32, height: f32) -> Texel {
        self.with_grain(self.upright_grain.at(x, y), tone, height)
    }

    fn with_grain(&self, grain: f32, tone: f32, height: f32) -> Texel {
        texel(self.ramp, tone + 0.8 * grain, height).glossy(0.12)
    }
}

/// Draws nine pale squares, which are inlaid in a dark frame.
fn table_top() -> Canvas {
    const FRAME_WIDTH: i32 = 4;
    const SQUARE_WIDTH: i32 = 8;
    const NAIL: Stamp = &["32", "20"];
    let frame = Timber::new(400, OAK);
    let inlay = Timber::new(402, BOARD);
    let canvas = Canvas::new(SIZE, |x, y| {
        let inner_x = x - FRAME_WIDTH;
        let inner_y = y - FRAME_WIDTH;
        let is_grid_line = (inner_x + 1) % SQUARE_WIDTH == 0 || (inner_y + 1) % SQUARE_WIDTH == 0;
        let is_dark_square = (inner_x / SQUARE_WIDTH + inner_y / SQUARE_WIDTH) % 2 == 1;
        if from_edge(x, y) == 0 {
            texel(OAK, 1.5, 1.4)
        } else if from_side(y) < FRAME_WIDTH {
            frame.level(x, y, 4.0, 2.0)
        } else if from_side(x) < FRAME_WIDTH {
            frame.upright(x, y, 4.0, 2.0)
        } else if is_grid_line {
            texel(OAK, 1.6, 1.3)
        } else if is_dark_square {
            inlay.upright(x, y, 4.0, 2.0)
        } else {
            inlay.level(x, y, 5.0, 2.0)
        }
    });
    let mut canvas = canvas.embossed(0.9);
    for [x, y] in [[1, 1], [29, 1], [1, 29], [29, 29]] {
        canvas.stamp(x, y, NAIL, texel(STEEL, 0.0, 2.0).glossy(0.6));
    }
    canvas
}

/// Draws a thick top on two legs, with a hammer and a saw hanging between them.
fn table_side() -> Canvas {
    const TOP_THICKNESS: i32 = 5;
    const LEG_WIDTH: i32 = 4;
    let frame = Timber::new(404, OAK);
    let back = boards(406);
    let canvas = Canvas::new(SIZE, |x, y| {
        let is_rail = (26..29).contains(&y);
        // The left leg, the top and the rail each cast a shadow on the boards at the back.
        let is_in_shadow = x == LEG_WIDTH || y == TOP_THICKNESS + 1 || y == 29;
        if y < TOP_THICKNESS {
            frame.level(x, y, if y == 0 { 5.0 } else { 4.0 }, 3.0)
        } else if y == TOP_THICKNESS {
            texel(OAK, 0.4, 1.6)
        } else if from_side(x) < LEG_WIDTH {
            frame.upright(x, y, 3.4, 2.4)
        } else if is_rail {
            frame.level(x, y, 3.4, 2.0)
        } else if is_in_shadow {
            texel(BOARD, 0.6, 0.9)
        } else {
            // Swapping x and y makes the boards stand upright.
            let board = back[[y, x + 4]];
            Texel { tone: 0.8 * board.tone + 0.6, ..board }
        }
    });
    let mut canvas = canvas.embossed(0.7);
    hang_tools(&mut canvas);
    canvas
}

fn hang_tools(canvas: &mut Canvas) {
    const HAMMER_HANDLE: Stamp = &["31-"; 12];
    const HAMMER_HEAD: Stamp = &["34443332-", "23332221-", "22222211-", "11111100-", "---..----"];
    const SAW_HANDLE: Stamp = &["33332-", "3-..1-", "3-..1-", "21111-"];
    const SAW_BLADE: Stamp = &[
        "43332-", "03332-", "43332-", "03332-", ".4332-", ".0332-", ".4332-", ".0332-", "..432-",
        "..032-", "..432-", "..032-",
    ];
    let wood = texel(OAK, 0.0, 1.6);
    let steel = texel(STEEL, 0.0, 1.6).glossy(0.7);
    canvas.stamp(10, 12, HAMMER_HANDLE, wood);
    canvas.stamp(7, 9, HAMMER_HEAD, steel);
    canvas.stamp(19, 8, SAW_HANDLE, wood);
    canvas.stamp(18, 12, SAW_BLADE, steel);
}

/// Draws dark boards in a frame, with two riveted iron straps. On a side of the chest, `lid_row` is
/// the row where the lid shuts.
fn chest_face(seed: i32, lid_row: Option<i32>) -> Canvas {
    const FRAME_WIDTH: i32 = 2;
    const RIVET: Stamp = &["4", "0"];
    let boards = boards(seed);
    let frame = Timber::new(seed + 6, OAK);
    let canvas = Canvas::new(SIZE, |x, y| {
        let is_strap = (5..8).contains(&from_side(x));
        let is_beside_lid_gap = lid_row.is_some_and(|row| (y - row).abs() <= FRAME_WIDTH);
        if lid_row == Some(y) {
            texel(OAK, 0.0, 0.4)
        } else if is_strap {
            texel(IRON, 2.2, 2.4).glossy(0.5)
        } else if from_edge(x, y) == 0 {
            texel(OAK, 1.0, 1.4)
        } else if is_beside_lid_gap || from_side(y) < FRAME_WIDTH {
            frame.level(x, y, 3.0, 1.8)
        } else if from_side(x) < FRAME_WIDTH {
            frame.upright(x, y, 3.0, 1.8)
        } else {
            // The boards are shifted by half a board, so that no gap hides under the frame.
            let board = boards[[x, y + 4]];
            Texel { ramp: OAK, tone: board.tone + 1.2, ..board }
        }
    });
    let mut canvas = canvas.embossed(1.0);
    for x in [6, 25] {
        for y in [2, 8, 15, 22, 28] {
            canvas.stamp(x, y, RIVET, texel(IRON, 0.0, 2.4).glossy(0.7));
        }
    }
    canvas
}

fn chest_front() -> Canvas {
    const LOCK: Stamp =
        &[".3443.", "343332", "332221", "111110", "33--21", "32--21", "322-21", "222211", ".1110-"];
    const KEYHOLE: Stamp = &["00", "00", "00"];
    let mut canvas = chest_face(430, Some(LID_ROW));
    canvas.stamp(13, LID_ROW - 3, LOCK, texel(GOLD, 0.0, 2.6).glossy(0.9));
    canvas.stamp(15, LID_ROW + 1, KEYHOLE, texel(IRON, 0.0, 1.8));
    canvas
}

/// Returns a texel of a quilt that is stitched in diamonds, and puffs up between its seams.
fn quilt(x: i32, y: i32) -> Texel {
    // The seams run along both the rising and the falling diagonals.
    let puff = puff_between_seams(x + y + 1).min(puff_between_seams(x - y));
    let weave = 0.25 * ((x + y) % 2) as f32;
    texel(QUILT, 1.5 + 1.5 * puff + weave, 1.0 + 1.2 * puff)
}

/// Returns 0 on every sixteenth diagonal, where a seam runs, rising to 1 three diagonals away.
fn puff_between_seams(diagonal: i32) -> f32 {
    const SEAM_SPACING: i32 = 16;
    let past_seam = diagonal.rem_euclid(SEAM_SPACING);
    let from_seam = past_seam.min(SEAM_SPACING - past_seam);
    from_seam.min(3) as f32 / 3.0
}

/// Draws the quilt, which has two stripes, and the footboard.
fn bed_foot() -> Canvas {
    let frame = Timber::new(440, OAK);
    // From the bottom up, the rows hold the footboard, and two pale stripes with their shadows.
    let canvas = Canvas::new(SIZE, |x, y| match y {
        30.. => frame.level(x, y, 4.0, 2.6),
        23 | 25 => texel(LINEN, 2.0, 2.0),
        24 | 26 => texel(QUILT, 1.0, 2.0),
        _ => {
            let mut texel = quilt(x, y);
            if from_side(x) == 0 {
                texel.tone -= 1.0;
            }
            texel
        }
    });
    canvas.embossed(0.9)
}

/// Draws, from the top down, the headboard, a pillow on the sheet, the sheet's fold and the quilt.
fn bed_head() -> Canvas {
    let frame = Timber::new(442, OAK);
    let creases = Noise::new(444, SIZE, 7, 4);
    let canvas = Canvas::new(SIZE, |x, y| {
        // These distances are positive inside the pillow, whose corners are cut off.
        let from_pillow_side = from_side(x) - 3;
        let from_pillow_end = (y - 2).min(14 - y);
        let from_pillow_corner = (from_pillow_side + from_pillow_end - 1) as f32 / 2.0;
        let into_pillow = (from_pillow_side.min(from_pillow_end) as f32).min(from_pillow_corner);
        match y {
            0..2 => frame.level(x, y, 4.0, 2.6),
            _ if into_pillow >= 1.0 => {
                texel(LINEN, 2.6 + 0.4 * into_pillow.min(3.0), 1.0 + into_pillow.min(4.0).sqrt())
            }
            _ if into_pillow >= 0.0 => texel(LINEN, 0.6, 0.8),
            2..17 => texel(LINEN, 1.8 + 0.5 * creases.at(x, y), 0.8),
            17..22 => texel(LINEN, 3.0 + 0.5 * creases.at(x, y), 2.2),
            22 => texel(QUILT, 0.6, 1.6),
            _ => quilt(x, y),
        }
    });
    canvas.embossed(0.9)
}

/// Draws the quilt hanging over a rail on two legs. A bed is low, so only rows 14 and below show.
fn bed_side() -> Canvas {
    let frame = Timber::new(446, OAK);
    let canvas = Canvas::new(SIZE, |x, y| {
        let fold = wave(x as f32 / 8.0);
        let cloth_height = 2.6 + 0.4 * fold;
        let is_leg = from_side(x) < 3;
        // From the top down, the rows hold the quilt, its stripe, its hem, its shadow and the rail.
        match y {
            ..20 => texel(QUILT, 2.6 + 0.7 * fold, cloth_height),
            20 => texel(LINEN, 2.4 + 0.7 * fold, cloth_height),
            21 => texel(QUILT, 1.6 + 0.7 * fold, cloth_height),
            22 => texel(OAK, 1.0, 1.8),
            23..28 => frame.level(x, y, 4.0, 1.8),
            _ if is_leg => frame.upright(x, y, 3.2, 1.8),
            _ => frame.level(x, y, 0.4, 0.4),
        }
    });
    canvas.embossed(0.7)
}

/// Draws the half of a door that starts at `first_row`, counted from the top of the whole door. The
/// door is symmetrical, so it looks right from either side and on either hinge.
fn door_half(first_row: i32) -> Canvas {
    const RING_HANDLE: Stamp =
        &["..43..", ".3221.", "3-..-2", "3-...1", "2-...1", ".2110-", "..---."];
    let wood = Timber::new(450 + first_row, BOARD);
    let canvas = Canvas::new(SIZE, |x, y| {
        // Columns are counted from the nearer side, which makes the door symmetrical.
        let column = from_side(x);
        let row = first_row + y;
        // This is the least distance to the window's side, its top, its bottom and its cut-off top
        // corner. It is 0 or more inside the window.
        let into_window = (column - 6).min(row - 6).min(21 - row).min(column + row - 15);
        let is_rim = column == 0 || row == 0 || row == 2 * SIZE - 1;
        let is_window_bar = column == 15 || row == 14;
        let is_strap = matches!(row, 25..28 | 53..56);
        let is_side_post = column < 5;
        let is_panel = (25..59).contains(&row);
        let is_groove = column == 5 || column == 12;

        if is_rim {
            texel(BOARD, 0.8, 1.6)
        } else if into_window >= 0 && is_window_bar {
            texel(OAK, 3.0, 1.8)
        } else if into_window >= 0 {
            Texel { height: 1.8, ..Texel::CLEAR }
        } else if into_window == -1 {
            texel(OAK, 2.4, 1.8)
        } else if is_strap {
            texel(IRON, 2.0, 2.8).glossy(0.5)
        } else if is_side_post {
            wood.upright(x, y, 4.0, 2.2)
        } else if !is_panel {
            wood.level(x, y, 4.0, 2.2)
        } else if is_groove {
            texel(BOARD, 0.8, 0.8)
        } else {
            wood.upright(x, y, if column < 12 { 2.8 } else { 3.3 }, 1.4)
        }
    });
    let mut canvas = canvas.embossed(0.7);

    let is_upper = first_row == 0;
    let iron = texel(IRON, 0.0, 2.6).glossy(0.7);
    let rivet_row = if is_upper { 26 } else { 54 };
    for x in [2, 9, 15, 22, 29] {
        canvas.stamp(x, rivet_row - first_row, &["4"], iron);
    }
    if !is_upper {
        canvas.stamp(13, 1, RING_HANDLE, iron);
    }
    canvas
}

/// Draws four rungs that are nailed to two rails.
fn ladder() -> Canvas {
    const RUNG_SPACING: i32 = 8;
    /// The tones of a rung's rows, from the top down.
    const RUNG_TONES: [f32; 3] = [5.4, 4.2, 2.2];
    /// The tones of a rail's columns, from left to right.
    const RAIL_TONES: [f32; 4] = [3.4, 2.6, 2.4, 1.0];
    let wood = Timber::new(460, BOARD);
    Canvas::new(SIZE, |x, y| {
        let row_in_rung = y % RUNG_SPACING - 2;
        let is_nail = from_side(x) == 5 && row_in_rung == 1;
        let is_rung = from_side(x) >= 2 && (0..3).contains(&row_in_rung);
        let is_rail = (4..8).contains(&from_side(x));
        let is_under_rung = row_in_rung == 3;
        if is_nail {
            texel(IRON, 1.0, 2.4).glossy(0.6)
        } else if is_rung {
            wood.level(x, y, RUNG_TONES[row_in_rung as usize], 2.2)
        } else if is_rail && is_under_rung {
            texel(BOARD, 0.4, 1.2)
        } else if is_rail {
            // Both rails start at a multiple of their width, so the remainder is the column in a
            // rail.
            wood.upright(x, y, RAIL_TONES[x as usize % RAIL_TONES.len()], 1.2)
        } else {
            Texel { height: 1.0, ..Texel::CLEAR }
        }
    })
}
