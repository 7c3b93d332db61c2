//! Reads the tables of `pack.toml` that declare a pipeline, and finds what could not work.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::Role;
use super::contract::{MAX_CASCADES, TextureUnit};
use super::option_entries::{Amount, Condition, Mistake};
use super::pack_pipeline::{
    COLOR, ENGINE_TARGETS, FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, PackPass, PackPipeline,
    PackShadows, PackTarget, SHADOW, TargetInput, TargetSize,
};
use crate::assets::text;
use crate::renderer::gl::TargetFormat;
use crate::renderer::scene::PackOption;

/// What a pack's targets may take for a picture of this size.
const MEMORY_LIMIT_MIB: u64 = 1024;
const REFERENCE_SIZE: [u32; 2] = [1920, 1080];
const MAX_SCALE: f32 = 4.0;
const MAX_SIDE: u32 = 16_384;

pub type InputEntries = BTreeMap<String, Spanned<String>>;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum TargetFilter {
    Linear,
    Nearest,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TargetEntry {
    name: Spanned<String>,
    #[serde(default)]
    format: TargetFormat,
    scale: Option<Spanned<f32>>,
    size: Option<Spanned<[u32; 2]>>,
    filter: Option<TargetFilter>,
    #[serde(default)]
    keep: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PassEntry {
    name: Spanned<String>,
    shader: Option<Spanned<String>>,
    #[serde(default)]
    inputs: InputEntries,
    output: Option<Spanned<String>>,
    format: Option<Spanned<TargetFormat>>,
    when: Option<Spanned<Value>>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ShadowEntry {
    when: Option<Spanned<Value>>,
    cascades: Option<Spanned<usize>>,
    resolution: Option<Spanned<Value>>,
    distance: Option<Spanned<Value>>,
    far_distance: Option<Spanned<Value>>,
}

pub struct PipelineEntries<'a> {
    pub targets: &'a [TargetEntry],
    pub inputs: &'a InputEntries,
    pub shadows: Option<&'a Spanned<ShadowEntry>>,
    pub passes: &'a [PassEntry],
    pub sun_tilt: &'a Option<Spanned<Value>>,
}

impl PipelineEntries<'_> {
    pub fn read(&self, options: &[PackOption]) -> Result<PackPipeline, Mistake> {
        let mut pipeline = PackPipeline::default();
        if self.sun_tilt.is_some() {
            pipeline.sun_tilt = Some(Amount::read(self.sun_tilt, 0.0, [-60.0, 60.0], options)?);
        }
        if let Some(place) = self.shadows {
            pipeline.shadows = Some(place.get_ref().read(options)?);
            check_memory(&pipeline, options, place)?;
        }
        for (index, entry) in self.targets.iter().enumerate() {
            check_name(&entry.name, self.targets[..index].iter().map(|earlier| &earlier.name))?;
            entry.add_to(&mut pipeline)?;
            check_memory(&pipeline, options, &entry.name)?;
        }
        for (index, entry) in self.passes.iter().enumerate() {
            check_name(&entry.name, self.passes[..index].iter().map(|earlier| &earlier.name))?;
            pipeline.passes.push(entry.read(&pipeline, options)?);
            check_memory(&pipeline, options, &entry.name)?;
        }
        pipeline.inputs = read_inputs(self.inputs, &pipeline, |target| {
            let is_kept = pipeline.targets.iter().any(|it| it.name == target && it.is_kept);
            let is_early = [SHADOW, OPAQUE_COLOR, OPAQUE_DEPTH, FAR_DEPTH].contains(&target);
            (!is_kept && !is_early).then(|| {
                format!(
                    "`{target}` is not ready while the world is drawn; only {SHADOW}, {OPAQUE_COLOR}, \
                     {OPAQUE_DEPTH}, {FAR_DEPTH} and kept targets are"
                )
            })
        })?;
        let is_written =
            |name: &String| name == COLOR || pipeline.passes.iter().any(|it| it.output == *name);
        match self.targets.iter().find(|entry| !is_written(entry.name.get_ref())) {
            Some(TargetEntry { name, .. }) => {
                Err(Mistake::at(name, format!("no pass has `{name}` as its `output`")))
            }
            None => Ok(pipeline),
        }
    }
}

impl TargetEntry {
    fn add_to(&self, pipeline: &mut PackPipeline) -> Result<(), Mistake> {
        let Self { name, format, scale, size, filter, keep } = self;
        if name.get_ref() == COLOR {
            pipeline.color_format = *format;
            let is_plain = scale.is_none() && size.is_none() && filter.is_none() && !keep;
            let message = "`color` takes only a `format`, and one with four channels";
            return (is_plain && format.channels() == 4)
                .then_some(())
                .ok_or(Mistake::at(name, message));
        }
        if ENGINE_TARGETS.contains(&name.get_ref().as_str()) {
            return Err(Mistake::at(name, format!("`{name}` is one of the engine's own targets")));
        }
        let size = match (scale, size) {
            (Some(_), Some(size)) => {
                return Err(Mistake::at(size, "give `scale` or `size`, not both"));
            }
            (Some(scale), _) if !(f32::MIN_POSITIVE..=MAX_SCALE).contains(scale.get_ref()) => {
                return Err(Mistake::at(
                    scale,
                    format!("must be above 0, and at most {MAX_SCALE}"),
                ));
            }
            (_, Some(size)) if size.get_ref().iter().any(|side| !(1..=MAX_SIDE).contains(side)) => {
                return Err(Mistake::at(size, format!("each side must be from 1 to {MAX_SIDE}")));
            }
            (_, Some(size)) => TargetSize::Fixed(*size.get_ref()),
            (scale, _) => TargetSize::Scaled(scale.as_ref().map_or(1.0, |scale| *scale.get_ref())),
        };
        let (name, is_smooth) = (name.get_ref().clone(), *filter != Some(TargetFilter::Nearest));
        pipeline.targets.push(PackTarget {
            name,
            format: *format,
            size,
            is_smooth,
            is_kept: *keep,
        });
        Ok(())
    }
}

impl PassEntry {
    /// `pipeline` has the passes before this one.
    fn read(&self, pipeline: &PackPipeline, options: &[PackOption]) -> Result<PackPass, Mistake> {
        let (name, shader) = (self.name.get_ref(), self.shader.as_ref().unwrap_or(&self.name));
        check_name(shader, std::iter::empty())?;
        if let Some(shader) =
            [&self.name, shader].into_iter().find(|it| Role::named(it.get_ref()).is_some())
        {
            return Err(Mistake::at(
                shader,
                format!("`{shader}` is the name of one of the world's pairs"),
            ));
        }
        let own = |target: &str| pipeline.targets.iter().find(|own| own.name == target);
        let output = self.output.as_ref().map_or(COLOR, |output| output.get_ref());
        if let Some(place) =
            self.output.as_ref().filter(|_| output != COLOR && own(output).is_none())
        {
            let hint = text::suggestion(
                output,
                pipeline.targets.iter().map(|it| &*it.name).chain([COLOR]),
            );
            let message = format!("`{output}` is not `{COLOR}`, nor in [[targets]]{hint}");
            let is_read = self.inputs.values().any(|input| input == place);
            let more = if is_read {
                format!(", and pass `{name}` reads its own output")
            } else {
                String::new()
            };
            return Err(Mistake::at(place, message + &more));
        }
        if let Some(format) = self.format.as_ref().filter(|_| output != COLOR) {
            return Err(Mistake::at(
                format,
                format!("the format of `{output}` is set in [[targets]]"),
            ));
        }
        let inputs = read_inputs(&self.inputs, pipeline, |target| {
            own(target).filter(|own| !own.is_kept)?;
            let remedy = "give it `keep = true` to read what it held before";
            if target == output {
                return Some(format!("pass `{name}` reads its own output, `{target}`; {remedy}"));
            }
            let is_written = pipeline.passes.iter().any(|earlier| earlier.output == target);
            (!is_written).then(|| format!("no pass before `{name}` writes `{target}`; {remedy}"))
        })?;
        Ok(PackPass {
            name: name.clone(),
            shader: shader.get_ref().clone(),
            inputs,
            output: output.to_owned(),
            format: self.format.as_ref().map_or(pipeline.color_format, |format| *format.get_ref()),
            when: Condition::read(&self.when, options)?,
        })
    }
}

impl ShadowEntry {
    fn read(&self, options: &[PackOption]) -> Result<PackShadows, Mistake> {
        let cascades = self.cascades.as_ref();
        if let Some(place) = cascades.filter(|it| !(1..=MAX_CASCADES).contains(it.get_ref())) {
            return Err(Mistake::at(place, format!("must be from 1 to {MAX_CASCADES}")));
        }
        Ok(PackShadows {
            when: Condition::read(&self.when, options)?,
            cascades: cascades.map_or(3, |count| *count.get_ref()),
            resolution: Amount::read(&self.resolution, 1024.0, [128.0, 8192.0], options)?,
            distance: Amount::read(&self.distance, 144.0, [8.0, 1024.0], options)?,
            far_distance: Amount::read(&self.far_distance, 0.0, [0.0, 16_384.0], options)?,
        })
    }
}

/// `objection` is asked only about targets that exist.
fn read_inputs(
    entries: &InputEntries,
    pipeline: &PackPipeline,
    objection: impl Fn(&str) -> Option<String>,
) -> Result<Vec<TargetInput>, Mistake> {
    let known = || pipeline.targets.iter().map(|own| &*own.name).chain(ENGINE_TARGETS);
    let read = |(index, (sampler, place)): (usize, (&String, &Spanned<String>))| {
        let target = place.get_ref().as_str();
        let problem = if index >= TextureUnit::OWN {
            Some(format!("there may be at most {} inputs", TextureUnit::OWN))
        } else if Role::all().any(|role| role.interface().uniforms().any(|(it, _)| it == sampler)) {
            Some(format!("the engine sets `{sampler}` itself; give the sampler another name"))
        } else if known().all(|name| name != target) {
            Some(format!(
                "the input is missing: there is no target `{target}`{}",
                text::suggestion(target, known())
            ))
        } else if target == SHADOW && pipeline.shadows.is_none() {
            Some(format!("the input is missing: `{SHADOW}` needs a [shadows] table"))
        } else {
            objection(target)
        };
        problem.map_or(Ok((sampler.clone(), target.to_owned())), |it| Err(Mistake::at(place, it)))
    };
    entries.iter().enumerate().map(read).collect()
}

/// Names become file names, so they can lead nowhere else.
fn check_name<'a>(
    name: &Spanned<String>,
    mut earlier: impl Iterator<Item = &'a Spanned<String>>,
) -> Result<(), Mistake> {
    let is_allowed = |c: char| c.is_alphanumeric() || "_-".contains(c);
    if name.get_ref().is_empty() || !name.get_ref().chars().all(is_allowed) {
        Err(Mistake::at(name, format!("`{name}` must be made of letters, digits, `_` and `-`")))
    } else if earlier.any(|earlier| earlier == name) {
        Err(Mistake::at(name, format!("`{name}` is declared twice")))
    } else {
        Ok(())
    }
}

fn check_memory<T>(
    pipeline: &PackPipeline,
    options: &[PackOption],
    latest: &Spanned<T>,
) -> Result<(), Mistake> {
    let (mebibytes, [width, height]) =
        (pipeline.bytes(REFERENCE_SIZE, options).div_ceil(1 << 20), REFERENCE_SIZE);
    let message = format!(
        "with this the targets take {mebibytes} MiB of memory at {width}×{height}, and the limit is \
         {MEMORY_LIMIT_MIB} MiB"
    );
    (mebibytes <= MEMORY_LIMIT_MIB).then_some(()).ok_or(Mistake::at(latest, message))
}
