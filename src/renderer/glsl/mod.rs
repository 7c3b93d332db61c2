//! GLSL as text: source files, their includes, a rough reading of their code, and error messages.
//!
//! Nothing here needs a GL context.

mod code;
mod data_flow;
mod diagnostics;
mod directives;
mod include;
mod source;
mod tokens;

pub use code::Code;
pub use diagnostics::{explain_compile_log, explain_link_log, message_at_mention};
pub use include::{IncludedFiles, PackFile, expand_includes};
pub use source::{Includes, OPTIONS_FILE, Source, split_lines};
pub use tokens::{is_identifier, is_name, stays_within_brackets};
