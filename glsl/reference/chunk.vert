#version 330 core
// Behaves as the manual's listing does. Each defect that it keeps is marked.

layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

uniform mat4 m_proj, m_view, m_model;
uniform vec3 u_sun_direction;

flat out int voxel_id;
out vec2 uv;
out float shading;
out vec3 frag_world_pos;
out float sun_light;
out float block_light;

float field(uint word, int shift, int bits) {
    return float(word >> shift & (1u << bits) - 1u);
}

void main() {
    vec3 corner = vec3(field(packed_data, 26, 6), field(packed_data, 20, 6), field(packed_data, 14, 6));
    gl_Position = m_proj * m_view * m_model * vec4(corner, 1.0);
    // Defect: this is the place in the chunk, and fog is measured from the chunk's corner.
    frag_world_pos = corner;
    voxel_id = int(field(packed_data, 6, 8));
    sun_light = field(light_data, 4, 4) / 15.0;
    block_light = field(light_data, 0, 4) / 15.0;

    int axis = int(field(packed_data, 4, 2));
    // Defect: one tile is stretched over the whole chunk, and a flipped quad mirrors it.
    vec2 stretched = (axis == 0 ? corner.zy : axis == 1 ? corner.xz : corner.xy) / 48.0;
    uv = (packed_data & 1u) == 0u ? stretched : 1.0 - stretched;

    float sunward = normalize(u_sun_direction)[axis] * (1.0 - 2.0 * field(packed_data, 3, 1));
    shading = (0.5 + max(sunward, 0.0) * 0.5) * vec4(0.1, 0.25, 0.5, 1.0)[int(field(packed_data, 1, 2))];
}
