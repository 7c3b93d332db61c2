//! A slow and simple baker, which marches every ray of every face one cell at a time.
//!
//! Tests check the fast baker against it, and `marcasite bench` compares the speed of the two.

use nalgebra_glm::Vec3;

use super::baker::{BakedFace, FaceKey, encode};
use super::occupancy::MARGIN;
use super::rays::{RAYS, walk};
use super::{Bake, Baker};

impl Baker {
    /// Computes the values of `latest` again. It must be the last bake that this baker made.
    pub fn march(&self, latest: &Bake) -> Bake {
        Bake { faces: latest.faces.iter().map(|face| self.march_face(face.key)).collect() }
    }

    fn march_face(&self, key: FaceKey) -> BakedFace {
        let start = key.cell();
        let mut openness = 0.0;
        let mut glow = 0.0;
        for ray in RAYS.iter() {
            let weight = ray.weights[key.face as usize];
            if weight > 0.0 {
                match self.light_at_first_hit(start, ray.direction) {
                    Some(light) => glow += weight * light,
                    None => openness += weight,
                }
            }
        }
        BakedFace { key, light: encode(openness, glow) }
    }

    /// Returns the light that comes back from the block that a ray hits, or `None` if it hits none.
    fn light_at_first_hit(&self, start: [i32; 3], direction: Vec3) -> Option<f32> {
        for step in walk(direction) {
            let [x, y, z] = std::array::from_fn(|axis| start[axis] + step.offset[axis]);
            let row = self.occupancy.row(y, z);
            let cell_bit = 1 << (x + MARGIN as i32);
            if row.solid & cell_bit != 0 {
                let is_glowing = row.glowing & cell_bit != 0;
                return Some(if is_glowing { step.falloff } else { 0.0 });
            }
        }
        None
    }
}
