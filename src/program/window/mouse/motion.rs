//! Tells a mouse's raw motion from the positions that virtual machines, Remote Desktop and tablets
//! send in its place.

/// No mouse moves this many counts in one report. Devices that scale the screen to 16 bits do.
const TOO_FAR: f64 = 3000.0;
/// A position is seldom this near the screen's corner, and a mouse's report mostly is.
const TOO_NEAR: f64 = 40.0;
/// Pixels for each count, at the slowest that anyone sets a pointer.
const SLOWEST_CURSOR: f64 = 0.05;
/// Signs in a row that it takes to decide on positions.
const SIGNS_NEEDED: u32 = 3;

#[derive(Debug, Default)]
pub struct RawMotion {
    /// The size of the last report, if it could be a position, until the cursor follows it.
    unmatched: f64,
    signs: u32,
}

impl RawMotion {
    pub fn is_absolute(&self) -> bool {
        self.signs >= SIGNS_NEEDED
    }

    /// `None` for what is not a movement.
    pub fn filter(&mut self, raw @ [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let size = x.hypot(y);
        self.unmatched = size;
        if x < 0.0 || y < 0.0 || size < TOO_NEAR {
            (self.signs, self.unmatched) = (0, 0.0);
        } else if size >= TOO_FAR {
            self.add_sign();
        }
        (!self.is_absolute() && size < TOO_FAR).then_some(raw)
    }

    /// Smaller positions are as large as a fast turn's motion. But that would have moved the cursor
    /// about as far as it says, and they are a long way from doing so.
    pub fn cursor_moved(&mut self, [x, y]: [f64; 2]) {
        let (step, size) = (x.hypot(y), std::mem::take(&mut self.unmatched));
        if step == 0.0 || !(TOO_NEAR..TOO_FAR).contains(&size) {
            return;
        }
        if step < size * SLOWEST_CURSOR {
            self.add_sign();
        } else if !self.is_absolute() {
            self.signs = 0;
        }
    }

    fn add_sign(&mut self) {
        self.signs = (self.signs + 1).min(SIGNS_NEEDED);
    }
}
