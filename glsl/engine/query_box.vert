#version 330 core
// A section's bounding box, which is drawn for an occlusion query.

// The top 18 bits hold the corner's x, y and z within the chunk.
layout(location = 0) in uint packed_data;
// The three low bits say whether the corner is at the box's high end along x, y and z.
layout(location = 1) in uint light_data;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;

// The box grows by this many blocks on each side, because a pack may move vertices that far.
const float SLACK = 0.25;

void main() {
    vec3 corner = vec3((uvec3(packed_data) >> uvec3(26, 20, 14)) & 63u);
    vec3 high_end = vec3((uvec3(light_data) >> uvec3(0, 1, 2)) & 1u);
    vec3 outwards = high_end * 2.0 - 1.0;
    gl_Position = m_proj * (m_view * (m_model * vec4(corner + SLACK * outwards, 1)));
}
