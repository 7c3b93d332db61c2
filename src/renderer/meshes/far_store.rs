//! The far tiles on show, and the vertices of those that have been seen lately.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tracing::trace_span;

use super::far_vertex::{ColorSource, FarColors, FarVertex};
use crate::renderer::gl::{Buffer, Gl, VertexArray};
use crate::voxels::far::{FarMesh, ShownTile};

/// A tile that has not been drawn for this many frames gives up its vertices.
const IDLE_FRAMES: u64 = 240;

struct Uploaded {
    /// Held so that no other mesh takes its address.
    mesh: Arc<FarMesh>,
    vertices: Rc<VertexArray>,
    last_drawn: u64,
}

pub struct FarStore {
    gl: Gl,
    pub tiles: Vec<ShownTile>,
    colors: RefCell<FarColors>,
    uploaded: RefCell<FxHashMap<*const FarMesh, Uploaded>>,
    frame: u64,
}

impl FarStore {
    pub fn new(gl: &Gl) -> Self {
        let (tiles, colors, uploaded) = Default::default();
        Self { gl: gl.clone(), tiles, colors, uploaded, frame: 0 }
    }

    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.uploaded.get_mut().retain(|_, uploaded| {
            Arc::strong_count(&uploaded.mesh) > 1 && self.frame - uploaded.last_drawn < IDLE_FRAMES
        });
    }

    /// `None` if there is no room; the driver has then flagged an error.
    pub fn upload(&self, mesh: &Arc<FarMesh>, source: ColorSource) -> Option<Rc<VertexArray>> {
        let mut uploaded = self.uploaded.borrow_mut();
        if let Some(known) = uploaded.get_mut(&Arc::as_ptr(mesh)) {
            known.last_drawn = self.frame;
            return Some(known.vertices.clone());
        }
        let _span = trace_span!("upload far tile").entered();
        let quads = self.colors.borrow_mut().vertices(mesh, source);
        let buffer = Buffer::with_capacity::<[FarVertex; 4]>(&self.gl, quads.len())?;
        buffer.write_unused(0, &quads).then_some(())?;
        let vertices = Rc::new(VertexArray::over(&self.gl, buffer, &FarVertex::LAYOUT));
        uploaded.insert(
            Arc::as_ptr(mesh),
            Uploaded { mesh: mesh.clone(), vertices: vertices.clone(), last_drawn: self.frame },
        );
        Some(vertices)
    }
}
