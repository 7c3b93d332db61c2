#version 330 core
// All that a fragment needs is its position in the chunk, and its tile.

layout(location = 0) in uint packed_data;

struct Material {
    uvec2 face_layers; // a byte for each face
    float tint, emissive, frames, frame_rate, span, wind;
};
layout(std140) uniform Materials {
    Material materials[128];
};

uniform mat4 m_proj, m_view, m_model;
uniform int u_texture_map[256];

centroid out vec3 place;
flat out int tile;
flat out int is_level;

void main() {
    int voxel_id = int(packed_data >> 6 & 127u);
    uint face_id = packed_data >> 3 & 7u;
    vec4 local = vec4(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u, 1);
    gl_Position = m_proj * (m_view * (m_model * local));

    place = local.xyz / materials[voxel_id].span;
    tile = u_texture_map[voxel_id] + int(materials[voxel_id].face_layers[face_id >> 2] >> (face_id & 3u) * 8u & 255u);
    is_level = int(face_id >> 1 == 1u);
}
