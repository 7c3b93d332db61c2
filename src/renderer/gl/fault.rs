//! Detects failed GL calls, and a lost context.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use glow::HasContext;

/// The most calls of `glGetError` in one check. GL keeps a flag for each kind of error, but a lost
/// context may report itself for ever.
const MAX_ERROR_FLAGS: usize = 8;

/// A failure of the driver. The variants are ordered from the least serious to the most.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum GlFault {
    /// The driver ignored a call.
    Refused(String),
    /// Any object may now lack its storage.
    OutOfMemory,
    /// Nothing more can be drawn.
    ContextLost,
}

impl fmt::Display for GlFault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Refused(message) => message,
            Self::OutOfMemory => {
                "the graphics driver ran out of memory; try a shorter render distance or a smaller \
                 picture"
            }
            Self::ContextLost => {
                "the graphics driver was reset, as it is when it is updated or the GPU hangs"
            }
        })
    }
}

impl std::error::Error for GlFault {}

/// The signature of `glGetGraphicsResetStatus`, which GL 3.3 has only as an extension.
pub(super) type ResetStatus = unsafe extern "system" fn() -> u32;

#[derive(Default)]
pub(super) struct FaultWatch {
    pub reset_status: Option<ResetStatus>,
    /// The first error that the debug callback has been given since the last check.
    reported: Arc<Mutex<Option<String>>>,
}

impl FaultWatch {
    /// Asks the driver to describe each error and each undefined behaviour as it happens. It
    /// returns whether the driver can do so.
    pub fn listen(&self, api: &mut glow::Context) -> bool {
        let reported = self.reported.clone();
        let callback = move |source, kind, _id, _severity, message: &str| {
            // A compiler error is the shader author's mistake. It is reported elsewhere, with its
            // file and line.
            let is_from_compiler = source == glow::DEBUG_SOURCE_SHADER_COMPILER;
            if !is_from_compiler
                && matches!(kind, glow::DEBUG_TYPE_ERROR | glow::DEBUG_TYPE_UNDEFINED_BEHAVIOR)
            {
                log::error!("OpenGL: {message}");
                let mut first = reported.lock().unwrap_or_else(PoisonError::into_inner);
                first.get_or_insert_with(|| message.to_owned());
            } else {
                log::trace!("OpenGL: {message}");
            }
        };
        if api.supports_debug() {
            // SAFETY: the driver has these functions, and glow keeps the callback while it is set.
            unsafe {
                api.debug_message_callback(callback);
                api.enable(glow::DEBUG_OUTPUT);
                api.enable(glow::DEBUG_OUTPUT_SYNCHRONOUS);
            }
        }
        api.supports_debug()
    }

    /// Returns the most serious fault since the last call.
    pub fn take(&self, api: &glow::Context, renderer: &str) -> Option<GlFault> {
        let reported = self.reported.lock().unwrap_or_else(PoisonError::into_inner).take();
        // SAFETY: no pointers are passed.
        let codes = std::iter::repeat_with(|| unsafe { api.get_error() });
        let codes = codes.take(MAX_ERROR_FLAGS).take_while(|&code| code != glow::NO_ERROR);
        let flagged = codes.map(|code| match code {
            glow::OUT_OF_MEMORY => GlFault::OutOfMemory,
            glow::CONTEXT_LOST => GlFault::ContextLost,
            code => GlFault::Refused(format!("OpenGL error {code:#06x} on {renderer}")),
        });
        // SAFETY: no pointers are passed.
        let is_reset =
            self.reset_status.is_some_and(|status| unsafe { status() } != glow::NO_ERROR);
        let context_loss = is_reset.then_some(GlFault::ContextLost);
        let worst = flagged.chain(context_loss).max();
        // The debug callback's message says more than an error code, but only about a refused call.
        match (worst, reported) {
            (None | Some(GlFault::Refused(_)), Some(message)) => {
                Some(GlFault::Refused(format!("OpenGL error on {renderer}: {message}")))
            }
            (worst, _) => worst,
        }
    }
}
