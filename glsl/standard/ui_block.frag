#version 330 core
// A block's icon, which shows three faces of a cube.

#include "materials.glsl"

uniform sampler2DArray u_texture_array_0;
uniform int voxel_id;

// The whole part of u picks the face: 0 is the top, 1 is the left side, and 4 is the right side.
in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    Material material = material_of(voxel_id);
    bool is_top = uv.x < 1.0;
    bool is_top_or_left = uv.x < 2.0;

    // The icon shows the faces +Y, +Z and +X, whose layers are byte 2 of face_layers.x, byte 0 of
    // face_layers.y, and byte 0 of face_layers.x. The chosen byte is moved to the low end.
    uint layer_word = is_top ? material.face_layers.x >> 16
                    : is_top_or_left ? material.face_layers.y
                    : material.face_layers.x;
    float layer = float(material.first_layer + int(layer_word & 255u));

    // Antialiasing can shade a point just outside the face, where the tile would wrap round, so v
    // is clamped. The mip level comes from the unclamped coordinates.
    vec2 unclamped = uv / material.span;
    vec2 clamped = vec2(uv.x, clamp(uv.y, 0.0, 0.9999)) / material.span;
    vec3 tile_uv = vec3(clamped, layer);
    vec4 texel = textureGrad(u_texture_array_0, tile_uv, dFdx(unclamped), dFdy(unclamped));

    // The sides are darker than the top, but less so on a block that glows.
    float shade = is_top ? 1.0 : is_top_or_left ? 0.8 : 0.6;
    frag_color = vec4(texel.rgb * mix(shade, 1.0, 0.6 * material.emissive), texel.a);
}
