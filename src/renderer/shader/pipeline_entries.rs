//! Reads the tables of `pack.toml` that declare a pipeline, and refuses what could not work.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::contract::{MAX_CASCADES, TextureUnit};
use super::option_entries::{Amount, Condition, ManifestError};
use super::pack_pipeline::{
    COLOR, ENGINE_TARGETS, FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, PackPass, PackPipeline,
    PackShadows, PackTarget, SHADOW, TargetInput, TargetSize,
};
use super::role::Role;
use crate::assets::text;
use crate::renderer::gl::TargetFormat;
use crate::renderer::scene::PackOption;

/// The most memory that a pack's targets may take, for a picture of [`REFERENCE_SIZE`].
const MEMORY_LIMIT_MIB: u64 = 1024;
const BYTES_PER_MIB: u64 = 1 << 20;
const REFERENCE_SIZE: [u32; 2] = [1920, 1080];
const MAX_SCALE: f32 = 4.0;
const MAX_SIDE: u32 = 16_384;

const SUN_TILT_LIMITS: RangeInclusive<f32> = -60.0..=60.0;

const DEFAULT_CASCADES: usize = 3;
const SHADOW_RESOLUTION: AmountKey = AmountKey { default: 1024.0, limits: 128.0..=8192.0 };
const SHADOW_DISTANCE: AmountKey = AmountKey { default: 144.0, limits: 8.0..=1024.0 };
const SHADOW_FAR_DISTANCE: AmountKey = AmountKey { default: 0.0, limits: 0.0..=16_384.0 };

/// The rules for an optional key that holds an [`Amount`].
struct AmountKey {
    default: f32,
    limits: RangeInclusive<f32>,
}

/// A table that maps each sampler's name to the target that it reads.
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

/// The keys of a manifest that make up its pipeline.
pub struct PipelineEntries<'a> {
    pub targets: &'a [TargetEntry],
    pub inputs: &'a InputEntries,
    pub shadows: Option<&'a Spanned<ShadowEntry>>,
    pub passes: &'a [PassEntry],
    pub sun_tilt: Option<&'a Spanned<Value>>,
}

impl PipelineEntries<'_> {
    /// Builds the pipeline. Memory is checked after each entry, so that an error points at the
    /// entry that went over the limit.
    pub fn read(&self, options: &[PackOption]) -> Result<PackPipeline, ManifestError> {
        let mut pipeline = PackPipeline::default();
        if let Some(tilt) = self.sun_tilt {
            pipeline.sun_tilt = Some(Amount::read(tilt, SUN_TILT_LIMITS, options)?);
        }
        if let Some(shadows) = self.shadows {
            pipeline.shadows = Some(shadows.get_ref().read(options)?);
            check_memory(&pipeline, options, shadows)?;
        }
        for (index, entry) in self.targets.iter().enumerate() {
            check_spelling(&entry.name)?;
            check_unique(&entry.name, self.targets[..index].iter().map(|earlier| &earlier.name))?;
            entry.add_to(&mut pipeline)?;
            check_memory(&pipeline, options, &entry.name)?;
        }
        for (index, entry) in self.passes.iter().enumerate() {
            check_spelling(&entry.name)?;
            check_unique(&entry.name, self.passes[..index].iter().map(|earlier| &earlier.name))?;
            pipeline.passes.push(entry.read(&pipeline, options)?);
            check_memory(&pipeline, options, &entry.name)?;
        }
        pipeline.inputs =
            read_inputs(self.inputs, &pipeline, |target| check_ready_for_world(target, &pipeline))?;
        for TargetEntry { name, .. } in self.targets {
            if name.get_ref() != COLOR && !pipeline.writes(name.get_ref()) {
                let message = format!("no pass has `{name}` as its `output`");
                return Err(ManifestError::at(name, message));
            }
        }
        Ok(pipeline)
    }
}

impl TargetEntry {
    fn add_to(&self, pipeline: &mut PackPipeline) -> Result<(), ManifestError> {
        let name = self.name.get_ref();
        if name == COLOR {
            pipeline.color_format = self.color_format()?;
            return Ok(());
        }
        if ENGINE_TARGETS.contains(&name.as_str()) {
            let message = format!("`{name}` is one of the engine's own targets");
            return Err(ManifestError::at(&self.name, message));
        }
        pipeline.targets.push(PackTarget {
            name: name.clone(),
            format: self.format,
            size: self.read_size()?,
            is_smooth: self.filter != Some(TargetFilter::Nearest),
            is_kept: self.keep,
        });
        Ok(())
    }

    /// Reads the entry for `color`, which can only choose the picture's format.
    fn color_format(&self) -> Result<TargetFormat, ManifestError> {
        let has_other_keys =
            self.scale.is_some() || self.size.is_some() || self.filter.is_some() || self.keep;
        if has_other_keys || self.format.channels() != 4 {
            let message = "`color` takes only a `format`, and one with four channels";
            return Err(ManifestError::at(&self.name, message));
        }
        Ok(self.format)
    }

    fn read_size(&self) -> Result<TargetSize, ManifestError> {
        match (&self.scale, &self.size) {
            (None, None) => Ok(TargetSize::Scaled(1.0)),
            (Some(_), Some(size)) => {
                Err(ManifestError::at(size, "give `scale` or `size`, not both"))
            }
            (Some(scale), None) => {
                if !(f32::MIN_POSITIVE..=MAX_SCALE).contains(scale.get_ref()) {
                    let message = format!("must be above 0, and at most {MAX_SCALE}");
                    return Err(ManifestError::at(scale, message));
                }
                Ok(TargetSize::Scaled(*scale.get_ref()))
            }
            (None, Some(size)) => {
                if !size.get_ref().iter().all(|side| (1..=MAX_SIDE).contains(side)) {
                    let message = format!("each side must be from 1 to {MAX_SIDE}");
                    return Err(ManifestError::at(size, message));
                }
                Ok(TargetSize::Fixed(*size.get_ref()))
            }
        }
    }
}

impl PassEntry {
    /// Reads the pass. `pipeline` holds every target, but only the passes before this one.
    fn read(
        &self,
        pipeline: &PackPipeline,
        options: &[PackOption],
    ) -> Result<PackPass, ManifestError> {
        let shader = self.shader.as_ref().unwrap_or(&self.name);
        check_spelling(shader)?;
        for name in [&self.name, shader] {
            if Role::named(name.get_ref()).is_some() {
                let message = format!("`{name}` is the name of one of the world's pairs");
                return Err(ManifestError::at(name, message));
            }
        }
        let output = self.read_output(pipeline)?;
        let format = match &self.format {
            None => pipeline.color_format,
            Some(format) if output == COLOR => *format.get_ref(),
            Some(format) => {
                let message = format!("the format of `{output}` is set in [[targets]]");
                return Err(ManifestError::at(format, message));
            }
        };
        let check_ready = |target: &str| self.check_ready(target, output, pipeline);
        Ok(PackPass {
            name: self.name.get_ref().clone(),
            shader: shader.get_ref().clone(),
            inputs: read_inputs(&self.inputs, pipeline, check_ready)?,
            output: output.to_owned(),
            format,
            when: Condition::read(self.when.as_ref(), options)?,
        })
    }

    fn read_output(&self, pipeline: &PackPipeline) -> Result<&str, ManifestError> {
        let Some(key) = &self.output else { return Ok(COLOR) };
        let output = key.get_ref();
        if output == COLOR || pipeline.target(output).is_some() {
            return Ok(output);
        }
        let known = pipeline.targets.iter().map(|target| target.name.as_str()).chain([COLOR]);
        let hint = text::suggestion(output, known);
        let mut message = format!("`{output}` is not `{COLOR}`, nor in [[targets]]{hint}");
        if self.inputs.values().any(|input| input == key) {
            message += &format!(", and pass `{}` reads its own output", self.name);
        }
        Err(ManifestError::at(key, message))
    }

    /// Checks that `target` holds something by the time that this pass reads it.
    fn check_ready(
        &self,
        target: &str,
        output: &str,
        pipeline: &PackPipeline,
    ) -> Result<(), String> {
        // The engine's own targets and kept targets are always ready for a pass.
        if pipeline.target(target).is_none_or(|target| target.is_kept) {
            return Ok(());
        }
        let name = &self.name;
        let remedy = "give it `keep = true` to read what it held before";
        if target == output {
            Err(format!("pass `{name}` reads its own output, `{target}`; {remedy}"))
        } else if !pipeline.writes(target) {
            Err(format!("no pass before `{name}` writes `{target}`; {remedy}"))
        } else {
            Ok(())
        }
    }
}

impl ShadowEntry {
    fn read(&self, options: &[PackOption]) -> Result<PackShadows, ManifestError> {
        let cascades = match &self.cascades {
            None => DEFAULT_CASCADES,
            Some(count) if (1..=MAX_CASCADES).contains(count.get_ref()) => *count.get_ref(),
            Some(count) => {
                return Err(ManifestError::at(count, format!("must be from 1 to {MAX_CASCADES}")));
            }
        };
        let read_amount = |key: &Option<Spanned<Value>>, rules: AmountKey| match key {
            Some(key) => Amount::read(key, rules.limits, options),
            None => Ok(Amount::Fixed(rules.default)),
        };
        Ok(PackShadows {
            when: Condition::read(self.when.as_ref(), options)?,
            cascades,
            resolution: read_amount(&self.resolution, SHADOW_RESOLUTION)?,
            distance: read_amount(&self.distance, SHADOW_DISTANCE)?,
            far_distance: read_amount(&self.far_distance, SHADOW_FAR_DISTANCE)?,
        })
    }
}

/// Reads a table of inputs. `check_ready` is asked about each target that exists, and says whether
/// the target holds something when it is read.
fn read_inputs(
    entries: &InputEntries,
    pipeline: &PackPipeline,
    check_ready: impl Fn(&str) -> Result<(), String>,
) -> Result<Vec<TargetInput>, ManifestError> {
    let mut inputs = Vec::new();
    for (sampler, key) in entries {
        let error = |cause: String| ManifestError::at(key, cause);
        if inputs.len() == TextureUnit::EXTRA_COUNT {
            return Err(error(format!("there may be at most {} inputs", TextureUnit::EXTRA_COUNT)));
        }
        let input = TargetInput { sampler: sampler.clone(), target: key.get_ref().clone() };
        check_input_names(&input, pipeline).map_err(error)?;
        check_ready(&input.target).map_err(error)?;
        inputs.push(input);
    }
    Ok(inputs)
}

/// Checks that the sampler's name is free, and that the target exists.
fn check_input_names(input: &TargetInput, pipeline: &PackPipeline) -> Result<(), String> {
    let TargetInput { sampler, target } = input;
    if Role::all().any(|role| role.interface().uniform(sampler).is_some()) {
        return Err(format!("the engine sets `{sampler}` itself; give the sampler another name"));
    }
    let own_targets = pipeline.targets.iter().map(|own| own.name.as_str());
    let known: Vec<_> = own_targets.chain(ENGINE_TARGETS).collect();
    if !known.contains(&target.as_str()) {
        let hint = text::suggestion(target, known);
        return Err(format!("the input is missing: there is no target `{target}`{hint}"));
    }
    if target == SHADOW && pipeline.shadows.is_none() {
        return Err(format!("the input is missing: `{SHADOW}` needs a [shadows] table"));
    }
    Ok(())
}

/// Checks that `target` holds something while the world is drawn, which is before any pass runs.
fn check_ready_for_world(target: &str, pipeline: &PackPipeline) -> Result<(), String> {
    let is_kept = pipeline.target(target).is_some_and(|target| target.is_kept);
    if is_kept || [SHADOW, OPAQUE_COLOR, OPAQUE_DEPTH, FAR_DEPTH].contains(&target) {
        return Ok(());
    }
    Err(format!(
        "`{target}` is not ready while the world is drawn; only {SHADOW}, {OPAQUE_COLOR}, \
         {OPAQUE_DEPTH}, {FAR_DEPTH} and kept targets are"
    ))
}

/// Checks a name's letters. Names become file names, so they must not be able to leave a folder.
fn check_spelling(name: &Spanned<String>) -> Result<(), ManifestError> {
    let is_allowed = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '-';
    if name.get_ref().is_empty() || !name.get_ref().chars().all(is_allowed) {
        let message = format!("`{name}` must be made of letters, digits, `_` and `-`");
        return Err(ManifestError::at(name, message));
    }
    Ok(())
}

fn check_unique<'a>(
    name: &Spanned<String>,
    mut earlier_names: impl Iterator<Item = &'a Spanned<String>>,
) -> Result<(), ManifestError> {
    if earlier_names.any(|earlier| earlier == name) {
        return Err(ManifestError::at(name, format!("`{name}` is declared twice")));
    }
    Ok(())
}

fn check_memory<T>(
    pipeline: &PackPipeline,
    options: &[PackOption],
    latest_entry: &Spanned<T>,
) -> Result<(), ManifestError> {
    let mebibytes = pipeline.max_bytes(REFERENCE_SIZE, options).div_ceil(BYTES_PER_MIB);
    if mebibytes <= MEMORY_LIMIT_MIB {
        return Ok(());
    }
    let [width, height] = REFERENCE_SIZE;
    let message = format!(
        "with this the targets take {mebibytes} MiB of memory at {width}×{height}, and the limit is \
         {MEMORY_LIMIT_MIB} MiB"
    );
    Err(ManifestError::at(latest_entry, message))
}
