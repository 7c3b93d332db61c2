//! All that one view keeps from frame to frame. A split screen has two.

use std::rc::Rc;

use anyhow::Result;

use super::gl::{Gl, RenderTarget};
use super::pipeline::{FramePlan, Targets};
use super::shader::pack_pipeline::SHADOW;
use super::shadows::ShadowMaps;
use super::uniforms::ViewHistory;
use super::visibility::{FarVisibility, Visibility};

pub struct View {
    pub near: Visibility,
    pub far: FarVisibility,
    /// Of far terrain's projection.
    pub far_planes: [f32; 2],
    pub shadows: ShadowMaps,
    pub history: ViewHistory,
    pub plan: FramePlan,
    /// `None` until the first frame, and after the picture has changed.
    pub targets: Option<Targets>,
    /// The name of the pack that it last drew with.
    pack: String,
}

impl View {
    pub fn new(gl: &Gl) -> Self {
        let (far, far_planes, shadows, history, plan, targets, pack) = Default::default();
        Self { near: Visibility::new(gl), far, far_planes, shadows, history, plan, targets, pack }
    }

    /// Makes the targets that `plan` needs, if those that it has will not do.
    pub fn follow(
        &mut self,
        gl: &Gl,
        pack: &str,
        plan: FramePlan,
        picture: &Rc<RenderTarget>,
    ) -> Result<()> {
        let is_same = |old: &FramePlan| {
            (&old.targets, &old.cleared_targets, &old.aliases)
                == (&plan.targets, &plan.cleared_targets, &plan.aliases)
        };
        if self.targets.is_none() || pack != self.pack || !is_same(&self.plan) {
            pack.clone_into(&mut self.pack);
            (self.targets, self.shadows, self.history) = Default::default();
            self.targets = Some(Targets::new(gl, &plan, picture)?);
        }
        self.plan = plan;
        Ok(())
    }

    pub fn clear_kept_targets(&self) {
        let own = self.plan.cleared_targets.iter().filter(|spec| spec.name != SHADOW);
        if let Some(targets) = &self.targets {
            own.for_each(|spec| targets.clear(&spec.name));
        }
    }
}
