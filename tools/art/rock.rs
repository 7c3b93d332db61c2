//! The tiles of natural, built and molten stone.

use crate::canvas::{Canvas, Ramp, SIZE, Tile, texel};
use crate::pattern::{Noise, Voronoi, random, scatter, wave};

pub const STONE: Ramp =
    &[0x504f53, 0x626164, 0x737273, 0x817f7e, 0x8d8b88, 0x999691, 0xa6a39c, 0xb6b2a9];
pub const WARM_STONE: Ramp =
    &[0x534e4d, 0x66605c, 0x78726b, 0x878078, 0x948c82, 0xa1988c, 0xaea597, 0xbdb4a4];
const BEDROCK: Ramp = &[0x18181e, 0x25252c, 0x34343c, 0x45454c, 0x58575d, 0x6e6c70];
const SANDSTONE: Ramp = &[0xa3814f, 0xb69560, 0xc5a770, 0xd1b67e, 0xdac28b, 0xe4cf9c];
pub const GOLD: Ramp = &[0x7d5217, 0xb87f1c, 0xe0a82a, 0xf7cf4a, 0xfff0a0];
const GLOW: Ramp = &[0x70431f, 0x9c6226, 0xcb8a30, 0xecb245, 0xfbd46c, 0xffeaa2, 0xfffadc];
pub const LAVA: Ramp = &[0x6e1a0c, 0x9c260b, 0xc6390c, 0xe35710, 0xf57d1a, 0xfca62e, 0xffd25c];

const LAVA_FRAMES: i32 = 8;

pub fn tiles() -> Vec<Tile> {
    vec![
        Tile::still("stone", stone(2)),
        Tile::still("cobblestone", cobblestone()),
        Tile::still("stone_bricks", bricks()),
        Tile::still("bedrock", bedrock()),
        Tile::still("sandstone_top", sandstone_top()),
        Tile::still("sandstone_side", sandstone_side()),
        Tile::still("glowstone", glowstone()),
        Tile { name: "lava", frames: (0..LAVA_FRAMES).map(lava_frame).collect() },
    ]
}

/// Draws flat slabs, whose joints are open in some places and closed in others. The tile stretches
/// across `span` blocks each way.
pub fn stone(span: i32) -> Canvas {
    let size = span * SIZE;
    let slabs = Voronoi::new(100, size, 13 * span * span, 1.9);
    let openings = Noise::new(101, size, 6 * span, 7 * span);
    let grain = Noise::new(102, size, 11 * span, 20 * span);
    let roughness = Noise::new(103, size, 7 * span, 7 * span);
    let canvas = Canvas::new(size, |x, y| {
        // Noise shifts each lookup up or down, so that the joints are ragged.
        let slab = slabs.at(x, y + roughness.at(x, y).round() as i32);
        let opening = (0.9 + 0.9 * openings.at(x, y)).clamp(0.1, 1.4);
        let joint_depth = (1.1 - slab.inset).max(0.0) * opening;
        let slab_height = random(104, slab.index, 0);
        let tilt = 0.14 * slab.offset.y;
        let height = slab_height - joint_depth + tilt + 0.15 * grain.at(x, y);
        let tone = 3.5 + 1.3 * slab_height - 1.2 * joint_depth + 0.75 * grain.at(x, y);
        texel(STONE, tone, height)
    });
    canvas.embossed(1.6).evened_out(11)
}

fn cobblestone() -> Canvas {
    let cobbles = Voronoi::new(112, SIZE, 13, 1.2);
    let grain = Noise::new(111, SIZE, 13, 16);
    let canvas = Canvas::new(SIZE, |x, y| {
        let cobble = cobbles.at(x, y);
        let ramp = if cobble.index % 3 == 0 { WARM_STONE } else { STONE };
        let height = 1.3 * cobble.inset.min(2.6).sqrt();
        let is_mortar = cobble.inset < 0.45;
        let tone = if is_mortar {
            0.9
        } else {
            2.4 + 1.3 * random(113, cobble.index, 0) + 0.7 * height - 0.1 * cobble.offset.y
        };
        texel(ramp, tone + 0.5 * grain.at(x, y), height).glossy(0.08)
    });
    canvas.embossed(1.5)
}

fn bricks() -> Canvas {
    // These sizes include one texel of mortar, on the right and at the bottom.
    const WIDTH: i32 = 16;
    const HEIGHT: i32 = 8;
    let grain = Noise::new(120, SIZE, 11, 16);
    let wear = Noise::new(121, SIZE, 10, 10);
    let mut canvas = Canvas::new(SIZE, |x, y| {
        // Every other course of bricks is shifted by half a brick. All are shifted by 4 texels
        // more, so that no upright joint lies on the tile's edge.
        let course = y / HEIGHT;
        let shifted_x = (x + course % 2 * (WIDTH / 2) + 4) % SIZE;
        let brick = shifted_x / WIDTH;
        let across = shifted_x % WIDTH;
        let down = y % HEIGHT;

        let is_left = across == 0;
        let is_right = across == WIDTH - 2;
        let is_top = down == 0;
        let is_bottom = down == HEIGHT - 2;
        let is_mortar = across == WIDTH - 1 || down == HEIGHT - 1;
        let is_chipped = (is_left || is_right) && (is_top || is_bottom) && wear.at(x, y) > 0.0;
        if is_mortar || is_chipped {
            return texel(STONE, 0.6 + 0.5 * wear.at(x, y), 0.0);
        }

        let bevel_light = if is_top {
            1.8
        } else if is_bottom || is_right {
            -1.3
        } else if is_left {
            1.0
        } else {
            0.0
        };
        let height = if is_left || is_right || is_top || is_bottom { 1.0 } else { 1.4 };
        // About one brick in three is of a warmer stone.
        let ramp = if (course + 2 * brick) % 3 == 0 { WARM_STONE } else { STONE };
        let tone = 3.8 + 0.8 * random(122, course, brick) + bevel_light + 0.65 * grain.at(x, y);
        texel(ramp, tone, height + 0.12 * grain.at(x, y)).glossy(0.08)
    });
    let crack = texel(STONE, 1.0, 0.6);
    canvas.stamp(17, 16, &["1..", "-1.", ".-1", ".-."], crack);
    canvas.stamp(8, 4, &["..-", ".1.", "1-."], crack);
    canvas
}

fn bedrock() -> Canvas {
    let shards = Voronoi::new(130, SIZE, 24, 1.6);
    let grain = Noise::new(131, SIZE, 12, 16);
    let canvas = Canvas::new(SIZE, |x, y| {
        let shard = shards.at(x, y);
        let height = shard.inset.min(2.0) * (0.6 + random(132, shard.index, 0));
        texel(BEDROCK, 1.0 + 1.2 * height + 0.5 * grain.at(x, y), height)
    });
    canvas.embossed(1.4)
}

fn sandstone_top() -> Canvas {
    let plates = Voronoi::new(140, SIZE, 8, 1.2);
    let grain = Noise::new(141, SIZE, 14, 14);
    let openings = Noise::new(142, SIZE, 4, 4);
    let canvas = Canvas::new(SIZE, |x, y| {
        let opening = (0.6 + openings.at(x, y)).max(0.0);
        let joint_depth = (1.0 - plates.at(x, y).inset).max(0.0) * opening;
        texel(SANDSTONE, 3.6 - joint_depth + 0.55 * grain.at(x, y), -joint_depth)
    });
    canvas.embossed(1.2)
}

/// Draws sagging layers of sediment, with a groove under each.
fn sandstone_side() -> Canvas {
    struct Layer {
        last_row: i32,
        tone: f32,
    }
    const LAYERS: [Layer; 5] = [
        Layer { last_row: 6, tone: 3.8 },
        Layer { last_row: 10, tone: 2.7 },
        Layer { last_row: 18, tone: 3.5 },
        Layer { last_row: 22, tone: 2.4 },
        Layer { last_row: SIZE - 1, tone: 3.2 },
    ];
    let sag = Noise::new(150, SIZE, 4, 4);
    let grain = Noise::new(151, SIZE, 8, 24);
    let canvas = Canvas::new(SIZE, |x, y| {
        let row = (y + (1.3 * sag.at(x, y)).round() as i32).rem_euclid(SIZE);
        let layer = LAYERS.iter().find(|layer| row <= layer.last_row);
        let layer = layer.expect("the layers cover every row");
        let groove = if row == layer.last_row { 0.9 } else { 0.0 };
        let tone = layer.tone - 1.3 * groove + 0.6 * grain.at(x, y);
        texel(SANDSTONE, tone, 0.6 * layer.tone - groove)
    });
    canvas.embossed(0.9)
}

/// Draws crystals that are brightest at their centres, with dark seams between them.
fn glowstone() -> Canvas {
    let crystals = Voronoi::new(160, SIZE, 19, 1.0);
    let canvas = Canvas::new(SIZE, |x, y| {
        let crystal = crystals.at(x, y);
        let is_seam = crystal.inset < 0.4;
        let tone = if is_seam {
            0.9
        } else {
            let base_tone = 2.6 + 1.8 * random(161, crystal.index, 0);
            base_tone + 0.85 * crystal.inset - 0.22 * crystal.offset.length()
        };
        texel(GLOW, tone, 0.7 * crystal.inset).glossy(0.5)
    });
    let mut canvas = canvas.embossed(1.0);
    for sparkle in scatter(162, SIZE, 9) {
        canvas[[sparkle.x, sparkle.y]].tone += 1.5;
    }
    canvas
}

/// Draws one frame of a loop, in which rafts of crust sway and the seams between them pulse.
fn lava_frame(frame: i32) -> Canvas {
    let rafts = Voronoi::new(170, SIZE, 10, 1.2);
    let pulse_phase = Noise::new(171, SIZE, 3, 3);
    let swirl = Noise::new(172, SIZE, 8, 8);
    let time = frame as f32 / LAVA_FRAMES as f32;
    // The shift of a row or a column, in texels, follows two waves across the tile.
    let sway = |along: i32| (1.2 * wave(time + 2.0 * along as f32 / SIZE as f32)).round() as i32;
    Canvas::new(SIZE, |x, y| {
        let swayed_x = x + sway(y);
        let swayed_y = y + sway(x + 4);
        let crust = rafts.at(swayed_x, swayed_y).inset;
        let heat = 5.5 - 1.75 * crust.sqrt() + 0.6 * wave(time + pulse_phase.at(x, y));
        texel(LAVA, heat + 0.6 * swirl.at(swayed_x, swayed_y), 0.25 * crust).glossy(0.2)
    })
}
