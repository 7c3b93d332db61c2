//! The tiles of things made of cut stone and metal: the furnace, the reliquary and the daystar.

use crate::canvas::{
    CENTRE, Canvas, Ramp, SIZE, Texel, Tile, from_centre, from_edge, from_side, texel,
};
use crate::crafted::IRON;
use crate::pattern::{Noise, Offset, Voronoi, length, random};
use crate::rock::{GOLD, LAVA, STONE, WARM_STONE};

const SOOT: Ramp = &[0x121114, 0x1d1b1e, 0x2b282a, 0x3d3938];
const OLD_STONE: Ramp = &[0x2c3238, 0x3d454b, 0x4e585c, 0x5f6a6c, 0x717d7c, 0x87928e];
const MOSS: Ramp = &[0x2f4630, 0x3d5836, 0x4d6a3e, 0x5f7c47];
const SUNLIGHT: Ramp = &[0xf09a26, 0xfbb838, 0xffd45a, 0xffe88c, 0xfff6c4, 0xfffff4];

/// The row of the furnace's front that holds the top bar of its grate.
const GRATE_ROW: i32 = 24;
/// The row of the reliquary's sides where its lid shuts.
const LID_ROW: i32 = 9;

#[derive(Clone, Copy, PartialEq)]
enum Fire {
    Out,
    Lit,
}

pub fn tiles() -> Vec<Tile> {
    vec![
        Tile::still("furnace_top", furnace_top()),
        Tile::still("furnace_side", furnace_side()),
        Tile::still("furnace_front", furnace_front(Fire::Out)),
        Tile::still("lit_furnace_front", furnace_front(Fire::Lit)),
        Tile::still("reliquary_top", reliquary_top()),
        Tile::still("reliquary_side", reliquary_side()),
        Tile::still("reliquary_front", reliquary_front()),
        Tile::still("daystar", daystar()),
    ]
}

/// Draws a wall of rubble, with a band of cut stone at its top and at its foot.
fn furnace_side() -> Canvas {
    const BAND_HEIGHT: i32 = 4;
    let rubble = Voronoi::new(800, SIZE, 17, 1.6);
    let grain = Noise::new(801, SIZE, 12, 16);
    let canvas = Canvas::new(SIZE, |x, y| {
        let stone = rubble.at(x, y);
        let grain = 0.55 * grain.at(x, y);
        let is_dark_rim = from_edge(x, y) == 0 && y > 0;
        let is_mortar = stone.inset < 0.45;
        if is_dark_rim {
            texel(STONE, 1.0 + grain, 1.6)
        } else if from_side(y) < BAND_HEIGHT {
            texel(WARM_STONE, 4.6 + grain, 2.4)
        } else if from_side(y) == BAND_HEIGHT {
            texel(STONE, 0.0, 1.0)
        } else if is_mortar {
            texel(STONE, 0.0, 0.4)
        } else {
            let height = stone.inset.min(2.0).sqrt();
            texel(STONE, 1.4 + 1.2 * random(802, stone.index, 0) + height + grain, height)
        }
    });
    canvas.embossed(1.1)
}

/// Draws a slab with a round flue, which has iron bars across it.
fn furnace_top() -> Canvas {
    let grain = Noise::new(810, SIZE, 12, 12);
    let canvas = Canvas::new(SIZE, |x, y| {
        let radius = from_centre(x, y).length();
        let grain = 0.6 * grain.at(x, y);
        let is_between_bars = matches!(x % 4, 1 | 2);
        let is_groove = from_edge(x, y) == 4;
        if from_edge(x, y) == 0 {
            texel(STONE, 1.6 + grain, 1.6)
        } else if radius < 6.0 && is_between_bars {
            texel(SOOT, 0.4, 1.2)
        } else if radius < 7.8 {
            texel(IRON, 2.0, 2.6).glossy(0.5)
        } else if is_groove {
            texel(WARM_STONE, 2.4 + grain, 1.7)
        } else {
            // Smoke has darkened the stone near the flue.
            texel(WARM_STONE, (0.36 * radius).min(4.6) + grain, 2.2)
        }
    });
    canvas.embossed(1.1)
}

/// Draws the furnace's wall, with an arched mouth over a grate.
fn furnace_front(fire: Fire) -> Canvas {
    const ARCH_CENTRE_Y: f32 = 17.5;
    const INNER_RADIUS: f32 = 8.2;
    const OUTER_RADIUS: f32 = 12.2;
    const LAST_ROW: i32 = 26;
    let wall = furnace_side();
    let grain = Noise::new(820, SIZE, 14, 14);
    Canvas::new(SIZE, |x, y| {
        // Below the arch's centre, the sides of the mouth run straight down.
        let across = (x as f32 - CENTRE).abs();
        let up = (ARCH_CENTRE_Y - y as f32).max(0.0);
        let radius = length(across, up);
        let grain = grain.at(x, y);

        if y > LAST_ROW || radius > OUTER_RADIUS {
            wall[[x, y]]
        } else if radius > INNER_RADIUS {
            // Dark joints divide the arch into stones. Two slanting joints radiate on each side.
            let is_steep_joint = (across - 0.42 * up).abs() < 0.55;
            let is_shallow_joint = (0.55 * across - up).abs() < 0.55;
            let is_level_joint = y == 18 || y == 23;
            let is_outline = radius > 11.4;
            let is_dark = is_steep_joint || is_shallow_joint || is_level_joint || is_outline;
            let tone = if is_dark { 1.0 } else { 5.0 + 0.6 * grain };
            texel(WARM_STONE, tone, 1.0 + 0.3 * tone)
        } else if let Some(texel) = grate_or_fire(x, y, fire, grain) {
            texel
        } else if (GRATE_ROW - 2..GRATE_ROW).contains(&y) {
            // Ash lies on the grate.
            texel(SOOT, 2.0 + 1.4 * grain, 0.3)
        } else {
            texel(SOOT, 1.5 - 0.18 * radius, 0.0)
        }
    })
}

/// Returns the grate or the fire at a texel of the furnace's mouth, or `None` where soot shows.
fn grate_or_fire(x: i32, y: i32, fire: Fire, grain: f32) -> Option<Texel> {
    /// The height of the flames in each column of the mouth.
    const FLAME_HEIGHTS: [i32; 16] = [3, 5, 8, 6, 5, 8, 11, 12, 9, 6, 7, 10, 8, 5, 6, 3];
    const FIRST_COLUMN: i32 = 8;

    if y == GRATE_ROW {
        return Some(texel(IRON, 3.0, 1.6).glossy(0.5));
    }
    // The upright bars look thinner against the glow of a fire.
    let bar_width = if fire == Fire::Lit { 1 } else { 2 };
    if y > GRATE_ROW && x % 3 < bar_width {
        return Some(texel(IRON, 2.0, 1.4).glossy(0.5));
    }
    if fire == Fire::Out {
        return None;
    }
    if y > GRATE_ROW {
        return Some(texel(LAVA, 3.0 + grain, 0.0));
    }

    let above_grate = GRATE_ROW - 1 - y;
    let below_tip = (FLAME_HEIGHTS[(x - FIRST_COLUMN) as usize] - above_grate) as f32;
    if below_tip > 5.0 {
        Some(texel(SUNLIGHT, 0.55 * (below_tip - 4.0), 0.0))
    } else if below_tip > 0.0 {
        Some(texel(LAVA, 2.6 + 0.6 * below_tip, 0.0))
    } else if below_tip > -4.0 {
        // A dull glow reaches a little above the flames.
        Some(texel(LAVA, 0.8 + 0.3 * below_tip, 0.0))
    } else {
        None
    }
}

/// Draws a face of the reliquary: weathered stone with gold at its corners, and wherever `is_inlay`
/// is true. On a side, `lid_row` is the row where the lid shuts.
fn reliquary_face(seed: i32, lid_row: Option<i32>, is_inlay: impl Fn(i32, i32) -> bool) -> Canvas {
    let grain = Noise::new(seed, SIZE, 12, 14);
    let damp = Noise::new(seed + 1, SIZE, 5, 5);
    let canvas = Canvas::new(SIZE, |x, y| {
        let edge_distance = from_edge(x, y);
        let grain = grain.at(x, y);
        let is_corner = edge_distance < 2 && from_side(x) < 6 && from_side(y) < 6;
        let is_lid = lid_row.is_some_and(|row| y < row);
        // Moss grows near the edges, and more thickly lower down.
        let dampness = damp.at(x, y) + 0.4 * grain + y as f32 / 60.0;
        let is_moss = edge_distance < 6 && dampness > 0.85;
        let height = if edge_distance < 3 || is_lid { 2.0 } else { 1.0 };

        if is_corner || is_inlay(x, y) {
            texel(GOLD, 2.2 + 0.5 * grain, height + 0.8).glossy(0.9)
        } else if lid_row == Some(y) {
            texel(OLD_STONE, 0.0, 0.6)
        } else if is_moss {
            texel(MOSS, 1.6 + grain, height)
        } else {
            texel(OLD_STONE, 1.0 + 1.2 * height + 0.7 * grain, height)
        }
    });
    canvas.embossed(1.2)
}

/// Returns whether a texel is part of a sun with eight rays, given its offset from the sun's
/// centre.
fn is_on_sun(offset: Offset, disc_radius: f32, ray_radius: f32) -> bool {
    let radius = offset.length();
    // Folding the offset into one eighth of the circle makes the eight rays symmetrical.
    let larger = offset.x.abs().max(offset.y.abs());
    let smaller = offset.x.abs().min(offset.y.abs());
    let is_on_axis = smaller < 1.0;
    let is_on_diagonal = larger - smaller < 0.5;
    let is_among_rays = (disc_radius + 1.2..ray_radius).contains(&radius);
    radius < disc_radius || (is_among_rays && (is_on_axis || is_on_diagonal))
}

/// Returns whether a row is part of the gold band at the bottom of the reliquary's lid.
fn is_lid_band(y: i32) -> bool {
    (LID_ROW - 2..LID_ROW).contains(&y)
}

fn reliquary_top() -> Canvas {
    reliquary_face(830, None, |x, y| is_on_sun(from_centre(x, y), 5.0, 11.5))
}

/// Draws a side that is inlaid with one diamond inside another.
fn reliquary_side() -> Canvas {
    reliquary_face(840, Some(LID_ROW), |x, y| {
        let offset = from_centre(x, y - 4);
        let diamond_radius = offset.x.abs() + offset.y.abs();
        is_lid_band(y) || diamond_radius < 2.5 || (5.5..7.5).contains(&diamond_radius)
    })
}

/// Draws a side that is inlaid with a sun, which has a red gem at its centre.
fn reliquary_front() -> Canvas {
    let is_inlay = |x, y| is_lid_band(y) || is_on_sun(from_centre(x, y - 3), 4.4, 9.0);
    let mut canvas = reliquary_face(850, Some(LID_ROW), is_inlay);
    let gem = [".54.", "5432", "4321", ".21."];
    canvas.stamp(14, 17, &gem, texel(LAVA, 0.0, 2.0).glossy(1.0));
    canvas
}

/// Draws a white sun, whose rays fill a golden cage.
fn daystar() -> Canvas {
    const RAY_LENGTH: f32 = 14.5;
    let canvas = Canvas::new(SIZE, |x, y| {
        let offset = from_centre(x, y);
        let radius = offset.length();
        // Folding the offset into one eighth of the circle makes the eight rays symmetrical.
        let larger = offset.x.abs().max(offset.y.abs());
        let smaller = offset.x.abs().min(offset.y.abs());
        let is_on_axis_ray = smaller < 0.36 * (RAY_LENGTH - larger);
        let is_on_diagonal_ray = larger - smaller < 0.5 * (RAY_LENGTH - radius);
        // From the middle out, the tile has a white disc, a darker ring, and then the rays.
        let sun_tone = if radius < 5.4 {
            5.0
        } else if radius < 6.6 {
            2.4
        } else if is_on_axis_ray || is_on_diagonal_ray {
            5.4 - 0.12 * radius
        } else {
            3.3 - 0.2 * radius
        };

        let is_corner = larger + smaller > 24.5;
        match from_edge(x, y) {
            0 => texel(GOLD, 1.0, 1.2).glossy(0.9),
            1 => texel(GOLD, 2.4, 2.0).glossy(0.9),
            _ if is_corner => texel(GOLD, 1.6, 2.0).glossy(0.9),
            _ => texel(SUNLIGHT, sun_tone, 0.8).glossy(0.7),
        }
    });
    canvas.embossed(0.9)
}
