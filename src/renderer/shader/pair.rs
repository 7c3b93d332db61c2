//! The sources of one program, with all that is known of it before it is compiled.

use super::features::DeclaredFeatures;
use super::pack_pipeline::TargetInput;
use crate::renderer::dialect::Dialect;
use crate::renderer::gl::ShaderStage;
use crate::renderer::glsl::{Code, Source};

/// The stages of one program: a vertex and a fragment shader, and sometimes a geometry shader.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub sources: Vec<Source>,
    pub dialect: Dialect,
    pub features: DeclaredFeatures,
    /// The targets that the program may read.
    pub inputs: Vec<TargetInput>,
    /// The name of the pack's pass, if the program is one.
    pub pass_name: Option<String>,
}

impl Pair {
    /// Makes a pair in this engine's own dialect, with no declared features and no inputs.
    pub fn native(sources: Vec<Source>) -> Self {
        Self {
            sources,
            dialect: Dialect::NATIVE,
            features: DeclaredFeatures::default(),
            inputs: Vec::new(),
            pass_name: None,
        }
    }

    pub fn code(&self) -> Code {
        Code::from_sources(&self.sources)
    }

    /// Returns whether every stage is a built-in file.
    pub fn is_built_in(&self) -> bool {
        self.sources.iter().all(|source| source.is_built_in)
    }
}

/// Returns an input that the fragment stage reads, and that no earlier stage writes.
pub fn unwritten_input(sources: &[Source]) -> Option<String> {
    let is_fragment = |source: &Source| source.stage == ShaderStage::Fragment;
    let fragment = Code::from_sources(sources.iter().filter(|source| is_fragment(source)));
    let earlier_stages = Code::from_sources(sources.iter().filter(|source| !is_fragment(source)));
    fragment.input_missing_from(&earlier_stages).map(str::to_owned)
}
