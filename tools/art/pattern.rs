//! Seeded patterns that wrap around a tile. They use only arithmetic and square roots, which give
//! the same bits on every platform.

/// A number from 0 up to 1 that depends only on its arguments.
pub fn random(seed: i32, a: i32, b: i32) -> f32 {
    let mut bits = 0x9E37_79B9_u32;
    for part in [seed, a, b] {
        bits = (bits ^ part as u32).wrapping_mul(0x85EB_CA6B);
        bits = (bits ^ bits >> 15).wrapping_mul(0xC2B2_AE35);
        bits ^= bits >> 13;
    }
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// A whole number from 0 up to `count`.
pub fn roll(seed: i32, index: i32, count: i32) -> i32 {
    (random(seed, index, -1) * count as f32) as i32
}

fn ease(t: f32) -> f32 {
    t * t * (3.0 - 2.0 * t)
}

/// Much like a cosine, with a period of 1.
pub fn wave(phase: f32) -> f32 {
    2.0 * ease((2.0 * phase.rem_euclid(1.0) - 1.0).abs()) - 1.0
}

pub fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

/// Smooth noise from −1 to 1, with this many bumps across and down a tile of `size`.
pub fn noise(seed: i32, size: i32, across: i32, down: i32) -> impl Fn(i32, i32) -> f32 {
    move |x, y| {
        let split = |at: i32, bumps: i32| {
            let at = (at as f32 + 0.5) * bumps as f32 / size as f32;
            (at.floor() as i32, ease(at - at.floor()))
        };
        let ((column, u), (row, v)) = (split(x, across), split(y, down));
        let knot = |right: i32, below: i32| {
            random(seed, (column + right).rem_euclid(across), (row + below).rem_euclid(down))
        };
        let line = |below| knot(0, below) * (1.0 - u) + knot(1, below) * u;
        2.0 * (line(0) * (1.0 - v) + line(1) * v) - 1.0
    }
}

/// The shortest way to go `offset` on a tile that wraps.
fn wrapped(offset: f32, size: i32) -> f32 {
    offset - (offset / size as f32).round() * size as f32
}

/// Points that are spread evenly but in no grid, each with its number.
pub fn scatter(seed: i32, size: i32, count: i32) -> Vec<(i32, i32, i32)> {
    let points = spread(seed, size, count, 1.0).into_iter().zip(0..);
    points.map(|([x, y], index)| (index, x as i32, y as i32)).collect()
}

/// Each point is the one, of a few candidates, that is farthest from those before it.
fn spread(seed: i32, size: i32, count: i32, aspect: f32) -> Vec<[f32; 2]> {
    let mut points: Vec<[f32; 2]> = Vec::new();
    for index in 0..count {
        let room = |[x, y]: [f32; 2]| {
            let distance =
                |[a, b]: &[f32; 2]| length(wrapped(x - a, size) / aspect, wrapped(y - b, size));
            points.iter().map(distance).fold(f32::MAX, f32::min)
        };
        let candidate = |n| [2 * n, 2 * n + 1].map(|axis| random(seed, index, axis) * size as f32);
        points.extend((0..12).map(candidate).max_by(|&a, &b| room(a).total_cmp(&room(b))));
    }
    points
}

/// Where a texel lies in a pattern of cells.
pub struct Cell {
    pub index: i32,
    /// Texels from the cell's centre.
    pub offset: [f32; 2],
    /// Texels to the nearest border, with the corners rounded.
    pub inset: f32,
}

/// Voronoi cells, `aspect` times as wide as they are high.
pub fn cells(seed: i32, size: i32, count: i32, aspect: f32) -> impl Fn(i32, i32) -> Cell {
    let centres = spread(seed, size, count, aspect);
    move |x, y| {
        let offset = |[a, b]: [f32; 2]| [x as f32 - a, y as f32 - b].map(|d| wrapped(d, size));
        let squared = |[x, y]: [f32; 2]| x * x / (aspect * aspect) + y * y;
        let mut near: Vec<_> = centres.iter().copied().map(offset).zip(0..).collect();
        near.sort_by(|a, b| squared(a.0).total_cmp(&squared(b.0)));
        let (own, index) = near[0];
        let border = |&(other, _): &([f32; 2], i32)| {
            let slope = length((other[0] - own[0]) / (aspect * aspect), other[1] - own[1]);
            (squared(other) - squared(own)) / (2.0 * slope)
        };
        let mut borders: Vec<_> = near[1..].iter().map(border).collect();
        borders.sort_by(f32::total_cmp);
        let rounding = (2.0 - (borders[1] - borders[0])).max(0.0);
        Cell { index, offset: own, inset: (borders[0] - rounding * rounding / 8.0).max(0.0) }
    }
}
