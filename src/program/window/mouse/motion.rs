//! Tells a mouse's raw motion from the positions that virtual machines, Remote Desktop and tablets
//! send in its place.

/// No mouse moves this many counts in one report. Devices that scale the screen to 16 bits do.
const TOO_FAR: f64 = 3000.0;
/// A position is seldom this near the screen's corner, and a mouse's report mostly is.
const TOO_NEAR: f64 = 40.0;
/// Signs in a row that it takes to decide on positions.
const SIGNS_NEEDED: u32 = 3;

#[derive(Debug, Default)]
pub struct RawMotion {
    last: [f64; 2],
    /// The cursor, and the report that had come before it.
    last_pair: Option<([f64; 2], [f64; 2])>,
    signs: u32,
}

impl RawMotion {
    pub fn is_absolute(&self) -> bool {
        self.signs >= SIGNS_NEEDED
    }

    /// `None` for what is not a movement.
    pub fn filter(&mut self, raw @ [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        self.last = raw;
        let size = x.hypot(y);
        if x < 0.0 || y < 0.0 || size < TOO_NEAR {
            self.signs = 0;
        } else if size >= TOO_FAR {
            self.add_sign();
        }
        (!self.is_absolute() && size < TOO_FAR).then_some(raw)
    }

    /// Positions in pixels are as small as a fast turn's motion, but give themselves away: they
    /// change by just as much as the cursor's do.
    pub fn cursor_moved(&mut self, to: [f64; 2]) {
        let Some((from, before)) = self.last_pair.replace((to, self.last)) else { return };
        let keeps_step = (0..2)
            .all(|axis| ((self.last[axis] - before[axis]) - (to[axis] - from[axis])).abs() < 0.5);
        let size = self.last[0].hypot(self.last[1]);
        if self.last == before || to == from || size >= TOO_FAR {
            return;
        }
        if keeps_step && size >= TOO_NEAR {
            self.add_sign();
        } else if !self.is_absolute() {
            self.signs = 0;
        }
    }

    fn add_sign(&mut self) {
        self.signs = (self.signs + 1).min(SIGNS_NEEDED);
    }
}
