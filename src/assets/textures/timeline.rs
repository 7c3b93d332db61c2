//! Which frame of an animation shows when, as the file beside it or Bedrock's flipbook list says.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::names::key;

const MILLIS_PER_TICK: u64 = 50;
/// A day.
const MAX_TICKS: f64 = 1_728_000.0;
/// Frames that one fade is shown in, at most.
const FADE_FRAMES: u64 = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Timeline {
    /// Of a frame, in texels.
    pub size: [Option<u32>; 2],
    pub ticks: u32,
    /// Each frame's index and ticks. With none, all play in order.
    pub steps: Vec<(u32, u32)>,
    /// Whether each frame fades into the next.
    pub fades: bool,
}

/// One of an animation's evenly spaced moments: two frames, and the share of the second.
pub(super) type Moment = (u32, u32, f32);

impl Timeline {
    /// Every frame in order, at the pace of Minecraft's water and lava.
    pub fn usual() -> Self {
        Self { ticks: 2, ..Self::default() }
    }

    /// `None` if the file is about something other than animation.
    pub fn of_mcmeta(source: &str) -> Result<Option<Self>> {
        let file = parse_json(source)?;
        let animation = file.as_object().context("it is not a JSON object")?.get("animation");
        animation.map(|it| Self::of_keys(it, "frametime", "interpolate")).transpose()
    }

    /// Minecraft 1.5's `.txt` file: frames between commas or on lines, each with `*TICKS` or not.
    pub fn of_list(source: &str) -> Result<Self> {
        let step = |step: &str| {
            let (index, ticks) = step.split_once('*').unwrap_or((step, "1"));
            let number = |text: &str, name, least| whole(&text.into(), name, least);
            let step = number(index, "frame", 0.0)?.zip(number(ticks, "ticks", 1.0)?);
            step.context("a frame has no number")
        };
        let steps = source.split([',', '\n', '\r']).filter(|step| !step.trim().is_empty());
        Ok(Self { ticks: 1, steps: steps.map(step).collect::<Result<_>>()?, ..Self::default() })
    }

    /// By the name of the image.
    pub fn of_flipbooks(source: &str) -> Result<BTreeMap<String, Self>> {
        let file = parse_json(source)?;
        let books = file.as_array().context("it is not a JSON list")?.iter();
        let timelines = books.filter_map(|book| {
            let name = key(book["flipbook_texture"].as_str()?.rsplit('/').next()?);
            let timeline = Self::of_keys(book, "ticks_per_frame", "blend_frames");
            Some(timeline.with_context(|| name.clone()).map(|timeline| (name, timeline)))
        });
        timelines.collect()
    }

    fn of_keys(keys: &Value, pace: &str, fade: &str) -> Result<Self> {
        ensure!(keys.is_object(), "`animation` is not a JSON object");
        let positive = |keys: &Value, name| whole(&keys[name], name, 1.0);
        let ticks = positive(keys, pace)?.unwrap_or(1);
        let step = |frame: &Value| {
            let index = if frame.is_object() { &frame["index"] } else { frame };
            let index = whole(index, "index", 0.0)?.context("a frame has no `index`")?;
            Ok((index, positive(frame, "time")?.unwrap_or(ticks)))
        };
        let steps = match &keys["frames"] {
            Value::Null => Vec::new(),
            Value::Array(frames) => frames.iter().map(step).collect::<Result<_>>()?,
            _ => bail!("`frames` is not a list"),
        };
        let fades = keys[fade] == true || keys[fade] == "true";
        Ok(Self {
            size: [positive(keys, "width")?, positive(keys, "height")?],
            ticks,
            steps,
            fades,
        })
    }

    /// The size of a frame in an image of this size, by Minecraft's rules.
    pub fn frame_size(&self, (width, height): (u32, u32)) -> Result<[u32; 2]> {
        let [across, down] = match self.size {
            [None, None] => [width.min(height); 2],
            [across, down] => [across.unwrap_or(width), down.unwrap_or(height)],
        };
        ensure!(
            width.is_multiple_of(across) && height.is_multiple_of(down),
            "frames of {across}×{down} do not fill an image of {width}×{height}"
        );
        Ok([across, down])
    }

    /// For an image of `frames` frames. Steps that name any other are left out, as in Minecraft.
    pub fn sample(&self, frames: u32, most: usize) -> Samples {
        let listed = Vec::from_iter(self.steps.iter().filter(|step| step.0 < frames));
        // Each listed step's start. An unlisted animation may have millions, all of one length.
        let (mut starts, mut total, mut beat) = (Vec::new(), 0, 0);
        for &&(_, ticks) in &listed {
            starts.push(total);
            (total, beat) = (total + u64::from(ticks), gcd(beat, ticks.into()));
        }
        let steps = if listed.is_empty() { frames.into() } else { listed.len() as u64 };
        if listed.is_empty() {
            (total, beat) = (steps * u64::from(self.ticks), self.ticks.into());
        }
        let frame_of = |step: u64| listed.get(step as usize).map_or(step as u32, |step| step.0);
        let parts = if self.fades { beat.min(FADE_FRAMES) } else { 1 };
        let beats = if steps == 1 { 1 } else { total / beat };
        let count = if beats == 1 { 1 } else { (beats * parts).min(most as u64) };
        // From here on, time is counted in moments.
        let mut starts =
            Vec::from_iter(starts.iter().map(|&at| (at * count) as f64 / total as f64));
        if steps <= count {
            give_each_a_moment(&mut starts, count);
        }
        let moment = |index: u64| {
            let time = index as f64;
            let (step, share) = match starts.partition_point(|&at| at <= time) {
                0 => (index * steps / count, (index * steps % count) as f64 / count as f64),
                next => {
                    let (start, end) =
                        (starts[next - 1], starts.get(next).map_or(count as f64, |it| *it));
                    (next as u64 - 1, (time - start) / (end - start))
                }
            };
            (
                frame_of(step),
                frame_of((step + 1) % steps),
                if self.fades { share as f32 } else { 0.0 },
            )
        };
        Samples {
            moments: (0..count).map(moment).collect(),
            millis: total * MILLIS_PER_TICK,
            steps,
            strays: self.steps.len() - listed.len(),
        }
    }
}

/// A timeline at an even pace, which is all that shaders can follow.
pub(super) struct Samples {
    pub moments: Vec<Moment>,
    /// Of the whole animation.
    pub millis: u64,
    /// How many the timeline has.
    pub steps: u64,
    /// Steps that name a frame which the image lacks.
    pub strays: usize,
}

/// Lengthens each step that would fall between two of the `count` moments, as a glint beside a long rest does.
fn give_each_a_moment(starts: &mut [f64], count: u64) {
    for step in 1..starts.len() {
        let taken = starts[step - 1].ceil();
        if starts[step] <= taken {
            starts[step] = taken + 1.0;
        }
    }
    let mut end = count as f64;
    for start in starts.iter_mut().rev() {
        *start = start.min(end.ceil() - 1.0);
        end = *start;
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Minecraft also takes a number in quotes, and drops a fraction.
fn whole(value: &Value, name: &str, least: f64) -> Result<Option<u32>> {
    if value.is_null() {
        return Ok(None);
    }
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    let number = number.filter(|number| (least..=MAX_TICKS).contains(number));
    let cause = || format!("`{name}` must be a number from {least} to {MAX_TICKS}");
    Ok(Some(number.with_context(cause)? as u32))
}

/// As people write it: with comments, commas after the last item, and pasted spaces.
fn parse_json(source: &str) -> Result<Value> {
    let (mut plain, mut letters) = (Vec::with_capacity(source.len()), source.chars().peekable());
    let mut comma = None;
    while let Some(letter) = letters.next() {
        match (letter, letters.peek()) {
            ('/', Some('/')) => while letters.next_if(|&next| next != '\n').is_some() {},
            ('/', Some('*')) => {
                letters.next();
                while letters
                    .next()
                    .is_some_and(|it| it != '*' || letters.next_if_eq(&'/').is_none())
                {
                }
            }
            ('\n', _) => plain.push('\n'),
            _ if letter.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&letter) => {
                plain.push(' ')
            }
            _ => {
                if let (Some(at), '}' | ']') = (comma, letter) {
                    plain[at] = ' ';
                }
                comma = (letter == ',').then_some(plain.len());
                plain.push(letter);
                let mut is_escaped = false;
                while let Some(inside) = letters.next_if(|_| letter == '"') {
                    plain.push(inside);
                    if inside == '"' && !is_escaped {
                        break;
                    }
                    is_escaped = inside == '\\' && !is_escaped;
                }
            }
        }
    }
    // Minecraft stops at the end of the first value, so packs get away with rubbish after it.
    let plain = String::from_iter(plain);
    let first = serde_json::Deserializer::from_str(&plain).into_iter().next();
    first.context("it is empty")?.context("it is not valid JSON")
}
