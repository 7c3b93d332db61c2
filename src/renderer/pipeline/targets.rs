//! The textures that one view's passes draw into, by name.

use std::cell::{OnceCell, RefCell};
use std::collections::hash_map::Entry;
use std::rc::Rc;

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;

use super::plan::FramePlan;
use crate::renderer::gl::{Framebuffer, Gl, RenderTarget, ShadowSampler};

/// The names of the targets that a pass draws into. At most one holds colour, and one depth.
pub type Output = &'static [&'static str];

pub struct Targets {
    gl: Gl,
    /// There is a framebuffer for each set of targets that has been drawn into. This field comes
    /// before `by_name` so that it is dropped first, since framebuffers must not outlive their
    /// targets.
    framebuffers: RefCell<FxHashMap<Vec<*const RenderTarget>, Framebuffer>>,
    by_name: RefCell<FxHashMap<String, Rc<RenderTarget>>>,
    shadow_sampler: OnceCell<ShadowSampler>,
}

impl Targets {
    pub fn new(gl: &Gl, plan: &FramePlan, picture: &Rc<RenderTarget>) -> Result<Self> {
        let mut by_name = FxHashMap::default();
        for spec in plan.targets.iter().chain(&plan.cleared_targets) {
            by_name.insert(spec.name.clone(), Rc::new(RenderTarget::new(gl, spec.clone())?));
        }
        by_name.insert(picture.spec().name.clone(), picture.clone());
        for alias in &plan.aliases {
            by_name.insert(alias.name.to_owned(), by_name[&alias.target].clone());
        }
        let targets = Self {
            gl: gl.clone(),
            framebuffers: RefCell::default(),
            by_name: RefCell::new(by_name),
            shadow_sampler: OnceCell::new(),
        };
        for spec in &plan.cleared_targets {
            targets.clear(&spec.name);
        }
        Ok(targets)
    }

    /// Clears a target to black, or to the farthest depth.
    pub fn clear(&self, name: &str) {
        if let Ok(target) = self.get(name) {
            target.bind();
            self.gl.clear(Some([0.0; 4]));
        }
    }

    pub fn get(&self, name: &str) -> Result<Rc<RenderTarget>> {
        let target = self.by_name.borrow().get(name).cloned();
        target.with_context(|| format!("there is no target `{name}`"))
    }

    /// Gives each of two targets the other's name.
    pub fn swap(&self, first_name: &str, second_name: &str) -> Result<()> {
        let second = self.get(second_name)?;
        let first = self.get(first_name)?;
        let mut by_name = self.by_name.borrow_mut();
        by_name.insert(first_name.to_owned(), second);
        by_name.insert(second_name.to_owned(), first);
        Ok(())
    }

    pub fn shadow_sampler(&self) -> &ShadowSampler {
        self.shadow_sampler.get_or_init(|| ShadowSampler::new(&self.gl))
    }

    /// Sends all drawing to `output`.
    pub fn bind(&self, output: &[Rc<RenderTarget>]) -> Result<()> {
        for target in output {
            target.will_change();
        }
        let key = output.iter().map(Rc::as_ptr).collect();
        match self.framebuffers.borrow_mut().entry(key) {
            Entry::Occupied(known) => known.get().bind(),
            Entry::Vacant(vacant) => {
                let attachments: Vec<_> = output.iter().map(Rc::as_ref).collect();
                vacant.insert(Framebuffer::new(&self.gl, &attachments)?).bind();
            }
        }
        Ok(())
    }
}
