//! A small picture of a model, for the inventory.

use image::{Rgba, RgbaImage};
use nalgebra_glm::{self as glm, Mat3, Vec2, Vec3, vec2, vec3};

use super::{Model, ModelVertex};

const SIZE: u32 = 32;
/// Clear texels around the model, which leave room for its outline.
const MARGIN: f32 = 2.0;
/// Some packs drop the texels of an icon that are less than half opaque.
const MIN_ALPHA: u8 = 136;
const MAX_LAYERS: usize = 8;

/// The model from the front and a little above, outlined. Long items lean to the right.
pub(in crate::assets) fn icon(model: &Model, is_item: bool) -> RgbaImage {
    let extent = model.bounds.max - model.bounds.min;
    let is_long = is_item && extent.y > 2.0 * extent.z;
    let turn = if is_long {
        glm::rotation(-45_f32.to_radians(), &Vec3::z())
    } else {
        glm::rotation(0.4, &Vec3::x()) * glm::rotation(-0.35, &Vec3::y())
    };
    let turn: Mat3 = glm::mat4_to_mat3(&turn);
    let turned = |vertex: &ModelVertex| turn * Vec3::from(vertex.position);
    let points = || model.vertices.iter().map(|vertex| turned(vertex).xy());
    let low = points().reduce(|a, b| a.inf(&b)).unwrap_or_default();
    let high = points().reduce(|a, b| a.sup(&b)).unwrap_or_default();
    let scale = (SIZE as f32 - 2.0 * MARGIN) / (high - low).max().max(1e-6);
    let on_image = |vertex: &ModelVertex| {
        let offset = (turned(vertex).xy() - (low + high) / 2.0) * scale;
        vec2(offset.x, -offset.y).add_scalar(SIZE as f32 / 2.0)
    };

    let light = vec3(-0.4, 0.7, 0.6).normalize();
    let mut texels = vec![Vec::new(); (SIZE * SIZE) as usize];
    for (triangle, finish) in model.triangles() {
        for (x, y, weights) in covered(triangle.each_ref().map(on_image)) {
            let mix = |value: &dyn Fn(&ModelVertex) -> Vec3| -> Vec3 {
                triangle.iter().zip(weights).map(|(vertex, weight)| value(vertex) * weight).sum()
            };
            let uv = mix(&|vertex| vec3(vertex.uv[0], vertex.uv[1], 0.0)).xy().into();
            let (texel, rgb) = (finish.texel(uv), |Rgba([r, g, b, _])| vec3(r, g, b).cast::<f32>());
            let lit = (turn * mix(&|vertex| vertex.normal.into())).dot(&light);
            let paint = mix(&|vertex| vertex.color.into()) * (0.8 + 0.3 * lit);
            let glow = finish.emission_map.as_ref().map_or(Rgba([255; 4]), |map| map.sample(uv));
            let glow = rgb(glow).component_mul(&Vec3::from(finish.emission));
            let fragment = Fragment {
                depth: mix(&turned).z * scale,
                color: paint.component_mul(&rgb(texel)).sup(&glow),
                opacity: finish.opacity * f32::from(texel[3]) / 255.0,
            };
            fragment.add_to(&mut texels[(y * SIZE + x) as usize]);
        }
    }
    outlined(&RgbaImage::from_fn(SIZE, SIZE, |x, y| blended(&texels[(y * SIZE + x) as usize])))
}

#[derive(Clone)]
struct Fragment {
    /// In texels, towards the eye.
    depth: f32,
    color: Vec3,
    opacity: f32,
}

impl Fragment {
    /// `layers` run from near to far.
    fn add_to(self, layers: &mut Vec<Self>) {
        // A texel on an edge is in both of its triangles.
        let is_repeat = |it: &Self| it.opacity < 1.0 && (it.depth - self.depth).abs() < 0.01;
        if self.opacity == 1.0 || self.opacity > 0.0 && !layers.iter().any(is_repeat) {
            layers.insert(layers.partition_point(|it| it.depth >= self.depth), self);
            layers.truncate(MAX_LAYERS);
        }
    }
}

fn blended(layers: &[Fragment]) -> Rgba<u8> {
    let (mut color, mut opacity) = (Vec3::zeros(), 0.0);
    for layer in layers {
        let share = layer.opacity * (1.0 - opacity);
        color += layer.color * share;
        opacity += share;
    }
    if layers.is_empty() {
        return Rgba([0; 4]);
    }
    let [red, green, blue] = (color / opacity).map(|channel| channel as u8).into();
    Rgba([red, green, blue, ((opacity * 255.0).round() as u8).max(MIN_ALPHA)])
}

/// Each texel whose centre is in the triangle, with the weights of the three corners there.
fn covered([a, b, c]: [Vec2; 3]) -> impl Iterator<Item = (u32, u32, [f32; 3])> {
    let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
    let range = move |axis: usize| low[axis] as u32..=(high[axis] as u32).min(SIZE - 1);
    let area = (b - a).perp(&(c - a));
    range(1).flat_map(move |y| range(0).map(move |x| (x, y))).filter_map(move |(x, y)| {
        let at = vec2(x as f32 + 0.5, y as f32 + 0.5);
        let weights =
            [(b, c), (c, a), (a, b)].map(|(from, to)| (from - at).perp(&(to - at)) / area);
        weights.iter().all(|weight| (-1e-4..=1.001).contains(weight)).then_some((x, y, weights))
    })
}

fn outlined(image: &RgbaImage) -> RgbaImage {
    RgbaImage::from_fn(SIZE, SIZE, |x, y| {
        let around = [(x, y.wrapping_sub(1)), (x.wrapping_sub(1), y), (x + 1, y), (x, y + 1)];
        let mut around = around.into_iter().filter_map(|(x, y)| image.get_pixel_checked(x, y));
        match around.find(|texel| texel[3] > 0) {
            Some(&Rgba([red, green, blue, _])) if image[(x, y)][3] == 0 => {
                Rgba([red / 2, green / 2, blue / 2, u8::MAX])
            }
            _ => image[(x, y)],
        }
    })
}
