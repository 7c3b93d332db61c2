#version 330 core

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;
layout(location = 2) in float in_face_id;

uniform mat4 m_proj, m_view, m_model;
uniform vec3 u_sun_direction;

out vec2 uv;
out float brightness;
out vec3 frag_world_pos;

void main() {
    // Defect: the normal does not turn with the item.
    int face = int(in_face_id);
    float sunward = normalize(u_sun_direction)[face / 2] * (face % 2 == 0 ? 1.0 : -1.0);
    brightness = 0.5 + max(sunward, 0.0) * 0.5;
    gl_Position = m_proj * m_view * m_model * vec4(in_position, 1.0);
    // Defect: fog is measured from the item's own corner.
    frag_world_pos = in_position;
    uv = in_tex_coord;
}
