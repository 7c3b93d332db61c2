//! Seeded patterns that wrap around a tile.
//!
//! They use only arithmetic and square roots, which give the same bits on every platform.

/// Hashes three integers into a number from 0 up to, but not including, 1.
pub fn random(seed: i32, first_key: i32, second_key: i32) -> f32 {
    // Each round multiplies and shifts, as MurmurHash3 does, so that every bit affects every other.
    let mut hash = 0x9E37_79B9_u32;
    for input in [seed, first_key, second_key] {
        hash = (hash ^ input as u32).wrapping_mul(0x85EB_CA6B);
        hash = (hash ^ (hash >> 15)).wrapping_mul(0xC2B2_AE35);
        hash ^= hash >> 13;
    }
    // An `f32` holds the top 24 bits exactly.
    (hash >> 8) as f32 / (1 << 24) as f32
}

/// Hashes `seed` and `index` into an integer from 0 up to, but not including, `limit`.
pub fn random_below(seed: i32, index: i32, limit: i32) -> i32 {
    // The second key is fixed at −1, which keeps these numbers apart from those of other callers.
    (random(seed, index, -1) * limit as f32) as i32
}

/// Picks one of `choices` by a hash of `seed` and `index`.
pub fn random_choice<T: Copy>(seed: i32, index: i32, choices: &[T]) -> T {
    choices[random_below(seed, index, choices.len() as i32) as usize]
}

fn smoothstep(t: f32) -> f32 {
    t * t * (3.0 - 2.0 * t)
}

/// Approximates a cosine that has a period of 1.
pub fn wave(phase: f32) -> f32 {
    let triangle = (2.0 * phase.rem_euclid(1.0) - 1.0).abs();
    2.0 * smoothstep(triangle) - 1.0
}

pub fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

/// Smooth value noise on a grid that covers one tile.
pub struct Noise {
    seed: i32,
    /// The width of the tile in texels.
    size: i32,
    columns: i32,
    rows: i32,
}

impl Noise {
    /// Makes noise for a tile `size` texels wide. More `columns` give finer detail across the tile,
    /// and more `rows` give finer detail down it.
    pub fn new(seed: i32, size: i32, columns: i32, rows: i32) -> Self {
        Self { seed, size, columns, rows }
    }

    /// Returns the noise at a texel, from −1 to 1.
    pub fn at(&self, x: i32, y: i32) -> f32 {
        let grid_x = (x as f32 + 0.5) * self.columns as f32 / self.size as f32;
        let grid_y = (y as f32 + 0.5) * self.rows as f32 / self.size as f32;
        let column = grid_x.floor() as i32;
        let row = grid_y.floor() as i32;
        let u = smoothstep(grid_x - grid_x.floor());
        let v = smoothstep(grid_y - grid_y.floor());

        let upper = self.corner(column, row) * (1.0 - u) + self.corner(column + 1, row) * u;
        let lower = self.corner(column, row + 1) * (1.0 - u) + self.corner(column + 1, row + 1) * u;
        2.0 * (upper * (1.0 - v) + lower * v) - 1.0
    }

    /// Returns the random value at a corner of the grid.
    fn corner(&self, column: i32, row: i32) -> f32 {
        random(self.seed, column.rem_euclid(self.columns), row.rem_euclid(self.rows))
    }
}

/// Returns the shortest offset that equals `offset` on a tile that wraps.
fn wrapped(offset: f32, size: i32) -> f32 {
    offset - (offset / size as f32).round() * size as f32
}

/// One of the texels that [`scatter`] chooses.
pub struct Spot {
    /// The spot's number, counted from 0.
    pub index: i32,
    pub x: i32,
    pub y: i32,
}

/// Chooses `count` texels that are spread evenly over a tile, but lie on no grid.
pub fn scatter(seed: i32, size: i32, count: i32) -> Vec<Spot> {
    let mut spots = Vec::new();
    for (index, [x, y]) in (0..).zip(spread_points(seed, size, count, 1.0)) {
        spots.push(Spot { index, x: x as i32, y: y as i32 });
    }
    spots
}

/// Spreads points by best-candidate sampling: each is the one of a few random candidates that is
/// farthest from the earlier points. They end up `aspect` times as far apart across as down.
fn spread_points(seed: i32, size: i32, count: i32, aspect: f32) -> Vec<[f32; 2]> {
    const CANDIDATES: i32 = 12;
    let mut points: Vec<[f32; 2]> = Vec::new();
    for index in 0..count {
        let mut best = [0.0; 2];
        let mut best_clearance = f32::MIN;
        for candidate in 0..CANDIDATES {
            let x = random(seed, index, 2 * candidate) * size as f32;
            let y = random(seed, index, 2 * candidate + 1) * size as f32;
            let mut clearance = f32::MAX;
            for [other_x, other_y] in &points {
                let across = wrapped(x - other_x, size) / aspect;
                let down = wrapped(y - other_y, size);
                clearance = clearance.min(length(across, down));
            }
            if clearance >= best_clearance {
                best = [x, y];
                best_clearance = clearance;
            }
        }
        points.push(best);
    }
    points
}

/// A pattern in which each texel belongs to the cell whose centre is nearest.
pub struct Voronoi {
    centres: Vec<[f32; 2]>,
    /// The width of the tile in texels.
    size: i32,
    /// The ratio of a typical cell's width to its height.
    aspect: f32,
}

/// The place of a texel in a [`Voronoi`] pattern. Distances are measured in texels.
pub struct Cell {
    /// The number of the cell that the texel is in.
    pub index: i32,
    /// The texel's offset from the centre of the cell.
    pub offset: Offset,
    /// The distance to the cell's nearest border, with the cell's corners rounded off.
    pub inset: f32,
}

/// An offset in texels, to the right and downwards.
#[derive(Clone, Copy)]
pub struct Offset {
    pub x: f32,
    pub y: f32,
}

impl Offset {
    pub fn length(self) -> f32 {
        length(self.x, self.y)
    }
}

impl Voronoi {
    /// Makes `count` cells on a tile `size` texels wide. They are `aspect` times as wide as high.
    pub fn new(seed: i32, size: i32, count: i32, aspect: f32) -> Self {
        Self { centres: spread_points(seed, size, count, aspect), size, aspect }
    }

    pub fn at(&self, x: i32, y: i32) -> Cell {
        let mut offsets = Vec::new();
        for [centre_x, centre_y] in &self.centres {
            offsets.push(Offset {
                x: wrapped(x as f32 - centre_x, self.size),
                y: wrapped(y as f32 - centre_y, self.size),
            });
        }
        let distance_to = |cell: usize| self.squared_distance(offsets[cell]);
        let mut nearest_first: Vec<usize> = (0..offsets.len()).collect();
        nearest_first.sort_by(|&a, &b| distance_to(a).total_cmp(&distance_to(b)));
        let own_cell = nearest_first[0];

        let mut borders = Vec::new();
        for &other_cell in &nearest_first[1..] {
            borders.push(self.distance_to_border(offsets[own_cell], offsets[other_cell]));
        }
        borders.sort_by(f32::total_cmp);

        // A smooth minimum of the two nearest borders rounds the corner where they meet.
        // The rounding is 0 unless the two borders' distances are within 2 texels of each other.
        let rounding = (2.0 - (borders[1] - borders[0])).max(0.0);
        let inset = (borders[0] - rounding * rounding / 8.0).max(0.0);
        Cell { index: own_cell as i32, offset: offsets[own_cell], inset }
    }

    /// Returns the square of an offset's length, in which x counts for less if cells are wide.
    fn squared_distance(&self, offset: Offset) -> f32 {
        offset.x * offset.x / (self.aspect * self.aspect) + offset.y * offset.y
    }

    /// Returns the distance from a texel to the border between two cells, given the texel's offset
    /// from the centre of each.
    fn distance_to_border(&self, own: Offset, other: Offset) -> f32 {
        // The difference of the squared distances is 0 on the border, and grows at a steady rate.
        let difference = self.squared_distance(other) - self.squared_distance(own);
        let across = (other.x - own.x) / (self.aspect * self.aspect);
        let down = other.y - own.y;
        let rate = 2.0 * length(across, down);
        difference / rate
    }
}
