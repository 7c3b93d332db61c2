//! Furniture and fittings of wood.

use crate::canvas::{Canvas, Ramp, SIZE, Texel, margin, texel};
use crate::crafted::{BOARD, IRON, boards};
use crate::field::{noise, wave};
use crate::rock::GOLD;

const OAK: Ramp = &[0x38220f, 0x513118, 0x6a4220, 0x7d5028, 0x8e5e30, 0xa06e3a, 0xb38148];
const STEEL: Ramp = &[0x393940, 0x6f6e73, 0x9a9da6, 0xc3c8d0, 0xe8eef4];
const QUILT: Ramp = &[0x1c3f4e, 0x255466, 0x2f697c, 0x3b7f91, 0x5199a6, 0x74b5ba];
const LINEN: Ramp = &[0x9c9380, 0xbdb5a0, 0xd8d1be, 0xebe6d6, 0xf8f5ea];

pub fn tiles() -> Vec<(&'static str, Canvas)> {
    vec![
        ("crafting_table_top", table_top()),
        ("crafting_table_side", table_side()),
        ("chest_top", chest(410, None)),
        ("chest_side", chest(420, Some(LID))),
        ("chest_front", chest_front()),
        ("bed_head", bed_head()),
        ("bed_foot", bed_foot()),
        ("bed_side", bed_side()),
        ("door_upper", door(0)),
        ("door_lower", door(SIZE)),
        ("ladder", ladder()),
    ]
}

/// Wood whose grain runs up and down, or across.
fn timber(seed: i32, ramp: Ramp) -> impl Fn(i32, i32, bool, f32, f32) -> Texel {
    let (along, upright) = (noise(seed, SIZE, 4, 32), noise(seed + 1, SIZE, 32, 4));
    move |x, y, is_upright, tone, height| {
        let grain = if is_upright { upright(x, y) } else { along(x, y) };
        texel(ramp, tone + 0.8 * grain, height).glossy(0.12)
    }
}

/// Nine pale squares, inlaid in a dark frame.
fn table_top() -> Canvas {
    let (frame, inlay) = (timber(400, OAK), timber(402, BOARD));
    let canvas = Canvas::new(SIZE, |x, y| match margin(x, y) {
        0 => texel(OAK, 1.5, 1.4),
        1..4 => frame(x, y, (4..SIZE - 4).contains(&y), 4.0, 2.0),
        _ if x % 8 == 3 || y % 8 == 3 || x == 28 || y == 28 => texel(OAK, 1.6, 1.3),
        _ => {
            let is_odd = ((x - 4) / 8 + (y - 4) / 8) % 2 == 1;
            inlay(x, y, is_odd, if is_odd { 4.0 } else { 5.0 }, 2.0)
        }
    });
    let mut canvas = canvas.embossed(0.9);
    for (x, y) in [(1, 1), (29, 1), (1, 29), (29, 29)] {
        canvas.stamp(x, y, &["32", "20"], texel(STEEL, 0.0, 2.0).glossy(0.6));
    }
    canvas
}

/// A thick top on two legs, with a mallet and a saw hung between them.
fn table_side() -> Canvas {
    let (frame, back) = (timber(404, OAK), boards(406));
    let canvas = Canvas::new(SIZE, |x, y| match (x, y) {
        (_, 0..5) => frame(x, y, false, if y == 0 { 5.0 } else { 4.0 }, 3.0),
        (_, 5) => texel(OAK, 0.4, 1.6),
        (0..4 | 28.., _) => frame(x, y, true, 3.4, 2.4),
        (_, 26..29) => frame(x, y, false, 3.4, 2.0),
        (4, _) | (_, 6 | 29) => texel(BOARD, 0.6, 0.9),
        _ => Texel { tone: 0.8 * back[(y, x + 4)].tone + 0.6, ..back[(y, x + 4)] },
    });
    let mut canvas = canvas.embossed(0.7);
    let (wood, steel) = (texel(OAK, 0.0, 1.6), texel(STEEL, 0.0, 1.6).glossy(0.7));
    canvas.stamp(10, 12, &["31-"; 12], wood);
    canvas.stamp(7, 9, &["34443332-", "23332221-", "22222211-", "11111100-", "---..----"], steel);
    canvas.stamp(19, 8, &["33332-", "3-..1-", "3-..1-", "21111-"], wood);
    for y in 12..24 {
        let rows = [["43332-", "03332-"], [".4332-", ".0332-"], ["..432-", "..032-"]];
        canvas.stamp(18, y, &[rows[(y as usize - 12) / 4][y as usize % 2]], steel);
    }
    canvas
}

/// The row of a chest's side where its lid shuts.
const LID: i32 = 11;

/// Dark boards, edged and strapped with iron.
fn chest(seed: i32, lid: Option<i32>) -> Canvas {
    let (planks, lip) = (boards(seed), timber(seed + 6, OAK));
    let canvas = Canvas::new(SIZE, |x, y| match (x.min(SIZE - 1 - x), lid.map(|lid| y - lid)) {
        (_, Some(0)) => texel(OAK, 0.0, 0.4),
        (5..8, _) => texel(IRON, 2.2, 2.4).glossy(0.5),
        _ if margin(x, y) == 0 => texel(OAK, 1.0, 1.4),
        (_, Some(-2..=2)) => lip(x, y, false, 3.0, 1.8),
        _ if margin(x, y) < 2 => lip(x, y, (2..SIZE - 2).contains(&y), 3.0, 1.8),
        _ => Texel { ramp: OAK, tone: planks[(x, y + 4)].tone + 1.2, ..planks[(x, y + 4)] },
    });
    let mut canvas = canvas.embossed(1.0);
    for (x, y) in [6, 25].into_iter().flat_map(|x| [2, 8, 15, 22, 28].map(|y| (x, y))) {
        canvas.stamp(x, y, &["4", "0"], texel(IRON, 0.0, 2.4).glossy(0.7));
    }
    canvas
}

fn chest_front() -> Canvas {
    let mut canvas = chest(430, Some(LID));
    let lock =
        [".3443.", "343332", "332221", "111110", "33--21", "32--21", "322-21", "222211", ".1110-"];
    canvas.stamp(13, LID - 3, &lock, texel(GOLD, 0.0, 2.6).glossy(0.9));
    canvas.stamp(15, LID + 1, &["00", "00", "00"], texel(IRON, 0.0, 1.8));
    canvas
}

/// Stitched in diamonds, and rounded off towards the bed's sides.
fn quilt(x: i32, y: i32) -> Texel {
    let (a, b) = (2 * (x + y) + 2, 2 * (x - y));
    let puff =
        [a, b].map(|at| (at + 16).rem_euclid(32) - 16).map(|at| at.abs().min(6) as f32 / 6.0);
    let puff = puff[0].min(puff[1]);
    let weave = 0.25 * ((x + y) % 2) as f32;
    texel(QUILT, 1.5 + 1.5 * puff + weave, 1.0 + 1.2 * puff)
}

fn bed_foot() -> Canvas {
    let frame = timber(440, OAK);
    let canvas = Canvas::new(SIZE, |x, y| match (x.min(SIZE - 1 - x), y) {
        (_, 30..) => frame(x, y, false, 4.0, 2.6),
        (_, 23 | 25) => texel(LINEN, 2.0, 2.0),
        (_, 24 | 26) => texel(QUILT, 1.0, 2.0),
        (0, _) => Texel { tone: quilt(x, y).tone - 1.0, ..quilt(x, y) },
        _ => quilt(x, y),
    });
    canvas.embossed(0.9)
}

fn bed_head() -> Canvas {
    let (frame, crease) = (timber(442, OAK), noise(444, SIZE, 7, 4));
    let canvas = Canvas::new(SIZE, |x, y| {
        let (across, down) = (x.min(SIZE - 1 - x) - 3, (y - 2).min(14 - y));
        let pillow = (across.min(down) as f32).min((across + down - 1) as f32 / 2.0);
        match y {
            0..2 => frame(x, y, false, 4.0, 2.6),
            _ if pillow >= 1.0 => {
                texel(LINEN, 2.6 + 0.4 * pillow.min(3.0), 1.0 + pillow.min(4.0).sqrt())
            }
            _ if pillow >= 0.0 => texel(LINEN, 0.6, 0.8),
            2..17 => texel(LINEN, 1.8 + 0.5 * crease(x, y), 0.8),
            17..22 => texel(LINEN, 3.0 + 0.5 * crease(x, y), 2.2),
            22 => texel(QUILT, 0.6, 1.6),
            _ => quilt(x, y),
        }
    });
    canvas.embossed(0.9)
}

/// The quilt hangs over a rail. Only the rows from 14 down show on a bed.
fn bed_side() -> Canvas {
    let frame = timber(446, OAK);
    let canvas = Canvas::new(SIZE, |x, y| {
        let fold = wave(x as f32 / 8.0);
        match (x.min(SIZE - 1 - x), y) {
            (_, ..20) => texel(QUILT, 2.6 + 0.7 * fold, 2.6 + 0.4 * fold),
            (_, 20) => texel(LINEN, 2.4 + 0.7 * fold, 2.6 + 0.4 * fold),
            (_, 21) => texel(QUILT, 1.6 + 0.7 * fold, 2.6 + 0.4 * fold),
            (_, 22) => texel(OAK, 1.0, 1.8),
            (_, 23..28) => frame(x, y, false, 4.0, 1.8),
            (0..3, _) => frame(x, y, true, 3.2, 1.8),
            _ => frame(x, y, false, 0.4, 0.4),
        }
    });
    canvas.embossed(0.7)
}

/// The part of a door, two blocks high, that starts at row `top`. It looks the same from
/// either side, whichever edge it is hinged on.
fn door(top: i32) -> Canvas {
    let wood = timber(450 + top, BOARD);
    let canvas = Canvas::new(SIZE, |x, y| {
        let (side, row) = (x.min(SIZE - 1 - x), top + y);
        // Texels inside the window, whose top corners are cut off.
        let window = (side - 6).min(row - 6).min(21 - row).min(side + row - 15);
        match (side, row) {
            (0, _) | (_, 0 | 63) => texel(BOARD, 0.8, 1.6),
            _ if window >= 0 && (side == 15 || row == 14) => texel(OAK, 3.0, 1.8),
            _ if window >= 0 => Texel { height: 1.8, ..Texel::default() },
            _ if window == -1 => texel(OAK, 2.4, 1.8),
            (_, 25..28 | 53..56) => texel(IRON, 2.0, 2.8).glossy(0.5),
            (1..5, _) => wood(x, y, true, 4.0, 2.2),
            (_, ..25 | 59..) => wood(x, y, false, 4.0, 2.2),
            (5 | 12, _) => texel(BOARD, 0.8, 0.8),
            _ => wood(x, y, true, if side < 12 { 2.8 } else { 3.3 }, 1.4),
        }
    });
    let mut canvas = canvas.embossed(0.7);
    let iron = texel(IRON, 0.0, 2.6).glossy(0.7);
    for x in [2, 9, 15, 22, 29] {
        canvas.stamp(x, if top == 0 { 26 } else { 54 - SIZE }, &["4"], iron);
    }
    if top > 0 {
        let ring = ["..43..", ".3221.", "3-..-2", "3-...1", "2-...1", ".2110-", "..---."];
        canvas.stamp(13, 1, &ring, iron);
    }
    canvas
}

fn ladder() -> Canvas {
    let wood = timber(460, BOARD);
    Canvas::new(SIZE, |x, y| match (x, y % 8) {
        (5 | 26, 3) => texel(IRON, 1.0, 2.4).glossy(0.6),
        (2..30, rung @ 2..5) => wood(x, y, false, [5.4, 4.2, 2.2][rung as usize - 2], 2.2),
        (4..8 | 24..28, 5) => texel(BOARD, 0.4, 1.2),
        (4..8 | 24..28, _) => wood(x, y, true, [3.4, 2.6, 2.4, 1.0][x as usize % 4], 1.2),
        _ => Texel { height: 1.0, ..Texel::default() },
    })
}
