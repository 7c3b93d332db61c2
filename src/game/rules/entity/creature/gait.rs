//! How a creature's body follows a route: walking, jumping, floating and falling.

use nalgebra_glm::DVec3;

use super::footing::{Foothold, SAFE_DROP, Walker};
use super::path::Route;
use crate::game::rules::body::{Body, GRAVITY, TERMINAL_SPEED, eased};
use crate::game::rules::cells::is_liquid;
use crate::game::rules::clock::TICK;
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// How quickly the velocity follows the wish, as rates a second.
const GRIP: f64 = 14.0;
const REELING_GRIP: f64 = 2.5;
const WATER_GRIP: f64 = 6.0;
/// Blocks a second.
const RISING_SPEED: f64 = 2.5;
/// The share of its speed that it keeps in water.
const SWIMMING: f64 = 0.55;
/// Blocks from a cell's middle at which it has been passed, and at which a jump onto it starts.
const ARRIVAL: f64 = 0.3;
const TAKE_OFF: f64 = 1.15;
/// A jump goes this much higher than what it is for.
const CLEARANCE: f64 = 0.3;
/// Blocks that it could have walked before it gives up on the next cell.
const PATIENCE: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub struct Gait {
    /// Its `last_feet` are those before the last step, which may be several ticks long.
    pub body: Body,
    pub route: Route,
    /// The level velocity with which others press it aside.
    pub shove: DVec3,
    on_ground: bool,
    pub is_afloat: bool,
    is_blocked: bool,
    /// The highest that its feet have been since they last had support.
    peak: f64,
    /// Blocks that it should have walked since it passed a cell.
    overdue: f64,
}

impl Gait {
    pub fn new(body: Body) -> Self {
        let (route, shove, on_ground, is_afloat, is_blocked, overdue) = Default::default();
        Self { body, route, shove, on_ground, is_afloat, is_blocked, peak: body.feet.y, overdue }
    }

    /// Where a route would start. `None` in the air.
    pub fn foothold(&self, walker: Walker) -> Option<Foothold> {
        if self.is_afloat {
            let cell = BlockPos::containing(self.body.feet + DVec3::y() * 0.05);
            return Some(Foothold { cell, is_wet: true });
        }
        // On a slab it is the cell above, and on a ledge it may be under one corner alone.
        let Body { feet, width, .. } = self.body;
        let under = [(0.0, 0.0), (0.5, 0.5), (0.5, -0.5), (-0.5, 0.5), (-0.5, -0.5)]
            .map(|(x, z)| BlockPos::containing(feet + DVec3::new(x * width, 0.95, z * width)));
        let cell = under.into_iter().find(|&cell| walker.can_stand(cell)).unwrap_or(under[0]);
        self.on_ground.then_some(Foothold { cell, is_wet: false })
    }

    /// Whether a step would change nothing, unless the blocks around it have changed.
    pub fn is_still(&self) -> bool {
        let is_idle = self.route.next().is_none() && self.shove == DVec3::zeros();
        self.on_ground && is_idle && self.body.velocity == DVec3::zeros()
    }

    pub fn knock_back(&mut self, velocity: DVec3) {
        (self.body.velocity, self.on_ground) = (velocity, false);
        self.stop();
    }

    pub fn stop(&mut self) {
        self.route.clear();
        (self.shove, self.overdue) = (DVec3::zeros(), 0.0);
    }

    /// Moves for `seconds`, at up to `speed`; with none, it is reeling from a blow. Returns by how
    /// many blocks a fall that has just ended was more than is safe.
    pub fn step(&mut self, world: &World, speed: Option<f64>, seconds: f64) -> f64 {
        let ease = |speed, target, rate| eased(speed, target, rate, seconds);
        let wish = self.shove + speed.map_or(DVec3::zeros(), |speed| self.follow(speed, seconds));
        let (grip, old) = (speed.map_or(REELING_GRIP, |_| GRIP), self.body.velocity);
        // Faster than it floats, it is leaping onto the bank.
        let buoyancy = self.buoyancy(world).filter(|_| old.y <= RISING_SPEED);
        let rise = match buoyancy {
            Some(target) => ease(old.y, target, WATER_GRIP),
            None => (old.y - GRAVITY * seconds).max(-TERMINAL_SPEED),
        };
        let new = DVec3::new(ease(old.x, wish.x, grip), rise, ease(old.z, wish.z, grip));
        // The mean, so that a jump is as high in long steps as in short ones.
        self.body.velocity = DVec3::new(new.x, (old.y + rise) / 2.0, new.z) * (seconds / TICK);
        let lost = self.body.travel(world);
        self.body.velocity =
            new.zip_map(&lost, |speed, lost| if lost == 0.0 { speed } else { 0.0 });
        (self.on_ground, self.is_afloat) = (lost.y < 0.0, buoyancy.is_some());
        self.is_blocked = lost.x != 0.0 || lost.z != 0.0;

        let (height, has_landed) = (self.body.feet.y, self.on_ground && !self.is_afloat);
        let fall = if has_landed { self.peak - height } else { 0.0 };
        self.peak = if has_landed || self.is_afloat { height } else { self.peak.max(height) };
        (fall - f64::from(SAFE_DROP)).max(0.0)
    }

    /// The level velocity that leads along the route. It jumps where it must.
    fn follow(&mut self, speed: f64, seconds: f64) -> DVec3 {
        let speed = if self.is_afloat { speed * SWIMMING } else { speed };
        self.overdue += speed * seconds;
        while let Some(next) = self.route.next().filter(|_| self.overdue < PATIENCE) {
            let way = next.corner() + DVec3::new(0.5, 0.0, 0.5) - self.body.feet;
            let (rise, distance) = (way.y, way.xz().norm());
            if distance < ARRIVAL && (-1.3..0.95).contains(&rise) {
                self.route.pass_one();
                self.overdue = 0.0;
                continue;
            }
            let is_ledge = self.is_blocked && rise > 0.05 || rise > 0.6 && distance < TAKE_OFF;
            if is_ledge && rise < 1.95 && (self.on_ground || self.is_afloat) {
                self.body.velocity.y = (2.0 * GRAVITY * (rise + CLEARANCE)).sqrt();
            }
            // Slowing over a drop, so as not to overshoot it.
            return DVec3::new(way.x, 0.0, way.z) * (speed / distance).min(8.0);
        }
        self.route.clear();
        self.overdue = 0.0;
        DVec3::zeros()
    }

    /// The upward speed that water gives it, if it is in any.
    fn buoyancy(&self, world: &World) -> Option<f64> {
        let cell = BlockPos::containing(self.body.feet + DVec3::y() * 0.05);
        let draught = (0.45 * self.body.height).clamp(0.2, 0.85);
        is_liquid(world, cell).then(|| {
            if is_liquid(world, cell.offset([0, 1, 0])) {
                RISING_SPEED
            } else {
                (f64::from(cell.y + 1) - draught - self.body.feet.y) * 3.0
            }
        })
    }

    /// If it has been built over, moves it to the nearest room, or else up to the surface.
    pub fn get_free(&mut self, world: &World) {
        if !self.body.is_stuck(world) {
            return;
        }
        let cell = BlockPos::containing(self.body.feet + DVec3::y() * 0.05);
        let ways = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]];
        let cells = [0, 1].into_iter().flat_map(|y| ways.map(|[x, z]| cell.offset([x, y, z])));
        let standing_in =
            |cell: BlockPos| Body { feet: cell.centre() - DVec3::y() * 0.5, ..self.body };
        let mut places = Vec::from_iter(cells.map(standing_in));
        let distance = |place: &Body| (place.feet - self.body.feet).norm();
        places.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.body.squeeze_out(world, places);
        *self = Self::new(Body { last_feet: self.body.feet, ..self.body });
    }
}
