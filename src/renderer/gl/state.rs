//! Fixed-function state. A pass sets all of it, so no pass depends on the one before.

use glow::HasContext;

use super::Gl;

/// The depth-buffer value, on a scale from 0 to 1, that [`DepthTest::InFront`] stays below. The
/// world reaches this depth only at 0.105 blocks from the eye.
const FOREGROUND_DEPTH: f32 = 0.05;
/// [`DepthTest::Nudged`] moves a fragment's depth by this multiple of its polygon's slope.
const NUDGE_SLOPE_FACTOR: f32 = -1.0;
/// [`DepthTest::Nudged`] also moves the depth by this many of the depth buffer's smallest steps.
const NUDGE_UNITS: f32 = -2.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Blend {
    Off,
    /// This is ordinary alpha blending: `SRC_ALPHA, ONE_MINUS_SRC_ALPHA`.
    Alpha,
    /// The colour is already multiplied by its alpha, and goes over the target's.
    Premultiplied,
    /// The colour is already multiplied by its alpha, and goes underneath the target's.
    Under,
    /// The colour is added to the target's, which is first dimmed by the colour's alpha. The target
    /// keeps its own alpha.
    Add,
    /// The colour goes over the target's with this opacity, whatever alpha the shader gives.
    Constant(f32),
}

#[derive(Clone, Copy, PartialEq)]
pub enum DepthTest {
    Off,
    /// Every fragment passes, and may still write its depth.
    Always,
    LessOrEqual,
    /// This is `LessOrEqual` with a polygon offset, just enough to win against a coplanar surface.
    Nudged,
    /// This is `LessOrEqual` with every fragment at the given window depth.
    At(f32),
    /// This is `LessOrEqual` with all depths squeezed into a short range in front of the world.
    InFront,
}

#[derive(Clone, Copy)]
pub struct State {
    pub depth_test: DepthTest,
    pub write_depth: bool,
    pub write_color: bool,
    pub cull_back_faces: bool,
    pub blend: Blend,
    pub wireframe: bool,
}

impl State {
    pub const SOLID: Self = Self {
        depth_test: DepthTest::LessOrEqual,
        write_depth: true,
        write_color: true,
        cull_back_faces: true,
        blend: Blend::Off,
        wireframe: false,
    };
    pub const BLENDED: Self =
        Self { write_depth: false, cull_back_faces: false, blend: Blend::Alpha, ..Self::SOLID };
    pub const OVERLAY: Self = Self { depth_test: DepthTest::Off, ..Self::BLENDED };
}

/// A rectangle of pixels, measured from the bottom left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelRect {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
}

/// The capabilities that passes rely on being off, and never set.
pub(super) const ALWAYS_OFF: [u32; 21] = [
    glow::DITHER,
    glow::STENCIL_TEST,
    glow::RASTERIZER_DISCARD,
    glow::FRAMEBUFFER_SRGB,
    glow::PRIMITIVE_RESTART,
    glow::DEPTH_CLAMP,
    glow::COLOR_LOGIC_OP,
    glow::LINE_SMOOTH,
    glow::POLYGON_SMOOTH,
    glow::SAMPLE_ALPHA_TO_COVERAGE,
    glow::SAMPLE_ALPHA_TO_ONE,
    glow::SAMPLE_COVERAGE,
    glow::SAMPLE_MASK,
    glow::CLIP_DISTANCE0,
    glow::CLIP_DISTANCE1,
    glow::CLIP_DISTANCE2,
    glow::CLIP_DISTANCE3,
    glow::CLIP_DISTANCE4,
    glow::CLIP_DISTANCE5,
    glow::CLIP_DISTANCE6,
    glow::CLIP_DISTANCE7,
];

/// One setting of `glPixelStore`.
#[derive(Clone, Copy)]
pub(super) struct PixelStore {
    pub parameter: u32,
    pub value: i32,
}

/// These settings pack rows tightly, as the size checks before each transfer assume.
pub(super) const PIXEL_STORE: [PixelStore; 11] = [
    PixelStore { parameter: glow::UNPACK_ALIGNMENT, value: 1 },
    PixelStore { parameter: glow::UNPACK_ROW_LENGTH, value: 0 },
    PixelStore { parameter: glow::UNPACK_IMAGE_HEIGHT, value: 0 },
    PixelStore { parameter: glow::UNPACK_SKIP_PIXELS, value: 0 },
    PixelStore { parameter: glow::UNPACK_SKIP_ROWS, value: 0 },
    PixelStore { parameter: glow::UNPACK_SKIP_IMAGES, value: 0 },
    PixelStore { parameter: glow::UNPACK_SWAP_BYTES, value: 0 },
    PixelStore { parameter: glow::PACK_ALIGNMENT, value: 1 },
    PixelStore { parameter: glow::PACK_ROW_LENGTH, value: 0 },
    PixelStore { parameter: glow::PACK_SKIP_PIXELS, value: 0 },
    PixelStore { parameter: glow::PACK_SKIP_ROWS, value: 0 },
];

impl Gl {
    /// Sets all the state that passes take for granted.
    pub fn reset_state(&self) {
        for capability in ALWAYS_OFF {
            self.switch(capability, false);
        }
        self.switch(glow::MULTISAMPLE, true);
        self.set_scissor(None);
        let api = self.api();
        // SAFETY: no pointers are passed.
        unsafe {
            for PixelStore { parameter, value } in PIXEL_STORE {
                api.pixel_store_i32(parameter, value);
            }
            api.bind_buffer(glow::PIXEL_UNPACK_BUFFER, None);
            api.bind_buffer(glow::PIXEL_PACK_BUFFER, None);
            api.front_face(glow::CCW);
            api.cull_face(glow::BACK);
            api.blend_equation(glow::FUNC_ADD);
            api.clear_depth_f64(1.0);
            (self.extra_functions().provoking_vertex)(glow::LAST_VERTEX_CONVENTION);
        }
    }

    pub fn set_state(&self, state: &State) {
        use glow::{ONE, ONE_MINUS_DST_ALPHA, ONE_MINUS_SRC_ALPHA, SRC_ALPHA, ZERO};
        // These are the factors for the new colour, the target's colour, and the alpha of each.
        let [source, target, source_alpha, target_alpha] = match state.blend {
            Blend::Off => [ONE, ZERO, ONE, ZERO],
            Blend::Alpha => [SRC_ALPHA, ONE_MINUS_SRC_ALPHA, ONE, ONE_MINUS_SRC_ALPHA],
            Blend::Premultiplied => [ONE, ONE_MINUS_SRC_ALPHA, ONE, ONE_MINUS_SRC_ALPHA],
            Blend::Under => [ONE_MINUS_DST_ALPHA, ONE, ONE_MINUS_DST_ALPHA, ONE],
            Blend::Add => [ONE, ONE_MINUS_SRC_ALPHA, ZERO, ONE],
            Blend::Constant(opacity) => {
                // SAFETY: no pointers are passed.
                unsafe { self.api().blend_color(0.0, 0.0, 0.0, opacity) }
                let source = glow::CONSTANT_ALPHA;
                let target = glow::ONE_MINUS_CONSTANT_ALPHA;
                [source, target, source, target]
            }
        };
        let [near, far] = match state.depth_test {
            DepthTest::At(depth) => [depth; 2],
            DepthTest::InFront => [0.0, FOREGROUND_DEPTH],
            _ => [0.0, 1.0],
        };
        self.switch(glow::DEPTH_TEST, state.depth_test != DepthTest::Off);
        self.switch(glow::POLYGON_OFFSET_FILL, state.depth_test == DepthTest::Nudged);
        self.switch(glow::POLYGON_OFFSET_LINE, state.depth_test == DepthTest::Nudged);
        self.switch(glow::CULL_FACE, state.cull_back_faces);
        self.switch(glow::BLEND, state.blend != Blend::Off);
        let api = self.api();
        // SAFETY: no pointers are passed.
        unsafe {
            let always = state.depth_test == DepthTest::Always;
            api.depth_func(if always { glow::ALWAYS } else { glow::LEQUAL });
            api.depth_mask(state.write_depth);
            api.depth_range_f64(near.into(), far.into());
            api.polygon_offset(NUDGE_SLOPE_FACTOR, NUDGE_UNITS);
            api.color_mask(
                state.write_color,
                state.write_color,
                state.write_color,
                state.write_color,
            );
            api.blend_func_separate(source, target, source_alpha, target_alpha);
            api.polygon_mode(
                glow::FRONT_AND_BACK,
                if state.wireframe { glow::LINE } else { glow::FILL },
            );
        }
    }

    /// Limits drawing and clearing to a rectangle.
    pub fn set_scissor(&self, rect: Option<PixelRect>) {
        self.switch(glow::SCISSOR_TEST, rect.is_some());
        if let Some(PixelRect { x, y, width, height }) = rect {
            // SAFETY: no pointers are passed.
            unsafe { self.api().scissor(x, y, width as i32, height as i32) }
        }
    }

    /// Draws into a part of the bound framebuffer as if it were the whole.
    pub fn confine_to(&self, rect: PixelRect) {
        self.set_scissor(Some(rect));
        // SAFETY: no pointers are passed.
        unsafe { self.api().viewport(rect.x, rect.y, rect.width as i32, rect.height as i32) }
    }

    /// Clears depth, and colour if one is given. It leaves the state at [`State::SOLID`].
    pub fn clear(&self, color: Option<[f32; 4]>) {
        self.set_state(&State::SOLID);
        let [red, green, blue, alpha] = color.unwrap_or_default();
        let color_bit = if color.is_some() { glow::COLOR_BUFFER_BIT } else { 0 };
        // SAFETY: no pointers are passed.
        unsafe {
            self.api().clear_color(red, green, blue, alpha);
            self.api().clear(glow::DEPTH_BUFFER_BIT | color_bit);
        }
    }

    /// Enables a capability if `on` is true, and otherwise disables it.
    pub(super) fn switch(&self, capability: u32, on: bool) {
        // SAFETY: no pointers are passed.
        unsafe { if on { self.api().enable(capability) } else { self.api().disable(capability) } }
    }
}
