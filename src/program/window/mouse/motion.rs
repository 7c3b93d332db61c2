//! Tells a mouse's raw motion from the absolute positions that virtual machines, Remote Desktop and
//! tablets send in its place. The system does not say which of the two a report holds.
//!
//! A *report* is one raw event from the device, and a *count* is the unit that it is measured in.

/// No mouse moves this many counts in one report, but a position on a 16-bit scale is this large.
const MAX_MOTION: f64 = 3000.0;
/// A position is seldom this near the screen's corner, but most reports of a mouse are this small.
const MIN_POSITION: f64 = 40.0;
/// The pixels that the cursor moves for each count, at the slowest that anyone sets a pointer.
const MIN_PIXELS_PER_COUNT: f64 = 0.05;
/// It takes this many suspicious reports in a row to decide that the device sends positions.
const SUSPICIOUS_REPORTS_NEEDED: u32 = 3;

#[derive(Debug, Default)]
pub struct RawMotion {
    /// The size of the last report, if that could be a position and the cursor has not moved since.
    /// Otherwise it is zero.
    unconfirmed_size: f64,
    /// The number of reports in a row that have looked like positions.
    suspicious_reports: u32,
}

impl RawMotion {
    /// Returns whether the device is believed to send positions.
    pub fn is_absolute(&self) -> bool {
        self.suspicious_reports >= SUSPICIOUS_REPORTS_NEEDED
    }

    /// Examines a report, and returns it if it is believed to be motion.
    pub fn filter(&mut self, report: [f64; 2]) -> Option<[f64; 2]> {
        let [x, y] = report;
        let size = x.hypot(y);
        // A position is never negative.
        let is_surely_motion = x < 0.0 || y < 0.0 || size < MIN_POSITION;
        if is_surely_motion {
            self.suspicious_reports = 0;
            self.unconfirmed_size = 0.0;
        } else {
            self.unconfirmed_size = size;
            if size >= MAX_MOTION {
                self.count_suspicious_report();
            }
        }
        // A report that is too large for motion is dropped even before the device is recognised.
        (!self.is_absolute() && size < MAX_MOTION).then_some(report)
    }

    /// Compares the cursor's `step` with the last report.
    ///
    /// A position on a small scale is no larger than the motion of a fast turn. But real motion
    /// moves the cursor about as far as it says, and a position moves the cursor far less.
    pub fn cursor_moved(&mut self, step: [f64; 2]) {
        let [x, y] = step;
        let step_size = x.hypot(y);
        let report_size = std::mem::take(&mut self.unconfirmed_size);
        if step_size == 0.0 || !(MIN_POSITION..MAX_MOTION).contains(&report_size) {
            return;
        }
        if step_size < report_size * MIN_PIXELS_PER_COUNT {
            self.count_suspicious_report();
        } else if !self.is_absolute() {
            self.suspicious_reports = 0;
        }
    }

    fn count_suspicious_report(&mut self) {
        self.suspicious_reports = (self.suspicious_reports + 1).min(SUSPICIOUS_REPORTS_NEEDED);
    }
}
