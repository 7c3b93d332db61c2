#version 330 core
// The debug views of near terrain. They unpack the vertices themselves, so they work under any
// pack.

#include "shape.glsl"

// The attributes hold these fields, from the high bit down:
//
//   packed_data   x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1
//   light_data    glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4
layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
uniform int u_view;

// This is the colour to show.
centroid out vec3 shown;

// These are the values of u_view, which match the engine's ViewMode. The wireframe view draws
// twice: WIREFRAME fills the faces, and LINES draws their edges.
const int LINES = -1;
const int WIREFRAME = 1;
const int NORMALS = 2;
const int AO = 3;
const int SUNLIGHT = 4;
const int BLOCKLIGHT = 5;
const int LEVELS = 8;

const float AO_VALUES[4] = float[4](0.1, 0.25, 0.5, 1.0);
const vec3 LINE_COLOR = vec3(0.8, 0.95, 1);
const vec3 WIREFRAME_FILL = vec3(0.035, 0.045, 0.07);
// Each fragment adds this colour, so red is full after 4 fragments, green after 10 and blue after
// 25.
const vec3 OVERDRAW_STEP = vec3(0.25, 0.1, 0.04);

void main() {
    vec4 position = m_model * vec4(place_in_chunk(packed_data), 1);
    gl_Position = m_proj * (m_view * position);

    // The faces are numbered +X, -X, +Y, -Y, +Z, -Z. `axis` is 1 along the face's axis, and else 0.
    uint face_id = (packed_data >> 3) & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    vec3 normal = axis * ((face_id & 1u) == 0u ? 1.0 : -1.0);

    switch (u_view) {
    case LINES:
        // Lines are dimmer in the distance, where they crowd together.
        shown = mix(LINE_COLOR, 0.6 + 0.4 * normal, 0.6) / (1.0 + length(position.xyz) / 120.0);
        break;
    case WIREFRAME:
        shown = WIREFRAME_FILL;
        break;
    case NORMALS:
        shown = 0.5 + 0.5 * normal;
        break;
    case AO:
        // The index is the ao_id field.
        shown = vec3(AO_VALUES[(packed_data >> 1) & 3u]);
        break;
    case SUNLIGHT:
        shown = vec3((light_data >> 4) & 15u) / 15.0;
        break;
    case BLOCKLIGHT:
        shown = vec3(light_data & 15u) / 15.0;
        break;
    case LEVELS:
        // This view colours far terrain by its level of detail, and leaves near terrain grey.
        shown = vec3(0.56 + 0.24 * normal.y + 0.08 * abs(normal.z));
        break;
    default:
        shown = OVERDRAW_STEP;
    }
}
