#version 330 core
// A block's icon. The whole part of u picks the face: 0 is the top, 1 the left side and 4 the right.

struct Material {
    uvec2 face_layers; // a byte for each face
    float tint, emissive, frames, frame_rate, span, wind;
};
layout(std140) uniform Materials {
    Material materials[128];
};

uniform sampler2DArray u_texture_array_0;
uniform int voxel_id, u_texture_map[256];

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    Material material = materials[voxel_id];
    uint face_layer = uv.x < 1.0 ? material.face_layers.x >> 16 : uv.x < 2.0 ? material.face_layers.y : material.face_layers.x;
    float layer = float(u_texture_map[voxel_id] + int(face_layer & 255u));
    vec4 texel = texture(u_texture_array_0, vec3(uv / material.span, layer));
    float shade = uv.x < 1.0 ? 1.0 : uv.x < 2.0 ? 0.8 : 0.6;
    frag_color = vec4(texel.rgb * mix(shade, 1.0, 0.6 * material.emissive), texel.a);
}
