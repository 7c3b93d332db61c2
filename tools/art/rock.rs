//! Stone: wild, built with and molten.

use crate::canvas::{Canvas, Ramp, SIZE, texel};
use crate::field::{cells, length, noise, random, scatter, wave};

pub const STONE: Ramp =
    &[0x504f53, 0x626164, 0x737273, 0x817f7e, 0x8d8b88, 0x999691, 0xa6a39c, 0xb6b2a9];
pub const WARM_STONE: Ramp =
    &[0x534e4d, 0x66605c, 0x78726b, 0x878078, 0x948c82, 0xa1988c, 0xaea597, 0xbdb4a4];
const BEDROCK: Ramp = &[0x18181e, 0x25252c, 0x34343c, 0x45454c, 0x58575d, 0x6e6c70];
const SANDSTONE: Ramp = &[0xa3814f, 0xb69560, 0xc5a770, 0xd1b67e, 0xdac28b, 0xe4cf9c];
pub const GOLD: Ramp = &[0x7d5217, 0xb87f1c, 0xe0a82a, 0xf7cf4a, 0xfff0a0];
pub const GLOW: Ramp = &[0x70431f, 0x9c6226, 0xcb8a30, 0xecb245, 0xfbd46c, 0xffeaa2, 0xfffadc];
pub const LAVA: Ramp = &[0x6e1a0c, 0x9c260b, 0xc6390c, 0xe35710, 0xf57d1a, 0xfca62e, 0xffd25c];

pub fn tiles() -> Vec<(&'static str, Canvas)> {
    vec![
        ("stone", stone(2)),
        ("gold_ore", gold_ore()),
        ("cobblestone", cobblestone()),
        ("stone_bricks", bricks()),
        ("bedrock", bedrock()),
        ("sandstone_top", sandstone_top()),
        ("sandstone_side", sandstone_side()),
        ("glowstone", glowstone()),
    ]
}

/// Flat-lying slabs whose joints open in places and close in others.
pub fn stone(span: i32) -> Canvas {
    let size = span * SIZE;
    let noise = |seed, across, down| noise(seed, size, across * span, down * span);
    let slabs = cells(100, size, 13 * span * span, 1.9);
    let (open, grain, rough) = (noise(101, 6, 7), noise(102, 11, 20), noise(103, 7, 7));
    let canvas = Canvas::new(size, |x, y| {
        let slab = slabs(x, y + rough(x, y).round() as i32);
        let joint = (1.1 - slab.inset).max(0.0) * (0.9 + 0.9 * open(x, y)).clamp(0.1, 1.4);
        let lift = random(104, slab.index, 0);
        let height = 1.0 * lift - 1.0 * joint + 0.14 * slab.offset[1];
        let tone = 3.5 + 1.3 * lift - 1.2 * joint + 0.75 * grain(x, y);
        texel(STONE, tone, height + 0.15 * grain(x, y))
    });
    canvas.embossed(1.6).levelled(11)
}

fn gold_ore() -> Canvas {
    const NUGGETS: [&[&str]; 3] = [
        &["..343..", ".344321", "3433221", "2322110", "-1110--", ".----.."],
        &[".43...", "3432..", "232143", "-10-21", ".--.--"],
        &["43.", "321", "10-", "--."],
    ];
    let mut canvas = stone(1);
    let places = [(3, 4, 0), (19, 2, 1), (13, 12, 1), (23, 17, 0), (3, 18, 1), (11, 24, 0)];
    for (x, y, shape) in places.into_iter().chain([(26, 10, 2), (24, 27, 2), (3, 27, 2)]) {
        canvas.stamp(x, y, NUGGETS[shape], texel(GOLD, 0.0, 1.0).glossy(1.0));
    }
    canvas
}

fn cobblestone() -> Canvas {
    let (stones, grain) = (cells(112, SIZE, 13, 1.2), noise(111, SIZE, 13, 16));
    let canvas = Canvas::new(SIZE, |x, y| {
        let stone = stones(x, y);
        let ramp = if stone.index % 3 == 0 { WARM_STONE } else { STONE };
        let height = 1.3 * stone.inset.min(2.6).sqrt();
        let face = 2.4 + 1.3 * random(113, stone.index, 0) + 0.7 * height - 0.1 * stone.offset[1];
        let tone = if stone.inset < 0.45 { 0.9 } else { face };
        texel(ramp, tone + 0.5 * grain(x, y), height).glossy(0.08)
    });
    canvas.embossed(1.5)
}

fn bricks() -> Canvas {
    let (grain, wear) = (noise(120, SIZE, 11, 16), noise(121, SIZE, 10, 10));
    let mut canvas = Canvas::new(SIZE, |x, y| {
        let (course, down) = (y / 8, y % 8);
        let shifted = (x + course % 2 * 8 + 4) % SIZE;
        let (brick, across) = (shifted / 16, shifted % 16);
        let corner = (across == 0 || across == 14) && (down == 0 || down == 6);
        if across == 15 || down == 7 || corner && wear(x, y) > 0.0 {
            return texel(STONE, 0.6 + 0.5 * wear(x, y), 0.0);
        }
        let (bevel, height) = match (across, down) {
            (_, 0) => (1.8, 1.0),
            (_, 6) | (14, _) => (-1.3, 1.0),
            (0, _) => (1.0, 1.0),
            _ => (0.0, 1.4),
        };
        let ramp = if (course + 2 * brick) % 3 == 0 { WARM_STONE } else { STONE };
        let tone = 3.8 + 0.8 * random(122, course, brick) + bevel + 0.65 * grain(x, y);
        texel(ramp, tone, height + 0.12 * grain(x, y)).glossy(0.08)
    });
    canvas.stamp(17, 16, &["1..", "-1.", ".-1", ".-."], texel(STONE, 1.0, 0.6));
    canvas.stamp(8, 4, &["..-", ".1.", "1-."], texel(STONE, 1.0, 0.6));
    canvas
}

fn bedrock() -> Canvas {
    let (shards, grain) = (cells(130, SIZE, 24, 1.6), noise(131, SIZE, 12, 16));
    let canvas = Canvas::new(SIZE, |x, y| {
        let shard = shards(x, y);
        let height = shard.inset.min(2.0) * (0.6 + random(132, shard.index, 0));
        texel(BEDROCK, 1.0 + 1.2 * height + 0.5 * grain(x, y), height)
    });
    canvas.embossed(1.4)
}

fn sandstone_top() -> Canvas {
    let (plates, grain, open) =
        (cells(140, SIZE, 8, 1.2), noise(141, SIZE, 14, 14), noise(142, SIZE, 4, 4));
    let canvas = Canvas::new(SIZE, |x, y| {
        let joint = (1.0 - plates(x, y).inset).max(0.0) * (0.6 + open(x, y)).max(0.0);
        texel(SANDSTONE, 3.6 - joint + 0.55 * grain(x, y), -joint)
    });
    canvas.embossed(1.2)
}

fn sandstone_side() -> Canvas {
    const BEDS: [(i32, f32); 6] = [(0, 3.8), (7, 2.7), (11, 3.5), (19, 2.4), (23, 3.2), (32, 0.0)];
    let (sag, grain) = (noise(150, SIZE, 4, 4), noise(151, SIZE, 8, 24));
    let canvas = Canvas::new(SIZE, |x, y| {
        let level = (y + (1.3 * sag(x, y)).round() as i32).rem_euclid(SIZE);
        let bed = BEDS.partition_point(|&(top, _)| top <= level) - 1;
        let (tone, is_parting) = (BEDS[bed].1, level + 1 == BEDS[bed + 1].0);
        let parting = if is_parting { 0.9 } else { 0.0 };
        texel(SANDSTONE, tone - 1.3 * parting + 0.6 * grain(x, y), 0.6 * tone - parting)
    });
    canvas.embossed(0.9)
}

fn glowstone() -> Canvas {
    let crystals = cells(160, SIZE, 19, 1.0);
    let canvas = Canvas::new(SIZE, |x, y| {
        let crystal = crystals(x, y);
        let heat = 2.6 + 1.8 * random(161, crystal.index, 0) + 0.85 * crystal.inset
            - 0.22 * length(crystal.offset[0], crystal.offset[1]);
        let tone = if crystal.inset < 0.4 { 0.9 } else { heat };
        texel(GLOW, tone, 0.7 * crystal.inset).glossy(0.5)
    });
    let mut canvas = canvas.embossed(1.0);
    for (_, x, y) in scatter(162, SIZE, 9) {
        canvas[(x, y)].tone += 1.5;
    }
    canvas
}

/// Eight frames that loop: rafts of crust sway on a melt whose seams brighten in turn.
pub fn lava() -> Vec<Canvas> {
    let rafts = cells(170, SIZE, 10, 1.2);
    let (phase, swirl) = (noise(171, SIZE, 3, 3), noise(172, SIZE, 8, 8));
    let frame = |frame: i32| {
        let time = frame as f32 / 8.0;
        Canvas::new(SIZE, |x, y| {
            let sway = |at: i32| (1.2 * wave(time + 2.0 * at as f32 / SIZE as f32)).round() as i32;
            let (u, v) = (x + sway(y), y + sway(x + 4));
            let inset = rafts(u, v).inset;
            let heat = 5.5 - 1.75 * inset.sqrt() + 0.6 * wave(time + phase(x, y));
            texel(LAVA, heat + 0.6 * swirl(u, v), 0.25 * inset).glossy(0.2)
        })
    };
    (0..8).map(frame).collect()
}
