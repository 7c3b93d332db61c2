//! The state that one view keeps from frame to frame. A split screen has two views.

use std::rc::Rc;

use anyhow::Result;

use super::gl::{Gl, RenderTarget};
use super::pipeline::{FramePlan, Targets};
use super::shader::pack_pipeline::SHADOW;
use super::shadows::ShadowMaps;
use super::uniforms::{ClipPlanes, ViewHistory};
use super::visibility::{FarVisibility, Visibility};

pub struct View {
    pub near: Visibility,
    pub far: FarVisibility,
    /// The planes of far terrain's projection in the last frame.
    pub far_planes: ClipPlanes,
    pub shadows: ShadowMaps,
    pub history: ViewHistory,
    pub plan: FramePlan,
    /// There are no targets before the first frame, nor just after the picture has been resized.
    pub targets: Option<Targets>,
    /// The name of the pack that the view was last drawn with.
    pack_name: String,
}

impl View {
    pub fn new(gl: &Gl) -> Self {
        Self {
            near: Visibility::new(gl),
            far: FarVisibility::default(),
            far_planes: ClipPlanes::NEAR_TERRAIN,
            shadows: ShadowMaps::default(),
            history: ViewHistory::default(),
            plan: FramePlan::default(),
            targets: None,
            pack_name: String::new(),
        }
    }

    /// Takes `plan` for the next frame. If the view's targets will not do for that, it makes new
    /// ones, and forgets all that was drawn into the old.
    pub fn set_plan(
        &mut self,
        gl: &Gl,
        pack_name: &str,
        plan: FramePlan,
        picture: &Rc<RenderTarget>,
    ) -> Result<()> {
        let can_keep_targets = self.targets.is_some()
            && pack_name == self.pack_name
            && plan.has_same_targets_as(&self.plan);
        if !can_keep_targets {
            pack_name.clone_into(&mut self.pack_name);
            // The old targets are freed first, so that both sets never take memory at once.
            self.targets = None;
            self.shadows = ShadowMaps::default();
            self.history = ViewHistory::default();
            self.targets = Some(Targets::new(gl, &plan, picture)?);
        }
        self.plan = plan;
        Ok(())
    }

    /// Makes the next frame number 0, and empties the targets that a pack keeps between frames.
    pub fn reset_history(&mut self) {
        self.history = ViewHistory::default();
        let Some(targets) = &self.targets else { return };
        for spec in &self.plan.cleared_targets {
            // The shadow map must keep the cascades that are not due to be drawn again.
            if spec.name != SHADOW {
                targets.clear(&spec.name);
            }
        }
    }
}
