//! The tiles of far terrain that are shown, and the vertices of those that were drawn recently.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tracing::trace_span;

use super::far_vertex::{ColorSource, FarColors, FarVertex};
use crate::renderer::gl::{Buffer, Gl, VertexArray};
use crate::voxels::far::{FarMesh, ShownTile};

/// A tile that has not been drawn for this many frames gives up its vertices.
const MAX_IDLE_FRAMES: u64 = 240;

struct UploadedTile {
    /// The mesh's address is this upload's key. It is held here so that no other mesh can take that
    /// address.
    mesh: Arc<FarMesh>,
    vertices: Rc<VertexArray>,
    /// The number of the last frame that drew the tile.
    last_drawn: u64,
}

pub struct FarStore {
    gl: Gl,
    pub tiles: Vec<ShownTile>,
    colors: RefCell<FarColors>,
    uploads: RefCell<FxHashMap<*const FarMesh, UploadedTile>>,
    frame: u64,
}

impl FarStore {
    pub fn new(gl: &Gl) -> Self {
        Self {
            gl: gl.clone(),
            tiles: Vec::new(),
            colors: RefCell::default(),
            uploads: RefCell::default(),
            frame: 0,
        }
    }

    /// Drops the vertices of tiles that are idle, or whose meshes nobody else holds any longer.
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.uploads.get_mut().retain(|_, upload| {
            let is_in_use = Arc::strong_count(&upload.mesh) > 1;
            is_in_use && self.frame - upload.last_drawn < MAX_IDLE_FRAMES
        });
    }

    /// Returns a mesh's vertices, and uploads them if they are new. It returns `None` if there is
    /// no room, and the driver has then flagged an error.
    pub fn upload(&self, mesh: &Arc<FarMesh>, source: ColorSource) -> Option<Rc<VertexArray>> {
        let mut uploads = self.uploads.borrow_mut();
        if let Some(upload) = uploads.get_mut(&Arc::as_ptr(mesh)) {
            upload.last_drawn = self.frame;
            return Some(upload.vertices.clone());
        }
        let _span = trace_span!("upload far tile").entered();
        let quads = self.colors.borrow_mut().vertices(mesh, source);
        let buffer = Buffer::with_capacity::<[FarVertex; 4]>(&self.gl, quads.len())?;
        if !buffer.write_unused(0, &quads) {
            return None;
        }
        let vertices = Rc::new(VertexArray::from_buffer(&self.gl, buffer, &FarVertex::LAYOUT));
        let upload =
            UploadedTile { mesh: mesh.clone(), vertices: vertices.clone(), last_drawn: self.frame };
        uploads.insert(Arc::as_ptr(mesh), upload);
        Some(vertices)
    }
}
