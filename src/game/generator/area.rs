//! Squares of ground, such as the clearing around a building.

/// The spots within `reach` blocks of `centre` along both x and z. A spot is an x and a z.
#[derive(Clone, Copy)]
pub struct SquareArea {
    pub centre: [i32; 2],
    pub reach: i32,
}

impl SquareArea {
    pub fn around_origin(reach: i32) -> Self {
        Self { centre: [0, 0], reach }
    }

    pub fn contains(self, [x, z]: [i32; 2]) -> bool {
        let [centre_x, centre_z] = self.centre;
        (x - centre_x).abs() <= self.reach && (z - centre_z).abs() <= self.reach
    }

    /// Returns every spot of the square, with x changing fastest.
    pub fn spots(self) -> impl Iterator<Item = [i32; 2]> {
        let [x, z] = self.centre;
        spots_between([x - self.reach, z - self.reach], [x + self.reach, z + self.reach])
    }
}

/// Returns every spot of the rectangle from `low` to `high` inclusive, with x changing fastest.
pub fn spots_between(low: [i32; 2], high: [i32; 2]) -> impl Iterator<Item = [i32; 2]> {
    let [low_x, low_z] = low;
    let [high_x, high_z] = high;
    (low_z..=high_z).flat_map(move |z| (low_x..=high_x).map(move |x| [x, z]))
}
