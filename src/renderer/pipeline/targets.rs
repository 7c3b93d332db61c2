//! The textures that passes draw into, by name.

use std::cell::{OnceCell, RefCell};
use std::collections::hash_map::Entry;
use std::rc::Rc;

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;

use super::FramePlan;
use crate::renderer::gl::{Framebuffer, Gl, RenderTarget, ShadowSampler};

/// The names of the targets that a pass draws into: at most one for colour, and one for depth.
pub type Output = &'static [&'static str];

pub struct Targets {
    gl: Gl,
    /// Made on first use. Declared before the targets, which they must not outlive.
    framebuffers: RefCell<FxHashMap<Vec<*const RenderTarget>, Framebuffer>>,
    targets: RefCell<FxHashMap<String, Rc<RenderTarget>>>,
    shadow_sampler: OnceCell<ShadowSampler>,
}

impl Targets {
    pub fn new(gl: &Gl, plan: &FramePlan, picture: &Rc<RenderTarget>) -> Result<Self> {
        let mut targets = FxHashMap::default();
        for spec in plan.targets.iter().chain(&plan.cleared_targets) {
            targets.insert(spec.name.clone(), Rc::new(RenderTarget::new(gl, spec.clone())?));
        }
        targets.insert(picture.spec().name.clone(), picture.clone());
        for (alias, name) in &plan.aliases {
            targets.insert((*alias).to_owned(), targets[name].clone());
        }
        let (framebuffers, shadow_sampler) = Default::default();
        let targets =
            Self { gl: gl.clone(), framebuffers, targets: targets.into(), shadow_sampler };
        plan.cleared_targets.iter().for_each(|spec| targets.clear(&spec.name));
        Ok(targets)
    }

    /// To black, or to the farthest depth.
    pub fn clear(&self, name: &str) {
        if let Ok(target) = self.get(name) {
            target.bind();
            self.gl.clear(Some([0.0; 4]));
        }
    }

    pub fn get(&self, name: &str) -> Result<Rc<RenderTarget>> {
        self.targets
            .borrow()
            .get(name)
            .cloned()
            .with_context(|| format!("there is no target `{name}`"))
    }

    /// Gives each the other's name.
    pub fn swap(&self, first: &str, second: &str) -> Result<()> {
        let renamed = [(first, self.get(second)?), (second, self.get(first)?)];
        self.targets.borrow_mut().extend(renamed.map(|(name, target)| (name.to_owned(), target)));
        Ok(())
    }

    pub fn shadow_sampler(&self) -> &ShadowSampler {
        self.shadow_sampler.get_or_init(|| ShadowSampler::new(&self.gl))
    }

    /// Sends drawing to `output`.
    pub fn bind(&self, output: &[Rc<RenderTarget>]) -> Result<()> {
        output.iter().for_each(|target| target.will_change());
        match self.framebuffers.borrow_mut().entry(output.iter().map(Rc::as_ptr).collect()) {
            Entry::Occupied(known) => known.get().bind(),
            Entry::Vacant(new) => {
                let targets = Vec::from_iter(output.iter().map(|target| &**target));
                new.insert(Framebuffer::new(&self.gl, &targets)?).bind();
            }
        }
        Ok(())
    }
}
