//! Finds what the eye can see by tracing beams through the opaque blocks. Pure: no GL.
//!
//! It errs only towards seeing too much, and remembers nothing of earlier frames. So what it finds
//! hidden need not be drawn at all, however fast the eye moves.

mod column_grid;
mod occluders;
mod opaque_cells;
mod pillar;
mod reached;
mod step;
#[cfg(test)]
mod tests;
mod tracer;

pub use column_grid::TracedRange;
pub use occluders::Occluders;
pub use opaque_cells::OpaqueCells;
pub use step::SLACK;
pub use tracer::BeamTracer;
