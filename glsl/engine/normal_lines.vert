#version 330 core

#include "shape.glsl"

layout(location = 0) in uint packed_data;

uniform mat4 m_model;

out vec3 corner; // as seen from the eye
out vec3 normal;

void main() {
    uint face_id = packed_data >> 3 & 7u;
    normal = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2))) * ((face_id & 1u) == 0u ? 1.0 : -1.0);
    corner = (m_model * vec4(place_in_chunk(packed_data), 1)).xyz;
}
