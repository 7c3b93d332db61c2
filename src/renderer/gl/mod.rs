//! Wrappers over glow that own their GL objects, and free them on drop. This module knows nothing
//! of the rest of the engine. As in GL's specification, an object's "name" is its numeric handle.
//!
//! Every `unsafe` block here calls GL, which has two requirements. First, the context must be
//! current. That always holds, because a [`Gl`] cannot leave its thread and keeps its context
//! alive. Second, each pointer must be valid for the size that is passed with it. Each wrapper
//! takes both from one slice, or checks them.

#![expect(unsafe_code, reason = "calling GL is unsafe; see above")]

mod buffer;
mod context;
mod draw_meter;
mod driver;
mod fault;
mod fence;
mod framebuffer;
mod host_state;
mod labels;
mod pixel_art;
mod program;
mod query;
mod sampler;
mod state;
mod target_spec;
mod texture;
mod vertex_array;

pub use buffer::Buffer;
pub use context::{Gl, INSTALL_ADVICE, WeakGl};
pub use fault::GlFault;
pub use fence::Fence;
pub use framebuffer::{Framebuffer, RenderTarget};
pub use host_state::HostState;
pub use program::{ActiveVariable, GlslType, LinkedProgram, Shader, ShaderStage, Value};
pub use query::Query;
pub use sampler::ShadowSampler;
pub use state::{Blend, DepthTest, PixelRect, State};
pub use target_spec::{TargetFormat, TargetSpec};
pub use texture::{BufferTexture, Sampling, Texture, TextureShape, Volume};
pub use vertex_array::{Attribute, IndexedRanges, Primitive, VertexArray};
