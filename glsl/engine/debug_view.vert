#version 330 core
// The debug views. They read the vertices themselves, so they work under any pack.

#include "shape.glsl"

layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

uniform mat4 m_proj, m_view, m_model;
uniform int u_view;

centroid out vec3 shown;

const int LINES = -1, WIREFRAME = 1, NORMALS = 2, AO = 3, SUNLIGHT = 4, BLOCKLIGHT = 5, LEVELS = 8;
const float ao_values[4] = float[4](0.1, 0.25, 0.5, 1.0);

void main() {
    vec4 position = m_model * vec4(place_in_chunk(packed_data), 1);
    gl_Position = m_proj * (m_view * position);

    uint face_id = packed_data >> 3 & 7u;
    vec3 normal = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2))) * ((face_id & 1u) == 0u ? 1.0 : -1.0);
    switch (u_view) {
    case LINES:
        // Dimmer with distance, where lines crowd together.
        shown = mix(vec3(0.8, 0.95, 1), 0.6 + 0.4 * normal, 0.6) / (1.0 + length(position.xyz) / 120.0);
        break;
    case WIREFRAME: shown = vec3(0.035, 0.045, 0.07); break;
    case NORMALS: shown = 0.5 + 0.5 * normal; break;
    case AO: shown = vec3(ao_values[packed_data >> 1 & 3u]); break;
    case SUNLIGHT: shown = vec3(light_data >> 4 & 15u) / 15.0; break;
    case BLOCKLIGHT: shown = vec3(light_data & 15u) / 15.0; break;
    case LEVELS: shown = vec3(0.56 + 0.24 * normal.y + 0.08 * abs(normal.z)); break;
    // Overdraw: added up, red fills after 4 fragments, green after 10 and blue after 25.
    default: shown = vec3(0.25, 0.1, 0.04);
    }
}
