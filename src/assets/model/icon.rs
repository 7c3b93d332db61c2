//! Draws a small picture of a model for the inventory, with a software rasteriser.

use image::{Rgba, RgbaImage};
use nalgebra_glm::{self as glm, Mat3, Vec2, Vec3, vec2, vec3};

use super::mesh::ModelTriangle;
use super::{Model, ModelVertex};

const SIZE: u32 = 32;
/// The number of clear texels around the model, which leave room for its outline.
const MARGIN: f32 = 2.0;
/// No visible texel has less alpha than this, since some shader packs discard the texels of an icon
/// that are less than half opaque.
const MIN_ALPHA: u8 = 136;
/// The most surfaces that are blended at one texel.
const MAX_FRAGMENTS: usize = 8;
/// Two fragments whose depths differ by less than this many texels are on the same surface.
const SAME_DEPTH: f32 = 0.01;

/// The angle by which the model is tipped towards the viewer, in radians.
const PITCH: f32 = 0.4;
/// The angle by which the model is turned to the side, in radians.
const YAW: f32 = -0.35;
const AMBIENT_LIGHT: f32 = 0.8;
const DIRECT_LIGHT: f32 = 0.3;

/// Draws `model` with an outline, as seen from the front and a little above. A long item, such as a
/// tool, leans to the right instead.
pub(in crate::assets) fn draw_icon(model: &Model, is_item: bool) -> RgbaImage {
    let view = View::new(model, is_item);
    let mut fragments = vec![Vec::new(); (SIZE * SIZE) as usize];
    for triangle in model.triangles() {
        let corners = triangle.vertices.each_ref().map(|vertex| view.project(vertex));
        rasterise(corners, |x, y, weights| {
            view.shade(triangle, weights).insert_into(&mut fragments[(y * SIZE + x) as usize]);
        });
    }
    let image = RgbaImage::from_fn(SIZE, SIZE, |x, y| blend(&fragments[(y * SIZE + x) as usize]));
    outlined(&image)
}

/// An orthographic view that fits a model into the icon.
struct View {
    rotation: Mat3,
    /// The middle of the rotated model, which goes in the middle of the icon.
    centre: Vec2,
    /// The number of texels to one unit of the model.
    scale: f32,
    to_light: Vec3,
}

impl View {
    fn new(model: &Model, is_item: bool) -> Self {
        let extent = model.bounds.max - model.bounds.min;
        let is_long = is_item && extent.y > 2.0 * extent.z;
        let rotation = if is_long {
            glm::rotation(-45_f32.to_radians(), &Vec3::z())
        } else {
            glm::rotation(PITCH, &Vec3::x()) * glm::rotation(YAW, &Vec3::y())
        };
        let rotation: Mat3 = glm::mat4_to_mat3(&rotation);
        let rotated = |vertex: &ModelVertex| (rotation * Vec3::from(vertex.position)).xy();
        let points = model.vertices.iter().map(rotated);
        // `inf` and `sup` take the minimum and the maximum of each component.
        let min = points.clone().reduce(|min, point| min.inf(&point)).unwrap_or_default();
        let max = points.reduce(|max, point| max.sup(&point)).unwrap_or_default();
        Self {
            rotation,
            centre: (min + max) / 2.0,
            scale: (SIZE as f32 - 2.0 * MARGIN) / (max - min).max().max(1e-6),
            to_light: vec3(-0.4, 0.7, 0.6).normalize(),
        }
    }

    fn rotated(&self, vertex: &ModelVertex) -> Vec3 {
        self.rotation * Vec3::from(vertex.position)
    }

    /// Returns the position of `vertex` in the icon, in texels from its top left corner.
    fn project(&self, vertex: &ModelVertex) -> Vec2 {
        let offset = (self.rotated(vertex).xy() - self.centre) * self.scale;
        vec2(offset.x, -offset.y).add_scalar(SIZE as f32 / 2.0)
    }

    /// Works out the fragment at the point of `triangle` that has these barycentric `weights`.
    fn shade(&self, triangle: ModelTriangle, weights: [f32; 3]) -> Fragment {
        let ModelTriangle { vertices, material } = triangle;
        let uv = interpolate(vertices, weights, |vertex| vec3(vertex.uv[0], vertex.uv[1], 0.0));
        let uv = [uv.x, uv.y];
        let normal = interpolate(vertices, weights, |vertex| vertex.normal.into());
        let vertex_color = interpolate(vertices, weights, |vertex| vertex.color.into());
        let position = interpolate(vertices, weights, |vertex| self.rotated(vertex));

        let light = AMBIENT_LIGHT + DIRECT_LIGHT * (self.rotation * normal).dot(&self.to_light);
        let texel = material.texel(uv);
        let lit_color = (vertex_color * light).component_mul(&rgb(texel));
        let white = Rgba([255; 4]);
        let glow_texel = material.emission_map.as_ref().map_or(white, |map| map.sample(uv));
        let glow = rgb(glow_texel).component_mul(&Vec3::from(material.emission));
        Fragment {
            depth: position.z * self.scale,
            // Each channel shows the brighter of the lit colour and the glow.
            color: lit_color.sup(&glow),
            opacity: material.opacity * f32::from(texel[3]) / 255.0,
        }
    }
}

fn interpolate(
    vertices: &[ModelVertex; 3],
    weights: [f32; 3],
    attribute: impl Fn(&ModelVertex) -> Vec3,
) -> Vec3 {
    vertices.iter().zip(weights).map(|(vertex, weight)| attribute(vertex) * weight).sum()
}

fn rgb(texel: Rgba<u8>) -> Vec3 {
    vec3(texel[0], texel[1], texel[2]).cast()
}

/// The piece of one triangle that covers one texel.
#[derive(Clone)]
struct Fragment {
    /// The depth is measured in texels, and grows towards the viewer.
    depth: f32,
    /// Each channel runs from 0 to 255.
    color: Vec3,
    opacity: f32,
}

impl Fragment {
    /// Adds this fragment to a texel's `fragments`, which are sorted from near to far.
    fn insert_into(self, fragments: &mut Vec<Self>) {
        // A texel on an edge is in both triangles, and a translucent surface must not count twice.
        let is_duplicate =
            |other: &Self| other.opacity < 1.0 && (other.depth - self.depth).abs() < SAME_DEPTH;
        let is_opaque = self.opacity == 1.0;
        if is_opaque || (self.opacity > 0.0 && !fragments.iter().any(is_duplicate)) {
            let index = fragments.partition_point(|other| other.depth >= self.depth);
            fragments.insert(index, self);
            fragments.truncate(MAX_FRAGMENTS);
        }
    }
}

/// Blends a texel's `fragments` from front to back.
fn blend(fragments: &[Fragment]) -> Rgba<u8> {
    if fragments.is_empty() {
        return Rgba([0; 4]);
    }
    let mut color = Vec3::zeros();
    let mut opacity = 0.0;
    for fragment in fragments {
        let weight = fragment.opacity * (1.0 - opacity);
        color += fragment.color * weight;
        opacity += weight;
    }
    let [red, green, blue] = (color / opacity).map(|channel| channel as u8).into();
    let alpha = (opacity * 255.0).round() as u8;
    Rgba([red, green, blue, alpha.max(MIN_ALPHA)])
}

/// Calls `visit` for each texel whose centre is in a triangle. It is given the texel's x and y, and
/// the barycentric weights of the three `corners` there.
fn rasterise(corners: [Vec2; 3], mut visit: impl FnMut(u32, u32, [f32; 3])) {
    let [first, second, third] = corners;
    let min = first.inf(&second).inf(&third);
    let max = first.sup(&second).sup(&third);
    // `perp` is the cross product in two dimensions.
    let double_area = (second - first).perp(&(third - first));
    for y in min.y as u32..=(max.y as u32).min(SIZE - 1) {
        for x in min.x as u32..=(max.x as u32).min(SIZE - 1) {
            let centre = vec2(x as f32 + 0.5, y as f32 + 0.5);
            // A corner's weight is the share of the area between the centre and the opposite edge.
            let weight = |from: Vec2, to: Vec2| (from - centre).perp(&(to - centre)) / double_area;
            let weights = [weight(second, third), weight(third, first), weight(first, second)];
            // The limits are a little loose, so that rounding leaves no gap along an edge.
            if weights.iter().all(|weight| (-1e-4..=1.001).contains(weight)) {
                visit(x, y, weights);
            }
        }
    }
}

/// Gives each clear texel that touches a visible one that texel's colour at half its brightness.
fn outlined(image: &RgbaImage) -> RgbaImage {
    RgbaImage::from_fn(SIZE, SIZE, |x, y| {
        let texel = image[(x, y)];
        if texel[3] > 0 {
            return texel;
        }
        // A coordinate that wraps below zero is outside the image, so that neighbour is skipped.
        let neighbours = [[x, y.wrapping_sub(1)], [x.wrapping_sub(1), y], [x + 1, y], [x, y + 1]];
        for [next_x, next_y] in neighbours {
            if let Some(&Rgba([red, green, blue, alpha])) = image.get_pixel_checked(next_x, next_y)
                && alpha > 0
            {
                return Rgba([red / 2, green / 2, blue / 2, u8::MAX]);
            }
        }
        texel
    })
}
