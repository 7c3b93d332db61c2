//! The plain way to the same values: every ray of every face, marched one cell at a time.
//! It is the oracle in tests, and the yardstick in `marcasite bench`.

use nalgebra_glm::Vec3;

use super::baker::{FaceKey, encode};
use super::occupancy::MARGIN;
use super::rays::{RAYS, walk};
use super::{Bake, Baker};

impl Baker {
    /// Works out the latest bake again.
    pub fn march(&self, latest: &Bake) -> Bake {
        let marched = |&(key @ ([y, z, x], face), _): &(FaceKey, [u8; 2])| {
            let start = [x, y, z].map(|at| i32::from(at) - 1);
            let (mut open, mut glow) = (0.0, 0.0);
            for ray in RAYS.iter().filter(|ray| ray.weights[face as usize] > 0.0) {
                match self.first_hit(start, ray.direction) {
                    Some(light) => glow += ray.weights[face as usize] * light,
                    None => open += ray.weights[face as usize],
                }
            }
            (key, encode(open, glow))
        };
        Bake(latest.0.iter().map(marched).collect())
    }

    /// The light that comes back from the block that a ray hits, if it hits one.
    fn first_hit(&self, start: [i32; 3], direction: Vec3) -> Option<f32> {
        walk(direction).find_map(|step| {
            let [x, y, z] = [0, 1, 2].map(|axis| start[axis] + step.offset[axis]);
            let (line, bit) = (self.occupancy.line(y, z), 1 << (x + MARGIN as i32));
            (line.solid & bit != 0).then_some(if line.glowing & bit == 0 {
                0.0
            } else {
                step.falloff
            })
        })
    }
}
