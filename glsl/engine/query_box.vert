#version 330 core
// A section's bounding box, for an occlusion query. The low bits of light_data name the corner.

layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

uniform mat4 m_proj, m_view, m_model;

const float SLACK = 0.25;

void main() {
    vec3 corner = vec3(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u);
    vec3 outwards = vec3(uvec3(light_data) >> uvec3(0, 1, 2) & 1u) * 2.0 - 1.0;
    gl_Position = m_proj * (m_view * (m_model * vec4(corner + SLACK * outwards, 1)));
}
