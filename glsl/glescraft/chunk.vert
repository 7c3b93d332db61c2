#version 330 core
// All that a fragment needs is its position in the chunk, and its tile.

layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data; // only for the high bits of the id, and the corner

#include "materials.glsl"

uniform mat4 m_proj, m_view, m_model;

out vec3 place;
out float face_v; // -1 at the top of the face, and 1 at its foot
flat out int tile;
flat out int is_level;

void main() {
    int voxel_id = int(packed_data >> 6 & 255u) + 256 * int(light_data >> 12 & 15u);
    Material material = material_of(voxel_id);
    uint face_id = packed_data >> 3 & 7u;
    vec4 local = vec4(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u, 1);
    gl_Position = m_proj * (m_view * (m_model * local));

    place = local.xyz / material.span;
    tile = material.first_layer + int(material.face_layers[face_id >> 2] >> (face_id & 3u) * 8u & 255u);
    is_level = int(face_id >> 1 == 1u);
    face_v = (float(light_data >> 10 & 1u) * 2.0 - 1.0) * (is_level == 1 ? 1.0 : -1.0);
}
