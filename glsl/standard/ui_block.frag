#version 330 core
// A block's icon. The whole part of u picks the face: 0 is the top, 1 the left side and 4 the right.

#include "materials.glsl"

uniform sampler2DArray u_texture_array_0;
uniform int voxel_id;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    Material material = material_of(voxel_id);
    uint face_layer = uv.x < 1.0 ? material.face_layers.x >> 16 : uv.x < 2.0 ? material.face_layers.y : material.face_layers.x;
    float layer = float(material.first_layer + int(face_layer & 255u));
    // Antialiasing can shade a point just past the face, where the tile would wrap round.
    vec2 whole = uv / material.span, inside = vec2(uv.x, clamp(uv.y, 0.0, 0.9999)) / material.span;
    vec4 texel = textureGrad(u_texture_array_0, vec3(inside, layer), dFdx(whole), dFdy(whole));
    float shade = uv.x < 1.0 ? 1.0 : uv.x < 2.0 ? 0.8 : 0.6;
    frag_color = vec4(texel.rgb * mix(shade, 1.0, 0.6 * material.emissive), texel.a);
}
