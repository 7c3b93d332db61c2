//! Works out which targets, and which of a pack's passes, a frame needs with its current options.

use crate::renderer::gl::{TargetFormat, TargetSpec};
use crate::renderer::scene::{Frame, ViewMode};
use crate::renderer::shader::pack_pipeline::{
    COLOR, DEPTH, FAR_DEPTH, OPAQUE_COLOR, OPAQUE_DEPTH, PackPass, SHADOW, WORLD,
};
use crate::renderer::shader::{Role, Shaders};
use crate::renderer::shadows::ShadowLayout;

// These names have spaces in them, so that no pack can give a target the same name.

/// The target that the user sees. Every view ends in it, and the interface is drawn over it.
pub const PICTURE: &str = "the picture";
/// The depth of what is always in front, such as the hand, which must never sink into a wall.
pub const FOREGROUND_DEPTH: &str = "foreground depth";
/// Far terrain and the clouds over it, with colour premultiplied by alpha.
pub const FAR_COLOR: &str = "far color";

/// The facts that a plan is made from.
#[derive(Clone, Copy)]
pub struct PlanInputs<'a> {
    pub frame: &'a Frame,
    pub shaders: &'a Shaders,
    pub picture: &'a TargetSpec,
    /// This flag is set if the view draws only one strip of a split screen.
    pub is_split: bool,
    pub has_far_terrain: bool,
    /// The driver's limit on the side of a target.
    pub max_target_size: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FramePlan {
    /// The targets that some pass always fills before they are read.
    pub targets: Vec<TargetSpec>,
    /// The targets that may be read before they are filled, and so must start out empty.
    pub cleared_targets: Vec<TargetSpec>,
    pub aliases: Vec<Alias>,
    /// The pack's passes that run in this frame, in order.
    pub passes: Vec<PlannedPass>,
    pub shadows: Option<ShadowLayout>,
    pub has_far_terrain: bool,
    /// The targets that a program samples, or that are shown in place of the picture.
    read_targets: Vec<String>,
    /// The targets that hold something worth showing, by the names that packs and users know.
    pub viewable_targets: Vec<String>,
}

/// A second name for a target.
#[derive(Clone, Debug, PartialEq)]
pub struct Alias {
    pub name: &'static str,
    pub target: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlannedPass {
    pub role: Role,
    pub output: String,
    /// The target that holds `color` when the pass runs.
    pub color: String,
    /// If the pass reads its own output, this target takes over the output's previous contents.
    pub previous_output: Option<String>,
}

/// One of a pack's passes that is switched on, and has a program.
struct ActivePass<'a> {
    role: Role,
    declared: &'a PackPass,
}

impl FramePlan {
    pub fn new(inputs: PlanInputs) -> Self {
        let mut plan = Self {
            read_targets: inputs.read_targets(),
            shadows: ShadowLayout::of(inputs.shaders, inputs.frame, inputs.max_target_size),
            has_far_terrain: inputs.has_far_terrain,
            ..Self::default()
        };
        let passes = inputs.active_passes();
        // A view whose shaders sample the opaque world needs a whole target of its own for the
        // world, and not just its strip of the shared picture.
        let needs_own_picture = inputs.is_split && plan.reads(OPAQUE_COLOR);
        let needs_world_target = !passes.is_empty() || inputs.finds_nans() || needs_own_picture;
        let world = if needs_world_target { WORLD } else { PICTURE };

        plan.add_engine_targets(inputs, &passes, world);
        plan.add_passes(inputs, &passes, world);
        plan.add_pack_targets(inputs);
        if inputs.has_far_terrain || plan.reads(FAR_DEPTH) {
            plan.viewable_targets.push(FAR_DEPTH.to_owned());
        }
        plan
    }

    pub fn reads(&self, target: &str) -> bool {
        self.read_targets.iter().any(|name| name == target)
    }

    /// Returns whether `name` is an alias of the picture.
    pub fn is_picture(&self, name: &str) -> bool {
        self.aliases.iter().any(|alias| alias.name == name && alias.target == PICTURE)
    }

    /// Returns whether the targets that were made for `other` will also do for this plan.
    pub fn has_same_targets_as(&self, other: &Self) -> bool {
        self.targets == other.targets
            && self.cleared_targets == other.cleared_targets
            && self.aliases == other.aliases
    }

    /// Adds the targets of the engine's own passes. `world` is the one that the world is drawn
    /// into.
    fn add_engine_targets(&mut self, inputs: PlanInputs, passes: &[ActivePass], world: &str) {
        let picture = inputs.picture;
        let pipeline = inputs.shaders.pack().pipeline();
        let color = inputs.format_for(if passes.is_empty() {
            picture.format
        } else {
            pipeline.color_format
        });
        let depth = TargetFormat::Depth24;
        let single_sampled = |name, format| TargetSpec::new(name, format, picture.size);
        let multisampled =
            |name, format| TargetSpec { samples: picture.samples, ..single_sampled(name, format) };

        self.targets.push(multisampled(DEPTH, depth));
        self.targets.push(multisampled(FAR_COLOR, color));
        self.targets.push(multisampled(FAR_DEPTH, depth));
        self.viewable_targets.extend([COLOR, WORLD, DEPTH].map(String::from));
        if world == WORLD {
            self.targets.push(multisampled(WORLD, color));
        } else {
            self.add_alias(WORLD, world);
        }
        if passes.is_empty() {
            self.targets.push(multisampled(FOREGROUND_DEPTH, depth));
        } else {
            // The hand must write to `depth`. Otherwise a pack's passes would give its pixels the
            // depth of whatever is behind it.
            self.add_alias(FOREGROUND_DEPTH, DEPTH);
        }
        if self.reads(OPAQUE_COLOR) {
            self.targets.push(single_sampled(OPAQUE_COLOR, color));
            self.viewable_targets.push(OPAQUE_COLOR.to_owned());
        }
        if self.reads(OPAQUE_DEPTH) {
            self.targets.push(single_sampled(OPAQUE_DEPTH, depth));
            self.viewable_targets.push(OPAQUE_DEPTH.to_owned());
        }
        if let Some(layout) = &self.shadows {
            self.cleared_targets.push(TargetSpec::new(SHADOW, depth, layout.size));
            self.viewable_targets.push(SHADOW.to_owned());
        } else if self.reads(SHADOW) {
            // Shadows are switched off, but their sampler still needs a texture.
            self.cleared_targets.push(TargetSpec::new(SHADOW, depth, [1, 1]));
        }
    }

    /// Adds the pack's passes. A pass cannot read the target that it writes, so `color` moves to
    /// another target with each pass that writes it. It starts out in `world`.
    fn add_passes(&mut self, inputs: PlanInputs, passes: &[ActivePass], world: &str) {
        let writes_picture = inputs.pass_that_writes_picture(passes);
        let mut color = world.to_owned();
        for (index, ActivePass { role, declared }) in passes.iter().enumerate() {
            let mut planned = PlannedPass {
                role: *role,
                output: declared.output.clone(),
                color: color.clone(),
                previous_output: None,
            };
            if declared.output == COLOR {
                color = if writes_picture == Some(index) {
                    PICTURE.to_owned()
                } else {
                    let format = inputs.format_for(declared.format);
                    self.spare_color_target(&color, format, inputs.picture.size)
                };
                planned.output.clone_from(&color);
            } else if declared.reads(&declared.output) {
                planned.previous_output = Some(format!("{} (earlier)", declared.output));
            }
            self.passes.push(planned);
        }
        self.add_alias(COLOR, &color);
    }

    /// Adds those of the pack's own targets that anything writes or reads in this frame.
    fn add_pack_targets(&mut self, inputs: PlanInputs) {
        for target in &inputs.shaders.pack().pipeline().targets {
            let mut writers =
                self.passes.iter().filter(|pass| pass.output == target.name).peekable();
            let is_written = writers.peek().is_some();
            let previous_copy = writers.find_map(|pass| pass.previous_output.as_ref());

            let wanted_size = target.size.for_picture(inputs.picture.size);
            let size = wanted_size.map(|side| side.min(inputs.max_target_size));
            let spec_named = |name: &str| TargetSpec {
                is_smooth: target.is_smooth,
                ..TargetSpec::new(name, inputs.format_for(target.format), size)
            };
            if is_written || self.reads(&target.name) {
                self.cleared_targets.push(spec_named(&target.name));
            }
            if let Some(name) = previous_copy {
                self.cleared_targets.push(spec_named(name));
            }
            if is_written {
                self.viewable_targets.push(target.name.clone());
            }
        }
    }

    /// Returns the name of a target for the next `color`, and adds the target if it is new. It is
    /// never `current`, the one that holds `color` now.
    fn spare_color_target(
        &mut self,
        current: &str,
        format: TargetFormat,
        size: [u32; 2],
    ) -> String {
        // Each format has two spare targets, numbered 1 and 2, which take turns.
        let numbered = |number: u32| format!("{COLOR} ({format:?} {number})").to_lowercase();
        let name = if numbered(1) == current { numbered(2) } else { numbered(1) };
        if self.targets.iter().all(|target| target.name != name) {
            self.targets.push(TargetSpec::new(&name, format, size));
        }
        name
    }

    fn add_alias(&mut self, name: &'static str, target: &str) {
        self.aliases.push(Alias { name, target: target.to_owned() });
    }
}

impl<'a> PlanInputs<'a> {
    fn finds_nans(self) -> bool {
        self.frame.options.view == ViewMode::Nan
    }

    /// Returns the format to use in place of `format`. Only a floating-point target can hold a NaN.
    fn format_for(self, format: TargetFormat) -> TargetFormat {
        if self.finds_nans() { format.floating() } else { format }
    }

    /// Returns whether the pack's program for `role` takes part in this frame.
    fn is_active(self, role: Role) -> bool {
        let is_switched_on = match role {
            Role::Pass(index) => {
                self.shaders.pack().pipeline().passes[index].when.holds(self.shaders.options())
            }
            _ => true,
        };
        is_switched_on && self.frame.options.view.is_shaded()
    }

    fn active_passes(self) -> Vec<ActivePass<'a>> {
        let mut passes = Vec::new();
        for (role, _) in self.shaders.programs() {
            if let Role::Pass(index) = role
                && self.is_active(role)
            {
                let declared = &self.shaders.pack().pipeline().passes[index];
                passes.push(ActivePass { role, declared });
            }
        }
        passes
    }

    fn read_targets(self) -> Vec<String> {
        let mut targets = Vec::new();
        for (role, program) in self.shaders.programs() {
            if self.is_active(role) {
                targets.extend(program.inputs().iter().map(|input| input.target.clone()));
            }
        }
        targets.extend(self.frame.shown_target.clone());
        targets
    }

    /// Returns the index of the pass that can draw straight into the picture, which saves a copy.
    /// That is the last one to write `color`, provided that nothing needs `color` afterwards.
    fn pass_that_writes_picture(self, passes: &[ActivePass]) -> Option<usize> {
        let last = passes.iter().rposition(|pass| pass.declared.output == COLOR)?;
        let is_read_later = passes[last + 1..].iter().any(|pass| pass.declared.reads(COLOR));
        let shows_color = self.frame.shown_target.as_ref().is_none_or(|name| name == COLOR);
        (shows_color && !self.finds_nans() && !is_read_later).then_some(last)
    }
}
