#version 330 core
// All that a fragment needs is its position in the chunk, and its tile.

layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data; // only for the high bits of the id, and the corner

#include "materials.glsl"
#include "shape.glsl"

uniform mat4 m_proj, m_view, m_model;

out vec3 place;
out float face_v; // -1 at the top of the face, and 1 at its foot
flat out int tile;
flat out int is_level;

void main() {
    int voxel_id = int(packed_data >> 6 & 255u) + 256 * int(light_data >> 12 & 15u);
    Material material = material_of(voxel_id);
    uint face_id = packed_data >> 3 & 7u;
    vec4 local = vec4(place_in_chunk(packed_data), 1);
    gl_Position = m_proj * (m_view * (m_model * local));

    place = local.xyz / material.span;
    is_level = int(face_id >> 1 == 1u);
    face_v = (float(light_data >> 10 & 1u) * 2.0 - 1.0) * (is_level == 1 ? 1.0 : -1.0);
    if (u_shaped) {
        // A shape's tile may be turned, so it gets a place that gives the right coordinates.
        vec2 uv = vec2(dot(place, normal_of(tile_frame().y)), dot(place, normal_of(tile_frame().z)));
        place = is_level == 1 ? vec3(uv.x, 0, uv.y) : vec3(uv.x, -uv.y, 0);
        face_id = tile_frame().x;
        face_v = 0.0;
    }
    tile = material.first_layer + int(material.face_layers[face_id >> 2] >> (face_id & 3u) * 8u & 255u);
}
