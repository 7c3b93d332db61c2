//! Carves the planned caves that pass through a column.

use std::num::NonZero;
use std::ops::RangeInclusive;

use super::definition::Land;
use super::heightmap::{Heightmap, MARGIN, SIZE, WIDTH};
use super::shared_cache::SharedCache;
use super::tunnels::{self, CaveSystem, Cavern, REACH, SPACING, TunnelSphere};
use crate::game::generator::area::spots_between;
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, Cell, Ellipsoid, add};
use crate::game::generator::curve::{floor, ramp, square};
use crate::game::generator::palette::AIR;
use crate::game::generator::random::{Noise, Seed};

/// The number of blocks of rock that are left between a cave and any water.
const SEAL: i32 = 3;
/// Gold lies only below this height.
const GOLD_CEILING: i32 = 38;
/// The surface of a lava pool lies this far below the middle of its cavern.
const LAVA_DEPTH: i32 = 4;
/// The number of gold veins in each column that are placed with no regard to caves.
const BURIED_VEINS: usize = 5;

/// About 20 cave systems can reach any one column, and each can reach about 100 columns.
const SYSTEMS_KEPT: NonZero<usize> = NonZero::new(512).unwrap();

pub struct Caves {
    seed: Seed,
    walls: Noise,
    floors: Noise,
    pillars: Noise,
    systems: SharedCache<CaveSystem>,
}

/// The column that is being carved.
struct Carver<'a> {
    land: &'a Land,
    heightmap: &'a mut Heightmap,
    buffer: &'a mut BlockBuffer,
    /// A cache of [`Self::highest_dry`] for each spot, indexed by z and then x.
    dry_heights: [[Option<i32>; WIDTH]; WIDTH],
}

impl Caves {
    pub fn new(seed: Seed) -> Self {
        Self {
            seed: seed.branch("minerals"),
            walls: seed.noise("cavern walls", 26.0),
            floors: seed.noise("cavern floors", 20.0),
            pillars: seed.noise("cavern pillars", 13.0),
            systems: SharedCache::new(SYSTEMS_KEPT),
        }
    }

    pub fn carve(&self, land: &Land, heightmap: &mut Heightmap, buffer: &mut BlockBuffer) {
        let origin = heightmap.origin;
        // The world is divided into squares with one cave system each. The systems of the squares
        // in this range can reach the column.
        let first_square = origin.map(|low| (low - REACH - MARGIN).div_euclid(SPACING));
        let last_square = origin.map(|low| (low + SIZE + REACH + MARGIN).div_euclid(SPACING));
        // The cache of dry heights starts empty.
        let mut carver = Carver { land, heightmap, buffer, dry_heights: [[None; _]; _] };
        for [x, z] in spots_between(first_square, last_square) {
            let system = self.systems.get_or_compute([x, z], || tunnels::plan(land, x, z));
            let start = [system.start[0] - origin[0], 0, system.start[1] - origin[1]];
            for sphere in &system.spheres {
                // Most spheres are far off, and this test finds that sooner than carving would.
                if is_near_column(start, sphere) {
                    self.carve_sphere(&mut carver, start, sphere);
                }
            }
            self.carve_cavern(&mut carver, start, &system.cavern);
        }
        self.bury_gold(&mut carver);
    }

    /// Carves one sphere of a tunnel. `start` is the start of its system, counted from the column's
    /// corner.
    fn carve_sphere(&self, carver: &mut Carver, start: Cell, sphere: &TunnelSphere) {
        let TunnelSphere { centre, radius } = *sphere;
        let middle = add(start, centre.map(floor));
        let extent = radius as i32 + 2;
        let xs = clip_to_column(middle[0], extent, MARGIN - 1);
        let zs = clip_to_column(middle[2], extent, MARGIN - 1);
        if xs.is_empty() || zs.is_empty() {
            return;
        }
        for z in zs {
            for x in xs.clone() {
                // Floats stay relative to the system, so that they round alike in every column.
                let half_height_squared = square(radius)
                    - square((x - start[0]) as f32 + 0.5 - centre[0])
                    - square((z - start[2]) as f32 + 0.5 - centre[2]);
                if half_height_squared > 0.5 {
                    let half_height = half_height_squared.sqrt();
                    // The floor is flattened, so that it can be walked on.
                    let low = floor(centre[1] + 0.5 - half_height.min(radius * 0.65));
                    let high = floor(centre[1] - 0.5 + half_height);
                    carver.clear(x, z, low..=high);
                }
            }
        }
        self.decorate_tunnel(carver, middle, radius);
    }

    /// Occasionally puts gold in the wall of a tunnel, or glowstone in its roof.
    fn decorate_tunnel(&self, carver: &mut Carver, [x, y, z]: Cell, radius: f32) {
        let [origin_x, origin_z] = carver.heightmap.origin;
        let mut rng = self.seed.rng_at(origin_x + x, origin_z + z);
        let ids = &carver.land.palette;
        let to_wall = radius as i32 + 1;
        if y < GOLD_CEILING - 2 && rng.chance(0.09) {
            // The vein lies on the wall in a random direction. Adding 0.5 rounds to the nearest.
            let [dx, dz] = rng.heading().map(|axis| floor(axis * to_wall as f32 + 0.5));
            let vein = Ellipsoid { centre: [x + dx, y, z + dz], radius: 1.5, half_height: 1.2 };
            carver.buffer.replace_in(vein, ids.stone, ids.gold_ore);
        } else if y < carver.land.sea_level - 6 && rng.chance(0.035) {
            let lamp = Ellipsoid { centre: [x, y + to_wall, z], radius: 1.1, half_height: 1.1 };
            carver.buffer.replace_in(lamp, ids.stone, ids.glowstone);
        }
    }

    fn carve_cavern(&self, carver: &mut Carver, start: Cell, cavern: &Cavern) {
        let ids = carver.land.palette;
        let [origin_x, origin_z] = carver.heightmap.origin;
        let [middle_x, middle_y, middle_z] = add(start, cavern.centre);
        // Noise pushes the wall outwards, but never by more than a quarter of the radius.
        let extent = (cavern.radius * 1.25) as i32;
        for z in clip_to_column(middle_z, extent, 0) {
            for x in clip_to_column(middle_x, extent, 0) {
                let point = [origin_x + x, origin_z + z].map(f64::from);
                let distance_squared =
                    square((x - middle_x) as f32) + square((z - middle_z) as f32);
                // This value falls from about 1 in the middle to 0 at the wall.
                let inside =
                    1.0 - distance_squared / square(cavern.radius) + 0.4 * self.walls.at(point);
                if inside <= 0.0 {
                    continue;
                }
                let bumps = self.floors.at(point);
                // The roof and the floor draw together around a pillar, and meet in it.
                let openness = inside.sqrt() * ramp(self.pillars.at(point), 0.92, 0.5);
                let low = middle_y + 2 - floor(openness * (6.0 + 3.0 * bumps));
                let high = (middle_y + floor(openness * (cavern.height - 2.0 * bumps)))
                    // The roof stays well below the surface, and below any water.
                    .min(carver.heightmap.at(x, z).height() - 2 * SEAL)
                    .min(carver.highest_dry(x, z));
                if low >= high {
                    continue;
                }
                carver.clear(x, z, low..=high);

                let lava_level = middle_y - LAVA_DEPTH;
                if cavern.has_lava && high > lava_level {
                    carver.buffer.fill([x, low, z], [x, lava_level, z], ids.lava);
                }
                let mut rng = self.seed.rng_at(origin_x + x, origin_z + z);
                let has_room_for_stalactite =
                    high - low > 6 && carver.buffer.get([x, high + 1, z]) != AIR;
                if has_room_for_stalactite && rng.chance(0.04) {
                    let glows = cavern.has_glowstone && rng.chance(0.4);
                    let id = if glows { ids.glowstone } else { ids.stone };
                    carver.buffer.fill([x, high - rng.roll(0..=2), z], [x, high, z], id);
                }
                // The wall noise is reused at a finer scale to scatter gold over the floor.
                let fine_point = point.map(|axis| axis * 4.0);
                if middle_y < GOLD_CEILING - 2 && self.walls.at(fine_point) > 0.8 {
                    carver.buffer.replace([x, low - 1, z], ids.stone, ids.gold_ore);
                }
            }
        }
    }

    /// Places veins of gold for players who dig. Each vein lies wholly within the column.
    fn bury_gold(&self, carver: &mut Carver) {
        let ids = &carver.land.palette;
        let [origin_x, origin_z] = carver.heightmap.origin;
        let mut rng = self.seed.branch("veins").rng_at(origin_x, origin_z);
        for _ in 0..BURIED_VEINS {
            let x = rng.roll(2..=SIZE - 3);
            let y = rng.roll(3..=GOLD_CEILING - 2);
            let z = rng.roll(2..=SIZE - 3);
            let vein = Ellipsoid { centre: [x, y, z], radius: 1.6, half_height: 1.2 };
            carver.buffer.replace_in(vein, ids.stone, ids.gold_ore);
        }
    }
}

impl Carver<'_> {
    /// Empties `heights` at one spot, except for the bedrock and blocks that hold back water.
    fn clear(&mut self, x: i32, z: i32, heights: RangeInclusive<i32>) {
        let low = (*heights.start()).max(1);
        let high = (*heights.end()).min(self.highest_dry(x, z));
        let ground = self.heightmap.at_mut(x, z);
        // A cave that breaks through the surface leaves no ground for a tree.
        ground.is_bare |= (low..=high).contains(&ground.height());
        self.buffer.fill_upright(x, z, low..=high, AIR);
    }

    /// Returns the highest block at a spot that can be carved with no water beside or above it.
    fn highest_dry(&mut self, x: i32, z: i32) -> i32 {
        let cached = &mut self.dry_heights[(z + MARGIN) as usize][(x + MARGIN) as usize];
        *cached.get_or_insert_with(|| find_highest_dry(self.land, self.heightmap, x, z))
    }
}

fn find_highest_dry(land: &Land, heightmap: &Heightmap, x: i32, z: i32) -> i32 {
    // No cave is carved beside imported land, which would cut it off with a flat wall.
    if heightmap.at(x, z).is_beside_import {
        return 0;
    }
    let mut highest = i32::MAX;
    for [dx, dz] in [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]] {
        let ground = heightmap.at(x + dx, z + dz).height();
        if ground < land.sea_level {
            highest = highest.min(ground - SEAL);
        }
    }
    highest
}

/// Returns whether a sphere of the system at `start` may touch the column or its margin.
fn is_near_column(start: Cell, sphere: &TunnelSphere) -> bool {
    let middle = (SIZE / 2) as f32;
    let distance_x = (start[0] as f32 + sphere.centre[0] - middle).abs();
    let distance_z = (start[2] as f32 + sphere.centre[2] - middle).abs();
    // The 4 spare blocks cover the rounding in `carve_sphere` and the gold in a tunnel's wall.
    distance_x.max(distance_z) < middle + (MARGIN + 4) as f32 + sphere.radius
}

/// Returns the coordinates within `extent` of `middle` that are also within `margin` of the column.
fn clip_to_column(middle: i32, extent: i32, margin: i32) -> RangeInclusive<i32> {
    let first = (middle - extent).max(-margin);
    let last = (middle + extent).min(SIZE - 1 + margin);
    first..=last
}
