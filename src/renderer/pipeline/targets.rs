//! The textures that passes draw into, by name.

use std::cell::RefCell;
use std::collections::hash_map::Entry;

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;

use crate::renderer::gl::{Framebuffer, Gl, RenderTarget, TargetFormat};

#[derive(Clone, Copy, Debug)]
pub struct TargetSpec {
    pub name: &'static str,
    pub format: TargetFormat,
    /// `None` follows the picture, in size and in samples.
    pub fixed_size: Option<[u32; 2]>,
}

/// The names of the targets that a pass draws into: at most one of each format.
pub type Output = &'static [&'static str];

pub struct Targets {
    gl: Gl,
    /// Made on first use. Declared before the targets, which they must not outlive.
    framebuffers: RefCell<FxHashMap<Output, Framebuffer>>,
    targets: Vec<(TargetSpec, RenderTarget)>,
}

impl Targets {
    /// For a picture of `size` pixels, with `samples` in each.
    pub fn new(gl: &Gl, specs: &[TargetSpec], size: [u32; 2], samples: u32) -> Result<Self> {
        let mut targets = Vec::new();
        for &spec in specs {
            let (size, samples) = spec.fixed_size.map_or((size, samples), |fixed| (fixed, 1));
            targets.push((spec, RenderTarget::new(gl, spec.format, size, samples)?));
        }
        Ok(Self { gl: gl.clone(), framebuffers: RefCell::default(), targets })
    }

    pub fn get(&self, name: &str) -> Result<&RenderTarget> {
        let found = self.targets.iter().find(|(spec, _)| spec.name == name);
        found.map(|(_, target)| target).with_context(|| format!("there is no target `{name}`"))
    }

    /// Whether `output` has the picture's size.
    pub fn follows_picture(&self, output: Output) -> bool {
        let mut own = self.targets.iter().filter(|(spec, _)| output.contains(&spec.name));
        own.all(|(spec, _)| spec.fixed_size.is_none())
    }

    /// Sends drawing to `output`.
    pub fn bind(&self, output: Output) -> Result<()> {
        match self.framebuffers.borrow_mut().entry(output) {
            Entry::Occupied(known) => known.get().bind(),
            Entry::Vacant(new) => {
                let targets =
                    output.iter().map(|name| self.get(name)).collect::<Result<Vec<_>>>()?;
                new.insert(Framebuffer::new(&self.gl, &targets)?).bind();
            }
        }
        Ok(())
    }
}
