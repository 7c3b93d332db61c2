//! Which targets and which of a pack's passes a frame needs, with its options as they are.

use crate::renderer::gl::{TargetFormat, TargetSpec};
use crate::renderer::scene::{Frame, ViewMode};
use crate::renderer::shader::pack_pipeline::{
    COLOR, DEPTH, FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, SHADOW, WORLD,
};
use crate::renderer::shader::{Role, Shaders};
use crate::renderer::shadows::ShadowLayout;

// These have spaces, so that no pack can name a target the same.
/// What the user sees. Every view ends in it, and the interface is drawn over it.
pub const PICTURE: &str = "the picture";
/// For what is always in front, such as the hand, which must never sink into a wall.
pub const FOREGROUND_DEPTH: &str = "foreground depth";
/// Far terrain and the clouds over it, multiplied by alpha.
pub const FAR_COLOR: &str = "far color";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FramePlan {
    /// Those that the engine's passes fill whenever they are read.
    pub targets: Vec<TargetSpec>,
    /// Those that start out empty.
    pub cleared_targets: Vec<TargetSpec>,
    /// Second names, and the targets that they stand for.
    pub aliases: Vec<(&'static str, String)>,
    pub passes: Vec<PlannedPass>,
    pub shadows: Option<ShadowLayout>,
    pub has_far: bool,
    /// Those that a program samples, or that are on show.
    read: Vec<String>,
    /// Those that hold something to see, by the names that packs and users know.
    pub visible: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlannedPass {
    pub role: Role,
    pub output: String,
    /// The target that holds `color` when it runs.
    pub color: String,
    /// Where its output's last contents go, if it reads them.
    pub earlier: Option<String>,
}

impl FramePlan {
    /// `largest` is the driver's limit on a target's side.
    pub fn new(
        frame: &Frame,
        shaders: &Shaders,
        picture: &TargetSpec,
        [is_split, has_far]: [bool; 2],
        largest: u32,
    ) -> Self {
        let (pipeline, view) = (shaders.pack().pipeline(), frame.options.view);
        let runs = |role: Role| match role {
            Role::Pass(index) => pipeline.passes[index].when.holds(shaders.options()),
            _ => true,
        };
        let programs = || shaders.programs().filter(|&(role, _)| view.is_shaded() && runs(role));
        let read = programs().flat_map(|(_, program)| program.inputs()).map(|input| &input.target);
        let mut plan = Self {
            read: read.chain(&frame.shown_target).cloned().collect(),
            shadows: ShadowLayout::of(shaders, frame, largest),
            has_far,
            ..Self::default()
        };
        let format_for =
            |format: TargetFormat| if view == ViewMode::Nan { format.floating() } else { format };
        let passes = Vec::from_iter(programs().filter_map(|(role, _)| match role {
            Role::Pass(index) => Some((role, &pipeline.passes[index])),
            _ => None,
        }));

        // A view that reads its own picture needs all of one, not just its strip.
        let is_direct =
            passes.is_empty() && view != ViewMode::Nan && !(is_split && plan.reads(OPAQUE_COLOR));
        let world_format =
            format_for(if passes.is_empty() { picture.format } else { pipeline.color_format });
        plan.add_engine_targets(picture, world_format, is_direct, !passes.is_empty());

        let shows_color = frame.shown_target.as_ref().is_none_or(|name| name == COLOR);
        let last = passes.iter().rposition(|(_, pass)| pass.output == COLOR);
        let last = last.filter(|&last| {
            let is_read_later =
                passes[last + 1..].iter().flat_map(|(_, it)| &it.inputs).any(|it| it.1 == COLOR);
            shows_color && view != ViewMode::Nan && !is_read_later
        });
        let mut color = if is_direct { PICTURE } else { WORLD }.to_owned();
        for (place, &(role, pass)) in passes.iter().enumerate() {
            let reads_output =
                pass.output != COLOR && pass.inputs.iter().any(|it| it.1 == pass.output);
            let earlier = reads_output.then(|| earlier_name(&pass.output));
            let mut planned =
                PlannedPass { role, output: pass.output.clone(), color: color.clone(), earlier };
            if pass.output == COLOR {
                color = if last == Some(place) {
                    PICTURE.to_owned()
                } else {
                    plan.spare_color(&color, format_for(pass.format), picture.size)
                };
                planned.output.clone_from(&color);
            }
            plan.passes.push(planned);
        }
        plan.aliases.push((COLOR, color));

        for target in &pipeline.targets {
            let writers = || plan.passes.iter().filter(|pass| pass.output == target.name);
            let (is_written, earlier) =
                (writers().next().is_some(), writers().find_map(|it| it.earlier.clone()));
            let size = target.size.for_picture(picture.size).map(|side| side.min(largest));
            let spec = |name: &str| TargetSpec {
                is_smooth: target.is_smooth,
                ..TargetSpec::new(name, format_for(target.format), size)
            };
            if is_written || plan.reads(&target.name) {
                plan.cleared_targets
                    .extend([&target.name].into_iter().chain(&earlier).map(|it| spec(it)));
            }
            plan.visible.extend(is_written.then(|| target.name.clone()));
        }
        if has_far || plan.reads(FAR_DEPTH) {
            plan.visible.push(FAR_DEPTH.to_owned());
        }
        plan
    }

    pub fn reads(&self, target: &str) -> bool {
        self.read.iter().any(|name| name == target)
    }

    /// Whether `name` is the picture under another name.
    pub fn is_picture(&self, name: &str) -> bool {
        self.aliases.iter().any(|(alias, target)| *alias == name && target == PICTURE)
    }

    fn add_engine_targets(
        &mut self,
        picture: &TargetSpec,
        world: TargetFormat,
        is_direct: bool,
        has_passes: bool,
    ) {
        let flat = |name, format| TargetSpec::new(name, format, picture.size);
        let sampled = |name, format| TargetSpec { samples: picture.samples, ..flat(name, format) };
        let depth = TargetFormat::Depth24;
        self.targets =
            vec![sampled(DEPTH, depth), sampled(FAR_COLOR, world), sampled(FAR_DEPTH, depth)];
        self.visible = [COLOR, WORLD, DEPTH].map(String::from).into();
        if is_direct {
            self.aliases.push((WORLD, PICTURE.to_owned()));
        } else {
            self.targets.push(sampled(WORLD, world));
        }
        // Passes would otherwise treat the hand as whatever is behind it.
        if has_passes {
            self.aliases.push((FOREGROUND_DEPTH, DEPTH.to_owned()));
        } else {
            self.targets.push(sampled(FOREGROUND_DEPTH, depth));
        }
        for (name, format) in [(OPAQUE_COLOR, world), (OPAQUE_DEPTH, depth)] {
            if self.reads(name) {
                self.targets.push(flat(name, format));
                self.visible.push(name.to_owned());
            }
        }
        if self.shadows.is_some() || self.reads(SHADOW) {
            let size = self.shadows.as_ref().map_or([1, 1], |layout| layout.size);
            self.cleared_targets.push(TargetSpec::new(SHADOW, depth, size));
            self.visible.extend(self.shadows.is_some().then(|| SHADOW.to_owned()));
        }
    }

    /// A target for the next `color`, other than the one that holds it now.
    fn spare_color(&mut self, current: &str, format: TargetFormat, size: [u32; 2]) -> String {
        let [first, second] =
            [1, 2].map(|turn| format!("{COLOR} ({format:?} {turn})").to_lowercase());
        let name = if first == current { second } else { first };
        if self.targets.iter().all(|target| target.name != name) {
            self.targets.push(TargetSpec::new(&name, format, size));
        }
        name
    }
}

fn earlier_name(target: &str) -> String {
    format!("{target} (earlier)")
}
