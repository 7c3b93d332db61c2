#version 330 core
// The debug view of normals. This stage unpacks terrain's vertices for normal_lines.geom.

#include "shape.glsl"

layout(location = 0) in uint packed_data;

uniform mat4 m_model;

// This position is relative to the eye.
out vec3 corner;
out vec3 normal;

void main() {
    // Bits 3 to 5 number the faces +X, -X, +Y, -Y, +Z, -Z. Half of that number is the face's axis,
    // and its low bit is set for a negative face.
    uint face_id = (packed_data >> 3) & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    normal = axis * ((face_id & 1u) == 0u ? 1.0 : -1.0);
    corner = (m_model * vec4(place_in_chunk(packed_data), 1)).xyz;
}
