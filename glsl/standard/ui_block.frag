#version 330 core
// A block's icon. The whole part of u picks the face: 0 is the top, 1 the left side and 4 the right.

struct Material {
    uvec2 face_layers; // a byte for each face, counted from first_layer
    int first_layer;
    float tint, emissive, frames, frame_rate, span, wind;
};
uniform usamplerBuffer u_materials;

Material material_of(int id) {
    uvec4 whole = texelFetch(u_materials, 2 * id);
    vec4 real = uintBitsToFloat(texelFetch(u_materials, 2 * id + 1));
    return Material(whole.xy, int(whole.z), float(whole.w & 1u), float(whole.w >> 1), real.x, real.y, real.z, real.w);
}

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
