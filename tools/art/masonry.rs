//! Things of dressed stone and metal: the furnace, the reliquary and the daystar.

use crate::canvas::{Canvas, Ramp, SIZE, Texel, margin, texel};
use crate::crafted::IRON;
use crate::field::{cells, length, noise, random};
use crate::rock::{GOLD, LAVA, STONE, WARM_STONE};

const SOOT: Ramp = &[0x121114, 0x1d1b1e, 0x2b282a, 0x3d3938];
const OLD_STONE: Ramp = &[0x2c3238, 0x3d454b, 0x4e585c, 0x5f6a6c, 0x717d7c, 0x87928e];
const MOSS: Ramp = &[0x2f4630, 0x3d5836, 0x4d6a3e, 0x5f7c47];
const SUNLIGHT: Ramp = &[0xf09a26, 0xfbb838, 0xffd45a, 0xffe88c, 0xfff6c4, 0xfffff4];

pub fn tiles() -> Vec<(&'static str, Canvas)> {
    vec![
        ("furnace_top", furnace_top()),
        ("furnace_side", furnace_side()),
        ("furnace_front", furnace_front(false)),
        ("lit_furnace_front", furnace_front(true)),
        ("reliquary_top", reliquary_top()),
        ("reliquary_side", reliquary_side()),
        ("reliquary_front", reliquary_front()),
        ("daystar", daystar()),
    ]
}

fn from_centre(x: i32, y: i32) -> [f32; 2] {
    [x as f32 - 15.5, y as f32 - 15.5]
}

/// Rubble between a dressed cap and plinth.
fn furnace_side() -> Canvas {
    let (stones, grain) = (cells(800, SIZE, 17, 1.6), noise(801, SIZE, 12, 16));
    let canvas = Canvas::new(SIZE, |x, y| {
        let (stone, grain) = (stones(x, y), 0.55 * grain(x, y));
        let height = stone.inset.min(2.0).sqrt();
        match y {
            _ if margin(x, y) == 0 && y > 0 => texel(STONE, 1.0 + grain, 1.6),
            0..4 | 28.. => texel(WARM_STONE, 4.6 + grain, 2.4),
            4 | 27 => texel(STONE, 0.0, 1.0),
            _ if stone.inset < 0.45 => texel(STONE, 0.0, 0.4),
            _ => texel(STONE, 1.4 + 1.2 * random(802, stone.index, 0) + height + grain, height),
        }
    });
    canvas.embossed(1.1)
}

/// A slab with a barred flue.
fn furnace_top() -> Canvas {
    let grain = noise(810, SIZE, 12, 12);
    let canvas = Canvas::new(SIZE, |x, y| {
        let [dx, dy] = from_centre(x, y);
        let (radius, grain) = (length(dx, dy), 0.6 * grain(x, y));
        match margin(x, y) {
            0 => texel(STONE, 1.6 + grain, 1.6),
            _ if radius < 6.0 && x % 4 % 3 != 0 => texel(SOOT, 0.4, 1.2),
            _ if radius < 7.8 => texel(IRON, 2.0, 2.6).glossy(0.5),
            4 => texel(WARM_STONE, 2.4 + grain, 1.7),
            _ => texel(WARM_STONE, (0.36 * radius).min(4.6) + grain, 2.2),
        }
    });
    canvas.embossed(1.1)
}

/// An arched mouth over a grate.
fn furnace_front(is_lit: bool) -> Canvas {
    const TONGUES: [i32; 16] = [3, 5, 8, 6, 5, 8, 11, 12, 9, 6, 7, 10, 8, 5, 6, 3];
    let (wall, grain) = (furnace_side(), noise(820, SIZE, 14, 14));
    Canvas::new(SIZE, |x, y| {
        let (dx, up) = (x as f32 - 15.5, (17.5 - y as f32).max(0.0));
        let (radius, grain) = (length(dx, up), grain(x, y));
        if y > 26 || radius > 12.2 {
            return wall[(x, y)];
        }
        if radius > 8.2 {
            let is_joint = (dx.abs() - 0.42 * up).abs() < 0.55
                || (0.55 * dx.abs() - up).abs() < 0.55
                || y == 18
                || y == 23;
            let tone = if is_joint || radius > 11.4 { 1.0 } else { 5.0 + 0.6 * grain };
            return texel(WARM_STONE, tone, 1.0 + 0.3 * tone);
        }
        let flame = (TONGUES[(x - 8) as usize] - (23 - y)) as f32;
        match y {
            24 => texel(IRON, 3.0, 1.6).glossy(0.5),
            25.. if x % 3 == 0 || x % 3 == 1 && !is_lit => texel(IRON, 2.0, 1.4).glossy(0.5),
            25.. if is_lit => texel(LAVA, 3.0 + grain, 0.0),
            _ if is_lit && flame > 5.0 => texel(SUNLIGHT, 0.55 * (flame - 4.0), 0.0),
            _ if is_lit && flame > 0.0 => texel(LAVA, 2.6 + 0.6 * flame, 0.0),
            _ if is_lit && flame > -4.0 => texel(LAVA, 0.8 + 0.3 * flame, 0.0),
            22..24 => texel(SOOT, 2.0 + 1.4 * grain, 0.3),
            _ => texel(SOOT, 1.5 - 0.18 * radius, 0.0),
        }
    })
}

/// Weathered stone with gold at its corners, and inlaid where `is_gold` says.
fn casket(seed: i32, lid: Option<i32>, is_gold: impl Fn(i32, i32) -> bool) -> Canvas {
    let (grain, damp) = (noise(seed, SIZE, 12, 14), noise(seed + 1, SIZE, 5, 5));
    let canvas = Canvas::new(SIZE, |x, y| {
        let (edge, grain) = (margin(x, y), grain(x, y));
        let is_corner = edge < 2 && margin(x, x).max(margin(y, y)) < 6;
        let height = if edge < 3 || lid.is_some_and(|lid| y < lid) { 2.0 } else { 1.0 };
        match edge {
            _ if is_corner || is_gold(x, y) => {
                texel(GOLD, 2.2 + 0.5 * grain, height + 0.8).glossy(0.9)
            }
            _ if lid == Some(y) => texel(OLD_STONE, 0.0, 0.6),
            0..6 if damp(x, y) + 0.4 * grain + y as f32 / 60.0 > 0.85 => {
                texel(MOSS, 1.6 + grain, height)
            }
            _ => texel(OLD_STONE, 1.0 + 1.2 * height + 0.7 * grain, height),
        }
    });
    canvas.embossed(1.2)
}

/// Whether a point, measured from its centre, is on a sun with eight rays.
fn is_sun([dx, dy]: [f32; 2], disc: f32, reach: f32) -> bool {
    let (long, short, radius) = (dx.abs().max(dy.abs()), dx.abs().min(dy.abs()), length(dx, dy));
    radius < disc || (disc + 1.2..reach).contains(&radius) && (short < 1.0 || long - short < 0.5)
}

fn reliquary_top() -> Canvas {
    casket(830, None, |x, y| is_sun(from_centre(x, y), 5.0, 11.5))
}

fn reliquary_side() -> Canvas {
    casket(840, Some(9), |x, y| {
        let diamond = (x as f32 - 15.5).abs() + (y as f32 - 19.5).abs();
        y == 7 || y == 8 || diamond < 2.5 || (5.5..7.5).contains(&diamond)
    })
}

fn reliquary_front() -> Canvas {
    let is_gold = |x, y| y == 7 || y == 8 || is_sun(from_centre(x, y - 3), 4.4, 9.0);
    let mut canvas = casket(850, Some(9), is_gold);
    canvas.stamp(14, 17, &[".54.", "5432", "4321", ".21."], texel(LAVA, 0.0, 2.0).glossy(1.0));
    canvas
}

/// A white sun that fills a golden cage with its rays.
fn daystar() -> Canvas {
    let canvas = Canvas::new(SIZE, |x, y| {
        let [dx, dy] = from_centre(x, y).map(f32::abs);
        let (long, short, radius) = (dx.max(dy), dx.min(dy), length(dx, dy));
        let is_ray = short < 0.36 * (14.5 - long) || long - short < 0.5 * (14.5 - radius);
        let tone = match radius {
            ..5.4 => 5.0,
            ..6.6 => 2.4,
            _ if is_ray => 5.4 - 0.12 * radius,
            _ => 3.3 - 0.2 * radius,
        };
        match margin(x, y) {
            0 => texel(GOLD, 1.0, 1.2).glossy(0.9),
            1 => texel(GOLD, 2.4, 2.0).glossy(0.9),
            _ if dx + dy > 24.5 => texel(GOLD, 1.6, 2.0).glossy(0.9),
            _ => Texel { gloss: 0.7, ..texel(SUNLIGHT, tone, 0.8) },
        }
    });
    canvas.embossed(0.9)
}
