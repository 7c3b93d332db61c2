//! The order and the timing of an animation's frames, as Minecraft's files describe them.
//!
//! Such files may show each frame for a different time. Shaders can only play frames at an even
//! pace, so a timeline is sampled at evenly spaced *moments*.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::lenient_json;
use super::names::normalise;

const MILLIS_PER_TICK: u64 = 50;
/// The largest number that a file may give. As a number of ticks, it is one day.
const MAX_NUMBER: f64 = 1_728_000.0;
const MIN_FRAME_INDEX: f64 = 0.0;
const MIN_TICKS: f64 = 1.0;
/// The most moments into which the shortest fade between two frames is divided.
const MAX_MOMENTS_PER_FADE: u64 = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Timeline {
    /// The width of a frame in texels, if the file gives it.
    pub frame_width: Option<u32>,
    /// The height of a frame in texels, if the file gives it.
    pub frame_height: Option<u32>,
    /// The time for which each frame shows if there are no `steps`.
    pub default_ticks: u32,
    /// If this list is empty, all the image's frames play in order.
    pub steps: Vec<Step>,
    /// This flag is set if each frame fades into the next.
    pub fades: bool,
}

/// One showing of a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Step {
    pub frame: u32,
    pub ticks: u32,
}

/// The picture at one of an animation's evenly spaced moments.
pub(super) struct Moment {
    pub frame: u32,
    pub next_frame: u32,
    /// The weight of `next_frame` in the picture, from 0 to 1.
    pub fade: f32,
}

/// A timeline that has been sampled at an even pace.
pub(super) struct Samples {
    pub moments: Vec<Moment>,
    /// The length of the whole animation.
    pub millis: u64,
    /// The number of steps that were sampled.
    pub step_count: u64,
    /// The number of steps that were left out because they name a frame which the image lacks.
    pub invalid_steps: usize,
}

impl Timeline {
    /// Returns the timeline that plays every frame in order, at the pace of Minecraft's water.
    pub fn usual() -> Self {
        Self { default_ticks: 2, ..Self::default() }
    }

    /// Parses a `.mcmeta` file. Returns `None` if the file is about something other than animation.
    pub fn from_mcmeta(source: &str) -> Result<Option<Self>> {
        let file = lenient_json::parse(source)?;
        let keys = file.as_object().context("it is not a JSON object")?;
        let Some(animation) = keys.get("animation") else { return Ok(None) };
        Self::from_json(animation, "frametime", "interpolate").map(Some)
    }

    /// Parses Minecraft 1.5's `.txt` file. Its steps are divided by commas or line breaks, and each
    /// is `FRAME` or `FRAME*TICKS`.
    pub fn from_list(source: &str) -> Result<Self> {
        let mut steps = Vec::new();
        for step in source.split([',', '\n', '\r']).filter(|step| !step.trim().is_empty()) {
            let (frame, ticks) = step.split_once('*').unwrap_or((step, "1"));
            steps.push(Step {
                frame: whole_number(&frame.into(), "frame", MIN_FRAME_INDEX)?,
                ticks: whole_number(&ticks.into(), "ticks", MIN_TICKS)?,
            });
        }
        Ok(Self { default_ticks: 1, steps, ..Self::default() })
    }

    /// Parses Bedrock Edition's `flipbook_textures.json`, and returns its timelines by image name.
    pub fn from_flipbooks(source: &str) -> Result<BTreeMap<String, Self>> {
        let file = lenient_json::parse(source)?;
        let mut timelines = BTreeMap::new();
        for flipbook in file.as_array().context("it is not a JSON list")? {
            let Some(path) = flipbook["flipbook_texture"].as_str() else { continue };
            let name = normalise(path.rsplit('/').next().unwrap_or(path));
            let timeline = Self::from_json(flipbook, "ticks_per_frame", "blend_frames")
                .with_context(|| name.clone())?;
            timelines.insert(name, timeline);
        }
        Ok(timelines)
    }

    /// Reads one animation. The editions of Minecraft differ only in the names of two keys.
    fn from_json(animation: &Value, ticks_key: &str, fade_key: &str) -> Result<Self> {
        ensure!(animation.is_object(), "`animation` is not a JSON object");
        let default_ticks = optional_positive(animation, ticks_key)?.unwrap_or(1);
        let mut steps = Vec::new();
        match &animation["frames"] {
            Value::Null => {}
            Value::Array(entries) => {
                for entry in entries {
                    steps.push(Step::from_json(entry, default_ticks)?);
                }
            }
            _ => bail!("`frames` is not a list"),
        }
        Ok(Self {
            frame_width: optional_positive(animation, "width")?,
            frame_height: optional_positive(animation, "height")?,
            default_ticks,
            steps,
            fades: animation[fade_key] == true || animation[fade_key] == "true",
        })
    }

    /// Returns the size of a frame in an image of `width` by `height`, by Minecraft's rules.
    pub fn frame_size(&self, width: u32, height: u32) -> Result<[u32; 2]> {
        let [frame_width, frame_height] = match (self.frame_width, self.frame_height) {
            (None, None) => [width.min(height); 2],
            _ => [self.frame_width.unwrap_or(width), self.frame_height.unwrap_or(height)],
        };
        ensure!(
            width.is_multiple_of(frame_width) && height.is_multiple_of(frame_height),
            "frames of {frame_width}×{frame_height} do not fill an image of {width}×{height}"
        );
        Ok([frame_width, frame_height])
    }

    /// Samples the timeline in at most `max_moments`, for an image that has `frame_count` frames. A
    /// step that names any other frame is left out, as it is in Minecraft.
    pub fn sample(&self, frame_count: u32, max_moments: usize) -> Samples {
        let steps: Vec<_> =
            self.steps.iter().copied().filter(|step| step.frame < frame_count).collect();
        let invalid_steps = self.steps.len() - steps.len();
        if steps.is_empty() {
            Samples { invalid_steps, ..self.sample_all_frames(frame_count, max_moments) }
        } else {
            Samples { invalid_steps, ..self.sample_steps(&steps, max_moments) }
        }
    }

    /// Samples an animation that plays all its frames in order. An image may have millions of
    /// frames, so no list of steps is made.
    fn sample_all_frames(&self, frame_count: u32, max_moments: usize) -> Samples {
        let step_count = u64::from(frame_count);
        let ticks = u64::from(self.default_ticks);
        let moment_count = self.moment_count(step_count, step_count * ticks, ticks, max_moments);
        let moment = |index: u64| {
            // The quotient is the step that this moment falls in, and the remainder says how far.
            let step = index * step_count / moment_count;
            let progress = (index * step_count % moment_count) as f64 / moment_count as f64;
            self.moment(step as u32, ((step + 1) % step_count) as u32, progress)
        };
        Samples {
            moments: (0..moment_count).map(moment).collect(),
            millis: step_count * ticks * MILLIS_PER_TICK,
            step_count,
            invalid_steps: 0,
        }
    }

    fn sample_steps(&self, steps: &[Step], max_moments: usize) -> Samples {
        let mut start_ticks = Vec::new();
        let mut total_ticks = 0;
        let mut common_ticks = 0;
        for step in steps {
            start_ticks.push(total_ticks);
            total_ticks += u64::from(step.ticks);
            common_ticks = gcd(common_ticks, step.ticks.into());
        }
        let step_count = steps.len() as u64;
        let moment_count = self.moment_count(step_count, total_ticks, common_ticks, max_moments);

        // From here on, time is counted in moments.
        let to_moments = |ticks: u64| (ticks * moment_count) as f64 / total_ticks as f64;
        let mut starts: Vec<_> = start_ticks.into_iter().map(to_moments).collect();
        if step_count <= moment_count {
            give_each_step_a_moment(&mut starts, moment_count);
        }
        let mut moments = Vec::new();
        for time in (0..moment_count).map(|index| index as f64) {
            // The first step starts at time 0, so at least one step has always started.
            let next = starts.partition_point(|&start| start <= time);
            let current = next - 1;
            let end = starts.get(next).copied().unwrap_or(moment_count as f64);
            let progress = (time - starts[current]) / (end - starts[current]);
            moments.push(self.moment(
                steps[current].frame,
                steps[next % steps.len()].frame,
                progress,
            ));
        }
        Samples { moments, millis: total_ticks * MILLIS_PER_TICK, step_count, invalid_steps: 0 }
    }

    /// Returns the number of moments that show the animation exactly, up to `max_moments`. The
    /// length of every step is a multiple of `common_ticks`.
    fn moment_count(
        &self,
        step_count: u64,
        total_ticks: u64,
        common_ticks: u64,
        max_moments: usize,
    ) -> u64 {
        if step_count == 1 {
            return 1;
        }
        let subdivisions = if self.fades { common_ticks.min(MAX_MOMENTS_PER_FADE) } else { 1 };
        (total_ticks / common_ticks * subdivisions).min(max_moments as u64)
    }

    /// Returns the moment at which the fraction `progress` of the step showing `frame` has passed.
    fn moment(&self, frame: u32, next_frame: u32, progress: f64) -> Moment {
        Moment { frame, next_frame, fade: if self.fades { progress as f32 } else { 0.0 } }
    }
}

impl Step {
    /// Reads either a frame's index, or an object with an `index` and perhaps a `time`.
    fn from_json(entry: &Value, default_ticks: u32) -> Result<Self> {
        let index = if entry.is_object() { &entry["index"] } else { entry };
        ensure!(!index.is_null(), "a frame has no `index`");
        Ok(Self {
            frame: whole_number(index, "index", MIN_FRAME_INDEX)?,
            ticks: optional_positive(entry, "time")?.unwrap_or(default_ticks),
        })
    }
}

/// Moves the `starts` of steps so that each step covers a whole-numbered moment. Otherwise a short
/// step, such as a glint after a long rest, could fall between two moments and never show.
fn give_each_step_a_moment(starts: &mut [f64], moment_count: u64) {
    // Each step is pushed past the first moment of the step before it.
    for step in 1..starts.len() {
        let previous_moment = starts[step - 1].ceil();
        if starts[step] <= previous_moment {
            starts[step] = previous_moment + 1.0;
        }
    }
    // Then any steps that were pushed past the end are pulled back. Each must start no later than
    // the last whole moment before the next step starts.
    let mut next_start = moment_count as f64;
    for start in starts.iter_mut().rev() {
        let last_moment = next_start.ceil() - 1.0;
        *start = start.min(last_moment);
        next_start = *start;
    }
}

/// Returns the greatest common divisor of two numbers.
fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Reads the number under `key`, which must be at least 1 if it is there.
fn optional_positive(object: &Value, key: &str) -> Result<Option<u32>> {
    match &object[key] {
        Value::Null => Ok(None),
        value => whole_number(value, key, 1.0).map(Some),
    }
}

/// Reads a number as Minecraft does, which accepts it in quotes and drops any fraction. Errors call
/// the number `name`.
fn whole_number(value: &Value, name: &str, min: f64) -> Result<u32> {
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    match number {
        Some(number) if (min..=MAX_NUMBER).contains(&number) => Ok(number as u32),
        _ => bail!("`{name}` must be a number from {min} to {MAX_NUMBER}"),
    }
}
