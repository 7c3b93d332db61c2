//! Occlusion culling on the CPU, by tracing beams from the eye through the opaque blocks.
//!
//! The tracer errs only towards seeing too much, and it remembers nothing from earlier frames. So
//! whatever it finds hidden need not be drawn at all, however fast the eye moves.
//!
//! In this module, a horizontal `axis` is 0 for x and 1 for z.

mod column_grid;
mod interval;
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
